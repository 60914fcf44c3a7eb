"""Weighted ensemble (Huber and Kim, 1996), with bins in the progress coordinate Q.

A run takes the first of these steps that is not done:

1. Measure the endemic state (`pilot.py`). Its barrier sets the bins.
2. Tune the step on one pilot ensemble, until the weights that arrive in a bin are mildly uneven.
3. Start independent runs, small and large, each from endemic states of its own.
4. In every run, repeat: split and merge the walkers until each occupied bin holds equally many,
   move them all for one step, and record the weight that died.

Splitting and merging keep each bin's weight, so the weight that dies per unit of time is an
unbiased flux. It tends to 1/τ, and `history.py` averages it once it has settled.
"""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from fadeout.infection.process import Process
from fadeout.kernels.compact import compact, expand
from fadeout.kernels.sis import LANES
from fadeout.methods.problem import Execution
from fadeout.methods.result import Estimate
from fadeout.methods.resumable import Findings
from fadeout.methods.samplers.history import History, showing_phases
from fadeout.methods.samplers.sampler import Sampler, SamplerState, no_values, sample_slowest_part
from fadeout.simulation.pilot import Pilot
from fadeout.simulation.rounds import through_rounds
from fadeout.simulation.simulator import Binning, Record
from fadeout.verdict import calibration
from fadeout.verdict.measurement import Measurement
from fadeout.verdict.reasons import Reason
from fadeout.verdict.settings import Settings
from fadeout.verdict.statistics import drifts_with_walkers, ln_mean

#: Weights in a bin then differ by a factor of 2, and each bin keeps several lines of descent.
_BINS_PER_E_FOLD, _WALKERS_PER_BIN = 1.5, 16
#: A loose target gets half of these runs.
_RUNS = 16
#: The step is tuned until arrivals in the worst bins count as this many per effective walker.
_IMBALANCE = 2.3
#: Waiting runs larger than this are worth the time that packing them tighter takes.
_COMPACT_BYTES = 2**23
#: Above this many bins times nodes, some efficiency is given up for memory.
_LARGE = 1e7
#: A run that would need a longer burn-in stops at a rough value, once it has this error and length.
_LONGEST_BURN_IN, _ROUGH_ERROR, _ROUGH_BLOCKS = 2e4, 0.5, 16
#: For the forecast, as seen on grids, trees and contact networks: the tuned step in relaxation
#: times per e-fold, the burn-ins that a run lasts at least, and the variance after one descent.
_USUAL_STEP, _FEWEST_BURN_INS, _DESCENT_VARIANCE = 3.5, 4, 0.1
#: With this many communities it takes twice as long to find the likeliest order of their deaths.
_MANY_ROUTES = 30


@dataclass
class Ensembles(SamplerState):
    #: Windows that the pilot ensemble has run to tune the step.
    tuned: int = 0
    #: The window under way: its remaining steps, and each bin's arrivals and effective arrivals.
    window_steps: int = 0
    imbalance: np.ndarray = field(default_factory=no_values)
    step: float = 0.0
    pilot_time: float = 0.0
    states: list[np.ndarray] = field(default_factory=list)
    ln_weights: list[np.ndarray] = field(default_factory=list)
    #: One entry, once the independent runs have begun.
    history: list[History] = field(default_factory=list)


class WeightedEnsemble(Sampler[Ensembles]):
    method = "we"

    def start(self, pilot: Pilot) -> Ensembles:
        return Ensembles(pilot)

    def sample(self) -> None:
        state = self.state
        if state.history:
            history = state.history[0]
            time, imbalance = history.time, np.zeros((len(state.states), self.bins, 2))
            steps = history.next_steps(self.steps_per_slice(history.effort.max(), state.step))
            history.record(self._run(time, steps, imbalance))
        elif state.tuned < np.log(self.bins) + 1 and self.settings.step is None:
            self._tune_step()
        else:
            self._begin_runs()

    def forecast(self) -> float:
        pilot, simulator = self.state.pilot, self.simulator
        step = self.settings.step or self._usual_step
        structure, period = simulator.structure, simulator.process.period or 0.0
        error = self.error / self._widening
        time = max(
            _FEWEST_BURN_INS * max(pilot.descent_time, structure.settling, 2 * period),
            _DESCENT_VARIANCE / error**2 * max(pilot.descent_time, structure.longest_wait),
        )
        time *= 1 + structure.communities.count / _MANY_ROUTES
        return sum(self._run_sizes()) * time / step * simulator.weighted_cost(pilot.states, step)

    @property
    def _usual_step(self) -> float:
        return min(_USUAL_STEP * self.state.pilot.relaxation / self.state.pilot.barrier, 1.0)

    @property
    def _widening(self) -> float:
        bursty = len(self._run_sizes()) < _RUNS or self.simulator.structure.communities.count > 1
        return calibration.WE_BURSTY_WIDENING if bursty else calibration.WE_WIDENING

    @property
    def top(self) -> float:
        """The Q at which the bins end."""
        return self.state.pilot.mean + 2.5 * self.state.pilot.deviation

    @property
    def bins(self) -> int:
        return round(_BINS_PER_E_FOLD * (self.state.pilot.barrier + 4))

    @cached_property
    def binning(self) -> Binning:
        simulator = self.simulator
        held = np.bitwise_count(self.state.pilot.states).mean(axis=0) * simulator.weights
        endemic = np.add.reduceat(held, simulator.cluster_starts[:-1])
        return Binning(
            simulator.cluster_starts, np.maximum(endemic, 1.0), self.top / simulator.unit
        )

    def _populate(self, sizes: list[int]) -> None:
        state = self.state
        self.require_room(sum(self._run_sizes()))

        def start(run: int, rng: np.random.Generator) -> tuple[np.ndarray, Record]:
            rows, record = state.pilot.fresh(self.simulator, sizes[run], rng)
            return self._put_away(rows), record

        starts = self.each(start, len(sizes))
        state.states = [states for states, _ in starts]
        state.count(record for _, record in starts)
        state.ln_weights = [np.full(size, -np.log(size)) for size in sizes]

    def _put_away(self, rows: np.ndarray) -> np.ndarray:
        """A run's replicas as they wait for their next turn: compact if large and mostly empty."""
        sparse = 32 * self.state.pilot.infected < self.simulator.nodes
        return compact(rows) if sparse and rows.nbytes > _COMPACT_BYTES else rows

    def _run_sizes(self) -> list[int]:
        """Large and small runs side by side show any drift with the number of walkers."""
        large = self.bins * self.simulator.nodes > _LARGE
        per_bin = self.settings.walkers or _WALKERS_PER_BIN * (0.75 if large else 1)
        fewest_words = self.state.pilot.fewest_words(self.error)
        small = LANES * round(max(per_bin * self.bins / LANES, fewest_words))
        return [2 * small, small] * (_RUNS // 2 if self.error < 0.2 else _RUNS // 4)

    def _tune_step(self) -> None:
        state, pilot = self.state, self.state.pilot
        if not state.states:
            self._populate(self._run_sizes()[-1:])
            state.step = min(2 * pilot.relaxation / pilot.barrier, 1.0)
            state.pilot_time = pilot.trough_start
        if state.window_steps == 0:
            state.window_steps = max(round(pilot.relaxation / state.step), 16)
            state.imbalance = np.zeros((1, self.bins, 2))
        steps = min(
            state.window_steps, 8 * self.steps_per_slice(len(state.ln_weights[0]), state.step)
        )
        self._run(state.pilot_time, steps, state.imbalance)
        state.pilot_time += steps * state.step
        state.window_steps -= steps
        if state.window_steps:
            return
        held, effective = state.imbalance[0, state.imbalance[0, :, 0] > 0].T
        excess = np.quantile(held / effective, 0.8) - 1
        change = np.clip((_IMBALANCE - 1) / max(excess, 1e-3), 0.25, 4) ** 0.7
        # Where the rates change, a step can be too long to fill the deep bins in time, and the
        # weights in the others still look even.
        longest = self._usual_step if self.simulator.process.period else 1.0
        state.step = float(min(state.step * change, longest))
        state.tuned += 1

    def _begin_runs(self) -> None:
        state = self.state
        grid = self.simulator.grid(self.settings.step or showing_phases(state.step, self.simulator))
        state.step, sizes = grid.step, self._run_sizes()
        self._populate(sizes)
        # Q forgets a fluctuation quickly on a small graph, but the pattern of infection does not.
        block_time = max(state.pilot.relaxation / 2, 2.0 if state.pilot.dies_often else 1.0)
        state.history = [History.on(grid, block_time, np.array(sizes), self.simulator)]

    def _run(self, time: float, steps: int, imbalance: np.ndarray) -> list[Record]:
        simulator, state, binning = self.simulator, self.state, self.binning

        def move(run: int, rng: np.random.Generator) -> Record:
            rows, ln_weights = state.states[run], state.ln_weights[run]
            if rows.ndim == 1:
                rows = expand(rows, len(ln_weights), simulator.columns)
            bins = binning, imbalance[run]
            record = through_rounds(simulator, rows, ln_weights, bins, time, state.step, steps, rng)
            state.states[run] = self._put_away(rows)
            return record

        records = self.each(move, len(state.states))
        state.count(records)
        return records

    def verdict(self) -> Measurement:
        if not self.state.history:
            return Measurement()
        history = self.state.history[0]
        structure, pilot = self.simulator.structure, self.state.pilot
        history.heed(pilot.descent_time, structure)
        verdict = history.verdict(pilot.least_error(self.error), structure)
        verdict = verdict.widened("early stop", self._widening)
        if structure.localised:
            target = self.target(verdict.value or 0.0)
            verdict = verdict.at_least(
                "short runs",
                min(calibration.WE_LEAST_SHARE * target, calibration.WE_SHORT_RUN_ERROR),
            )
        if min(history.least_burn_in, structure.settling) > _LONGEST_BURN_IN:
            scatter = history.verdict().error or np.inf
            rough = scatter < _ROUGH_ERROR and history.blocks > _ROUGH_BLOCKS
            return replace(verdict, doubts=(structure.slow_warning,), final=rough)
        if verdict.value is not None:
            drifts = drifts_with_walkers(ln_mean(history.plateau(), axis=0), history.effort)
            verdict = verdict.doubting(Reason.DRIFT(), drifts)
        if structure.too_slow and verdict.doubts:
            return verdict.doubting(structure.slow_warning)
        return verdict

    def findings(self) -> Findings:
        if not self.state.history:
            return Findings()
        pilot, history = self.state.pilot, self.state.history[0]
        edges = (np.arange(1, self.bins) / self.bins) ** 2 * self.top
        return history.findings(
            self.simulator,
            walkers=int(history.effort.sum()),
            bin_edges=(edges * pilot.infected / pilot.mean).tolist(),
        )


def estimate(process: Process, settings: Settings, execution: Execution) -> Estimate:
    return sample_slowest_part(WeightedEnsemble, process, settings, execution)
