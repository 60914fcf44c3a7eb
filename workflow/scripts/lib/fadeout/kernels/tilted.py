"""SIS dynamics tilted toward extinction, with exact likelihood ratios.

Under a tilt θ ≤ 0, node i recovers exp(−θ_i) times and is infected exp(θ_i) times as readily.
A stretch of path then weighs exp(∫G dt − ΔΘ), where Θ = Σ θ_i over the infected and G is the
change that the tilt makes to the total event rate. Two identities make that O(1) per event:

- G = Σ gain_i over the infected, which takes each neighbour to be infected as often as its
  column usually is, plus a small surprise for each arc. Probes at Poisson times sum one node's
  surprises, and a factor 1 + surprise / (its probe rate) has the missing exponential as its mean.
- The wait at total rate Λ is exponential, so exp(Σ gain · dt) has the mean Λ / (Λ − Σ gain).

An infected node is picked by its class, in proportion to the class's highest rate, and a pick
beyond the node's own rate changes nothing (the phantom events of Cota and Ferreira, 2017).
One try of one walker is then:

1. Pick an infected node, and multiply the walker's factor by the wait's mean.
2. With a fixed chance, only probe the node. Otherwise draw a point on its class's highest rate.
3. The point is the node's recovery, one of its arcs, or nothing. An arc infects a susceptible
   target with chance exp(θ).
4. Update Σ gain, the progress and the class lists.

tests/kernels/plain_descent.py is the same walk in plain Python, without any of these devices.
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
    popcount,
    prefetch,
)
from fadeout.kernels.draws import STRIDE, random_bits, unit_interval
from fadeout.kernels.jit import subroutine

#: The window that a walker's running factor, its estimate of exp(∫G dt), is kept in. A survivor
#: of roulette restarts at 1 and a half at 1.25, both about as far from either edge in ratio, so
#: neither is soon due again. A narrower window evens the weights, but leaves the loop more often.
LIGHT, HEAVY = 0.3, 2.5

U = np.uint64
SLOT = np.dtype(
    [(name, np.int64) for name in ("walker", "tilt", "progress", "low", "high", "left")]
    + [(name, np.float64) for name in ("gain", "factor", "ln_weight")]
    # The try under way.
    + [(name, np.int64) for name in ("place", "node", "arc", "change")]
    + [("recovers", np.int32), ("tries", np.int32)]
    + [(name, np.float32) for name in ("span", "rate", "chance")],
    align=True,
)
NODE = np.dtype(
    [("first", np.uint32), ("degree", np.uint32), ("arcs_per_rate", "f4"), ("recovery", "f4")],
    align=True,
)
#: By class, event and total. The totals are cumulative, so a class counts in all later ones too.
_UNIT_CHANGES = (np.tri(COUNTERS).T[:, None] * [[-1], [0], [1]]).astype(np.int32)


class Adjacency(NamedTuple):
    """Nodes are numbered by their bit in a replica's row."""

    nodes: np.ndarray
    kinds: np.ndarray
    targets: np.ndarray
    arc_rates: np.ndarray
    #: Alias tables over each node's arcs; empty if all arcs have one rate.
    keep: np.ndarray
    alias: np.ndarray
    #: Where each class's list of infected nodes starts; each has one spare place.
    class_starts: np.ndarray
    weights: np.ndarray


class Tilts(NamedTuple):
    """One row for each tilt in use, from none to that of the level being crossed."""

    #: By column: θ; and exp(−θ), exp(θ) and the surprises of a susceptible and an infected node.
    exponent: np.ndarray
    factors: np.ndarray
    gain: np.ndarray
    #: By class: the rate of an infected node, in whole units of `unit_rate`.
    units: np.ndarray
    unit_rate: float
    #: Probes per try.
    probing: float
    #: A walker takes the next row below progress `low`, and the previous one from `high` up.
    low: np.ndarray
    high: np.ndarray
    #: At this progress and above, a walker is lost to the endemic state at rate `check_rate`.
    home: int
    check_rate: float


@subroutine
def tilt_sum(row: np.ndarray, exponent: np.ndarray) -> float:
    total = 0.0
    for column in range(len(row)):
        total += popcount(row[column]) * exponent[column]
    return total


def unit_changes(units: np.ndarray) -> np.ndarray:
    """What a recovery, nothing and an infection in each class do to the summed rates."""
    return (units[:, :, None, None] * _UNIT_CHANGES).reshape(-1, COUNTERS)


@subroutine
def is_due(slot: np.record) -> bool:
    """Whether the walker has left its tilt's range or its weight's window, or run too long."""
    in_range = (slot.progress >= slot.low) & (slot.progress < slot.high)
    return not (in_range & (slot.factor > LIGHT) & (slot.factor < HEAVY) & (slot.left > 0))


@subroutine
def load(
    slot: np.record,
    graph: Adjacency,
    tilts: Tilts,
    row: np.ndarray,
    members: np.ndarray,
    counts: np.ndarray,
    totals: np.ndarray,
) -> None:
    """Sort a replica's infected nodes into their classes, and sum what its tilt needs."""
    kinds, starts, gains = graph.kinds, graph.class_starts, tilts.gain[slot.tilt]
    counts[:] = 0
    gain, progress = 0.0, 0
    for column in range(len(row)):
        word = row[column]
        progress += popcount(word) * int(graph.weights[column])
        while word:
            node = U(64 * column + lowest_bit(word))
            word &= word - U(1)
            kind = kinds[node]
            members[U(starts[kind] + counts[kind])] = node
            counts[kind] += 1
            gain += gains[node]
    units = 0
    for kind in range(COUNTERS):
        units += counts[kind] * tilts.units[slot.tilt, kind]
        totals[kind] = units
    slot.progress, slot.gain = progress, gain
    slot.low, slot.high = tilts.low[slot.tilt], tilts.high[slot.tilt]


@subroutine
def advance(
    graph: Adjacency,
    tilts: Tilts,
    rows: np.ndarray,
    slots: np.ndarray,
    busy: np.ndarray,
    lists: tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray],
    stream: np.uint64,
) -> int:
    """The event loop, free of unpredictable branches. It ends when a walker needs attention.

    Each turn gives every busy walker one try, in passes short enough for the processor to
    overlap the walkers' waits for memory.
    """
    nodes, kinds, targets, arc_rates, keep, alias, starts, weights = graph
    members, counts, totals, changes = lists
    factors, gains, units = tilts.factors, tilts.gain, tilts.units
    clock_rate = tilts.unit_rate * (1 + tilts.probing)
    events = 0
    due = False
    while not due:
        for turn in range(len(busy)):
            index = busy[turn]
            slot = slots[index]
            class_bits, node_bits = random_bits(stream), random_bits(stream + STRIDE)
            stream += STRIDE + STRIDE
            total = totals[index, COUNTERS - 1]
            kind = count_at_most(totals, index, high_product(class_bits, U(total)))
            slot.place = starts[kind] + high_product(node_bits, U(counts[index, kind]))
            slot.node = members[index, U(slot.place)]
            prefetch(nodes, slot.node)
            slot.span = units[U(slot.tilt), kind] * tilts.unit_rate
            slot.rate = np.uint32(node_bits) * 2.0**-32 * slot.span
            slot.chance = np.uint32(class_bits) * 2.0**-32
            loss = choose(slot.progress >= tilts.home, tilts.check_rate, 0.0)
            total_rate = total * clock_rate
            slot.factor *= total_rate / (total_rate - slot.gain + loss)

        stream += STRIDE
        if unit_interval(random_bits(stream - STRIDE)) * (1 + tilts.probing) > 1:
            for turn in range(len(busy)):
                prefetch(targets, np.int64(nodes[U(slots[busy[turn]].node)].first))
            for turn in range(len(busy)):
                index = busy[turn]
                slot = slots[index]
                node, tilt, surprise = nodes[U(slot.node)], U(slot.tilt), 0.0
                for probed in range(U(node.first), U(node.first + node.degree)):
                    column = U(targets[probed]) >> U(6)
                    state = rows[index, column] >> (U(targets[probed]) & U(63)) & U(1)
                    arc_rate = arc_rates[probed if len(keep) else U(0)]
                    surprise += arc_rate * factors[tilt, column, U(2) + state]
                slot.factor *= 1 + surprise / (tilts.probing * slot.span)
                due |= is_due(slot)
            continue

        for turn in range(len(busy)):
            slot = slots[busy[turn]]
            node = nodes[U(slot.node)]
            beyond = slot.rate - node.recovery * factors[U(slot.tilt), U(slot.node) >> U(6), 0]
            offset = np.int64(beyond * node.arcs_per_rate)
            recovers, tries = beyond < 0, (beyond >= 0) & (offset < node.degree)
            arc = U(node.first + choose(tries, offset, 0))
            if len(keep):
                arc = choose(unit_interval(random_bits(stream)) < keep[arc], arc, alias[arc])
                stream += STRIDE
            slot.recovers, slot.tries, slot.arc = recovers, tries, arc
            prefetch(targets, slot.arc)

        for turn in range(len(busy)):
            index = busy[turn]
            slot = slots[index]
            slot.node = choose(slot.recovers != 0, slot.node, targets[U(slot.arc)])
            prefetch(kinds, slot.node)
            prefetch(gains, slot.tilt * gains.shape[1] + slot.node)
            column, bit = U(slot.node) >> U(6), U(slot.node) & U(63)
            word, readiness = rows[index, column], factors[U(slot.tilt), column, 1]
            occupied = np.int64(word >> bit & U(1))
            infects = slot.tries & ~occupied & np.int64(slot.chance < readiness)
            slot.change = infects - slot.recovers
            rows[index, column] = word ^ U(slot.change & 1) << bit
            slot.progress += slot.change * np.int64(weights[column])

        for turn in range(len(busy)):
            index = busy[turn]
            slot = slots[index]
            kind, recovers = U(kinds[U(slot.node)]), slot.recovers != 0
            slot.gain += slot.change * np.float64(gains[U(slot.tilt), U(slot.node)])
            end = starts[kind] + counts[index, kind]
            # With no change this writes to the spare place past the class's end.
            moved = members[index, U(end - slot.recovers)]
            members[index, U(choose(recovers, slot.place, end))] = choose(
                recovers, moved, slot.node
            )
            counts[index, kind] += slot.change
            row = (U(slot.tilt) * U(COUNTERS) + kind) * U(3) + U(slot.change + 1)
            add_row(totals, index, changes, row)
            slot.left -= 1
            events += slot.change & 1
            due |= is_due(slot)
    return events
