"""A table of samples, such as a posterior: a header of parameters, and a row for each draw."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from fadeout.errors import InputError
from fadeout.readers.files.unpack import unpack
from fadeout.readers.tables.header import plain
from fadeout.readers.tables.layout import Row, is_number
from fadeout.readers.tables.numbers import ONE_MARK, check_filled, parse_numbers
from fadeout.readers.tables.table import TextTable
from fadeout.support.validation import not_one_of
from fadeout.support.wording import line_error, naming, quoted

_SHEETS = ("samples", "posterior")
#: What R, pandas, Stan and PyMC add to number or check the draws. Stan's names end in __.
_BOOKKEEPING = re.compile(
    r"(unnamed: ?\d+|\.{3}\d+|x|\.?(chain|draw|iteration|iter|sample|index|id)|.*__)?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Samples:
    #: Each row's values by key, and the line that it stands on.
    rows: list[dict[str, float | str]]
    lines: list[int]


def read_samples(path: Path, keys: Collection[str]) -> Samples:
    """Every column must be one of `keys`, whatever its case or punctuation, or number the draws."""
    spellings = {plain(key): key for key in keys}

    def names_columns(row: Row) -> bool:
        return any(plain(cell) in spellings for cell in row)

    with naming(str(path)):
        text, separator = unpack(path, _SHEETS, []).text(_SHEETS, [])
        if re.match(r"\s*\"?[\w.]+\"?[ \r]*\n", text):
            # Under a header of one name, a comma is a decimal mark and no separator.
            separator = separator or "\t"
        table = TextTable(text, names_columns, [], separator=separator, header=True)
        # Nothing reports a skipped row, so none that holds a value may be skipped.
        for line, row in table.titles.items():
            if any(map(is_number, row)) or names_columns(row):
                raise line_error(
                    line, "start with a header that has one name for each column, such as r0."
                )
        columns = _columns(table.header or [], spellings)
        cells = table.cells(list(range(table.width)))
        for column in set(range(table.width)) - set(columns.values()):
            _check_unnamed(table.header or [], column, cells.columns[column])
        values = {
            key: _values(cells.columns[column], cells.lines, key, table.separator)
            for key, column in columns.items()
        }
    rows = [dict(zip(values, row, strict=True)) for row in zip(*values.values(), strict=True)]
    return Samples(rows, cells.lines.tolist())


def _columns(header: Row, spellings: dict[str, str]) -> dict[str, int]:
    columns: dict[str, int] = {}
    for column, name in enumerate(header):
        if is_number(name):
            raise InputError("has no header. Add a first line that names each column, such as r0.")
        # A unit in brackets is not dropped here, since fadeout would not convert from it.
        key = None if re.search(r"[(\[]", name) else spellings.get(plain(name))
        if key is None and not _BOOKKEEPING.fullmatch(name):
            unknown = not_one_of("column", name, spellings.values())
            raise InputError(f"{unknown} Rename the column or delete it.")
        if key in columns:
            raise InputError(f"has two columns for {key}. Delete one of them.")
        if key:
            columns[key] = column
    if not columns:
        raise InputError("has no column of parameters. Name each by its key, such as r0.")
    return columns


def _check_unnamed(header: Row, column: int, cells: np.ndarray) -> None:
    """What numbers the draws is whole. Anything else may be a parameter that has lost its name."""
    if not header[column].endswith("__"):
        for cell in cells.tolist():
            if re.fullmatch(rb"\s*[-+]?\d*[.,]\d*[1-9]\d*\s*", cell):
                name = quoted(header[column]) if header[column] else column + 1
                raise InputError(f"column {name} names no parameter. Rename it or delete it.")


def _values(cells: np.ndarray, lines: np.ndarray, key: str, separator: str) -> list[float | str]:
    check_filled(cells, lines, key)
    texts = [cell.decode().strip() for cell in cells.tolist()]
    if all(text.endswith("%") for text in texts):
        bare = np.array([text[:-1].strip().encode() for text in texts])
        shares = parse_numbers(bare, lines, key, None, separator, ONE_MARK)
        return [f"{share}%" for share in shares.tolist()]
    if not any(map(is_number, texts)):
        return list(texts)
    numbers = parse_numbers(cells, lines, key, None, separator, ONE_MARK).tolist()
    return [int(number) if number.is_integer() else number for number in numbers]
