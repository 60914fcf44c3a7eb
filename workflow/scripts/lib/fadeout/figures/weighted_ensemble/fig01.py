"""Gamma degree distributions."""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.series import draw_degrees
from fadeout.figures.style import new_figure


def draw(table: pd.DataFrame) -> Figure:
    figure, (ax,) = new_figure()
    draw_degrees(ax, table, "main")
    return figure
