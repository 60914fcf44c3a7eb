"""Degree distributions of every family."""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.series import draw_degrees
from fadeout.figures.style import new_figure, panel_letters


def draw(table: pd.DataFrame) -> Figure:
    families = list(table["panel"].unique())
    rows = (len(families) + 1) // 2
    figure, axes = new_figure(rows, 2, height=2.3, sharex=True, sharey=True)
    for ax, family in zip(axes, families, strict=False):
        draw_degrees(ax, table[table["panel"] == family], family)
        ax.set_title(family)
        ax.label_outer()
    panel_letters(axes)
    return figure
