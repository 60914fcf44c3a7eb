"""Prevalence against the ratio of the two CVs."""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.directed import labels
from fadeout.figures.marks import curve, legend, method_label, points
from fadeout.figures.style import new_figure


def draw(table: pd.DataFrame) -> Figure:
    figure, (ax,) = new_figure()
    exact = table[table.series == "master"]
    points(ax, exact, "x", "y", label=method_label(exact))
    curve(ax, table[table.series == "theory"], "x", "y", label="Eq. 9", linestyle="--")
    for peak in table.x[table.series == "peak"].dropna():
        ax.axvline(peak, ymin=0.25, color="0.5", linestyle=":", linewidth=0.8)
    ax.set(xlabel=labels.RATIO, ylabel="prevalence $X^*$")
    legend(ax, loc="lower center")
    return figure
