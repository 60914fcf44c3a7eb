"""The map of lifetimes over both CVs, with its ridge."""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.directed import labels
from fadeout.figures.marks import curve, heat_map, legend, method_label, points
from fadeout.figures.series import LN_MTE
from fadeout.figures.style import new_figure


def draw(table: pd.DataFrame) -> Figure:
    figure, (ax,) = new_figure(height=2.9)
    cells, ridge = table[table.series == "cell"], table[table.series == "ridge"]
    heat_map(ax, cells, "x", "y", "ln_mte", f"{LN_MTE}, {method_label(cells)}")
    line = r"$-\psi\,\epsilon_\lambda/2$"
    curve(ax, table[table.series == "theory"], "x", "y", label=line, linestyle="--", linewidth=0.9)
    points(ax, ridge, "x", "y", 1, r"longest $\tau$", marker="X", markeredgewidth=0, capsize=0)
    ax.set(xlabel=labels.CV_OUT, ylabel=labels.CV_IN)
    legend(ax, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, borderaxespad=0.1)
    return figure
