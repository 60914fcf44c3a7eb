"""The QSD by WE and by KMC."""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.marks import legend
from fadeout.figures.series import INFECTED, LOG_QSD, draw_panel
from fadeout.figures.style import new_figure


def draw(table: pd.DataFrame) -> Figure:
    figure, (ax,) = new_figure()
    edges = table.loc[table["role"] == "bin_edge", "x"]
    ax.vlines(
        edges,
        0,
        1,
        "0.85",
        lw=0.4,
        transform=ax.get_xaxis_transform(),
        label="WE bin edges",
        zorder=0,
    )
    draw_panel(ax, table, "main")
    ax.set(xlabel=INFECTED, ylabel=LOG_QSD, xlim=(0, None))
    legend(ax, loc="lower right")
    return figure
