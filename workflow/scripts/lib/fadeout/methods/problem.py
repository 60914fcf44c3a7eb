"""What an extinction method is asked, and how it is to run."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from fadeout.infection.process import Process
from fadeout.methods.exact.class_model import ClassModel
from fadeout.methods.result import Estimate
from fadeout.verdict.settings import Settings

#: What a method takes. The rates of both have β in them.
Model = Process | ClassModel


@dataclass(frozen=True)
class Execution:
    """How to run an estimate. Only the seed changes the numbers."""

    seed: int = 0
    threads: int = 1
    checkpoint: Path | None = None
    checkpoint_interval: float = 60.0
    #: Called now and then with the fraction done and a line of text.
    progress: Callable[[float, str], None] | None = None
    #: Whether this is for one of several estimates that make up a result.
    is_branch: bool = False

    def branch(self, number: int) -> "Execution":
        """For one of several estimates that make up a result: its own seed and checkpoint."""
        path = self.checkpoint
        return replace(
            self,
            seed=self.seed * 1009 + number + 1,
            checkpoint=path and path.with_name(f"{path.name}.{number}"),
            is_branch=True,
        )


Solver = Callable[[Process, Settings, Execution], Estimate]
