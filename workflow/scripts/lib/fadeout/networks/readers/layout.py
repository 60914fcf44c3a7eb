"""The shape of a table, judged from its first rows: separator, titles and header."""

import csv
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

BLANKS = " "
SEPARATOR_NAMES = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", BLANKS: "spaces"}

Row = list[str]
NamesColumns = Callable[[Row], bool]

_NUMBER = re.compile(r"[-+]?(\d[\d.,]*|[.,]\d+)([eE][-+]?\d+)?")
_TWO_IDS = re.compile(r"\d+ +\d+\t.*\d|\d+ +\d+|[^\s,;|]+ +[^\s,;|]+ +\d+,\d+( +[\d,]+)*")
_MOST_TITLES = 20


@dataclass(frozen=True)
class Layout:
    """The sample's first `titles` rows are skipped; the header, if any, comes next."""

    titles: int
    header: Row | None


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def split(line: str, separator: str) -> Row:
    if separator == BLANKS:
        line = line.replace("\t", " ").strip()
    cells = next(csv.reader([line[:100_000]], delimiter=separator, skipinitialspace=True), [])
    return [cell.strip() for cell in cells]


def cell_at(row: Row, column: int) -> str:
    return row[column] if column < len(row) else ""


def extent(row: Row) -> int:
    """The row's length without its trailing empty cells."""
    return max((position for position, cell in enumerate(row, 1) if cell), default=0)


def find_separator(lines: list[str]) -> str:
    """The mark that splits most lines. Blanks come last, because names may hold them."""
    splits = {
        mark: [extent(split(line, mark)) > 1 and mark in f"{line}{BLANKS}" for line in lines]
        for mark in SEPARATOR_NAMES
    }
    best = max((mark for mark in splits if mark != BLANKS), key=lambda mark: sum(splits[mark]))
    marked = [line for line in lines if best in line.strip()]
    blank_only = sum(
        by_blanks and best not in line
        for line, by_blanks in zip(lines, splits[BLANKS], strict=True)
    )
    if not any(splits[best]) or blank_only > len(marked):
        return BLANKS
    # Numbered nodes with tabs and spaces mixed, or with decimal commas between spaces.
    evidence = lines if best == "\t" else marked
    matches = [_TWO_IDS.fullmatch(line.strip()) for line in evidence]
    return BLANKS if (any(matches) if best == "\t" else all(matches)) else best


def find_layout(rows: list[Row], names_columns: NamesColumns, header: bool | None) -> Layout:
    """`names_columns` tells whether a row holds the column names that the caller knows."""
    known = (
        position
        for position, row in enumerate(rows[:_MOST_TITLES])
        if header is not False and names_columns(row) and not _is_data(row, rows[position + 1 :])
    )
    titles = next(known, None)
    if titles is not None and not any(_recurs(row, rows[titles:]) for row in rows[:titles]):
        return Layout(titles, _aligned(rows[titles], rows[titles + 1 :]))
    titles = 0
    while titles < _MOST_TITLES and _is_title(rows[titles], rows[titles + 1 :]):
        titles += 1
    first, body = rows[titles], rows[titles + 1 :]
    if header or (header is None and _stands_out(first, body)):
        return Layout(titles, _aligned(first, body))
    return Layout(titles, None)


def _recurs(row: Row, body: list[Row]) -> bool:
    names = set(filter(None, row[:2]))
    return any(names.intersection(other) for other in body if other != row)


def _is_data(row: Row, body: list[Row]) -> bool:
    """Names such as node1 and node2 are nodes if they, or their like, appear further down."""
    if {"source", "target"} <= set(row) or {"from", "to"} <= set(row):
        return False
    stems = {cell.rstrip("0123456789") for cell in row[:2] if cell[-1:].isdigit()}
    alike = (cell.rstrip("0123456789") in stems for other in body if other != row for cell in other)
    return _recurs(row, body) or (any(stems) and any(alike))


def _is_title(row: Row, body: list[Row]) -> bool:
    extents = Counter(width for width in map(extent, body) if width > 1)
    if not extents or _recurs(row, body) or all(map(is_number, filter(None, row))):
        return False
    return extent(row) != extents.most_common(1)[0][0] and not _has_row_numbers(row, body)


def _stands_out(row: Row, body: list[Row]) -> bool:
    """Whether the row has a word above a column in which every cell has digits."""
    if not body or any(map(is_number, row)) or _recurs(row, body):
        return False
    for position, name in enumerate(_aligned(row, body)):
        column = [each[position] for each in body if each != row and cell_at(each, position)]
        if name and column and all(map(is_number, column)):
            return True
        if name and column and not _has_digit(name) and all(map(_has_digit, column)):
            return True
    return False


def _has_digit(cell: str) -> bool:
    return any(map(str.isdigit, cell))


def _has_row_numbers(header: Row, body: list[Row]) -> bool:
    """R's write.table numbers the rows and leaves that column out of the header."""
    return len(body) > 1 and all(
        len(row) == len(header) + 1 and row[0] == str(number) for number, row in enumerate(body, 1)
    )


def _aligned(header: Row, body: list[Row]) -> Row:
    return ["", *header] if _has_row_numbers(header, body) else header
