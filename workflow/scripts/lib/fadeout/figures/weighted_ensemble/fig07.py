"""ln τ against R0."""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.marks import legend
from fadeout.figures.series import LN_MTE, draw_panel, log_scale
from fadeout.figures.style import inset, new_figure


def draw(table: pd.DataFrame) -> Figure:
    figure, (ax,) = new_figure(height=3.4)
    draw_panel(ax, table, "main", theory="Eq. 6")
    ax.set(xlabel="$R_0$", ylabel=LN_MTE)
    small = inset(ax, (0.14, 0.6, 0.4, 0.37))
    draw_panel(small, table, "inset")
    small.set(xlabel="$R_0 - 1$", ylabel=LN_MTE)
    log_scale(small, "xy")
    legend(ax, loc="lower right")
    return figure
