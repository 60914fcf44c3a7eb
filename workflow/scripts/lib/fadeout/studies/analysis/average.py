"""Averages over network realisations, with the error of sampling and that of the networks."""

import math
from collections.abc import Sequence
from typing import Any

import pandas as pd

#: The chance over all samples is the mean of theirs, so these are not pooled by their median.
_CHANCES = ("extinct", "takeoff", "1-extinct", "1-takeoff")


def average(
    table: pd.DataFrame, by: Sequence[str], values: Sequence[str] = ("ln_mte",)
) -> pd.DataFrame:
    """One row for each combination of the columns `by`, with annealed models and graphs apart.

    The scatter s² of n realisations holds both sources of error, so the variance of their mean
    is s²/n. A few realisations can agree by chance, so it is never put below the sampling part.
    With one realisation the networks' part is unknown, and the error is that of sampling alone.

    Rows that come from a table of samples are pooled instead, unless `by` keeps the samples apart.
    """
    by = [*by, "annealed"] if "annealed" in table and "annealed" not in by else by
    realized = [c for c in table if c.startswith("realized_") and c not in (*by, *values)]
    groups = table.groupby(list(by), dropna=False, sort=False) if by else [((), table)]
    rows = []
    for key, group in groups:
        row = dict(zip(by, key, strict=True))
        pooled = "sample" in group and "sample" not in by and group["sample"].notna().all()
        for value in values:
            row |= _pooled(group, value) if pooled else _mean(group, value)
        row |= group[realized].astype(float).mean().to_dict()
        row["realizations"] = int(group[values[0]].notna().sum())
        row["status"] = _status(group)
        if pooled:
            row["samples"] = group.loc[group[values[0]].notna(), "sample"].nunique()
            row["realizations"] = group["realization"].nunique()
            # The samples that have no value may well be the most extreme.
            if 0 < row["samples"] < group["sample"].nunique():
                row["status"] = "unconverged"
        row["converged"] = row["status"] == "ok"
        if "method_used" in group and "method_used" not in by:
            row["method_used"] = "+".join(sorted(set(group["method_used"].dropna()))) or None
        rows.append(row)
    means = [value + end for value in values for end in ("", "_se", "_se_sampling", "_se_networks")]
    empty = [*by, *means, *realized, "realizations", "status", "converged", "method_used"]
    return pd.DataFrame(rows) if rows else pd.DataFrame(columns=empty)


def _mean(group: pd.DataFrame, value: str) -> dict[str, Any]:
    measured = group[group[value].notna()]
    numbers, count = measured[value].astype(float), len(measured)
    sampling = networks = total = math.nan
    if count and f"{value}_se" in measured:
        sampling = math.sqrt((measured[f"{value}_se"].astype(float) ** 2).mean() / count)
        total = sampling
    if count > 1:
        known = 0.0 if math.isnan(sampling) else sampling
        total = max(math.sqrt(numbers.var() / count), known)
        networks = math.sqrt(total**2 - known**2)
    return {
        value: numbers.mean(),
        f"{value}_se": total,
        f"{value}_se_sampling": sampling,
        f"{value}_se_networks": networks,
    }


def _pooled(group: pd.DataFrame, value: str) -> dict[str, Any]:
    """Over the samples' own means: the mean of a chance, or else the median and the 95% range."""
    each = pd.DataFrame([_mean(rows, value) for _, rows in group.groupby("sample")])
    numbers = (each := each.dropna(subset=value))[value]
    if value.replace(" ", "") not in _CHANCES:
        low, median, high = numbers.quantile([0.025, 0.5, 0.975])
        return {value: median, f"{value}_low": low, f"{value}_high": high}
    # Equal rows are one simulation, and all samples share their networks: neither averages out.
    summed = each.groupby(value)[f"{value}_se_sampling"].sum()
    sampling = math.sqrt((summed**2).sum()) / max(len(each), 1)
    networks = each[f"{value}_se_networks"].fillna(0).mean()
    error = math.hypot(max(sampling, numbers.sem() if len(each) > 1 else 0.0), networks)
    return {value: numbers.mean(), f"{value}_se": error}


def _status(group: pd.DataFrame) -> str:
    """One unconverged realisation taints the mean; an unreachable one only shrinks the sample."""
    present = set(group["status"]) if "status" in group else {"ok"}
    return next(s for s in ("unconverged", "ok", "unreachable", "missing") if s in present)
