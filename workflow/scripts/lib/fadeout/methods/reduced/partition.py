"""How wrong the reduced model is on a partition, and the finest one on which it is good enough.

The model takes a community to die and to be reborn at once. In truth each takes a time T, its
growth time, during which imports at rate ρ act. Against exact solutions for cliques of 2 to 40
nodes, the error in ln τ is 0.3 to 0.4 times Σ (ρT)². The term in ρT itself cancels for well-mixed
communities, by duality, but not where hubs outlast the other nodes.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from fadeout.infection.communities.metapopulation import Communities, alive_chances, slowest_time
from fadeout.verdict import calibration


@dataclass(frozen=True, eq=False)
class Partition:
    communities: Communities
    #: By community. One that is made of several also takes time to spread among them.
    growth_times: np.ndarray
    unevenness: np.ndarray

    def error(self, imports: np.ndarray, death_rates: np.ndarray) -> float:
        """The model's error in ln τ, to be taken as a standard error."""
        alive = alive_chances(imports, death_rates)
        exposure = _imports_at_death(imports, alive).sum(axis=0) * self.growth_times
        # What a community sends out beyond what it gets also leaves from its failed outbreaks.
        spill = (
            np.maximum(imports @ alive - alive @ imports, 0) * self.growth_times / self._infected
        )
        first = calibration.FIRST_ORDER + calibration.FIRST_ORDER_IF_UNEVEN * np.minimum(
            self.unevenness, 1
        )
        brevity = calibration.BREVITY * np.minimum(death_rates * self.growth_times, 5)
        each = first * exposure + calibration.SECOND_ORDER * exposure**2 + brevity + self._echoes
        return float(alive @ (each + calibration.SPILL * spill * (self.communities.count > 2)))

    @cached_property
    def expected_error(self) -> float:
        return self.error(self.communities.imports, self.communities.death_rates)

    @property
    def _infected(self) -> np.ndarray:
        return np.bincount(self.communities.labels, self.communities.alone.prevalence) + 1

    @property
    def _echoes(self) -> np.ndarray:
        """What a community loses with the arcs that lead out of it and straight back."""
        communities, alone = self.communities, self.communities.alone
        loops = (
            communities.crossing * communities.crossing.T @ ((1 - alone.takeoff) / alone.recovery)
        )
        returns = np.bincount(communities.labels, loops * alone.prevalence * alone.takeoff)
        return returns * self.growth_times / 4


def best_partition(communities: Communities, error: float) -> Partition:
    """The finest one on which the model is good to `error`, or else the one where it is best."""
    tried = []
    for partition in _ever_coarser(communities):
        if partition.expected_error <= error:
            return partition
        tried.append(partition)
    return min(tried, key=lambda partition: partition.expected_error)


def _ever_coarser(communities: Communities) -> Iterator[Partition]:
    """Join the most strongly tied communities, again and again, while two or more are left."""
    partition = Partition(communities, communities.growth_times, communities.unevenness)
    while communities.count > 1:
        yield partition
        alive = alive_chances(communities.imports, communities.death_rates)
        ties = _imports_at_death(communities.imports, alive) * partition.growth_times * alive
        # Ties of one size go together, or equal communities would be joined in no sensible order.
        strong = sparse.csr_array(ties + ties.T >= (ties + ties.T).max() / 2)
        count, groups = connected_components(strong, directed=False)
        growth_times = np.array(
            [_growth_time(partition, groups == group) for group in range(count)]
        )
        communities = communities.joined(groups)
        unevenness = np.where(
            np.bincount(groups) > 1, 1.0, np.bincount(groups, partition.unevenness)
        )
        partition = Partition(communities, growth_times, unevenness)


def _imports_at_death(imports: np.ndarray, alive: np.ndarray) -> np.ndarray:
    """Entry [a, c] is what c still gets from a as it dies. Who sends most tends to die first."""
    sent = imports.sum(axis=1) + 1e-300
    return imports * alive[:, None] * sent / (sent[:, None] + sent)


def _growth_time(partition: Partition, members: np.ndarray) -> float:
    communities, longest = partition.communities, partition.growth_times[members].max()
    if members.sum() == 1:
        return float(longest)
    imports = communities.imports[np.ix_(members, members)]
    wait = slowest_time(imports, communities.death_rates[members], communities.barriers[members])
    return float(longest + wait * np.log1p(members.sum()))
