"""ln τ against network size."""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.marks import legend
from fadeout.figures.series import LN_MTE, NODES, SIZE_FIT, draw_panel, log_scale
from fadeout.figures.style import new_figure


def draw(table: pd.DataFrame) -> Figure:
    figure, (ax,) = new_figure()
    draw_panel(ax, table, "main", fit=SIZE_FIT)
    ax.set(xlabel=NODES, ylabel=LN_MTE)
    log_scale(ax, "xy")
    legend(ax, loc="upper left")
    return figure
