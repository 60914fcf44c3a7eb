"""The quasi-stationary distribution of one estimate."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from fadeout.figures.style import new_figure, note


def draw_qsd(ln_qsd: np.ndarray, remark: str, converged: bool) -> Figure:
    """The axis is linear in the logarithm, because probabilities may lie below any float."""
    figure, (ax,) = new_figure()
    infected = np.flatnonzero(np.isfinite(ln_qsd))
    sparse = len(infected) < 60
    ax.plot(
        infected,
        ln_qsd[infected] / np.log(10),
        linestyle="-" if converged else ":",
        marker="o" if sparse else "",
        markerfacecolor=None if converged else "white",
    )
    ax.set(xlabel="Infected nodes $I$", ylabel="Quasi-stationary $P(I)$", xlim=(0, None))
    ax.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    low, high = ax.get_ylim()
    if high - low < 2:
        ax.set_ylim(np.floor(low), np.ceil(high))
    ax.yaxis.set_major_locator(MaxNLocator(6, integer=True))
    ax.yaxis.set_major_formatter(FuncFormatter(lambda power, _: f"$10^{{{round(power)}}}$"))
    note(ax, remark if converged else f"{remark}, NOT CONVERGED")
    return figure
