"""The configuration model: random graphs with the given degrees."""

import numpy as np

from fadeout.kernels.edge_set import index_edges
from fadeout.kernels.swaps import repair, shuffle
from fadeout.networks.network import Network

_REPAIR_ATTEMPTS_PER_FAULT = 200
#: Repairs leave hubs joined to each other too often. Random swaps undo that.
_SHUFFLES_PER_FAULT = 50
_MOST_SHUFFLES_PER_EDGE = 5


def wire(
    out_degrees: np.ndarray, in_degrees: np.ndarray | None, rng: np.random.Generator
) -> Network | None:
    """A simple graph with exactly these degrees, or None. With `in_degrees` it is directed."""
    nodes, directed = len(out_degrees), in_degrees is not None
    dense = 2 * out_degrees.sum() > nodes * (nodes - 1)
    if dense:
        # Swaps seldom find a free place in a dense graph, so draw the edges that it lacks.
        out_degrees = nodes - 1 - out_degrees
        in_degrees = None if in_degrees is None else nodes - 1 - in_degrees
    ends = _simple_edges(out_degrees, in_degrees, rng)
    if ends is None:
        return None
    if dense:
        ends = _complement(nodes, ends, directed)
    return Network.from_edges(nodes, ends[:, 0], ends[:, 1], directed=directed)


def wire_with_repeats(
    out_degrees: np.ndarray, in_degrees: np.ndarray | None, rng: np.random.Generator
) -> Network:
    """Stubs paired wholly at random, so that degrees are uncorrelated however large the hubs.

    An edge's weight is the number of times that it was drawn. Loops infect nobody and are left out.
    """
    nodes, directed = len(out_degrees), in_degrees is not None
    ends = _paired_stubs(out_degrees, in_degrees, rng).astype(np.int64)
    sources, targets = (ends if directed else np.sort(ends))[ends[:, 0] != ends[:, 1]].T
    pairs, counts = np.unique(sources * nodes + targets, return_counts=True)
    return Network.from_edges(nodes, *np.divmod(pairs, nodes), directed=directed, weights=counts)


def wire_around(
    pairs: np.ndarray, degrees: np.ndarray, rng: np.random.Generator
) -> np.ndarray | None:
    """The edges of an undirected graph that has these pairs, and its other stubs joined at random.

    Loops and repeats among the pairs are left out. None if swaps find no simple graph.
    """
    kept = pairs[~index_edges(pairs, False)[1]]
    free = degrees - np.bincount(kept.ravel(), minlength=len(degrees))
    ends = np.concatenate((kept, rng.permutation(_stubs(free)).reshape(-1, 2)))
    return ends if _make_simple(ends, len(kept), False, rng) else None


def is_wirable(out_degrees: np.ndarray, in_degrees: np.ndarray | None) -> bool:
    import networkx as nx

    if in_degrees is None:
        return nx.is_graphical(out_degrees.tolist())
    return nx.is_digraphical(in_degrees.tolist(), out_degrees.tolist())


def _simple_edges(
    out_degrees: np.ndarray, in_degrees: np.ndarray | None, rng: np.random.Generator
) -> np.ndarray | None:
    directed, ends = in_degrees is not None, _paired_stubs(out_degrees, in_degrees, rng)
    if _make_simple(ends, 0, directed, rng):
        return ends
    if not is_wirable(out_degrees, in_degrees):
        return None
    ends = _havel_hakimi(out_degrees, in_degrees)
    shuffle(ends, index_edges(ends, directed)[0], directed, 100 * len(ends), rng)
    return ends


def _paired_stubs(
    out_degrees: np.ndarray, in_degrees: np.ndarray | None, rng: np.random.Generator
) -> np.ndarray:
    if in_degrees is None:
        return rng.permutation(_stubs(out_degrees)).reshape(-1, 2)
    return np.column_stack((_stubs(out_degrees), rng.permutation(_stubs(in_degrees))))


def _make_simple(ends: np.ndarray, fixed: int, directed: bool, rng: np.random.Generator) -> bool:
    """Swap the loops and repeats away, in place, without moving the first `fixed` edges."""
    table, faulty = index_edges(ends, directed)
    free, faults = ends[fixed:], int(faulty.sum())
    if not repair(free, table, faulty[fixed:], directed, _REPAIR_ATTEMPTS_PER_FAULT * faults, rng):
        return False
    shuffles = min(_SHUFFLES_PER_FAULT * faults, _MOST_SHUFFLES_PER_EDGE * len(free))
    shuffle(free, table, directed, shuffles, rng)
    return True


def _stubs(degrees: np.ndarray) -> np.ndarray:
    return np.repeat(np.arange(len(degrees), dtype=np.int32), degrees)


def _havel_hakimi(out_degrees: np.ndarray, in_degrees: np.ndarray | None) -> np.ndarray:
    """Slow, but it wires sequences so tight that random swaps find no way to a simple graph."""
    import networkx as nx

    if in_degrees is not None:
        graph = nx.directed_havel_hakimi_graph(in_degrees.tolist(), out_degrees.tolist())
        return np.array(graph.edges, np.int32)
    # networkx numbers the undirected graph's nodes as if those of degree 0 were not there.
    linked = np.flatnonzero(out_degrees).astype(np.int32)
    return linked[np.array(nx.havel_hakimi_graph(out_degrees[linked].tolist()).edges)]


def _complement(nodes: int, ends: np.ndarray, directed: bool) -> np.ndarray:
    absent = ~np.eye(nodes, dtype=bool)
    absent[ends[:, 0], ends[:, 1]] = False
    return np.argwhere(absent if directed else np.triu(absent & absent.T))
