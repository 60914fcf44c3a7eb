"""The plot of a study that no paper's figure draws."""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.elements import legend, points
from fadeout.figures.style import new_figure, plain

_LABELS = {
    "assortativity": r"assortativity $\alpha$",
    "beta": r"infection rate $\beta$",
    "cv": r"degree CV $\epsilon$",
    "extinct": "chance to be gone",
    "fraction": "fraction vaccinated",
    "ln_mte": r"$\ln\tau$",
    "ln_mte_days": r"$\ln\tau$, with $\tau$ in days",
    "mean_time": "mean time to extinction",
    "nodes": "nodes $N$",
    "r0": "$R_0$",
    "target_prevalence": "prevalence before any intervention",
    "vaccinate": "fraction vaccinated",
}
_ENTRIES_INSIDE = 4


def draw(table: pd.DataFrame, x: str, y: str, title: str) -> Figure:
    """One series for each name in the column `series`."""
    figure, (ax,) = new_figure()
    numeric = pd.api.types.is_numeric_dtype(table[x])
    if not numeric:
        places, names = pd.factorize(table[x].fillna("none").astype(str))
        table = table.assign(**{x: places})
        ax.set_xticks(range(len(names)), [plain(name) for name in names], rotation=20)
        ax.set_xlim(-0.5, len(names) - 0.5)
    series = table.groupby(table["series"].fillna(""), sort=False)
    for index, (name, rows) in enumerate(series):
        # A label that starts with an underscore would be left out of the legend.
        label = plain(f" {name}" if str(name).startswith("_") else name)
        points(ax, rows, x, y, index, label or None, line=numeric)
    ax.set(xlabel=_label(x), ylabel=_label(y))
    if y == "extinct":
        ax.set_ylim(-0.03, 1.03)
    ax.set_title(plain(title), loc="left")
    if len(series) > _ENTRIES_INSIDE:
        figure.set_size_inches(6, max(2.8, 0.16 * len(series)))
        legend(ax, loc="upper left", bbox_to_anchor=(1.02, 1))
    elif (
        table["series"].fillna("").any() or (table["status"] != "ok").any() or table[y].isna().any()
    ):
        legend(ax)
    return figure


def _label(column: str) -> str:
    name = column.removeprefix("realized_")
    return _LABELS.get(name, plain(name.replace("_", " ")))
