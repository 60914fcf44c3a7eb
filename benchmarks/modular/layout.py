"""Networks made of interchangeable cliques, which have few enough states to solve exactly."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from benchmarks.problem import Problem
from fadeout.networks.network import Network

#: Enough to make every node unique, and too little to move ln τ by `PRECISION`.
_JITTER = 1e-6
PRECISION = 1e-4


class Group(NamedTuple):
    """Like cliques. A lone node is one clique of size 1, and a star's leaves are many."""

    cliques: int
    size: int = 1
    #: The rate at which a node infects another of its clique.
    within: float = 0.0


@dataclass(frozen=True, eq=False)
class Blueprint:
    groups: list[Group]
    #: Entry [a, b] is the rate at which a node of group a infects one in another clique of b.
    between: np.ndarray

    def problem(self, rng: np.random.Generator | None = None) -> Problem:
        """The graph itself. With `rng`, its weights are jittered so that no solver finds twins."""
        cliques, sizes, within = map(np.array, zip(*self.groups, strict=True))
        clique = np.repeat(np.arange(cliques.sum()), np.repeat(sizes, cliques))
        group = np.repeat(np.arange(len(sizes)), cliques * sizes)
        rates = np.where(
            clique[:, None] == clique, within[group], self.between[np.ix_(group, group)]
        )
        np.fill_diagonal(rates, 0)
        directed = not np.array_equal(rates, rates.T)
        sources, targets = np.nonzero(rates if directed else np.triu(rates))
        weights = rates[sources, targets]
        if rng is not None:
            weights = weights * (1 + rng.uniform(-_JITTER, _JITTER, len(weights)))
        network = Network.from_edges(
            len(group), sources, targets, directed=directed, weights=weights
        )
        return Problem(network, 1.0)


def cliques(sizes: list[int], within: list[float], between: np.ndarray) -> Blueprint:
    return Blueprint([Group(1, *clique) for clique in zip(sizes, within, strict=True)], between)


def households(count: int, size: int, within: float, between: float) -> Blueprint:
    return Blueprint([Group(count, size, within)], np.array([[between]]))


def stars(leaves: list[int], spoke_rates: list[float], between_hubs: np.ndarray) -> Blueprint:
    nothing, spokes = np.zeros_like(between_hubs), np.diag(spoke_rates)
    groups = [Group(1)] * len(leaves) + [Group(count) for count in leaves]
    return Blueprint(groups, np.block([[between_hubs, spokes], [spokes, nothing]]))


def barbell(
    sizes: list[int], within: list[float], chain: int, forward: float, back: float
) -> Blueprint:
    """Two cliques, with a path through `chain` further nodes from one member of each."""
    groups = [Group(1, sizes[0] - 1, within[0]), *[Group(1)] * (chain + 2)]
    groups.append(Group(1, sizes[1] - 1, within[1]))
    ahead, behind = ([within[0], *[rate] * (chain + 1), within[1]] for rate in (forward, back))
    return Blueprint(groups, np.diag(ahead, 1) + np.diag(behind, -1))


def all_pairs(count: int) -> np.ndarray:
    return 1 - np.eye(count)


def row(count: int) -> np.ndarray:
    return np.eye(count, k=1) + np.eye(count, k=-1)
