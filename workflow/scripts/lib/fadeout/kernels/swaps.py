"""Degree-preserving edge swaps: edges u→v and x→y become u→y and x→v.

`ends` has one row for each edge, and `table` is its edge set; both are changed in place. The
assortativity is linear in Σ out-degree(source) · in-degree(target), so a swap's gain in that sum
is all that tuning has to follow.
"""

import numpy as np

from fadeout.kernels.edge_set import add, edge_key, find, remove
from fadeout.kernels.jit import inline, kernel


@inline
def _below(rng: np.random.Generator, count: int) -> int:
    return int(rng.random() * count)


@inline
def _turn(ends: np.ndarray, edge: int) -> None:
    ends[edge, 0], ends[edge, 1] = ends[edge, 1], ends[edge, 0]


@inline
def _random_edge(ends: np.ndarray, directed: bool, rng: np.random.Generator) -> int:
    """An undirected edge is also turned at random, so that both of its swaps can be drawn."""
    stub = _below(rng, 2 * len(ends))
    if stub & 1 and not directed:
        _turn(ends, stub >> 1)
    return stub >> 1


@kernel
def _replace(table: np.ndarray, u: int, v: int, x: int, y: int, directed: bool) -> bool:
    """Make the swap in the edge set, unless it would give a loop or a repeat."""
    if u == y or x == v:
        return False
    first, second = edge_key(u, y, directed), edge_key(x, v, directed)
    if table[find(table, first)] == first or table[find(table, second)] == second:
        return False
    remove(table, u, v, directed)
    remove(table, x, y, directed)
    add(table, u, y, directed)
    add(table, x, v, directed)
    return True


@kernel
def repair(
    ends: np.ndarray,
    table: np.ndarray,
    faulty: np.ndarray,
    directed: bool,
    attempts: int,
    rng: np.random.Generator,
) -> bool:
    """Swap away the loops and repeats marked in `faulty`, and say whether all of them went.

    A swap that only moves a fault to other nodes is taken too, since that frees a saturated hub.
    """
    pending = np.flatnonzero(faulty)
    count = len(pending)
    for _ in range(attempts):
        if count == 0:
            break
        place = _below(rng, count)
        edge, other = pending[place], _random_edge(ends, directed, rng)
        u, v, x, y = ends[edge, 0], ends[edge, 1], ends[other, 0], ends[other, 1]
        mended = add(table, u, v, directed)
        if not mended and not faulty[other]:
            remove(table, x, y, directed)
            first, second = add(table, u, y, directed), add(table, x, v, directed)
            mended = first and second
            if first:
                ends[other, 0], ends[edge, 0] = u, x
            elif second:
                ends[other, 1], ends[edge, 1] = v, y
            else:
                add(table, x, y, directed)
        if mended:
            faulty[edge] = False
            count -= 1
            pending[place] = pending[count]
    return count == 0


@kernel
def shuffle(
    ends: np.ndarray, table: np.ndarray, directed: bool, attempts: int, rng: np.random.Generator
) -> None:
    """Random swaps, which tend to the uniform distribution over simple graphs."""
    for _ in range(attempts):
        edge, other = _below(rng, len(ends)), _random_edge(ends, directed, rng)
        u, v, x, y = ends[edge, 0], ends[edge, 1], ends[other, 0], ends[other, 1]
        if _replace(table, u, v, x, y, directed):
            ends[edge, 1], ends[other, 1] = y, v


@kernel
def sort_by_degree(
    ends: np.ndarray,
    table: np.ndarray,
    directed: bool,
    out_degrees: np.ndarray,
    in_degrees: np.ndarray,
    wanted_gain: float,
    wanted_swaps: int,
    slack: float,
    attempts: int,
    rng: np.random.Generator,
) -> tuple[float, int]:
    """Xulvi-Brunet–Sokolov swaps, until either the gain or the count of swaps is reached.

    Of two random edges' four nodes, a positive `wanted_gain` joins the two of highest degree, and
    a negative one joins the highest to the lowest. Ties are broken at random.
    """
    sign = 1.0 if wanted_gain > 0 else -1.0
    gained, swaps = 0.0, 0
    for _ in range(attempts):
        if swaps == wanted_swaps or sign * (wanted_gain - gained) <= slack:
            break
        edge, other = _below(rng, len(ends)), _below(rng, len(ends))
        u, v, x, y = ends[edge, 0], ends[edge, 1], ends[other, 0], ends[other, 1]
        ku, kx = out_degrees[u] + rng.random(), out_degrees[x] + rng.random()
        kv, ky = in_degrees[v] + rng.random(), in_degrees[y] + rng.random()
        merit = sign * (ku - kx) * (ky - kv)
        if not directed and sign * (ku - ky) * (kx - kv) > merit:
            merit = sign * (ku - ky) * (kx - kv)
            x, y = y, x
        gain = float(out_degrees[u] - out_degrees[x]) * (in_degrees[y] - in_degrees[v])
        overshoots = sign * (gained + gain - wanted_gain) > slack
        if merit > 0 and not overshoots and _replace(table, u, v, x, y, directed):
            ends[edge, 1], ends[other, 0], ends[other, 1] = y, x, v
            gained += gain
            swaps += 1
    return gained, swaps


@kernel
def pair_within_classes(
    partners: np.ndarray,
    owners: np.ndarray,
    table: np.ndarray,
    degrees: np.ndarray,
    class_stubs: np.ndarray,
    wanted_gain: float,
    slack: float,
    attempts: int,
    rng: np.random.Generator,
) -> float:
    """Join random stubs to stubs of their own degree class, and their old partners to each other.

    Stub s belongs to node `owners[s]` and is joined to stub `partners[s]`. Node u's class holds
    the stubs from `class_stubs[u, 0]` up to `class_stubs[u, 1]`. Returns the gain.
    """
    gained = 0.0
    for _ in range(attempts):
        if wanted_gain - gained <= slack:
            break
        stub = _below(rng, len(owners))
        u = owners[stub]
        peer = class_stubs[u, 0] + _below(rng, class_stubs[u, 1] - class_stubs[u, 0])
        left, abandoned = partners[stub], partners[peer]
        v, x, y = owners[left], owners[abandoned], owners[peer]
        if class_stubs[u, 0] in (class_stubs[v, 0], class_stubs[x, 0]):
            continue
        gain = float(degrees[u] - degrees[x]) * (degrees[y] - degrees[v])
        if gained + gain - wanted_gain <= slack and _replace(table, u, v, x, y, False):
            partners[stub], partners[peer] = peer, stub
            partners[left], partners[abandoned] = abandoned, left
            gained += gain
    return gained
