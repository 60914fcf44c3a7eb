"""Delimited text and workbook sheets as columns of bytes, with the line of every row.

Cells stay in fixed-width byte arrays: millions of Python strings would take five times as long.
"""

import csv
import io
import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, zip_longest

import numpy as np

from fadeout.errors import InputError
from fadeout.readers.tables.layout import (
    BLANKS,
    NamesColumns,
    Row,
    cell_at,
    extent,
    find_layout,
    find_separator,
    is_default_header,
    separator_name,
    split,
    split_rows,
)
from fadeout.support import limits
from fadeout.support.wording import counted, line_error, on_lines, quoted

FIRST_ROWS = 200
#: Enough to show a loop in a thousand rows, and few enough to take some hundredths of a second.
SAMPLE_ROWS = 10_000
#: The csv module reads this much in the time that pandas takes to import.
_MOST_BYTES_WITHOUT_PANDAS = 2**19
# Code fences and ruled lines count as comments. A spreadsheet's error, such as #REF!, does not.
_COMMENT = re.compile(
    rb'\n[ \t]*(?:[#%](?!N/A|NAME\?|[A-Z/0]+!)|"[#%] |//|```|[|+: ]*[-=]{3}[-=|+: ]*(?=\n))([^\n]*)'
)
_TRAILING_COMMENT = re.compile(rb"(?m)^([-+\d.eE,; \t]+?|[^\n,;|\"\t]+?)[ \t]+#(?: [^\n]*)?$")
_SEPARATOR_HINT = re.compile(rb'\n"?sep=(.)"?[^\w\n]*(?=\n)')


@dataclass(frozen=True)
class Cells:
    """The table's rows that are not blank."""

    lines: np.ndarray
    columns: list[np.ndarray]
    #: `filled[row, column]` for every column of the table, asked for or not.
    filled: np.ndarray

    def only(self, rows: np.ndarray) -> "Cells":
        return Cells(self.lines[rows], [cells[rows] for cells in self.columns], self.filled[rows])


class Table(ABC):
    header: Row | None
    #: The first rows under the header.
    rows: list[Row]
    row_lines: Sequence[int]
    width: int
    separator: str
    #: The comments above the first row.
    comments: list[str]

    @property
    def first_line(self) -> int:
        return self.row_lines[0]

    def name(self, column: int) -> str:
        named = self.header and self.header[column]
        return f"column {quoted(named) if named else column + 1}"

    def used_columns(self) -> list[int]:
        """The columns that hold something in the first rows."""
        return [c for c in range(self.width) if any(cell_at(row, c) for row in self.rows)]

    @cached_property
    def sample(self) -> list[Row]:
        """Every row of a small table, or rows from all through a large one, in order."""
        return self._spread_rows()

    @abstractmethod
    def cells(self, columns: list[int]) -> Cells: ...

    @abstractmethod
    def _spread_rows(self) -> list[Row]: ...


class TextTable(Table):
    """A table whose separator, comments, titles and header have been found."""

    def __init__(
        self,
        text: str,
        names_columns: NamesColumns,
        notes: list[str],
        *,
        separator: str | None = None,
        header: bool | None = None,
    ) -> None:
        # With a line end in front, line n starts after the nth line end.
        content = b"\n" + text.encode()
        if hint := _SEPARATOR_HINT.match(content):
            separator, content = hint[1].decode("latin-1"), b"\n" + content[hint.end() :]
        comments = _find_comments(content)
        content = _blank_comments(content, bool(comments))
        sample = list(islice(_filled_lines(content), FIRST_ROWS))
        if not sample:
            raise InputError("has no data. Put quotes round names that start with # or %.")
        lines = [line for _, _, line in sample]
        self.separator = separator or find_separator(lines)
        rows = split_rows(lines, self.separator)
        layout = find_layout(rows, names_columns, header)
        start = layout.titles + (layout.header is not None)
        if start == len(sample):
            raise InputError("has a header but no rows. Check that it is the right file.")
        self.row_lines = [line for line, _, _ in sample[start:]]
        self.rows = rows[start:]
        self.titles = {sample[place][0]: rows[place] for place in range(layout.titles)}
        self.comments = [text for line, text in comments.items() if line < self.first_line]
        self.header = layout.header
        if self.header and header is None and is_default_header(self.header):
            self.header = [""] * len(self.header)  # Its numbers would be mistaken for positions.
        if self.header is None and header is not False:
            self.header = self._commented_header(names_columns)
        self.width = len(self.header) if self.header else max(map(extent, self.rows))
        self._content = content[sample[start][1] :]
        self._notes = notes

        if comments:
            notes.append(f"Skipped {counted(len(comments), 'comment')} ({on_lines(comments)}).")
        notes += [
            f"Skipped line {line} as a title: {quoted(text)}."
            for line, _, text in sample[: layout.titles]
        ]
        if layout.header:
            notes.append(f"Took line {sample[layout.titles][0]} as the header.")

    def cells(self, columns: list[int]) -> Cells:
        arrays = self._parse_small(columns) or self._parse_large(columns)
        lines = self._line_numbers(len(arrays[0]))
        filled = np.column_stack([array != b"" for array in arrays])
        keep = filled.any(axis=1) & ~self._repeated_headers(arrays, columns, lines)
        too_wide = keep & filled[:, self.width :].any(axis=1)
        if too_wide.any():
            raise self._too_wide(lines[too_wide][0])
        cells = Cells(lines, [arrays[c] for c in columns], filled[:, : self.width])
        return cells if keep.all() else cells.only(keep)

    def _spread_rows(self) -> list[Row]:
        content = self._content
        stream = io.BytesIO(content)
        lines = list(islice(stream, SAMPLE_ROWS + 1))
        if len(lines) > SAMPLE_ROWS:
            places = range(0, len(content), len(content) // SAMPLE_ROWS)
            lines = []
            for start in dict.fromkeys(content.rfind(b"\n", 0, place) + 1 for place in places):
                stream.seek(start)
                lines.append(stream.readline())
        rows = (split(line.decode().rstrip("\n"), self.separator) for line in lines)
        return [row for row in rows if any(row) and row != self.header]

    def _parse_small(self, columns: list[int]) -> list[np.ndarray] | None:
        """None for a large table, or for one with odd quotes, which pandas takes more kindly."""
        content = self._content
        quoted_tabs = self.separator == BLANKS and b"\t" in content and b'"' in content
        if len(content) > _MOST_BYTES_WITHOUT_PANDAS or quoted_tabs:
            return None
        with suppress(InputError):
            rows = [row for _, row in self._strict_rows()]
            longest = max(len(cell) for row in rows for cell in row)
            width = max(self.width, *map(len, rows))
            # One very long or very wide row would set the size of all.
            if len(rows) * (width + longest * len(columns)) < 200 * _MOST_BYTES_WITHOUT_PANDAS:
                wanted = set(columns)
                by_column = zip_longest(*rows, [""] * width, fillvalue="")
                return [
                    np.array([cell.encode() for cell in cells[:-1]], bytes if c in wanted else "S1")
                    for c, cells in enumerate(by_column)
                ]
        return None

    def _parse_large(self, columns: list[int]) -> list[np.ndarray]:
        from pandas.errors import ParserError

        longest = max(len(cell_at(row, c).encode()) for row in self.rows for c in columns)
        size = 8 * (longest // 8 + 1)
        while True:
            try:
                arrays = self._parse(columns, size, max(self.width, *map(len, self.rows)))
            except ParserError:
                arrays = self._parse(columns, size, self._most_cells())
            if not any(arrays[c].view(np.uint8)[size - 1 :: size].any() for c in columns):
                return arrays
            size *= 2  # A cell filled its field, so it may have been cut.

    def _commented_header(self, names_columns: NamesColumns) -> Row | None:
        for comment in reversed(self.comments):
            row = split(comment.lstrip("#% "), self.separator)
            if len(row) == len(self.rows[0]) and names_columns(row):
                return row
        return None

    def _parse(self, columns: list[int], size: int, most_cells: int) -> list[np.ndarray]:
        """Of the columns that were not asked for, one byte tells whether a cell is empty."""
        import pandas as pd

        wanted = set(columns)
        sizes = [size if column in wanted else 1 for column in range(most_cells + 1)]
        limits.check_memory(3 * self._content.count(b"\n") * sum(sizes), "reading it")
        # A full first row keeps pandas from taking a longer row's first cell as an index.
        first_row = self.separator.join("x" * len(sizes)).encode() + b"\n"
        frame = pd.read_csv(
            io.BytesIO(first_row + self._content),
            sep=r"\s+" if self.separator == BLANKS else self.separator,
            header=None,
            dtype={column: f"S{length}" for column, length in enumerate(sizes)},
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
            low_memory=False,
        )
        return [np.asarray(frame[c], f"S{length}")[1:] for c, length in enumerate(sizes)]

    def _line_numbers(self, rows: int) -> np.ndarray:
        if rows == self._content.count(b"\n") + (not self._content.endswith(b"\n")):
            return self.first_line + np.arange(rows)
        # A quoted cell spans lines, or a stray quote has swallowed some.
        lines = [line for line, _ in self._strict_rows()]
        return np.array(lines[:rows])

    def _strict_rows(self) -> Iterator[tuple[int, Row]]:
        lines: Iterable[str] = io.StringIO(self._content.decode())
        if self.separator == BLANKS:
            lines = (line.replace("\t", " ").strip(" \n") + "\n" for line in lines)
        reader = csv.reader(lines, delimiter=self.separator, skipinitialspace=True, strict=True)
        line = self.first_line
        try:
            for row in reader:
                yield line, row
                line = self.first_line + reader.line_num
        except csv.Error as error:
            raise line_error(line, "a quote is not closed. Close it or remove it.") from error

    def _most_cells(self) -> int:
        """Find the row that pandas stopped at. Only trailing separators are not a fault."""
        most = self.width
        for line, row in self._strict_rows():
            if extent(row) > self.width:
                raise self._too_wide(line)
            most = max(most, len(row))
        return most

    def _too_wide(self, line: int) -> InputError:
        return line_error(
            line,
            f"more than {counted(self.width, 'column')}. Put quotes round names and numbers that "
            f"hold {separator_name(self.separator)}, or remove the extra "
            "cells.",
        )

    def _repeated_headers(
        self, arrays: list[np.ndarray], columns: list[int], lines: np.ndarray
    ) -> np.ndarray:
        """Files joined end to end have their header more than once."""
        if not self.header or not any(self.header):
            return np.zeros(len(lines), bool)
        repeated = np.all([arrays[c] == self.header[c].encode() for c in columns], axis=0)
        if repeated.any():
            self._notes.append(f"Skipped the header again on {on_lines(lines[repeated])}.")
        return repeated


def uncommented_lines(text: str) -> Iterator[tuple[int, str]]:
    """The number and text of each line that holds data, for rows of any length."""
    content = _blank_comments(b"\n" + text.encode(), whole_lines=True)
    return ((number, line) for number, _, line in _filled_lines(content))


def _find_comments(content: bytes) -> dict[int, str]:
    # A search for single bytes is much faster than the pattern.
    if not any(mark in content for mark in b"#%/`-="):
        return {}
    comments, line, position = {}, 0, 0
    for match in _COMMENT.finditer(content):
        line += content.count(b"\n", position, match.start() + 1)
        position = match.start() + 1
        comments[line] = match[1].decode()
    return comments


def _blank_comments(content: bytes, whole_lines: bool) -> bytes:
    """Remove comments but not their line ends, so that line numbers stay right."""
    if whole_lines:
        content = _COMMENT.sub(b"\n", content)
    return _TRAILING_COMMENT.sub(rb"\1", content) if b"#" in content else content


def _filled_lines(content: bytes) -> Iterator[tuple[int, int, str]]:
    """The number, offset and text of each line that holds more than separators."""
    offset = 0
    for number, line in enumerate(io.BytesIO(content)):
        if line.strip(b' \t\n,;|"'):
            yield number, offset, line.decode().rstrip("\n")
        offset += len(line)
