"""What a method provides to `running.py`, which runs it in slices and can save it between them.

A slice depends on the state and the seed alone. So the numbers are the same for any number of
threads, and for a run that was killed and resumed.
"""

import math
from abc import ABC, abstractmethod
from concurrent.futures import Executor
from dataclasses import dataclass, field
from typing import Any, ClassVar, Generic, TypeVar

import numpy as np

from fadeout.infection.process import Process
from fadeout.simulation.layout import BitLayout
from fadeout.verdict.budget import Budget
from fadeout.verdict.measurement import Measurement
from fadeout.verdict.reasons import Remarks
from fadeout.verdict.settings import Settings
from fadeout.verdict.statistics import mean_and_error


@dataclass(kw_only=True)
class RunState:
    """What every checkpoint holds."""

    slices: int = 0
    events: int = 0
    seconds: float = 0.0
    cpu_seconds: float = 0.0


@dataclass(frozen=True)
class Findings:
    """What a sampler measured besides τ."""

    prevalence: float | None = None
    prevalence_se: float | None = None
    prevalence_sd: float | None = None
    ln_qsd: np.ndarray | None = None
    details: dict[str, Any] = field(default_factory=dict)

    @classmethod
    def from_sums(
        cls, sums: np.ndarray, nodes: int, ln_qsd: np.ndarray | None = None, **details: Any
    ) -> "Findings":
        """Each independent run has a row: its sums of the infectious to the powers 0, 1 and 2."""
        sums = sums[sums[:, 0] > 0]
        if not len(sums):
            return cls(ln_qsd=ln_qsd, details=details)
        mean, error = mean_and_error(sums[:, 1] / sums[:, 0], sums[:, 0])
        deviation = np.sqrt(max(sums[:, 2].sum() / sums[:, 0].sum() - mean**2, 0))
        known = error / nodes if error < math.inf else None
        return cls(mean / nodes, known, float(deviation / nodes), ln_qsd, details)


State = TypeVar("State", bound=RunState)


class Resumable(ABC, Generic[State]):
    method: ClassVar[str]
    #: What a reader must know of a value that a limit has cut short.
    if_cut_short: ClassVar[Remarks] = ()

    #: These four decide the numbers, and so which checkpoint is its own.
    process: Process
    settings: Settings
    seed: int
    state: State
    #: These two are set when it runs.
    budget: Budget
    workers: Executor | None = None

    @abstractmethod
    def advance(self) -> None:
        """Do a fraction of a second's work on `state`."""

    @abstractmethod
    def measurement(self) -> Measurement:
        """ln τ so far, with τ in infectious periods."""

    @abstractmethod
    def report(self) -> Findings:
        """All else that it has measured, with times in infectious periods."""

    @abstractmethod
    def snapshot(self) -> tuple[State, BitLayout | None]:
        """What a checkpoint is to hold."""

    def resume(self, state: State, layout: BitLayout | None) -> None:
        self.state = state

    @property
    def events(self) -> int:
        return self.state.events

    @property
    def is_delegating(self) -> bool:
        """Whether the next slice is the whole run of another method, with its own checkpoint."""
        return False
