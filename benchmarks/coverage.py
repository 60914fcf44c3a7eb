"""How often each method's 95% interval holds the exact ln τ, over many seeds."""

import sys

import click
import numpy as np

from benchmarks.graphs import EXACT
from fadeout.extinction import auto
from fadeout.extinction.methods import estimate
from fadeout.extinction.problem import Execution, Problem
from fadeout.extinction.result import Estimate
from fadeout.extinction.settings import Settings

#: These graphs are small enough for `auto` to solve exactly, so its other branch is run too.
METHODS = ("auto", "auto, sampling", "we", "guided")
LEAST_COVERAGE = 0.88
_ROUNDING = 1e-7


def misses(
    method: str, problem: Problem, seeds: int, error: float = 0.1, threads: int = 1
) -> tuple[np.ndarray, np.ndarray]:
    """For each converged run: its distance from the exact value, and its standard error."""
    settings = Settings(error=error)

    def run(seed: int) -> Estimate:
        execution = Execution(seed, threads)
        if method == "auto, sampling":
            return auto.sample(problem, settings, execution)
        return estimate(method, problem, settings, execution)

    exact = estimate("master", problem, settings, Execution()).ln_mte
    results = [result for result in map(run, range(seeds)) if result.converged]
    values = np.array([(result.ln_mte, result.ln_mte_se) for result in results]).reshape(-1, 2)
    return values[:, 0] - exact, values[:, 1]


def covered(distances: np.ndarray, errors: np.ndarray) -> int:
    return int((np.abs(distances) <= 1.96 * errors + _ROUNDING).sum())


@click.command(help=__doc__)
@click.option("--seeds", default=100, show_default=True)
@click.option("--threads", default=1, show_default=True)
@click.option("--method", "methods", type=click.Choice(METHODS), multiple=True, default=METHODS)
def main(seeds: int, threads: int, methods: tuple[str, ...]) -> None:
    print(f"{'graph':<11}{'method':<16}{'converged':>10}{'covered':>9}{'bias':>8}{'scatter':>9}")
    passed = True
    for graph, build in EXACT.items():
        for method in methods:
            distances, errors = misses(method, build(), seeds, threads=threads)
            held = covered(distances, errors)
            spread = f"{distances.mean():>+8.3f}{distances.std():>9.3f}" if len(errors) else ""
            print(f"{graph:<11}{method:<16}{len(errors):>10}{held:>9}{spread}", flush=True)
            passed &= held >= LEAST_COVERAGE * (seeds if "auto" in method else len(errors))
    sys.exit(0 if passed else f"An interval held less than {LEAST_COVERAGE:.0%} of the time.")


if __name__ == "__main__":
    main()
