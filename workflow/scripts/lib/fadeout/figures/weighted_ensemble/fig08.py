"""Relative τ against skewness."""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.marks import legend
from fadeout.figures.series import draw_inset, draw_panel
from fadeout.figures.style import new_figure


def draw(table: pd.DataFrame) -> Figure:
    figure, (ax,) = new_figure(height=3.4)
    relative = r"$\log_{10}(\tau/\tau_{\max})$"
    draw_panel(ax, table, "main", fit="straight fits")
    ax.set(xlabel="skewness of the degrees", ylabel=relative)
    draw_inset(ax, table, (0.16, 0.1, 0.38, 0.33), ("skewness", relative), key="lower left")
    legend(ax, loc="upper right")
    return figure
