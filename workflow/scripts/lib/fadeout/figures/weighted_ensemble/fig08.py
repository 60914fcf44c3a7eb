"""Relative τ against skewness."""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.series import draw_inset, draw_panel, legend_below
from fadeout.figures.style import new_figure


def draw(table: pd.DataFrame) -> Figure:
    figure, (ax,) = new_figure(height=3.4)
    relative = r"$\log_{10}(\tau/\tau_{\max})$"
    draw_panel(ax, table, "main", fit="straight fits")
    ax.set(xlabel="skewness of the degrees", ylabel=relative)
    draw_inset(ax, table, (0.64, 0.66, 0.33, 0.31), ("skewness", relative))
    legend_below(ax)
    return figure
