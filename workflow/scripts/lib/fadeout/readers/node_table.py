"""Node tables: each node's rates, its other columns such as its class, and nodes with no edge."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from fadeout.errors import InputError
from fadeout.networks.file_options import FileOptions
from fadeout.networks.network import Network
from fadeout.readers.files.unpack import NODE_TABLES, Content, unpack
from fadeout.readers.listing import RATES, invalid_rates, numbered
from fadeout.readers.recovery import POSITIVE, RECOVERY, invalid_recovery, recovery_notes
from fadeout.readers.tables.header import find_column, matching, plain
from fadeout.readers.tables.labels import number_nodes
from fadeout.readers.tables.layout import Row, cell_at, extent, is_missing, is_number
from fadeout.readers.tables.numbers import parse_numbers
from fadeout.readers.tables.table import Cells, Table, TextTable
from fadeout.support.wording import counted, line_error, naming, quoted, some

_NODE = r"(node|vertex)s?(id|name|label)?|id|name|label"


@dataclass(frozen=True)
class NodeColumns:
    #: The columns that were found: a value for each of the network's nodes, then for each other.
    values: dict[str, np.ndarray]
    #: The names in the table that the network lacks.
    others: list[str]
    notes: list[str]
    #: Every column as text, for the same nodes as `values`.
    attributes: dict[str, tuple[str, ...]]


def with_node_table(
    network: Network, source: Path | Content, options: FileOptions, notes: list[str]
) -> Network:
    """`source` is the user's table, or the one that an archive holds beside its edges."""
    labels = list(network.labels or numbered(network.nodes))
    recovery = options.recovery_column
    read: list[str] = []
    with naming(source if isinstance(source, Path) else source.name):
        content = unpack(source, NODE_TABLES, read) if isinstance(source, Path) else source
        table = _table(content, (*RATES, *filter(None, [recovery])), labels, options, read)
        columns = _rate_columns(table, recovery, optional=network.recovery is not None)
        # An archive's own table that lacks a node does not belong to these edges.
        complete = bool(columns) or not isinstance(source, Path)
        found = _read_columns(table, columns, labels, RATES, options, read, complete)
        added = len(found.others)
        if added and network.recovery is not None and RECOVERY not in columns:
            raise InputError(
                f"adds the nodes {some(found.others)}, which have no recovery rate. Give the "
                f"table a column {recovery!r}, or delete those rows."
            )
    unused = [name for c, name in enumerate(table.header or []) if c not in columns.values()]
    notes += [f"Node table: {note}" for note in (*read, *recovery_notes(unused, recovery))]
    if added:
        notes.append(f"Node table: Added {counted(added, 'isolated node')}: {some(found.others)}.")
    own = {name: getattr(network, name) for name in (*RATES, RECOVERY)}
    rates: dict[str, Any] = {
        name: np.r_[values, [1] * added] for name, values in own.items() if values is not None
    }
    indptr = np.pad(network.indptr, (0, added), mode="edge")
    rates |= found.values
    attributes = found.attributes | {
        name: cells + ("",) * added
        for name, cells in (network.attributes or {}).items()
        if plain(name) not in map(plain, found.attributes)
    }
    labels += found.others
    return replace(network, indptr=indptr, labels=labels, attributes=attributes, **rates)


def read_node_columns(
    path: Path, labels: Sequence[str], wanted: tuple[str, ...], options: FileOptions
) -> NodeColumns:
    """Read those of the wanted columns that the table has. Every label needs a row."""
    notes: list[str] = []
    with naming(path):
        table = _table(unpack(path, NODE_TABLES, notes), wanted, labels, options, notes)
        return _read_columns(table, _value_columns(table, wanted), labels, wanted, options, notes)


def _table(
    content: Content,
    wanted: tuple[str, ...],
    labels: Sequence[str],
    options: FileOptions,
    notes: list[str],
) -> Table:
    text, separator = content.text(NODE_TABLES, notes, options.encoding)
    read = partial(TextTable, text, partial(_names_columns, wanted=wanted), separator=separator)
    found: list[str] = []
    table = read(found)
    # Among rows of words, only the network's names can tell a header from a node's row.
    names = set(labels)
    first = next(iter(table.titles.values()), table.header or table.rows[0])
    header = None
    if first[0] in names and not _names_columns(table.header or first, wanted):
        header = False if first is not table.rows[0] and not _is_netzschleuder(table) else None
    elif not table.header and table.width > 1 and _is_lone(table.rows, names):
        header = True
    if header is not None:
        return read(notes, header=header)
    notes += found
    return table


def _is_lone(rows: list[Row], names: set[str]) -> bool:
    """Whether the first row holds words that are no nodes and never come again."""
    below = {cell for row in rows[1:] for cell in row if cell}
    return not any(is_number(cell) or cell in below or cell in names for cell in rows[0])


def _is_netzschleuder(table: Table) -> bool:
    """Its edges name the nodes by the first column, and its other columns can be anything."""
    return any(re.fullmatch(" index(, .*)?", comment) for comment in table.comments)


def _rate_columns(table: Table, recovery: str | None, optional: bool) -> dict[str, int]:
    """The column of recovery rates is `optional` if the network has its own."""
    if recovery is None or (optional and not matching(table.header or [], _pattern([recovery]))):
        return _value_columns(table, RATES)
    if not table.header:
        raise line_error(
            table.first_line, f"add a header line that names the columns: node and {recovery}."
        )
    column = find_column(table, recovery)
    return _value_columns(table, RATES, taken=column) | {RECOVERY: column}


def _read_columns(
    table: Table,
    columns: dict[str, int],
    labels: Sequence[str],
    wanted: tuple[str, ...],
    options: FileOptions,
    notes: list[str],
    complete: bool = True,
) -> NodeColumns:
    """`complete` says that every label needs a row."""
    node_column = 0 if _is_netzschleuder(table) else _node_column(table, columns, set(labels))
    cells = table.cells(list(range(table.width)))
    for line in cells.lines[~cells.filled[:, node_column]][:1]:
        raise line_error(line, "the node's name is missing. Fill it in or delete the row.")
    nodes, others = _match(cells.columns[node_column], labels, complete, notes)
    values = {}
    for name, column in columns.items():
        texts = cells.columns[column]
        numbers = parse_numbers(texts, cells.lines, name, options.decimal, table.separator)
        values[name] = _by_node(numbers, nodes, cells.lines, name)
        notes.append(f"Took each node's {name} from {table.name(column)}.")
    used = [node_column, *columns.values()]
    if unused := [table.name(c) for c in table.used_columns() if c not in used]:
        notes.append(f"Took no rates from {', '.join(unused[:8])}{', ...' if unused[8:] else ''}.")
    if not columns:
        notes.append(f"There is no column named {' or '.join(wanted)}.")
    elif not table.header:
        notes.append("If those columns hold something else, add a header that names them.")
    if repeated := len(nodes) - len(np.unique(nodes)):
        notes.append(f"Merged {counted(repeated, 'duplicate row')}.")
    attributes = _attributes(table, cells, nodes, len(labels) + len(others), notes)
    return NodeColumns(values, others, notes, attributes)


def _attributes(
    table: Table, cells: Cells, nodes: np.ndarray, count: int, notes: list[str]
) -> dict[str, tuple[str, ...]]:
    """A column with no name of its own is named by its position, as a filter would name it."""
    attributes: dict[str, tuple[str, ...]] = {}
    # A separator at the end of each line adds no column.
    width = max(extent(table.header or []), 1 + np.flatnonzero(cells.filled.any(axis=0))[-1])
    for column, texts in enumerate(map(np.strings.strip, cells.columns[:width])):
        by_node: np.ndarray = np.zeros(count, texts.dtype)
        filled = texts != b""
        by_node[nodes[filled]] = texts[filled]
        if len(disputed := np.flatnonzero(filled & (by_node[nodes] != texts))):
            by_node[nodes[disputed]] = b""
            notes.append(
                f"Left {table.name(column)} empty for nodes whose rows disagree on it, such as "
                f"that on line {cells.lines[disputed[0]]}."
            )
        name = table.header[column] if table.header else ""
        if not name or name in attributes:
            name = f"column {column + 1}"
        attributes[name] = tuple(cell.decode() for cell in by_node.tolist())
    return attributes


def _pattern(names: Sequence[str]) -> str:
    return "|".join(re.escape(plain(name)) for name in names)


def _names_columns(row: Row, wanted: tuple[str, ...]) -> bool:
    if row[:1] == ["index"] and "_pos" in row:
        return True
    known = matching(row, f"{_NODE}|{_pattern(wanted)}")
    return bool(known) and not matching(row, "of|the|and|in|for|table|list")


def _value_columns(table: Table, wanted: tuple[str, ...], taken: int = -1) -> dict[str, int]:
    used = table.used_columns()
    if _is_netzschleuder(table):
        return {name: c for name in wanted for c in matching(table.header or [], name)}
    if not table.header:
        if any(_holds_words(table, column) for column in used[1:]):
            return {}
        if len(used) not in (1, 1 + len(wanted)):
            raise line_error(
                table.first_line,
                "it is unclear what the columns hold. Add a header line that names them: node, "
                f"and {', '.join(wanted)} or any other name.",
            )
        return dict(zip(wanted, used[1:], strict=False))
    columns: dict[str, int] = {}
    for column, name in enumerate(map(plain, table.header)):
        if name in columns:
            raise InputError(f"has two columns named {name}. Remove one.")
        if name in wanted:
            columns[name] = column
    absent = [name for name in wanted if name not in columns]
    titles = [title for column, title in enumerate(table.header) if column != taken]
    for title, name in product(titles, absent):
        if plain(title).startswith(name[:5]) or get_close_matches(plain(title), [name], cutoff=0.8):
            raise InputError(f"has a column {quoted(title)}. Did you mean {name!r}? Rename it.")
    return columns


def _holds_words(table: Table, column: int) -> bool:
    """Mostly, because one mistyped rate must not turn the rates into mere text."""
    cells = [cell for row in table.rows if not is_missing(cell := cell_at(row, column))]
    return 2 * sum(map(is_number, cells)) < len(cells)


def _node_column(table: Table, value_columns: dict[str, int], labels: set[str]) -> int:
    """Of columns such as Id and Label, the one whose cells are the network's names."""
    others = [column for column in table.used_columns() if column not in value_columns.values()]
    header = table.header or [""] * table.width
    named = [column for column in matching(header, _NODE) if column in others]
    candidates = named or [column for column in others if header[column]] or others
    if not candidates:
        raise InputError("has no column of node names. Add one, named node.")
    found = [sum(cell_at(row, c) in labels for row in table.rows) for c in candidates]
    if found[0] and not table.header:
        return candidates[0]  # Ages or classes may happen to be ids too.
    if found.count(max(found)) > 1 and max(found) and not named:
        raise InputError("it is unclear which column holds the nodes. Name that one 'node'.")
    return candidates[found.index(max(found))]


def _match(
    cells: np.ndarray, labels: Sequence[str], complete: bool, notes: list[str]
) -> tuple[np.ndarray, list[str]]:
    """Each row's node, and the names that are new."""
    codes, names = number_nodes(cells)
    places = {label: node for node, label in enumerate(labels)}
    others = [name for name in names if name not in places]
    absent = sorted(places.keys() - set(names))
    # Where most names on both sides find no match, the table spells them in another way.
    if absent and not complete and min(len(absent), len(others)) < len(names) - len(others):
        notes.append(f"Has no row for {counted(len(absent), 'node')}: {some(absent)}.")
    elif absent:
        hint = f" It has rows for {some(others)}, which the network lacks." if others else ""
        raise InputError(
            f"has no row for {counted(len(absent), 'node')} of the network: {some(absent)}.{hint} "
            "List every node, spelled as in the network."
        )
    for name in others:
        if plain(name) in ("total", "sum", "mean", "average"):
            raise InputError(f"has a row named {quoted(name)}, which is not a node. Delete it.")
    places |= {name: node for node, name in enumerate(others, len(labels))}
    return np.array([places[name] for name in names])[codes], others


def _by_node(values: np.ndarray, nodes: np.ndarray, lines: np.ndarray, name: str) -> np.ndarray:
    for row in invalid_recovery(values)[:1] if name == RECOVERY else ():
        raise line_error(lines[row], f"the recovery rate is {values[row]:g}. {POSITIVE}")
    for row in invalid_rates(values)[:1]:
        raise line_error(lines[row], f"the {name} is {values[row]:g}. Give a number of 0 or more.")
    by_node = values[np.unique(nodes, return_index=True)[1]]
    for row in np.flatnonzero(by_node[nodes] != values)[:1]:
        raise line_error(lines[row], f"this node had another {name} earlier. Keep one row.")
    return by_node
