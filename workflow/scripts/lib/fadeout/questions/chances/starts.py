"""An outbreak to ask about: the process, and the states that it starts from."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.sparse.csgraph import dijkstra

from fadeout.infection.communities.structure import Structure
from fadeout.infection.names import Start
from fadeout.infection.process import Process
from fadeout.infection.vaccinating.campaign import Campaign
from fadeout.questions.chances.effort import Effort
from fadeout.simulation.outbreaks import from_single_cases, refresh
from fadeout.simulation.simulator import Simulator, simulator_of
from fadeout.verdict.reasons import Reason, Remarks


class EndemicStates:
    """Draws from the QSD at the start of a cycle. Each run has a population of its own."""

    def __init__(self, process: Process, effort: Effort) -> None:
        self.process, self._effort = process, effort
        self.doubts: Remarks = ()
        #: The standard error that they add to any chance, however many are drawn.
        self.error = 0.0
        self._populations: list[np.ndarray] = []

    @cached_property
    def structure(self) -> Structure:
        return Structure(self.process, keep_apart=True)

    def prepare(self, runs: int) -> None:
        """Call before `draw`, and outside any thread."""
        effort = self._effort
        if not self._populations:
            self._simulator = simulator_of(self.structure)
            self._pilot = effort.pilot(self._simulator)
            self.doubts += () if self._pilot.settled else (Reason.UNSETTLED(),)
        if (missing := runs - len(self._populations)) > 0:
            more, doubts = effort.endemic_states(self._simulator, self._pilot, missing)
            self._populations += more
            self.doubts += doubts

    def draw(self, run: int, count: int, rng: np.random.Generator) -> np.ndarray:
        """Each node's state, in so many replicas."""
        simulator, pilot, rows, drawn = self._simulator, self._pilot, self._populations[run], []
        for first in range(0, count, len(rows)):
            refresh(simulator, rows, pilot.relaxation, rng)
            drawn.append(simulator.node_states(rows[: count - first]))
        return np.concatenate(drawn)


@dataclass(frozen=True, eq=False)
class Outbreak:
    process: Process
    #: A mask of the first cases, or a start that is left to chance.
    start: np.ndarray | Start
    #: For an endemic start: the states before any intervention, and our nodes' numbers there.
    before: EndemicStates
    members: np.ndarray
    #: If each simulated outbreak has its own draw of who is vaccinated: masks of those who are not,
    #: given a count and a stream; and the vaccine's efficacy.
    exposure: Callable[[int, np.random.Generator], np.ndarray] | None = None
    efficacy: float = 0.0

    @classmethod
    def after(
        cls,
        campaign: Campaign,
        outcome: np.ndarray,
        start: np.ndarray | Start,
        before: EndemicStates,
    ) -> "Outbreak":
        """After one outcome of the campaign. `start` may hold the first cases' numbers."""
        members = campaign.members(outcome)
        return cls(campaign.among(outcome), _among(start, members), before, members)

    @classmethod
    def after_any(
        cls, campaign: Campaign, start: np.ndarray | Start, before: EndemicStates
    ) -> "Outbreak":
        baseline, members = campaign.baseline, np.arange(campaign.baseline.unit.nodes)
        first = _among(start, members)
        return cls(
            baseline.treated, first, before, members, campaign.fresh_outcomes, baseline.efficacy
        )

    @property
    def is_empty(self) -> bool:
        return not self.start.any() if isinstance(self.start, np.ndarray) else not len(self.members)

    def reached(self) -> "Outbreak":
        """The same, on only the nodes that the first cases can infect."""
        if not isinstance(self.start, np.ndarray) or self.start.all():
            return self
        first = np.flatnonzero(self.start)
        distances = dijkstra(self.process.rates, indices=first, unweighted=True, min_only=True)
        kept = np.flatnonzero(np.isfinite(distances))
        return replace(self, process=self.process.part(kept), start=self.start[kept])

    def prepare(self, runs: int) -> Remarks:
        """Get ready for `first_rows`. Returns any doubt about the starting states."""
        if self.start is not Start.ENDEMIC:
            return ()
        self.before.prepare(runs)
        return self.before.doubts

    @property
    def start_error(self) -> float:
        """Known once it is prepared."""
        return self.before.error if self.start is Start.ENDEMIC else 0.0

    def first_rows(
        self, simulator: Simulator, run: int, count: int, rng: np.random.Generator
    ) -> np.ndarray:
        nodes, rules = simulator.nodes, simulator.rules
        if not self.exposure and isinstance(self.start, np.ndarray):
            return simulator.replicas(count, self.start)
        if not self.exposure and self.start is Start.RANDOM:
            return from_single_cases(simulator, rng.integers(nodes, size=count))
        exposed = self.exposure(count, rng) if self.exposure else np.ones((count, nodes), bool)
        present = exposed | (self.efficacy < 1)
        if self.start is Start.ENDEMIC:
            states = self.before.draw(run, count, rng)[:, self.members]
        else:
            first = self.start
            if not isinstance(first, np.ndarray):
                picked = (rng.random((count, nodes)) * present).argmax(axis=1)
                first = picked[:, None] == np.arange(nodes)
            states = np.where(first, np.uint8(rules.first_infectious), np.uint8(rules.states))
        states = np.where(present, states, np.uint8(rules.states))
        return simulator.rows(states, ~exposed if self.efficacy else None)


def _among(start: np.ndarray | Start, members: np.ndarray) -> np.ndarray | Start:
    if isinstance(start, np.ndarray):
        return np.isin(members, start)
    return np.ones(len(members), bool) if start is Start.ALL else start
