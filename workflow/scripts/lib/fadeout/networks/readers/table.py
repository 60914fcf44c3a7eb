"""Delimited text and workbook sheets as columns of bytes, with the line of every row.

Cells stay in fixed-width byte arrays: millions of Python strings would take five times as long.
"""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np
import pandas as pd

from fadeout import limits
from fadeout.errors import InputError
from fadeout.networks.readers.layout import (
    BLANKS,
    SEPARATOR_NAMES,
    NamesColumns,
    Row,
    cell_at,
    extent,
    find_layout,
    find_separator,
    split,
    split_rows,
)
from fadeout.networks.readers.wording import counted, line_error, on_lines, quoted

_SAMPLE_ROWS = 200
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


class Table:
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
        sample = list(islice(_filled_lines(content), _SAMPLE_ROWS))
        if not sample:
            raise InputError("has no data. Put quotes round names that start with # or %.")
        lines = [line for _, _, line in sample]
        self.separator = separator or find_separator(lines)
        rows = split_rows(lines, self.separator)
        layout = find_layout(rows, names_columns, header)
        start = layout.titles + (layout.header is not None)
        if start == len(sample):
            raise InputError("has a header but no rows. Check that it is the right file.")
        self.first_line, offset, _ = sample[start]
        self.rows = rows[start:]
        self.comments = [text for line, text in comments.items() if line < self.first_line]
        self.header = layout.header
        if self.header is None and header is not False:
            self.header = self._commented_header(names_columns)
        self.width = len(self.header) if self.header else max(map(extent, self.rows))
        self._content = content[offset:]
        self._notes = notes

        if comments:
            notes.append(f"Skipped {counted(len(comments), 'comment')} ({on_lines(comments)}).")
        notes += [
            f"Skipped line {line} as a title: {quoted(text)}."
            for line, _, text in sample[: layout.titles]
        ]
        if layout.header:
            notes.append(f"Took line {sample[layout.titles][0]} as the header.")

    def name(self, column: int) -> str:
        named = self.header and self.header[column]
        return f"column {quoted(named) if named else column + 1}"

    def used_columns(self) -> list[int]:
        """The columns that hold something in the first rows."""
        return [c for c in range(self.width) if any(cell_at(row, c) for row in self.rows)]

    def cells(self, columns: list[int]) -> Cells:
        longest = max(len(cell_at(row, c).encode()) for row in self.rows for c in columns)
        size = 8 * (longest // 8 + 1)
        while True:
            try:
                arrays = self._parse(columns, size, max(self.width, *map(len, self.rows)))
            except pd.errors.ParserError:
                arrays = self._parse(columns, size, self._most_cells())
            if not any(arrays[c].view(np.uint8)[size - 1 :: size].any() for c in columns):
                break
            size *= 2  # A cell filled its field, so it may have been cut.
        lines = self._line_numbers(len(arrays[0]))
        filled = np.column_stack([array != b"" for array in arrays])
        keep = filled.any(axis=1) & ~self._repeated_headers(arrays, columns, lines)
        too_wide = keep & filled[:, self.width :].any(axis=1)
        if too_wide.any():
            raise self._too_wide(lines[too_wide][0])
        return Cells(lines[keep], [arrays[c][keep] for c in columns], filled[keep, : self.width])

    def _commented_header(self, names_columns: NamesColumns) -> Row | None:
        for comment in reversed(self.comments):
            row = split(comment.lstrip("#% "), self.separator)
            if len(row) == len(self.rows[0]) and names_columns(row):
                return row
        return None

    def _parse(self, columns: list[int], size: int, most_cells: int) -> list[np.ndarray]:
        """Of the columns that were not asked for, one byte tells whether a cell is empty."""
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
            lines = (line.replace("\t", " ").strip() + "\n" for line in lines)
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
            f"hold {SEPARATOR_NAMES.get(self.separator, 'the separator')}, or remove the extra "
            "cells.",
        )

    def _repeated_headers(
        self, arrays: list[np.ndarray], columns: list[int], lines: np.ndarray
    ) -> np.ndarray:
        """Files joined end to end have their header more than once."""
        if not self.header:
            return np.zeros(len(lines), bool)
        repeated = np.all([arrays[c] == self.header[c].encode() for c in columns], axis=0)
        if repeated.any():
            self._notes.append(f"Skipped the header again on {on_lines(lines[repeated])}.")
        return repeated


def _find_comments(content: bytes) -> dict[int, str]:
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
