"""Graphs whose nodes and edges carry attributes: those of networkx and igraph, and GML."""

import re
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from fadeout.errors import InputError
from fadeout.networks.file_options import FileOptions
from fadeout.readers.files.text import as_text
from fadeout.readers.filters import Style, rows_meeting
from fadeout.readers.listing import RATES, Listing, invalid_rates, numbered
from fadeout.readers.recovery import POSITIVE, RECOVERY, invalid_recovery, recovery_notes
from fadeout.support import limits
from fadeout.support.wording import LineError, quoted, some

Attributes = list[dict[Any, Any]]

_BYTES_PER_CHARACTER = 30
_GML_TOKENS = re.compile(
    r'"[^"]*"|(?P<comment>#[^\n]*)|(?<![\w.])(?:(?P<graph>graph\s*(?:#[^\n]*\s*)*\[)'
    r"|(?P<multigraph>multigraph\s+\d)|(?P<hidden>_\w*)|(?P<mantissa>\d+)(?=[eE][-+]?\d)"
    r"|(?P<key>[A-Za-z]\w*\s+)(?i:[-+]?(?P<nan>nan)|(?P<infinity>[-+]?inf)(?:inity)?)\b)"
)
_GML_NODE = re.compile(r"node\s*\[")
_DRAWING = {"id", "key", "label", "graphics"}


def parse_gml(text: str, options: FileOptions, notes: list[str]) -> Listing:
    import networkx as nx

    limits.check_network_size(sum(1 for _ in _GML_NODE.finditer(text)), 0, "it")
    with parsing("GML", text):
        graph = nx.parse_gml(_GML_TOKENS.sub(_respelled, text).split("\n"), label="id")
    return list_graph(graph, options, notes, named_by=("name", "label"))


def list_graph(
    graph: Any, options: FileOptions, notes: list[str], named_by: tuple[str, ...] = ()
) -> Listing:
    """A networkx graph. `named_by` are the attributes that may hold better names than its ids."""
    places = {node: place for place, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    ends = [(places[u], places[v]) for u, v, _ in edges]
    of_edges = [{**graph.graph.get("edge_default", {}), **data} for _, _, data in edges]
    of_nodes = [{**graph.graph.get("node_default", {}), **data} for data in graph.nodes.values()]
    labels = _names(list(graph.nodes.values()), named_by) or list(map(str, graph))
    return _list(labels, ends, graph.is_directed(), of_nodes, of_edges, options, notes)


def list_igraph(graph: Any, options: FileOptions, notes: list[str]) -> Listing:
    of_nodes, of_edges = (
        [{key: v for key, v in each.attributes().items() if v is not None} for each in part]
        for part in (graph.vs, graph.es)
    )
    labels = _names(of_nodes, ("name",)) or numbered(graph.vcount(), 0)
    ends = graph.get_edgelist()
    return _list(labels, ends, graph.is_directed(), of_nodes, of_edges, options, notes)


@contextmanager
def parsing(kind: str, text: str) -> Iterator[None]:
    """networkx lets the errors of malformed input through as they arise."""
    from networkx import NetworkXError

    limits.check_memory(_BYTES_PER_CHARACTER * len(text), "reading it")
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except (
        NetworkXError,
        SyntaxError,
        ValueError,
        LookupError,
        TypeError,
        AttributeError,
        RuntimeError,
    ) as error:
        raise InputError(
            f"is not valid {kind}: {str(error)[:200]}. Correct it, or export it again."
        ) from error


def _respelled(token: re.Match[str]) -> str:
    """networkx refuses repeated edges unless told of them, and 1e-05, NaN and keys like _pos."""
    if token["comment"] or token["multigraph"]:
        return ""
    if token["graph"]:
        return f"{token[0]} multigraph 1 "
    if token["key"]:
        return token["key"] + ("NAN" if token["nan"] else token["infinity"].upper())
    if token["hidden"]:
        return f"x{token[0]}"
    return f"{token[0]}.0" if token["mantissa"] else token[0]


def _list(
    labels: list[str],
    pairs: list[tuple[int, int]],
    directed: bool,
    of_nodes: Attributes,
    of_edges: Attributes,
    options: FileOptions,
    notes: list[str],
) -> Listing:
    ends = np.array(pairs, int).reshape(-1, 2)
    keys = _keys(of_edges)
    if options.where and of_edges:
        kept = _filter(of_edges, options, notes)
        ends, of_edges = ends[kept], [of_edges[edge] for edge in np.flatnonzero(kept)]
    weights = None
    if (key := _weight_key(keys, options, notes)) is not None:
        owners = (f"the edge from {quoted(labels[u])} to {quoted(labels[v])}" for u, v in ends)
        weights = _values(of_edges, key, owners, notes)
    rates = {}
    for key in _keys(of_nodes):
        if (name := str(key).casefold()) in RATES:
            owners = (f"node {quoted(label)}" for label in labels)
            rates[name] = _values(of_nodes, key, owners, notes)
            for node in invalid_rates(rates[name])[:1]:
                raise InputError(f"node {quoted(labels[node])} needs a finite {name} of 0 or more.")
    rates |= _recovery(labels, of_nodes, options, notes)
    attributes = _attributes(of_nodes)
    return Listing(labels, ends[:, 0], ends[:, 1], directed, weights, None, rates, attributes)


def _recovery(
    labels: list[str], of_nodes: Attributes, options: FileOptions, notes: list[str]
) -> dict[str, np.ndarray]:
    keys, asked = _keys(of_nodes), options.recovery_column
    found = [key for key in keys if asked and str(key).casefold() == asked.casefold()]
    if asked and not found:
        if options.node_table is not None:
            return {}
        raise InputError(
            f"its nodes have no attribute {quoted(asked)}, only "
            f"{some(list(map(str, keys))) or 'their names'}. Correct --recovery-column, or give "
            "a --node-table with that column."
        )
    notes += recovery_notes(map(str, keys), asked)
    if not found:
        return {}
    for label, data in zip(labels, of_nodes, strict=True):
        if found[0] not in data:
            raise InputError(f"node {quoted(label)} has no {asked}. Give every node its rate.")
    values = _values(of_nodes, found[0], (f"node {quoted(label)}" for label in labels), notes)
    for node in invalid_recovery(values)[:1]:
        raise InputError(
            f"node {quoted(labels[node])} has the recovery rate {values[node]:g}. {POSITIVE}"
        )
    return {RECOVERY: values}


def _filter(of_edges: Attributes, options: FileOptions, notes: list[str]) -> np.ndarray:
    keys = {str(key).casefold(): key for key in _keys(of_edges)}
    conditions, columns = options.conditions(), []
    for condition in conditions:
        if (key := keys.get(condition.column.casefold())) is None:
            raise InputError(
                f"its edges have no attribute {quoted(condition.column)}, only "
                f"{some(keys) or 'their ends'}. Correct --where."
            )
        absent = 1 if condition.column.casefold() == "weight" else ""
        columns.append(np.array([str(data.get(key, absent)).encode() for data in of_edges]))
    style = Style("point", date_order=options.date_order)
    try:
        return rows_meeting(conditions, columns, np.arange(1, len(of_edges) + 1), notes, style)
    except LineError as error:
        raise InputError(f"edge {error.line}: {error.problem}") from error


def _attributes(of_nodes: Attributes) -> dict[str, tuple[str, ...]] | None:
    """Those that a table could hold: not positions for drawing, or other lists."""
    columns = {}
    for key in _keys(of_nodes):
        values = [data.get(key) for data in of_nodes]
        if all(isinstance(value, str) or not isinstance(value, Iterable) for value in values):
            columns[str(key)] = tuple(map(as_text, values))
    return columns or None


def _names(of_nodes: Attributes, keys: tuple[str, ...]) -> list[str] | None:
    """Many programs number the nodes and keep the names that people know in an attribute."""
    for key in keys:
        # igraph stores whole numbers as doubles, and 11.0 is not what its user would type.
        values = [data[key] for data in of_nodes if data.get(key) is not None]
        names = [as_text(value) if isinstance(value, float) else str(value) for value in values]
        if len(set(names)) == len(of_nodes):
            return names
    return None


def _keys(attributes: Attributes) -> list[Any]:
    return list({key: None for data in attributes for key in data})


def _weight_key(keys: list[Any], options: FileOptions, notes: list[str]) -> Any:
    asked = str(options.weight_column or "weight").casefold()
    key = next((key for key in keys if str(key).casefold() == asked), None)
    others = [str(each) for each in keys if each != key and each not in _DRAWING]
    if key is None and (options.weight_column or (options.weighted and others)):
        raise InputError(
            f"its edges have no attribute {asked!r}, only {some(others) or 'their ends'}. "
            "Name the weights with --weight-column."
        )
    if others:
        advice = "" if key else " If one holds weights, give --weight-column."
        notes.append(f"Did not use the edge attributes {some(others)}.{advice}")
    if key is not None and options.weighted is False:
        notes.append("Ignored the weights, as asked.")
        return None
    return key


def _values(
    attributes: Attributes, key: Any, owners: Iterable[str], notes: list[str]
) -> np.ndarray:
    values = []
    for data, owner in zip(attributes, owners, strict=True):
        try:
            values.append(float(data.get(key, 1)))
        except (TypeError, ValueError, OverflowError):
            raise InputError(
                f"{owner} has the {key} {quoted(str(data[key]))}. Write a plain number there."
            ) from None
    # Gephi and networkx both leave out a weight of 1.
    if missing := sum(key not in data for data in attributes):
        notes.append(f"Took {key} as 1 where it is not given ({missing:,} of {len(values):,}).")
    return np.array(values)
