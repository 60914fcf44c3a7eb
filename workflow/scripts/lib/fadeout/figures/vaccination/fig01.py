"""Spectral radius and coreness against assortativity."""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.marks import points
from fadeout.figures.style import COLOURS, new_figure
from fadeout.figures.vaccination.panels import ASSORTATIVITY, CORENESS, SPECTRAL_RADIUS, with_spread


def draw(table: pd.DataFrame) -> Figure:
    figure, (left,) = new_figure()
    sides = (
        (left, "realized_spectral_radius", SPECTRAL_RADIUS),
        (left.twinx(), "max_coreness", CORENESS),
    )
    for index, (ax, column, label) in enumerate(sides):
        points(ax, with_spread(table), "r", column, index, line=True)
        ax.set_ylabel(label, color=COLOURS[index])
        ax.tick_params(axis="y", labelcolor=COLOURS[index])
        # Extra room above the coreness keeps its curve clear of the other.
        ax.set_ylim(0, (1.1 + 0.3 * index) * table[column].max())
        ax.locator_params(nbins=8, steps=(1, 2, 5, 10))
    left.set_xlabel(ASSORTATIVITY)
    return figure
