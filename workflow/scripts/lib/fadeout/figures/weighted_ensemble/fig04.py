"""Run time against network size."""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.series import LN_MTE, NODES, draw_inset, draw_panel, legend_below, log_scale
from fadeout.figures.style import new_figure


def draw(table: pd.DataFrame) -> Figure:
    figure, (ax,) = new_figure(height=3.4)
    draw_panel(ax, table, "main", fit="fits")
    ax.set(xlabel=NODES, ylabel="processor time (s)")
    log_scale(ax, "xy")
    draw_inset(ax, table, (0.64, 0.1, 0.33, 0.27), ("$N$", LN_MTE), log="xy")
    legend_below(ax)
    return figure
