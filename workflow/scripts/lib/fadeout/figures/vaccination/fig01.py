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
        ax.set_ylim(bottom=0)
    left.set_xlabel(ASSORTATIVITY)
    return figure
