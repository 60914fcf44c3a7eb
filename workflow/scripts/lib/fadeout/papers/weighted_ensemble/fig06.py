"""ln τ against the squared CV of the degrees. (a) The line is Eq. 7, with its offset fitted to the
points at ε ≤ 0.2, because the theory gives only the exponent and takes the degree to be infinite.
(b) The paper's inset: strong heterogeneity, where the families part.
"""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.series import (
    LN_MTE,
    draw_panel,
    log_scale,
    shared_legend,
)
from fadeout.figures.style import new_figure, panel_letters
from fadeout.methods.exact.theory import weak_action
from fadeout.studies.analysis.claims import Claim
from fadeout.studies.analysis.comparisons import THEORY_BOUNDS, Measurement, largest, left_out
from fadeout.studies.analysis.fits import slope
from fadeout.studies.analysis.series import curve_rows, joined, measured, sweep_rows
from fadeout.studies.results import Results

STUDIES = ("weighted_ensemble_fig06",)
_WEAK_CV = 0.2
#: The main panel and the inset meet here.
_SPLIT_CV = 1.0


def analyse(results: Results) -> pd.DataFrame:
    rows = sweep_rows(results.table(STUDIES[0]), "main", "cv", by=["family"])
    rows["x"] = rows["x"] ** 2
    parts = [rows[rows["cv"] <= _SPLIT_CV], rows[rows["cv"] >= _SPLIT_CV].assign(panel="inset")]
    for (nodes, r0), group in _weak(rows).groupby(["nodes", "r0"]):
        offset = (group["y"] - _equation_7(group)).mean()
        cv = np.linspace(0, 2 * _WEAK_CV, 20)
        theory = nodes * weak_action(r0, cv) + offset
        name = f"Eq. 7, N = {nodes:g}, R₀ = {r0:g}"
        parts.append(curve_rows("main", name, "theory", cv**2, theory, offset=offset))
    return joined(parts)


def judge(table: pd.DataFrame, results: Results) -> list[Claim]:
    weak, strong = _weak(table), measured(table, "inset")
    widest = table.loc[table["role"] == "points", "cv"].max()
    return [
        Claim(
            "The families coincide at small ε",
            f"largest range of ln τ between families at ε ≤ {_WEAK_CV}, over its mean",
            *_spread(weak),
            high=0.02,
            note=left_out(table, "main"),
        ),
        Claim(
            "They follow Eq. 7",
            f"slope of ln τ against Eq. 7 at ε ≤ {_WEAK_CV}",
            *slope(_equation_7(weak), weak["y"], weak["y_se"]),
            **THEORY_BOUNDS,
        ),
        Claim(
            "They part at large ε",
            "range of ln τ between families at the largest ε, over its mean",
            *_spread(strong[strong["cv"] == widest]),
            low=0.1,
            note=left_out(table, "inset"),
        ),
    ]


def _weak(rows: pd.DataFrame) -> pd.DataFrame:
    return measured(rows[rows["cv"] <= _WEAK_CV], "main")


def _equation_7(rows: pd.DataFrame) -> pd.Series:
    return rows["nodes"] * weak_action(rows["r0"].to_numpy(), np.sqrt(rows["x"].to_numpy()))


def _spread(rows: pd.DataFrame) -> Measurement:
    ranges, errors = [], []
    for _, group in rows.groupby(["nodes", "mean_degree", "r0", "cv"]):
        if len(group) > 1:
            ends = group.loc[[group["y"].idxmin(), group["y"].idxmax()]]
            ranges.append(np.ptp(ends["y"]) / group["y"].mean())
            errors.append(np.hypot(*ends["y_se"]) / group["y"].mean())
    return largest(ranges, errors)


def draw(table: pd.DataFrame) -> Figure:
    figure, (left, right) = new_figure(columns=2, height=2.9)
    draw_panel(left, table, "main", theory="Eq. 7, offset fitted")
    draw_panel(right, table, "inset")
    for ax in (left, right):
        ax.set(xlabel=r"squared degree CV $\epsilon^2$", ylabel=LN_MTE)
    log_scale(right, "y")
    panel_letters([left, right])
    shared_legend(figure, 7)
    return figure
