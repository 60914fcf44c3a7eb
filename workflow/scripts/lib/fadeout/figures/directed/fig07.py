"""The action's correction at strong heterogeneity."""

from itertools import cycle

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.directed import labels
from fadeout.figures.marks import curve, legend, method_label, points
from fadeout.figures.style import MARKERS, new_figure, panel_letters

_PANELS = {
    "captioned": r"$[\ln\tau-NS_0/2]\,/\,N\delta$",
    "master": r"$[\ln\tau-\ln\tau_{\delta=0}]\,/\,N\delta$",
}


def draw(table: pd.DataFrame) -> Figure:
    figure, axes = new_figure(columns=2, height=2.9)
    exact = table[table.series == "master"]
    deltas = sorted(exact.delta.unique())
    markers = dict(zip(deltas, cycle(MARKERS)))
    for index, (r0, case) in enumerate(table.groupby("r0")):
        for ax, name in zip(axes, _PANELS, strict=True):
            label = f"Eq. 18, $R_0={r0:g}$"
            curve(ax, case[case.series == "theory"], "x", "y", index, label)
            for delta, rows in case[case.series == name].groupby("delta"):
                points(ax, rows, "x", "y", index, marker=markers[delta], markersize=3.5)
        path = case[(case.series == "path") & (case.delta == deltas[0])]
        curve(axes[1], path, "x", "y", index, linestyle=":")
    for ax, ylabel in zip(axes, _PANELS.values(), strict=True):
        ax.set(xlabel=labels.CV_IN, ylabel=ylabel)
    for delta, marker in markers.items():
        axes[1].plot(
            [], [], marker, color="0.3", label=rf"{method_label(exact)}, $\delta={delta:g}$"
        )
    path_label = rf"{method_label(table[table.series == 'path'])}, $\delta={deltas[0]:g}$"
    axes[1].plot([], [], ":", color="0.3", label=path_label)
    legend(axes[1], loc="upper right")
    panel_letters(axes)
    return figure
