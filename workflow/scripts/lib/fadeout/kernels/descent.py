"""Take tilted walkers down one level.

A walker's weight is a product over a path of random length, whose variance can be infinite. So
one that grows heavy on the way splits in two, and one that grows light plays Russian roulette.
Those that arrive from one parent are merged back into one, which keeps every mean.

A few walkers at a time sit in slots and run in `tilted.advance`, until one is due. Then it:

1. arrives, if it is below the level, and adds its weight to its parent's;
2. or is dropped, if it has run too long, which the caller must report;
3. or splits, and one half waits on a stack; or plays roulette;
4. or takes the tilt of the range that it has moved into, which changes its weight by exp(ΔΘ).

A free slot takes a waiting half before it takes a new parent, which keeps the stack shallow.
"""

import numpy as np

from fadeout.kernels.bits import COUNTERS
from fadeout.kernels.draws import new_stream
from fadeout.kernels.jit import kernel
from fadeout.kernels.sis import copy_row, new_rows
from fadeout.kernels.tilted import (
    HEAVY,
    LIGHT,
    SLOT,
    Adjacency,
    Tilts,
    advance,
    is_due,
    load,
    tilt_sum,
    unit_changes,
)

#: Walkers advanced in turn, so that one's wait for memory hides behind the others' work.
_SLOTS = 8
#: Room for the walkers in the slots and, stacked above them, the halves that wait their turn. Each
#: waiting half stands for a doubling of weight, so a full stack is reported as a stall.
_ROOM = 128
_IDLE = -1


def descend(
    graph: Adjacency,
    tilts: Tilts,
    before: np.ndarray,
    parents: np.ndarray,
    after: np.ndarray,
    ln_weights: np.ndarray,
    patience: int,
    rng: np.random.Generator,
) -> tuple[int, int]:
    """Run each `before[parents[k]]` into `after[k]`, until it is below the last tilt's `low`.

    Adds the log likelihood ratios to `ln_weights`. Returns the number of real events, and of
    walkers that were dropped for taking more than `patience` tries.
    """
    slots, rows = np.zeros(_ROOM, SLOT), new_rows(_ROOM, after.shape[1])
    slots["walker"] = _IDLE
    members = np.empty((_SLOTS, graph.class_starts[-1]), np.uint32)
    counts, totals = np.zeros((2, _SLOTS, COUNTERS), np.int32)
    lists = (members, counts, totals, unit_changes(tilts.units))
    room = (slots, rows, np.empty(_SLOTS, np.uint64), np.full(len(parents), -np.inf))
    return _descend(graph, tilts, before, parents, after, ln_weights, patience, room, lists, rng)


@kernel
def _descend(
    graph: Adjacency,
    tilts: Tilts,
    before: np.ndarray,
    parents: np.ndarray,
    after: np.ndarray,
    ln_weights: np.ndarray,
    patience: int,
    room: tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray],
    lists: tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray],
    rng: np.random.Generator,
) -> tuple[int, int]:
    # `arrived` holds, for each parent, ln of the summed weight · exp(Θ) of its walkers that have.
    slots, rows, busy, arrived = room
    members, counts, totals, _ = lists
    last = len(tilts.low) - 1
    top, started, events, stalled = _SLOTS, 0, 0, 0
    while True:
        running = 0
        for index in range(_SLOTS):
            slot, row = slots[index], rows[index]
            while slot.walker == _IDLE or is_due(slot):
                if slot.walker == _IDLE:
                    if top > _SLOTS:
                        top -= 1
                        slots[index] = slots[top]
                        copy_row(rows[top], row)
                    elif started < len(parents):
                        copy_row(before[parents[started]], row)
                        slot.walker, slot.tilt, slot.left, slot.factor = started, last, patience, 1
                        slot.ln_weight = ln_weights[started] + tilt_sum(row, tilts.exponent[last])
                        started += 1
                    else:
                        break
                elif slot.tilt == last and slot.progress < slot.low:
                    ln_weight = slot.ln_weight + np.log(slot.factor)
                    arrived[slot.walker] = np.logaddexp(arrived[slot.walker], ln_weight)
                    if rng.random() < np.exp(ln_weight - arrived[slot.walker]):
                        copy_row(row, after[slot.walker])
                    slot.walker = _IDLE
                elif slot.left <= 0 or top == _ROOM:
                    stalled += 1
                    slot.walker = _IDLE
                elif slot.factor >= HEAVY:
                    slot.factor /= 2
                    slots[top] = slots[index]
                    copy_row(row, rows[top])
                    top += 1
                    continue
                elif slot.factor <= LIGHT:
                    slot.walker = slot.walker if rng.random() < slot.factor else _IDLE
                    slot.factor = 1.0
                    continue
                else:
                    slot.ln_weight -= tilt_sum(row, tilts.exponent[slot.tilt])
                    slot.tilt += 1 if slot.progress < slot.low else -1
                    slot.ln_weight += tilt_sum(row, tilts.exponent[slot.tilt])
                if slot.ln_weight == -np.inf:
                    slot.walker = _IDLE
                if slot.walker != _IDLE:
                    load(slot, graph, tilts, row, members[index], counts[index], totals[index])
            if slot.walker != _IDLE:
                busy[running] = index
                running += 1
        if running == 0:
            break
        events += advance(graph, tilts, rows, slots, busy[:running], lists, new_stream(rng))
    for walker in range(len(parents)):
        ln_weights[walker] = arrived[walker] - tilt_sum(after[walker], tilts.exponent[last])
    return events, stalled
