"""What a model has besides its rates, whether it is of single nodes or of classes of them."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from fadeout.infection import durations
from fadeout.infection.states import SIS, StateTable
from fadeout.infection.timing import Cycle, Treatment, common_period
from fadeout.infection.traits import PLAIN_SIS, Trait, traits_of


@dataclass(frozen=True, eq=False, kw_only=True)
class Infection:
    table: StateTable = SIS
    cycle: Cycle | None = None
    treatment: Treatment | None = None

    @property
    def recovery_rates(self) -> np.ndarray:
        """By node or by class."""
        raise NotImplementedError

    @property
    def move_rates(self) -> np.ndarray:
        return durations.move_rates(self.table, self.recovery_rates)

    @property
    def leaving_rates(self) -> np.ndarray:
        return durations.leaving_rates(self.table, self.recovery_rates)

    @cached_property
    def delay(self) -> float:
        """The time that states such as latency and immunity add to a typical node's recovery."""
        return float(durations.delays(self.table, self._typical_recovery)[0])

    @cached_property
    def latent_time(self) -> float:
        """How long an infection makes a typical node a case that is not infectious."""
        times = durations.times_per_infection(self.table, self._typical_recovery)
        return float(times[: self.table.infectious_states.start].sum())

    @property
    def _typical_recovery(self) -> np.ndarray:
        return np.median(self.recovery_rates, keepdims=True)

    @property
    def traits(self) -> frozenset[Trait]:
        return traits_of(self.table, bool(self.cycle or self.treatment))

    @property
    def is_plain(self) -> bool:
        return self.traits == PLAIN_SIS

    @property
    def is_timed(self) -> bool:
        return self.cycle is not None and self.cycle.meetings is not None

    @cached_property
    def period(self) -> float | None:
        """The time after which the rates repeat in the long run; None if they are constant."""
        treatment = self.in_the_long_run.treatment
        if self.cycle and treatment:
            return common_period(self.cycle.length, treatment.every)
        return self.cycle.length if self.cycle else treatment.every if treatment else None

    @cached_property
    def in_the_long_run(self) -> Self:
        """The model once a limited number of rounds is over."""
        return replace(self, treatment=None) if self.long_run_from else self

    @property
    def long_run_from(self) -> float:
        """When a limited number of rounds is over."""
        return self.treatment.end if self.treatment and self.treatment.end < math.inf else 0.0

    def among(self, members: np.ndarray, count: int) -> dict[str, Any]:
        """These fields, for a model of only some of the `count` nodes or classes."""
        numbers, treatment = np.full(count, -1), self.treatment
        numbers[members] = np.arange(len(members))
        return {
            "table": self.table,
            "cycle": self.cycle and self.cycle.part(numbers),
            "treatment": treatment and replace(treatment, chances=treatment.chances[members]),
        }
