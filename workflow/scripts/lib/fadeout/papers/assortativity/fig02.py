"""The change in τ (a) with assortativity α at a small CV, relative to the same family at α = 0, and
(b) with the CV ε of gamma networks, relative to a regular graph. (c) The paper's inset: gamma
networks of both signs. Lines are Eq. 14, with nothing fitted. Error bars leave out the error of τ₀,
which moves a whole series.
"""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.series import (
    draw_panel,
    legend_below,
)
from fadeout.figures.style import new_figure, panel_letters
from fadeout.methods.exact.theory import weak_action
from fadeout.studies.analysis.claims import Claim
from fadeout.studies.analysis.comparisons import THEORY_BOUNDS, left_out, worst
from fadeout.studies.analysis.fits import slope
from fadeout.studies.analysis.series import (
    curve_rows,
    each_series,
    joined,
    measured,
    relative_rows,
    sweep_rows,
)
from fadeout.studies.results import Results

STUDIES = ("assortativity_fig02a", "assortativity_fig02b")
_SIZE_AND_RATE = ["nodes", "mean_degree", "r0"]


def analyse(results: Results) -> pd.DataFrame:
    return joined(
        [*_against_alpha(results.table(STUDIES[0])), *_against_cv(results.table(STUDIES[1]))]
    )


def judge(table: pd.DataFrame, results: Results) -> list[Claim]:
    panels = {name: measured(table, name) for name in "ab"}
    slopes = {name: slope(rows["theory"], rows["y"], rows["y_se"]) for name, rows in panels.items()}
    listed = f"Slopes: α {slopes['a'][0]:.2f}; ε {slopes['b'][0]:.2f}."
    return [
        Claim(
            "τ falls with α and with ε, as Eq. 14 says",
            "slope of ln(τ/τ0) against Eq. 14, in the worse panel",
            *worst(slopes.values(), 1),
            **THEORY_BOUNDS,
            note=f"{listed} {left_out(table)}".strip(),
        )
    ]


def _against_alpha(table: pd.DataFrame) -> list[pd.DataFrame]:
    parts = []
    for name, group in each_series(sweep_rows(table, "a", "assortativity", by=["family"])):
        reference = group.loc[(group["assortativity"] == 0) & (group["role"] == "points"), "y"]
        first = group.iloc[0]
        alpha = np.linspace(group["x"].min(), group["x"].max(), 50)
        zero = _equation_14(first, first["cv"], 0.0)
        rows = relative_rows(group, reference.mean())
        rows["theory"] = _equation_14(first, first["cv"], rows["x"].to_numpy()) - zero
        theory = _equation_14(first, first["cv"], alpha) - zero
        # Eq. 14 is the same for every family, so its curves take no family's name or colour.
        curve = curve_rows("a", f"Eq. 14 for {name}", "theory", alpha, theory)
        parts += [rows[rows["assortativity"] >= 0], curve[curve["x"] >= 0]]
        if group["assortativity"].min() < 0:
            parts += [rows.assign(panel="inset"), curve.assign(panel="inset")]
    return parts


def _against_cv(table: pd.DataFrame) -> list[pd.DataFrame]:
    regular = table["cv"] == 0
    references = table[regular].groupby(_SIZE_AND_RATE)["ln_mte"].mean()
    parts = []
    for name, group in each_series(sweep_rows(table[~regular], "b", "cv", by=["assortativity"])):
        first = group.iloc[0]
        alpha = np.nan_to_num(first["assortativity"])
        cv = np.linspace(0, group["x"].max(), 50)
        zero = _equation_14(first, 0.0, alpha)
        rows = relative_rows(group, references.get(tuple(first[_SIZE_AND_RATE]), np.nan))
        rows["theory"] = _equation_14(first, rows["x"].to_numpy(), alpha) - zero
        parts += [rows, curve_rows("b", name, "theory", cv, _equation_14(first, cv, alpha) - zero)]
    return parts


def _equation_14(point: pd.Series, cv: np.ndarray | float, alpha: np.ndarray | float) -> np.ndarray:
    """As log₁₀ τ."""
    return point["nodes"] * weak_action(point["r0"], cv, alpha) / np.log(10)


def draw(table: pd.DataFrame) -> Figure:
    figure, axes = new_figure(columns=3, height=3.0)
    alpha, cv = r"assortativity $\alpha$", r"degree CV $\epsilon$"
    for ax, panel, xlabel in zip(axes, ("a", "b", "inset"), (alpha, cv, alpha), strict=True):
        # Panel (b) has series of its own, and the other two share theirs.
        draw_panel(ax, table[(table["panel"] == "b") == (panel == "b")], panel, theory="Eq. 14")
        ax.set_xlabel(xlabel)
        legend_below(ax)
    axes[0].set_ylabel(r"$\log_{10}(\tau/\tau_0)$")
    panel_letters(axes)
    return figure
