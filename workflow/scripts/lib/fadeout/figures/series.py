"""One panel of a long table whose rows have a `panel`, a `series` and a `role`."""

import math
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from fadeout.figures.elements import curve, legend, legend_entries, points
from fadeout.figures.style import plain

LN_MTE = r"$\ln\tau$"
NODES = "nodes $N$"
INFECTED = "number infected $I$"
LOG_QSD = r"$\log_{10} P(I)$"
SIZE_FIT = r"fit of $A N^a e^{NS}$"

#: A logarithmic axis that spans less than this factor is labelled 1, 2, 5, 10.
_PLAIN_SPAN = 200
LINE_STYLES = ("-", "--", ":", "-.")
#: Earlier series are larger, so that they still show where a later one lies on top.
_MARKER_SIZES = (6, 4, 4.5, 3.2, 3.5)
_CURVES: dict[str, dict[str, Any]] = {
    "fit": {"linestyle": "--", "linewidth": 0.8, "zorder": 1},
    "theory": {"linestyle": "-", "linewidth": 0.8, "zorder": 1},
}
_TIGHT: dict[str, Any] = {"columnspacing": 1.2, "handletextpad": 0.4}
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
            points(ax, group, "x", "y", index or 0, plain(name) or None, markersize=size)
        elif role == "line":
            doubt = ", unconverged" if (group["status"] == "unconverged").any() else ""
            style = LINE_STYLES[(index or 0) % len(LINE_STYLES)]
            label = plain(name) + (doubt if group["y"].notna().any() else ": no result")
            curve(ax, group, "x", "y", index, label, linestyle=style)
        elif role in _CURVES:
            curve(ax, group, "x", "y", index if len(order) > 1 else None, **_CURVES[role])
    if len(checks := rows[rows["role"] == "check"]):
        points(ax, checks, "x", "y", label="second method", markeredgewidth=0.4, **_CHECK)
    for role, name in names.items():
        # As an errorbar, so that it follows the points in the legend.
        ax.errorbar([], [], color="black", label=name, **_CURVES[role])


def legend_below(ax: Axes) -> None:
    """Under one panel, where it can cover no data."""
    legend(ax, loc="upper center", bbox_to_anchor=(0.45, -0.17), ncols=2, **_TIGHT)


def shared_legend(figure: Figure, columns: int = 4) -> None:
    """Under all panels, with one entry for each label."""
    entries = legend_entries(figure.axes)
    # Rows of equal length, so that no entry is left alone on the last.
    rows = max(1, math.ceil(len(entries) / columns))
    options = {"ncols": max(1, math.ceil(len(entries) / rows)), **_TIGHT}
    figure.legend(entries.values(), entries, loc="outside lower center", **options)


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
