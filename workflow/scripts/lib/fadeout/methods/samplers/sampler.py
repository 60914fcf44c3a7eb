"""What the methods share that start from a pilot run and move replicas with the simulator."""

import math
from abc import abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from fadeout.errors import UnreachableError
from fadeout.infection.communities.structure import Structure
from fadeout.infection.process import Process
from fadeout.kernels.sis import LANES
from fadeout.methods.checkpoints.older_formats import first_layout
from fadeout.methods.parts.longest_lived import on_slowest_part
from fadeout.methods.problem import Execution
from fadeout.methods.result import Estimate
from fadeout.methods.resumable import Findings, Resumable, RunState
from fadeout.methods.running import run
from fadeout.simulation.layout import BitLayout
from fadeout.simulation.pilot import Pilot
from fadeout.simulation.simulator import Record, Simulator, simulator_of
from fadeout.support.threads import on_threads
from fadeout.verdict.budget import Budget
from fadeout.verdict.measurement import Measurement
from fadeout.verdict.reasons import Note
from fadeout.verdict.settings import Settings

#: The most memory that a sampler's replicas may take.
_MOST_BYTES = 4 * 2**30
#: The marks that one run works through in a slice, about a thirtieth of a second.
_SLICE_MARKS = 1e7
#: The details that are times, or logs of times, and so depend on the unit.
_TIMES, _LN_TIMES = {"step", "duration", "burn_in", "observed_time"}, {"ln_mte_lower_bound"}


def no_values() -> np.ndarray:
    return np.empty(0)


@dataclass(kw_only=True)
class SamplerState(RunState):
    pilot: Pilot = field(kw_only=False)
    #: Nominal seconds, worked out from counts. Unlike those of a clock, they reproduce exactly.
    work: float = 0.0

    def count(self, records: Iterable[Record]) -> None:
        for record in records:
            self.events += record.events
            self.work += record.work


State = TypeVar("State", bound=SamplerState)


class Sampler(Resumable[State]):
    if_cut_short = (Note.LEANS_HIGH(),)

    def __init__(
        self, simulator: Simulator, settings: Settings, seed: int, pilot: Pilot | None = None
    ) -> None:
        """`pilot` has measured the endemic state, or begun to."""
        times = {key: getattr(settings, key) for key in ("step", "duration")}
        natural = {key: time / simulator.time_unit for key, time in times.items() if time}
        self.simulator, self.process, self.seed = simulator, simulator.process, seed
        self.settings = settings.model_copy(update=natural)
        self.state = self.start(pilot or Pilot.start(simulator))

    @abstractmethod
    def start(self, pilot: Pilot) -> State: ...

    @abstractmethod
    def sample(self) -> None:
        """Do a fraction of a second's work on `state`, whose pilot is settled."""

    @abstractmethod
    def verdict(self) -> Measurement:
        """ln τ so far, in natural time."""

    @abstractmethod
    def findings(self) -> Findings:
        """In natural time."""

    def forecast(self) -> float:
        """Nominal seconds to the target, from the settled pilot. Infinite where it cannot tell."""
        return math.inf

    def advance(self) -> None:
        if self.state.pilot.settled:
            self.sample()
        else:
            self.state.events += self.state.pilot.advance(self.simulator, self.rng())
        self.state.slices += 1

    def measurement(self) -> Measurement:
        found = self.verdict()
        value = None if found.value is None else found.value + math.log(self.simulator.time_unit)
        return replace(found, value=value, target=self.target(found.value or 0.0))

    def report(self) -> Findings:
        found, unit = self.findings(), self.simulator.time_unit
        given = {key: value for key, value in found.details.items() if value is not None}
        scaled = {key: given[key] * unit for key in given.keys() & _TIMES}
        scaled |= {key: given[key] + math.log(unit) for key in given.keys() & _LN_TIMES}
        return replace(found, details=found.details | scaled)

    def snapshot(self) -> tuple[State, BitLayout | None]:
        return self.state, self.simulator.layout

    def resume(self, state: State, layout: BitLayout | None) -> None:
        self.state = state
        self.simulator = simulator_of(
            self.simulator.structure, layout or first_layout(self.process)
        )
        # These were worked out from the state that has just been replaced.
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


def sample_slowest_part(
    kind: Callable[..., Sampler], whole: Process, settings: Settings, execution: Execution
) -> Estimate:
    def sample(process: Process, settings: Settings, execution: Execution) -> Estimate:
        budget = Budget(settings)
        sampler = kind(simulator_of(Structure(process)), settings, execution.seed)
        return run(sampler, execution, budget.left())

    return on_slowest_part(sample, whole, settings, execution, for_the_qsd=sample)
