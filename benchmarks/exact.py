"""The master equation and the optimal path."""

import numpy as np

from benchmarks.measure import peak_megabytes, report
from benchmarks.problem import Problem, estimate
from fadeout.methods.exact.class_model import ClassModel
from fadeout.methods.exact.class_models import assortative, beta_for, from_network
from fadeout.methods.problem import Execution
from fadeout.networks.network import Network
from fadeout.verdict.settings import Settings


def main() -> None:
    _seconds("master", _classes(2, 20))
    ring = Network.from_edges(14, np.arange(14), np.roll(np.arange(14), 1))
    for label, method, model, target in [
        ("master equation, two classes, N = 400", "master", _classes(2, 400), "≤ 0.6"),
        ("master equation, two classes, N = 700", "master", _classes(2, 700), ""),
        ("master equation, one class, N = 100000", "master", _classes(1, 100_000), ""),
        ("master equation, a ring of 14 nodes", "master", from_network(ring), ""),
        ("windowed master equation, N = 2000", "master_window", _classes(2, 2000), ""),
        ("optimal path, 2 classes", "hamiltonian", _classes(2, 1000), ""),
        ("optimal path, 50 classes", "hamiltonian", _classes(50, 1000), ""),
        ("optimal path, 500 classes", "hamiltonian", _classes(500, 1000), ""),
    ]:
        report(label, _seconds(method, model), "CPU s", target)
    report("peak memory of the exact methods", peak_megabytes(), "MB")


def _classes(count: int, nodes: int) -> ClassModel:
    return assortative(np.full(count, nodes // count), np.linspace(5, 15, count), 0.3)


def _seconds(method: str, model: ClassModel) -> float:
    result = estimate(method, Problem(model, beta_for(model, 1.5)), Settings(), Execution())
    if not result.converged:
        raise RuntimeError(f"{method} did not converge: {result.notes}")
    return result.cpu_seconds


if __name__ == "__main__":
    main()
