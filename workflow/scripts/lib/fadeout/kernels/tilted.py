"""SIS dynamics tilted toward extinction, with exact likelihood ratios.

Under a tilt θ ≤ 0, node i recovers at rate exp(−θ_i) and is infected exp(θ_i) times as readily.
A stretch of path then weighs exp(∫G dt − ΔΘ), where Θ = Σ θ_i over the infected and G is the
change that the tilt makes to the total event rate. Two identities make that O(1) per event:

- G = Σ gain_i over the infected, plus rate · (1 − exp θ_j) for each arc into j whose two ends
  are infected. Tries along such arcs are Poisson, so a factor 2 − exp θ_j for each try has just
  the missing exponential as its mean.
- The wait at total rate Λ is exponential, so exp(Σ gain · dt) has the mean Λ / (Λ − Σ gain).

An infected node is picked by its class, in proportion to the class's highest rate, and a pick
beyond the node's own rate changes nothing (the phantom events of Cota and Ferreira, 2017).
"""

from typing import NamedTuple

import numpy as np

from fadeout.kernels.bits import COUNTERS, add_row, choose, count_at_most, lowest_bit, popcount
from fadeout.kernels.draws import STRIDE, new_stream, random_bits, unit_interval
from fadeout.kernels.jit import kernel
from fadeout.kernels.population import copy_row

#: Walkers advanced in turn, so that one's wait for memory hides behind the others' work.
_SLOTS = 4
#: Events between looks at a walker's weight and budget.
_STRETCH = 2000

U = np.uint64
SLOT = np.dtype(
    [(name, np.int64) for name in ("walker", "tilt", "progress", "low", "high", "left", "spent")]
    + [("gain", np.float64), ("factor", np.float64)],
    align=True,
)
NODE = np.dtype(
    [("first", np.uint32), ("degree", np.uint32), ("arcs_per_rate", "f4"), ("kind", np.uint32)],
    align=True,
)


class Graph(NamedTuple):
    """Nodes are numbered by their bit in a replica's row."""

    nodes: np.ndarray
    targets: np.ndarray
    #: Alias tables over each node's arcs; empty if all arcs have one rate.
    keep: np.ndarray
    alias: np.ndarray
    #: Where each class's list of infected nodes starts; each has one spare place.
    class_starts: np.ndarray
    weights: np.ndarray


class Tilts(NamedTuple):
    """One row for each tilt in use, from none to that of the level being crossed."""

    #: By column: θ, and the pair exp(−θ), exp(θ).
    exponent: np.ndarray
    factors: np.ndarray
    gain: np.ndarray
    #: By class: whole tickets per infected node, each worth `ticket_rate`.
    tickets: np.ndarray
    ticket_rate: float
    #: A walker takes the next row below progress `low`, and the previous one from `high` up.
    low: np.ndarray
    high: np.ndarray
    #: At this progress and above, a walker is lost to the endemic state at rate `check_rate`.
    home: int
    check_rate: float


@kernel
def tilt_sum(row: np.ndarray, exponent: np.ndarray) -> float:
    total = 0.0
    for column in range(len(row)):
        total += popcount(row[column]) * exponent[column]
    return total


@kernel
def descend(
    graph: Graph,
    tilts: Tilts,
    before: np.ndarray,
    parents: np.ndarray,
    after: np.ndarray,
    ln_weights: np.ndarray,
    patience: int,
    rng: np.random.Generator,
) -> tuple[int, int]:
    """Run each `before[parents[k]]` into `after[k]` until it is below the last tilt's `low`.

    Adds the log likelihood ratios to `ln_weights`. Returns the number of real events, and of
    walkers that were dropped for taking more than `patience` tries.
    """
    last = len(tilts.low) - 1
    slots = np.zeros(_SLOTS, SLOT)
    members = np.zeros((_SLOTS, graph.class_starts[-1]), np.uint32)
    counts = np.zeros((_SLOTS, COUNTERS), np.int32)
    totals = np.zeros((_SLOTS, COUNTERS), np.int32)
    changes = _ticket_changes(tilts.tickets)
    slots["walker"][:] = -1
    busy = np.empty(_SLOTS, np.uint64)
    waiting = events = stalled = 0
    while True:
        running = 0
        for index in range(_SLOTS):
            slot = slots[index]
            while slot.walker < 0 or _is_due(slot):
                if slot.walker >= 0:
                    tilt = _settle(slot, tilts, after, ln_weights, rng)
                    if tilt <= last and slot.spent > patience:
                        ln_weights[slot.walker] = -np.inf
                        stalled += 1
                    if tilt > last or ln_weights[slot.walker] == -np.inf:
                        slot.walker = -1
                        continue
                    if tilt == slot.tilt:
                        continue
                elif waiting < len(parents):
                    copy_row(before[parents[waiting]], after[waiting])
                    slot.walker, slot.spent, tilt = waiting, 0, last
                    waiting += 1
                    if ln_weights[slot.walker] == -np.inf:
                        slot.walker = -1
                        continue
                else:
                    break
                slot.tilt = tilt
                _load(slot, graph, tilts, after[slot.walker], members[index], counts[index])
                totals[index] = np.cumsum(counts[index] * tilts.tickets[tilt])
                ln_weights[slot.walker] += tilt_sum(after[slot.walker], tilts.exponent[tilt])
            if slot.walker >= 0:
                busy[running] = index
                running += 1
        if running == 0:
            return events, stalled
        lists = (members, counts, totals, changes)
        events += _advance(graph, tilts, after, slots, busy[:running], lists, new_stream(rng))


@kernel
def _ticket_changes(tickets: np.ndarray) -> np.ndarray:
    """What a recovery, nothing and an infection in each class do to the running ticket totals."""
    changes = np.zeros((len(tickets) * COUNTERS * 3, COUNTERS), np.int32)
    for tilt in range(len(tickets)):
        for kind in range(COUNTERS):
            row = (tilt * COUNTERS + kind) * 3
            changes[row, kind:] = -tickets[tilt, kind]
            changes[row + 2, kind:] = tickets[tilt, kind]
    return changes


@kernel
def _is_due(slot: np.record) -> bool:
    return (slot.progress < slot.low) | (slot.progress >= slot.high) | (slot.left == 0)


@kernel
def _load(
    slot: np.record,
    graph: Graph,
    tilts: Tilts,
    row: np.ndarray,
    members: np.ndarray,
    counts: np.ndarray,
) -> None:
    nodes, starts, gains = graph.nodes, graph.class_starts, tilts.gain[slot.tilt]
    counts[:] = 0
    gain, progress = 0.0, 0
    for column in range(len(row)):
        word = row[column]
        progress += popcount(word) * np.int64(graph.weights[column])
        while word:
            node = U(64 * column + lowest_bit(word))
            word &= word - U(1)
            kind = nodes[node].kind
            members[U(starts[kind] + counts[kind])] = node
            counts[kind] += 1
            gain += gains[node]
    slot.progress, slot.gain, slot.factor, slot.left = progress, gain, 1.0, _STRETCH
    slot.low, slot.high = tilts.low[slot.tilt], tilts.high[slot.tilt]


@kernel
def _settle(
    slot: np.record,
    tilts: Tilts,
    rows: np.ndarray,
    ln_weights: np.ndarray,
    rng: np.random.Generator,
) -> int:
    """Move a stretch's factor into the log weight, and return the tilt that comes next."""
    if slot.tilt > 0:
        ln_weights[slot.walker] += np.log(slot.factor)
    elif rng.random() >= slot.factor:
        # Untilted, the factor is the chance of not having been lost to the endemic state.
        ln_weights[slot.walker] = -np.inf
    slot.spent += _STRETCH - slot.left
    slot.factor, slot.left = 1.0, _STRETCH
    tilt = slot.tilt + (slot.progress < slot.low) - (slot.progress >= slot.high)
    if tilt != slot.tilt:
        ln_weights[slot.walker] -= tilt_sum(rows[slot.walker], tilts.exponent[slot.tilt])
    return tilt


@kernel
def _advance(
    graph: Graph,
    tilts: Tilts,
    rows: np.ndarray,
    slots: np.ndarray,
    busy: np.ndarray,
    lists: tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray],
    stream: np.uint64,
) -> int:
    """The event loop, free of unpredictable branches. It ends when a walker needs settling."""
    nodes, targets, keep, alias, starts, weights = graph
    members, counts, totals, changes = lists
    factors, gains, tickets, ticket_rate = (
        tilts.factors,
        tilts.gain,
        tilts.tickets,
        tilts.ticket_rate,
    )
    events = 0
    due = False
    while not due:
        for turn in range(len(busy)):
            index = busy[turn]
            slot = slots[index]
            walker, tilt = U(slot.walker), U(slot.tilt)
            first_bits, second_bits = random_bits(stream), random_bits(stream + STRIDE)
            stream += STRIDE + STRIDE

            total = totals[index, COUNTERS - 1]
            loss = choose(slot.progress >= tilts.home, tilts.check_rate, 0.0)
            factor = total * ticket_rate / (total * ticket_rate - slot.gain + loss)
            kind = count_at_most(totals, index, np.int64(unit_interval(first_bits) * total))
            place = U(starts[kind]) + (U(np.uint32(second_bits)) * U(counts[index, kind]) >> U(32))
            source = members[index, place]
            node = nodes[source]

            rate = np.int64(second_bits >> U(32)) * (tickets[tilt, kind] * ticket_rate * 2.0**-32)
            beyond = rate - factors[tilt, U(source) >> U(6), 0]
            recovers = beyond < 0
            offset = np.int64(beyond * node.arcs_per_rate)
            tries = (beyond >= 0) & (offset < node.degree)
            arc = U(node.first + choose(tries, offset, 0))
            if len(keep):
                arc = choose(unit_interval(random_bits(stream)) < keep[arc], arc, alias[arc])
                stream += STRIDE
            target = U(choose(recovers, source, targets[arc]))

            column, bit = target >> U(6), U(1) << (target & U(63))
            word, readiness = rows[walker, column], factors[tilt, column, 1]
            occupied = (word & bit) != 0
            accepted = np.int64(first_bits & U(2**24 - 1)) * 2.0**-24 < readiness
            infects = tries & accepted & (not occupied)
            slot.factor *= factor * choose(tries & occupied, 2 - readiness, 1.0)
            change = np.int64(infects) - np.int64(recovers)

            kind = U(nodes[target].kind)
            end = U(starts[kind] + counts[index, kind])
            # With no change this writes to the spare place past the class's end.
            moved = members[index, end - U(recovers)]
            members[index, choose(recovers, place, end)] = choose(recovers, moved, target)
            counts[index, kind] += change
            add_row(totals, index, changes, (tilt * U(COUNTERS) + kind) * U(3) + U(change + 1))
            rows[walker, column] = word ^ choose(change != 0, bit, U(0))
            slot.progress += change * np.int64(weights[column])
            slot.gain += change * np.float64(gains[tilt, target])
            slot.left -= 1
            events += change & 1
            due |= _is_due(slot)
    return events
