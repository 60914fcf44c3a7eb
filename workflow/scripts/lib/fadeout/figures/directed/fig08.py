"""Lifetimes from full anticorrelation to full correlation."""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.directed import labels
from fadeout.figures.marks import curve, legend, method_label, points
from fadeout.figures.series import LN_MTE
from fadeout.figures.style import inset, new_figure


def draw(table: pd.DataFrame) -> Figure:
    figure, (ax,) = new_figure(height=2.8)
    exact, graphs, paths = (table[table.series == name] for name in ("master", "graph", "path"))
    curve(ax, exact, "x", "y", label=method_label(exact))
    points(ax, graphs, "x", "y", label=method_label(graphs))
    ax.set(xlabel=rf"{labels.CV_OUT}, with $\epsilon_\mu=|\epsilon_\lambda|$", ylabel=LN_MTE)
    small = inset(ax, (0.42, 0.13, 0.4, 0.3))
    small.axhline(0.5, color="0.5", linestyle=":", linewidth=0.8)
    points(small, paths, "x", "y", 1, line=True, markersize=1.5)
    small.set(xlabel=r"$\epsilon_\lambda$", ylabel="$S/S_0$", ylim=(0, 1.1))
    small.set_title(method_label(paths), fontsize="small", pad=2)
    legend(ax, loc="upper right")
    return figure
