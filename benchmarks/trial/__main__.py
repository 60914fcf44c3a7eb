"""Is every number right, or flagged? Asks random questions, and fails if a bound is missed."""

import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import click

from benchmarks.modular.simulated import simulated_case
from benchmarks.switches import without
from benchmarks.trial.case import QUESTIONS, Case
from benchmarks.trial.drawn.cases import drawn_case, question_of
from benchmarks.trial.listed import listed_cases
from benchmarks.trial.rows import Row
from benchmarks.trial.summary import LEAST_CONVERGED, missed_bounds, table

#: By source, the first seed and the number of cases. Lower seeds are for tuning, so that the
#: reported cases stay unseen.
_SEEDS = {"drawn": (40_000, 300), "listed": (0, 100), "simulated": (100, 40)}


def case_of(source: str, seed: int) -> Case:
    """One case of "drawn", "listed" or "simulated"."""
    return next(_cases(source, [seed], ()))


def _cases(source: str, seeds: Iterable[int], questions: tuple[str, ...]) -> Iterator[Case]:
    wanted = questions or QUESTIONS
    if source == "drawn":
        return (drawn_case(seed) for seed in seeds if question_of(seed) in wanted)
    if source == "listed":
        return (case for case in listed_cases() if case.seed in seeds and case.question in wanted)
    return (Case.of_known(simulated_case(seed)) for seed in seeds if "mte" in wanted)


def _script(source: str, case: Case, overrides: dict[str, Any]) -> str:
    keywords = ", ".join(f"{key}={value!r}" for key, value in case.call(**overrides)[1].items())
    return (
        (f"# {case.truth.population}\n" if case.truth else "")
        + "import fadeout\nfrom benchmarks.trial.__main__ import case_of\n"
        f"network, _ = case_of({source!r}, {case.seed}).network()\n"
        f"answer = fadeout.{case.question}(network, {keywords})"
    )


def _conclude(rows: list[Row], least_converged: float) -> None:
    if not rows:
        raise click.UsageError("No case has such a seed and question.")
    print(table(rows))
    if missed := missed_bounds(rows, least_converged):
        sys.exit("\n".join(f"Missed: {line}." for line in missed))


@click.command(help=__doc__, context_settings={"show_default": True})
@click.option("--listed", "source", flag_value="listed", help="the fixed cases; all must converge")
@click.option("--simulated", "source", flag_value="simulated", help="graphs judged by simulation")
@click.option("--cases", type=click.IntRange(1), help="how many seeds  [default: 300, all or 40]")
@click.option("--first-seed", type=click.IntRange(0), help="[default: 40000, 0 or 100]")
@click.option("--seed", "seeds", type=click.IntRange(0), multiple=True, help="only this, in full")
@click.option("--question", "questions", type=click.Choice(QUESTIONS), multiple=True)
@click.option("--method", help="for every case; it may then be flagged, but not wrong")
@click.option("--max-time", default=60.0, help="seconds for each case")
@click.option("--without", "off", multiple=True, help="a part of the error, or a reason's check")
@click.option("--references-only", is_flag=True, help="fill the cache, and ask fadeout nothing")
@click.option("--rows", type=click.File("w", lazy=False), help="write each case as a line of JSON")
@click.option(
    "--sum-up",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    multiple=True,
    help="run nothing, and sum up such files",
)
def main(
    source: str | None,
    cases: int | None,
    first_seed: int | None,
    seeds: tuple[int, ...],
    questions: tuple[str, ...],
    method: str | None,
    max_time: float,
    off: tuple[str, ...],
    references_only: bool,
    rows: Any,
    sum_up: tuple[Path, ...],
) -> None:
    source = source or "drawn"
    least = {"drawn": LEAST_CONVERGED, "listed": 1.0, "simulated": 0.0}[source]
    least = least if method in (None, "auto") else 0.0
    if sum_up:
        lines = (line for path in sum_up for line in path.read_text("utf-8").splitlines())
        return _conclude([Row.from_json(line) for line in lines], least)
    first = _SEEDS[source][0] if first_seed is None else first_seed
    chosen = seeds or range(first, first + (cases or _SEEDS[source][1]))
    overrides, done = {"max_time": max_time} | ({"method": method} if method else {}), []
    for case in _cases(source, chosen, questions):
        if seeds:
            print(_script(source, case, overrides), flush=True)
        if references_only:
            print(f"{case.seed:>5} {case.question:<9} {case.name}", flush=True)
            continue
        with without(off):
            done.append(row := Row.of(case, **overrides))
        print(row, *(row.scores if seeds else ()), sep="\n      ", flush=True)
        if rows:
            print(row.to_json(), file=rows, flush=True)
    if not references_only:
        _conclude(done, least)


if __name__ == "__main__":
    main()
