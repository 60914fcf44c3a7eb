"""Peak heights over time."""

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.figure import Figure

from fadeout.figures.marks import points
from fadeout.figures.style import SEQUENTIAL, new_figure, panel_letters
from fadeout.figures.vaccination.panels import COVERAGE, PREVALENCE, TIME


def draw(table: pd.DataFrame) -> Figure:
    figure, axes = new_figure(2, 2, height=2.7, sharex=True, sharey="row")
    for column, (sign, name) in enumerate(((1, "assortative"), (-1, "disassortative"))):
        side = table[sign * table["swaps"] >= 0].sort_values("swaps", key=abs)
        levels = side.groupby("r", sort=False)
        colours = colormaps[SEQUENTIAL](np.linspace(0, 0.9, len(levels)))
        top, bottom = axes[column::2]
        for index, (r, level) in enumerate(levels):
            look = {"color": colours[index], "markersize": 3, "elinewidth": 0.6, "capsize": 0}
            for ax, quantity in ((top, "prevalence"), (bottom, "coverage")):
                peaks = level[level["quantity"] == quantity]
                points(ax, peaks, "year", "height", index, f"${r:.2f}$", line=True, **look)
        top.set_title(name)
        bottom.set_xlabel(TIME)
        if len(levels):
            bottom.legend(
                title="mean $r$", ncols=4, loc="lower center", columnspacing=0.6, handletextpad=0.1
            )
    axes[0].set(ylabel=f"peak of {PREVALENCE}", xlim=(0, None), ylim=(0, None))
    low, high = axes[2].get_ylim()
    axes[2].set(ylabel=f"peak of {COVERAGE}", ylim=(low - 0.25 * (high - low), high))  # legend room
    panel_letters(axes)
    return figure
