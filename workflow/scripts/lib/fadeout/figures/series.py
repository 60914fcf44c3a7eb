"""One panel of a long table whose rows have a `panel`, a `series` and a `role`."""

from typing import Any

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
_CURVES: dict[str, dict[str, Any]] = {
    "fit": {"linestyle": "--", "linewidth": 0.8, "zorder": 1},
    "theory": {"linestyle": "-", "linewidth": 0.8, "zorder": 1},
}
_CHECK: dict[str, Any] = {"color": "black", "marker": "*", "markersize": 5, "zorder": 5}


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
            points(ax, group, "x", "y", index or 0, _label(name, group))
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
        ax.plot([], [], color="black", label=name, **_CURVES[role])


def draw_inset(
    ax: Axes,
    table: pd.DataFrame,
    bounds: tuple[float, float, float, float],
    labels: tuple[str, str],
    log: str = "",
    key: str | None = None,
) -> None:
    """The panel named `inset`, with a legend of its own at `key` if that is given."""
    small = inset(ax, bounds)
    draw_panel(small, table, "inset")
    small.set(xlabel=labels[0], ylabel=labels[1])
    log_scale(small, log)
    if key and small.get_legend_handles_labels()[0]:
        small.legend(loc=key, fontsize=6, handletextpad=0.3, borderaxespad=0.3)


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
    if not any((xy > 0).all(axis=1).any() for xy in drawn):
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
