"""Measure the rates at which communities bring each other back to life, and their errors."""

from dataclasses import dataclass, field

import numpy as np

from fadeout.infection.communities.metapopulation import Communities
from fadeout.methods.reduced.census import PHASES, SAMPLES, Census
from fadeout.methods.reduced.crossing import RUNS, Crossing
from fadeout.verdict import calibration
from fadeout.verdict.budget import Budget

#: The first looks of a census or steps of a crossing. Later ones double what there is.
_FIRST_LOOKS = 32
#: A census cannot see rarer ports than its looks allow; crossings take over from it here.
_MOST_LOOKS = 4096
_MOST_STEPS = 2**15


def _skewed(noise: np.ndarray) -> np.ndarray:
    """Widen by Student's t for eight samples, and for bursts: a rough rate is usually too low."""
    return 1.2 * noise * (1 + noise)


@dataclass
class Links:
    """Entry [a, c] is about the imports from a into c. Errors are relative."""

    communities: Communities
    censuses: list[Census]
    imports: np.ndarray
    #: Sampling errors, and bounds on the formula's own error, which add up without cancelling.
    noise: np.ndarray
    bias: np.ndarray
    crossings: dict[tuple[int, int], Crossing] = field(default_factory=dict)

    @classmethod
    def count(cls, communities: Communities, budget: Budget, seed: int) -> "Links":
        censuses, inflow = [], communities.crossing.sum(axis=0)
        for community in range(communities.count):
            imports = inflow[communities.members(community)]
            census = Census(communities.part(community), imports, budget, seed * 4099 + community)
            censuses.append(census)
            census.look(_FIRST_LOOKS if budget.remains else 1)
        links = cls(communities, censuses, *np.zeros((3, communities.count, communities.count)))
        links._update()
        return links

    def by_node(self, name: str) -> np.ndarray:
        """The censuses' samples of `prevalence` or `takeoff`, over the whole network."""
        samples = np.concatenate([getattr(census, name) for census in self.censuses], axis=2)
        return samples[:, :, np.argsort(np.argsort(self.communities.labels, kind="stable"))]

    def error(self, influence: np.ndarray) -> float:
        """In ln τ, given its derivatives by the log of each link."""
        return float(
            np.hypot(np.linalg.norm(self._scatter(influence)), (influence * self.bias).sum())
        )

    def refine(self, influence: np.ndarray, error: float, budget: Budget, seed: int) -> bool:
        """Look for longer, and then simulate the links that the formula serves worst.

        Returns whether any rate has changed, and with it perhaps the influences.
        """
        before = self.imports.copy()
        if not self.crossings:
            self._look(influence, error, budget)
        # A crossing tells that an outbreak has taken off by duality, with constant rates.
        if self.communities.process.is_plain:
            self._cross(influence, error, budget, seed)
        return bool((self.imports != before).any())

    def _look(self, influence: np.ndarray, error: float, budget: Budget) -> None:
        while budget.remains and np.linalg.norm(scatter := self._scatter(influence)) > error * 0.7:
            open_ = scatter * [not c.exact and c.looks < _MOST_LOOKS for c in self.censuses]
            if open_.max() < scatter.max() / 3:
                break
            for community in np.flatnonzero(open_ >= open_.max() / 2):
                census = self.censuses[community]
                census.look(census.looks if budget.remains else 1)
            self._update()

    def _cross(self, influence: np.ndarray, error: float, budget: Budget, seed: int) -> None:
        crossings = self.crossings
        while budget.remains and self.error(influence) > error:
            worst = influence * np.hypot(self.noise, self.bias)
            source, target = link = divmod(int(worst.argmax()), self.communities.count)
            if self.communities.process.symmetric:
                source, target = link = min(link), max(link)
            if fresh := link not in crossings:
                takeoff = np.maximum(self.by_node("takeoff").mean(axis=(0, 1)), 0)
                crossings[link] = Crossing(
                    self.communities, *link, takeoff, seed * 4099 + len(crossings)
                )
            crossing = crossings[link]
            if crossing.steps >= _MOST_STEPS:
                break
            before = 0 if fresh else crossing.events
            crossing.advance(max(crossing.steps, _FIRST_LOOKS))
            budget.spend(crossing.events - before)
            self._take(crossing, source, target)

    def _take(self, crossing: Crossing, source: int, target: int) -> None:
        rates = crossing.rates
        if not rates.all():
            return
        noise = _skewed(rates.std(ddof=1) / rates.mean() / np.sqrt(RUNS))
        # A crossing that is still noisier than the formula does not replace it.
        if self.bias[source, target] and noise > np.hypot(self.noise, self.bias)[source, target]:
            return
        # By duality, a symmetric network has one rate for both directions.
        for link in {
            (source, target),
            (target, source) if self.communities.process.symmetric else None,
        }:
            if link:
                self.imports[link], self.noise[link], self.bias[link] = rates.mean(), noise, 0.0

    def _scatter(self, influence: np.ndarray) -> np.ndarray:
        """By community, since one census enters all of its links."""
        errors = influence * self.noise
        return (errors.sum(axis=0) + errors.sum(axis=1)) / np.sqrt(2)

    def _update(self) -> None:
        communities, prevalence, takeoff = (
            self.communities,
            self.by_node("prevalence"),
            self.by_node("takeoff"),
        )
        # The jackknife, because no single sample need have seen both ends of a link infected.
        others = (1 - np.eye(SAMPLES)) / (SAMPLES - 1)
        left_out = (np.tensordot(others, each, 1) for each in (prevalence, takeoff))
        samples = np.array(list(map(self._direct, *left_out)))
        direct = self._direct(prevalence.mean(axis=0), takeoff.mean(axis=0))
        prevalence, takeoff = prevalence.mean(axis=(0, 1)), takeoff.mean(axis=(0, 1))
        relayed = communities.relayed_imports(prevalence, takeoff)
        seen = direct + relayed > 0
        self.imports = np.where(seen, direct + relayed, communities.imports)
        scale = np.maximum(self.imports, 1e-300)
        self.noise = _skewed(samples.std(axis=0) * np.sqrt(SAMPLES - 1) / scale)
        # A port that no look saw infected leaves only the mean-field guess.
        self.bias = np.where(seen, (self._overlaps(prevalence, takeoff) + relayed) / scale, 3.0)
        self.bias += (
            calibration.TIMED_IMPORT_ERROR
            if communities.process.is_timed
            else calibration.PHASED_IMPORT_ERROR * bool(communities.process.period)
        )
        self.bias[self.imports == 0] = 0.0

    def _direct(self, prevalence: np.ndarray, takeoff: np.ndarray) -> np.ndarray:
        """The imports along single arcs, averaged over the phases."""
        process, factors = self.communities.process, np.ones(len(prevalence))
        if process.cycle and process.period:
            edges = np.linspace(0, process.period, PHASES + 1)
            factors = np.diff(process.cycle.summed_factor(edges)) / np.diff(edges)
            factors /= process.cycle.mean_factor
        imports = np.array(list(map(self.communities.direct_imports, prevalence, takeoff)))
        return np.tensordot(factors / len(factors), imports, 1)

    def _overlaps(self, prevalence: np.ndarray, takeoff: np.ndarray) -> np.ndarray:
        communities, recovery = self.communities, self.communities.process.recovery
        arcs = communities.crossing.tocoo()
        both = prevalence[arcs.row] * np.minimum(takeoff[arcs.col], 1)
        periods = 1 / np.sqrt(recovery[arcs.row] * recovery[arcs.col])
        lost = (
            arcs.data
            * both
            * np.minimum(calibration.ARC_OVERLAP * arcs.data * periods * (1 - both), 1)
        )
        overlaps = np.zeros((communities.count, communities.count))
        np.add.at(overlaps, (communities.labels[arcs.row], communities.labels[arcs.col]), lost)
        return overlaps
