"""Relative τ against skewness."""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.marks import legend
from fadeout.figures.series import draw_panel
from fadeout.figures.style import inset, new_figure


def draw(table: pd.DataFrame) -> Figure:
    figure, (ax,) = new_figure(height=3.4)
    relative = r"$\log_{10}(\tau/\tau_{\max})$"
    draw_panel(ax, table, "main", fit="straight fits")
    ax.set(xlabel="skewness of the degrees", ylabel=relative)
    small = inset(ax, (0.16, 0.1, 0.38, 0.33))
    draw_panel(small, table, "inset")
    small.set(xlabel="skewness", ylabel=relative)
    legend(ax, loc="upper right")
    legend(small, loc="lower left", fontsize=6)
    return figure
