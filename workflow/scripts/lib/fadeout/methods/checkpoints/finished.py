"""Keep the finished pieces of an answer, so that a resumed run does not work them out again.

A piece is a draw of who is vaccinated, a part or a community of the network, an end of a survey, or
the fit of β. Each has a small file beside the checkpoint, named after its inputs and the numerics
versions. So another question, or another release, finds no file and computes its own.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, Generic, TypeVar

from fadeout import numerics
from fadeout.methods.checkpoints import checkpoint
from fadeout.methods.problem import Execution, Model
from fadeout.methods.result import Estimate
from fadeout.support import clock
from fadeout.verdict.reasons import LIMITS
from fadeout.verdict.settings import Settings

Value = TypeVar("Value")


class PieceFile(Generic[Value]):
    """Holds one dataclass. If the run has no checkpoint, it holds nothing."""

    def __init__(self, kind: type[Value], execution: Execution, model: Model, *asked: Any) -> None:
        self._kind, self._path, self._inputs = kind, None, ""
        if execution.checkpoint:
            inputs = *checkpoint.described(model), *asked, execution.seed, numerics.versions()
            self._inputs = checkpoint.fingerprint(kind.__name__, *inputs)
            # The workflow moves and deletes a point's numbered files along with its checkpoint.
            self._path = execution.branch(int(self._inputs[:10], 16)).checkpoint

    def load(self) -> Value | None:
        found = self._path and checkpoint.load(self._path, self._inputs, self._kind)
        return found[0] if found else None

    def save(self, value: Value) -> None:
        if self._path:
            checkpoint.save(self._path, self._inputs, value)


def once(
    compute: Callable[[], Estimate],
    name: str,
    model: Model,
    settings: Settings,
    execution: Execution,
) -> Estimate:
    """`compute()`, unless this is a piece of a larger answer that an earlier run finished.

    `name` tells apart the computations that have the same model, settings and seed.
    """
    if not execution.is_branch:
        return compute()
    file = PieceFile(Estimate, execution, model, name, checkpoint.without_limits(settings))
    if found := file.load():
        return found
    started, result = clock.cpu(), compute()
    # Anything else was cut short, and goes on from a checkpoint of its own.
    final = result.converged or result.details.get("unsuited")
    if final and LIMITS.isdisjoint(result.reasons):
        file.save(replace(result, cpu_seconds=max(result.cpu_seconds, clock.cpu() - started)))
    return result
