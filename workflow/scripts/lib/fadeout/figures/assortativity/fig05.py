"""ln τ per node against prevalence."""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.marks import legend
from fadeout.figures.series import draw_panel, log_scale
from fadeout.figures.style import new_figure


def draw(table: pd.DataFrame) -> Figure:
    figure, (ax,) = new_figure(height=3.0)
    draw_panel(ax, table, "main", fit="fit to all")
    ax.set(xlabel="prevalence $x^*$", ylabel=r"$\ln\tau\,/\,N$")
    log_scale(ax, "xy")
    legend(ax, loc="upper left")
    return figure
