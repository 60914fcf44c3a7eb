"""The action's correction at weak heterogeneity."""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.directed import labels
from fadeout.figures.marks import curve, legend, method_label, points
from fadeout.figures.style import new_figure, note, panel_letters

_PANELS = {"a": (labels.RATIO, "R_0"), "b": (labels.R0, r"\epsilon_\mu/\epsilon_\lambda")}


def draw(table: pd.DataFrame) -> Figure:
    figure, axes = new_figure(columns=2)
    for ax, (panel, (xlabel, symbol)) in zip(axes, _PANELS.items(), strict=True):
        rows = table[table.panel == panel]
        for index, ((hue, cv_out), case) in enumerate(rows.groupby(["hue", "cv_out"])):
            label = rf"${symbol}={hue:g}$, $\epsilon_\lambda={cv_out:g}$"
            curve(ax, case[case.series == "theory"], "x", "y", index)
            points(ax, case[case.series == "path"], "x", "y", index, label)
        ax.set(xlabel=xlabel, ylabel="$S_0-S$", ylim=(0, None))
        note(ax, f"symbols: {method_label(rows)}; lines: Eq. 14")
        legend(ax, loc="upper left")
    panel_letters(axes)
    return figure
