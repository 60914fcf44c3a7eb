"""How far weak heterogeneity lowers the action, S0 − S, for two equal classes: (a) against the
ratio of CVs ε_μ/ε_λ, and (b) against R0. Symbols are the optimal path, and lines are Eq. 14.
"""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.elements import curve, legend, points
from fadeout.figures.style import new_figure, panel_letters
from fadeout.methods.exact import theory
from fadeout.papers.directed import labels, rows
from fadeout.studies.analysis.claims import Claim
from fadeout.studies.results import Results

STUDIES = ("directed_fig05a", "directed_fig05b")
_PANELS = {"a": (labels.RATIO, "R_0"), "b": (labels.R0, r"\epsilon_\mu/\epsilon_\lambda")}


def analyse(results: Results) -> pd.DataFrame:
    by_ratio, by_r0 = (rows.load(results, study, "r0", "cv_out", "cv_in") for study in STUDIES)
    return rows.stack(*_panel(by_ratio, "a", "ratio", "r0"), *_panel(by_r0, "b", "r0", "ratio"))


def _panel(paths: pd.DataFrame, panel: str, x: str, hue: str) -> list[pd.DataFrame]:
    paths["ratio"] = paths.cv_in / paths.cv_out
    parts = []
    for (value, cv_out), group in paths.groupby([hue, "cv_out"]):
        keys = {"panel": panel, "hue": value, "cv_out": cv_out}
        drop = theory.homogeneous_action(group.r0) - group.action
        predicted = _predicted_drop(cv_out, group.r0, group.ratio)
        grid = rows.across(group[x])
        parts += [
            rows.series("path", group, group[x], drop, predicted=predicted, **keys),
            rows.formula(grid, _predicted_drop(cv_out, **{x: grid, hue: value}), **keys),
        ]
    return parts


def _predicted_drop(cv_out: float, r0: theory.Real, ratio: theory.Real) -> theory.Real:
    return theory.homogeneous_action(r0) - theory.directed_weak_action(r0, cv_out, ratio * cv_out)


def judge(table: pd.DataFrame, results: Results) -> list[Claim]:
    paths = table[table.series == "path"]
    return [
        Claim(
            "Eq. 14 holds",
            "largest relative gap of Eq. 14 to the optimal path's S0 − S",
            *rows.worst(paths.predicted / paths.y - 1),
            high=rows.FORMULA_TOLERANCE,
            converged=rows.all_converged(paths),
        )
    ]


def draw(table: pd.DataFrame) -> Figure:
    figure, axes = new_figure(columns=2)
    for ax, (panel, (xlabel, symbol)) in zip(axes, _PANELS.items(), strict=True):
        shown = table[table.panel == panel]
        for index, ((hue, cv_out), case) in enumerate(shown.groupby(["hue", "cv_out"])):
            label = rf"${symbol}={hue:g}$, $\epsilon_\lambda={cv_out:g}$"
            curve(ax, case[case.series == "theory"], "x", "y", index)
            points(ax, case[case.series == "path"], "x", "y", index, label)
        ax.set(xlabel=xlabel, ylabel="$S_0-S$", ylim=(0, None))
        legend(ax, loc="upper left")
    panel_letters(axes)
    return figure
