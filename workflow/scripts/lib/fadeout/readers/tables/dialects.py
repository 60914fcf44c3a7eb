"""What KONECT, SNAP and networkx add to a plain edge list."""

import re
from dataclasses import dataclass, replace

import numpy as np

from fadeout.errors import InputError
from fadeout.readers.listing import Listing, numbered
from fadeout.support import limits

_KONECT = re.compile(r"\s*(sym|asym|bip)\s+(\w+)[\s,;]*")
_KONECT_SIZES = re.compile(r"\s*(\d+)(?:\s+(\d+)\s+(\d+))?\s*")
_SNAP = re.compile(r"\s*(un)?directed graph\b", re.IGNORECASE)
_SNAP_SIZES = re.compile(r"\s*Nodes:\s*\d+\s+Edges:\s*(\d+)")
_ATTRIBUTES = re.compile(r"\{('[^\n]*)?\}[ \t]*$", re.MULTILINE)
_WEIGHT_ATTRIBUTE = re.compile(r"'weight': (?:np\.\w+\()?'?([^,)}']+)")


@dataclass(frozen=True)
class Declared:
    """What an edge list says of itself in its opening comments."""

    directed: bool | None = None
    weighted: bool = False
    two_mode: bool = False
    edges: int | None = None
    #: KONECT's nodes are numbered from 1 to these counts, one for each column.
    nodes: tuple[int, int] | None = None

    def applied_to(self, listing: Listing, notes: list[str], complete: bool) -> Listing:
        """`complete` says that no row was skipped on request."""
        listed = len(listing.sources)
        if complete and self.edges is not None and listed not in (self.edges, 2 * self.edges):
            notes.append(
                f"The file announces {self.edges:,} edges but lists {listed:,}. "
                "Check that it is complete."
            )
        return replace(self._with_isolated(listing), directed=self.directed)

    def _with_isolated(self, listing: Listing) -> Listing:
        if self.nodes is None:
            return listing
        limits.check_network_size(sum(self.nodes) if self.two_mode else self.nodes[0], 0, "it")
        labels = numbered(self.nodes[0])
        if self.two_mode:
            labels = [f"L{name}" for name in labels] + [f"R{n}" for n in numbered(self.nodes[1])]
        places = {name: node for node, name in enumerate(labels)}
        moved = np.array([places.get(name, -1) for name in listing.labels])
        if moved.min() < 0:
            return listing
        return replace(
            listing, labels=labels, sources=moved[listing.sources], targets=moved[listing.targets]
        )


def declarations(comments: list[str]) -> Declared:
    for comment, following in zip(comments, [*comments[1:], ""], strict=False):
        if konect := _KONECT.fullmatch(comment):
            return _konect(konect[1], konect[2], _KONECT_SIZES.fullmatch(following))
    kind = next(filter(None, map(_SNAP.match, comments)), None)
    sizes = next(filter(None, map(_SNAP_SIZES.match, comments)), None)
    return Declared(not kind[1] if kind else None, edges=int(sizes[1]) if sizes else None)


def without_attributes(text: str) -> str:
    """Turn the dictionary that networkx writes after each edge into a column of weights."""
    if "{" not in text:
        return text
    default = "1" if "'weight':" in text else ""

    def weight(attributes: re.Match[str]) -> str:
        found = _WEIGHT_ATTRIBUTE.search(attributes[0])
        return found[1] if found else default

    return _ATTRIBUTES.sub(weight, text)


def _konect(structure: str, weights: str, sizes: re.Match[str] | None) -> Declared:
    if weights == "dynamic":
        raise InputError(
            "is a dynamic KONECT network, whose rows add and remove edges. "
            "Save the edges of one moment as a plain list."
        )
    return Declared(
        directed=structure == "asym",
        # KONECT's other kinds hold signs or ratings, which are not rates.
        weighted=weights in ("posweighted", "multiposweighted"),
        two_mode=structure == "bip",
        edges=int(sizes[1]) if sizes else None,
        nodes=(int(sizes[2]), int(sizes[3])) if sizes and sizes[2] else None,
    )
