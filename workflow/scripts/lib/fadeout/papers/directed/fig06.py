"""(a) The ε_μ that gives the longest τ or the highest action, against ε_λ. (b) Against R0, the
ratio ε_μ/ε_λ at which the QSD's mean is highest, its relative width least, and the action highest.
The action is the optimal path's, and the rest is from the master equation. The dashed lines are
−ψ/2, from Eq. 14.
"""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.elements import curve, legend, points
from fadeout.figures.style import new_figure, panel_letters
from fadeout.methods.exact import theory
from fadeout.papers.directed import labels, rows
from fadeout.studies.analysis.claims import Claim
from fadeout.studies.analysis.extrema import peaks
from fadeout.studies.results import Results

STUDIES = ("directed_fig06a", "directed_fig06b")
_SERIES = {
    "action": "highest action",
    "ln_mte": r"longest $\tau$",
    "prevalence": "highest prevalence",
    "sharpness": "least relative width",
}


def analyse(results: Results) -> pd.DataFrame:
    by_cv = rows.load(results, "directed_fig06a", "cv_out", "cv_in")
    by_r0 = rows.load(results, "directed_fig06b", "r0", "cv_in")
    by_r0["ratio"] = by_r0.cv_in / by_r0.cv_out
    by_r0["sharpness"] = by_r0.prevalence / by_r0.prevalence_sd
    paths = by_r0.method == "hamiltonian"
    cvs, r0s = rows.across(by_cv.cv_out), rows.across(by_r0.r0)
    return rows.stack(
        _optimum(by_cv[by_cv.method != "hamiltonian"], "a", "cv_out", "cv_in", "ln_mte"),
        _optimum(by_cv[by_cv.method == "hamiltonian"], "a", "cv_out", "cv_in", "action"),
        rows.formula(cvs, -theory.mixed_coefficient(by_cv.r0.iloc[0]) / 2 * cvs, panel="a"),
        _optimum(by_r0[~paths], "b", "r0", "ratio", "prevalence"),
        _optimum(by_r0[~paths], "b", "r0", "ratio", "sharpness"),
        _optimum(by_r0[paths], "b", "r0", "ratio", "action"),
        rows.formula(r0s, -theory.mixed_coefficient(r0s) / 2, panel="b"),
    )


def _optimum(table: pd.DataFrame, panel: str, x: str, varied: str, value: str) -> pd.DataFrame:
    best = peaks(table, [x, "method"], varied, value).rename(columns={"method": "method_used"})
    return rows.series(value, best, best[x], best[varied], y_se=best[f"{varied}_se"], panel=panel)


def judge(table: pd.DataFrame, results: Results) -> list[Claim]:
    best = table[(table.panel == "b") & (table.series == "action")].sort_values("x")
    lowest = best.iloc[0]
    return [
        Claim(
            "Near the threshold the optimum is at ε_μ/ε_λ = −1/2",
            f"the ratio with the highest action at R0 = {lowest.x:g}",
            lowest.y,
            lowest.y_se,
            low=-0.55,
            high=-0.45,
            converged=lowest.status == "ok",
        ),
        Claim(
            "The optimum moves toward 0 as R0 grows",
            "least fall in the size of that ratio from one R0 to the next",
            -best.y.abs().diff().max(),
            2**0.5 * best.y_se.max(),
            low=0.0,
            converged=rows.all_converged(best),
        ),
    ]


def draw(table: pd.DataFrame) -> Figure:
    figure, axes = new_figure(columns=2)
    for ax, (_, panel) in zip(axes, table.groupby("panel"), strict=True):
        curve(ax, panel[panel.series == "theory"], "x", "y", label="Eq. 14", linestyle="--")
        for index, (name, words) in enumerate(_SERIES.items()):
            if len(shown := panel[panel.series == name]):
                size = 5 if name == "action" else 3
                points(ax, shown, "x", "y", index, words, line="-", markersize=size)
    axes[0].set(xlabel=labels.CV_OUT, ylabel=f"optimal {labels.CV_IN}")
    axes[1].set(xlabel=labels.R0, ylabel=f"optimal {labels.RATIO}")
    axes[1].set_ylim(top=axes[1].get_ylim()[1] + 0.05)
    legend(axes[0], loc="lower left")
    legend(axes[1], loc="upper left")
    panel_letters(axes)
    return figure
