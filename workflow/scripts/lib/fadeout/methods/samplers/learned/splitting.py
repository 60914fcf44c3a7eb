"""Splitting with a learned guide, for networks whose communities die out in no fixed order.

Let checks fall at rate κ while the infection is at *home*, a set of common endemic states. Every
extinction has a last check before it, so 1/τ = κ · E[at home, and extinct before the next check].

1. Simulate independent populations of endemic states.
2. Learn a guide ψ to the chance of extinction before the next check (`training.py`).
3. A run draws its walkers from one population's states at home, in proportion to ψ. They are
   steered by ψ with exact likelihood ratios, and resampled at each level of ψ.
4. Credit each run's rate to the endemic states that its survivors descend from, whose evenness is
   the evidence that the guide misses no route (`ancestry.py`).
5. While much work remains and the guide still improves, learn more.
"""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from fadeout.infection.process import Process
from fadeout.kernels.sis import LANES
from fadeout.kernels.steering import Splines
from fadeout.methods.problem import Execution
from fadeout.methods.result import Estimate
from fadeout.methods.resumable import Findings
from fadeout.methods.samplers import ancestry
from fadeout.methods.samplers.learned.descent import (
    FirstWalkers,
    descend,
    draw_walkers,
    infected_sums,
)
from fadeout.methods.samplers.learned.guide import Guide
from fadeout.methods.samplers.learned.network import SteeredNetwork
from fadeout.methods.samplers.learned.training import GuideFit, exploring_starts, follow, learn
from fadeout.methods.samplers.sampler import Sampler, SamplerState, no_values, sample_slowest_part
from fadeout.simulation.pilot import Pilot
from fadeout.support.blas import one_blas_thread
from fadeout.verdict import calibration
from fadeout.verdict.measurement import Measurement
from fadeout.verdict.reasons import Reason
from fadeout.verdict.settings import Settings
from fadeout.verdict.statistics import effective_count, pooled, tail_index

_POPULATIONS, _REPLICAS = 16, 2 * LANES
#: Walkers in an iteration of training, and in each run of the first round.
_TRAINING_WALKERS, _FIRST_WALKERS = 32, 24
#: Where communities wait longer than this for each other, so many more walkers for each one start
#: with some communities dead.
_EXPLORED_WAIT, _EXPLORING_SHARE = 2.0, 1.0
#: The iterations double while the runs still to be made would cost this many times as much.
_RUNS_PER_ITERATIONS, _MOST_ITERATIONS = 3.0, 100
#: They end once they no longer cut the weights' scatter to this share. More would only cost time,
#: and discount the runs that found a rare route.
_PROGRESS = 0.93
#: The share of their weight that runs keep when a better guide is learned. They stay, because a
#: route that only an earlier guide found is still evidence.
_KEPT_SHARE = 0.2
#: A slice's events, about a third of a second, and the most in one run.
_SLICE_EVENTS, _MOST_RUN_EVENTS = 1e6, 2e7
_MOST_RUN_BYTES = 2**27
#: Nominal seconds for one steered event, which double with this many clusters.
_EVENT_SECONDS, _CLUSTERS = 3e-7, 100
#: For the forecast, as seen on contact networks: the walkers for an error of 0.1, which double
#: with this many communities out of touch, and the share of them that no looser error spares.
_USUAL_WALKERS, _STRANGERS, _ITERATIONS_SHARE = 700, 1.8, 0.5


@dataclass
class Training(SamplerState):
    populations: list[np.ndarray] = field(default_factory=list)
    #: The endemic states on which the network is laid out.
    sample: np.ndarray = field(default_factory=no_values)
    #: One entry, once the training has begun.
    guide_fit: list[GuideFit] = field(default_factory=list)
    iterations_due: int = 0
    iteration_events: int = 0
    #: The scatter of the weights before the latest iterations.
    earlier_scatter: float = 1e9
    #: The round under way: the walkers in each run, and the populations that have had their turn.
    size: int = 0
    turns: int = 0
    #: Walkers and their events since the last iteration, and all walkers.
    recent_walkers: int = 0
    recent_events: int = 0
    walkers: int = 0
    #: By population: its weight in walkers, and the log of its rate times that weight.
    effort: np.ndarray = field(default_factory=lambda: np.zeros(_POPULATIONS))
    ln_sums: np.ndarray = field(default_factory=lambda: np.full(_POPULATIONS, -np.inf))
    #: The log of what each endemic state with descendants adds to those sums.
    ln_credits: np.ndarray = field(default_factory=no_values)
    stalled: int = 0
    #: The sums of the infected count to the powers 0, 1 and 2, over each run's endemic states.
    infected_sums: np.ndarray = field(default_factory=lambda: np.zeros((0, 3)))


class LearnedSplitting(Sampler[Training]):
    method = "learned"

    def start(self, pilot: Pilot) -> Training:
        return Training(pilot)

    @cached_property
    def guide(self) -> Guide:
        return Guide(SteeredNetwork(self.simulator, self.state.pilot, self.state.sample))

    def sample(self) -> None:
        state = self.state
        with one_blas_thread():
            if not state.guide_fit:
                self._populate()
            elif state.guide_fit[0].iterations < state.iterations_due:
                self._train(state.guide_fit[0])
            else:
                self._take_turns(state.guide_fit[0])

    def forecast(self) -> float:
        pilot, structure = self.state.pilot, self.simulator.structure
        if structure.too_slow:
            return np.inf
        # The guide knows each community and the whole, which is enough if all are in touch.
        routes = (
            1
            + np.log(structure.communities.count)
            + (structure.communities.strangers / _STRANGERS) ** 2
        )
        walkers = _USUAL_WALKERS * routes * max((0.1 / self.error) ** 2, _ITERATIONS_SHARE)
        events = pilot.infected * (pilot.descent_time + structure.settling / 5)
        return walkers * events * self._event_seconds

    @cached_property
    def _event_seconds(self) -> float:
        clusters = self.simulator.structure.groups.max() + 1
        # A walker holds a rate for every node, so it outgrows the caches sooner than the arcs do.
        return _EVENT_SECONDS * (1 + clusters / _CLUSTERS) * self.simulator.cache_misses**2

    def _populate(self) -> None:
        state, pilot = self.state, self.state.pilot
        starts = self.each(lambda _, rng: pilot.fresh(self.simulator, _REPLICAS, rng), _POPULATIONS)
        state.populations = [rows.copy() for rows, _ in starts]
        state.count(record for _, record in starts)
        # A quick run draws too few endemic states to tell their spread, so these count too.
        later = (record.trace[len(record.trace) // 2 :] for _, record in starts)
        state.infected_sums = np.array([infected_sums(trace) for trace in later])
        state.sample = np.concatenate([rows[: LANES // 2] for rows in state.populations])
        guess, clusters = self.guide.first_guess(), self.guide.network.clusters
        state.guide_fit = [GuideFit(guess, guess, 20 * pilot.relaxation * (pilot.infected + 10))]
        # Each cluster's first guess is wrong in its own way, and long waits are learned last.
        waiting = np.log1p(self.simulator.structure.longest_wait)
        state.iterations_due = round(4 + np.log2(clusters) + 3 * waiting)

    def _draw(
        self, turn: int, splines: Splines, size: int, rng: np.random.Generator
    ) -> FirstWalkers:
        rows, spacing = self.state.populations[turn], max(self.state.pilot.relaxation, 1.0)
        return draw_walkers(self.simulator, self.guide, splines, rows, spacing, size, rng)

    def _train(self, guide_fit: GuideFit) -> None:
        state, guide = self.state, self.guide
        splines = guide.splines(guide_fit.coefficients)
        # Later iterations seek smaller faults.
        size = min(_TRAINING_WALKERS + 2 * guide_fit.iterations, self._most_walkers)
        start = self._draw(guide_fit.iterations % _POPULATIONS, splines, size, self.rng())
        state.infected_sums = np.vstack([state.infected_sums, start.infected_sums])
        walkers = list(start.walkers)
        if walkers and self.simulator.structure.longest_wait > _EXPLORED_WAIT:
            chosen = start.walkers[: round(_EXPLORING_SHARE * size)]
            walkers += list(exploring_starts(guide.network, chosen, self.rng(len(walkers) * 4)))
        paths = self.each(
            lambda k, rng: follow(guide, splines, guide_fit, walkers[k], rng), len(walkers)
        )
        events = sum(path.events for path in paths)
        paths, explored = paths[: len(start.walkers)], paths[len(start.walkers) :]
        state.events += start.events + events
        state.iteration_events += events
        # Fitting the guide costs about as much again.
        state.work += 2 * events * self._event_seconds
        if paths:
            learn(guide, guide_fit, paths, explored)
        else:
            guide_fit.iterations += 1

    @property
    def _most_walkers(self) -> int:
        return max(_MOST_RUN_BYTES // (32 * self.simulator.nodes), 16)

    def _take_turns(self, guide_fit: GuideFit) -> None:
        state = self.state
        if state.turns == 0 and not self._plan_round(guide_fit):
            return
        splines = self.guide.splines((guide_fit.settled + guide_fit.coefficients) / 2)
        runs = max(2 * int(_SLICE_EVENTS / (2 * state.size * guide_fit.events)), 2)
        runs = min(runs, _POPULATIONS - state.turns)

        def run(number: int, rng: np.random.Generator) -> tuple[FirstWalkers, np.ndarray, int, int]:
            start = self._draw(state.turns + number, splines, state.size, rng)
            return start, *descend(self.guide, splines, start, guide_fit.events, rng)

        for turn, (start, ln_credits, events, stalled) in enumerate(
            self.each(run, runs), state.turns
        ):
            ln_credits = ln_credits + np.log(state.size)
            state.ln_sums[turn] = np.logaddexp.reduce(ln_credits, initial=state.ln_sums[turn])
            state.ln_credits = np.r_[state.ln_credits, ln_credits]
            state.effort[turn] += state.size
            state.infected_sums = np.vstack([state.infected_sums, start.infected_sums])
            state.events += start.events + events
            state.recent_events += events
            state.work += events * self._event_seconds
            state.stalled += stalled
        state.recent_walkers += runs * state.size
        state.walkers += runs * state.size
        state.turns = (state.turns + runs) % _POPULATIONS

    def _plan_round(self, guide_fit: GuideFit) -> bool:
        """Size the next round, or go back to training and return False."""
        state, size = self.state, float(max(self.state.size, _FIRST_WALKERS))
        if state.recent_walkers:
            found, effective = self._pooled(), max(effective_count(state.ln_credits), 1.0)
            missed = (found.error / self.target(found.value)) ** 2
            shortfall = max(missed, calibration.FEWEST_ANCESTORS / effective) - 1
            walker_events = state.recent_events / state.recent_walkers
            wanted = state.effort.sum() * min(shortfall, 1e3)
            costly = wanted * walker_events > _RUNS_PER_ITERATIONS * state.iteration_events
            tried = state.recent_events > state.iteration_events / 2
            improving = guide_fit.settled_scatter < _PROGRESS * state.earlier_scatter
            if costly and tried and improving and guide_fit.iterations < _MOST_ITERATIONS:
                state.earlier_scatter = guide_fit.settled_scatter
                state.iterations_due += guide_fit.iterations // 2
                state.effort *= _KEPT_SHARE
                state.ln_sums += np.log(_KEPT_SHARE)
                state.ln_credits += np.log(_KEPT_SHARE)
                state.recent_walkers = state.recent_events = 0
                return False
            # Few large rounds, since after each one the run may stop on an error that is
            # small by luck.
            wanted = np.clip(1.2 * wanted, state.effort.sum() / 2, 2 * state.effort.sum())
            size = max(min(wanted / _POPULATIONS, _MOST_RUN_EVENTS / walker_events), _FIRST_WALKERS)
        state.size = self.settings.walkers or min(round(size), self._most_walkers)
        self.require_room(_POPULATIONS * _REPLICAS + 256 * state.size)
        return True

    def _pooled(self) -> Measurement:
        state = self.state
        if not len(state.ln_credits):
            return Measurement(np.inf, {"runs": np.inf})
        effort = state.effort[state.effort > 0]
        ln_rate, error = pooled(state.ln_sums[state.effort > 0] - np.log(effort), effort)
        found = Measurement(-ln_rate, {"runs": error})
        return ancestry.widened(found, state.ln_credits, self.simulator.structure.longest_wait)

    def verdict(self) -> Measurement:
        state, pilot = self.state, self.state.pilot
        if pilot.settled and pilot.dies_often:
            return Measurement(doubts=(Reason.NOT_RARE(),), final=True)
        structure = self.simulator.structure
        if structure.too_slow and pilot.settled:
            return Measurement(doubts=(structure.slow_warning,), final=True)
        found = self._pooled()
        if found.value == np.inf:
            return (
                Measurement(doubts=(Reason.STALLED(),), final=True)
                if state.stalled
                else Measurement()
            )
        fatal = []
        target = self.target(found.value)
        if ancestry.is_too_frequent(found.value, target, pilot.relaxation, structure.settling):
            fatal.append(Reason.NOT_RARE())
        if state.stalled > calibration.MOST_STALLED * state.walkers:
            fatal.append(Reason.STALLED())
        uneven = ancestry.is_uneven(state.ln_credits) or not state.effort.all()
        found = found.doubting(Reason.UNEVEN_WEIGHTS(), uneven)
        return replace(
            found,
            errors=found.errors if np.isfinite(found.error) else {},
            doubts=(*found.doubts, *fatal),
            final=False if state.turns else True if fatal else None,
        )

    def findings(self) -> Findings:
        state = self.state
        if not state.walkers:
            return Findings()
        return Findings.from_sums(
            np.atleast_2d(state.infected_sums),
            self.simulator.nodes,
            walkers=state.walkers,
            lessons=state.guide_fit[0].iterations,
            clusters=self.guide.network.clusters,
            effective_walkers=effective_count(state.ln_credits),
            tail_index=tail_index(state.ln_credits),
        )


def estimate(process: Process, settings: Settings, execution: Execution) -> Estimate:
    return sample_slowest_part(LearnedSplitting, process, settings, execution)
