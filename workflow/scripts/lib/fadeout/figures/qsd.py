"""What one estimate finds on its way: the QSD, τ at lower R0, or the path to extinction."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from fadeout.figures.style import new_figure, note, palette, panel_letters
from fadeout.methods.result import ExtinctionPath

#: Of more classes than this, only some are drawn, from the least exposed to the most.
_MOST_CLASSES = 6
#: The path is drawn while it is further than this share of the way from both of its ends.
_AT_REST = 0.003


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


def draw_lifetimes(curve: dict[str, list[float]], r0: float, converged: bool) -> Figure:
    """The band is the 95% interval."""
    figure, (ax,) = new_figure()
    ratios, ln_mte, error = (np.array(curve[key]) for key in ("beta_ratio", "ln_mte", "ln_mte_se"))
    ax.fill_between(r0 * ratios, ln_mte - 1.96 * error, ln_mte + 1.96 * error, alpha=0.25, lw=0)
    (line,) = ax.plot(r0 * ratios, ln_mte, "-" if converged else ":")
    ax.plot(r0, ln_mte[-1], "o", color=line.get_color(), mfc=None if converged else "white")
    ax.set(xlabel="$R_0$", ylabel=r"$\ln\tau$", ylim=(0, None))
    note(ax, "passes" if converged else "passes, NOT CONVERGED")
    return figure


def draw_path(path: ExtinctionPath, r0: float, converged: bool) -> Figure:
    """The area between a class's curve and the axis on the right is its part of the action."""
    figure, (left, right) = new_figure(columns=2)
    order = np.argsort(path.exposure)
    shown = order[np.unique(np.linspace(0, len(order) - 1, _MOST_CLASSES).round().astype(int))]
    remaining = path.prevalence / path.prevalence[:, :1]
    moving = (remaining.max(axis=0) > _AT_REST) & (remaining.min(axis=0) < 1 - _AT_REST)
    mean_exposure = np.average(path.exposure, weights=path.share)
    for each, colour in zip(shown, palette(len(shown), ordered=True), strict=True):
        look: dict[str, Any] = {"color": colour, "linestyle": "-" if converged else ":"}
        label = f"{path.exposure[each] / mean_exposure:.2g}"
        left.plot(path.time[moving], path.prevalence[each, moving], label=label, **look)
        right.plot(path.prevalence[each], path.momentum[each], **look)
    left.set(xlabel="time, in infectious periods", ylabel="prevalence $x$", ylim=(0, None))
    right.set(xlabel="prevalence $x$", ylabel="momentum $p$", xlim=(0, None))
    if len(shown) > 1:
        left.legend(title="contacts, over\nthe mean")
    panel_letters([left, right])
    note(right, f"optimal path, $R_0$ = {r0:.4g}" + ("" if converged else ", NOT CONVERGED"))
    return figure
