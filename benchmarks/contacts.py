"""What an estimate costs on contact networks, and whether it agrees with the known values."""

import math

import click
import numpy as np

from benchmarks.contact_suite import KNOWN, case_names, has_contact_networks, suite
from benchmarks.graphs import benchmark
from benchmarks.known import Case, Run, Summary, outcome_text, run_case
from benchmarks.problem import estimate
from fadeout.methods.problem import Execution
from fadeout.methods.registry import METHODS
from fadeout.verdict.settings import Settings

#: One run's cost varies with the number of rounds that it happens to need.
_UNIT_SEEDS = 5


def unit_seconds() -> float:
    """The CPU time of guided splitting on `wide` at error 0.1, which takes the machine out."""
    wide, settings = benchmark("wide"), Settings(error=0.1)
    results = [estimate("guided", wide, settings, Execution(seed)) for seed in range(_UNIT_SEEDS)]
    return float(np.mean([result.cpu_seconds for result in results]))


def _over_seeds(runs: list[Run], unit: float) -> str:
    converged = [run.result for run in runs if run.result.converged]
    text = f"{len(converged)} of {len(runs)} converged"
    if len(converged) < 2:
        return text
    values, errors, seconds = np.array(
        [(result.ln_mte, result.ln_mte_se, result.cpu_seconds) for result in converged]
    ).T
    scatter = values.std(ddof=1)
    text += (
        f"; mean {values.mean():.3f} ± {scatter / len(values) ** 0.5:.3f}, scatter {scatter:.3f} "
        f"(reported {errors.mean():.3f}), {seconds.mean() / unit * (scatter / 0.1) ** 2:.2f} "
        "units for a scatter of 0.1"
    )
    if not math.isnan(known := runs[0].case.ln_mte):
        text += f"; {values.mean() - known:+.3f} from known, cover {Summary.of(runs).coverage:.0%}"
    return text


@click.command(help=__doc__, context_settings={"show_default": True})
@click.argument("names", nargs=-1, type=click.Choice(case_names()), metavar="[NAME-R0]...")
@click.option("--known", is_flag=True, help="only the cases that have a known value")
@click.option("--seeds", type=click.IntRange(1), default=1)
@click.option("--first-seed", type=click.IntRange(0), default=0)
@click.option("--method", type=click.Choice(list(METHODS)), default="auto")
@click.option("--error", default=0.1)
@click.option("--limit", default=200.0, help="each run's time limit, in units")
@click.option("--unit", type=float, help="seconds in a unit, to compare with another version")
def main(
    names: tuple[str, ...],
    known: bool,
    seeds: int,
    first_seed: int,
    method: str,
    error: float,
    limit: float,
    unit: float | None,
) -> None:
    chosen = [name for name in names or case_names() if name in KNOWN or not known]
    if not chosen:
        raise click.UsageError("None of these cases has a known value.")
    if not has_contact_networks():
        print("  The contact networks are absent, so these are generated clustered networks.")
    unit = unit or unit_seconds()
    print(f"  One unit is {unit:.3f} CPU s.", flush=True)
    settings, everything, costs = Settings(error=error, max_time=limit * unit), [], []
    for name, problem in suite(chosen).items():
        runs, reference = [], KNOWN.get(name, (math.nan, math.nan))
        for seed in range(first_seed, first_seed + seeds):
            runs.append(run := run_case(Case(name, problem, *reference, seed), method, settings))
            cost = f"{run.result.cpu_seconds / unit:8.2f} units"
            miss = f"  known {reference[0]:g}, {run.miss:+.1f} se" if name in KNOWN else ""
            print(f"  {name:<19}{seed:>4}{outcome_text(run.result)}{cost}{miss}", flush=True)
        if seeds > 1:
            print(f"  {name}: {_over_seeds(runs, unit)}", flush=True)
        if all(run.result.converged for run in runs):
            costs.append(np.mean([run.result.cpu_seconds for run in runs]) / unit)
        everything += runs
    quick = sum(cost <= 10 for cost in costs)
    print(f"  {len(costs)} of {len(chosen)} cases always converged, {quick} within 10 units.")
    if judged := [run for run in everything if run.case.name in KNOWN]:
        print(f"  Where ln τ is known: {Summary.of(judged)}")


if __name__ == "__main__":
    main()
