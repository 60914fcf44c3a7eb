"""The shape of a table, judged from its first rows: separator, titles and header."""

import csv
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from string import digits

from fadeout.errors import InputError

BLANKS = " "
SEPARATOR_NAMES = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", BLANKS: "spaces"}

Row = list[str]
NamesColumns = Callable[[Row], bool]

_NUMBER = re.compile(r"[-+]?(\d[\d.,]*|[.,]\d+)([eE][-+]?\d+)?")
_MISSING = re.compile(
    r"|n/?a|<na>|nan|null|none|-?inf|[-.?]|\\N|#(n/a|name\?|[a-z/0]+!)", re.IGNORECASE
)
_IDS_BETWEEN_SPACES = re.compile(r"\d+ +\d+([ \t]+[-+\d.,eE]+)*")
_DECIMAL_COMMA_LAST = re.compile(r"[^\s,]+ +[^\s,]+( +\d+(,\d+)?)+")
_MOST_TITLES = 20


@dataclass(frozen=True)
class Layout:
    """The sample's first `titles` rows are skipped; the header, if any, comes next."""

    titles: int
    header: Row | None


def separator_name(separator: str) -> str:
    return SEPARATOR_NAMES.get(separator, repr(separator))


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def is_missing(cell: str) -> bool:
    """Whether the cell is empty, or holds one of the marks that programs write for no value."""
    return _MISSING.fullmatch(cell) is not None


def split(line: str, separator: str, longest: int | None = 100_000) -> Row:
    """A look at the start of a very long line is enough to judge a table by."""
    if separator == BLANKS:
        line = line.replace("\t", " ").strip()
    line = line[:longest]
    if '"' in line:
        try:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
        except csv.Error as error:
            raise InputError("has a quote that is not closed. Close it or remove it.") from error
    else:
        cells = line.split(separator)
        if separator == BLANKS or not line:
            cells = list(filter(None, cells))
    return [cell.strip() for cell in cells]


def cell_at(row: Row, column: int) -> str:
    return row[column] if column < len(row) else ""


def extent(row: Row) -> int:
    """The row's length without its trailing empty cells."""
    return max((position for position, cell in enumerate(row, 1) if cell), default=0)


def find_separator(lines: list[str]) -> str:
    """The mark that splits most lines. Blanks come last, because names may hold them."""
    lines = [re.sub(r'"[^"]*"', "quoted", line) for line in lines]
    splits = {
        mark: {line for line in lines if extent(split(line, mark)) > 1} for mark in SEPARATOR_NAMES
    }
    best = max((mark for mark in splits if mark != BLANKS), key=lambda mark: len(splits[mark]))
    only_by_blanks = [line for line in splits[BLANKS] if best not in line]
    if not splits[best] or len(only_by_blanks) > len(splits[best]):
        return BLANKS
    # Two files look delimited but are not: tabs and spaces mixed, and `a b 0,5`.
    if best == "\t" and any(_IDS_BETWEEN_SPACES.fullmatch(line.strip()) for line in lines):
        return BLANKS
    if best == "," and all(_DECIMAL_COMMA_LAST.fullmatch(line.strip()) for line in splits[best]):
        return BLANKS
    return best


def split_rows(lines: list[str], separator: str) -> list[Row]:
    rows = [split(line, separator) for line in lines]
    # R's write.table numbers the rows, in quotes, and leaves that column out of the header.
    numbered = all(line.startswith(f'"{number}"') for number, line in enumerate(lines[1:], 1))
    if numbered and lines[0].startswith('"') and len(rows[-1]) == len(rows[0]) + 1:
        rows[0].insert(0, "")
    return rows


def is_default_header(row: Row) -> bool:
    """What pandas writes above an index and columns that have no names."""
    numbers = list(map(str, range(extent(row) - 1)))
    return extent(row) > 2 and row[0] in ("", "Unnamed: 0") and row[1 : extent(row)] == numbers


def find_layout(rows: list[Row], names_columns: NamesColumns, header: bool | None) -> Layout:
    """`names_columns` tells whether a row holds the column names that the caller knows."""
    for titles, row in enumerate(rows[:_MOST_TITLES] if header is not False else ()):
        body = rows[titles + 1 :]
        if is_default_header(row) and not titles and any(cell_at(each, 0) for each in body):
            return Layout(titles, row)
        if names_columns(row) and _is_header(rows[:titles], row, body):
            return Layout(titles, row)
    titles = 0
    while titles < _MOST_TITLES and _is_title(rows[titles], rows[titles + 1 :]):
        titles += 1
    first, body = rows[titles], rows[titles + 1 :]
    if header or (header is None and _stands_out(first, body)):
        return Layout(titles, first)
    return Layout(titles, None)


def _recurs(row: Row, body: list[Row]) -> bool:
    names = {*row[:2], *(cell for cell in row if not is_number(cell))} - {""}
    return any(names.intersection(other) for other in body if other != row)


def _is_header(above: list[Row], row: Row, body: list[Row]) -> bool:
    """Names such as node1 and node2 may be nodes too, so the rows around them decide."""
    if any(_recurs(title, [row, *body]) for title in above):
        return False
    names = {cell.casefold() for cell in row}
    if {"source", "target"} <= names or {"from", "to"} <= names or _stands_out(row, body):
        return not _has_likes(row, body)
    short = max(map(len, row)) < 4
    among_edges = short and any(extent(title) == extent(row) for title in above)
    return bool(body) and not (among_edges or _recurs(row, body) or _has_likes(row, body))


def _has_likes(row: Row, body: list[Row]) -> bool:
    """Whether names such as n1 and n2 are followed by n3."""
    stems = {cell.rstrip(digits) for cell in row[:2] if cell[-1:].isdigit()} - {""}
    return any(cell.rstrip(digits) in stems for other in body if other != row for cell in other)


def _is_title(row: Row, body: list[Row]) -> bool:
    extents = Counter(width for width in map(extent, body) if width > 1)
    if not extents or _recurs(row, body) or _only_numbers(row):
        return False
    if extent(row) != extents.most_common(1)[0][0]:
        return True
    # A title may be as wide as the table, when a header of words follows it above numbers.
    numbers_below = len(body) > 1 and all(map(is_number, body[1][:2]))
    return numbers_below and body[0] != row and _stands_out(body[0], body[1:])


def _stands_out(row: Row, body: list[Row]) -> bool:
    """Whether the row has a word above a column in which every cell has digits."""
    if any(map(is_number, row)) or _only_numbers(row) or _recurs(row, body):
        return False
    for position, name in enumerate(row):
        column = [each[position] for each in body if each != row and cell_at(each, position)]
        if name and column and all(map(is_number, column)):
            return True
        if name and column and not _has_digit(name) and all(map(_has_digit, column)):
            return True
    return False


def _only_numbers(row: Row) -> bool:
    return all(map(is_number, re.findall(r"[^\s,;|]+", " ".join(row))))


def _has_digit(cell: str) -> bool:
    return any(map(str.isdigit, cell))
