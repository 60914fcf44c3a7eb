"""The pilot run: a short plain simulation that measures the endemic state.

Every method sets out from its states, and sizes its work by its times. Replicas run in ever longer
windows, of whole cycles, until the mean of Q stops moving.
"""

from dataclasses import dataclass

import numpy as np

from fadeout.kernels.moving import INFECTIOUS, LN_DYING, PROGRESS, PROGRESS_SQUARED
from fadeout.kernels.sis import LANES
from fadeout.simulation.simulator import Record, Simulator
from fadeout.verdict import calibration
from fadeout.verdict.budget import Budget

#: Replicas in a word share their noise, so the pilot takes several words.
REPLICAS = 6 * LANES
#: From this many nodes, the way down from everyone is long and hardly random, so a few replicas
#: go ahead. They stop at this many times √N cases, which is about the QSD at the threshold, or
#: once a window leaves more than this share of them.
_LARGE, _AHEAD, _FEW_CASES, _STILL_FALLING = 5000, 8, 2.5, 0.8
#: The dead are replaced once in each unit of time.
_STEP = 1.0
#: Windows of simulation after which the state is taken as it is.
_MOST_WINDOWS = 16
#: Q has stopped falling when a window lowers it by less than this many deviations, which is
#: about the noise of six words.
_LEVEL = 0.25
_LAST_RELAXATIONS = 3.5


@dataclass
class Pilot:
    """Q is as in `layout.py`, and times are natural ones."""

    states: np.ndarray
    windows: int = 0
    settled: bool = False
    #: The mean and standard deviation of Q, and the time in which Q forgets a fluctuation.
    mean: float = np.inf
    deviation: float = 0.0
    relaxation: float = 1.0
    infected: float = 0.0
    #: Deaths per replica and unit of time.
    death_rate: float = 0.0
    #: Whether the communities have had time to die out and be reinfected.
    waited: bool = False
    #: The time that states such as latency and immunity add to every recovery.
    delay: float = 0.0
    #: The time that a few replicas, sent ahead, took to fall to the endemic level.
    head_start: float = 0.0
    #: If the rates repeat: the share of the barrier that is left in the stretch of the cycle where
    #: it is lowest, and when that stretch begins. Nearly all extinctions happen there.
    trough_share: float = 1.0
    trough_start: float = 0.0

    @classmethod
    def start(cls, simulator: Simulator) -> "Pilot":
        states = simulator.first_replicas(REPLICAS, np.random.default_rng(0))
        return cls(states, delay=simulator.process.delay)

    @classmethod
    def run(
        cls, simulator: Simulator, budget: Budget, rng: np.random.Generator, may_stop: bool = False
    ) -> "Pilot":
        """With `may_stop`, a limit leaves it unsettled. Otherwise only the deadline ends it."""
        pilot = cls.start(simulator)
        while not pilot.settled and not (may_stop and pilot.windows and budget.limit):
            budget.spend(pilot.advance(simulator, rng))
        return pilot

    @property
    def barrier(self) -> float:
        """Roughly how many e-folds the QSD falls from its peak to extinction."""
        return float(self.trough_share * _barrier(self.mean, self.deviation**2))

    def rough_ln_mte(self, simulator: Simulator) -> float:
        """A guess that sizes the runs, and is never reported. It is in natural time."""
        if self.dies_often:
            return float(-np.log(self.death_rate))
        barrier = self.barrier if self.windows else simulator.structure.communities.barriers.sum()
        return float(barrier + np.log1p(self.relaxation))

    @property
    def descent_time(self) -> float:
        """Roughly how long the flux to extinction takes to build up."""
        # The way down leaves the endemic state exponentially, and ends in a few more relaxations.
        return float(self.relaxation * (np.log1p(self.barrier) + _LAST_RELAXATIONS) + self.delay)

    @property
    def slowest_time(self) -> float:
        """Where extinction is frequent, the QSD takes about τ to form, however fast Q jitters."""
        mte = 1 / (self.death_rate + 1e-300)
        return max(self.relaxation, min(mte, 10 * self.relaxation**2 / mte))

    @property
    def dies_often(self) -> bool:
        return self.death_rate > calibration.FREQUENT_DEATHS

    def fewest_words(self, error: float) -> int:
        """The words of replicas that one run needs for a bias well below `error`.

        Replacing the dead biases a short τ by up to one part in the number of independent
        replicas, and those in one word act as one where the infection sits on a few nodes.
        """
        return round(np.clip((0.4 + 4 * min(5 * self.death_rate, 1)) / error, 4, 1024))

    def least_error(self, error: float) -> float:
        """Quick deaths give a tiny scatter at once, but the bias is kept only below the target."""
        return calibration.RESTART_ERROR * error if self.dies_often else 0.0

    def fresh(
        self, simulator: Simulator, count: int, rng: np.random.Generator
    ) -> tuple[np.ndarray, Record]:
        """Endemic replicas that have forgotten `states`, and the record of that.

        The flux remembers its start for a long time, so runs from one sample would share a bias.
        """
        states = rng.choice(self.states, max(-(-count // LANES) * LANES, REPLICAS))
        grid = simulator.grid(_STEP)
        settling = simulator.structure.feasible_settling
        steps = grid.whole(np.clip(4 * self.relaxation, 4, 200) + self.delay + settling)
        return states[:count], simulator.restarting(states, 0.0, grid.step, steps, rng)

    def advance(self, simulator: Simulator, rng: np.random.Generator) -> int:
        """Run one more window, until Q stops moving. Returns the number of events."""
        # While Q falls from the start, its spread overstates the relaxation time.
        events = 0 if self.windows else self._run_ahead(simulator, rng)
        longest = max(4, self.head_start / 2) * 1.4**self.windows
        time = np.clip(2 * self.relaxation, max(4, self.head_start / 2), longest) + self.delay
        if self.windows and not self.waited:
            time, self.waited = max(time, simulator.structure.feasible_settling), True
        grid = simulator.grid(_STEP)
        # One word of replicas that are moved one by one tells as much as all the words.
        alone = LANES * simulator.sparse_cost(self.states, _STEP) < REPLICAS * simulator.word_cost(
            _STEP
        )
        moved, independence = (
            (self.states[:LANES], np.inf) if alone and self.head_start else (self.states, 1.5)
        )
        record = simulator.restarting(moved, 0.0, grid.step, grid.whole(time), rng, independence)
        self.states[len(moved) :] = np.resize(moved, self.states[len(moved) :].shape)
        trace, unit = record.trace, simulator.unit
        previous, self.mean = self.mean, float(max(trace[:, PROGRESS].mean(), 1.0) * unit)
        # The swing of a cycle is no noise, so there each step is compared with its own mean.
        centres = trace[:, PROGRESS] if simulator.process.period else self.mean / unit
        variances = (trace[:, PROGRESS_SQUARED] - centres**2) * unit**2
        least_variance = (0.01 * self.mean) ** 2 / simulator.nodes
        self.deviation = float(np.sqrt(max(variances.mean(), least_variance)))
        # Recoveries make half of Q's diffusion, which the restoring force balances.
        held = np.bitwise_count(self.states).mean(axis=0) * (simulator.weights > 0)
        noise = (held * simulator.column_recovery * (simulator.weights * unit) ** 2).sum()
        self.infected = float(trace[:, INFECTIOUS].mean())
        if not simulator.process.is_plain:
            noise *= max(self.infected, 0.1) / held.sum()
        self.relaxation = float(max(self.deviation**2 / noise, 0.1))
        self.death_rate = float(np.exp(trace[:, LN_DYING]).mean() / grid.step)
        if period := simulator.process.period:
            means = trace[:, PROGRESS] * unit
            self._find_trough(means, variances.clip(least_variance), grid.step, period)
        self.windows += 1
        fall = previous - self.mean if simulator.process.is_plain else abs(previous - self.mean)
        self.settled = fall < _LEVEL * self.deviation or self.windows == _MOST_WINDOWS
        return events + record.events

    def _find_trough(
        self, means: np.ndarray, variances: np.ndarray, step: float, period: float
    ) -> None:
        """The way down takes time, so a stretch is as long as that. A shorter cycle has none."""
        steps = max(round(self.descent_time / step), 1)
        if steps * step >= period:
            self.trough_share, self.trough_start = 1.0, 0.0
            return
        stretches = (np.arange(len(means))[:, None] + np.arange(steps)) % len(means)
        barriers = _barrier(means[stretches].mean(axis=1), variances[stretches].mean(axis=1))
        self.trough_share = float(min(barriers.min() / _barrier(self.mean, self.deviation**2), 1))
        self.trough_start = float(barriers.argmin() * step % period)

    def _run_ahead(self, simulator: Simulator, rng: np.random.Generator) -> int:
        """So few replicas could lose a hub or a community by chance, so not where there is one."""
        if simulator.nodes < _LARGE or simulator.structure.localised or simulator.process.is_timed:
            return 0
        rows, grid, cases, events = self.states[:LANES], simulator.grid(_STEP), np.inf, 0
        while True:
            alone = _AHEAD * simulator.sparse_cost(rows, _STEP) < LANES * simulator.word_cost(_STEP)
            rows = rows[:_AHEAD] if alone else rows
            steps = grid.whole(max(self.head_start / 2, 4))
            record = simulator.restarting(
                rows, 0.0, grid.step, steps, rng, np.inf if len(rows) < LANES else 0.0
            )
            before, cases = cases, record.trace[-1, INFECTIOUS]
            self.head_start, events = self.head_start + steps * grid.step, events + record.events
            if cases < _FEW_CASES * np.sqrt(simulator.nodes) or cases > _STILL_FALLING * before:
                self.states[:] = np.resize(rows, self.states.shape)
                return events


def _barrier(mean: np.ndarray | float, variance: np.ndarray | float) -> np.ndarray:
    """That of a Gaussian, but at most half of Q, as it is far above the threshold."""
    return np.minimum(mean / variance, 1.0) * mean / 2
