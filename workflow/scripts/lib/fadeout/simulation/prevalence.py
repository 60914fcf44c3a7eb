"""The endemic prevalence by itself, from plain simulation of independent populations."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fadeout.kernels.moving import INFECTIOUS, INFECTIOUS_SQUARED, LN_DYING
from fadeout.kernels.sis import LANES
from fadeout.simulation.pilot import Pilot
from fadeout.simulation.populations import settled_populations
from fadeout.simulation.simulator import Simulator
from fadeout.verdict.budget import Budget
from fadeout.verdict.measurement import Measurement
from fadeout.verdict.reasons import Remarks
from fadeout.verdict.sampling import until_met
from fadeout.verdict.statistics import mean_and_error

#: Enough for their scatter to give an error.
_POPULATIONS = 12


class Prevalence(NamedTuple):
    #: As shares of the nodes: the mean, its standard error, and the standard deviation in the QSD.
    mean: float
    error: float
    deviation: float
    #: The extinctions that were seen meanwhile, and the summed time of all replicas.
    deaths: float = 0.0
    exposure: float = 0.0
    doubts: Remarks = ()


def measure_prevalence(
    simulator: Simulator, pilot: Pilot, error: float, budget: Budget, rng: np.random.Generator
) -> Prevalence:
    """To this standard error, if the limits allow."""
    size, grid = LANES * pilot.fewest_words(0.1), simulator.grid(1.0)
    bias = error * simulator.nodes / max(pilot.infected, 1.0) / 2
    starts, doubts = settled_populations(simulator, pilot, (_POPULATIONS, size), bias, budget, rng)
    # By population, the summed infectious to the powers 0, 1 and 2, and the share that died.
    sums = np.zeros((_POPULATIONS, 4))

    def stretches() -> Iterator[Measurement]:
        steps = grid.whole(4 * pilot.relaxation + 8)
        while True:
            for own, rows in zip(sums, starts, strict=True):
                record = simulator.restarting(rows, grid.step / 2, grid.step, steps, rng)
                moments = record.trace[:, [INFECTIOUS, INFECTIOUS_SQUARED]].sum(axis=0)
                own += steps, *moments, np.exp(record.trace[:, LN_DYING]).sum()
                budget.spend(record.events)
            done = sums[0, 0]
            means = sums[:, 1] / done / simulator.nodes
            mean, scatter = mean_and_error(means, np.ones(_POPULATIONS))
            yield (found := Measurement(mean, {"populations": scatter}, target=error))
            more = np.clip(found.shortfall**2 - 1, 0.2, 2) * done
            longest = budget.seconds_left / 4 / (_POPULATIONS * record.work / steps)
            steps = grid.whole(min(more, max(longest, 1)) * grid.step)

    found = until_met(stretches(), budget)
    steps, _, squares, died = sums.sum(axis=0)
    deviation = float(np.sqrt(max(squares / steps / simulator.nodes**2 - found.value**2, 0.0)))
    exposure = size * steps * grid.step * simulator.time_unit
    return Prevalence(found.value, found.error, deviation, size * died, exposure, doubts)
