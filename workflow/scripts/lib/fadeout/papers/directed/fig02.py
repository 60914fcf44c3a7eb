"""The endemic infected fraction X* against the ratio of CVs ε_μ/ε_λ, for two equal classes. Symbols
are the mean of the QSD from the master equation, and the dashed line is the mean-field Eq. 9. The
dotted line marks the master equation's maximum.
"""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.elements import curve, legend, points
from fadeout.figures.style import new_figure
from fadeout.methods.exact import theory
from fadeout.papers.directed import labels, rows
from fadeout.studies.analysis.claims import Claim
from fadeout.studies.analysis.extrema import peaks
from fadeout.studies.results import Results

STUDIES = ("directed_fig02",)


def analyse(results: Results) -> pd.DataFrame:
    exact = rows.load(results, "directed_fig02", "cv_in")
    exact["ratio"] = exact.cv_in / exact.cv_out
    peak = peaks(exact, ["r0"], "ratio", "prevalence")
    first, grid = exact.iloc[0], rows.across(exact.ratio)
    return rows.stack(
        rows.series("master", exact, exact.ratio, exact.prevalence),
        rows.series("peak", peak, peak.ratio, peak.prevalence, x_se=peak.ratio_se),
        rows.formula(grid, theory.directed_prevalence(first.r0, first.cv_out, grid * first.cv_out)),
    )


def judge(table: pd.DataFrame, results: Results) -> list[Claim]:
    peak = table[table.series == "peak"].iloc[0]
    return [
        Claim(
            "Prevalence peaks at anticorrelation",
            "ε_μ/ε_λ at the highest prevalence",
            peak.x,
            peak.x_se,
            high=-0.05,
            converged=peak.status == "ok",
        )
    ]


def draw(table: pd.DataFrame) -> Figure:
    figure, (ax,) = new_figure()
    exact = table[table.series == "master"]
    points(ax, exact, "x", "y", label="mean of the QSD")
    curve(ax, table[table.series == "theory"], "x", "y", label="Eq. 9", linestyle="--")
    for peak in table.x[table.series == "peak"].dropna():
        ax.axvline(peak, ymin=0.25, color="0.5", linestyle=":", linewidth=0.8)
    ax.set(xlabel=labels.RATIO, ylabel="prevalence $X^*$")
    legend(ax, loc="lower center")
    return figure
