"""What GraphML and GEXF share: the XML tree, typed values, and edges with their own direction."""

import re
from collections.abc import Callable
from typing import Any
from xml.etree.ElementTree import Element, SubElement, XMLParser

from fadeout.errors import InputError
from fadeout.networks.file_options import FileOptions
from fadeout.support import limits
from fadeout.support.wording import quoted

_TRUTHS = {"true": True, "1": True, "false": False, "0": False}
TYPES: dict[str | None, Callable[[str], Any]] = {
    "boolean": lambda text: _TRUTHS[text.lower()],
    **dict.fromkeys(("int", "integer", "long"), int),
    **dict.fromkeys(("float", "double"), float),
}
# The words of three letters are GEXF 1.0's.
_DIRECTIONS = (
    dict.fromkeys(("directed", "dir", "true", "1"), "directed")
    | dict.fromkeys(("undirected", "sim", "false", "0"), "undirected")
    | dict.fromkeys(("mutual", "dou"), "mutual")
)
FLATTEN = "Save one flat graph."
#: Ctrl-C is heard between blocks.
_BLOCK = 2**20


def check_size(text: str) -> None:
    """Counting tags takes a hundredth of the time that parsing them does."""
    nodes, edges = (sum(text.count(tag + gap) for gap in " \t\n") for tag in ("<node", "<edge"))
    limits.check_network_size(nodes, edges, "it")


def parse_tree(text: str, space: str) -> Element:
    """With this namespace, in place of another version's or none."""
    parser = XMLParser()
    # The text is already decoded, so its declared encoding no longer applies.
    declaration = re.match(r"\s*<\?xml[^>]*>", text)
    for start in range(declaration.end() if declaration else 0, len(text), _BLOCK):
        parser.feed(text[start : start + _BLOCK])
    root = parser.close()
    own = root.tag[: root.tag.find("}") + 1]
    if own != space:
        for element in root.iter():
            if element.tag[: element.tag.find("}") + 1] == own:
                element.tag = space + element.tag.removeprefix(own)
    return root


def only_graph(root: Element, space: str) -> Element:
    graphs = list(root.iter(f"{space}graph"))
    if not graphs:
        raise ValueError("it has no graph element")
    if len(graphs) > 1 or len(list(root.iter(f"{space}nodes"))) > 1:
        raise InputError(f"holds several or nested graphs. {FLATTEN}")
    if len(list(root.iter(f"{space}edges"))) > 1:
        raise InputError(f"holds several lists of edges. {FLATTEN}")
    declared = {node.get("id") for node in root.iter(f"{space}node")}
    for edge in root.iter(f"{space}edge"):
        source, target = edge.get("source"), edge.get("target")
        if source is None or target is None:
            raise ValueError("an edge lacks its source or its target")
        # A file that lists no node at all leaves them to its edges.
        for unknown in sorted({source, target} - declared) if declared else ():
            raise InputError(
                f"the edge from {quoted(source)} to {quoted(target)} names a node that the file "
                f"does not list. Add a node with the id {quoted(unknown)}, or correct the edge."
            )
    return graphs[0]


def typed(text: str, kind: str | None) -> Any:
    """A value that is not of its declared type stays text: it may never be used."""
    try:
        return TYPES[kind](text)
    except (KeyError, ValueError):
        return text


def settle_direction(
    graph: Element,
    parent: Element,
    default_key: str,
    own_key: str,
    options: FileOptions,
    notes: list[str],
) -> None:
    """Edges may each have a direction, and a network has only one. A mutual edge suits both."""
    edges = [child for child in parent if child.tag.rpartition("}")[2] == "edge"]
    default = _direction(graph.get(default_key))
    kinds = [_direction(edge.attrib.pop(own_key, None)) or default for edge in edges]
    directed = "directed" in (default, *kinds)
    opposite = {"directed": "undirected", "undirected": "directed"}.get(str(default))
    if opposite and opposite in kinds and options.directed is None:
        raise InputError(
            f"is declared {default}, but {kinds.count(opposite):,} of its {len(kinds):,} edges "
            "are marked otherwise. Give "
            + ("--directed to follow the marks." if "directed" in kinds else "--undirected.")
        )
    graph.set(default_key, "directed" if directed else "undirected")
    both_ways = [edge for edge, kind in zip(edges, kinds, strict=True) if kind != "directed"]
    if directed and both_ways and options.directed is not False:
        notes.append("Some edges are undirected or mutual; each was read as two opposite arcs.")
        for edge in both_ways:
            back = {"source": edge.attrib["target"], "target": edge.attrib["source"]}
            SubElement(parent, edge.tag, edge.attrib | back).extend(edge)


def _direction(word: str | None) -> str | None:
    if word is not None and word.strip().lower() not in _DIRECTIONS:
        raise ValueError(f"{quoted(word)} is not a direction")
    return None if word is None else _DIRECTIONS[word.strip().lower()]
