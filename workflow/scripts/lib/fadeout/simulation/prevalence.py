"""The endemic prevalence by itself, from plain simulation of independent populations."""

from typing import NamedTuple

import numpy as np

from fadeout.kernels.moving import INFECTIOUS, INFECTIOUS_SQUARED, LN_DYING
from fadeout.kernels.sis import LANES
from fadeout.simulation.pilot import Pilot
from fadeout.simulation.populations import settled_populations
from fadeout.simulation.simulator import Simulator
from fadeout.verdict.budget import Budget
from fadeout.verdict.reasons import Remarks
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
    sums, deaths = np.zeros((_POPULATIONS, 2)), 0.0
    done, steps = 0, grid.whole(4 * pilot.relaxation + 8)
    while True:
        for number, rows in enumerate(starts):
            record = simulator.restarting(rows, grid.step / 2, grid.step, steps, rng)
            sums[number] += record.trace[:, [INFECTIOUS, INFECTIOUS_SQUARED]].sum(axis=0)
            deaths += np.exp(record.trace[:, LN_DYING]).sum() * size
            budget.spend(record.events)
        done += steps
        means, squares = sums.T / done / simulator.nodes ** np.array([[1.0], [2.0]])
        mean, reached = mean_and_error(means, np.ones(_POPULATIONS))
        if reached <= error or not budget.remains:
            deviation = float(np.sqrt(max(squares.mean() - mean**2, 0.0)))
            exposure = _POPULATIONS * size * done * grid.step * simulator.time_unit
            return Prevalence(mean, reached, deviation, deaths, exposure, doubts)
        more = np.clip((reached / error) ** 2 - 1, 0.2, 2) * done
        longest = budget.seconds_left / 4 / (_POPULATIONS * record.work / steps)
        steps = grid.whole(min(more, max(longest, 1)) * grid.step)
