"""GraphML. networkx parses it, once what it would lose or refuse has been respelled."""

from xml.etree.ElementTree import Element

import networkx as nx

from fadeout.networks.file_options import FileOptions
from fadeout.readers.formats.graphs import list_graph, parsing
from fadeout.readers.formats.xml_graphs import (
    TYPES,
    check_size,
    only_graph,
    parse_tree,
    settle_direction,
    typed,
)
from fadeout.readers.listing import Listing


def parse_graphml(text: str, options: FileOptions, notes: list[str]) -> Listing:
    reader = nx.GraphMLReader(force_multigraph=True)
    space = f"{{{reader.NS_GRAPHML}}}"
    check_size(text)
    with parsing("GraphML", text):
        root = parse_tree(text, space)
        element = only_graph(root, space)
        _respell_keys(root, space)
        settle_direction(element, element, "edgedefault", "directed", options, notes)
        # Of two edges with one id, or with none and one attribute "key", networkx keeps the last.
        for number, edge in enumerate(element.iterfind(f"{space}edge")):
            edge.set("id", str(number))
        keys, defaults = reader.find_graphml_keys(root)
        graph = reader.make_graph(element, keys, defaults)
    for key_id, value in defaults.items():
        if keys[key_id]["for"] in (None, "all"):
            for part in ("node_default", "edge_default"):
                graph.graph[part].setdefault(keys[key_id]["name"], value)
    return list_graph(graph, options, notes, named_by=("name", "label"))


def _respell_keys(root: Element, space: str) -> None:
    """networkx refuses a whole file for a list, a date, or one word among numbers."""
    keys = {key.get("id"): key for key in root.iterfind(f"{space}key")}
    values = [(keys.get(data.get("key")), data.text) for data in root.iter(f"{space}data")]
    for key in keys.values():
        key.set("attr.name", key.get("attr.name") or key.get("id", ""))
        if key.get("attr.type") not in TYPES:
            key.set("attr.type", "string")
        for default in key.findall(f"{space}default"):
            if (default.text or "").strip():
                values.append((key, default.text))
            else:
                key.remove(default)
    for owner, text in values:
        if owner is not None and text and isinstance(typed(text, owner.get("attr.type")), str):
            owner.set("attr.type", "string")
