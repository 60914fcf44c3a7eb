"""One call of fadeout's public interface, with the means to judge its answer."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import fadeout
from benchmarks import known
from benchmarks.trial.judge.truth import Truth
from benchmarks.trial.population import Population

QUESTIONS = ("mte", "survival", "nodes", "eliminate")


@dataclass(frozen=True, eq=False)
class Case:
    #: It hides the twins, and is the seed of the call.
    seed: int
    name: str
    question: str
    #: Builds the network, and the options that read it.
    network: Callable[[], tuple[Any, dict[str, Any]]]
    options: dict[str, Any]
    truth: Truth | None = None
    #: Without a `truth`: fields of the answer, each with its right value and that value's error.
    values: dict[str, tuple[float, float]] = field(default_factory=dict)

    @classmethod
    def of_known(cls, case: known.Case, **options: Any) -> "Case":
        network, options = case.problem.model, {"beta": case.problem.beta} | options
        values = {"ln_mte": (case.ln_mte, case.ln_mte_se)}
        return cls(case.seed, case.name, "mte", lambda: (network, {}), options, values=values)

    @classmethod
    def judged(
        cls, seed: int, name: str, question: str, population: Population, **options: Any
    ) -> "Case":
        network = partial(population.network, seed)
        return cls(seed, name, question, network, options, Truth(population, options))

    def call(self, **overrides: Any) -> tuple[Any, dict[str, Any]]:
        """The network and every keyword."""
        network, reading = self.network()
        return network, reading | {"seed": self.seed} | self.options | overrides

    def ask(self, **overrides: Any) -> Any:
        network, keywords = self.call(**overrides)
        return getattr(fadeout, self.question)(network, **keywords)
