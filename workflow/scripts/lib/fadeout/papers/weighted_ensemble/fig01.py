"""Degree distributions of a narrow and a wide gamma network, in bins that widen with the degree.
The legend gives each network's measured assortativity r."""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.series import draw_degrees
from fadeout.figures.style import new_figure
from fadeout.studies.analysis.claims import Claim
from fadeout.studies.analysis.comparisons import largest
from fadeout.studies.analysis.series import degree_rows, named
from fadeout.studies.results import Results

STUDIES = ("weighted_ensemble_fig01",)


def analyse(results: Results) -> pd.DataFrame:
    return degree_rows(results, named(results.table(STUDIES[0]), by=["cv"]), "main")


def judge(table: pd.DataFrame, results: Results) -> list[Claim]:
    r = table["realized_assortativity"]
    value, _ = largest(r, r * 0)
    return [
        Claim(
            "Assortativity is negligible",
            "largest |r| of the networks",
            value,
            high=0.01,
            note="An edge counts as often as it is repeated.",
        )
    ]


def draw(table: pd.DataFrame) -> Figure:
    figure, (ax,) = new_figure()
    draw_degrees(ax, table, "main")
    return figure
