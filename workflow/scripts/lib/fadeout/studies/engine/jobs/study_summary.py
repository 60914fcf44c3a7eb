"""The table behind a study's own plot: averages over realisations, one series per setting."""

import pandas as pd

from fadeout.errors import InputError
from fadeout.studies.analysis.average import average
from fadeout.studies.analysis.series import with_annealed
from fadeout.studies.config.study import Study
from fadeout.studies.results import Results
from fadeout.support.validation import not_one_of

#: Generation meets these only roughly, so a plot shows what the networks have.
_MEASURED = ("mean_degree", "cv", "assortativity")
#: To leave one of these out is to give 0, which is where its points belong on an axis.
_ZERO_IF_ABSENT = {"latent", "immunity", "season", "vaccinate", "treat"}


def summarise(study: Study) -> tuple[pd.DataFrame, str, str]:
    """Return the table, with each row's name in `series`, and its x and y columns."""
    table = Results().table(study.name)
    axes = study.axes()
    table = table.fillna(dict.fromkeys(_ZERO_IF_ABSENT.intersection(axes), 0.0))
    if "start" in axes:
        # A start that is left open is the worse of two, which may differ between realisations.
        table["start"] = [point.requested()["start"] for point in study.points]
    numeric = [axis for axis in axes if pd.api.types.is_numeric_dtype(table[axis])]
    unclaimed = [axis for axis in (*numeric, *axes) if axis != study.plot.hue]
    x = study.plot.x or next(iter(unclaimed), "method" if "method" in table else "label")
    y = study.plot.y or study.schema.RESULTS[0]
    if study.plot.y is None and table[y].isna().all():
        y = next((column for column in study.schema.RESULTS if table[column].notna().any()), y)
    for column in (x, y):
        if column not in table:
            raise InputError(f"studies.{study.name}.plot: {not_one_of('column', column, table)}")
    if table[x].isna().all():
        table[x] = study.name

    is_requested = x in study.points[0].requested() or x in axes
    by = list(dict.fromkeys(filter(None, [*axes, study.plot.hue, x if is_requested else None])))
    summary = average(table, by, [y] if is_requested or x == y else [y, x])
    along = x if is_requested else x.removeprefix("realized_")
    if along not in by:
        along = next(iter(unclaimed), x)
    names = with_annealed(_series_names(summary, by, along, study.plot.hue), summary)
    # A series with no name would be left out of the legend, beside the annealed one.
    summary["series"] = [name or "graph" for name in names] if summary["annealed"].any() else names
    if x in _MEASURED:
        summary[f"realized_{x}"] = summary[f"realized_{x}"].fillna(summary[x])
        x = f"realized_{x}"
    return summary, x, y


def _series_names(summary: pd.DataFrame, by: list[str], along: str, hue: str | None) -> list[str]:
    """Name rows by every axis that tells two rows at one place on the x axis apart."""
    at_one_place = summary.groupby(along, dropna=False)
    telling = [c for c in by if c != along and at_one_place[c].nunique(dropna=False).max() > 1]
    columns = list(dict.fromkeys([hue, *telling] if hue else telling))
    return [
        ", ".join(_setting(column, row[column]) for column in columns if pd.notna(row[column]))
        for _, row in summary.iterrows()
    ]


def _setting(column: str, value: object) -> str:
    if column in ("label", "method", "family", "file"):
        return str(value)
    return f"{column} = {value:g}" if isinstance(value, float) else f"{column} = {value}"
