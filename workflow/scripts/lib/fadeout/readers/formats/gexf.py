"""GEXF. networkx's reader is not used: it loses dynamic weights, and refuses old files."""

from collections.abc import Callable
from typing import Any
from xml.etree.ElementTree import Element

import networkx as nx

from fadeout.errors import InputError
from fadeout.networks.file_options import FileOptions
from fadeout.readers.formats.graphs import list_graph, parsing
from fadeout.readers.formats.xml_graphs import (
    FLATTEN,
    check_size,
    only_graph,
    parse_tree,
    settle_direction,
    typed,
)
from fadeout.readers.listing import RATES, Listing
from fadeout.support.wording import quoted

_TIMES = {"start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"}


def parse_gexf(text: str, options: FileOptions, notes: list[str]) -> Listing:
    check_size(text)
    with parsing("GEXF", text):
        element = only_graph(parse_tree(text, ""), "")
        _refuse_groups(element)
        if any(e.tag == "slices" or not _TIMES.isdisjoint(e.attrib) for e in element.iter()):
            notes.append("Did not use its times: every edge counts, whenever it exists.")
        for edges in element.iterfind("edges"):
            settle_direction(element, edges, "defaultedgetype", "type", options, notes)
        graph = _graph(element, options)
    return list_graph(graph, options, notes, named_by=("label",))


def _refuse_groups(graph: Element) -> None:
    """A node that is the parent of others is a class or a ward, and would pass for a person."""
    nodes = {node.get("id"): node for node in graph.iter("node")}
    for name, node in nodes.items():
        for parent in (node.get("pid"), *(each.get("for") for each in node.iter("parent"))):
            if parent is not None and parent != name and parent in nodes:
                group = quoted(nodes[parent].get("label", parent))
                raise InputError(f"has nodes nested in groups, such as {group}. {FLATTEN}")


def _graph(element: Element, options: FileOptions) -> nx.MultiGraph:
    graph = nx.MultiDiGraph() if element.get("defaultedgetype") == "directed" else nx.MultiGraph()
    weight = [] if options.weighted is False else [options.weight_column or "weight"]
    tested = [condition.column for condition in options.conditions()]
    of_node = _value_reader(element, "node", [*RATES, options.recovery_column], graph.graph)
    of_edge = _value_reader(element, "edge", [*weight, *tested], graph.graph)
    for node in element.iterfind("nodes/node"):
        graph.add_nodes_from([(node.attrib["id"], of_node(node))])
    for edge in element.iterfind("edges/edge"):
        data = of_edge(edge)
        # An attribute, such as a dynamic weight, overrides the edge's own weight.
        if "weight" in edge.attrib:
            data.setdefault("weight", float(edge.attrib["weight"]))
        graph.add_edges_from([(edge.get("source"), edge.get("target"), data)])
    return graph


def _value_reader(
    graph: Element, part: str, used: list[Any], defaults: dict[str, Any]
) -> Callable[[Element], dict[str, Any]]:
    """The function that gives a node's or an edge's attributes. Fills in `defaults` too."""
    names = {str(name).casefold() for name in used if name}
    declared: dict[str | None, tuple[str, str | None]] = {}
    for each in graph.iterfind(f"attributes[@class='{part}']/attribute"):
        title = each.get("title") or each.get("id", "")
        if part == "edge" and "weight" in (each.get("id"), title.casefold()):
            title = "weight"
        declared[each.get("id")] = title, each.get("type")
        if default := each.findtext("default", "").strip():
            defaults.setdefault(f"{part}_default", {})[title] = typed(default, each.get("type"))

    def values(owner: Element) -> dict[str, Any]:
        found: dict[str, set[Any]] = {}
        for each in owner.iterfind("attvalues/attvalue"):
            key = each.get("for", each.get("id", ""))  # GEXF 1.0 has the second.
            title, kind = declared.get(key, (key, None))
            found.setdefault(title, set()).add(typed(each.get("value", ""), kind))
        for title in (t for t, taken in found.items() if len(taken) > 1 and t.casefold() in names):
            raise InputError(
                f"the {quoted(title)} of its {part}s changes over time. Export one value "
                f"for each{', or give --unweighted' if title == 'weight' else ''}."
            )
        data = {title: taken.pop() if len(taken) == 1 else None for title, taken in found.items()}
        return data | {key: owner.get(key) for key in ("label", "cardinal") if key in owner.attrib}

    return values
