"""The picture that `fadeout mte --plot` draws."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from fadeout.errors import InputError
from fadeout.methods.registry import METHODS
from fadeout.questions.mte_request import MteRequest
from fadeout.questions.run_options import RunOptions
from fadeout.terminal.progress import progress_display

if TYPE_CHECKING:
    from fadeout.methods.exact.class_model import ClassModel
    from fadeout.methods.result import Estimate
    from fadeout.networks.network import Network

_ENDINGS = (".png", ".pdf", ".svg")
#: A second run for the plot gets what the first left of the time limit, and at least this.
_LEAST_SECONDS = 0.5


def check_plot(path: Path | None) -> None:
    if path and path.suffix.lower() not in _ENDINGS:
        raise click.UsageError(f"--plot must end in one of {', '.join(_ENDINGS)}.")


def plot_estimate(
    result: "Estimate",
    r0: float,
    path: Path,
    parameters: MteRequest,
    model: "Network | ClassModel",
    options: RunOptions,
    seconds_left: float,
) -> None:
    from fadeout.figures.qsd import draw_lifetimes, draw_path, draw_qsd
    from fadeout.figures.render import render
    from fadeout.methods.qsd import resolved
    from fadeout.questions.mte.answer import lifetime

    if result.method == "hamiltonian":
        if not (found := result.path):
            raise InputError(
                f"This run gave no single path to extinction, so {path} was not drawn. There is "
                "none below R0 = 1, and each draw of a random vaccination has its own."
            )
        render(lambda: draw_path(found, r0, result.converged), [path])
        click.echo(f"Wrote {path}: the most likely path to extinction.", err=True)
        return
    if (curve := result.details.get("curve")) and not parameters.qsd:
        render(lambda: draw_lifetimes(curve, r0, result.converged), [path])
        click.echo(f"Wrote {path}: ln τ against R0. For the QSD, add --qsd.", err=True)
        return
    if result.method in METHODS and not METHODS[result.method].gives_qsd:
        click.echo("This method gives no QSD, so WE now runs for the plot.", err=True)
        with progress_display() as progress:
            execution = options.execution(progress)
            # The seed also says who is vaccinated.
            own = execution.branch(1)
            execution = replace(own, seed=execution.seed) if parameters.vaccinates else own
            again = {"method": "we", "r0": None, "beta": result.beta, "target_prevalence": None}
            again["max_time"] = max(seconds_left, _LEAST_SECONDS)
            result, _ = lifetime(parameters.model_copy(update=again), model, execution)
    ln_qsd = result.ln_qsd
    if ln_qsd is None:
        raise InputError(
            f"This run gave no QSD, so {path} was not drawn. Try --method we, or more --max-time."
        )
    remark = f"{METHODS[result.method].label}, $R_0$ = {r0:.4g}"
    render(lambda: draw_qsd(resolved(ln_qsd, result.method), remark, result.converged), [path])
    click.echo(f"Wrote {path}.", err=True)
