"""How often each method's 95% interval holds the exact ln τ, over many seeds."""

import sys
from collections.abc import Iterator

import click
import numpy as np

from benchmarks.graphs import EXACT
from benchmarks.known import Case
from benchmarks.modular.listed import listed_cases
from benchmarks.problem import Problem, estimate
from fadeout.methods.auto import auto
from fadeout.methods.problem import Execution
from fadeout.methods.result import Estimate
from fadeout.verdict.settings import Settings

#: Left to itself, `auto` would solve these graphs exactly, so it is made to sample.
METHODS = ("auto", "guided", "learned", "we", "passes")
LEAST_COVERAGE = 0.88
#: Reinfection that is frequent, rare, in a row, among many, through a chain and between hubs.
_COMMUNITIES = (
    "cliques [80, 80], between 0.0001",
    "cliques [60, 120], between 1e-09",
    "row [16, 16, 16, 16], between 0.001",
    "20 households of 5",
    "barbell(30, 2)",
    "stars [30, 35, 40]",
)


def solved(name: str, problem: Problem) -> Case:
    return Case(name, problem, estimate("master", problem, Settings(), Execution()).ln_mte, 0.0)


def rows() -> Iterator[tuple[Case, tuple[str, ...]]]:
    """Each graph with its methods. On communities the others take minutes, or are flagged."""
    for name, build in EXACT.items():
        yield solved(name, build()), METHODS
    yield from ((case, ("auto",)) for case in listed_cases() if case.name in _COMMUNITIES)


def misses(
    method: str, case: Case, seeds: int, error: float, threads: int = 1
) -> tuple[np.ndarray, np.ndarray]:
    """For each converged run: its distance from the exact value, and its standard error."""

    def run(seed: int) -> Estimate:
        asked = Settings(error=error), Execution(seed, threads)
        if method == "auto":
            return auto.sample(case.problem.process, *asked)
        return estimate(method, case.problem, *asked)

    results = [result for result in map(run, range(seeds)) if result.converged]
    values = np.array([(result.ln_mte, result.ln_mte_se) for result in results]).reshape(-1, 2)
    return values[:, 0] - case.ln_mte, values[:, 1]


def covered(distances: np.ndarray, errors: np.ndarray) -> int:
    return int((np.abs(distances) <= 1.96 * errors).sum())


@click.command(help=__doc__)
@click.option("--seeds", default=100, show_default=True)
@click.option("--error", default=0.1, show_default=True)
@click.option("--threads", default=1, show_default=True)
@click.option("--method", "methods", type=click.Choice(METHODS), multiple=True, default=METHODS)
def main(seeds: int, error: float, threads: int, methods: tuple[str, ...]) -> None:
    print(f"{'graph':<37}{'method':<9}{'converged':>10}{'covered':>9}{'bias':>8}{'scatter':>9}")
    passed = True
    for case, suitable in rows():
        for method in (method for method in methods if method in suitable):
            distances, errors = misses(method, case, seeds, error, threads)
            held = covered(distances, errors)
            spread = f"{distances.mean():>+8.3f}{distances.std():>9.3f}" if len(errors) else ""
            print(f"{case.name:<37}{method:<9}{len(errors):>10}{held:>9}{spread}", flush=True)
            passed &= held >= LEAST_COVERAGE * (seeds if method == "auto" else len(errors))
    sys.exit(0 if passed else f"An interval held less than {LEAST_COVERAGE:.0%} of the time.")


if __name__ == "__main__":
    main()
