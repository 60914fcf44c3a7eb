"""Adjacency lists: each row names a node, and then its neighbours."""

import re
from string import digits

import numpy as np

from fadeout.errors import InputError
from fadeout.networks.file_options import FileOptions
from fadeout.readers.listing import Listing
from fadeout.readers.tables.labels import number_nodes, review_names
from fadeout.readers.tables.layout import (
    BLANKS,
    Row,
    extent,
    find_separator,
    is_missing,
    is_number,
    split,
)
from fadeout.readers.tables.table import FIRST_ROWS, uncommented_lines
from fadeout.support.wording import counted, line_error, quoted, some

_OWNER_AND_COLON = re.compile(r'\s*("[^"]*"|[^\s:,;"][^:,;"]*?)\s*(?::|->)(?:\s+|$|(?=\d))(.*)')


def parse_adjacency_list(
    text: str, options: FileOptions, notes: list[str], separator: str | None = None
) -> Listing:
    lines, rows = _rows(text, separator)
    start = _skip_heading(lines, rows, options.header, notes)
    lines, rows = lines[start:], rows[start:]
    for line, row in zip(lines, rows, strict=True):
        if not row[0]:
            raise line_error(line, "the row's own node is missing. Fill it in or delete the row.")
    # Spreadsheets and R pad the shorter rows.
    owners = {row[0] for row in rows}
    gaps = {cell for row in rows for cell in row if is_missing(cell)} - owners
    if gaps - {""}:
        notes.append(f"Took {quoted(max(gaps))} as an empty cell.")
    rows = [[cell for cell in row if cell not in gaps] for row in rows]
    _check_remarks(rows, lines[0] if lines else 1)
    sizes = np.array(list(map(len, rows)), int)
    if sizes.max(initial=0) < 2:
        raise InputError("lists no neighbours. Separate them by a space, tab, comma or semicolon.")
    nodes, labels = number_nodes(np.array([cell.encode() for row in rows for cell in row]))
    cell_lines, starts = np.repeat(lines, sizes), np.cumsum(sizes) - sizes
    notes += review_names(labels, nodes[:, None], cell_lines)
    for node, label in enumerate(labels):
        if re.fullmatch(r"\d+([\s,;|]+\d+)+|\d*\.\d+|\{.*", label) and label not in owners:
            raise line_error(
                cell_lines[np.argmax(nodes == node)],
                f"{quoted(label)} is not one node. Use one separator throughout, and no weights.",
            )
    targets = np.delete(nodes, starts)
    sources = np.repeat(nodes[starts], sizes - 1)
    listing = Listing(labels, sources, targets, lines=np.delete(cell_lines, starts))
    notes.append(
        f"Read {counted(len(rows), 'row')} of a node and its neighbours; the first edge is "
        f"{listing.edge_name(0)}."
    )
    return listing


def _rows(text: str, separator: str | None) -> tuple[list[int], list[Row]]:
    numbered = list(uncommented_lines(text))
    if numbered and (hint := re.fullmatch(r'"?sep=(.)"?\W*', numbered[0][1])):
        separator, numbered = hint[1], numbered[1:]
    if not numbered:
        raise InputError("has no data. Put quotes round names that start with # or %.")
    texts = [line for _, line in numbered]
    marked = [_OWNER_AND_COLON.fullmatch(line) for line in texts]
    owners: list[Row] = [[] for _ in texts]
    if 2 * sum(map(bool, marked)) > len(texts) and not separator:
        owners = [[found[1].strip('"')] if found else [] for found in marked]
        texts = [
            found[2].strip("[] ") if found else t for found, t in zip(marked, texts, strict=True)
        ]
    separator = separator or find_separator(texts[:FIRST_ROWS])
    if separator == BLANKS and not any(owners):
        # Rows of one name with a space in it may outnumber the rows that have a separator.
        marks = [m for m in "\t;," if 4 * sum(m in line for line in texts) > len(texts)]
        separator = marks[0] if marks and re.search(r"[^\W\d] +[^\W\d]", text) else BLANKS
    rows = [owner + split(t, separator, None) for owner, t in zip(owners, texts, strict=True)]
    margin = min(next((c for c, cell in enumerate(row) if cell), 0) for row in rows)
    return [number for number, _ in numbered], [row[margin:] or [""] for row in rows]


def _skip_heading(lines: list[int], rows: list[Row], header: bool | None, notes: list[str]) -> int:
    """How many rows come before the nodes. Rows differ in length, so only their names tell."""
    if header is False:
        return 0
    start = 0
    while start < min(len(rows) - 1, FIRST_ROWS) and _is_heading(rows[start], rows[start + 1 :]):
        notes.append(f"Skipped line {lines[start]} as a heading: {quoted(' '.join(rows[start]))}.")
        start += 1
    if header and all(extent(row) < 2 for row in rows[:start]):
        wide = next((place for place, row in enumerate(rows) if extent(row) > 1), 0)
        start = 1 + (wide if _stands_alone(rows[wide], rows[wide + 1 :]) else 0)
        notes.append(f"Took line {lines[start - 1]} as the header.")
    if start:
        _check_header(rows[start - 1], lines[start - 1])
    elif _stands_alone(rows[0], rows[1:]) and not rows[0][0].isdigit():
        if extent(rows[0]) == 1 and len(rows) > 1 and not re.search(r"\d", rows[0][0]):
            raise line_error(
                lines[0],
                f"{quoted(rows[0][0])} may be a title or an isolated node. If it is a title, give "
                "--header. If it is a node, give --no-header.",
            )
        notes.append(f"Line {lines[0]} was read as nodes. If it is a heading, give --header.")
    return start


def _check_header(row: Row, line: int) -> None:
    """Beside friend 1 and friend 2, a column such as age would become neighbours too."""
    stems = [name.rstrip(digits) for name in row[1:] if name]
    usual = max(stems, key=stems.count, default="")
    others = [name for name in row[1:] if name and name.rstrip(digits) != usual]
    if stems.count(usual) > 1 and others:
        raise line_error(
            line, f"the columns {some(others)} do not seem to hold neighbours. Remove them."
        )


def _check_remarks(rows: list[Row], line: int) -> None:
    """Where neighbours have rows of their own, a word in every row that has none is a remark."""
    owners = {row[0] for row in rows}
    strangers = {cell for row in rows for cell in row} - owners
    if len(rows) > 3 and len(strangers) <= 2 and sum(map(len, rows)) > 3 * len(rows):
        for name in strangers:
            if not name.isdigit() and sum(name in row for row in rows) >= len(rows) - 1:
                raise line_error(
                    line,
                    f"{quoted(name)} is in nearly every row, but has no row of its own. Remove "
                    "that column or, if it is a node, add a row with its name.",
                )


def _stands_alone(row: Row, body: list[Row]) -> bool:
    names = set(row) - {""}
    return all(names.isdisjoint(other) for other in body)


def _is_heading(row: Row, body: list[Row]) -> bool:
    words = {cell for cell in row if cell and not is_number(cell)}
    if not words or not _stands_alone(list(words), body):
        return False
    if all(other[0].isdigit() for other in body[3:] or body[-1:]):
        return True
    if extent(row) == 1:
        # A name alone is an isolated node, unless it has more words than any other.
        return row[0].count(" ") > max(other[0].count(" ") for other in body)
    # Where every neighbour has a row of its own, a row whose names have none is not of nodes.
    owners = {other[0] for other in body}
    return len(body) > 2 and all(c in owners or is_missing(c) for other in body[1:] for c in other)
