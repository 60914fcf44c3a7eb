"""ln τ against the size of an assortative network."""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.series import LN_MTE, NODES, SIZE_FIT, draw_inset, draw_panel, legend_below
from fadeout.figures.style import new_figure


def draw(table: pd.DataFrame) -> Figure:
    figure, (ax,) = new_figure(height=3.6)
    draw_panel(ax, table, "main", fit=SIZE_FIT)
    ax.set(xlabel=NODES, ylabel=LN_MTE)
    draw_inset(ax, table, (0.11, 0.62, 0.37, 0.35), ("$N$ (bimodal)", LN_MTE))
    legend_below(ax)
    return figure
