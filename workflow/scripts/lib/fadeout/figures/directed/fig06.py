"""The anticorrelation at which an infection lasts longest."""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.directed import labels
from fadeout.figures.marks import curve, legend, method_label, points
from fadeout.figures.style import new_figure, panel_letters

_SERIES = {
    "action": "highest action",
    "ln_mte": r"longest $\tau$",
    "prevalence": "highest prevalence",
    "sharpness": "least relative width",
}


def draw(table: pd.DataFrame) -> Figure:
    figure, axes = new_figure(columns=2)
    for ax, (_, panel) in zip(axes, table.groupby("panel"), strict=True):
        curve(ax, panel[panel.series == "theory"], "x", "y", label="Eq. 14", linestyle="--")
        for index, (name, words) in enumerate(_SERIES.items()):
            if len(rows := panel[panel.series == name]):
                label, size = f"{words}, {method_label(rows)}", 5 if name == "action" else 3
                points(ax, rows, "x", "y", index, label, line=True, markersize=size)
    axes[0].set(xlabel=labels.CV_OUT, ylabel=f"optimal {labels.CV_IN}")
    axes[1].set(xlabel=labels.R0, ylabel=f"optimal {labels.RATIO}")
    axes[1].set_ylim(top=axes[1].get_ylim()[1] + 0.05)
    legend(axes[0], loc="lower left")
    legend(axes[1], loc="upper left")
    panel_letters(axes)
    return figure
