"""The table behind a study's own plot: averages over realisations, one series per setting."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from fadeout.errors import InputError
from fadeout.studies.analysis.average import average
from fadeout.studies.analysis.series import ANNEALED
from fadeout.studies.config.formula import Formula
from fadeout.studies.config.plot import GROUPS, Plot
from fadeout.studies.config.study import Study
from fadeout.studies.results import Results
from fadeout.support.validation import not_one_of

#: Generation meets these only roughly, so a plot shows what the networks have.
_MEASURED = ("mean_degree", "cv", "assortativity")
#: To leave one of these out is to give 0, which is where its points belong on an axis.
_ZERO_IF_ABSENT = {"latent", "immunity", "season", "vaccinate", "treat"}
#: Their values need no name beside them in a legend.
_SELF_EVIDENT = ("label", "method", "family", "file", "generator", "sample_file")


def summarise(study: Study) -> tuple[pd.DataFrame, str, str]:
    """Return the table, and its x and y columns.

    `series` names each row's line, and `hue`, `style`, `col` and `row` the parts of its look.
    """
    plot, axes = study.plot, study.axes()
    table = _as_asked(Results().table(study.name), study, axes)
    groups = [getattr(plot, key) for key in GROUPS]
    numeric = [axis for axis in axes if pd.api.types.is_numeric_dtype(table[axis])]
    unclaimed = [axis for axis in (*numeric, *axes) if axis not in groups]
    x = plot.x or next(iter(unclaimed), "method" if "method" in table else "label")
    formula = Formula(plot.y or _main_result(table, study))
    for column in (x, *formula.columns):
        if column not in table:
            raise InputError(f"studies.{study.name}.plot: {not_one_of('column', column, table)}")
    if table[x].isna().all():
        table[x] = study.name
    values = _add_y(table, formula)

    is_requested = x in study.points[0].requested() or x in axes
    is_sampled = any(point.sample and x in point.sample.columns for point in study.points)
    keys = [*axes, *groups, x if is_requested else None, "sample" if is_sampled else None]
    by = list(dict.fromkeys(filter(None, keys)))
    summary = average(table, by, values if is_requested or x in values else [*values, x])
    along = x if is_requested else x.removeprefix("realized_")
    if along not in by:
        along = next(iter(unclaimed), x)
    summary = _named(summary, [key for key in by if key != "sample"], along, plot)
    if x in _MEASURED:
        summary[f"realized_{x}"] = summary[f"realized_{x}"].fillna(summary[x])
        x = f"realized_{x}"
    return summary, x, values[0]


def _as_asked(table: pd.DataFrame, study: Study, axes: list[str]) -> pd.DataFrame:
    """Undo what the results have filled in, where that would part rows that belong together."""
    asked = pd.DataFrame([point.setting() for point in study.points])
    sampled = np.array([point.sample is not None for point in study.points])
    for axis in axes:
        # A start that is left open is the worse of two, which may differ between realisations.
        if axis == "start" or (sampled.any() and axis != study.plot.x):
            table[axis] = asked[axis].where(sampled | (axis == "start"), table[axis])
    return table.fillna(dict.fromkeys(_ZERO_IF_ABSENT.intersection(axes), 0.0))


def _main_result(table: pd.DataFrame, study: Study) -> str:
    main, *others = study.schema.RESULTS
    preferred = (main, "action", *others)
    return next((each for each in preferred if each in table and table[each].notna().any()), main)


def _add_y(table: pd.DataFrame, formula: Formula) -> list[str]:
    """Work out y with its error, and return its column and any that goes with it."""
    # A spreadsheet would take a heading that starts with a minus for a formula of its own.
    y = f"({formula.text})" if formula.text.startswith("-") else formula.text

    def numbers(column: str) -> np.ndarray:
        found = pd.to_numeric(table[column], errors="coerce")
        if f"realized_{column}" in table:
            found = found.fillna(table[f"realized_{column}"])
        return found.to_numpy(float)

    values = {column: numbers(column) for column in formula.columns}
    if y not in table:
        errors = {each: numbers(f"{each}_se") for each in values if f"{each}_se" in table}
        table[y] = formula.at(values)
        table[f"{y}_se"] = formula.error(values, errors) if errors else np.nan
    if "ln_mte" not in values or "action" not in table or table["action"].isna().all():
        return [y]
    # The optimal path gives only the exponent of τ, which must never pass for ln τ itself.
    exponent = numbers("action") * numbers("nodes" if "nodes" in table else "realized_nodes")
    table[f"{y}_exponent"] = formula.at(values | {"ln_mte": exponent})
    return [y, f"{y}_exponent"]


def _named(summary: pd.DataFrame, by: list[str], along: str, plot: Plot) -> pd.DataFrame:
    """Every axis that tells two rows at one place of a panel apart gets a colour or a style."""
    place = list(dict.fromkeys(filter(None, [along, plot.col, plot.row])))
    at_one_place = summary.groupby(place, dropna=False)
    free = [key for key in by if key not in (*place, plot.hue, plot.style)]
    telling = [key for key in free if at_one_place[key].nunique(dropna=False).max() > 1]
    hue = [plot.hue] if plot.hue else telling[:1]
    style = [key for key in (plot.style, *telling) if key and key not in hue]
    parts: dict[str, Sequence[str | None]] = {
        "hue": hue,
        "style": style,
        "col": [plot.col],
        "row": [plot.row],
    }
    names = {key: _names(summary, columns) for key, columns in parts.items()}
    exponents = summary.filter(regex="_exponent$").notna().any(axis=1)
    for marked, mark in ((summary["annealed"], ANNEALED), (exponents, "exponent N·S only")):
        if marked.any():
            within_a_colour = marked.groupby(np.array(names["hue"])).nunique().max() > 1
            key = "style" if hue and within_a_colour else "hue"
            # A series with no name would be left out of the legend, beside the marked one.
            names[key] = [
                ", ".join(filter(None, [name, mark * flag])) or "graph"
                for name, flag in zip(names[key], marked, strict=True)
            ]
    series = [
        ", ".join(filter(None, pair)) for pair in zip(names["hue"], names["style"], strict=True)
    ]
    return summary.assign(series=series, **names)


def _names(summary: pd.DataFrame, columns: Sequence[str | None]) -> list[str]:
    return [
        ", ".join(_setting(key, row[key]) for key in columns if key and pd.notna(row[key]))
        for _, row in summary.iterrows()
    ]


def _setting(column: str, value: object) -> str:
    if column in _SELF_EVIDENT:
        return str(value)
    return f"{column} = {value:g}" if isinstance(value, float) else f"{column} = {value}"
