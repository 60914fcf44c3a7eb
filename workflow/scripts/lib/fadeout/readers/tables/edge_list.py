"""Edge lists: plain text, CSV, TSV and workbook sheets, and the SNAP and KONECT dialects."""

import re
from dataclasses import replace
from functools import partial

import numpy as np

from fadeout.errors import InputError
from fadeout.networks.file_options import FileOptions
from fadeout.readers.filters import Style, rows_meeting
from fadeout.readers.listing import Listing, numbered
from fadeout.readers.tables.columns import Ends, end_columns, weight_column
from fadeout.readers.tables.dialects import Declared, declarations, without_attributes
from fadeout.readers.tables.doubts import (
    refuse_absent_ties,
    refuse_codes,
    refuse_missing_marks,
)
from fadeout.readers.tables.evidence import UNIX_TIMES
from fadeout.readers.tables.header import find_column, matching, names_edge_columns
from fadeout.readers.tables.labels import (
    joined_names,
    missing_cells,
    number_nodes,
    review_names,
)
from fadeout.readers.tables.layout import cell_at, separator_name
from fadeout.readers.tables.numbers import parse_weights
from fadeout.readers.tables.table import Cells, Table, TextTable
from fadeout.readers.tables.times import parse_times, time_columns
from fadeout.support.wording import counted, line_error, on_lines, quoted

_IF_NEIGHBOURS = " If each row lists a node and its neighbours, give --format adjlist."


def parse_edge_list(
    text: str, options: FileOptions, notes: list[str], separator: str | None = None
) -> Listing:
    names_columns = partial(names_edge_columns, options=options)
    text = without_attributes(text)
    table = TextTable(text, names_columns, notes, separator=separator, header=options.header)
    return list_edges(table, options, notes)


def list_edges(table: Table, options: FileOptions, notes: list[str]) -> Listing:
    declared = declarations(table.comments)
    ends = end_columns(table, options, declared.directed is not None, notes)
    wanted = declared.weighted if options.weighted is None else options.weighted
    weight = []
    if options.weight_column is not None:
        weight = [weight_column(table, ends, (), options.weight_column)]
    times = time_columns(table, [*ends[0], *ends[1], *weight], options)
    if wanted and not weight:
        weight = [weight_column(table, ends, times, None)]
    kind = _direction_column(table)
    tested = [find_column(table, condition.column) for condition in options.conditions()]
    used = [*ends[0], *ends[1], *weight, *times, *kind, *tested]
    cells = _wanted_rows(table, table.cells(used), ends, options, notes)
    column = dict(zip(used, cells.columns, strict=True))
    is_edge = _edge_rows(table, cells, ends, strict=options.source_column is None)

    parts = [
        np.r_[column[a], np.where(is_edge, column[b], column[a])]
        for a, b in zip(*ends, strict=True)
    ]
    listing = _name_nodes(table, parts, cells.lines, is_edge, declared, notes)
    source, target = (" and ".join(map(table.name, end)) for end in ends)
    notes.append(
        f"Read edges from {source} to {target}; the first, on line "
        f"{cells.lines[np.argmax(is_edge)]}, is {listing.edge_name(0)}."
    )
    unused = [c for c in range(table.width) if c not in used and cells.filled[:, c].any()]
    notes += _unused_note(table, unused, bool(weight))
    notes += _first_row_doubts(table, listing, options)
    if options.skip_unpaired is None:
        refuse_missing_marks(listing)
    if len(parts) == 1:
        notes += refuse_codes(table, listing, (ends[0][0], ends[1][0]), options)
    if not weight and options.weighted is None and declared.directed is None:
        notes += refuse_absent_ties(table, listing, unused, options)
    listing = declared.applied_to(listing, notes, complete=not (tested or options.skip_unpaired))
    if kind:
        listing = _with_direction(listing, column[kind[0]][is_edge])
    if times:
        timed = {c: column[c][is_edge] for c in times}
        seconds = parse_times(table, timed, cells.lines[is_edge], options, notes)
        listing = replace(listing, seconds=seconds)
    if not weight:
        return listing
    weights = parse_weights(
        column[weight[0]][is_edge], cells.lines[is_edge], "weight", options, table.separator
    )
    notes.append(f"Took the weights from {table.name(weight[0])}.")
    if UNIX_TIMES[0] < weights.min() and weights.max() < UNIX_TIMES[1]:
        notes.append("The weights look like timestamps. If they are, leave out --weighted.")
    return replace(listing, weights=weights)


def _wanted_rows(
    table: Table, cells: Cells, ends: Ends, options: FileOptions, notes: list[str]
) -> Cells:
    """The ends are the first of the cells' columns, and those that the filter tests the last."""
    if options.skip_unpaired:
        unpaired = np.any([missing_cells(c) for c in cells.columns[: 2 * len(ends[0])]], axis=0)
        if unpaired.all():
            raise InputError("has no row with two nodes. Check which columns hold them.")
        if unpaired.any():
            lines = cells.lines[unpaired]
            notes.append(
                f"Skipped {counted(len(lines), 'row')} with no partner ({on_lines(lines)})."
            )
            cells = cells.only(~unpaired)
    if conditions := options.conditions():
        tested = cells.columns[-len(conditions) :]
        style = Style(options.decimal, table.separator, options.date_order)
        cells = cells.only(rows_meeting(conditions, tested, cells.lines, notes, style))
    return cells


def _edge_rows(table: Table, cells: Cells, ends: Ends, strict: bool) -> np.ndarray:
    """Which rows are edges. The others hold one name and nothing else."""
    has_source, has_target = (np.logical_and.reduce(cells.filled[:, end], 1) for end in ends)
    is_edge = has_source & has_target
    others = np.flatnonzero(~is_edge)
    broken = others[~has_source[others] | (cells.filled[others].sum(axis=1) != len(ends[0]))]
    if len(broken) or not is_edge.any():
        raise line_error(
            cells.lines[broken[0] if len(broken) else 0],
            "a node is missing. Fill it in, or give --skip-unpaired to skip such rows.",
        )
    if not strict or table.header or cells.filled[:, -1].all():
        return is_edge
    # Without a header, rows that end unevenly mean names with spaces or a list of neighbours.
    margin = np.argmax(cells.filled.any(axis=0))
    lengths = table.width - margin - np.argmax(cells.filled[:, ::-1], axis=1)
    usual = np.argmax(np.bincount(lengths[is_edge]))
    for row in np.flatnonzero(is_edge & (lengths != usual))[:1]:
        fixes = [
            f" If other columns may be empty, give --source-column {ends[0][0] + 1} "
            f"--target-column {ends[1][0] + 1}."
        ]
        if len(np.unique(cells.columns[0])) == len(is_edge):
            # Between spaces a cell cannot be empty, so there the neighbours are likelier.
            fixes.insert(table.separator != " ", _IF_NEIGHBOURS)
        raise line_error(
            cells.lines[row],
            f"{counted(lengths[row], 'column')} up to its last filled cell, where most rows have "
            f"{usual}. Write one edge a row, with quotes round names that hold "
            f"{separator_name(table.separator)}.{''.join(fixes)}",
        )
    return is_edge


def _name_nodes(
    table: Table,
    parts: list[np.ndarray],
    lines: np.ndarray,
    is_edge: np.ndarray,
    declared: Declared,
    notes: list[str],
) -> Listing:
    """Each part holds one column's cells for all sources, and then for all targets."""
    names = parts[0]
    if len(parts) > 1:
        for row in np.flatnonzero(np.any(list(map(missing_cells, parts)), axis=0))[:1]:
            raise line_error(
                lines[row % len(lines)],
                "a part of a node's name is missing. Fill it in, or give --skip-unpaired.",
            )
        names = joined_names(parts)
    if declared.two_mode:
        notes.append("Two-mode network: the columns' nodes are distinct, named 'L1' and 'R1' on.")
        names = np.r_[np.full(len(lines), b"L"), np.where(is_edge, b"R", b"L")] + names
    codes, labels = number_nodes(names)
    nodes = codes.reshape(2, -1).T
    notes += review_names(labels, nodes, lines)
    if is_edge.all():
        return Listing(labels, nodes[:, 0], nodes[:, 1], lines=lines)
    listing = Listing(labels, nodes[is_edge, 0], nodes[is_edge, 1], lines=lines[is_edge])
    _check_lone_names(listing, nodes[~is_edge, 0], lines[~is_edge], table.separator)
    notes.append(f"Kept a name alone as an isolated node ({on_lines(lines[~is_edge])}).")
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
            once_each = len(np.unique(listing.sources)) == len(listing.sources)
            raise line_error(
                line,
                f"{quoted(name)} has no partner. Add it, or give --skip-unpaired to skip such "
                f"rows.{_IF_NEIGHBOURS if once_each else ''}",
            )
        halves = re.split(r"[\s,;|]+", name)[:2]
        if halves[1:] and (all(map(str.isdigit, halves)) or not names.isdisjoint(halves)):
            raise line_error(
                line,
                f"{quoted(name)} is not separated by {separator_name(separator)} like the other "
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


def _unused_note(table: Table, columns: list[int], weighted: bool) -> list[str]:
    unused = list(map(table.name, columns))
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
    if listing.lines is not None and listing.lines[0] != table.first_line:
        return []
    ends = [listing.sources[0], listing.targets[0]]
    first = [listing.labels[node] for node in ends]
    recurs = np.isin(listing.sources[1:], ends).any() or np.isin(listing.targets[1:], ends).any()
    from_pandas = table.separator != " " and table.rows[0] == numbered(table.width, 0)
    starts_a_series = table.width == 2 and "2" in listing.labels
    if from_pandas and not (recurs or starts_a_series) and len(listing.sources) > 2:
        raise line_error(
            table.first_line,
            "this may be the header that pandas writes for columns with no names. If it is, "
            "give --header. If it is an edge, give --no-header.",
        )
    if first[1] == str(len(listing.sources) - 1) and first[0] in (
        str(len(listing.labels) - extra) for extra in range(3)
    ):
        kind = "the numbers of nodes and edges"
    elif not recurs and len(listing.sources) > 1 and not all(map(str.isdigit, first)):
        kind = "a header or a title"
    else:
        return []
    return [f"Line {table.first_line} was read as an edge. If it is {kind}, give --header."]
