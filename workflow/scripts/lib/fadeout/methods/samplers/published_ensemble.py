"""Weighted ensemble as Korngut, Vilk and Assaf published it.

Bins are on the infected count, and one opens at each new minimum. A run has `walkers` per bin
and `steps` steps of length `step`. Two things differ, because each biases the result: runs start
from the measured endemic state, and the flux is averaged over the second half of a run.
"""

from dataclasses import dataclass, field

import numpy as np

from fadeout.infection.process import Process
from fadeout.kernels.resample import split_and_merge
from fadeout.kernels.sis import LANES
from fadeout.methods.problem import Execution
from fadeout.methods.result import Estimate
from fadeout.methods.resumable import Findings
from fadeout.methods.samplers.history import lifetime, normalised
from fadeout.methods.samplers.sampler import Sampler, SamplerState, no_values, sample_slowest_part
from fadeout.simulation.pilot import Pilot
from fadeout.verdict import calibration
from fadeout.verdict.measurement import Measurement
from fadeout.verdict.reasons import Reason
from fadeout.verdict.settings import Settings
from fadeout.verdict.statistics import (
    add_ln,
    disagree,
    effective_count,
    ln_mean,
    pooled,
)

_WALKERS, _STEP, _STEPS = 1000, 1.0, 70
#: Shares of a step's walkers that threads can take; fixed, so that threads change no number.
_SHARES = 2
#: Only runs this small keep their first steps, for a picture of the scheme.
_PICTURED_WALKERS, _PICTURED_STEPS = 8, 12


@dataclass
class Runs(SamplerState):
    pilot_events: int = 0
    #: The run under way: its walkers, its bins' upper edges, and the weight that died each step.
    states: np.ndarray = field(default_factory=no_values)
    infected: np.ndarray = field(default_factory=no_values)
    ln_weights: np.ndarray = field(default_factory=no_values)
    edges: list[int] = field(default_factory=list)
    ln_deaths: list[float] = field(default_factory=list)
    #: Of finished runs: the weight that died each step, and the last one's edges.
    finished: list[np.ndarray] = field(default_factory=list)
    finished_events: int = 0
    finished_edges: list[int] = field(default_factory=list)
    ln_counts: np.ndarray = field(default_factory=no_values)
    first_steps: list[dict] = field(default_factory=list)


class PublishedEnsemble(Sampler[Runs]):
    method = "we_published"

    def start(self, pilot: Pilot) -> Runs:
        return Runs(pilot)

    @property
    def scheme(self) -> tuple[int, float, int]:
        chosen = self.settings
        return chosen.walkers or _WALKERS, chosen.step or _STEP, chosen.steps or _STEPS

    def sample(self) -> None:
        state = self.state
        if not state.edges:
            state.pilot_events = state.events
        walkers, step, steps = self.scheme
        if not state.ln_deaths:
            self.require_room(2 * walkers * min(steps + 2, state.pilot.infected + 2))
            state.states, record = state.pilot.fresh(self.simulator, 2 * walkers, self.rng())
            state.count([record])
            state.infected = np.bitwise_count(state.states).sum(axis=1, dtype=np.int64)
            state.ln_weights = np.full(2 * walkers, -np.log(2 * walkers))
            state.edges = [round(state.pilot.infected)]
        parents, ln_weights = self._resample(walkers)
        arrived = {
            "infected": state.infected.tolist(),
            "weights": np.exp(state.ln_weights).tolist(),
        }
        started_at = state.infected[parents]
        self._propagate(parents, step)
        if walkers <= _PICTURED_WALKERS and len(state.first_steps) < min(_PICTURED_STEPS, steps):
            resampled = {"infected": started_at.tolist(), "weights": np.exp(ln_weights).tolist()}
            resampled |= {"parents": parents.tolist(), "moved_to": state.infected.tolist()}
            state.first_steps.append({"before": arrived, "after": resampled, "edges": state.edges})
        self._record(ln_weights - np.logaddexp.reduce(ln_weights), steps)

    def _resample(self, walkers: int) -> tuple[np.ndarray, np.ndarray]:
        state, rng = self.state, self.rng(_SHARES + 1)
        alive = np.flatnonzero(state.infected)
        lowest = int(state.infected[alive].min())
        if state.ln_deaths and lowest < state.edges[0]:
            state.edges = [lowest, *state.edges]
        bins = np.searchsorted(state.edges, state.infected[alive])
        parents, ln_weights = [], []
        for number in np.unique(bins):
            members = alive[bins == number]
            chosen, ln_shares = split_and_merge(state.ln_weights[members], walkers, rng)
            order = np.argsort(chosen, kind="stable")
            parents.append(members[chosen[order]])
            ln_weights.append(ln_shares[order])
        return np.concatenate(parents), np.concatenate(ln_weights)

    def _propagate(self, parents: np.ndarray, step: float) -> None:
        simulator, state = self.simulator, self.state
        # A word's replicas share their noise, so a small ensemble is spread thinly over many.
        share = LANES * max(-(-len(parents) // (_SHARES * LANES)), 8)
        places = np.arange(len(parents)) % _SHARES * share + np.arange(len(parents)) // _SHARES
        padded = np.resize(parents, _SHARES * share)
        padded[places] = parents
        parts = np.split(padded, _SHARES)
        outcomes = self.each(
            lambda number, rng: simulator.move(state.states, parts[number], 0.0, step, rng), _SHARES
        )
        state.states = np.concatenate([rows for rows, *_ in outcomes])[places]
        state.infected = np.concatenate([cases for _, cases, *_ in outcomes])[places]
        state.events += sum(outcome[2] for outcome in outcomes) * len(parents) // len(padded)

    def _record(self, ln_weights: np.ndarray, steps: int) -> None:
        state = self.state
        ln_counts = np.full(state.infected.max() + 1, -np.inf)
        np.logaddexp.at(ln_counts, state.infected, ln_weights)
        state.ln_weights = ln_weights
        state.ln_deaths.append(float(ln_counts[0]))
        if len(state.ln_deaths) > steps // 2:
            state.ln_counts = add_ln(state.ln_counts, ln_counts)
        if not state.infected.any():
            # A run with no survivor starts again; its steps so far say nothing of the plateau.
            state.ln_deaths = []
        elif len(state.ln_deaths) == steps:
            state.finished.append(np.array(state.ln_deaths[steps // 2 :]))
            state.finished_events = state.events - state.pilot_events
            state.finished_edges, state.ln_deaths = state.edges, []

    def verdict(self) -> Measurement:
        state = self.state
        late = np.array(state.finished)
        if not late.size or late.max() == -np.inf:
            return Measurement(doubts=(Reason.RUNS_TOO_SHORT(),) if late.size else ())
        ln_rates, effort = ln_mean(late, axis=1), np.ones(len(late))
        _, step, steps = self.scheme
        ln_mte, error = lifetime(*pooled(ln_rates, effort), step)
        uneven = effective_count(ln_rates) < calibration.PUBLISHED_FEWEST_RUNS
        doubts = [Reason.UNEVEN_WEIGHTS()] if uneven else []
        halves = np.array_split(late, 2, axis=1)
        structure = self.simulator.structure
        settling = max(state.pilot.descent_time, structure.settling)
        transient = structure.transient(step * (np.arange(steps // 2, steps) + 0.5), ln_mte)
        too_short = (
            steps < 4
            or steps // 2 * step < settling
            or transient > calibration.PUBLISHED_START_SHARE * self.error
        )
        # More runs cannot mend runs that are too short.
        final = True if too_short and error <= self.error and not doubts else None
        if too_short or disagree(*(pooled(ln_mean(half, 1), effort) for half in halves)):
            doubts.append(structure.slow_warning if structure.too_slow else Reason.RUNS_TOO_SHORT())
        errors = {"runs": error, "start": transient} if np.isfinite(error) else {}
        return Measurement(ln_mte, errors, tuple(doubts), final=final)

    def findings(self) -> Findings:
        state = self.state
        details = {
            "runs": len(state.finished),
            "events_per_run": state.finished_events / len(state.finished)
            if state.finished
            else None,
            "bin_edges": state.finished_edges or state.edges,
            "first_steps": state.first_steps,
        }
        if len(state.ln_counts) < 2:
            return Findings(details=details)
        ln_qsd = normalised(state.ln_counts)
        sums = np.arange(len(ln_qsd)) ** np.arange(3)[:, None] @ np.exp(ln_qsd)
        return Findings.from_sums(sums[None], self.simulator.nodes, ln_qsd, **details)


def estimate(process: Process, settings: Settings, execution: Execution) -> Estimate:
    return sample_slowest_part(PublishedEnsemble, process, settings, execution)
