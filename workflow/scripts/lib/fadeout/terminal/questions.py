"""The commands whose answers are chances: `survival`, `nodes` and `eliminate`."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from fadeout import __version__
from fadeout.questions.chance_request import (
    EliminationRequest,
    NodesRequest,
    Question,
    SurvivalRequest,
)
from fadeout.questions.run_options import RunOptions
from fadeout.terminal import answers, chances
from fadeout.terminal.common import (
    OUTPUT_FILE,
    build,
    input_files,
    json_option,
    network_spec,
    take_request,
)
from fadeout.terminal.failures import check_outputs, plain_failures
from fadeout.terminal.options import Function, NetworkCommand, network_options, schema_options, take
from fadeout.terminal.plot import check_plot
from fadeout.terminal.progress import progress_display

if TYPE_CHECKING:
    from fadeout.networks.network import Network
    from fadeout.questions.results import Answer

Result = TypeVar("Result", bound="Answer")


def _question_options(command: Function) -> Function:
    return schema_options(RunOptions, "seed", "threads")(json_option(network_options(command)))


@click.command(cls=NetworkCommand)
@schema_options(SurvivalRequest)
@click.option("--plot", type=OUTPUT_FILE, help="draw the curve: .png, .pdf or .svg")
@_question_options
def survival(plot: Path | None, **values: Any) -> None:
    """Give the chance that the infection is gone by each time.

    Give a network FILE or --family and --nodes, and one of --r0, --beta and --prevalence.
    """
    check_plot(plot)
    with _asking(SurvivalRequest, values, [plot]) as asked:
        from fadeout.questions.survival.answer import survival

        answer = asked.answer(survival, chances.survival_rows)
        if plot:
            from fadeout.figures.chances import draw_survival

            _draw(lambda: draw_survival(answer), plot)


@click.command(cls=NetworkCommand)
@schema_options(NodesRequest)
@click.option("--out", type=OUTPUT_FILE, help="write a row for each node to this .csv file")
@click.option("--plot", type=OUTPUT_FILE, help="draw the risks: .png, .pdf or .svg")
@_question_options
def nodes(out: Path | None, plot: Path | None, **values: Any) -> None:
    """Give each node's prevalence and its chance to start an outbreak.

    Give a network FILE or --family and --nodes, and one of --r0, --beta and --prevalence.
    """
    _check_ending(out, ".csv")
    check_plot(plot)
    with _asking(NodesRequest, values, [out, plot]) as asked:
        from fadeout.questions.nodes import node_values

        answer = asked.answer(node_values, chances.node_rows)
        if out:
            from fadeout.support.tables import write_table

            write_table(answer.table(), out)
            click.echo(f"Wrote {out}.", err=True)
        if plot:
            from fadeout.figures.risk import draw_risk
            from fadeout.readers.attributes import column

            groups = column(asked.network, by) if (by := asked.request.by) else None
            _draw(lambda: draw_risk(answer, asked.network, groups), plot)


@click.command(cls=NetworkCommand)
@schema_options(EliminationRequest)
@click.option("--plot", type=OUTPUT_FILE, help="draw the chances: .png, .pdf or .svg")
@click.option("--out", type=OUTPUT_FILE, help="write the best strategy's nodes: .txt or .csv")
@_question_options
def eliminate(plot: Path | None, out: Path | None, **values: Any) -> None:
    """Find the fewest to vaccinate, or rounds to treat, for the infection to be gone in time.

    Give a network FILE or --family and --nodes, and one of --r0, --beta and --prevalence. With
    --treat the answer is a number of rounds, of at most --rounds. Unless --start says otherwise,
    the plan is for the worse of two starts: everyone infected, and the endemic state.
    """
    check_plot(plot)
    _check_ending(out, ".txt", ".csv")
    if out and values["treat"] is not None:
        raise click.UsageError("With --treat there is no list of nodes to write. Leave out --out.")
    with _asking(EliminationRequest, values, [plot, out]) as asked:
        from fadeout.questions.elimination.answer import eliminate

        answer = asked.answer(partial(eliminate, for_a_plot=bool(plot)), chances.elimination_rows)
        needless = any(plan.vaccinated == 0 for plan in answer.strategies.values())
        if out and not answer.nodes and not needless:
            click.echo(f"No list is shown to be enough, so {out} was not written.", err=True)
        elif out:
            from fadeout.infection.names import Names
            from fadeout.infection.vaccinating.node_lists import write_node_list

            write_node_list(out, answer.nodes, Names(asked.network))
            click.echo(f"Wrote {out}: {len(answer.nodes):,} by {answer.best}.", err=True)
        if plot:
            from fadeout.figures.chances import draw_elimination

            _draw(lambda: draw_elimination(answer), plot)


@dataclass(frozen=True)
class _Asked:
    request: Any
    network: "Network"
    reading: list[str]
    options: RunOptions
    as_json: bool

    def answer(
        self, solve: Callable[..., Result], rows: Callable[[Result], chances.Rows]
    ) -> Result:
        """Solve, and print the answer before any file is written, so that none can lose it."""
        with progress_display() as progress:
            answer = solve(self.request, self.network, self.options.execution(progress))
        convention = self.request.convention
        if self.as_json:
            context = {"convention": convention, "seed": self.options.seed}
            context |= {"network_notes": self.reading, "version": __version__}
            click.echo(answers.as_json(chances.shown_fields(answer) | context))
        else:
            click.echo(chances.text(answer, rows, convention, answers.summary(self.network)))
        return answer


@contextmanager
def _asking(
    schema: type[Question], values: dict[str, Any], outputs: list[Path | None]
) -> Iterator[_Asked]:
    """Check the options and outputs, read the network, and turn failures into messages."""
    spec, options = network_spec(values), take(RunOptions, values)
    request = take_request(schema, values, spec)
    # Idle BLAS threads spin, which would inflate cpu_seconds.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", str(options.threads))
    with plain_failures():
        check_outputs(outputs, input_files(spec, values))
        yield _Asked(request, *build(spec, options.seed), options, values["as_json"])


def _check_ending(out: Path | None, *endings: str) -> None:
    if out and out.suffix.lower() not in endings:
        raise click.UsageError(f"--out must end in {' or '.join(endings)}.")


def _draw(draw: Callable[[], Any], path: Path) -> None:
    from fadeout.figures.render import render

    render(draw, [path])
    click.echo(f"Wrote {path}.", err=True)
