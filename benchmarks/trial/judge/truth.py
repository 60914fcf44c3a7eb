"""The right answers to a call, in its own units. They are kept on disk."""

import hashlib
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
from scipy.stats import multivariate_hypergeom

from benchmarks.modular.cache import cached
from benchmarks.trial.judge.chain import Chain
from benchmarks.trial.judge.krylov import UnsettledError
from benchmarks.trial.judge.model import Model, eligible_classes
from benchmarks.trial.judge.states import after_vaccination
from benchmarks.trial.population import Population

#: Stored values are those of this very code.
_SOURCES = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
_EDITION = hashlib.sha256(_SOURCES).hexdigest()
#: Rarer outcomes of a random campaign move no chance by the judge's precision.
_RAREST_OUTCOME = 1e-6
_INTERVENTIONS = ("vaccinate", "vaccinate_list", "efficacy", "treat", "treat_every", "rounds")


@dataclass(frozen=True, eq=False)
class Truth:
    population: Population
    #: Keywords of the call. `vaccinate` is at random, or among one class by any strategy.
    options: dict[str, Any]

    def given(self, **options: Any) -> "Truth":
        return Truth(self.population, self.options | options)

    @property
    def without_intervention(self) -> "Truth":
        kept = {key: value for key, value in self.options.items() if key not in _INTERVENTIONS}
        return Truth(self.population, kept)

    @cached_property
    def model(self) -> Model:
        return Model.of(self.population, self.options)

    @property
    def eligible(self) -> np.ndarray:
        """How many of each class can be vaccinated."""
        return self.model.sizes * eligible_classes(self.population, self.options)

    def long_run(self) -> dict[str, Any]:
        """Fields of `mte`'s answer. Where campaigns differ, only ln τ and prevalence are means."""

        def solve() -> dict[str, Any]:
            nodes, outcomes = self.model.sizes.sum(), list(self._outcomes())
            each = [(chance, self._chain(counts).long_run()) for chance, counts in outcomes]
            means = {
                "ln_mte": sum(chance * run["ln_mte"] for chance, run in each),
                "prevalence": sum(chance * sum(run["infectious"]) for chance, run in each) / nodes,
            }
            if len(each) > 1:
                return means
            run = each[0][1]
            run["mean_time"] *= self.options.get("period_days", 1)
            return run | means | {"prevalence_sd": run["infectious_sd"] / nodes}

        return self._stored("long run", solve)

    def node_values(self) -> dict[str, list[float]]:
        """Each node's `prevalence` and `takeoff`, where any random campaign is among one class."""

        def solve() -> dict[str, list[float]]:
            ((_, counts),) = self._outcomes()
            chain, group = self._chain(counts), self.population.class_of
            vaccinated = (counts / self.model.sizes)[group]
            if "vaccinate_list" in self.options:
                listed = [int(name) for name in self.options["vaccinate_list"]]
                vaccinated = np.isin(np.arange(len(group)), listed)
            prevalence = np.array(chain.long_run()["infectious"]) / np.maximum(chain.model.sizes, 1)
            return {
                name: ((1 - vaccinated) * of[group] + vaccinated * of[group + len(counts)]).tolist()
                for name, of in (("prevalence", prevalence), ("takeoff", chain.takeoff()))
            }

        return self._stored("node values", solve)

    def extinct(self, times: list[float]) -> list[float]:
        def solve() -> list[float]:
            periods = [time / self.options.get("period_days", 1) for time in times]
            total, before = np.zeros(len(times)), Chain(self.without_intervention.model)
            for chance, counts in self._outcomes():
                chain = self._chain(counts)
                total += chance * np.array(chain.extinct(self._start(chain, before), periods))
            return total.tolist()

        return self._stored(["extinct", times], solve)

    def _outcomes(self) -> Iterator[tuple[float, np.ndarray]]:
        """Each way in which the vaccinated may fall into classes, and its chance."""
        if "vaccinate_list" in self.options or "vaccinate" not in self.options:
            yield 1.0, self.population.count_by_class(self.options.get("vaccinate_list", []))
            return
        eligible = self.eligible
        count = round(self.options["vaccinate"] * eligible.sum())
        for counts in product(*(range(size + 1) for size in eligible)):
            if sum(counts) == count:
                chance = float(multivariate_hypergeom.pmf(counts, eligible, count))
                if chance > _RAREST_OUTCOME:
                    yield chance, np.array(counts)

    def _chain(self, vaccinated: np.ndarray) -> Chain:
        return Chain(self.model.vaccinated(vaccinated, self.options.get("efficacy", 1.0)))

    def _start(self, chain: Chain, before: Chain) -> np.ndarray:
        """Named first cases must not be among the vaccinated."""
        start, sizes, first_cases = (
            self.options["start"],
            chain.model.sizes,
            chain.states.first_cases,
        )
        if start == "all" or not sizes.any():
            return first_cases(sizes)
        if start == "endemic":
            return after_vaccination(before.states, before.qsd, chain.states)
        if start == "random":
            singles = [first_cases(one) for one in np.diag(np.minimum(sizes, 1))]
            return sizes @ np.array(singles) / sizes.sum()
        named = self.population.count_by_class(start)
        return first_cases(np.r_[named, 0 * named])

    def _stored(self, question: Any, solve: Callable[[], Any]) -> Any:
        def attempt() -> Any:
            try:
                return solve()
            except UnsettledError:
                return None

        found = cached([_EDITION, asdict(self.population), self.options, question], attempt)
        if found is None:
            raise UnsettledError
        return found
