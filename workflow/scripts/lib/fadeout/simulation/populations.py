"""Independent populations of endemic states, for answers that depend on the whole state.

The number of cases settles quickly. Which of several weakly joined communities hold them settles
only as some outbreaks die and others survive, and that can take many times τ.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fadeout.kernels.moving import LN_DYING
from fadeout.kernels.sis import LANES
from fadeout.simulation.pilot import Pilot
from fadeout.simulation.simulator import Simulator
from fadeout.verdict import calibration
from fadeout.verdict.budget import Budget
from fadeout.verdict.reasons import Reason, Remarks

#: A population is no larger than this during the long wait, and grows after it.
_WAITING_WORDS = 16
#: In nominal seconds. Populations that would need longer are doubted.
_MOST_WORK = 60.0
#: A group with a smaller share of the cases cannot matter much.
_LEAST_SHARE = 0.02


class Settled(NamedTuple):
    populations: list[np.ndarray]
    doubts: Remarks


def settled_populations(
    simulator: Simulator,
    pilot: Pilot,
    shape: tuple[int, int],
    bias: float,
    budget: Budget,
    rng: np.random.Generator,
) -> Settled:
    """`shape` is the populations and the replicas of each, which end at the start of a cycle."""
    (count, size), structure, grid = shape, simulator.structure, simulator.grid(1.0)
    if not structure.longest_wait and pilot.dies_often:
        structure = replace(structure, measured_wait=_wait_to_cross(simulator, pilot))
    waits = structure.longest_wait > 0 and not simulator.structure.too_slow
    first = min(size, _WAITING_WORDS * LANES) if waits else size
    populations, records = zip(
        *(pilot.fresh(simulator, first, rng) for _ in range(count)), strict=True
    )
    doubts: Remarks = (structure.slow_warning,) if simulator.structure.too_slow else ()
    elapsed = work = 0.0
    while True:
        budget.spend(sum(record.events for record in records))
        elapsed += len(records[0].trace) * grid.step
        work += sum(record.work for record in records)
        dying = np.mean([np.exp(record.trace[:, LN_DYING]).mean() for record in records])
        left = structure.transient(np.array([elapsed]), math.log(grid.step / (dying + 1e-300)))
        if not waits or calibration.START_EFFECT * left <= bias:
            break
        if work > _MOST_WORK or not budget.remains:
            doubts = budget.with_limit((Reason.START_NOT_FORGOTTEN(),))
            break
        steps = grid.whole(elapsed / 2)
        records = tuple(
            simulator.restarting(rows, 0.0, grid.step, steps, rng) for rows in populations
        )
    if first == size:
        return Settled(list(populations), doubts)
    grown = [replace(pilot, states=rows).fresh(simulator, size, rng) for rows in populations]
    budget.spend(sum(record.events for _, record in grown))
    return Settled([rows for rows, _ in grown], doubts)


def _wait_to_cross(simulator: Simulator, pilot: Pilot) -> float:
    """How long a case takes to infect outside its group, in the one where that is slowest.

    The structure leaves out groups too weak to hold the infection. But where the whole network is
    as weak, it matters which of them an outbreak is in.
    """
    process, groups = simulator.structure.process.averaged, simulator.structure.groups
    cases = simulator.infected(pilot.states).mean(axis=0)
    held = np.bincount(groups, cases)
    matter = held > _LEAST_SHARE * held.sum()
    if matter.sum() < 2:
        return 0.0
    outward = process.rates.sum(axis=1) - process.within(groups).rates.sum(axis=1)
    return float(1 / max((np.bincount(groups, cases * outward)[matter] / held[matter]).min(), 1e-9))
