"""QSDs at several assortativities."""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.series import INFECTED, LOG_QSD, draw_inset, draw_panel, legend_below
from fadeout.figures.style import new_figure


def draw(table: pd.DataFrame) -> Figure:
    figure, (ax,) = new_figure(height=3.4)
    draw_panel(ax, table, "main")
    ax.set(xlabel=INFECTED, ylabel=LOG_QSD, xlim=(0, None))
    draw_inset(ax, table, (0.58, 0.12, 0.39, 0.36), (r"$\alpha$", "relative CV"))
    legend_below(ax)
    return figure
