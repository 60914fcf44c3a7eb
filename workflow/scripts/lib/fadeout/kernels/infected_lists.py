"""Pick the next event among the infected nodes, at a cost that follows their number.

Nodes of like total rate form a class, and each class has a list of places. A place holds an
infected node or is a hole, and all the places of a class fire at its ceiling rate. One that fires
is a recovery, a transmission along one arc, or nothing. Holes let the lists keep their lengths
through a batch of events, so that the memory which those events need can be fetched ahead. On large
networks that is three times as fast.
"""

from typing import NamedTuple

import numpy as np

from fadeout.kernels.bits import (
    COUNTERS,
    add_row,
    choose,
    count_at_most,
    high_product,
    lowest_bit,
    prefetch,
)
from fadeout.kernels.draws import STRIDE, random_bits, unit_interval
from fadeout.kernels.jit import allocator, inline, subroutine

#: `outflow` is the summed rate of a node's arcs, of which `first` is the first.
NODE = np.dtype([("recovery", "f8"), ("outflow", "f8"), ("first", "i8"), ("degree", "f8")])
#: An entry of an alias table: the arc leads to `target` with chance `keep`, or else to `alias`.
ARC = np.dtype([("target", "u4"), ("alias", "u4"), ("keep", "f4")])
#: Events that are drawn at once. What they touch fits in the fastest cache.
BATCH = 128
#: With fewer arcs the tables stay in the cache, and fetching ahead only costs.
_CACHED_ARCS = 30_000
#: A long list gets this many holes, which a batch seldom fills.
_SPARE = 24
_ROOT_HALF, _LN_2 = 0.5**0.5, float(np.log(2))


class Spread(NamedTuple):
    """A network whose arcs' rates are multiplied by `factor`. Its last node stands for a hole."""

    nodes: np.ndarray
    arcs: np.ndarray
    factor: float
    #: Each node's class, and where each class's list starts. A spare entry lies before each list.
    classes: np.ndarray
    starts: np.ndarray
    #: Each class's highest rate of events, which is a whole number of units of `unit_rate`.
    ceilings: np.ndarray
    unit_rate: float
    #: Row c adds one place of class c to the running sums of the rates.
    additions: np.ndarray


class InfectedLists(NamedTuple):
    #: The node in each place, the place of each infected node, and where each class's list ends.
    members: np.ndarray
    places: np.ndarray
    ends: np.ndarray
    #: A stack of holes for each class, and where each stack ends.
    holes: np.ndarray
    tops: np.ndarray
    #: The running sums of the classes' rates, in those units.
    units: np.ndarray
    #: For each event of a batch: its wait times the total rate, and three words of random bits.
    waits: np.ndarray
    bits: np.ndarray
    ahead: np.ndarray


@allocator
def new_lists(nodes: int) -> InfectedLists:
    return InfectedLists(
        np.empty(nodes + COUNTERS + 1, np.uint32),
        np.empty(nodes, np.uint32),
        np.empty(COUNTERS, np.uint32),
        np.empty(nodes + COUNTERS + 1, np.uint32),
        np.empty(COUNTERS, np.uint32),
        np.empty((1, COUNTERS), np.int32),
        np.empty(BATCH),
        np.empty(3 * BATCH, np.uint64),
        np.empty(BATCH, np.uint64),
    )


@subroutine
def gather(spread: Spread, lists: InfectedLists, status: np.ndarray) -> int:
    """List the nodes whose status is 1, and return their number."""
    for kind in range(COUNTERS):
        lists.ends[kind] = lists.tops[kind] = spread.starts[kind]
        lists.units[0, kind] = 0
    count = 0
    for node in range(len(status) - 1):
        if status[node] == 1:
            place = _add_place(spread, lists, np.uint64(spread.classes[node]))
            lists.members[place], lists.places[node] = node, place
            count += 1
    return count


@inline
def remove(spread: Spread, lists: InfectedLists, node: np.uint32) -> None:
    kind, place = spread.classes[node], lists.places[node]
    lists.members[place], lists.holes[lists.tops[kind]] = len(spread.classes) - 1, place
    lists.tops[kind] += 1


@inline
def fire(
    spread: Spread, lists: InfectedLists, status: np.ndarray, slot: np.uint64
) -> tuple[np.uint32, np.int64, np.int64]:
    """Apply one event of the batch. Only a node of status 0 can be infected.

    Returns the node that it reached, that node's status before, and the change in the number
    infected. What happens is a coin toss, so every case takes the same steps and none is a branch.
    """
    nobody = np.uint32(len(status) - 1)
    kind, place = _pick(spread, lists, slot)
    source = lists.members[place]
    row = spread.nodes[source]
    point = unit_interval(lists.bits[slot + np.uint64(2 * BATCH)]) * spread.ceilings[kind]
    along = unit_interval(lists.bits[slot + np.uint64(BATCH)]) * row.degree
    arc = spread.arcs[np.uint64(row.first + np.int64(along))]
    target = choose(along - np.int64(along) < arc.keep, arc.target, arc.alias)
    recovers, idles = point < row.recovery, point >= row.recovery + spread.factor * row.outflow
    node = choose(recovers | idles, source, target)
    before, kind = np.int64(status[node]), np.uint64(spread.classes[node])
    infects, top = before == 0, lists.tops[kind]
    if before | np.int64(top - spread.starts[kind]) == 0:
        lists.holes[top] = _add_place(spread, lists, kind)
        top = np.uint32(top + 1)
    hole, lists.holes[top] = lists.holes[np.uint32(top - 1)], place
    growth = np.int64(infects) - np.int64(recovers)
    lists.tops[kind], status[node] = top - growth, before + growth
    lists.members[choose(infects, hole, place)] = choose(
        infects, node, choose(recovers, nobody, source)
    )
    lists.places[choose(infects, node, nobody)] = hole
    return node, before, growth


@subroutine
def draw_batch(
    spread: Spread, lists: InfectedLists, status: np.ndarray, stream: np.uint64
) -> np.uint64:
    """Returns the stream's next counter."""
    for slot in range(3 * BATCH):
        lists.bits[slot] = random_bits(stream + np.uint64(slot) * STRIDE)
    stream += np.uint64(3 * BATCH) * STRIDE
    for slot in range(BATCH):
        bits = random_bits(stream + np.uint64(slot) * STRIDE)
        lists.waits[slot] = _exponential(bits) / spread.unit_rate
    _resize_lists(spread, lists)
    if len(spread.arcs) > _CACHED_ARCS:
        _fetch_ahead(spread, lists, status)
    return stream + np.uint64(BATCH) * STRIDE


@inline
def _exponential(bits: np.uint64) -> float:
    """−ln of a uniform number, to 10⁻⁹, by the series of artanh: `np.log` does not vectorise."""
    halvings = lowest_bit(bits | np.uint64(2**32))
    mantissa = 0.5 + 0.5 * unit_interval(bits & np.uint64(2**64 - 2**32))
    ratio = (mantissa - _ROOT_HALF) / (mantissa + _ROOT_HALF)
    square = ratio * ratio
    series = 1 + square * (1 / 3 + square * (1 / 5 + square * (1 / 7 + square / 9)))
    return float((halvings + 0.5) * _LN_2 - 2 * ratio * series)


@inline
def _pick(spread: Spread, lists: InfectedLists, slot: np.uint64) -> tuple[np.uint64, np.uint32]:
    unit = high_product(lists.bits[slot], np.uint64(lists.units[0, COUNTERS - 1]))
    kind = count_at_most(lists.units, np.uint64(0), unit)
    # The high half of this word picks the arc.
    bits, start = lists.bits[slot + np.uint64(BATCH)] << np.uint64(32), spread.starts[kind]
    return kind, np.uint32(start + high_product(bits, np.uint64(lists.ends[kind] - start)))


@inline
def _add_place(spread: Spread, lists: InfectedLists, kind: np.uint64) -> np.uint32:
    place = lists.ends[kind]
    lists.ends[kind] = place + 1
    add_row(lists.units, np.uint64(0), spread.additions, kind)
    return np.uint32(place)


@subroutine
def _resize_lists(spread: Spread, lists: InfectedLists) -> None:
    """Close the holes of a list that is a quarter empty, and give a full one a few."""
    nobody, total = len(spread.classes) - 1, 0
    for kind in range(COUNTERS):
        start, end = np.int64(spread.starts[kind]), np.int64(lists.ends[kind])
        holes = lists.tops[kind] - start
        if 4 * holes > end - start + 4:
            last, end = end, end - holes
            for index in range(start, start + holes):
                hole = lists.holes[index]
                if hole < end:
                    last -= 1
                    while lists.members[last] == nobody:
                        last -= 1
                    lists.members[hole] = lists.members[last]
                    lists.places[lists.members[last]] = hole
            holes = 0
        while holes < min((end - start) // 16, _SPARE) and end < spread.starts[kind + 1] - 1:
            lists.members[end], lists.holes[start + holes] = nobody, end
            holes, end = holes + 1, end + 1
        total += (end - start) * spread.additions[kind, kind]
        lists.ends[kind], lists.tops[kind], lists.units[0, kind] = end, start + holes, total


@subroutine
def _fetch_ahead(spread: Spread, lists: InfectedLists, status: np.ndarray) -> None:
    """Follow the batch's events one link at a time, so that their cache misses overlap."""
    ahead = lists.ahead
    for slot in range(BATCH):
        ahead[slot] = _pick(spread, lists, np.uint64(slot))[1]
        prefetch(lists.members, np.int64(ahead[slot]))
    for slot in range(BATCH):
        ahead[slot] = lists.members[ahead[slot]]
        prefetch(spread.nodes, np.int64(ahead[slot]))
    for slot in range(BATCH):
        row = spread.nodes[ahead[slot]]
        ahead[slot] = row.first + np.int64(unit_interval(lists.bits[slot + BATCH]) * row.degree)
        prefetch(spread.arcs, np.int64(ahead[slot]))
    for slot in range(BATCH):
        target = np.int64(spread.arcs[ahead[slot]].target)
        prefetch(status, target)
        prefetch(spread.classes, target)
