"""ln τ against the CV of infectiousness ε_λ, at a fixed CV of susceptibility ε_μ. Symbols are
simulations on regular graphs with varying rates, and on directed graphs with varying degrees. The
solid line is the bimodal master equation, which has no finite-degree correction. The dashed line
is N·S from Eq. 14, shifted to meet the master equation at the smallest |ε_λ|.
"""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.elements import curve, points
from fadeout.figures.series import LN_MTE, legend_below
from fadeout.figures.style import new_figure, plain
from fadeout.methods.exact import theory
from fadeout.papers.directed import labels, rows
from fadeout.studies.analysis.average import average
from fadeout.studies.analysis.claims import Claim
from fadeout.studies.analysis.comparisons import gaps
from fadeout.studies.results import Results

STUDIES = ("directed_fig01", "directed_fig01_master")


def analyse(results: Results) -> pd.DataFrame:
    graphs = average(rows.load(results, "directed_fig01", "cv_out"), ["label", "cv_out"])
    exact = rows.load(results, "directed_fig01_master", "cv_out")
    anchor = exact.loc[exact.cv_out.abs().idxmin()]
    grid = rows.across(exact.cv_out)
    actions = theory.directed_weak_action(anchor.r0, np.r_[anchor.cv_out, grid], anchor.cv_in)
    return rows.stack(
        rows.series(
            "graph", graphs, graphs.cv_out, graphs.ln_mte, y_se=graphs.ln_mte_se, label=graphs.label
        ),
        rows.series("master", exact, exact.cv_out, exact.ln_mte),
        rows.formula(grid, anchor.ln_mte + anchor.nodes * (actions[1:] - actions[0])),
    )


def judge(table: pd.DataFrame, results: Results) -> list[Claim]:
    graphs = table[table.series == "graph"]
    graphs = graphs.assign(shape=graphs.label.str.split().str[0])
    rates, degrees = (graphs[graphs.label.str.endswith(kind)] for kind in ("rates", "degrees"))
    pairs = gaps(rates, degrees, ["shape", "x"])
    annealed = gaps(graphs, table[table.series == "master"], ["x"])
    return [
        Claim(
            "Rate and degree heterogeneity are equivalent",
            "largest relative gap in ln τ between degrees and rates of the same distribution",
            *rows.worst(pairs.gap / pairs.y, pairs.gap_se / pairs.y),
            high=0.05,
            converged=rows.all_converged(graphs),
            note="The graphs' ln τ minus the master equation's is "
            f"{annealed.gap.mean():.2f} on average.",
        )
    ]


def draw(table: pd.DataFrame) -> Figure:
    figure, (ax,) = new_figure(height=3.3)
    exact, graphs = table[table.series == "master"], table[table.series == "graph"]
    curve(ax, exact, "x", "y", label="two classes, exact")
    curve(ax, table[table.series == "theory"], "x", "y", label="Eq. 14, shifted", linestyle="--")
    for index, (label, shown) in enumerate(graphs.groupby("label", sort=False)):
        points(ax, shown, "x", "y", index, plain(label), markersize=3.5)
    ax.set(xlabel=labels.CV_OUT, ylabel=LN_MTE)
    legend_below(ax)
    return figure
