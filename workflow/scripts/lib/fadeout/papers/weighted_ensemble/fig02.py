"""One step of the published weighted-ensemble scheme with two walkers per bin, from a real run.
Each row is a walker, and the area of its marker is its weight. (a) The walkers evolve for one step.
(b) A bin opens at the new minimum, and walkers are split or merged until each occupied bin holds
two. The weights still sum to 1."""

from fractions import Fraction
from itertools import pairwise

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fadeout.figures.series import INFECTED
from fadeout.figures.style import COLOURS, new_figure, note, panel_letters
from fadeout.studies.analysis.series import curve_rows, joined
from fadeout.studies.results import Results

STUDIES = ("weighted_ensemble_fig02",)
_AREA_OF_ALL_WEIGHT = 260
_SPACING_OF_COPIES = 0.55
_SHORTEST_ARROW = 0.06


def analyse(results: Results) -> pd.DataFrame:
    """x is the number infected, and y numbers the walkers of the step."""
    run = next(results.table(STUDIES[0]).itertuples())
    pairs = list(pairwise(results.details(run).get("first_steps", [])))
    if not pairs:
        return joined([])
    step, following = max(pairs, key=lambda pair: _features(*pair))
    moved, resampled = step["after"], following["after"]
    walkers = np.arange(len(moved["infected"]))
    merged = np.setdiff1d(walkers, resampled["parents"])
    return joined(
        [
            curve_rows("a", "", "start", moved["infected"], walkers, weight=moved["weights"]),
            curve_rows("a", "", "end", moved["moved_to"], walkers, weight=moved["weights"]),
            curve_rows("a", "", "edge", step["edges"], np.nan),
            curve_rows(
                "b",
                "",
                "kept",
                resampled["infected"],
                resampled["parents"],
                weight=resampled["weights"],
            ),
            curve_rows("b", "", "merged", np.array(moved["moved_to"])[merged], merged),
            curve_rows("b", "", "edge", step["edges"], np.nan),
            curve_rows(
                "b", "", "new_edge", np.setdiff1d(following["edges"], step["edges"]), np.nan
            ),
        ]
    )


def _features(step: dict, following: dict) -> tuple[bool, bool, bool]:
    """What a step has to show, most wanted first: a new bin, a split and a merge."""
    parents = following["after"]["parents"]
    survivors = len(set(parents))
    return (
        len(following["edges"]) > len(step["edges"]),
        survivors < len(parents),
        survivors < len(step["after"]["infected"]),
    )


def draw(table: pd.DataFrame) -> Figure:
    figure, (left, right) = new_figure(columns=2, height=2.7, sharex=True, sharey=True)
    if table.empty:
        note(left, "No steps were recorded: use we_published with a few walkers")
        return figure
    start, end, kept, merged = (
        table[table["role"] == r] for r in ("start", "end", "kept", "merged")
    )
    _walkers(left, start, COLOURS[2], "o", "before the step")
    _walkers(left, end, COLOURS[1], "s", "after the step")
    _weights(left, end)
    for origin, arrival, row in zip(start["x"], end["x"], start["y"], strict=True):
        arrow = {"arrowstyle": "->", "color": "0.3", "linewidth": 0.8, "shrinkA": 6, "shrinkB": 6}
        if abs(arrival - origin) > _SHORTEST_ARROW * table["x"].max():
            left.annotate("", (arrival, row), (origin, row), arrowprops=arrow)
    _weights(right, kept)
    copies = kept.groupby("y")["x"]
    offsets = _SPACING_OF_COPIES * (copies.cumcount() - (copies.transform("size") - 1) / 2)
    kept = kept.assign(y=kept["y"] + offsets)
    _walkers(right, kept, COLOURS[0], "o", "resampled")
    if len(merged):
        right.plot(merged["x"], merged["y"], "x", color="0.4", label="merged into another")
    for ax, panel, title in ((left, "a", "propagate"), (right, "b", "resample")):
        for role, style, label in (("edge", "--", "bin edge"), ("new_edge", ":", "new bin edge")):
            # A bin includes its upper edge, so the line goes between two counts.
            for edge in table.loc[(table["panel"] == panel) & (table["role"] == role), "x"]:
                ax.axvline(edge + 0.5, color="0.4", linestyle=style, linewidth=0.8, label=label)
        ax.set(
            xlabel=INFECTED, title=title, yticks=start["y"], yticklabels=range(1, len(start) + 1)
        )
        ax.margins(0.12, 0.15)
    left.set_ylabel("walker")
    panel_letters([left, right])
    entries: dict[str, Artist] = {}
    for ax in (left, right):
        entries |= {
            label: handle for handle, label in zip(*ax.get_legend_handles_labels(), strict=True)
        }
    figure.legend(
        list(entries.values()), list(entries), loc="outside lower center", ncols=len(entries)
    )
    return figure


def _walkers(ax: Axes, rows: pd.DataFrame, colour: str, marker: str, label: str) -> None:
    areas = _AREA_OF_ALL_WEIGHT * rows["weight"]
    ax.scatter(rows["x"], rows["y"], areas, colour, marker=marker, label=label, zorder=3)


def _weights(ax: Axes, rows: pd.DataFrame) -> None:
    """Copies of one walker lie too close together for a label each."""
    for (x, y), copies in rows.groupby(["x", "y"]):
        counts = copies["weight"].value_counts().items()
        text = ", ".join(
            f"{count} × " * (count > 1) + str(Fraction(weight).limit_denominator(4096))
            for weight, count in counts
        )
        ax.annotate(text, (x, y), (5, 5), textcoords="offset points", fontsize=7)
