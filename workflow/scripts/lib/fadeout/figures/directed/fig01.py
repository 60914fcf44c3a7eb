"""Rate against degree heterogeneity."""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.directed import labels
from fadeout.figures.marks import curve, legend, method_label, points
from fadeout.figures.series import LN_MTE
from fadeout.figures.style import new_figure, plain


def draw(table: pd.DataFrame) -> Figure:
    figure, (ax,) = new_figure(height=3.0)
    exact, graphs = table[table.series == "master"], table[table.series == "graph"]
    curve(ax, exact, "x", "y", label=method_label(exact))
    curve(ax, table[table.series == "theory"], "x", "y", label="Eq. 14, shifted", linestyle="--")
    for index, (label, rows) in enumerate(graphs.groupby("label", sort=False)):
        points(ax, rows, "x", "y", index, f"{plain(label)}, {method_label(rows)}", markersize=3.5)
    ax.set(xlabel=labels.CV_OUT, ylabel=LN_MTE)
    legend(ax, loc="lower center")
    return figure
