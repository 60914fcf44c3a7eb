"""What a sampling method provides to the loop that runs it."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from contextvars import copy_context
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar, Generic, TypeVar

import numpy as np

from fadeout.errors import UnreachableError
from fadeout.kernels.sis import LANES
from fadeout.simulation.pilot import Pilot
from fadeout.simulation.simulator import Record, Simulator
from fadeout.support import clock
from fadeout.verdict.reasons import Remarks
from fadeout.verdict.settings import Settings
from fadeout.verdict.statistics import mean_and_error

#: The most memory that a sampler's replicas may take.
_MOST_BYTES = 4 * 2**30
#: The marks that one run works through in a slice, about a thirtieth of a second.
_SLICE_MARKS = 1e7


def no_values() -> np.ndarray:
    return np.empty(0)


def on_threads(work: Callable[[int], Any], count: int, workers: Executor | None) -> list[Any]:
    """Call `work` for each number below `count`, under the caller's deadline."""

    def checked(number: int) -> Any:
        clock.check()
        return work(number)

    if workers is None:
        return list(map(checked, range(count)))
    context = copy_context()
    return list(workers.map(lambda number: context.copy().run(checked, number), range(count)))


@dataclass(kw_only=True)
class SamplerState:
    """What every sampler's state holds."""

    pilot: Pilot = field(kw_only=False)
    slices: int = 0
    events: int = 0
    #: Nominal seconds, worked out from counts. Unlike the two below, they reproduce exactly.
    work: float = 0.0
    seconds: float = 0.0
    cpu_seconds: float = 0.0

    def count(self, records: Iterable[Record]) -> None:
        for record in records:
            self.events += record.events
            self.work += record.work


@dataclass(frozen=True)
class Verdict:
    ln_mte: float | None = None
    ln_mte_se: float | None = None
    doubts: Remarks = ()
    #: Whether to stop, where that is not a matter of having converged.
    final: bool | None = None
    notes: Remarks = ()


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


State = TypeVar("State", bound=SamplerState)


class Sampler(ABC, Generic[State]):
    method: ClassVar[str]

    def __init__(
        self, simulator: Simulator, settings: Settings, seed: int, pilot: Pilot | None = None
    ) -> None:
        """`pilot` has measured the endemic state, or begun to."""
        times = {key: getattr(settings, key) for key in ("step", "duration")}
        natural = {key: time / simulator.time_unit for key, time in times.items() if time}
        self.simulator, self.seed = simulator, seed
        self.settings = settings.model_copy(update=natural)
        self.state = self.start(pilot or Pilot.start(simulator))
        self.workers: Executor | None = None

    @abstractmethod
    def start(self, pilot: Pilot) -> State: ...

    @abstractmethod
    def sample(self) -> None:
        """Do a fraction of a second's work on `state`, whose pilot is settled."""

    @abstractmethod
    def verdict(self) -> Verdict: ...

    @abstractmethod
    def findings(self) -> Findings: ...

    def forecast(self) -> float:
        """Nominal seconds to the target, from the settled pilot. Infinite where it cannot tell."""
        return math.inf

    def advance(self) -> None:
        if self.state.pilot.settled:
            self.sample()
        else:
            self.state.events += self.state.pilot.advance(self.simulator, self.rng())

    def is_finished(self, verdict: Verdict) -> bool:
        if verdict.final is not None:
            return verdict.final
        return not verdict.doubts and self.shortfall(verdict) <= 1

    def shortfall(self, verdict: Verdict) -> float:
        """The standard error over its target."""
        if verdict.ln_mte is None or verdict.ln_mte_se is None:
            return math.inf
        return verdict.ln_mte_se / self.target(verdict.ln_mte)

    def forget_cached(self) -> None:
        """For when a checkpoint has replaced the state that cached values were made from."""
        for name in list(vars(self)):
            if isinstance(getattr(type(self), name, None), cached_property):
                delattr(self, name)

    def target(self, ln_mte: float) -> float:
        """The standard error wanted at this ln τ, in natural time."""
        return self.settings.target(ln_mte + np.log(self.simulator.time_unit))

    @property
    def error(self) -> float:
        """The target that sizes the runs. A relative one errs on the tight side."""
        return self.target(self.state.pilot.rough_ln_mte(self.simulator) / 2)

    def rng(self, stream: int = 0) -> np.random.Generator:
        return np.random.default_rng([self.seed, self.state.slices, stream])

    def each(self, work: Callable[[int, np.random.Generator], Any], runs: int) -> list[Any]:
        """Call `work(run, rng)` for every run, on the threads."""
        return on_threads(lambda run: work(run, self.rng(run + 1)), runs, self.workers)

    def steps_per_slice(self, replicas: int, step: float) -> int:
        per_word = self.simulator.marks.total_rate * step + 16 * self.simulator.columns + 1000
        return max(1, int(_SLICE_MARKS * LANES / (per_word * replicas)))

    def require_room(self, replicas: float) -> None:
        if replicas * (8 * self.simulator.columns + 64) > _MOST_BYTES:
            raise UnreachableError(
                f"Method {self.method} would hold {replicas:,.0f} replicas of this network, over "
                f"{_MOST_BYTES // 2**30} GB. Ask for a larger error or fewer walkers."
            )
