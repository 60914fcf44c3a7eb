"""networkx graphs, and the formats that networkx parses: GraphML and GML."""

import re
import warnings
from collections.abc import Callable, Iterable
from typing import Any

import networkx as nx
import numpy as np

from fadeout import limits
from fadeout.errors import InputError
from fadeout.networks.readers.listing import RATES, Listing, invalid_rates
from fadeout.networks.readers.options import FileOptions
from fadeout.networks.readers.wording import quoted, some

_BYTES_PER_CHARACTER = 30
_GML_TOKENS = re.compile(r'("[^"]*")|(?<![\w.])(\d+)(?=[eE][-+]?\d)')
_DRAWING = {"id", "key", "label", "graphics"}


def parse_graphml(text: str, options: FileOptions, notes: list[str]) -> Listing:
    if len(re.findall(r"<graph[\s>]", text)) > 1:
        raise InputError("holds several or nested graphs. Save one flat graph.")
    # The text is already decoded, so its declared encoding no longer applies.
    text = re.sub(r"\A\s*<\?xml[^>]*>", "", text)
    text = re.sub(
        r"<graphml(?![^>]*xmlns=)", f'<graphml xmlns="{nx.GraphMLReader.NS_GRAPHML}"', text
    )
    graph = _parse("GraphML", text, lambda: nx.parse_graphml(text, force_multigraph=True))
    return list_graph(graph, options, notes, _names(graph))


def parse_gml(text: str, options: FileOptions, notes: list[str]) -> Listing:
    # networkx refuses repeated edges unless told of them, and splits 1e-05 into two tokens.
    mended = re.sub(r"\bmultigraph\s+\d", "", text, count=1)
    mended = re.sub(r"\bgraph\s*\[", r"\g<0> multigraph 1 ", mended, count=1)
    mended = _GML_TOKENS.sub(lambda token: token[1] or f"{token[2]}.0", mended)
    graph = _parse("GML", text, lambda: nx.parse_gml(mended.split("\n"), label="id"))
    return list_graph(graph, options, notes, _names(graph))


def list_graph(
    graph: nx.Graph, options: FileOptions, notes: list[str], labels: list[str] | None = None
) -> Listing:
    labels = labels or list(map(str, graph))
    places = {node: place for place, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    ends = np.array([(places[u], places[v]) for u, v, _ in edges], int).reshape(-1, 2)
    attributes = [{**graph.graph.get("edge_default", {}), **data} for _, _, data in edges]
    weights = None
    if (key := _weight_key(_keys(attributes), options, notes)) is not None:
        owners = (f"the edge from {quoted(str(u))} to {quoted(str(v))}" for u, v, _ in edges)
        weights = _values(attributes, key, owners, notes)

    attributes = [{**graph.graph.get("node_default", {}), **data} for data in graph.nodes.values()]
    rates = {}
    for key in _keys(attributes):
        if (name := str(key).casefold()) in RATES:
            owners = (f"node {quoted(label)}" for label in labels)
            rates[name] = _values(attributes, key, owners, notes)
            for node in invalid_rates(rates[name])[:1]:
                raise InputError(f"node {quoted(labels[node])} needs a finite {name} of 0 or more.")
    return Listing(labels, ends[:, 0], ends[:, 1], graph.is_directed(), weights, rates=rates)


def _parse(kind: str, text: str, parse: Callable[[], nx.Graph]) -> nx.Graph:
    limits.check_memory(_BYTES_PER_CHARACTER * len(text), "reading it")
    try:
        with warnings.catch_warnings(action="ignore"):
            return parse()
    # networkx lets the errors of malformed input through as they arise.
    except (
        nx.NetworkXError,
        SyntaxError,
        ValueError,
        LookupError,
        TypeError,
        AttributeError,
        RecursionError,
    ) as error:
        raise InputError(
            f"is not valid {kind}: {str(error)[:200]}. Correct it, or export it again."
        ) from error


def _names(graph: nx.Graph) -> list[str]:
    """Many programs number the nodes and keep the names that people know in an attribute."""
    for key in ("name", "label"):
        names = [str(data[key]) for data in graph.nodes.values() if key in data]
        if len(set(names)) == len(graph):
            return names
    return list(map(str, graph))


def _keys(attributes: list[dict[Any, Any]]) -> list[Any]:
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
    attributes: list[dict[Any, Any]], key: Any, owners: Iterable[str], notes: list[str]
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
