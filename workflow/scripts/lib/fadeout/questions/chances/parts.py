"""Questions put to the reduced model, where communities infect each other too seldom to simulate.

The communities, their imports and the model's own error are those that τ is found with
(`methods/reduced/`). Here the model is solved exactly for a chance. Errors are carried through
by solving again with each lifetime, and each community's imports, moved in turn.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from fadeout.infection.communities.metapopulation import Communities
from fadeout.infection.communities.structure import Structure
from fadeout.infection.process import Process
from fadeout.methods.exact.class_model import ClassModel
from fadeout.methods.exact.master_chain import build_chain, ordered_states
from fadeout.methods.reduced.census import node_model
from fadeout.methods.reduced.links import Links
from fadeout.methods.reduced.partition import Partition, best_partition
from fadeout.questions.chances.direct import frequencies
from fadeout.questions.chances.effort import Chances, Effort
from fadeout.questions.chances.lifetimes import rough_lifetimes, with_lifetimes
from fadeout.questions.chances.resolvent import by_resolvent
from fadeout.questions.chances.starts import Outbreak
from fadeout.simulation.outbreaks import Followed
from fadeout.simulation.simulator import Simulator
from fadeout.verdict.budget import Budget
from fadeout.verdict.reasons import Note, Reason

#: The reduced model has 2 to this power states, and is solved some thirty times.
_MOST_PARTS = 8
#: A simulation waits easily through reinfections up to this many natural times apart.
_SHORT_WAIT = 25.0
#: An error in ln τ moves a chance by up to this share of it.
_STEEPEST = 0.37
#: Within this many growth times, a community has taken off or died, and forgotten how it started.
_GROWTH_TIMES = 6.0
#: Lifetimes beyond e to this power would take the reduced rates out of the range of a double.
_LONGEST = 600.0
_NUDGE = 0.05
#: Judged from rough rates, an import may seem to matter this many times less than it does.
_UNDERRATED = 2.0


@dataclass(frozen=True, eq=False)
class Parts:
    partition: Partition

    @classmethod
    def of(cls, structure: Structure, effort: Effort) -> "Parts | None":
        """None where a simulation does better, or the communities are too many."""
        if structure.longest_wait <= _SHORT_WAIT:
            return None
        allowed = effort.error / _STEEPEST / 2
        partition = best_partition(structure.communities, allowed)
        good = partition.expected_error <= allowed or structure.too_slow
        return cls(partition) if good and partition.communities.count <= _MOST_PARTS else None

    @classmethod
    def if_isolated(cls, structure: Structure, cases: float) -> "Parts | None":
        """For short-lived communities that an outbreak of so many cases seldom leaves.

        The QSD then forms only as one outlives the others, which can take many times τ. Even those
        too weak to hold the infection count, and their import rates matter little.
        """
        communities, process = Communities(structure.process, structure.groups), structure.process
        if not 1 < communities.count <= _MOST_PARTS:
            return None
        leaving = communities.crossing.sum() * min(cases * communities.count / process.nodes, 1)
        isolated = leaving * process.natural_time < 1 / _SHORT_WAIT
        return (
            cls(Partition(communities, communities.growth_times, communities.unevenness))
            if isolated
            else None
        )

    @property
    def labels(self) -> np.ndarray:
        return self.partition.communities.labels

    @property
    def mixing_time(self) -> float:
        return float(
            _GROWTH_TIMES * self.partition.growth_times.max()
            + 4 * self.partition.communities.process.natural_time
        )

    def processes(self) -> list[Process]:
        communities = self.partition.communities
        return [communities.part(c) for c in range(communities.count)]

    def solve(
        self, question: Callable[[ClassModel], np.ndarray], asked: np.ndarray, effort: Effort
    ) -> Chances:
        """The answer of `question` on the reduced model, with the errors of its rates."""
        communities, seed = self.partition.communities, int(effort.rng().integers(2**30))
        links, processes = Links.count(communities, effort.budget, seed), self.processes()

        def answer(ln_mtes: np.ndarray, factors: np.ndarray | float = 1.0) -> np.ndarray:
            deaths = np.exp(-np.minimum(ln_mtes, _LONGEST))
            return question(node_model(links.imports * factors, deaths))

        def shifts(ln_mtes: np.ndarray, unsure: np.ndarray | float) -> np.ndarray:
            """For each community, how far an error in all its imports moves the answer."""
            moved = [
                answer(ln_mtes, 1 + 2 * unsure * raised) for raised in np.eye(communities.count)
            ]
            return np.abs(np.array(moved) - answer(ln_mtes)) / 2

        rough = rough_lifetimes(processes, effort.with_share(0.5))
        ln_mtes = np.array([estimate.ln_mte or 0.0 for estimate in rough])
        influence = shifts(ln_mtes, 0.5)[:, asked].max(axis=1, initial=0) / 0.5 * _UNDERRATED
        shares = links.imports / np.maximum(links.imports.sum(axis=0), 1e-300)
        half = Budget(effort.budget.left(0.5))
        links.refine(np.minimum(influence, _STEEPEST) * shares, 0.4 * effort.error, half, seed)
        found, estimates = with_lifetimes(
            processes, rough, answer, asked, effort.with_error(0.7 * effort.error)
        )
        ln_mtes = np.array([estimate.ln_mte or 0.0 for estimate in estimates])
        # An import can be off by the share of either community's life that its rise takes.
        brevity = np.minimum(self.partition.growth_times * np.exp(-ln_mtes) / 2, 1)
        unsure = np.sqrt(links.noise**2 + links.bias**2 + brevity**2 + brevity[:, None] ** 2)
        variance = found.errors**2 + (shifts(ln_mtes, unsure) ** 2).sum(axis=0)
        own = self.partition.error(links.imports, np.exp(-np.minimum(ln_mtes, _LONGEST)))
        variance += (
            own * (answer(ln_mtes + _NUDGE) - found.values) / _NUDGE / communities.count
        ) ** 2
        doubts = found.doubts + (Reason.NO_ONE_ENDEMIC_STATE(),) * bool(ln_mtes.max() > _LONGEST)
        sizes = ", ".join(f"{size:,}" for size in np.bincount(communities.labels))
        note = Note.REDUCED_TAIL(count=communities.count, sizes=sizes)
        return Chances(
            found.values, np.sqrt(variance), "reduced model", doubts, (note,), communities.labels
        )

    def extinct_by(
        self,
        outbreak: Outbreak,
        simulator: Simulator,
        horizon: float,
        times: np.ndarray,
        asked: np.ndarray,
        effort: Effort,
    ) -> Chances:
        """Simulate which communities are alive at the horizon, and go on with the reduced model."""
        communities, waits = self.partition.communities, np.maximum(times - horizon, 1e-9 * horizon)
        bits, sets = 1 << np.arange(communities.count), 2**communities.count
        # A case on the fringe may have come from a neighbour, and does not make a community alive.
        cores = [
            simulator.replicas(1, (communities.labels == c) & ~communities.relays)
            for c in range(communities.count)
        ]
        cases = simulator.weights > 0

        def count(followed: Followed) -> np.ndarray:
            rows = followed.survivors[:, cases]
            alive = bits @ np.array([(rows & core[:, cases]).any(axis=1) for core in cores])
            return np.bincount(
                np.pad(alive, (0, len(followed.looks_alive) - len(alive))), minlength=sets
            )

        own = effort.with_error(0.4 * effort.error).with_share(0.5)
        first = frequencies(
            outbreak, simulator, np.array([horizon]), count, np.ones(sets, bool), own
        )

        def extinct(reduced: ClassModel) -> np.ndarray:
            states = ordered_states(reduced)
            chain, _ = build_chain(reduced, states)
            later, _ = by_resolvent(chain, first.values[states @ bits], waits)
            return np.clip(first.values[0] + later, 0, 1)

        found = self.solve(extinct, asked & (times > horizon), effort)
        # The chance lies between 0 and 1 from every set, and the sets' shares add up to 1.
        return replace(found, errors=np.hypot(found.errors, first.errors.max()))

    def crossing(self, prevalence: np.ndarray, takeoff: np.ndarray) -> float:
        """The largest share of a node's value that the other communities could make up."""
        communities = self.partition.communities
        caught, passed = prevalence @ communities.crossing, communities.crossing @ takeoff
        return float((np.maximum(caught, passed) / communities.process.recovery).max())
