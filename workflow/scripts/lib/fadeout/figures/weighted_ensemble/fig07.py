"""ln τ against R0."""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.series import LN_MTE, draw_inset, draw_panel, legend_below
from fadeout.figures.style import new_figure


def draw(table: pd.DataFrame) -> Figure:
    figure, (ax,) = new_figure(height=3.4)
    draw_panel(ax, table, "main", theory="Eq. 6")
    ax.set(xlabel="$R_0$", ylabel=LN_MTE)
    draw_inset(ax, table, (0.14, 0.6, 0.4, 0.37), ("$R_0 - 1$", LN_MTE), log="xy")
    legend_below(ax)
    return figure
