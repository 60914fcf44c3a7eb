"""What a standard error of 0.1 in ln τ costs by each sampling method."""

import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import numpy as np

from benchmarks.graphs import BENCHMARKS, benchmark, has_reference_networks, like
from benchmarks.measure import peak_megabytes, report
from benchmarks.problem import Problem, estimate
from fadeout.methods.problem import Execution
from fadeout.methods.registry import prepare
from fadeout.networks.describe import beta_for
from fadeout.verdict.settings import Settings

#: Method, network, seeds, the error asked of each seed, and the target in CPU seconds.
_COSTS = [
    ("guided", "wide", 30, 0.1, "≤ 0.6"),
    ("guided", "narrow", 16, 0.15, "≤ 2.5"),
    ("guided", "hubs", 12, 0.15, "≤ 5"),
    ("we", "wide", 12, 0.15, "≤ 20"),
    ("we", "narrow", 6, 0.3, "≤ 200"),
    ("we", "PGP", 12, 0.2, "≤ 15"),
]


def main() -> None:
    if not has_reference_networks():
        print("  The reference networks are absent, so these are generated networks like them.")
    for case in _COSTS:
        _apart(_cost, *case)
    for measure in (_published_cost, _kmc_cost, _memory, _threads, _growth):
        _apart(measure)


def _apart(measure: Callable[..., None], *arguments: Any) -> None:
    """In a process of its own, so that its peak memory is its own."""
    with ProcessPoolExecutor(1) as process:
        process.submit(measure, *arguments).result()


def _cost(method: str, name: str, seeds: int, error: float, target: str) -> None:
    problem, settings = benchmark(name), Settings(error=error, max_time=120)
    results = [estimate(method, problem, settings, Execution(seed)) for seed in range(seeds)]
    values, errors, seconds = np.array([(r.ln_mte, r.ln_mte_se, r.cpu_seconds) for r in results]).T
    print(
        f"  {method} on {name}: ln τ = {values.mean():.2f} ± {errors.mean() / seeds**0.5:.2f}, "
        f"{sum(result.converged for result in results)} of {seeds} seeds converged"
    )
    report("  from the scatter", seconds.mean() * values.var(ddof=1) / 0.01, "CPU s", target)
    report("  from the reported errors", (seconds * errors**2).mean() / 0.01, "CPU s")
    report("  peak memory", peak_megabytes(), "MB")


def _published_cost() -> None:
    result = estimate("we_published", benchmark("wide"), Settings(max_events=1.5e10), Execution())
    runs, error = result.details["runs"], result.ln_mte_se
    print(f"  published WE on wide: ln τ = {result.ln_mte:.2f} ± {error:.2f}, {runs} runs")
    report("  from the scatter of its runs", result.cpu_seconds * error**2 / 0.01, "CPU s")
    report("  peak memory", peak_megabytes(), "MB")


def _kmc_cost() -> None:
    """A hundred extinctions, at the measured cost of simulated time."""
    for name in list(BENCHMARKS)[1:]:
        problem = benchmark(name)
        ln_mte = estimate("auto", problem, Settings(error=0.5), Execution()).ln_mte
        plain = estimate("kmc", problem, Settings(duration=40, walkers=128), Execution())
        per_period = plain.cpu_seconds / (plain.details["duration"] * plain.details["censored"])
        report(f"KMC on {name}, extrapolated", 100 * np.exp(ln_mte) * per_period, "CPU s")


def _memory() -> None:
    result = estimate("we", benchmark("hubs"), Settings(max_events=1.5e9), Execution())
    label = f"WE on hubs, 10⁵ nodes, {result.details['walkers']} walkers: peak memory"
    report(label, peak_megabytes(), "MB", "≤ 500")


def _threads() -> None:
    for method, name in [("guided", "narrow"), ("we", "wide"), ("kmc", "small")]:
        problem, seconds = benchmark(name), []
        prepare(method)
        for threads in (1, 2):
            started = time.perf_counter()
            estimate(method, problem, Settings(), Execution(threads=threads))
            seconds.append(time.perf_counter() - started)
        report(
            f"{method} on {name}: speed-up on two threads", seconds[0] / seconds[1], "times", "1.7"
        )


def _growth() -> None:
    for method in ("guided", "we"):
        for scale in (1, 10):
            network = like("small", scale)
            problem = Problem(network, beta_for(network, BENCHMARKS["small"][1], "spectral"))
            result = estimate(method, problem, Settings(), Execution())
            label = f"{method} on {network.nodes} nodes like small, ln τ = {result.ln_mte:.1f}"
            report(label, result.cpu_seconds, "CPU s")


if __name__ == "__main__":
    main()
