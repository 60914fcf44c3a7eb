"""Files that list nodes: one name a line, or a table with a column of names."""

import csv
import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from fadeout.errors import InputError
from fadeout.infection.names import Names
from fadeout.readers.files.unpack import NODE_TABLES, unpack
from fadeout.support.storage import atomic_path
from fadeout.support.tables import as_text
from fadeout.support.wording import counted, line_error, naming, quoted

Row = tuple[int, list[str]]

_HEADER = re.compile(r"(node|vertex|person)s?[ _]?(id|name|label)?|ids?|names?|labels?", re.I)
#: A column that says who is vaccinated, which makes the table more than a list of them.
_STATUS = re.compile(r"vacc|immun|status|dose", re.I)
_MOST_TITLES = 5


def read_node_list(path: Path, names: Names, notes: list[str]) -> np.ndarray:
    """The nodes, each once. A name that the network lacks is refused."""
    found: list[str] = []
    with naming(path):
        text, separator = unpack(path, NODE_TABLES, found).text(NODE_TABLES, found)
        nodes = []
        for line, name in _entries(_rows(text, separator, names), names, found):
            if not name:
                raise line_error(line, "the node's name is missing. Fill it in or delete the row.")
            try:
                nodes.append(names.node(name))
            except InputError as error:
                raise line_error(line, str(error)) from None
    if repeated := len(nodes) - len(set(nodes)):
        found.append(f"Skipped {counted(repeated, 'repeated name')}.")
    if not nodes:
        found.append("Warning: it names no node, so nobody is vaccinated.")
    notes += [f"{path.name}: {note}" for note in found]
    return np.unique(nodes).astype(int)


def write_node_list(path: Path, chosen: Sequence[str], names: Names) -> None:
    """One name a line. A .csv file, and one that would be empty, starts with a header."""
    headed = (path.suffix.lower() == ".csv" or not chosen) and names.find("node") is None
    with atomic_path(path) as scratch, scratch.open("w", newline="", encoding="utf-8") as file:
        rows = [["node"]] * headed + [[as_text(name)] for name in chosen]
        csv.writer(file, lineterminator="\n").writerows(rows or [["# nobody"]])


def _rows(text: str, separator: str | None, names: Names) -> list[Row]:
    """Each filled line's number and cells. A line that is a name is never split, nor a comment."""
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    unnamed = [line for _, line in lines if names.find(line) is None]
    unquoted = re.sub(r'"[^"]*"|(?m:^\s*#.*)', "", "\n".join(unnamed))
    separator = separator or max(",;\t|", key=unquoted.count)
    rows = []
    for number, line in lines:
        cells = [line]
        if names.find(line) is None:
            try:
                cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
            except csv.Error:
                raise line_error(number, "this is too long for a name. Write one a line.") from None
            if (
                re.match(r"\s*(#(?![A-Z/0]+[!?]|N/A)|sep=)", cells[0])
                and names.find(cells[0]) is None
            ):
                continue
        if any(cell.strip() for cell in cells):
            rows.append((number, [cell.strip() for cell in cells]))
    return rows


def _entries(rows: list[Row], names: Names, notes: list[str]) -> list[tuple[int, str]]:
    for place, (line, cells) in enumerate(rows[: _MOST_TITLES + 1]):
        if any(names.find(cell) is not None for cell in cells):
            break
        if any(map(_HEADER.fullmatch, cells)):
            if place:
                notes.append(f"Skipped what stands above the header on line {line}.")
            return _column(rows[place], rows[place + 1 :], names, notes)
    entries = [(line, cell) for line, cells in rows for cell in cells if cell]
    if len(entries) > len(rows) > 1:
        line = next(line for line, cells in rows if sum(map(bool, cells)) > 1)
        raise line_error(
            line, "it is unclear which column holds the nodes. Add a header that names it 'node'."
        )
    return entries


def _column(header: Row, rows: list[Row], names: Names, notes: list[str]) -> list[tuple[int, str]]:
    titles = header[1]
    for line, cells in rows:
        if any(cells[len(titles) :]):
            raise line_error(line, "more cells than the header has. Write one node a line.")
    for title in filter(_STATUS.search, titles):
        raise InputError(
            f"has a column {quoted(title)}, but every node in this file would be vaccinated. Keep "
            "only the rows of those that are, and delete that column."
        )
    columns = [
        [(line, cells[column] if column < len(cells) else "") for line, cells in rows]
        for column in range(len(titles))
    ]
    named = [column for column, title in enumerate(titles) if _HEADER.fullmatch(title)]
    best = max(named, key=lambda c: sum(names.find(name) is not None for _, name in columns[c]))
    if sum(map(bool, titles)) > 1:
        notes.append(f"Vaccinated every node in the column {quoted(titles[best])}.")
    return [(line, name) for line, name in columns[best] if name != titles[best]]
