"""METIS .graph files: a line of counts, then one line of neighbours for each node."""

import re

import numpy as np

from fadeout.errors import InputError
from fadeout.networks.file_options import FileOptions
from fadeout.readers.listing import Listing, node_number, numbered
from fadeout.readers.tables.numbers import parse_numbers
from fadeout.support import limits
from fadeout.support.wording import counted, line_error

_COUNTS = re.compile(r"(\d{1,18})\s+(\d{1,18})(?:\s+([01]{1,3})(?:\s+(\d{1,6}))?)?")
_OTHER_FORMAT = "If this is an edge list, give --format edges."


def parse_metis(text: str, options: FileOptions, notes: list[str]) -> Listing:
    rows = [
        (number, line)
        for number, line in enumerate(map(str.strip, text.rstrip().split("\n")), 1)
        if not line.startswith(("%", "#"))
    ]
    start = next((place for place, (_, line) in enumerate(rows) if line), None)
    if start is None:
        raise InputError("has only comments. Check that it is the right file.")
    (counts_line, first), rows = rows[start], rows[start + 1 :]
    counts = _COUNTS.fullmatch(first)
    if not counts:
        raise line_error(
            counts_line, f"METIS starts with the numbers of nodes and edges. {_OTHER_FORMAT}"
        )
    nodes, edges = int(counts[1]), int(counts[2])
    limits.check_network_size(nodes, edges, "it")
    if len(rows) > nodes:
        raise line_error(
            rows[nodes][0],
            f"more rows than the {nodes} nodes declared; a blank row is a node too. "
            f"Remove the extra rows. {_OTHER_FORMAT}",
        )
    has_sizes, has_node_weights, has_weights = map(int, (counts[3] or "").zfill(3))
    skipped = has_sizes + has_node_weights * int(counts[4] or 1)
    if skipped:
        notes.append(f"Did not use the {counted(skipped, 'value')} that METIS gives each node.")

    entries, cells = [], []
    for source, (line, row) in enumerate(rows):
        values = row.split()[skipped:]
        if has_weights:
            if len(values) % 2:
                raise line_error(line, "a neighbour has no weight. Add it.")
            cells += [value.encode() for value in values[1::2]]
            values = values[::2]
        entries += [(line, source, node_number(value, nodes, line)) for value in values]
    lines, sources, targets = np.array(entries, int).reshape(-1, 3).T
    weights = None
    if has_weights:
        weights = parse_numbers(np.array(cells, bytes), lines, "weight", options.decimal)
    listing = Listing(numbered(nodes), sources, targets, False, weights, lines)
    _check_symmetry(listing)
    once = sources <= targets
    if edges not in (once.sum(), len(sources) / 2):
        raise line_error(
            counts_line, f"{edges} edges are declared, but {once.sum()} listed. Correct the count."
        )
    return listing.only(once)


def _check_symmetry(listing: Listing) -> None:
    """Each edge is listed from both ends, so a lost or an added row shows at once."""
    nodes = len(listing.labels)
    forward = listing.sources * nodes + listing.targets
    backward = listing.targets * nodes + listing.sources
    for edge in np.flatnonzero(~np.isin(backward, forward))[:1]:
        raise listing.edge_error(
            edge,
            "is not listed from its other end. Look for a lost or an added row: a blank row is a "
            f"node too. {_OTHER_FORMAT}",
        )
    if listing.weights is not None:
        order, mirror = (np.lexsort((listing.weights, pairs)) for pairs in (forward, backward))
        if len(differing := order[listing.weights[order] != listing.weights[mirror]]):
            raise listing.edge_error(
                differing[0], "has another weight from its other end. Make them equal."
            )
