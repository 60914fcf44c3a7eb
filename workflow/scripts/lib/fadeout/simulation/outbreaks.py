"""Outbreaks that are followed until they die, for chances of surviving and of taking off."""

import math
from typing import NamedTuple

import numpy as np

from fadeout.kernels.sis import LANES, new_rows
from fadeout.simulation.simulator import Simulator

#: Outbreaks are dealt to new words once in each unit of time.
_STEP = 1.0
_COMPARED = 8


class Followed(NamedTuple):
    #: For each outbreak, how many of the looks found it alive.
    looks_alive: np.ndarray
    #: The rows of those alive at the last look.
    survivors: np.ndarray
    events: int
    work: float


def follow(
    simulator: Simulator, rows: np.ndarray, time: float, looks: np.ndarray, rng: np.random.Generator
) -> Followed:
    """Move these replicas, which fill whole words, from `time` to each of the later `looks`."""
    names, looks_alive, began = np.arange(len(rows)), np.zeros(len(rows), np.int64), time
    alive, events, work = len(rows), 0, 0.0
    for look in looks:
        while alive and time < look:
            # Stretches double in length, so that the choice of kernel keeps up with the growth.
            end = min(look, time + max(time - began, _STEP))
            steps = math.ceil((end - time) / _STEP)
            alive, count, cost = simulator.thinning(
                rows,
                names,
                alive,
                time,
                (end - time) / steps,
                steps,
                rng,
                _independence(simulator, rows[:alive]),
            )
            time, events, work = end, events + count, work + cost
        looks_alive[names[:alive]] += 1
    return Followed(looks_alive, rows[:alive], events, work)


def refresh(simulator: Simulator, rows: np.ndarray, time: float, rng: np.random.Generator) -> float:
    """Move endemic states to the start of a cycle, this long or more ahead. Returns the work."""
    period = simulator.process.period or _STEP
    time = period * math.ceil(time / period)
    steps = math.ceil(time / _STEP)
    return simulator.restarting(rows, 0.0, time / steps, steps, rng).work


def from_single_cases(simulator: Simulator, nodes: np.ndarray) -> np.ndarray:
    """A replica for each of these nodes, in which it has just become infectious."""
    rows, rules = new_rows(len(nodes), simulator.columns), simulator.rules
    for state in range(rules.first_infectious, rules.states):
        column, bit = np.divmod(simulator.plane(state)[nodes], LANES)
        rows[np.arange(len(nodes)), column] = np.uint64(1) << bit.astype(np.uint64)
    return rows


def _independence(simulator: Simulator, rows: np.ndarray) -> float:
    """How many outbreaks that share a word are worth one alone: more, the more cases they share."""
    return 1.5 + LANES / 2 * simulator.overlap(rows[:_COMPARED]) ** 2
