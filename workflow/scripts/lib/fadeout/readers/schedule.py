"""A schedule: the factor on transmission from each start until the next, as in school terms."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from fadeout.errors import InputError
from fadeout.readers.files.unpack import unpack
from fadeout.readers.objects import ColumnTable, frame_columns
from fadeout.readers.tables.header import matching
from fadeout.readers.tables.layout import Row, is_number
from fadeout.readers.tables.numbers import ONE_MARK, check_filled, parse_numbers
from fadeout.readers.tables.table import Table, TextTable
from fadeout.support.wording import LineError, line_error, naming, some

Schedule = tuple[tuple[float, float], ...]

_COLUMNS = {"start": "start(s|day|time)?", "factor": "factors?"}
_ENDS = "(end|stop|finish)(s|day|time)?|until|to|duration|length"
_SHEETS = ("schedule",)


def read_schedule(source: Any, cycle: float | None = None) -> Schedule:
    """The (start, factor) pairs, in order. Before the first start, the last factor holds.

    Args:
        source: The path of a table with the columns start and factor, a DataFrame, or pairs.
        cycle: The time after which the schedule repeats. Every start must come before it.
    """
    if isinstance(source, str | os.PathLike):
        with naming(os.fspath(source)):
            return _schedule(_file_table(Path(source)), cycle)
    with naming("The schedule"):
        try:
            return _schedule(_object_table(source), cycle)
        except LineError as error:
            raise InputError(f"row {error.line}: {error.problem}") from None


def _file_table(path: Path) -> Table:
    text, separator = unpack(path, _SHEETS, []).text(_SHEETS, [])
    table = TextTable(text, _names_columns, [], separator=separator)
    # A schedule has no report in which a skipped row would be seen.
    for line, row in table.titles.items():
        if not table.header and any(map(is_number, row)):
            raise line_error(
                line,
                "this row is unlike those below it. If it is a title, add the header start, "
                "factor under it. If not, write a start and a factor only.",
            )
    return table


def _names_columns(row: Row) -> bool:
    return all(matching(row, pattern) for pattern in _COLUMNS.values())


def _object_table(source: Any) -> Table:
    if hasattr(source, "columns") and hasattr(source, "iloc"):
        names = list(map(str, source.columns))
        return ColumnTable(frame_columns(source), None if names == ["0", "1"] else names)
    rows = list(source) if isinstance(source, Iterable) else [source]
    for number, row in enumerate(rows, 1):
        is_row = isinstance(row, tuple | list) or (isinstance(row, np.ndarray) and row.ndim == 1)
        if isinstance(source, Mapping) or not is_row or len(row) != 2 or row[0] is row[1] is None:
            raise line_error(number, "give pairs of start and factor, such as [(0, 1), (40, 0.5)].")
    return ColumnTable(list(zip(*rows, strict=True)))


def _columns(table: Table) -> list[int]:
    if not table.header or not any(table.header):
        used = table.used_columns()[1 if table.header else 0 :]
        if len(used) != 2:
            raise line_error(
                table.first_line,
                "a row needs a start and a factor. If there are more columns, add a header that "
                "names these two.",
            )
        return used
    found = [matching(table.header, pattern) for pattern in _COLUMNS.values()]
    if any(len(columns) != 1 for columns in found):
        raise InputError(
            f"has the columns {some(table.header, 12)}. Name one of them start, and one factor."
        )
    for column in matching(table.header, _ENDS):
        raise InputError(
            f"has a {table.name(column)}, but each factor holds until the next start. Delete that "
            "column, and add a row for each time at which the factor changes back."
        )
    return [columns[0] for columns in found]


def _schedule(table: Table, cycle: float | None) -> Schedule:
    cells = table.cells(_columns(table))
    lines = cells.lines
    if not len(lines):
        raise InputError("is empty. Give a start and a factor in each row.")
    if not table.header:
        for line in lines[cells.filled.sum(axis=1) > 2][:1]:
            raise line_error(line, "more than a start and a factor. Remove the extra cells.")
    starts, factors = (
        _values(column, lines, name, table.separator)
        for column, name in zip(cells.columns, _COLUMNS, strict=True)
    )
    for row in 1 + np.flatnonzero(np.diff(starts) <= 0)[:1]:
        problem = (
            "is given twice. Keep one row for it."
            if starts[row] == starts[row - 1]
            else f"comes after {starts[row - 1]:g}. Sort the rows by start."
        )
        raise line_error(lines[row], f"the start {starts[row]:g} {problem}")
    for row in np.flatnonzero(starts >= cycle)[:1] if cycle is not None else ():
        raise line_error(
            lines[row],
            f"the start {starts[row]:g} is not before the end of the cycle, {cycle:g}. Remove "
            "the row, or give a longer --cycle in the same unit.",
        )
    if not factors.any():
        raise InputError("every factor is 0, so nobody is ever infected. Make one larger.")
    return tuple(zip(starts.tolist(), factors.tolist(), strict=True))


def _values(cells: np.ndarray, lines: np.ndarray, name: str, separator: str) -> np.ndarray:
    check_filled(cells, lines, name)
    values = parse_numbers(cells, lines, name, None, separator, if_unclear=ONE_MARK)
    for row in np.flatnonzero(~(np.isfinite(values) & (values >= 0)))[:1]:
        raise line_error(lines[row], f"the {name} is {values[row]:g}. Give a number of 0 or more.")
    return values
