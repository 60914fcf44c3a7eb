"""Heights of successive peaks of prevalence I and of the fraction of vaccinators x, at assortative
(left) and disassortative (right) levels. The nth point is the mean time and height of the nth
peak, with its standard error. A curve stops when one network has no further peak, since those
that do are the ones with smaller peaks. A peak must stand out by 0.0002 in I or 0.01 in x.
"""

from collections.abc import Callable

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.figure import Figure

from fadeout.figures.elements import points
from fadeout.figures.style import SEQUENTIAL, new_figure, panel_letters
from fadeout.papers.vaccination.levels import claim, level_means, load_runs
from fadeout.papers.vaccination.panels import COVERAGE, PREVALENCE, TIME
from fadeout.papers.vaccination.series import LATE_YEARS, Arrays, during, measured
from fadeout.studies.analysis.claims import Claim
from fadeout.studies.results import Results

STUDIES = ("vaccination_levels",)


def analyse(results: Results) -> pd.DataFrame:
    runs = load_runs(results, *STUDIES)
    rows = []
    for run in runs.itertuples():
        arrays = results.arrays(run)
        for quantity in ("prevalence", "coverage"):
            peaks = zip(arrays[f"{quantity}_peak_year"], arrays[f"{quantity}_peak"], strict=True)
            rows += [(quantity, run.swaps, run.r, n, *peak) for n, peak in enumerate(peaks, 1)]
    keys = ["quantity", "swaps", "r", "peak"]
    table = (
        pd.DataFrame(rows, columns=[*keys, "year", "height"])
        .groupby(keys, as_index=False)
        .agg(
            year=("year", "mean"),
            height=("height", "mean"),
            height_se=("height", "sem"),
            networks=("height", "size"),
        )
    )
    return table[table["networks"] == table["swaps"].map(runs["swaps"].value_counts())]


def judge(table: pd.DataFrame, results: Results) -> list[Claim]:
    def highest(years: tuple[float, float]) -> Callable[[Arrays], float]:
        return lambda arrays: during(arrays, "prevalence", years).max()

    def late_over(earlier: str, runs: pd.DataFrame) -> pd.Series:
        return level_means(runs, "late") / level_means(runs, earlier)

    runs = measured(
        results,
        load_runs(results, *STUDIES),
        early=highest((0, 20)),
        middle=highest((15, 30)),
        late=highest(LATE_YEARS),
    )
    return [
        claim(
            "Peaks shrink for r > 0",
            "highest I in years 70–100 over that in years 0–20, at the level where it is largest",
            runs[runs["r"] > 0],
            lambda runs: late_over("early", runs).max(),
            high=1,
        ),
        claim(
            "Peaks regrow after year 20 for r < −0.2",
            "highest I in years 70–100 over that in years 15–30, at the level where it is least",
            runs[runs["r"] < -0.2],
            lambda runs: late_over("middle", runs).min(),
            low=1,
        ),
    ]


def draw(table: pd.DataFrame) -> Figure:
    figure, axes = new_figure(2, 2, height=2.7, sharex=True, sharey="row")
    for column, (sign, name) in enumerate(((1, "assortative"), (-1, "disassortative"))):
        side = table[sign * table["swaps"] >= 0].sort_values("swaps", key=abs)
        levels = side.groupby("r", sort=False)
        colours = colormaps[SEQUENTIAL](np.linspace(0, 0.9, len(levels)))
        top, bottom = axes[column::2]
        for index, (r, level) in enumerate(levels):
            look = {"color": colours[index], "markersize": 3, "elinewidth": 0.6, "capsize": 0}
            for ax, quantity in ((top, "prevalence"), (bottom, "coverage")):
                peaks = level[level["quantity"] == quantity]
                points(ax, peaks, "year", "height", index, f"${r:.2f}$", line="-", **look)
        top.set_title(name)
        bottom.set_xlabel(TIME)
        if len(levels):
            bottom.legend(
                title="mean $r$", ncols=4, loc="lower center", columnspacing=0.6, handletextpad=0.1
            )
    axes[0].set(ylabel=f"peak of {PREVALENCE}", xlim=(0, None), ylim=(0, None))
    low, high = axes[2].get_ylim()
    axes[2].set(ylabel=f"peak of {COVERAGE}", ylim=(low - 0.25 * (high - low), high))  # legend room
    panel_letters(axes)
    return figure
