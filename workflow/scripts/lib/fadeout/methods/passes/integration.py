"""What the method does next, one slice of work at a time.

A slice depends on the state and the seed alone. An error that may be out of reach is approached in
stages, each with an anchor and chains of its own, so that a measured value is at hand early.
"""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from fadeout.infection.communities.structure import Structure
from fadeout.methods.passes import effort, quadrature
from fadeout.methods.passes.anchor import Anchor
from fadeout.methods.passes.chain import PassChain
from fadeout.methods.passes.integral import Integral
from fadeout.methods.passes.lifetimes import Lifetimes
from fadeout.methods.passes.network import TwoWayNetwork
from fadeout.methods.passes.tally import INFECTED, INFECTED_SQUARED, WIDTH
from fadeout.methods.problem import Execution, Solver
from fadeout.methods.resumable import Findings, Resumable, RunState
from fadeout.support.threads import on_threads
from fadeout.verdict import calibration
from fadeout.verdict.measurement import Measurement
from fadeout.verdict.reasons import Place, Reason, Remark, Remarks, doubts_among
from fadeout.verdict.settings import Settings
from fadeout.verdict.statistics import student_factor

#: The events in one call of the kernel: a tenth of a second at most, on the largest networks.
_SLICE = 2**20
#: A chain's passes for a rough value.
_ROUGH_PASSES = 6
#: The top chain also gives the prevalence, so on a small network it runs for these events at least.
_TOP_EVENTS = 2**19
#: The first stage aims at this share of ln τ, and each later one five times lower. A stage within
#: a factor of 4 of the target aims at the target, so the stages before it cost little.
_FIRST_COARSENESS, _REFINEMENT, _WITHIN_REACH = 0.03, 5.0, 4.0
#: No part of the error but the chains' scatter may take more than this share of it.
_LARGEST_PART = 0.5
#: The anchor is measured to this share of the error, and to the second number at least.
_ANCHOR_SHARE, _LOOSEST_ANCHOR = 0.4, 0.4
#: Up to this many lifetimes are simulated one by one. For more, the solver's pilot pays off.
_MOST_LIFETIMES = 120
#: A life has settled after the width of a pass and this many waits between communities.
_WAITS = 3.0
#: Slow communities take hold at different β, which bends the slope. They get twice the points.
_FIRST_POINTS, _MOST_POINTS = 5, 40
#: Where the top has no slow communities and the error is over this, none are looked for below it.
#: They would add under 1 each, and show in the imbalance.
_COARSE = 5.0
#: Past these bytes of records, the chains take turns and free their records in between.
_MOST_BYTES = 3 * 2**29


@dataclass
class IntegrationState(RunState):
    #: The chains from the anchor up. The last is at the β that was asked for.
    chains: list[PassChain]
    #: This stage's anchor, once its search has begun.
    anchor: list[Anchor] = field(default_factory=list)
    #: The count of the anchor's lifetimes, while one is under way.
    lifetimes: list[Lifetimes] = field(default_factory=list)
    #: The integral with the least error among those that were given up, if there is one.
    earlier: list[Integral] = field(default_factory=list)
    coarseness: float = _FIRST_COARSENESS
    patience: float = 1.0
    points: int = _FIRST_POINTS
    #: The error that this stage aims at.
    aim: float = np.inf
    short_of_room: bool = False
    solves: int = 0

    def trimmed(self) -> "IntegrationState":
        anchors = [
            replace(each, trial=[*map(PassChain.trimmed, each.trial)]) for each in self.anchor
        ]
        lifetimes = [replace(each, run=each.run.trimmed()) for each in self.lifetimes]
        chains = [chain.trimmed() for chain in self.chains]
        return replace(self, chains=chains, anchor=anchors, lifetimes=lifetimes)


def anchor_passes(error: float) -> float:
    """τ at the anchor, in passes. The last term keeps the bias of a short τ well below the error,
    and the second leaves lives that are much longer than their settling."""
    return float(max(2, 8 / np.sqrt(error), 3 / error))


def burn_in_share(error: float) -> float:
    """A burn-in's length over the width. On a clique, slopes read low by 0.2 exp(−4 share)."""
    return float(np.clip(-np.log(error / 1.5) / 4, 0.25, 1.5))


class Integration(Resumable[IntegrationState]):
    method = "passes"

    def __init__(
        self, structure: Structure, solver: Solver, settings: Settings, execution: Execution
    ) -> None:
        """`solver` gives ln τ at the anchor, by another method."""
        self.structure, self.process, self.settings = structure, structure.process, settings
        self.seed, self._solver, self._execution = execution.seed, solver, execution
        self._network = TwoWayNetwork(structure.process)
        top = self._new_chain(0.0, structure)
        self.state = IntegrationState([top], points=_FIRST_POINTS * (2 if top.longest_wait else 1))
        #: Whether more work would change nothing, and what it could not mend.
        self._is_finished = False
        self._doubts: Remarks = ()
        #: The error that the solver is about to be asked for, if it is.
        self._solver_error: float | None = None
        #: What a solver that did not converge has found and spent, which no checkpoint holds.
        self._unsettled: Anchor | None = None
        self._unsaved_events = 0

    @property
    def events(self) -> int:
        return self.state.events + self._unsaved_events

    @property
    def is_delegating(self) -> bool:
        return self._solver_error is not None

    def snapshot(self) -> tuple[IntegrationState, None]:
        return self.state.trimmed(), None

    def measurement(self) -> Measurement:
        best = self._best
        found = Measurement(best.value, {"integral": best.error}) if best else Measurement()
        target = self.settings.target(found.value or 0.0)
        found = replace(found, doubts=self._doubts, target=target, final=self._is_finished)
        # A small error is not enough before the chains have passed their checks.
        return found.doubting(Reason.UNSETTLED(), found.shortfall <= 1 and not found.final)

    def report(self) -> Findings:
        """The prevalence is that of the top chain's forward endemic run."""
        tally, nodes, best = self.top.tally, self.process.nodes, self._best
        details: dict[str, Any] = {"passes": sum(chain.tally.passes for chain in self.state.chains)}
        details |= {"curve": best.curve} if best else {}
        if tally.passes < 4 or Reason.NOT_RARE() in self._doubts:
            return Findings(details=details)
        mean = tally.mean({INFECTED: 1})
        error = float(mean.variance**0.5 * student_factor(mean.freedom))
        deviation = max(tally.average(INFECTED_SQUARED) - mean.value**2, 0.0) ** 0.5
        return Findings(mean.value / nodes, error / nodes, deviation / nodes, details=details)

    @property
    def top(self) -> PassChain:
        return self.state.chains[-1]

    @property
    def due(self) -> list[PassChain]:
        return [chain for chain in self.state.chains if chain.is_due]

    @property
    def _best(self) -> Integral | None:
        measured = [*self.state.earlier, *filter(None, [self._integral()])]
        if self._is_finished and not self._doubts:
            return measured[-1]
        return min(measured, key=lambda integral: integral.error, default=None)

    def advance(self) -> None:
        state = self.state
        if self._solver_error is not None:
            self._ask_solver(state.anchor[0], self._solver_error)
        elif self.due:
            self._run(self.due)
        elif not state.anchor:
            state.anchor = [Anchor(self.top.endemic_runs[0].copy())]
        elif not (anchor := state.anchor[0]).is_found:
            state.aim = self._aim(anchor.guess)
            horizon = state.patience * anchor_passes(state.aim) * self.top.cost
            events = int(np.clip(horizon, 2**14, _SLICE))
            state.events += anchor.search(self._network, horizon, events, self._rng(0))
            state.slices += 1
            anchor.conclude(tuning=self._needs_measuring(anchor))
        elif anchor.ln_ratio == 0:
            self._give_up(Reason.NOT_RARE())
        elif state.lifetimes:
            self._count(state.lifetimes[0], anchor)
        elif integral := self._integral():
            self._review(anchor, integral)
        else:
            self._place_chains(anchor)

    def _run(self, due: list[PassChain]) -> None:
        state, share = self.state, burn_in_share(self.state.aim)
        state.short_of_room |= sum(chain.bytes for chain in state.chains) > _MOST_BYTES
        if state.short_of_room:
            due = due[:1]
            for chain in state.chains:
                if chain is not due[0] and chain.bytes:
                    chain.rest()

        def run(number: int) -> int:
            chain, before = due[number], due[number].events
            # The first slice is short, so that frequent extinction is seen at once.
            events = _SLICE if state.slices else _SLICE // 16
            chain.advance(self._network.sides(chain.ln_ratio), share, events, self._rng(number))
            return chain.events - before

        state.events += sum(on_threads(run, len(due), self.workers))
        state.slices += 1
        if (
            self.top.deaths
            > calibration.PASSES_DEATHS + calibration.PASSES_DEATHS_EACH * self.top.tally.passes
        ):
            self._give_up(Reason.NOT_RARE())

    def _place_chains(self, anchor: Anchor) -> None:
        state, process = self.state, self.process
        careful = self.top.longest_wait or state.aim < _COARSE
        lower = []
        for ln_ratio in anchor.ln_ratio * (1 - quadrature.points(state.points)[:-1]):
            structure = Structure(process.scaled(np.exp(ln_ratio))) if careful else None
            lower.append(self._new_chain(float(ln_ratio), structure))
        state.chains = [*lower, self.top]

    def _new_chain(self, ln_ratio: float, structure: Structure | None) -> PassChain:
        process = self.process
        # From everyone, the infection finds the part of the network where it lasts longest.
        chain = PassChain.start(ln_ratio, np.ones(process.nodes, np.uint8), process.natural_time)
        chain.quota = _ROUGH_PASSES
        if structure and structure.is_slow:
            chain.longest_wait = (
                min(structure.longest_wait, calibration.PASSES_LONGEST_WAIT) * process.natural_time
            )
        return chain

    def _review(self, anchor: Anchor, integral: Integral) -> None:
        """Every chain has met its quota: mend the worst part of the error, or finish."""
        state = self.state
        state.aim = aim = self._aim(integral.value)
        least = [
            calibration.LEAST_SLOW_PASSES if chain.longest_wait else calibration.LEAST_PASSES
            for chain in state.chains
        ]
        least[-1] = max(least[-1], int(_TOP_EVENTS / self.top.cost))
        longest = max(chain.longest_wait for chain in state.chains)
        hopeless = longest >= calibration.PASSES_LONGEST_WAIT * self.process.natural_time
        if hopeless or (self.top.longest_wait and self.structure.too_slow):
            wait = max(
                longest, self.structure.communities.slowest_time if self.top.longest_wait else 0.0
            )
            self._give_up(
                Reason.SLOW_COMMUNITIES(count=self.structure.communities.count, wait=wait)
            )
        elif any(chain.quota < count for chain, count in zip(state.chains, least, strict=True)):
            self._raise_quotas(least)
        elif self._needs_measuring(anchor):
            self._measure(anchor)
        elif integral.shallow_error > _LARGEST_PART * aim:
            state.patience *= 4
            self._start_again(integral, with_anchor=False)
        elif self._needs_points(integral):
            state.points *= 2
            self._start_again(integral, with_anchor=True)
        elif integral.error > aim:
            self._raise_quotas(effort.quotas(state.chains, integral, aim))
        elif aim > self.settings.target(integral.value):
            state.coarseness = integral.error / max(integral.value, 1.0) / _REFINEMENT
            self._start_again(integral, with_anchor=False)
        else:
            self._is_finished = True

    def _needs_measuring(self, anchor: Anchor) -> bool:
        return anchor.ln_mte_se > _LARGEST_PART * self.state.aim

    def _needs_points(self, integral: Integral) -> bool:
        tolerated = max(_LARGEST_PART * self.state.aim, 2 * integral.rule_noise)
        return integral.rule_error > tolerated and self.state.points < _MOST_POINTS

    def _measure(self, anchor: Anchor) -> None:
        error = min(_ANCHOR_SHARE * self.state.aim, _LOOSEST_ANCHOR)
        lowest, wanted = self.state.chains[0], int(np.ceil(error**-2 + 0.5))
        settling = lowest.tally.average(WIDTH) + _WAITS * lowest.longest_wait
        if wanted <= _MOST_LIFETIMES and np.log(2 * settling) < anchor.ln_mte:
            run = self._new_chain(anchor.ln_ratio, None)
            self.state.lifetimes = [Lifetimes(run, settling, wanted)]
        else:
            self._solver_error = error

    def _count(self, lifetimes: Lifetimes, anchor: Anchor) -> None:
        state = self.state
        state.events += lifetimes.advance(self._network, _SLICE, self._rng(0))
        state.slices += 1
        if lifetimes.count:
            anchor.ln_mte, anchor.ln_mte_se = lifetimes.ln_mte
        if lifetimes.is_complete:
            state.lifetimes = []

    def _ask_solver(self, anchor: Anchor, error: float) -> None:
        state, process = self.state, self.process.scaled(np.exp(anchor.ln_ratio))
        asked, self._solver_error = self.budget.left(error=error, qsd=False), None
        result = self._solver(process, asked, self._execution.branch(state.solves))
        se = result.ln_mte_se or (0.0 if result.converged else np.inf)
        if result.ln_mte is not None and se < anchor.ln_mte_se:
            anchor = replace(anchor, ln_mte=result.ln_mte, ln_mte_se=se)
        if result.converged:
            state.anchor, state.solves = [anchor], state.solves + 1
            state.events += result.events or 0
        else:
            # The saved state stays as it was, so that a resumed run goes on with this same solve.
            self._unsettled, self._unsaved_events = anchor, result.events or 0
            self._give_up(*doubts_among(result.remarks, Place.ANCHOR))

    def _raise_quotas(self, quotas: list[int]) -> None:
        for chain, quota in zip(self.state.chains, quotas, strict=True):
            chain.quota = max(chain.quota, quota)

    def _start_again(self, integral: Integral, with_anchor: bool) -> None:
        state = self.state
        state.earlier = [min([*state.earlier, integral], key=lambda each: each.error)]
        state.chains, state.anchor = [self.top], state.anchor if with_anchor else []

    def _give_up(self, *doubts: Remark) -> None:
        self._is_finished, self._doubts = True, doubts

    def _integral(self) -> Integral | None:
        chains = self.state.chains
        if len(chains) == 1 or min(chain.tally.passes for chain in chains) < 4:
            return None
        return Integral.of(self._unsettled or self.state.anchor[0], chains)

    def _aim(self, ln_mte: float) -> float:
        target, coarse = self.settings.target(ln_mte), self.state.coarseness * ln_mte
        return target if _WITHIN_REACH * target >= coarse else coarse

    def _rng(self, number: int) -> np.random.Generator:
        return np.random.default_rng([self.seed, self.state.slices, number])
