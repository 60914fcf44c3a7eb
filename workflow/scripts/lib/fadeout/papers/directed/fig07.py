"""The correction to the action at strong heterogeneity, δ = 1 − ε_λ, against ε_μ. Symbols are the
master equation, and lines are Eq. 18. (a) [ln τ − N·S0/2]/(Nδ), as the paper's caption defines it,
which still holds the prefactor of τ. (b) [ln τ − ln τ(δ = 0)]/(Nδ), in which the prefactor nearly
cancels; the dotted lines are the optimal path at the smallest δ.
"""

from itertools import cycle

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.elements import curve, points
from fadeout.figures.series import shared_legend
from fadeout.figures.style import MARKERS, new_figure, panel_letters
from fadeout.methods.exact import theory
from fadeout.papers.directed import labels, rows
from fadeout.studies.analysis.claims import Claim
from fadeout.studies.results import Results

STUDIES = ("directed_fig07",)
_PANELS = {
    "captioned": r"$[\ln\tau-NS_0/2]\,/\,N\delta$",
    "master": r"$[\ln\tau-\ln\tau_{\delta=0}]\,/\,N\delta$",
}


def analyse(results: Results) -> pd.DataFrame:
    table = rows.load(results, "directed_fig07", "r0", "cv_out", "cv_in")
    table["delta"] = (1 - table.cv_out).round(10)
    parts = []
    for (nodes, r0), group in table.groupby(["nodes", "r0"]):
        half = theory.homogeneous_action(r0) / 2
        # At δ = 0 only one class infects, so τ is the same at every ε_μ.
        base = group.ln_mte[group.delta == 0].mean()
        exact = group[(group.method != "hamiltonian") & (group.delta > 0)]
        paths = group[group.method == "hamiltonian"]
        grid = rows.across(exact.cv_in)
        for name, source, rise in (
            ("captioned", exact, exact.ln_mte / nodes - half),
            ("master", exact, (exact.ln_mte - base) / nodes),
            ("path", paths, paths.action - half),
        ):
            keys = source[["r0", "delta"]]
            parts.append(rows.series(name, source, source.cv_in, rise / source.delta, **keys))
        parts.append(rows.formula(grid, theory.strong_coefficient(r0, grid), r0=r0))
    return rows.stack(*parts)


def judge(table: pd.DataFrame, results: Results) -> list[Claim]:
    # The correction vanishes at ε_μ = 1, so gaps are measured against the height of each curve.
    predicted = theory.strong_coefficient(table.r0, table.x)
    gaps = (table.y - predicted) / theory.strong_coefficient(table.r0, 0.0)
    exact, path = table.series == "master", table.series == "path"
    return [
        Claim(
            "Eq. 18 holds",
            "largest gap to the master equation in panel (b), over Eq. 18's value at ε_μ = 0",
            *rows.worst(gaps[exact]),
            high=rows.FORMULA_TOLERANCE,
            converged=rows.all_converged(table[exact]),
            note=f"Against the optimal path the gap is {rows.worst(gaps[path])[0]:.2f}.",
        )
    ]


def draw(table: pd.DataFrame) -> Figure:
    figure, axes = new_figure(columns=2, height=2.9)
    exact = table[table.series == "master"]
    deltas = sorted(exact.delta.unique())
    markers = dict(zip(deltas, cycle(MARKERS)))
    for index, (r0, case) in enumerate(table.groupby("r0")):
        for ax, name in zip(axes, _PANELS, strict=True):
            label = f"Eq. 18, $R_0={r0:g}$"
            curve(ax, case[case.series == "theory"], "x", "y", index, label)
            for delta, shown in case[case.series == name].groupby("delta"):
                points(ax, shown, "x", "y", index, marker=markers[delta], markersize=3.5)
        path = case[(case.series == "path") & (case.delta == deltas[0])]
        curve(axes[1], path, "x", "y", index, linestyle=":")
    for ax, ylabel in zip(axes, _PANELS.values(), strict=True):
        ax.set(xlabel=labels.CV_IN, ylabel=ylabel)
    for delta, marker in markers.items():
        axes[1].plot([], [], marker, color="0.3", label=rf"$\delta={delta:g}$")
    axes[1].plot([], [], ":", color="0.3", label=rf"action alone, $\delta={deltas[0]:g}$")
    shared_legend(figure, 7)
    panel_letters(axes)
    return figure
