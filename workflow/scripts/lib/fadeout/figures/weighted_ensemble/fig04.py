"""Run time against network size."""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.marks import legend
from fadeout.figures.series import LN_MTE, NODES, draw_panel, log_scale
from fadeout.figures.style import inset, new_figure


def draw(table: pd.DataFrame) -> Figure:
    figure, (ax,) = new_figure(height=3.4)
    draw_panel(ax, table, "main", fit="fits")
    ax.set(xlabel=NODES, ylabel="processor time (s)")
    log_scale(ax, "xy")
    small = inset(ax, (0.14, 0.66, 0.36, 0.31))
    draw_panel(small, table, "inset")
    small.set(xlabel="$N$", ylabel=LN_MTE)
    log_scale(small, "xy")
    legend(ax, loc="lower right")
    return figure
