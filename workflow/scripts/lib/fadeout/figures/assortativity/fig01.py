"""ln τ against the size of an assortative network."""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.marks import legend
from fadeout.figures.series import LN_MTE, NODES, SIZE_FIT, draw_inset, draw_panel
from fadeout.figures.style import new_figure


def draw(table: pd.DataFrame) -> Figure:
    figure, (ax,) = new_figure(height=3.2)
    draw_panel(ax, table, "main", fit=SIZE_FIT)
    ax.set(xlabel=NODES, ylabel=LN_MTE)
    draw_inset(ax, table, (0.13, 0.58, 0.42, 0.39), ("$N$ (bimodal)", LN_MTE), key="upper left")
    legend(ax, loc="lower right")
    return figure
