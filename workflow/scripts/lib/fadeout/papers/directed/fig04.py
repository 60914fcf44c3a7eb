"""ln τ over the CVs of infectiousness ε_λ and susceptibility ε_μ, from the master equation of two
equal classes, interpolated between the table's points. Crosses mark the ε_μ that gives the longest
τ at each ε_λ, and the dashed line is the weak-heterogeneity ridge ε_μ = −ψ·ε_λ/2. Changing both
signs only renames the classes, so the half with ε_λ < 0 is filled in from the other.
"""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.elements import curve, heat_map, legend, points
from fadeout.figures.series import LN_MTE
from fadeout.figures.style import new_figure
from fadeout.methods.exact import theory
from fadeout.papers.directed import labels, rows
from fadeout.studies.analysis.claims import Claim
from fadeout.studies.analysis.extrema import peaks
from fadeout.studies.results import Results

STUDIES = ("directed_fig04",)

#: The ridge formula is an expansion, so it is judged up to this |ε_λ|.
_WEAK = 0.3


def analyse(results: Results) -> pd.DataFrame:
    half = rows.load(results, "directed_fig04", "cv_out", "cv_in")
    renamed = half.assign(cv_out=0.0 - half.cv_out, cv_in=0.0 - half.cv_in)
    cells = pd.concat([half, renamed], ignore_index=True).drop_duplicates(["cv_out", "cv_in"])
    ridge = peaks(cells, ["cv_out"], "cv_in", "ln_mte")
    slope, grid = -theory.mixed_coefficient(half.r0.iloc[0]) / 2, rows.across(cells.cv_out)
    return rows.stack(
        rows.series("cell", cells, cells.cv_out, cells.cv_in, ln_mte=cells.ln_mte),
        rows.series(
            "ridge",
            ridge,
            ridge.cv_out,
            ridge.cv_in,
            y_se=ridge.cv_in_se,
            predicted=slope * ridge.cv_out,
        ),
        rows.formula(grid, slope * grid),
    )


def judge(table: pd.DataFrame, results: Results) -> list[Claim]:
    cells = table[table.series == "cell"]
    pairs = cells.merge(cells, left_on=["x", "y"], right_on=["y", "x"], suffixes=("", "_dual"))
    pairs = pairs[pairs.x.abs() != pairs.y.abs()]
    ridge = table[(table.series == "ridge") & (table.x > 0)].sort_values("x")
    ridge = ridge.assign(gap=ridge.y / ridge.predicted - 1)
    weak = ridge[ridge.x <= _WEAK]
    return [
        Claim(
            "Duality: exchanging ε_λ and ε_μ leaves τ unchanged",
            "largest change in ln τ under the exchange",
            *rows.worst(pairs.ln_mte - pairs.ln_mte_dual),
            high=1e-6,
            converged=rows.all_converged(cells),
        ),
        Claim(
            "The ridge follows ε_μ = −ψ·ε_λ/2",
            f"largest relative gap to that line for |ε_λ| ≤ {_WEAK:g}",
            *rows.worst(weak.gap, weak.y_se / weak.predicted.abs()),
            high=rows.FORMULA_TOLERANCE,
            converged=rows.all_converged(weak),
            note=f"Over the whole map the gap reaches {ridge.gap.abs().max():.2f}.",
        ),
    ]


def draw(table: pd.DataFrame) -> Figure:
    figure, (ax,) = new_figure(height=2.9)
    cells, ridge = table[table.series == "cell"], table[table.series == "ridge"]
    heat_map(ax, cells, "x", "y", "ln_mte", LN_MTE)
    line = r"$-\psi\,\epsilon_\lambda/2$"
    curve(ax, table[table.series == "theory"], "x", "y", label=line, linestyle="--", linewidth=0.9)
    points(ax, ridge, "x", "y", 1, r"longest $\tau$", marker="X", markeredgewidth=0, capsize=0)
    ax.set(xlabel=labels.CV_OUT, ylabel=labels.CV_IN)
    legend(ax, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, borderaxespad=0.1)
    return figure
