"""Splitting with a learned guide, for networks whose communities die out in no fixed order.

Let checks fall at rate κ while the infection is at *home*, a set of common endemic states. Every
extinction has a last check before it, so 1/τ = κ · E[at home, and extinct before the next check].

1. Simulate independent populations of endemic states.
2. Learn a guide ψ to the chance of extinction before the next check (`lessons.py`).
3. A run draws its walkers from one population's states at home, in proportion to ψ. They are
   steered by ψ with exact likelihood ratios, and resampled at each level of ψ.
4. Credit each run's rate to the endemic states that its survivors descend from, whose evenness is
   the evidence that the guide misses no route (`ancestry.py`).
5. While much work remains and the guide still improves, learn more.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from fadeout.infection.process import Process
from fadeout.kernels.sis import LANES
from fadeout.kernels.steering import Splines
from fadeout.methods.problem import Execution
from fadeout.methods.result import Estimate
from fadeout.methods.samplers import ancestry
from fadeout.methods.samplers.learned.descent import Start, descend, draw_start, infected_sums
from fadeout.methods.samplers.learned.guide import Guide
from fadeout.methods.samplers.learned.network import Terrain
from fadeout.methods.samplers.learned.training import Pupil, follow, learn, scouts
from fadeout.methods.samplers.running import sample_slowest_part
from fadeout.methods.samplers.sampler import Findings, Sampler, Tally, Verdict, no_values
from fadeout.simulation.pilot import Basin
from fadeout.support.blas import one_blas_thread
from fadeout.verdict.reasons import Reason
from fadeout.verdict.settings import Settings
from fadeout.verdict.statistics import effective_count, pooled, tail_index

_POPULATIONS, _REPLICAS = 16, 2 * LANES
#: Walkers in a lesson, and in each run of the first round.
_PUPILS, _FIRST_WALKERS = 32, 24
#: Where communities wait longer than this for each other, this many scouts join each pupil.
_SCOUTED_MEMORY, _SCOUT_SHARE = 2.0, 1.0
#: Lessons double while the runs still to be made would cost this many times as much.
_RUNS_PER_LESSONS, _MOST_LESSONS = 3.0, 100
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
_USUAL_WALKERS, _STRANGERS, _LESSONS_SHARE = 700, 1.8, 0.5


@dataclass
class Training(Tally):
    populations: list[np.ndarray] = field(default_factory=list)
    #: The endemic states that the terrain is measured on.
    sample: np.ndarray = field(default_factory=no_values)
    #: One entry, once the lessons have begun.
    pupil: list[Pupil] = field(default_factory=list)
    lessons_due: int = 0
    lesson_events: int = 0
    #: The pupil's scatter before the latest lessons.
    earlier_scatter: float = 1e9
    #: The round under way: the walkers in each run, and the populations that have had their turn.
    size: int = 0
    turns: int = 0
    #: Walkers and their events since the last lesson, and all walkers.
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

    def start(self, basin: Basin) -> Training:
        return Training(basin)

    @cached_property
    def guide(self) -> Guide:
        return Guide(Terrain(self.dynamics, self.state.basin, self.state.sample))

    def sample(self) -> None:
        state = self.state
        with one_blas_thread():
            if not state.pupil:
                self._populate()
            elif state.pupil[0].lessons < state.lessons_due:
                self._take_lesson(state.pupil[0])
            else:
                self._take_turns(state.pupil[0])

    def forecast(self) -> float:
        basin, structure = self.state.basin, self.dynamics.structure
        if structure.too_slow:
            return np.inf
        # The guide knows each community and the whole, which is enough if all are in touch.
        routes = 1 + np.log(structure.web.count) + (structure.web.strangers / _STRANGERS) ** 2
        walkers = _USUAL_WALKERS * routes * max((0.1 / self.error) ** 2, _LESSONS_SHARE)
        events = basin.infected * (basin.descent_time + structure.settling / 5)
        return walkers * events * self._event_seconds

    @cached_property
    def _event_seconds(self) -> float:
        clusters = self.dynamics.structure.communities.max() + 1
        # A walker holds a rate for every node, so it outgrows the caches sooner than the arcs do.
        return _EVENT_SECONDS * (1 + clusters / _CLUSTERS) * self.dynamics.cache_misses**2

    def _populate(self) -> None:
        state, basin = self.state, self.state.basin
        starts = self.each(lambda _, rng: basin.fresh(self.dynamics, _REPLICAS, rng), _POPULATIONS)
        state.populations = [rows.copy() for rows, _ in starts]
        state.count(record for _, record in starts)
        # A quick run draws too few endemic states to tell their spread, so these count too.
        later = (record.trace[len(record.trace) // 2 :] for _, record in starts)
        state.infected_sums = np.array([infected_sums(trace) for trace in later])
        state.sample = np.concatenate([rows[: LANES // 2] for rows in state.populations])
        guess, clusters = self.guide.first_guess(), self.guide.terrain.clusters
        state.pupil = [Pupil(guess, guess, 20 * basin.relaxation * (basin.infected + 10))]
        # Each cluster's first guess is wrong in its own way, and long waits are learned last.
        waiting = np.log1p(self.dynamics.structure.memory)
        state.lessons_due = round(4 + np.log2(clusters) + 3 * waiting)

    def _draw(self, turn: int, splines: Splines, size: int, rng: np.random.Generator) -> Start:
        rows, spacing = self.state.populations[turn], max(self.state.basin.relaxation, 1.0)
        return draw_start(self.dynamics, self.guide, splines, rows, spacing, size, rng)

    def _take_lesson(self, pupil: Pupil) -> None:
        state, guide = self.state, self.guide
        splines = guide.splines(pupil.coefficients)
        # Later lessons seek smaller faults.
        size = min(_PUPILS + 2 * pupil.lessons, self._most_walkers)
        start = self._draw(pupil.lessons % _POPULATIONS, splines, size, self.rng())
        state.infected_sums = np.vstack([state.infected_sums, start.infected_sums])
        walkers = list(start.walkers)
        if walkers and self.dynamics.structure.memory > _SCOUTED_MEMORY:
            chosen = start.walkers[: round(_SCOUT_SHARE * size)]
            walkers += list(scouts(guide.terrain, chosen, self.rng(len(walkers) * 4)))
        ways = self.each(
            lambda k, rng: follow(guide, splines, pupil, walkers[k], rng), len(walkers)
        )
        events = sum(way.events for way in ways)
        ways, scouted = ways[: len(start.walkers)], ways[len(start.walkers) :]
        state.events += start.events + events
        state.lesson_events += events
        # Fitting the guide costs about as much again.
        state.work += 2 * events * self._event_seconds
        if ways:
            learn(guide, pupil, ways, scouted)
        else:
            pupil.lessons += 1

    @property
    def _most_walkers(self) -> int:
        return max(_MOST_RUN_BYTES // (32 * self.dynamics.nodes), 16)

    def _take_turns(self, pupil: Pupil) -> None:
        state = self.state
        if state.turns == 0 and not self._plan_round(pupil):
            return
        splines = self.guide.splines((pupil.settled + pupil.coefficients) / 2)
        runs = max(2 * int(_SLICE_EVENTS / (2 * state.size * pupil.events)), 2)
        runs = min(runs, _POPULATIONS - state.turns)

        def run(number: int, rng: np.random.Generator) -> tuple[Start, np.ndarray, int, int]:
            start = self._draw(state.turns + number, splines, state.size, rng)
            return start, *descend(self.guide, splines, start, pupil.events, rng)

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

    def _plan_round(self, pupil: Pupil) -> bool:
        """Size the next round, or go back to the lessons and return False."""
        state, size = self.state, float(max(self.state.size, _FIRST_WALKERS))
        if state.recent_walkers:
            ln_rate, error, effective, _ = self._statistics()
            shortfall = (
                max((error / self.target(-ln_rate)) ** 2, ancestry.FEWEST_EFFECTIVE / effective) - 1
            )
            walker_events = state.recent_events / state.recent_walkers
            wanted = state.effort.sum() * min(shortfall, 1e3)
            costly = wanted * walker_events > _RUNS_PER_LESSONS * state.lesson_events
            tried = state.recent_events > state.lesson_events / 2
            improving = pupil.settled_scatter < _PROGRESS * state.earlier_scatter
            if costly and tried and improving and pupil.lessons < _MOST_LESSONS:
                state.earlier_scatter = pupil.settled_scatter
                state.lessons_due += pupil.lessons // 2
                state.effort *= _KEPT_SHARE
                state.ln_sums += np.log(_KEPT_SHARE)
                state.ln_credits += np.log(_KEPT_SHARE)
                state.recent_walkers = state.recent_events = 0
                return False
            # Large steps keep the looks few: each look is a chance to stop on a lucky lull.
            wanted = np.clip(1.2 * wanted, state.effort.sum() / 2, 2 * state.effort.sum())
            size = max(min(wanted / _POPULATIONS, _MOST_RUN_EVENTS / walker_events), _FIRST_WALKERS)
        state.size = self.settings.walkers or min(round(size), self._most_walkers)
        self.require_room(_POPULATIONS * _REPLICAS + 256 * state.size)
        return True

    def _statistics(self) -> tuple[float, float, float, float]:
        """The log rate and its error, and the ancestors' effective number and tail index."""
        state = self.state
        if not len(state.ln_credits):
            return -np.inf, np.inf, 1.0, 0.0
        effort = state.effort[state.effort > 0]
        ln_rate, error = pooled(state.ln_sums[state.effort > 0] - np.log(effort), effort)
        effective, tail = effective_count(state.ln_credits), tail_index(state.ln_credits)
        error = ancestry.widened(error, state.ln_credits, self.dynamics.structure.memory)
        return ln_rate, error, effective, tail

    def verdict(self) -> Verdict:
        state, basin = self.state, self.state.basin
        if basin.settled and basin.dies_often:
            return Verdict(doubts=(Reason.NOT_RARE(),), final=True)
        structure = self.dynamics.structure
        if structure.too_slow and basin.settled:
            return Verdict(doubts=(structure.slow_warning,), final=True)
        ln_rate, error, *_ = self._statistics()
        if ln_rate == -np.inf:
            return Verdict(doubts=(Reason.STALLED(),), final=True) if state.stalled else Verdict()
        fatal = []
        # The formula neglects the time that the way down takes.
        way_down = 10 * basin.relaxation + structure.settling
        if way_down * np.exp(min(ln_rate, 0)) > min(self.target(-ln_rate), 1) / 3:
            fatal.append(Reason.NOT_RARE())
        if state.stalled > state.walkers / 100:
            fatal.append(Reason.STALLED())
        uneven = ancestry.is_uneven(state.ln_credits) or not state.effort.all()
        doubts = (*([Reason.UNEVEN_WEIGHTS()] if uneven else []), *fatal)
        final = False if state.turns else True if fatal else None
        return Verdict(-ln_rate, error if np.isfinite(error) else None, doubts, final)

    def findings(self) -> Findings:
        state = self.state
        if not state.walkers:
            return Findings()
        _, _, effective, tail = self._statistics()
        return Findings.from_sums(
            np.atleast_2d(state.infected_sums),
            self.dynamics.nodes,
            walkers=state.walkers,
            lessons=state.pupil[0].lessons,
            clusters=self.guide.terrain.clusters,
            effective_walkers=effective,
            tail_index=tail,
        )


def estimate(process: Process, settings: Settings, execution: Execution) -> Estimate:
    return sample_slowest_part(LearnedSplitting, process, settings, execution)
