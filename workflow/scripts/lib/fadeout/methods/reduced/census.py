"""Each node's chance to be infectious while its community lives, and to bring it back to life."""

import math

import numpy as np

from fadeout.infection.communities.structure import Structure
from fadeout.infection.process import Process
from fadeout.kernels.sis import LANES
from fadeout.methods.exact import master
from fadeout.methods.exact.class_model import ClassModel
from fadeout.simulation.outbreaks import follow, from_single_cases
from fadeout.simulation.pilot import Pilot
from fadeout.simulation.simulator import Simulator, simulator_of
from fadeout.verdict.budget import Budget

#: A solve over every state of this many nodes takes a few hundredths of a second.
MOST_EXACT_NODES = 10
#: Independent populations, whose scatter gives the errors.
SAMPLES = 8
#: Replacing the dead biases a population by about its death rate over its number of words.
WORDS = 4
#: Prevalence and take-off rise and fall together, so a cycle is counted in this many parts.
PHASES = 12


def node_model(rates: np.ndarray, recovery: np.ndarray) -> ClassModel:
    """SIS with a class for each node, in which u infects v at `rates[u, v]`."""
    return ClassModel(np.ones(len(recovery), np.int64), rates.T, True, recovery)


def solve_small(rates: np.ndarray, recovery: np.ndarray) -> master.Solution:
    """All nodes must reach each other."""
    return master.solve(node_model(rates, recovery))


class Census:
    """Its arrays are over independent samples, the phases of a cycle, and the community's nodes.

    In plain SIS the take-off chance is the prevalence of the reversed community. It is divided by
    the chance that an endemic state and a reversed one meet, so that an endemic state counts as one
    life. Other models have no such duality, so first cases are simulated, at the nodes that imports
    reach. They count by their survival over that of an endemic state.
    """

    def __init__(self, process: Process, inflow: np.ndarray, budget: Budget, seed: int) -> None:
        small = process.nodes <= MOST_EXACT_NODES and process.is_strongly_connected
        self.exact, self._dual = small and process.is_plain, process.is_plain
        self._budget, self.looks = budget, 0
        self._rng, self._ports = np.random.default_rng(seed), inflow + 1e-300
        self._sums = np.zeros((2, SAMPLES, PHASES if process.period else 1, process.nodes))
        self._meetings = np.zeros(SAMPLES)
        sides = [process, process.dual] if self._dual and not process.symmetric else [process]
        if self.exact:
            self._solve(sides)
        else:
            self._sides = [self._settle(side) for side in sides]

    @property
    def prevalence(self) -> np.ndarray:
        return self._sums[0] / self.looks

    @property
    def takeoff(self) -> np.ndarray:
        return self._sums[1] / np.maximum(self._meetings[:, None, None], 1e-3 * self.looks)

    def look(self, times: int) -> None:
        """Add this many looks at every population."""
        for sample in range(0 if self.exact else SAMPLES):
            seen = [self._watch(*side, sample, times) for side in self._sides]
            self._sums[0, sample] += times * seen[0][0]
            if self._dual:
                # Rows from different looks, since those of one look share their noise.
                backward = np.roll(seen[-1][1], len(seen[-1][1]) // 2, axis=0)
                takeoff, meeting = seen[-1][0], (seen[0][1] & backward).any(axis=1).mean()
            else:
                takeoff, meeting = self._launch(*self._sides[0], sample, times)
            self._sums[1, sample] += times * takeoff
            self._meetings[sample] += times * meeting
        self.looks += 0 if self.exact else times

    def _solve(self, sides: list[Process]) -> None:
        solutions = [solve_small(side.rates.toarray(), side.recovery) for side in sides]
        forward, backward = solutions[0], solutions[-1]
        keys = forward.infectious @ 2 ** np.arange(forward.infectious.shape[1])
        self._sums[0], self._sums[1] = (s.chances @ s.infectious for s in (forward, backward))
        self._meetings[:] = forward.chances @ (keys[:, None] & keys > 0) @ backward.chances
        self.looks = 1

    def _settle(self, process: Process) -> tuple[Simulator, Pilot, list[np.ndarray]]:
        simulator = simulator_of(Structure(process))
        pilot = Pilot.run(simulator, self._budget, self._rng)
        starts = [pilot.fresh(simulator, WORDS * LANES, self._rng) for _ in range(SAMPLES)]
        self._budget.spend(sum(record.events for _, record in starts))
        return simulator, pilot, [rows.copy() for rows, _ in starts]

    def _watch(
        self, simulator: Simulator, pilot: Pilot, rows: list[np.ndarray], sample: int, times: int
    ) -> tuple[np.ndarray, np.ndarray]:
        """The mean prevalence by phase, and a few replicas' states from each stretch."""
        period, spacing = simulator.process.period, max(pilot.relaxation, 1.0)
        sums, seen = np.zeros(self._sums.shape[2:]), []
        if period:
            steps = math.ceil(period / PHASES)
            step, stretches = (
                period / PHASES / steps,
                PHASES * math.ceil(times * spacing / period / 4),
            )
        else:
            step, stretches = spacing, min(times, 32)
            steps = times // stretches
        for stretch in range(stretches):
            time, own = (stretch * steps - 0.5) * step + (period or step), sums[stretch % len(sums)]
            record = simulator.restarting(
                rows[sample], time, step, steps, self._rng, infectious=own
            )
            self._budget.spend(record.events)
            seen.append(rows[sample][: LANES // 2].copy())
        states = simulator.infected(np.concatenate(seen[-32:]))
        return sums * len(sums) / (stretches * steps), states

    def _launch(
        self, simulator: Simulator, pilot: Pilot, rows: list[np.ndarray], sample: int, times: int
    ) -> tuple[np.ndarray, float]:
        """By phase and node, an unbiased chance that one case lasts; and an endemic state's."""
        phases, period = self._sums.shape[2], simulator.process.period or 0.0
        grid, chances = simulator.grid(1.0), self._ports / self._ports.sum()
        horizon = grid.whole(pilot.descent_time + 3 * pilot.delay + 4) * grid.step
        count, lasting = LANES * max(times // phases, 2), np.zeros(self._sums.shape[2:])
        for phase in range(phases):
            time, nodes = (
                (phase + 0.5) * period / phases,
                self._rng.choice(len(chances), count, p=chances),
            )
            first = from_single_cases(simulator, nodes)
            found = follow(simulator, first, time, np.array([time + horizon]), self._rng)
            lasting[phase] = np.bincount(nodes, found.looks_alive, len(chances)) / (count * chances)
            self._budget.spend(found.events)
        endemic = follow(simulator, rows[sample].copy(), 0.0, np.array([horizon]), self._rng)
        return lasting, float(endemic.looks_alive.mean())
