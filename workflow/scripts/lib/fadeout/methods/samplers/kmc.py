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
from fadeout.methods.resumable import Findings
from fadeout.methods.samplers.history import History, showing_phases
from fadeout.methods.samplers.sampler import Sampler, SamplerState, sample_slowest_part
from fadeout.simulation.pilot import Pilot
from fadeout.verdict.measurement import Measurement
from fadeout.verdict.reasons import Note, Reason
from fadeout.verdict.settings import Settings

#: Independent populations, enough for their scatter to give an error.
_RUNS = 16
#: Deaths are counted, and the dead replaced, once in each unit of time.
_STEP = 1.0
#: A run lasts at least this many burn-ins, and sees this many deaths for each unit of 1/error².
_BURN_INS, _DEATHS = 2.2, 2.0
#: An infection is spread thinly below this prevalence, and this overlap between replicas.
_THIN, _OVERLAP = 0.05, 0.25
#: It then takes fewer runs, of at least so many replicas, after this many relaxation times. Steps
#: may be so long that this share dies in each.
_THIN_RUNS, _FEWEST_ALONE, _THIN_BURN_IN, _DYING = 8, 32, 1.5, 0.05


@dataclass
class Populations(SamplerState):
    history: History
    states: list[np.ndarray] = field(default_factory=list)
    #: If the replicas set out from the pilot's states, the time in which they forget them.
    burn_in: float | None = None


class _Design(NamedTuple):
    seconds: float
    runs: int
    #: Unless they fill whole words, they are moved one by one.
    replicas: int
    step: float
    burn_in: float


class KineticMonteCarlo(Sampler[Populations]):
    method = "kmc"

    def start(self, pilot: Pilot) -> Populations:
        grid = self.simulator.grid(_STEP)
        return Populations(pilot, History.on(grid, 2.0, np.ones(_RUNS), self.simulator))

    def sample(self) -> None:
        if self.state.states:
            self._simulate()
        else:
            self._populate()

    def forecast(self) -> float:
        # Communities that come and go widen Q, so its barrier then says little about τ.
        if self.simulator.structure.communities.count > 1:
            return math.inf
        return self.work_for(self.state.pilot.rough_ln_mte(self.simulator))

    def work_for(self, ln_mte: float) -> float:
        """Nominal seconds to the target, if τ is this long in natural time."""
        return self._design(ln_mte).seconds

    def _design(self, ln_mte: float) -> _Design:
        pilot, simulator, settings = self.state.pilot, self.simulator, self.settings
        words = (
            round(settings.walkers / LANES) if settings.walkers else pilot.fewest_words(self.error)
        )
        burn_in, word = (
            max(pilot.descent_time, simulator.structure.settling),
            simulator.word_cost(self._step) / self._step,
        )
        options = [(_RUNS, LANES * max(words, 2), self._step, word, burn_in)]
        if self._spread_thinly():
            # Each replica then counts as a word does otherwise, and the pilot did the burn-in.
            step = float(np.clip(_DYING / (pilot.death_rate + 1e-9), 1, pilot.relaxation / 8 + 1))
            alone, burn_in = (
                simulator.sparse_cost(pilot.states, step) / step,
                _THIN_BURN_IN * pilot.slowest_time,
            )
            options += [
                (_THIN_RUNS, LANES * max(-(-4 * words // LANES), 2), self._step, word, burn_in),
                (_THIN_RUNS, max(4 * words, _FEWEST_ALONE) | 1, step, alone, burn_in),
            ]
        deaths = _DEATHS * math.exp(min(ln_mte, 100)) / self.error**2
        return min(
            _Design(cost * (deaths + runs * size * _BURN_INS * wait), runs, size, step, wait)
            for runs, size, step, cost, wait in options
        )

    @property
    def _step(self) -> float:
        return showing_phases(_STEP, self.simulator)

    def _spread_thinly(self) -> bool:
        """Whether replicas are infected in different places, so that they share little noise."""
        pilot, settings = self.state.pilot, self.settings
        if not pilot.head_start or settings.walkers or settings.duration:
            return False
        return (
            pilot.infected < _THIN * self.simulator.nodes
            and self.simulator.overlap(pilot.states[:LANES]) < _OVERLAP
        )

    def _populate(self) -> None:
        state, simulator, rng = self.state, self.simulator, self.rng()
        design = self._design(state.pilot.rough_ln_mte(simulator))
        self.require_room(design.runs * design.replicas)
        thin = design.runs == _THIN_RUNS
        state.states = [
            rng.choice(state.pilot.states, design.replicas)
            if thin
            else simulator.first_replicas(design.replicas, rng)
            for _ in range(design.runs)
        ]
        state.burn_in = design.burn_in + state.pilot.delay if thin else None
        block, effort = max(design.burn_in / 8 * thin, 2.0), np.full(design.runs, design.replicas)
        state.history = History.on(simulator.grid(design.step), block, effort, simulator)

    def _simulate(self) -> None:
        state, history = self.state, self.state.history
        time, independence = history.time, math.inf if len(state.states[0]) % LANES else 1.0
        steps = history.next_steps(self.steps_per_slice(len(state.states[0]), history.step))
        records = self.each(
            lambda run, rng: self.simulator.restarting(
                state.states[run], time, history.step, steps, rng, independence
            ),
            len(state.states),
        )
        history.record(records)
        state.count(records)

    def verdict(self) -> Measurement:
        state, duration, structure = self.state, self.settings.duration, self.simulator.structure
        history = state.history
        if state.states:
            history.heed(state.burn_in or state.pilot.descent_time, structure)
        over = None if duration is None else history.blocks * history.block_time >= duration
        verdict = history.verdict(state.pilot.least_error(self.error), structure)
        if history.blocks < 2:
            return replace(verdict, final=over)
        deaths, bound = self._counts()[0], self._lower_bound()
        too_rare = Reason.TOO_RARE(deaths=deaths)
        doubts = tuple(too_rare if d.kind is Reason.HEAVY_TAILED else d for d in verdict.doubts)
        if not (verdict.error and deaths):
            verdict, doubts = (
                Measurement(),
                (too_rare if history.is_level() else Reason.UNSETTLED(),),
            )
        if structure.too_slow and doubts:
            doubts = (*doubts, structure.slow_warning)
        shown = bound is not None and too_rare in doubts
        notes = (Note.LOWER_BOUND(bound=bound + np.log(self.simulator.time_unit)),) if shown else ()
        return replace(verdict, doubts=doubts, final=over, notes=notes)

    def findings(self) -> Findings:
        history = self.state.history
        if history.blocks < 2:
            return Findings()
        deaths, exposure = self._counts()
        return history.findings(
            self.simulator,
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
