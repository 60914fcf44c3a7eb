"""ln τ against network size for three families of strongly heterogeneous degrees. The dashed lines
are fits of τ = A·N^a·exp(NS) to the converged points; the table holds their parameters."""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.elements import legend
from fadeout.figures.series import LN_MTE, NODES, SIZE_FIT, draw_panel, log_scale
from fadeout.figures.style import new_figure
from fadeout.studies.analysis.claims import Claim
from fadeout.studies.analysis.comparisons import size_fit_rows, size_scaling_claim
from fadeout.studies.analysis.series import joined, sweep_rows
from fadeout.studies.results import Results

STUDIES = ("weighted_ensemble_fig05",)


def analyse(results: Results) -> pd.DataFrame:
    rows = sweep_rows(results.table(STUDIES[0]), "main", "nodes", by=["family"])
    return joined([rows, size_fit_rows(rows)])


def judge(table: pd.DataFrame, results: Results) -> list[Claim]:
    return [size_scaling_claim(table, "main")]


def draw(table: pd.DataFrame) -> Figure:
    figure, (ax,) = new_figure()
    draw_panel(ax, table, "main", fit=SIZE_FIT)
    ax.set(xlabel=NODES, ylabel=LN_MTE)
    log_scale(ax, "xy")
    legend(ax, loc="upper left")
    return figure
