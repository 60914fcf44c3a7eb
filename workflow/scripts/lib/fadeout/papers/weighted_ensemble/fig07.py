"""(a) ln τ against R0 for four families with the same mean degree and CV. (b) The paper's inset:
near the threshold, for the gamma and inverse Gaussian networks, beside N·S of Eq. 6 from each
network's realised moments, with nothing fitted.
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
from fadeout.methods.exact.theory import threshold_action
from fadeout.studies.analysis.claims import Claim
from fadeout.studies.analysis.comparisons import THEORY_BOUNDS, left_out, worst
from fadeout.studies.analysis.fits import slope
from fadeout.studies.analysis.series import curve_rows, each_series, joined, measured, sweep_rows
from fadeout.studies.results import Results

STUDIES = ("weighted_ensemble_fig07",)
_NEAR_THRESHOLD = 1.25
_INSET_FAMILIES = ("gamma", "inverse_gaussian")


def analyse(results: Results) -> pd.DataFrame:
    rows = sweep_rows(results.table(STUDIES[0]), "main", "r0", by=["family"])
    chosen = rows["r0"].between(1, _NEAR_THRESHOLD, "right") & rows["family"].isin(_INSET_FAMILIES)
    near = rows[chosen].assign(panel="inset", x=rows["r0"][chosen] - 1)
    parts = [rows, near]
    for name, group in each_series(measured(near)):
        distance = np.geomspace(group["x"].min(), group["x"].max(), 20)
        parts.append(curve_rows("inset", name, "theory", distance, _equation_6(group, distance)))
    return joined(parts)


def judge(table: pd.DataFrame, results: Results) -> list[Claim]:
    slopes = {
        name: slope(_equation_6(group, group["x"].to_numpy()), group["y"], group["y_se"])
        for name, group in each_series(measured(table, "inset"))
    }
    listed = "; ".join(f"{name} {value:.2f}" for name, (value, _) in slopes.items())
    return [
        Claim(
            "Eq. 6 holds near threshold",
            f"slope of ln τ against Eq. 6 at R0 ≤ {_NEAR_THRESHOLD}, in the worse family",
            *worst(slopes.values(), 1),
            **THEORY_BOUNDS,
            note=f"Slopes: {listed}. {left_out(table, 'inset')}".strip(),
        )
    ]


def _equation_6(series: pd.DataFrame, distance: np.ndarray) -> np.ndarray:
    nodes, second, third = series[
        ["nodes", "realized_second_moment", "realized_third_moment"]
    ].mean()
    return nodes * threshold_action(1 + distance, second, third)


def draw(table: pd.DataFrame) -> Figure:
    figure, (left, right) = new_figure(columns=2, height=2.9)
    draw_panel(left, table, "main")
    left.set(xlabel="$R_0$", ylabel=LN_MTE)
    draw_panel(right, table, "inset", theory="Eq. 6")
    right.set(xlabel="$R_0 - 1$", ylabel=LN_MTE)
    log_scale(right, "xy")
    panel_letters([left, right])
    shared_legend(figure, 6)
    return figure
