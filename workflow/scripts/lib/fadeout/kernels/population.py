"""Plain simulation of many replicas, in which one that dies restarts from a living one."""

import numpy as np

from fadeout.kernels.jit import inline, kernel
from fadeout.kernels.sis import LANES, Marks, copy_row, new_rows, propagate


@inline
def _add_moments(moments: np.ndarray, value: float) -> None:
    moments[0] += value > 0
    moments[1] += value
    moments[2] += value * value


@kernel
def step_population(
    marks: Marks,
    weights: np.ndarray,
    states: np.ndarray,
    moved: np.ndarray,
    durations: np.ndarray,
    rng: np.random.Generator,
) -> tuple[np.ndarray, np.ndarray, np.ndarray, int]:
    """Deal `states` to words at random and run them into `moved`; `states` is left as it was.

    Returns each moved replica's parent, infected count and progress, and the number of events.
    """
    parents = np.arange(len(states))
    for last in range(len(states) - 1, 0, -1):
        other = int(rng.random() * (last + 1))
        parents[last], parents[other] = parents[other], parents[last]
    infected, progress, events = propagate(marks, weights, states, parents, moved, durations, rng)
    return parents, infected, progress, events


@kernel
def revive(
    states: np.ndarray, moved: np.ndarray, infected: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    """Restart each dead replica from a living one, and return whom each now follows."""
    living = np.flatnonzero(infected)
    donors = np.arange(len(moved))
    for replica in range(len(moved)):
        if len(living) == 0:
            copy_row(states[replica], moved[replica])
        elif infected[replica] == 0:
            donors[replica] = living[int(rng.random() * len(living))]
            copy_row(moved[donors[replica]], moved[replica])
    return donors


@kernel
def run_population(
    marks: Marks,
    weights: np.ndarray,
    states: np.ndarray,
    step: float,
    steps: int,
    rng: np.random.Generator,
) -> tuple[np.ndarray, np.ndarray, int]:
    """Advance `states` in place.

    Returns how often each infected count was seen after a step (count 0 being the deaths), the
    living replicas' sums of progress to the powers 0, 1 and 2, and the number of events.
    """
    before, after = states, new_rows(states.shape[0], states.shape[1])
    seen, moments = np.zeros(marks.nodes + 1, np.int64), np.zeros(3)
    duration = np.full(1, step)
    events = highest = 0
    for _ in range(steps):
        _, infected, progress, count = step_population(marks, weights, before, after, duration, rng)
        events += count
        for replica in range(len(states)):
            seen[infected[replica]] += 1
            highest = max(highest, infected[replica])
            _add_moments(moments, progress[replica])
        if infected.min() == 0:
            revive(before, after, infected, rng)
        before, after = after, before
    if steps % 2:
        copy_row(before.reshape(-1), states.reshape(-1))
    return seen[: highest + 1], moments, events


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
    rng: np.random.Generator,
) -> tuple[int, int, np.ndarray]:
    """Look at the replicas at Poisson times, for those below `levels[1]` since `levels[0]`.

    Advances `states` and `armed` in place, and keeps a uniform `sample` of the crossing states.
    Returns the numbers of crossings and events, and the sums of the infected counts to the powers
    0, 1 and 2.
    """
    before, after = states, new_rows(states.shape[0], states.shape[1])
    crossings = events = 0
    moments, waits = np.zeros(3), np.empty(len(states) // LANES)
    for _ in range(checks):
        for word in range(len(waits)):
            waits[word] = -np.log1p(-rng.random()) / check_rate
        parents, infected, progress, count = step_population(
            marks, weights, before, after, waits, rng
        )
        events += count
        was_armed = armed[parents]
        for replica in range(len(states)):
            _add_moments(moments, infected[replica])
            below = progress[replica] < levels[1]
            if below and was_armed[replica]:
                slot = crossings if crossings < len(sample) else int(rng.random() * (crossings + 1))
                if slot < len(sample):
                    copy_row(after[replica], sample[slot])
                crossings += 1
            armed[replica] = progress[replica] >= levels[0] or (was_armed[replica] and not below)
        if infected.min() == 0:
            donors = revive(before, after, infected, rng)
            for replica in range(len(states)):
                armed[replica] = armed[donors[replica]]
        before, after = after, before
    if checks % 2:
        copy_row(before.reshape(-1), states.reshape(-1))
    return crossings, events, moments
