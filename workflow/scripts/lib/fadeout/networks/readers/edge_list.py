"""Edge lists: plain text, CSV, TSV and workbook sheets, and the SNAP and KONECT dialects."""

import re
from dataclasses import replace
from functools import partial

import numpy as np

from fadeout.errors import InputError
from fadeout.networks.readers.columns import (
    end_columns,
    matching,
    names_edge_columns,
    weight_column,
)
from fadeout.networks.readers.dialects import Declared, declarations, without_attributes
from fadeout.networks.readers.labels import number_nodes, review_names
from fadeout.networks.readers.layout import SEPARATOR_NAMES, cell_at
from fadeout.networks.readers.listing import Listing
from fadeout.networks.readers.numbers import parse_numbers
from fadeout.networks.readers.options import FileOptions
from fadeout.networks.readers.table import Cells, Table
from fadeout.networks.readers.wording import counted, line_error, on_lines, quoted

_UNIX_TIMES = (3e8, 5e9)


def parse_edge_list(
    text: str, options: FileOptions, notes: list[str], separator: str | None = None
) -> Listing:
    names_columns = partial(names_edge_columns, options=options)
    text = without_attributes(text)
    table = Table(text, names_columns, notes, separator=separator, header=options.header)
    declared = declarations(table.comments)
    ends = end_columns(table, options)
    wanted = declared.weighted if options.weighted is None else options.weighted
    weight = []
    if wanted or options.weight_column is not None:
        weight = [weight_column(table, ends, options.weight_column)]
    kind = _direction_column(table)
    cells = table.cells([*ends, *weight, *kind])
    is_edge = _edge_rows(table, cells, ends, strict=options.source_column is None)

    listing = _name_nodes(table, cells, is_edge, declared, notes)
    notes.append(
        f"Read edges from {table.name(ends[0])} to {table.name(ends[1])}; the first, on line "
        f"{cells.lines[is_edge][0]}, is {listing.edge_name(0)}."
    )
    notes += _unused_columns(table, cells, [*ends, *weight, *kind], bool(weight))
    notes += _first_row_doubts(table, listing, options)
    listing = declared.applied_to(listing, notes)
    if kind:
        listing = _with_direction(listing, cells.columns[-1][is_edge])
    if not weight:
        return listing
    weights = parse_numbers(
        cells.columns[2][is_edge], cells.lines[is_edge], "weight", options.decimal, table.separator
    )
    notes.append(f"Took the weights from {table.name(weight[0])}.")
    if _UNIX_TIMES[0] < weights.min() and weights.max() < _UNIX_TIMES[1]:
        notes.append("The weights look like timestamps. If they are, leave out --weighted.")
    return replace(listing, weights=weights)


def _edge_rows(table: Table, cells: Cells, ends: tuple[int, int], strict: bool) -> np.ndarray:
    """Which rows are edges. The others hold one name and nothing else."""
    counts = cells.filled.sum(axis=1)
    is_edge = cells.filled[:, ends[0]] & cells.filled[:, ends[1]]
    broken = ~is_edge & ~(cells.filled[:, ends[0]] & (counts == 1))
    if broken.any() or not is_edge.any():
        raise line_error(
            cells.lines[np.argmax(broken)], "a node is missing. Fill it in or delete the row."
        )
    # Without a header, uneven rows mean names with spaces or a list of neighbours.
    usual = np.argmax(np.bincount(counts[is_edge]))
    for row in np.flatnonzero(is_edge & (counts != usual))[:1]:
        if strict and not table.header:
            raise line_error(
                cells.lines[row],
                f"{counted(counts[row], 'column')}, where most rows have {usual}. Write one edge "
                f"a row, with quotes round names that hold {SEPARATOR_NAMES[table.separator]}. "
                "If other columns may be empty, give --source-column and --target-column.",
            )
    return is_edge


def _name_nodes(
    table: Table, cells: Cells, is_edge: np.ndarray, declared: Declared, notes: list[str]
) -> Listing:
    sources, targets = cells.columns[:2]
    if declared.two_mode:
        notes.append("Two-mode network: the columns' nodes are distinct, named 'L1' and 'R1' on.")
        size = f"S{sources.itemsize + 8}"
        sources, targets = (b"L" + sources).astype(size), (b"R" + targets).astype(size)
    codes, labels = number_nodes(np.r_[sources, np.where(is_edge, targets, sources)])
    nodes = codes.reshape(2, -1).T
    notes += review_names(labels, nodes, cells.lines)
    listing = Listing(labels, nodes[is_edge, 0], nodes[is_edge, 1], lines=cells.lines[is_edge])
    if not is_edge.all():
        _check_lone_names(listing, nodes[~is_edge, 0], cells.lines[~is_edge], table.separator)
        notes.append(f"Kept a name alone as an isolated node ({on_lines(cells.lines[~is_edge])}).")
    return listing


def _check_lone_names(
    listing: Listing, nodes: np.ndarray, lines: np.ndarray, separator: str
) -> None:
    """A name alone declares an isolated node, unless it looks like the remains of an edge."""
    linked = np.zeros(len(listing.labels), bool)
    linked[listing.sources] = linked[listing.targets] = True
    names = set(listing.labels)
    for node, line in zip(nodes, lines, strict=True):
        name = listing.labels[node]
        if linked[node]:
            raise line_error(line, f"{quoted(name)} has no partner. Add it or delete the row.")
        halves = re.split(r"[\s,;|]+", name)[:2]
        if halves[1:] and (all(map(str.isdigit, halves)) or not names.isdisjoint(halves)):
            raise line_error(
                line,
                f"{quoted(name)} is not separated by {SEPARATOR_NAMES[separator]} like the other "
                "rows. Use one separator throughout.",
            )


def _direction_column(table: Table) -> list[int]:
    """Gephi writes Directed or Undirected on every row, under Type."""
    return [
        column
        for column in matching(table.header or [], "type")[:1]
        if cell_at(table.rows[0], column).casefold() in ("directed", "undirected")
    ]


def _with_direction(listing: Listing, kinds: np.ndarray) -> Listing:
    kinds = np.strings.lower(np.strings.strip(kinds))
    for edge in np.flatnonzero(kinds != kinds[0])[:1]:
        raise listing.edge_error(
            edge, "is of another type than the first. List undirected edges both ways, as directed."
        )
    return replace(listing, directed=bool(kinds[0] == b"directed"))


def _unused_columns(table: Table, cells: Cells, used: list[int], weighted: bool) -> list[str]:
    unused = [
        table.name(c) for c in range(table.width) if c not in used and cells.filled[:, c].any()
    ]
    if not unused:
        return []
    advice = "" if weighted else " If weights are there, give --weighted or --weight-column."
    return [f"Did not use {', '.join(unused[:8])}{', ...' if unused[8:] else ''}.{advice}"]


def _first_row_doubts(table: Table, listing: Listing, options: FileOptions) -> list[str]:
    """A header with unknown names, or a row of counts, cannot be told from an edge for sure."""
    if options.header is not None:
        return []
    if table.header:
        names = [name for name in table.header if name]
        if len(names) > 1 and set(names[:2]) <= set(listing.labels):
            raise InputError(
                f"{quoted(names[0])} and {quoted(names[1])} are in the header and are also nodes. "
                "Give --header or --no-header."
            )
        return []
    ends = [listing.sources[0], listing.targets[0]]
    first = [listing.labels[node] for node in ends]
    recurs = np.isin(listing.sources[1:], ends).any() or np.isin(listing.targets[1:], ends).any()
    if first[1] == str(len(listing.sources) - 1) and first[0] in (
        str(len(listing.labels) - extra) for extra in range(3)
    ):
        kind = "the numbers of nodes and edges"
    elif not recurs and len(listing.sources) > 1 and not all(map(str.isdigit, first)):
        kind = "a header or a title"
    else:
        return []
    return [f"Line {table.first_line} was read as an edge. If it is {kind}, give --header."]
