"""Forward and backward passes of SIS, each of which must avoid the one before it.

Each of the two sides, forward and backward, has a plain endemic run that goes on from pass to
pass. One pass is:

1. The burn-in. Take the endemic run a little further, so that it forgets the last pass.
2. The branch. Run a copy of it against the other side's record, which is read from its end. A node
   is blocked while that record holds it, so the copy dies.

The record is every change of a node, in the endemic run's recent past and then in the branch. All
that a run needs is in its arrays, so it can stop after any event.
"""

import numpy as np

from fadeout.kernels.bits import COUNTERS, choose
from fadeout.kernels.draws import new_stream
from fadeout.kernels.infected_lists import (
    BATCH,
    InfectedLists,
    Spread,
    draw_batch,
    fire,
    gather,
    new_lists,
    remove,
)
from fadeout.kernels.jit import kernel, subroutine

#: A node that changed, and the time since the change before.
FLIP = np.dtype([("node", "u4"), ("gap", "f4")])
#: What a pass gives: blocked transmissions, infected nodes that a block cured, the branch's
#: duration, the number infected in the forward endemic run, and whether it outlived the other
#: record.
PASS = np.dtype([(name, "f8") for name in ("blocked", "cured", "width", "infected", "outlived")])
CURSOR = np.dtype(
    [
        ("side", "i8"),
        ("branching", "i8"),
        # By side: the flips in the record, those of the endemic run, and its time since the last.
        ("written", "i8", 2),
        ("endemic_run", "i8", 2),
        ("idle", "f8", 2),
        # The time in this burn-in or branch, and when its last flip was.
        ("now", "f8"),
        ("flipped", "f8"),
        # The other side's flips that are yet to be read, and when the next is due.
        ("unread", "i8"),
        ("due", "f8"),
        ("blocked", "i8"),
        ("cured", "i8"),
        ("infected", "i8"),
        ("outlived", "i8"),
        ("events", "i8"),
        # How often a burn-in has died, and how long the last of them lasted.
        ("deaths", "i8"),
        ("lifetime", "f8"),
        # The duration of a burn-in, and the flips of an endemic run that are kept.
        ("burn_in", "f8"),
        ("kept", "i8"),
    ],
    align=True,
)

#: A node's status, if it is not susceptible. That of the last, which stands for a hole, is 1.
_INFECTED, _BLOCKED = 1, 2
#: Why a burn-in or a branch stopped.
_PAUSED, _DIED, _LASTED = range(3)
#: Listing the infected costs one event for this many nodes, and counts, so that every call ends.
_NODES_PER_EVENT = 64


@kernel
def run_passes(
    sides: tuple[Spread, Spread],
    endemic_runs: np.ndarray,
    status: np.ndarray,
    records: tuple[np.ndarray, np.ndarray],
    cursors: np.ndarray,
    passes: np.ndarray,
    events: int,
    rng: np.random.Generator,
) -> int:
    """Go on until `passes` is filled or `events` are spent, and return how many passes ended.

    Each record needs room for `events` more flips, and one for each node. An endless burn-in that
    dies ends the call, and the next call makes it again from its start.
    """
    cursor, lists = cursors[0], new_lists(len(status))
    last_event, done = cursor.events + events, 0
    while done < len(passes):
        side = cursor.side
        record, other = records[side], records[1 - side]
        outcome = _simulate(
            sides[side], lists, status, record, other, cursors, last_event, new_stream(rng)
        )
        if outcome == _PAUSED:
            break
        if outcome == _LASTED:
            _start_branch(endemic_runs[side], status, cursors)
            continue
        if cursor.branching:
            result = passes[done]
            result.blocked, result.cured, result.width = cursor.blocked, cursor.cured, cursor.now
            result.infected, result.outlived = cursor.infected, cursor.outlived
            cursor.side, done = 1 - side, done + 1
        else:
            cursor.deaths, cursor.lifetime = cursor.deaths + 1, cursor.now
            if cursor.burn_in < np.inf:
                _revive(status, record, cursors)
                continue
        _start_burn_in(endemic_runs[cursor.side], status, records[cursor.side], cursors)
        if cursor.burn_in == np.inf:
            break
    return done


@subroutine
def _start_burn_in(
    endemic_run: np.ndarray, status: np.ndarray, record: np.ndarray, cursors: np.ndarray
) -> None:
    cursor = cursors[0]
    side = cursor.side
    for node in range(len(endemic_run)):
        status[node] = endemic_run[node]
    dropped = cursor.endemic_run[side] - cursor.kept
    if 2 * dropped > cursor.kept:
        for index in range(cursor.kept):
            record[index] = record[index + dropped]
        cursor.endemic_run[side] = cursor.kept
    cursor.written[side] = cursor.endemic_run[side]
    cursor.branching, cursor.now, cursor.flipped = 0, 0.0, -cursor.idle[side]
    cursor.due = np.inf


@subroutine
def _revive(status: np.ndarray, record: np.ndarray, cursors: np.ndarray) -> None:
    """Restart an endemic run that has died, with everyone infected and twice the usual burn-in.

    It is not tried again from its last state, which may hold only nodes that infect no others.
    """
    cursor, nodes = cursors[0], len(status) - 1
    first = cursor.written[cursor.side]
    for node in range(nodes):
        status[node] = _INFECTED
        record[first + node].node, record[first + node].gap = node, 0.0
    cursor.written[cursor.side], cursor.events = first + nodes, cursor.events + nodes
    cursor.now = cursor.flipped = -cursor.burn_in


@subroutine
def _start_branch(endemic_run: np.ndarray, status: np.ndarray, cursors: np.ndarray) -> None:
    cursor = cursors[0]
    side, infected = cursor.side, 0
    for node in range(len(endemic_run)):
        endemic_run[node] = status[node]
        infected += status[node]
    cursor.endemic_run[side], cursor.idle[side] = cursor.written[side], cursor.now - cursor.flipped
    cursor.branching, cursor.now, cursor.flipped = 1, 0.0, -cursor.idle[side]
    cursor.unread, cursor.due = cursor.written[1 - side], 0.0
    cursor.blocked, cursor.cured, cursor.outlived = 0, 0, 0
    if side == 0:
        cursor.infected = infected


@subroutine
def _simulate(
    spread: Spread,
    lists: InfectedLists,
    status: np.ndarray,
    record: np.ndarray,
    other: np.ndarray,
    cursors: np.ndarray,
    last_event: int,
    stream: np.uint64,
) -> int:
    cursor = cursors[0]
    until = np.inf if cursor.branching else cursor.burn_in
    now, flipped, due, unread = cursor.now, cursor.flipped, cursor.due, cursor.unread
    written, blocked = cursor.written[cursor.side], cursor.blocked
    infected, slot, outcome = gather(spread, lists, status), BATCH, _PAUSED
    events = cursor.events + len(status) // _NODES_PER_EVENT
    while events < last_event and infected:
        if slot == BATCH:
            stream, slot = draw_batch(spread, lists, status, stream), 0
        now += lists.waits[np.uint64(slot)] / lists.units[0, COUNTERS - 1]
        if now > until:
            now, outcome = until, _LASTED
            break
        cures = False
        while due < now and unread and not cures:
            unread -= 1
            flip = other[np.uint64(unread)]
            node, when, due = flip.node, due, due + flip.gap
            cures = status[node] == _INFECTED
            status[node] = ~status[node] & _BLOCKED
        if cures:
            # The event that was due is dropped, which a wait with no memory allows.
            now, growth = when, np.int64(-1)
            cursor.cured += 1
            remove(spread, lists, node)
        elif due < now:
            now, infected, cursor.outlived = due, 0, 1
            written = _cure_all(status, record, written, now - flipped)
            break
        else:
            node, before, growth = fire(spread, lists, status, np.uint64(slot))
            blocked += before == _BLOCKED
        flip = record[np.uint64(written)]
        flip.node, flip.gap = node, now - flipped
        written, flipped = written + (growth != 0), choose(growth != 0, now, flipped)
        infected, events, slot = infected + int(growth), events + 1, slot + 1
    cursor.now, cursor.flipped, cursor.due, cursor.unread = now, flipped, due, unread
    cursor.written[cursor.side], cursor.blocked, cursor.events = written, blocked, events
    return outcome if infected else _DIED


@subroutine
def _cure_all(status: np.ndarray, record: np.ndarray, written: int, gap: float) -> int:
    """End a branch that has outlived the other side's record."""
    for node in range(len(status) - 1):
        if status[node] == _INFECTED:
            record[written].node, record[written].gap = node, gap
            written, gap = written + 1, 0.0
    return written
