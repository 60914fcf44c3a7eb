"""ln τ against the squared CV."""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.marks import legend
from fadeout.figures.series import LN_MTE, draw_panel, log_scale
from fadeout.figures.style import inset, new_figure


def draw(table: pd.DataFrame) -> Figure:
    figure, (ax,) = new_figure(height=3.4)
    draw_panel(ax, table, "main", theory="Eq. 7, offset fitted")
    ax.set(xlabel=r"$\epsilon^2$", ylabel=LN_MTE)
    small = inset(ax, (0.52, 0.55, 0.45, 0.42))
    draw_panel(small, table, "inset")
    small.set(xlabel=r"$\epsilon^2$", ylabel=LN_MTE)
    log_scale(small, "y")
    legend(ax, loc="lower left")
    return figure
