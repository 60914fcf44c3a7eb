"""Spectral radius and maximum coreness of the grown networks against their assortativity r.
Points are means over the networks of a rewiring level, and bars are standard deviations.
"""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.elements import points
from fadeout.figures.style import COLOURS, new_figure
from fadeout.papers.vaccination.levels import claim, level_means, level_table, load_runs
from fadeout.papers.vaccination.panels import ASSORTATIVITY, CORENESS, SPECTRAL_RADIUS, with_spread
from fadeout.studies.analysis.claims import Claim
from fadeout.studies.results import Results

STUDIES = ("vaccination_levels",)


def analyse(results: Results) -> pd.DataFrame:
    return level_table(load_runs(results, *STUDIES), ["realized_spectral_radius", "max_coreness"])


def judge(table: pd.DataFrame, results: Results) -> list[Claim]:
    runs = load_runs(results, *STUDIES)

    def rise(runs: pd.DataFrame) -> float:
        means = level_means(runs, "max_coreness")
        return means.iloc[-1] - means.iloc[0]

    def spread(runs: pd.DataFrame) -> float:
        means = level_means(runs, "max_coreness")
        return means.max() - means.min()

    return [
        claim(
            "The spectral radius rises with r",
            "rank correlation of the levels' mean spectral radius with r",
            runs,
            lambda runs: (
                level_means(runs, "realized_spectral_radius")
                .reset_index()
                .corr("spearman")
                .iloc[0, 1]
            ),
            low=0.9,
        ),
        claim(
            "The maximum coreness rises with r for r > 0",
            "its rise from the lowest positive r to the highest",
            runs[runs["r"] > 0],
            rise,
            low=1,
        ),
        claim(
            "The maximum coreness does not change for r < 0",
            "range of its means over the levels with r < 0",
            runs[runs["r"] < 0],
            spread,
            high=0.5,
        ),
    ]


def draw(table: pd.DataFrame) -> Figure:
    figure, (left,) = new_figure()
    sides = (
        (left, "realized_spectral_radius", SPECTRAL_RADIUS),
        (left.twinx(), "max_coreness", CORENESS),
    )
    for index, (ax, column, label) in enumerate(sides):
        points(ax, with_spread(table), "r", column, index, line="-")
        ax.set_ylabel(label, color=COLOURS[index])
        ax.tick_params(axis="y", labelcolor=COLOURS[index])
        # Extra room above the coreness keeps its curve clear of the other.
        ax.set_ylim(0, (1.1 + 0.3 * index) * table[column].max())
        ax.locator_params(nbins=8, steps=(1, 2, 5, 10))
    left.set_xlabel(ASSORTATIVITY)
    return figure
