"""Lifetimes on the complete graph, and their maxima."""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.directed import labels
from fadeout.figures.marks import curve, legend, method_label, points
from fadeout.figures.series import LN_MTE
from fadeout.figures.style import new_figure, note


def draw(table: pd.DataFrame) -> Figure:
    figure, (ax,) = new_figure(height=2.8)
    for index, ((nodes, r0, cv_in), case) in enumerate(table.groupby(["nodes", "r0", "cv_in"])):
        label = rf"$N={nodes:g}$, $R_0={r0:g}$, $\epsilon_\mu={cv_in:g}$"
        curve(ax, case[case.series == "master"], "x", "y", index)
        points(ax, case[case.series == "graph"], "x", "y", index, label)
        peak = case[case.series == "peak"]
        ax.plot(peak.x, peak.y, "k*", markersize=6, markeredgewidth=0, zorder=5)
    exact, graphs = (method_label(table[table.series == name]) for name in ("master", "graph"))
    note(ax, f"lines: {exact}; symbols: {graphs}; stars: maxima")
    ax.set(xlabel=labels.CV_OUT, ylabel=LN_MTE)
    legend(ax, loc="lower center")
    return figure
