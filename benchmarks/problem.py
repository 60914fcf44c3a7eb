"""Run one method by itself, with none of a question's steps around it."""

from dataclasses import dataclass, replace

from fadeout.infection.process import Process
from fadeout.methods.exact.class_model import ClassModel
from fadeout.methods.problem import Execution, Model
from fadeout.methods.registry import apply
from fadeout.methods.result import Estimate
from fadeout.networks.network import Network
from fadeout.verdict.sentences import worded
from fadeout.verdict.settings import Settings


@dataclass(frozen=True, eq=False)
class Problem:
    """Plain SIS at infection rate β, on a network or on an annealed class model."""

    model: Network | ClassModel
    beta: float

    @property
    def process(self) -> Process:
        assert isinstance(self.model, Network)
        return Process.of(self.model, self.beta)

    @property
    def at_its_rate(self) -> Model:
        return self.process if isinstance(self.model, Network) else self.model.scaled(self.beta)


def estimate(method: str, problem: Problem, settings: Settings, execution: Execution) -> Estimate:
    result = apply(method, problem.at_its_rate, settings, execution)
    return worded(replace(result, beta=problem.beta))
