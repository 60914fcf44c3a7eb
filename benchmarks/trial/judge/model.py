"""What the options of a call mean, written from the documentation. Times are in periods."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from benchmarks.trial.population import TICKS_A_DAY, Population


@dataclass(frozen=True, eq=False)
class Model:
    sizes: np.ndarray
    recovery: np.ndarray
    #: Each stage after the susceptible one: "E", "I" or "R", and its mean time at recovery rate 1.
    stages: list[tuple[str, float]]
    #: From each time in the cycle until the next: the rates between classes, before the season.
    contacts: list[tuple[float, np.ndarray]]
    cycle: float | None
    season: float
    #: By class, the chance that a round of treatment cures a case.
    cure: np.ndarray
    every: float | None
    rounds: float

    @classmethod
    def of(cls, population: Population, options: dict[str, Any]) -> "Model":
        """Before vaccination. A drawn `prevalence` is that at β = 1."""
        day = 1 / options.get("period_days", 1)
        latent, immunity, cycle, every = (
            options.get(key, 0) * day for key in ("latent", "immunity", "cycle", "treat_every")
        )
        count = options.get("stages", 1)
        stages = [("E", latent), *[("I", 1 / count)] * count, ("R", immunity)]
        rates = np.array(population.rates, float)
        contacts = [(start * day, by * rates) for start, by in options.get("schedule", [(0, 1)])]
        if population.meetings:
            contacts = _timed(population, options["cycle"] * TICKS_A_DAY, day / TICKS_A_DAY)
        return cls(
            sizes=np.array(population.sizes),
            recovery=np.array(population.recovery or [1.0] * len(population.sizes)),
            stages=[stage for stage in stages if stage[1]],
            contacts=[(start, options.get("beta", 1) * rates) for start, rates in contacts],
            cycle=cycle or None,
            season=options.get("season", 0.0),
            cure=options.get("treat", 0.0) * eligible_classes(population, options),
            every=every or None,
            rounds=options.get("rounds", math.inf) if every else 0,
        )

    @property
    def period(self) -> float | None:
        """After which everything repeats in the long run. One must be a multiple of the other."""
        return max(self.cycle or 0, self.every if self.rounds == math.inf else 0) or None

    @property
    def is_plain(self) -> bool:
        return len(self.stages) == 1 and not self.period

    def vaccinated(self, counts: np.ndarray, efficacy: float) -> "Model":
        """The vaccinated of class a become class a + K, which a perfect vaccine leaves empty."""
        readiness = np.repeat([1, 1 - efficacy], len(counts))
        return replace(
            self,
            sizes=np.r_[self.sizes - counts, counts * (efficacy < 1)],
            recovery=np.tile(self.recovery, 2),
            contacts=[(time, np.tile(rates, (2, 2)) * readiness) for time, rates in self.contacts],
            cure=np.tile(self.cure, 2),
        )


def eligible_classes(population: Population, options: dict[str, Any]) -> np.ndarray:
    chosen = options.get("eligible")
    return np.array([chosen in (None, f"group = g{a}") for a in range(len(population.sizes))])


def _timed(population: Population, ticks: int, tick: float) -> list[tuple[float, np.ndarray]]:
    """A meeting has the mean rate 1, all of which falls in its own tick."""
    rates = np.zeros((ticks, len(population.sizes), len(population.sizes)))
    for when, first, second in population.meetings or ():
        rates[when, [first, second], [second, first]] += ticks
    return [(number * tick, each) for number, each in enumerate(rates)]
