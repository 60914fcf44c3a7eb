"""The long table that a figure is drawn from: one row for each point of each series.

`panel` and `series` name a row's place. Its `role` is `points`, `check` (a second method on the
same network, from a case labelled `check`), `line` (a measured curve), `fit` or `theory`.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fadeout.methods.qsd import resolved
from fadeout.methods.registry import METHODS
from fadeout.networks.describe import degrees_of
from fadeout.studies.analysis.average import average
from fadeout.studies.results import Results

#: The keys that make one point's physics differ from another's, and their names in a legend.
_SYMBOLS = {
    "family": "",
    "nodes": "N",
    "mean_degree": "k",
    "median": "median",
    "cv": "ε",
    "skewness": "skewness",
    "exponent": "exponent",
    "assortativity": "α",
    "mixing": "",
    "repeated_edges": "",
    "r0": "R₀",
    "convention": "",
    "method": "",
}
_FAMILY_NAMES = {"lognormal": "log-normal", "inverse_gaussian": "inverse Gaussian"}
_COLUMNS = ("panel", "series", "role", "x", "y", "y_se", "status", "method_used")
_DEGREE_BINS = 40
ANNEALED = "annealed model"


def named(table: pd.DataFrame, along: Sequence[str] = (), by: Sequence[str] = ()) -> pd.DataFrame:
    """Add `role`, and a `series` for each combination of `by` and whatever else varies.

    The keys `along` vary within a series. Any other that a user sweeps makes further series, so
    unlike points are never averaged together.
    """
    is_check = table["label"] == "check" if "label" in table else np.zeros(len(table), bool)
    swept = table[~is_check]
    keys = [
        key
        for key in _SYMBOLS
        if key in table and key not in along and (key in by or swept[key].nunique(dropna=False) > 1)
    ]
    names = _with_annealed([_name(row) for _, row in table[keys].iterrows()], table)
    return table.assign(series=names, role=np.where(is_check, "check", "points"))


def _with_annealed(names: Iterable[str], table: pd.DataFrame) -> list[str]:
    """The series' names, one for each row, which then also say if it is of an annealed model."""
    annealed = table.get("annealed", [False] * len(table))
    return [
        ", ".join(filter(None, [name, ANNEALED if flag else ""]))
        for name, flag in zip(names, annealed, strict=True)
    ]


def sweep_rows(
    table: pd.DataFrame, panel: str, x: str, y: str = "ln_mte", by: Sequence[str] = ()
) -> pd.DataFrame:
    """Averages over realisations, placed at the realised x wherever a graph was drawn."""
    rows = averaged(named(table, [x], by), y)
    realised = rows.get(f"realized_{x}", rows[x]).fillna(rows[x])
    return rows.assign(panel=panel, x=realised.astype(float))


def averaged(table: pd.DataFrame, y: str, *others: str) -> pd.DataFrame:
    """One row for each point of a `named` table, with `y` and both parts of its error."""
    rows = average(table, ["series", "role", *(k for k in _SYMBOLS if k in table)], [y, *others])
    ends = ("", "_se", "_se_sampling", "_se_networks")
    return rows.rename(columns={y + end: "y" + end for end in ends})


def relative_rows(rows: pd.DataFrame, ln_reference: float) -> pd.DataFrame:
    """Turn rows of ln τ into log₁₀ of τ over a reference, keeping ln τ beside it."""
    errors = rows.filter(regex="^y_se") / np.log(10)
    y = (rows["y"] - ln_reference) / np.log(10)
    return rows.assign(ln_mte=rows["y"], ln_mte_se=rows["y_se"], y=y, **errors)


def curve_rows(
    panel: str, series: str, role: str, x: ArrayLike, y: ArrayLike, **columns: Any
) -> pd.DataFrame:
    values = {"x": np.asarray(x, float), "y": np.asarray(y, float)}
    return pd.DataFrame({"panel": panel, "series": series, "role": role, **values, **columns})


def qsd_rows(results: Results, table: pd.DataFrame, panel: str) -> pd.DataFrame:
    """log₁₀ of the QSD against the number infected, for each series' first realisation."""
    parts = []
    for row in table[table["realization"] == 0].itertuples():
        method = getattr(row, "method_used", None)
        ln_qsd = resolved(results.arrays(row).get("ln_qsd", np.empty(0)), method)
        infected = np.flatnonzero(np.isfinite(ln_qsd))
        x, y = (infected, ln_qsd[infected] / np.log(10)) if len(infected) else ([np.nan], [np.nan])
        source = {"status": row.status, "method_used": method}
        parts.append(curve_rows(panel, row.series, "line", x, y, **source))
    return joined(parts)


def degree_rows(results: Results, table: pd.DataFrame, panel: str) -> pd.DataFrame:
    """p(k) of each series' first realisation, in bins that widen with the degree."""
    parts = []
    for row in table[table["realization"] == 0].itertuples():
        x, y = np.full((2, 1), np.nan)
        if row.status not in ("unreachable", "missing"):
            repeats = getattr(row, "repeated_edges", None) == "kept"
            _, degrees = degrees_of(results.network(row), repeats)
            edges = np.unique(np.rint(np.geomspace(1, degrees.max() + 1, _DEGREE_BINS)))
            counts, _ = np.histogram(degrees, edges)
            x = np.sqrt(edges[:-1] * (edges[1:] - 1))[counts > 0]
            y = (counts / np.diff(edges) / len(degrees))[counts > 0]
        r = getattr(row, "realized_assortativity", np.nan)
        parts.append(curve_rows(panel, row.series, "points", x, y, realized_assortativity=r))
    return joined(parts)


def joined(parts: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """One table, with the columns that every drawing needs in front."""
    filled = [part for part in parts if len(part)]
    table = pd.concat(filled, ignore_index=True) if filled else pd.DataFrame()
    return table.reindex(columns=[*_COLUMNS, *(c for c in table if c not in _COLUMNS)])


def measured(table: pd.DataFrame, panel: str | None = None) -> pd.DataFrame:
    """The sweep's own converged points: what fits and claims rest on."""
    keep = (table["role"] == "points") & (table["status"] == "ok") & table["y"].notna()
    return table[keep if panel is None else keep & (table["panel"] == panel)]


def each_series(rows: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    for name, group in rows.groupby(rows["series"].fillna(""), sort=False):
        yield str(name), group.sort_values("x")


def family_name(family: str) -> str:
    return _FAMILY_NAMES.get(family, family)


def _name(values: pd.Series) -> str:
    parts = []
    for key, value in values.dropna().items():
        if key == "method":
            parts.append(METHODS[value].label)
        elif symbol := _SYMBOLS[str(key)]:
            parts.append(f"{symbol} = {value:g}".replace("-", "−"))
        else:
            parts.append(family_name(value))
    return ", ".join(parts)
