"""ln τ against the squared CV."""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.series import LN_MTE, draw_inset, draw_panel, legend_below
from fadeout.figures.style import new_figure


def draw(table: pd.DataFrame) -> Figure:
    figure, (ax,) = new_figure(height=3.4)
    draw_panel(ax, table, "main", theory="Eq. 7, offset fitted")
    ax.set(xlabel=r"$\epsilon^2$", ylabel=LN_MTE)
    draw_inset(ax, table, (0.52, 0.55, 0.45, 0.42), (r"$\epsilon^2$", LN_MTE), log="y")
    legend_below(ax)
    return figure
