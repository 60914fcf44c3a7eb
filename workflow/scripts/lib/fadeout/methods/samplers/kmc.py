"""Kinetic Monte Carlo: simulate, and count the extinctions.

A replica that dies restarts from the state of a living one (Fleming and Viot), so every life
after the burn-in starts from the QSD and is exponential with mean τ. Lives still going at the
end are censored: their time counts, and they add no extinction.
"""

import math
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from scipy.special import gammaincinv

from fadeout.infection.process import Process
from fadeout.kernels.sis import LANES
from fadeout.methods.problem import Execution
from fadeout.methods.result import Estimate
from fadeout.methods.samplers.history import History, phase_step
from fadeout.methods.samplers.running import sample_slowest_part
from fadeout.methods.samplers.sampler import Findings, Sampler, Tally, Verdict
from fadeout.simulation.pilot import Basin
from fadeout.verdict.reasons import Note, Reason
from fadeout.verdict.settings import Settings

#: Independent populations, enough for their scatter to give an error.
_RUNS = 16
#: Deaths are counted, and the dead replaced, once in each unit of time.
_STEP = 1.0
#: To tell when between rounds of treatment they fall, steps may be this short, at more cost.
_SHORTEST_STEP = 0.15
#: A run lasts at least this many burn-ins, and sees this many deaths for each unit of 1/error².
_BURN_INS, _DEATHS = 2.2, 2.0
#: An infection is spread thinly below this prevalence, and this overlap between replicas.
_THIN, _OVERLAP = 0.05, 0.25
#: It then takes fewer runs, of at least so many replicas, after this many relaxation times. Steps
#: may be so long that this share dies in each.
_THIN_RUNS, _FEWEST_ALONE, _THIN_BURN_IN, _DYING = 8, 32, 1.5, 0.05


@dataclass
class Populations(Tally):
    history: History
    states: list[np.ndarray] = field(default_factory=list)
    #: If the replicas set out from the pilot's states, the time in which they forget them.
    burn_in: float | None = None


class _Plan(NamedTuple):
    seconds: float
    runs: int
    #: Unless they fill whole words, they are moved one by one.
    replicas: int
    step: float
    burn_in: float


class KineticMonteCarlo(Sampler[Populations]):
    method = "kmc"

    def start(self, basin: Basin) -> Populations:
        beat = self.dynamics.beat(_STEP)
        return Populations(basin, History.on(beat, 2.0, np.ones(_RUNS), self.dynamics))

    def sample(self) -> None:
        if self.state.states:
            self._simulate()
        else:
            self._populate()

    def forecast(self) -> float:
        # Communities that come and go widen Q, so its barrier then says little about τ.
        if self.dynamics.structure.web.count > 1:
            return math.inf
        return self.work_for(self.state.basin.rough_ln_mte(self.dynamics))

    def work_for(self, ln_mte: float) -> float:
        """Nominal seconds to the target, if τ is this long in natural time."""
        return self._plan(ln_mte).seconds

    def _plan(self, ln_mte: float) -> _Plan:
        basin, dynamics, settings = self.state.basin, self.dynamics, self.settings
        words = (
            round(settings.walkers / LANES) if settings.walkers else basin.fewest_words(self.error)
        )
        burn_in, word = (
            max(basin.descent_time, dynamics.structure.settling),
            dynamics.word_cost(self._step) / self._step,
        )
        options = [(_RUNS, LANES * max(words, 2), self._step, word, burn_in)]
        if self._spread_thinly():
            # Each replica then counts as a word does otherwise, and the pilot did the burn-in.
            step = float(np.clip(_DYING / (basin.death_rate + 1e-9), 1, basin.relaxation / 8 + 1))
            alone, burn_in = (
                dynamics.sparse_cost(basin.states, step) / step,
                _THIN_BURN_IN * basin.slowest_time,
            )
            options += [
                (_THIN_RUNS, LANES * max(-(-4 * words // LANES), 2), self._step, word, burn_in),
                (_THIN_RUNS, max(4 * words, _FEWEST_ALONE) | 1, step, alone, burn_in),
            ]
        deaths = _DEATHS * math.exp(min(ln_mte, 100)) / self.error**2
        return min(
            _Plan(cost * (deaths + runs * size * _BURN_INS * wait), runs, size, step, wait)
            for runs, size, step, cost, wait in options
        )

    @property
    def _step(self) -> float:
        wanted = phase_step(self.dynamics)
        return wanted if _SHORTEST_STEP <= wanted < _STEP else _STEP

    def _spread_thinly(self) -> bool:
        """Whether replicas are infected in different places, so that they share little noise."""
        basin, settings = self.state.basin, self.settings
        if not basin.head_start or settings.walkers or settings.duration:
            return False
        return (
            basin.infected < _THIN * self.dynamics.nodes
            and self.dynamics.overlap(basin.states[:LANES]) < _OVERLAP
        )

    def _populate(self) -> None:
        state, dynamics, rng = self.state, self.dynamics, self.rng()
        plan = self._plan(state.basin.rough_ln_mte(dynamics))
        self.require_room(plan.runs * plan.replicas)
        thin = plan.runs == _THIN_RUNS
        state.states = [
            rng.choice(state.basin.states, plan.replicas)
            if thin
            else dynamics.first_replicas(plan.replicas, rng)
            for _ in range(plan.runs)
        ]
        state.burn_in = plan.burn_in + state.basin.delay if thin else None
        block, effort = max(plan.burn_in / 8 * thin, 2.0), np.full(plan.runs, plan.replicas)
        state.history = History.on(dynamics.beat(plan.step), block, effort, dynamics)

    def _simulate(self) -> None:
        state, history = self.state, self.state.history
        time, independence = history.time, math.inf if len(state.states[0]) % LANES else 1.0
        steps = history.next_steps(self.steps_per_slice(len(state.states[0]), history.step))
        records = self.each(
            lambda run, rng: self.dynamics.restarting(
                state.states[run], time, history.step, steps, rng, independence
            ),
            len(state.states),
        )
        history.record(records)
        state.count(records)

    def verdict(self) -> Verdict:
        state, duration, structure = self.state, self.settings.duration, self.dynamics.structure
        history = state.history
        if state.states:
            history.heed(state.burn_in or state.basin.descent_time, structure)
        over = None if duration is None else history.blocks * history.block_time >= duration
        verdict = history.verdict(state.basin.least_error(self.error), structure)
        if history.blocks < 2:
            return replace(verdict, final=over)
        deaths, bound = self._counts()[0], self._lower_bound()
        too_rare = Reason.TOO_RARE(deaths=deaths)
        doubts = tuple(too_rare if d.kind is Reason.HEAVY_TAILED else d for d in verdict.doubts)
        if verdict.ln_mte_se and deaths:
            verdict = replace(verdict, ln_mte_se=max(verdict.ln_mte_se, deaths**-0.5))
        else:
            verdict, doubts = Verdict(), (too_rare if history.is_level() else Reason.UNSETTLED(),)
        if structure.too_slow and doubts:
            doubts = (*doubts, structure.slow_warning)
        shown = bound is not None and too_rare in doubts
        notes = (Note.LOWER_BOUND(bound=bound + np.log(self.dynamics.time_unit)),) if shown else ()
        return replace(verdict, doubts=doubts, final=over, notes=notes)

    def findings(self) -> Findings:
        history = self.state.history
        if history.blocks < 2:
            return Findings()
        deaths, exposure = self._counts()
        return history.findings(
            self.dynamics,
            extinctions=deaths,
            censored=int(history.effort.sum()),
            observed_time=exposure,
            ln_mte_lower_bound=self._lower_bound(),
        )

    def _counts(self) -> tuple[int, float]:
        """The extinctions and the replicas' summed time, after the burn-in."""
        history = self.state.history
        cells = history.plateau()
        deaths = (np.exp(cells) * history.effort).sum() * history.steps_per_block
        return round(deaths), float(len(cells) * history.block_time * history.effort.sum())

    def _lower_bound(self) -> float | None:
        """The lower end of the exact Poisson 95% interval of ln τ, which exists with no deaths too.

        Replicas that are still on their way down to the QSD do not die either, and bound nothing.
        """
        if not self.state.history.is_level():
            return None
        deaths, exposure = self._counts()
        return float(np.log(exposure / gammaincinv(deaths + 1, 0.975)))


def estimate(process: Process, settings: Settings, execution: Execution) -> Estimate:
    return sample_slowest_part(KineticMonteCarlo, process, settings, execution)
