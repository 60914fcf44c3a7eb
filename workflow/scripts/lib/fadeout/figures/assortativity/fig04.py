"""The map of lifetimes over assortativity and heterogeneity."""

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from fadeout.figures.marks import curve, heat_map, legend, method_label, points
from fadeout.figures.style import inset, new_figure


def draw(table: pd.DataFrame) -> Figure:
    figure, (ax,) = new_figure(height=3.0)
    cells, line = table[table.series == "cell"], table[table.series == "line"]
    log_mte = r"$\log_{10}\tau$"
    heat_map(ax, cells, "assortativity", "cv", "log10_mte", f"{log_mte}, {method_label(cells)}")
    grid = cells.pivot(index="cv", columns="assortativity", values="log10_mte")
    if min(grid.shape) > 1:
        decades = MaxNLocator(integer=True, min_n_ticks=3)
        ax.contour(grid.columns, grid.index, grid, locator=decades, colors="white", linewidths=0.4)
    curve(ax, line, "assortativity", "cv", label="$x^*=0.9\\,(1-1/R_0)$", linestyle="--")
    ax.set(xlabel=r"assortativity $\alpha$", ylabel=r"degree CV $\epsilon$")
    legend(ax, loc="lower center", bbox_to_anchor=(0.5, 1), borderaxespad=0.1)

    small = inset(ax, (0.6, 0.75, 0.37, 0.22))
    points(small, line, "assortativity", "log10_mte", line=True, markersize=2)
    small.set(xlabel=r"$\alpha$", ylabel=log_mte, ylim=(grid.min(axis=None), grid.max(axis=None)))
    small.locator_params(axis="y", nbins=4, integer=True)
    small.tick_params(labelcolor="white")
    for axis in (small.xaxis, small.yaxis):
        axis.label.set_color("white")
    return figure
