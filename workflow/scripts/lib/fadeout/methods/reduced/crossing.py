"""The rate at which one community brings another to life, by weighted ensemble.

The product of prevalence, rate and take-off chance counts each try along an arc as if it were
alone. That fails along a chain of nodes, whose tries come in rare bursts. Here walkers start with
the source endemic and the target empty, are binned by how near they have come to the target, and
are absorbed once it has taken off. The absorbed flux is the rate.
"""

import numpy as np
from scipy import sparse

from fadeout.infection.communities.metapopulation import Communities
from fadeout.infection.communities.structure import Structure
from fadeout.kernels.resample import equalise_bins
from fadeout.kernels.sis import LANES
from fadeout.simulation.layout import lay_out
from fadeout.simulation.simulator import simulator_of

RUNS = 8
_WALKERS, _STEP = 8 * LANES, 0.5
#: At this Σ −ln(1 − take-off chance), an outbreak fails about once in 400.
_TAKEN_OFF = 6.0
#: Nearness spans this many e-folds at most.
_DEPTH = 20.0
#: Nodes whose nearness differs by less than this factor share a column and a bin.
_LN_WIDTH = 0.5


class Crossing:
    """Independent runs, which `advance` makes longer."""

    def __init__(
        self, communities: Communities, source: int, target: int, takeoff: np.ndarray, seed: int
    ) -> None:
        """`takeoff` is by node, each in its own community."""
        members = np.flatnonzero(
            (communities.labels == source) | (communities.labels == target) | communities.relays
        )
        process, labels = communities.process.part(members), communities.labels[members]
        goal = np.where(labels == target, np.minimum(takeoff[members], 0.99), 0.0)
        nearness = np.maximum(_nearness(process.rates, process.recovery, goal), np.exp(-_DEPTH))
        grades = np.round(np.log(nearness) / _LN_WIDTH) - 1000 * (labels == target)
        layout = lay_out(process, np.unique(grades, return_inverse=True)[1])
        self.simulator = simulator = simulator_of(Structure(process), layout)
        self.weights = np.ceil(simulator.column_means(nearness) * np.exp(_DEPTH))
        self.progress = simulator.column_means(-np.log1p(-goal))
        self.threshold = min(_TAKEN_OFF, communities.barriers[target])
        self.rng, self.events, self.steps = np.random.default_rng(seed), 0, 0
        start = simulator.replicas(_WALKERS, (labels == source) & ~communities.relays[members])
        self.states = [start.copy() for _ in range(RUNS)]
        self.ln_weights = np.zeros((RUNS, _WALKERS))
        self.places = np.zeros((RUNS, _WALKERS))
        self.sums = np.zeros(RUNS)
        growth_times = communities.growth_times[[source, target]].sum() / simulator.time_unit
        self.advance(round((10 + 3 * min(growth_times, 30)) / _STEP))
        self.sums[:], self.steps = 0, 0

    @property
    def rates(self) -> np.ndarray:
        return self.sums / (self.steps * _STEP * self.simulator.time_unit)

    def advance(self, steps: int) -> None:
        bins = np.zeros((round((_DEPTH + 3) / _LN_WIDTH), 2))
        for run in range(RUNS):
            rows, ln_weights, places = self.states[run], self.ln_weights[run], self.places[run]
            for _ in range(steps):
                parents, ln_weights = equalise_bins(places, ln_weights, bins, self.rng)
                rows, infected, events, _ = self.simulator.move(rows, parents, 0.0, _STEP, self.rng)
                held = np.bitwise_count(rows)
                nearness, progress = held @ self.weights, held @ self.progress
                taken = progress >= self.threshold
                weights = np.exp(ln_weights - ln_weights.max())
                self.sums[run] += weights[taken] @ -np.expm1(-progress[taken]) / weights.sum()
                if not (lost := taken | (infected == 0)).all():
                    ln_weights[lost] = -np.inf
                places = np.log(np.maximum(nearness, 1)) / _LN_WIDTH
                self.events += events
            self.states[run], self.ln_weights[run], self.places[run] = rows, ln_weights, places
        self.steps += steps


def _nearness(rates: sparse.csr_array, recovery: np.ndarray, goal: np.ndarray) -> np.ndarray:
    """Each node's chance to start the target's outbreak along its one best path."""
    sources = np.repeat(np.arange(len(goal)), np.diff(rates.indptr))
    passes, nearness = rates.data / (rates.data + recovery[sources]), goal.copy()
    for _ in range(len(goal)):
        previous = nearness.copy()
        np.maximum.at(nearness, sources, passes * previous[rates.indices])
        if (nearness <= np.maximum(previous, np.exp(-_DEPTH))).all():
            break
    return nearness
