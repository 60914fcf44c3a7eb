"""Plain simulation of many replicas, in which one that dies restarts from a living one.

The replicas then settle into the quasi-stationary distribution, and die at its decay rate. A step:

1. Shuffle the replicas, so that those which shared a word, and so their marks, are parted.
2. Move them with the event kernel, and record them.
3. Replace each dead one by a copy of a random living one.
"""

import numpy as np

from fadeout.kernels.jit import inline, kernel, subroutine
from fadeout.kernels.moving import LN_DYING, Tables, add_to_trace, propagate
from fadeout.kernels.sis import LANES, Marks, copy_row, measure, move_words, new_rows, tally


@inline
def _add_moments(moments: np.ndarray, value: float) -> None:
    moments[0] += value > 0
    moments[1] += value
    moments[2] += value * value


@subroutine
def _shuffle(parents: np.ndarray, rng: np.random.Generator) -> None:
    for replica in range(len(parents)):
        parents[replica] = replica
    for last in range(len(parents) - 1, 0, -1):
        other = int(rng.random() * (last + 1))
        parents[last], parents[other] = parents[other], parents[last]


@subroutine
def _revive(
    states: np.ndarray,
    moved: np.ndarray,
    infected: np.ndarray,
    donors: np.ndarray,
    living: np.ndarray,
    rng: np.random.Generator,
) -> None:
    """Restart each dead replica from a living one, or all from `states` if none is left.

    Fills `donors` with whom each now follows. `living` is room to work in.
    """
    alive = 0
    for replica in range(len(moved)):
        donors[replica] = living[alive] = replica
        alive += infected[replica] > 0
    for replica in range(len(moved)):
        if alive == 0:
            copy_row(states[replica], moved[replica])
        elif infected[replica] == 0:
            donors[replica] = living[int(rng.random() * alive)]
            copy_row(moved[donors[replica]], moved[replica])


@kernel
def run_population(
    tables: Tables,
    weights: np.ndarray,
    states: np.ndarray,
    time: float,
    step: float,
    trace: np.ndarray,
    seen: np.ndarray,
    counts: np.ndarray,
    rng: np.random.Generator,
) -> int:
    """Advance `states` in place, by one step for each row of `trace`, and return the events.

    Adds to `seen` each replica's number of cases after each step and any restart, so that deadly
    steps count as much as others. Unless `counts` is empty, the replicas' bits are tallied in it.
    """
    before, after = states, new_rows(states.shape[0], states.shape[1])
    parents, donors = np.empty(len(states), np.int64), np.empty(len(states), np.int64)
    duration, events = np.empty(1), 0
    duration[0] = step
    for number in range(len(trace)):
        _shuffle(parents, rng)
        now = time + number * step
        cases, progress, count = propagate(
            tables, weights, before, parents, after, now, duration, rng
        )
        events += count
        dead = 0
        for replica in range(len(states)):
            dead += cases[replica] == 0
        trace[number, LN_DYING] = np.log(dead / len(states))
        if dead:
            _revive(before, after, cases, donors, parents, rng)
        for replica in range(len(states)):
            if dead == len(states):
                cases[replica], progress[replica] = measure(after[replica], weights)
            seen[cases[replica] or cases[donors[replica]]] += 1
            if cases[replica]:
                share = 1 / (len(states) - dead % len(states))
                own = after[replica]
                add_to_trace(trace[number], tables, own, cases[replica], progress[replica], share)
        if len(counts):
            tally(after, counts)
        before, after = after, before
    if len(trace) % 2:
        copy_row(before.reshape(-1), states.reshape(-1))
    return events


@kernel
def run_thinning(
    tables: Tables,
    weights: np.ndarray,
    states: np.ndarray,
    names: np.ndarray,
    alive: int,
    time: float,
    step: float,
    steps: int,
    rng: np.random.Generator,
) -> tuple[int, int]:
    """Advance the first `alive` replicas in place, with no restarts. Returns them and the events.

    The living are kept at the front, and their `names` move with them.
    """
    spare, parents = new_rows(states.shape[0], states.shape[1]), np.empty(len(states), np.int64)
    duration, events = np.empty(1), 0
    duration[0] = step
    for number in range(steps):
        if alive == 0:
            break
        # Copies fill up the last word, and are ignored.
        size = -(-alive // LANES) * LANES
        _shuffle(parents[:alive], rng)
        parents[alive:size] = 0
        now = time + number * step
        cases, _, count = propagate(
            tables, weights, states, parents[:size], spare[:size], now, duration, rng
        )
        events += count * alive // size
        for replica in range(alive):
            parents[replica] = names[parents[replica]]
        living = 0
        for replica in range(alive):
            if cases[replica]:
                copy_row(spare[replica], states[living])
                names[living] = parents[replica]
                living += 1
        alive = living
    return alive, events


@kernel
def collect_crossings(
    marks: Marks,
    weights: np.ndarray,
    states: np.ndarray,
    armed: np.ndarray,
    levels: tuple[float, float],
    check_rate: float,
    checks: int,
    sample: np.ndarray,
    crossings: int,
    rng: np.random.Generator,
) -> tuple[int, int, np.ndarray]:
    """Look at the replicas at Poisson times, for those below `levels[1]` since `levels[0]`.

    Advances `states` and `armed` in place, and keeps a uniform `sample` of the crossing states,
    of which there have been `crossings` so far. Returns the numbers of crossings and events, and
    the sums of the infected counts to the powers 0, 1 and 2.
    """
    before, after = states, new_rows(states.shape[0], states.shape[1])
    events = 0
    parents, donors = np.empty(len(states), np.int64), np.empty(len(states), np.int64)
    was_armed = np.empty(len(states), np.int64)
    moments, waits = np.empty(3), np.empty(len(states) // LANES)
    moments[:] = 0.0
    for _ in range(checks):
        for word in range(len(waits)):
            waits[word] = -np.log1p(-rng.random()) / check_rate
        _shuffle(parents, rng)
        infected, progress, count = move_words(
            marks, weights, before, parents, after, 0.0, waits, rng
        )
        events += count
        some_died = False
        for replica in range(len(states)):
            was_armed[replica] = armed[parents[replica]]
            some_died |= infected[replica] == 0
        for replica in range(len(states)):
            _add_moments(moments, infected[replica])
            below = progress[replica] < levels[1]
            if below and was_armed[replica]:
                slot = crossings if crossings < len(sample) else int(rng.random() * (crossings + 1))
                if slot < len(sample):
                    copy_row(after[replica], sample[slot])
                crossings += 1
            armed[replica] = progress[replica] >= levels[0] or (
                was_armed[replica] > 0 and not below
            )
        if some_died:
            _revive(before, after, infected, donors, parents, rng)
            for replica in range(len(states)):
                armed[replica] = armed[donors[replica]]
        before, after = after, before
    if checks % 2:
        copy_row(before.reshape(-1), states.reshape(-1))
    return crossings, events, moments
