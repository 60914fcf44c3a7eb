"""One panel of a long table whose rows have a `panel`, a `series` and a `role`."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, NullFormatter

from fadeout.figures.marks import curve, legend, method_label, points
from fadeout.figures.style import inset, plain

LN_MTE = r"$\ln\tau$"
NODES = "nodes $N$"
INFECTED = "number infected $I$"
LOG_QSD = r"$\log_{10} P(I)$"
SIZE_FIT = r"fit of $A N^a e^{NS}$"

#: A logarithmic axis that spans less than this factor is labelled 1, 2, 5, 10.
_PLAIN_SPAN = 200
_LINE_STYLES = ("-", "--", ":", "-.")
#: Earlier series are larger, so that they still show where a later one lies on top.
_MARKER_SIZES = (6, 4, 4.5, 3.2, 3.5)
_INSET_SHRINK = 0.75
_CURVES: dict[str, dict[str, Any]] = {
    "fit": {"linestyle": "--", "linewidth": 0.8, "zorder": 1},
    "theory": {"linestyle": "-", "linewidth": 0.8, "zorder": 1},
}
_CHECK: dict[str, Any] = {"color": "black", "marker": "*", "markersize": 4.5, "zorder": 5}


def draw_panel(ax: Axes, table: pd.DataFrame, panel: str, **names: str) -> None:
    """A series looks the same in every panel of the table.

    `names` gives the legend's entries for the roles `fit` and `theory`.
    """
    table = table.assign(series=table["series"].fillna(""))
    rows = table[table["panel"] == panel]
    order = list(table.loc[table["role"].isin(["points", "line"]), "series"].unique())
    for (role, name), group in rows.groupby(["role", "series"], sort=False):
        index = order.index(name) if name in order else None
        if role == "points":
            size = _MARKER_SIZES[min(index or 0, len(_MARKER_SIZES) - 1)]
            label = _label(name, table[(table["series"] == name) & (table["role"] == role)])
            points(ax, group, "x", "y", index or 0, label, markersize=size)
        elif role == "line":
            doubt = ", unconverged" if (group["status"] == "unconverged").any() else ""
            style = _LINE_STYLES[(index or 0) % len(_LINE_STYLES)]
            label = _label(name, group, doubt) if group["y"].notna().any() else f"{name}: no result"
            curve(ax, group, "x", "y", index, label, linestyle=style)
        elif role in _CURVES:
            curve(ax, group, "x", "y", index if len(order) > 1 else None, **_CURVES[role])
    if len(checks := rows[rows["role"] == "check"]):
        label = f"check by {method_label(checks)}"
        points(ax, checks, "x", "y", label=label, markeredgewidth=0.4, **_CHECK)
    for role, name in names.items():
        # As an errorbar, so that it follows the points in the legend.
        ax.errorbar([], [], color="black", label=name, **_CURVES[role])


def draw_inset(
    ax: Axes,
    table: pd.DataFrame,
    bounds: tuple[float, float, float, float],
    labels: tuple[str, str],
    log: str = "",
) -> None:
    """The panel named `inset`, whose own series join the legend of `ax`."""
    small = inset(ax, bounds)
    draw_panel(small, table, "inset")
    small.set(xlabel=labels[0], ylabel=labels[1])
    log_scale(small, log)
    for line in small.get_lines():
        line.set_markersize(_INSET_SHRINK * line.get_markersize())
    _, explained = ax.get_legend_handles_labels()
    for marks in small.containers:
        if (label := str(marks.get_label())) not in explained and not label.startswith("_"):
            marks.set_label(f"inset: {label}")
            ax.add_container(marks)
    for line in small.get_lines():
        if not (label := str(line.get_label())).startswith("_"):
            colour, style = line.get_color(), line.get_linestyle()
            ax.errorbar([], [], label=f"inset: {label}", color=colour, linestyle=style)


def legend_below(ax: Axes) -> None:
    """For a panel whose data and inset leave no room."""
    legend(
        ax,
        loc="upper center",
        bbox_to_anchor=(0.43, -0.14),
        ncols=2,
        columnspacing=0.8,
        handletextpad=0.3,
    )


def draw_degrees(ax: Axes, table: pd.DataFrame, panel: str, **names: str) -> None:
    """Degree distributions, with each network's assortativity in its legend entry."""
    measured = table["realized_assortativity"].map(", r = {:.3f}".format, na_action="ignore")
    suffix = measured.fillna("").astype(str).str.replace("-", "−")
    draw_panel(ax, table.assign(series=table["series"] + suffix), panel, **names)
    ax.set(xlabel="degree $k$", ylabel="$p(k)$")
    log_scale(ax, "xy")
    legend(ax, loc="lower left")


def log_scale(ax: Axes, which: str) -> None:
    """Make the axes in `which`, "y" or "xy", logarithmic once their data are drawn."""
    drawn = (line.get_xydata() for line in ax.get_lines() if line.get_transform() is ax.transData)
    if not any(np.greater(xy, 0).all(axis=1).any() for xy in drawn):
        return
    for name in which:
        ax.set(**{f"{name}scale": "log"})
        axis = getattr(ax, f"{name}axis")
        lowest, highest = axis.get_view_interval()
        if highest < _PLAIN_SPAN * lowest and 1e-3 < highest < 1e3:
            axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
            axis.set_major_formatter("{x:g}")
            axis.set_minor_formatter(NullFormatter())


def _label(name: str, rows: pd.DataFrame, remark: str = "") -> str:
    method = method_label(rows)
    if not name or not method or name.endswith(method):
        return plain(name or method) + remark
    return f"{plain(name)} ({method}{remark})"
