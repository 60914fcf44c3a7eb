"""The communities that hold the infection, and the slow reinfections among them, in mean field.

These values only choose a method and a partition, and set how long a simulation must run. They
can be off by a factor of a few; the reduced model measures the true ones.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from fadeout.infection.communities.detection import gathered, merged, mutual_ties
from fadeout.infection.process import Process
from fadeout.support import clock

#: A community with a lower barrier than this lasts under about three infectious periods.
_LEAST_BARRIER = 0.9
#: ln τ of cliques of 2 to 40 nodes is about this much above their barrier.
_PREFACTOR = 0.5
#: A node with less than this share of its community's typical prevalence only relays infection.
_RELAY_SHARE = 0.4
#: Relays are followed for this many arcs. Longer chains count through their own cut.
_RELAY_ARCS = 8
#: Matrices over communities are dense. Beyond this many, the weakest join their neighbours.
_MOST_COMMUNITIES = 2000
#: Any method sits out a wait this long, in natural time, on its way through one community.
SHORT_WAIT = 5.0
#: Among more communities than this, imports through relays take seconds to minutes to find.
_MANY_COMMUNITIES = 200


@dataclass(frozen=True, eq=False)
class Communities:
    """Arrays are over communities, apart from `labels`."""

    process: Process
    labels: np.ndarray

    def without_the_weak(self, keep_apart: bool = False) -> "Communities":
        """Give each community that cannot hold the infection to the one it is most tied to.

        One that has no tie to the strongest plays no part in τ. With `keep_apart` it stays.
        """
        communities = self
        while communities.count > 1:
            weakest_kept = np.sort(communities.barriers)[-min(_MOST_COMMUNITIES, communities.count)]
            weak = (communities.barriers < _LEAST_BARRIER) | (communities.barriers < weakest_kept)
            ties = merged(self._ties, communities.labels)
            joined = gathered(ties, np.flatnonzero(weak), 0.0)
            if joined.max() + 1 == communities.count:
                # What cannot trade infection with the strongest community dies out before it.
                strongest = communities.barriers.argmax()
                circle = connected_components(ties, connection="weak")[1]
                joined[weak | ((circle != circle[strongest]) & (not keep_apart))] = joined[
                    strongest
                ]
                if len(np.unique(joined)) == communities.count:
                    break
            communities = communities.joined(joined)
        return communities

    @cached_property
    def _ties(self) -> sparse.csr_array:
        return mutual_ties(self.process)

    def joined(self, groups: np.ndarray) -> "Communities":
        return Communities(self.process, np.unique(groups, return_inverse=True)[1][self.labels])

    def members(self, community: int) -> np.ndarray:
        return np.flatnonzero(self.labels == community)

    def part(self, community: int) -> Process:
        """The infection in one community, cut off from the others."""
        return self.process.part(self.members(community))

    @cached_property
    def count(self) -> int:
        return int(self.labels.max()) + 1

    @cached_property
    def alone(self) -> Process:
        return self.process if self.count == 1 else self.process.within(self.labels)

    @cached_property
    def barriers(self) -> np.ndarray:
        """Half of Q, which is ln τ to a few tenths where the community is well mixed."""
        return self.barriers_in(self.alone)

    def barriers_in(self, process: Process) -> np.ndarray:
        return self._sums(process.case_chances * np.log1p(process.dual_pressure)) / 2

    @cached_property
    def death_rates(self) -> np.ndarray:
        return self._typical(self.process.recovery) * np.exp(
            -_PREFACTOR - self.barriers.clip(0, 600)
        )

    @cached_property
    def growth_times(self) -> np.ndarray:
        """The time that an outbreak takes to grow, which a dying community takes to fall."""
        # The core sets the pace, however large the fringe.
        core = self.alone.prevalence * np.log1p(self.alone.dual_pressure) + 1e-30
        level = np.minimum(self._sums(core * self.alone.prevalence) / self._sums(core), 1 - 1e-12)
        growth = self._typical(self.process.recovery) * level / (1 - level)
        growth_times = (1 + np.log1p(self._sums(self.alone.prevalence))) / np.maximum(
            growth, 1e-300
        )
        # Latency slows the growth. A community is not as it was until its nodes are susceptible
        # again, and its deaths and rebirths are not independent within one cycle.
        process = self.process
        slowed = growth_times * (1 + process.latent_time * self._typical(process.recovery))
        return slowed + process.delay + (process.period or 0.0) / 2

    @cached_property
    def unevenness(self) -> np.ndarray:
        """The spread of the log odds of infection among each community's nodes."""
        if not self.process.is_plain:
            # Evenness helps only through duality with constant rates.
            return np.ones(self.count)
        spreads = []
        for odds in (self.alone.pressure, self.alone.dual_pressure):
            ln_odds = np.log(np.maximum(odds, 1e-9))
            spreads.append(self._typical((ln_odds - self._typical(ln_odds)[self.labels]) ** 2))
        return np.sqrt(np.maximum(*spreads))

    @cached_property
    def relays(self) -> np.ndarray:
        """By node: whether it passes infection on, but does little to hold it."""
        low = [
            chance < _RELAY_SHARE * self._typical(chance)[self.labels]
            for chance in (self.alone.prevalence, self.alone.takeoff)
        ]
        return low[0] | low[1]

    @cached_property
    def crossing(self) -> sparse.csr_array:
        """The arcs between communities, with their mean rates."""
        return sparse.csr_array(self.process.averaged.rates - self.alone.averaged.rates)

    @cached_property
    def imports(self) -> np.ndarray:
        """Entry [a, c] is the rate at which a, if alive, brings c back to life."""
        infectious = self.alone.infectious_chances
        direct = self.direct_imports(infectious, self.alone.takeoff)
        if self.count > _MANY_COMMUNITIES:
            # Relays could only shorten a wait, and one that is short already changes nothing.
            wait = slowest_time(direct, self.death_rates, self.barriers)
            if wait <= SHORT_WAIT * self.process.natural_time:
                return direct
        return direct + self.relayed_imports(infectious, self.alone.takeoff)

    def direct_imports(self, prevalence: np.ndarray, takeoff: np.ndarray) -> np.ndarray:
        return (
            self.by_community(prevalence) @ self.crossing @ self.by_community(takeoff).T
        ).toarray()

    def relayed_imports(self, prevalence: np.ndarray, takeoff: np.ndarray) -> np.ndarray:
        """Imports that pass through the relays of a third community."""
        if self.count < 3 or not self.relays.any():
            return np.zeros((self.count, self.count))
        to_relays = sparse.diags_array(self.relays / self.process.recovery)
        arrivals = self.by_community(prevalence) @ self.crossing @ to_relays
        onward = sparse.diags_array(self.relays * 1.0) @ self.process.rates @ to_relays
        members, carried = self.by_community(np.ones(len(self.labels))), arrivals
        for _ in range(_RELAY_ARCS):
            clock.check()
            carried = arrivals + carried @ onward
            carried = sparse.csr_array(carried - carried * members)
            carried.data = carried.data / (1 + carried.data)
        imports = (carried @ self.crossing @ self.by_community(takeoff).T).toarray()
        return imports - np.diag(imports.diagonal())

    def by_community(self, values: np.ndarray) -> sparse.csr_array:
        """A row for each community, with its own nodes' values."""
        return sparse.csr_array((values, (self.labels, np.arange(len(values)))))

    @cached_property
    def slowest_time(self) -> float:
        return (
            slowest_time(self.imports, self.death_rates, self.barriers) if self.count > 1 else 0.0
        )

    @property
    def strangers(self) -> float:
        """How many of the others a community hardly ever reinfects, on average."""
        if self.count == 1:
            return 0.0
        shares = self.imports / np.maximum(self.imports.sum(axis=1, keepdims=True), 1e-300)
        squares = (shares**2).sum(axis=1)
        return float(self.count - 1 - np.mean((squares > 0) / np.maximum(squares, 1e-300)))

    def _sums(self, values: np.ndarray) -> np.ndarray:
        return np.bincount(self.labels, values, self.count)

    def _typical(self, values: np.ndarray) -> np.ndarray:
        """The mean over a community's infected nodes."""
        weights = self.alone.prevalence + 1e-30
        return self._sums(weights * values) / self._sums(weights)


def slowest_time(imports: np.ndarray, death_rates: np.ndarray, barriers: np.ndarray) -> float:
    """The longest that a state can last in which some communities are alive and the rest dead.

    Such a state ends when one side reinfects the other or dies, and it arises only if the other
    side holds the infection too. The sides tried are the sets that stay strongly connected when
    all imports below some rate are dropped.
    """

    def death_rate(side: np.ndarray) -> float:
        support = side @ imports / death_rates
        gains = np.minimum(np.log1p(support), barriers)[side]
        return float((death_rates[side] * np.exp(gains - gains.sum())).min())

    slowest_rate, tried = np.inf, set()
    highest, lowest = 2 * imports.max(), imports.min(where=imports > 0, initial=np.inf)
    levels = np.geomspace(lowest, highest, 2 + int(np.log(highest / lowest))) if highest else [1]
    for level in levels:
        clock.check()
        count, groups = connected_components(
            sparse.csr_array(imports >= level), connection="strong"
        )
        between = merged(sparse.csr_array(imports), groups).toarray() * (1 - np.eye(count))
        cuts = np.minimum(between.sum(axis=0), between.sum(axis=1))
        for group in np.argsort(cuts) if count > 1 else ():
            side = groups == group
            if cuts[group] >= slowest_rate:
                break
            if side.tobytes() not in tried:
                tried.add(side.tobytes())
                slowest_rate = min(slowest_rate, cuts[group] + death_rate(side) + death_rate(~side))
    return float(1 / max(slowest_rate, 1e-300))


def alive_chances(imports: np.ndarray, death_rates: np.ndarray) -> np.ndarray:
    """Roughly each community's chance to be alive, given that one is."""
    ratios = death_rates.min() / death_rates
    alive, last = np.ones(len(death_rates)), ratios**4 / (ratios**4).sum()
    for _ in range(60):
        pressure = alive @ imports
        alive = np.maximum(pressure / (pressure + death_rates), last)
    return alive
