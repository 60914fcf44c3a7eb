"""The picture that `fadeout mte --plot` draws."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from fadeout.errors import InputError
from fadeout.extinction.methods import METHODS

if TYPE_CHECKING:
    from fadeout.extinction.result import Estimate

_ENDINGS = (".png", ".pdf", ".svg")


def check_plot(path: Path | None, method: str) -> None:
    if path and path.suffix.lower() not in _ENDINGS:
        raise click.UsageError(f"--plot must end in one of {', '.join(_ENDINGS)}.")
    if path and method in ("guided", "hamiltonian"):
        raise click.UsageError(f"{method} gives no QSD to plot. Use auto, we, kmc or master.")


def plot_qsd(result: "Estimate", r0: float, path: Path) -> None:
    from fadeout.figures.qsd import draw_qsd
    from fadeout.figures.render import render

    ln_qsd = result.ln_qsd
    if ln_qsd is None:
        raise InputError(f"This run gave no QSD, so {path} was not drawn. Try --method we.")
    remark = f"{METHODS[result.method].label}, $R_0$ = {r0:.4g}"
    render(lambda: draw_qsd(ln_qsd, remark, result.converged), [path])
    click.echo(f"Wrote {path}.", err=True)
