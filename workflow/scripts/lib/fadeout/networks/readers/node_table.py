"""Node tables: values such as each node's infectiousness, and nodes that have no edge."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np

from fadeout.errors import InputError
from fadeout.networks.network import Network
from fadeout.networks.readers.columns import matching, plain
from fadeout.networks.readers.labels import number_nodes
from fadeout.networks.readers.layout import Row, cell_at
from fadeout.networks.readers.listing import RATES, invalid_rates, numbered
from fadeout.networks.readers.numbers import parse_numbers
from fadeout.networks.readers.options import FileOptions
from fadeout.networks.readers.source import read_text
from fadeout.networks.readers.table import Table
from fadeout.networks.readers.wording import counted, line_error, naming, quoted, some

_NODE = r"(node|vertex)s?(id|name|label)?|id|name|label"


@dataclass(frozen=True)
class NodeColumns:
    #: The columns that were found: a value for each of the network's nodes, then for each other.
    values: dict[str, np.ndarray]
    #: The names in the table that the network lacks.
    others: list[str]
    notes: list[str]


def with_node_table(
    network: Network, path: Path, options: FileOptions, notes: list[str]
) -> Network:
    labels = list(network.labels or numbered(network.nodes))
    found = read_node_columns(path, labels, RATES, options)
    notes += [f"Node table: {note}" for note in found.notes]
    added = len(found.others)
    if added:
        notes.append(f"Node table: Added {counted(added, 'isolated node')}: {some(found.others)}.")
    own = {name: getattr(network, name) for name in RATES}
    rates = {name: np.r_[values, [1] * added] for name, values in own.items() if values is not None}
    indptr = np.pad(network.indptr, (0, added), mode="edge")
    grown = replace(network, indptr=indptr, labels=labels + found.others)
    return grown.with_node_rates(*map((rates | found.values).get, RATES))


def read_node_columns(
    path: Path, labels: Sequence[str], wanted: tuple[str, ...], options: FileOptions
) -> NodeColumns:
    """Read those of the wanted columns that the table has. Every label needs a row."""
    notes: list[str] = []
    with naming(path):
        text, separator = read_text(path, ("nodes", "vertices"), notes, options.encoding)
        table = Table(text, partial(_names_columns, wanted=wanted), notes, separator=separator)
        columns = _value_columns(table, wanted)
        node_column = _node_column(table, columns, set(labels))
        cells = table.cells([node_column, *columns.values()])
        for line in cells.lines[~cells.filled[:, node_column]][:1]:
            raise line_error(line, "the node's name is missing. Fill it in or delete the row.")
        nodes, others = _match(cells.columns[0], labels)
        values = {}
        for (name, column), texts in zip(columns.items(), cells.columns[1:], strict=True):
            numbers = parse_numbers(texts, cells.lines, name, options.decimal, table.separator)
            values[name] = _by_node(numbers, nodes, cells.lines, name)
            notes.append(f"Took each node's {name} from {table.name(column)}.")
    used = [node_column, *columns.values()]
    notes += [f"Did not use {table.name(c)}." for c in table.used_columns() if c not in used]
    if not columns:
        notes.append(f"There is no column named {' or '.join(wanted)}.")
    if repeated := len(nodes) - len(labels) - len(others):
        notes.append(f"Merged {counted(repeated, 'duplicate row')}.")
    return NodeColumns(values, others, notes)


def _names_columns(row: Row, wanted: tuple[str, ...]) -> bool:
    known = matching(row, "|".join((_NODE, *wanted)))
    return bool(known) and not matching(row, "of|the|and|in|for|table|list")


def _value_columns(table: Table, wanted: tuple[str, ...]) -> dict[str, int]:
    used = table.used_columns()
    if not table.header:
        if len(used) not in (1, 1 + len(wanted)):
            raise line_error(
                table.first_line,
                "it is unclear what the columns hold. Add a header line that names them: node, "
                f"and {' or '.join(wanted)}.",
            )
        return dict(zip(wanted, used[1:], strict=False))
    columns: dict[str, int] = {}
    for column, name in enumerate(map(plain, table.header)):
        if name in columns:
            raise InputError(f"has two columns named {name}. Remove one.")
        if name in wanted:
            columns[name] = column
    absent = [name for name in wanted if name not in columns]
    for title, name in product(table.header, absent):
        if plain(title).startswith(name[:5]) or get_close_matches(plain(title), [name], cutoff=0.8):
            raise InputError(f"has a column {quoted(title)}. Did you mean {name!r}? Rename it.")
    return columns


def _node_column(table: Table, value_columns: dict[str, int], labels: set[str]) -> int:
    """Of columns such as Id and Label, the one whose cells are the network's names."""
    others = [column for column in table.used_columns() if column not in value_columns.values()]
    header = table.header or [""] * table.width
    named = [column for column in matching(header, _NODE) if column in others]
    candidates = named or [column for column in others if header[column]] or others
    if not candidates:
        raise InputError("has no column of node names. Add one, named node.")
    found = [sum(cell_at(row, c) in labels for row in table.rows) for c in candidates]
    if found.count(max(found)) > 1 and not named:
        raise InputError("it is unclear which column holds the nodes. Name that one 'node'.")
    return candidates[found.index(max(found))]


def _match(cells: np.ndarray, labels: Sequence[str]) -> tuple[np.ndarray, list[str]]:
    """Each row's node, and the names that are new."""
    codes, names = number_nodes(cells)
    places = {label: node for node, label in enumerate(labels)}
    others = [name for name in names if name not in places]
    if absent := sorted(places.keys() - set(names)):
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
    for row in invalid_rates(values)[:1]:
        raise line_error(lines[row], f"the {name} is {values[row]:g}. Give a number of 0 or more.")
    by_node = values[np.unique(nodes, return_index=True)[1]]
    for row in np.flatnonzero(by_node[nodes] != values)[:1]:
        raise line_error(lines[row], f"this node had another {name} earlier. Keep one row.")
    return by_node
