"""(a) ln τ against ε_λ with ε_μ = |ε_λ|, on the complete graph with bimodal rates: anticorrelated
on the left and correlated on the right. The line is the master equation, and symbols are
simulations. (b) The optimal path's action over the homogeneous S0.
"""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.elements import curve, legend, points
from fadeout.figures.series import (
    LN_MTE,
)
from fadeout.figures.style import new_figure, panel_letters
from fadeout.methods.exact import theory
from fadeout.papers.directed import labels, rows
from fadeout.studies.analysis.claims import Claim
from fadeout.studies.results import Results

STUDIES = ("directed_fig08",)


def analyse(results: Results) -> pd.DataFrame:
    table = rows.load(results, "directed_fig08", "cv_out", "cv_in")
    exact, paths = (table[table.method == method] for method in ("master", "hamiltonian"))
    graphs = table.drop(exact.index).drop(paths.index)
    return rows.stack(
        rows.series("master", exact, exact.cv_out, exact.ln_mte),
        rows.series("graph", graphs, graphs.cv_out, graphs.ln_mte, y_se=graphs.ln_mte_se),
        rows.series(
            "path", paths, paths.cv_out, paths.action / theory.homogeneous_action(paths.r0)
        ),
    )


def judge(table: pd.DataFrame, results: Results) -> list[Claim]:
    exact, paths = (table[table.series == name].sort_values("x") for name in ("master", "path"))
    opposed, aligned = exact.iloc[0], paths.iloc[-1]
    return [
        Claim(
            "Anticorrelation collapses τ",
            f"ln τ at ε_λ = {opposed.x:g} over the highest ln τ",
            opposed.y / exact.y.max(),
            high=0.25,
            converged=rows.all_converged(exact),
        ),
        Claim(
            "Correlation halves the action",
            f"S/S0 at ε_λ = {aligned.x:g}",
            aligned.y,
            low=0.45,
            high=0.55,
            converged=aligned.status == "ok",
        ),
    ]


def draw(table: pd.DataFrame) -> Figure:
    figure, (left, right) = new_figure(columns=2)
    exact, graphs, paths = (table[table.series == name] for name in ("master", "graph", "path"))
    xlabel = rf"{labels.CV_OUT}, with $\epsilon_\mu=|\epsilon_\lambda|$"
    curve(left, exact, "x", "y", label="exact")
    points(left, graphs, "x", "y", label="simulated")
    left.set(xlabel=xlabel, ylabel=LN_MTE)
    legend(left, loc="upper right")
    right.axhline(0.5, color="0.5", linestyle=":", linewidth=0.8)
    points(right, paths, "x", "y", 1, line="-", markersize=3)
    right.set(xlabel=xlabel, ylabel="$S/S_0$", ylim=(0, 1.1))
    for ax in (left, right):
        ax.locator_params("x", nbins=5)
    panel_letters([left, right])
    return figure
