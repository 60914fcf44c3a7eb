"""Guided splitting: forward-flux sampling in Q, with dynamics tilted toward extinction.

Work goes in rounds of independent runs:

1. Plain simulation gives each run a rate of first-level crossings, and the states that crossed.
2. At each level its walkers are resampled, and a tilt is chosen that keeps their weights even.
3. They descend to the next level under that tilt, with exact likelihood ratios.
4. The run's rate of extinction is their total weight at Q = 0.

The levels are those of forward-flux sampling (Allen, Warren and ten Wolde, 2005).
"""

from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from fadeout.infection.process import Process
from fadeout.kernels.descent import descend
from fadeout.kernels.guidance import select_walkers
from fadeout.kernels.population import collect_crossings
from fadeout.kernels.sis import measure, new_rows
from fadeout.methods.problem import Execution
from fadeout.methods.result import Estimate
from fadeout.methods.resumable import Findings
from fadeout.methods.samplers import ancestry
from fadeout.methods.samplers.guided.interfaces import CHECKS_PER_RELAXATION, Interfaces
from fadeout.methods.samplers.guided.tilts import Tilting
from fadeout.methods.samplers.sampler import Sampler, SamplerState, no_values, sample_slowest_part
from fadeout.simulation.pilot import Pilot
from fadeout.verdict import calibration
from fadeout.verdict.measurement import Measurement
from fadeout.verdict.reasons import Reason
from fadeout.verdict.settings import Settings
from fadeout.verdict.statistics import (
    drifts_with_walkers,
    effective_count,
    pooled,
    tail_index,
)

#: Plain populations, and walkers in one piece of work. Both are fixed, so that threads change no
#: number.
_POPULATIONS, _CHUNK = 2, 256
#: Walkers whose mean event rates choose a level's tilt; those at one level differ little.
_TILT_SAMPLE = 16
#: A round's replicas, which are held twice, and saved in every checkpoint.
_ROUND_BYTES = 2**26
#: Nominal seconds for one tilted event.
_EVENT_SECONDS = 4e-8
#: Up to this many nodes, learning a guide costs less than the fixed tilts lose.
_SMALL = 300


@dataclass
class Descent(SamplerState):
    #: Plain replicas, and which of them have been home since they last crossed.
    populations: list[np.ndarray] = field(default_factory=list)
    armed: list[np.ndarray] = field(default_factory=list)
    #: The sums of the infected count to the powers 0, 1 and 2 over those replicas, for each run.
    infected_sums: np.ndarray = field(default_factory=lambda: np.zeros((0, 3)))
    #: Each stage's tilt, found in the first round.
    strengths: list[float] = field(default_factory=list)
    #: The round under way: its runs' sizes, how many have their crossings, and its walkers.
    sizes: list[int] = field(default_factory=list)
    launched: int = 0
    stage: int = 0
    states: np.ndarray = field(default_factory=no_values)
    ln_weights: np.ndarray = field(default_factory=no_values)
    ancestors: np.ndarray = field(default_factory=no_values)
    #: Finished runs, and the log of what each crossing with descendants adds to their rates.
    ln_credits: np.ndarray = field(default_factory=no_values)
    ln_rates: np.ndarray = field(default_factory=no_values)
    walkers: np.ndarray = field(default_factory=no_values)
    #: The lowest mean effective share of walkers at any level.
    lowest_share: float = 1.0
    stalled: int = 0


class GuidedSplitting(Sampler[Descent]):
    method = "guided"

    def start(self, pilot: Pilot) -> Descent:
        return Descent(pilot)

    @cached_property
    def tilting(self) -> Tilting:
        return Tilting(self.simulator)

    @cached_property
    def interfaces(self) -> Interfaces:
        return Interfaces(self.state.pilot)

    def sample(self) -> None:
        state = self.state
        if not state.populations:
            self._split_populations()
        elif not state.sizes:
            self._plan_round()
        elif state.launched < len(state.sizes):
            self._launch_runs()
        else:
            self._cross_level()

    def forecast(self) -> float:
        pilot = self.state.pilot
        if self.simulator.nodes <= _SMALL or self.simulator.structure.localised:
            return np.inf
        first_round = sum(self._sizes(self._first_runs, self.interfaces.smallest_run(self.error)))
        walkers = max(first_round, self.interfaces.walker_variance / self.error**2 / 2)
        return walkers * pilot.infected * pilot.descent_time * self._event_seconds

    @property
    def _event_seconds(self) -> float:
        return _EVENT_SECONDS * self.simulator.cache_misses

    @property
    def _first_runs(self) -> int:
        return calibration.GUIDED_ENOUGH_RUNS // (
            1 if self.error < 0.2 else 4 if self._is_rough else 2
        )

    @property
    def _is_rough(self) -> bool:
        return self.error >= calibration.GUIDED_ROUGH_TARGET

    def _split_populations(self) -> None:
        state = self.state
        state.populations = [state.pilot.states.copy() for _ in range(_POPULATIONS)]
        state.armed = [np.ones(len(rows), bool) for rows in state.populations]
        # The copies drift apart, and their flags come to tell the truth.
        nothing = new_rows(0, self.simulator.columns)
        checks = 3 * CHECKS_PER_RELAXATION
        outcomes = self.each(lambda k, rng: self._collect(k, checks, nothing, rng), _POPULATIONS)
        state.events += sum(events for _, events, _ in outcomes)

    def _collect(
        self, population: int, checks: int, sample: np.ndarray, rng: np.random.Generator
    ) -> tuple[int, int, np.ndarray]:
        simulator, state = self.simulator, self.state
        home, first = np.maximum(np.ceil(self.interfaces.levels[:2] / simulator.unit), 1)
        rows, armed = state.populations[population], state.armed[population]
        rate, crossings, events, sums = self.interfaces.check_rate, 0, 0, np.zeros(3)
        for _, part, _ in simulator.calls(rows, 1 / rate, checks, independence=0.0):
            looks = (home, first), rate, part.stop - part.start
            crossings, count, moments = collect_crossings(
                simulator.marks, simulator.weights, rows, armed, *looks, sample, crossings, rng
            )
            events, sums = events + count, sums + moments
        return crossings, events, sums

    def _plan_round(self) -> None:
        state, error = self.state, self.error
        runs = self._first_runs
        size = self.settings.walkers or self.interfaces.smallest_run(error)
        if len(state.walkers):
            found = self._pooled()
            shortfall = (found.error / self.target(found.value)) ** 2 - 1
            wanted = state.walkers.sum() * np.clip(1.1 * shortfall, 0.3, 3)
            wanted = min(wanted, _ROUND_BYTES / (8 * self.simulator.columns), 2**15)
            runs = int(np.clip(wanted / (4 * size), 1, runs // 2)) * 2
            size = self.settings.walkers or max(size, round(wanted / (2 * runs)))
        state.sizes = self._sizes(runs, size)
        self.require_room(2 * sum(state.sizes))
        state.states = new_rows(sum(state.sizes), self.simulator.columns)
        state.ln_weights = np.full(sum(state.sizes), -np.inf)
        state.launched = state.stage = 0

    def _sizes(self, runs: int, size: int) -> list[int]:
        """Small and large runs side by side show any drift with the number of walkers."""
        larger = size if self._is_rough else 3 * size
        return [larger if run % 4 in (1, 2) else size for run in range(runs)]

    def _launch_runs(self) -> None:
        state = self.state
        starts = np.r_[0, np.cumsum(state.sizes)]

        def launch(population: int, rng: np.random.Generator) -> tuple[int, np.ndarray]:
            run, replicas = state.launched + population, len(state.pilot.states)
            checks = self.interfaces.checks(state.sizes[run], self.simulator.nodes)
            sample = state.states[starts[run] : starts[run + 1]]
            crossings, events, sums = self._collect(population, checks, sample, rng)
            if kept := min(crossings, len(sample)):
                rate = crossings * self.interfaces.check_rate / (checks * replicas)
                state.ln_weights[starts[run] : starts[run] + kept] = np.log(rate / kept)
            return events, sums

        for events, sums in self.each(launch, _POPULATIONS):
            state.events += events
            state.infected_sums = np.vstack([state.infected_sums, sums])
            state.work += sums[0] * self.simulator.word_cost(1 / self.interfaces.check_rate)
        state.launched += _POPULATIONS

    def _cross_level(self) -> None:
        state = self.state
        starts = np.r_[0, np.cumsum(state.sizes)]
        if state.stage == len(state.strengths):
            state.strengths.append(self._find_strength())
        tilts = self.tilting.tables(state.strengths[: state.stage + 1], self.interfaces)
        parents, ln_weights, shares = select_walkers(
            state.states, state.ln_weights, starts, tilts.exponent[-1], self.rng()
        )
        state.ancestors = state.ancestors[parents] if len(state.ancestors) else parents
        if state.stage:
            state.lowest_share = min(state.lowest_share, float(shares.mean()))
        before, after = state.states, new_rows(*state.states.shape)
        pilot = state.pilot
        patience = int(1000 * pilot.relaxation * (pilot.infected + 10))

        def cross(chunk: int, rng: np.random.Generator) -> tuple[int, int]:
            part = slice(chunk * _CHUNK, (chunk + 1) * _CHUNK)
            return descend(
                self.tilting.graph,
                tilts,
                before,
                parents[part],
                after[part],
                ln_weights[part],
                patience,
                rng,
            )

        for events, stalled in self.each(cross, -(-len(parents) // _CHUNK)):
            state.events += events
            state.work += events * self._event_seconds
            state.stalled += stalled
        state.states, state.ln_weights = after, ln_weights
        state.stage += 1
        if state.stage == self.interfaces.stages:
            ln_rates = [np.logaddexp.reduce(ln_weights[a:b]) for a, b in pairwise(starts)]
            state.ln_rates = np.r_[state.ln_rates, ln_rates]
            state.walkers = np.r_[state.walkers, state.sizes]
            effort = np.log(np.repeat(state.sizes, state.sizes))
            ln_credits = ancestry.ln_credits(state.ancestors, ln_weights + effort)
            state.ln_credits = np.r_[state.ln_credits, ln_credits]
            state.sizes = []
            state.states = state.ln_weights = state.ancestors = no_values()

    def _find_strength(self) -> float:
        state = self.state
        alive = np.flatnonzero(state.ln_weights > -np.inf)
        rows = state.states[alive[:: max(len(alive) // _TILT_SAMPLE, 1)]]
        progress = [measure(row, self.simulator.weights)[1] * self.simulator.unit for row in rows]
        if not any(progress):
            return state.strengths[-1] if state.strengths else 0.0
        here = float(np.mean(progress))
        return self.tilting.strength(rows, here, self.interfaces.tilt_scale(state.stage, here))

    @property
    def _needs_evidence(self) -> bool:
        """One sustaining mode means one route. With more, the run must show that it copes."""
        return self.simulator.structure.has_second_mode and len(self.state.ln_credits) > 0

    def _pooled(self) -> Measurement:
        state = self.state
        ln_rate, error = pooled(state.ln_rates, state.walkers)
        found = Measurement(-ln_rate, {"runs": error})
        found = (
            found
            if self._needs_evidence
            else found.widened("early stop", calibration.GUIDED_WIDENING)
        )
        if len(state.walkers) < calibration.GUIDED_ENOUGH_RUNS:
            expected = (self.interfaces.walker_variance / state.walkers.sum()) ** 0.5
            found = found.at_least("few runs", expected)
        if self._is_rough and ln_rate > -np.inf:
            # Were the runs log-normal, the rare high ones that six miss would add this at most.
            unseen = state.ln_rates[state.ln_rates > -np.inf].var() / 2
            found = found.at_least("rough runs", max(calibration.GUIDED_ROUGH_ERROR, unseen))
        return ancestry.widened(found, state.ln_credits) if self._needs_evidence else found

    def verdict(self) -> Measurement:
        state = self.state
        if state.pilot.settled and (state.pilot.dies_often or self.interfaces.levels[1] <= 0):
            return Measurement(doubts=(Reason.NOT_RARE(),), final=True)
        if not len(state.walkers):
            return Measurement()
        found = self._pooled()
        if found.value == np.inf:
            return Measurement(doubts=(Reason.STALLED(),), final=True)
        fatal = []
        if reason := self.simulator.structure.localised:
            fatal.append(reason)
        if state.stalled:
            fatal.append(Reason.STALLED())
        # A first round of few effective walkers says too little about the tail.
        judged = self._needs_evidence and len(state.ln_credits) > calibration.ANCESTORS_FOR_A_TAIL
        if state.lowest_share < calibration.GUIDED_LEAST_SHARE or (
            judged and ancestry.is_heavy_tailed(state.ln_credits)
        ):
            fatal.append(Reason.UNEVEN_WEIGHTS())
        if ancestry.is_too_frequent(found.value, self.error, state.pilot.relaxation):
            fatal.append(Reason.NOT_RARE())
        fewest_runs = (
            0 if self._is_rough else min(calibration.GUIDED_FEWEST_RUNS, len(state.walkers) / 2)
        )
        uneven = effective_count(state.ln_rates + np.log(state.walkers)) < fewest_runs or (
            self._needs_evidence and ancestry.is_uneven(state.ln_credits)
        )
        found = found.doubting(Reason.UNEVEN_WEIGHTS(), uneven)
        found = found.doubting(Reason.DRIFT(), drifts_with_walkers(state.ln_rates, state.walkers))
        return replace(found, doubts=(*found.doubts, *fatal), final=True if fatal else None)

    def findings(self) -> Findings:
        state = self.state
        if not state.infected_sums.any():
            return Findings()
        return Findings.from_sums(
            np.atleast_2d(state.infected_sums),
            self.simulator.nodes,
            runs=len(state.walkers),
            walkers=int(state.walkers.sum()),
            levels=self.interfaces.stages + 1,
            lowest_effective_share=state.lowest_share,
            tail_index=tail_index(state.ln_credits),
        )


def estimate(process: Process, settings: Settings, execution: Execution) -> Estimate:
    return sample_slowest_part(GuidedSplitting, process, settings, execution)
