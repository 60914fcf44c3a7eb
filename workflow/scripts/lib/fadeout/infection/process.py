"""What is simulated: an infection on a network as plain rates, and its node-level mean field."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from fadeout.infection import durations
from fadeout.infection.model import Infection
from fadeout.networks.network import Network
from fadeout.support import clock

#: The mean field only guides and sorts, so it is iterated to three digits at most.
_SWEEPS, _TOLERANCE = 300, 1e-3


@dataclass(frozen=True, eq=False)
class Process(Infection):
    #: Entry [u, v] is the rate at which u infects v, at a factor of 1; no entry is zero.
    rates: sparse.csr_array
    recovery: np.ndarray
    #: Whether `rates` is known to equal its transpose.
    symmetric: bool

    @classmethod
    def of(cls, network: Network, beta: float) -> "Process":
        rates = network.rate_matrix() * beta
        rates.eliminate_zeros()
        recovery = np.ones(network.nodes) if network.recovery is None else network.recovery
        plain = network.infectiousness is None and network.susceptibility is None
        return cls(rates, recovery.astype(float), plain and not network.directed)

    @property
    def nodes(self) -> int:
        return len(self.recovery)

    @property
    def recovery_rates(self) -> np.ndarray:
        return self.recovery

    @property
    def recovers_at_one(self) -> bool:
        return bool((self.recovery == 1).all())

    @property
    def is_strongly_connected(self) -> bool:
        return bool(connected_components(self.rates, connection="strong")[0] == 1)

    @property
    def sources(self) -> np.ndarray:
        """The node at which each arc starts."""
        return np.repeat(np.arange(self.nodes), np.diff(self.rates.indptr))

    @cached_property
    def dual(self) -> "Process":
        """The process on the reversed network. For plain SIS it has the same τ."""
        return self if self.symmetric else replace(self, rates=sparse.csr_array(self.rates.T))

    def part(self, members: np.ndarray) -> "Process":
        rates, shared = self.rates[members][:, members], self.among(members, self.nodes)
        return Process(rates, self.recovery[members], self.symmetric, **shared)

    def scaled(self, factors: np.ndarray | float) -> "Process":
        """The process with every node, or each one, infected so many times as readily."""
        rates, alike = self.rates.copy(), np.ptp(factors) == 0
        rates.data *= np.broadcast_to(factors, self.nodes)[rates.indices]
        rates.eliminate_zeros()
        return replace(self, rates=rates, symmetric=bool(self.symmetric and alike))

    def within(self, labels: np.ndarray) -> "Process":
        """The same nodes, without the arcs between different labels."""
        rates = self.rates.copy()
        rates.data *= labels[self.sources] == labels[rates.indices]
        rates.eliminate_zeros()
        return replace(self, rates=rates)

    def in_units_of(self, time: float) -> "Process":
        if time == 1:
            return self
        treatment = self.treatment
        return Process(
            self.rates * time,
            self.recovery * time,
            self.symmetric,
            table=self.table.in_units_of(time),
            cycle=self.cycle and self.cycle.in_units_of(time),
            treatment=treatment and replace(treatment, every=treatment.every / time),
        )

    @cached_property
    def averaged(self) -> "Process":
        """Plain SIS with the mean rates of the long run. The mean field below is that of this."""
        if self.is_plain:
            return self
        recovery, factor = self._treated_recovery, self.cycle.mean_factor if self.cycle else 1.0
        periods = durations.infectious_periods(self.table, recovery)
        return Process(self.rates * factor, recovery / periods, self.symmetric)

    @property
    def _treated_recovery(self) -> np.ndarray:
        """With the cures of the long run spread evenly over time."""
        if not (treatment := self.in_the_long_run.treatment):
            return self.recovery
        return self.recovery - np.log1p(-np.minimum(treatment.chances, 0.999)) / treatment.every

    @cached_property
    def pressure(self) -> np.ndarray:
        """Each node's mean-field rate of infection over its rate of recovery: its odds."""
        if not self.is_plain:
            return self.averaged.pressure
        return self.dual_pressure if self.symmetric else self._odds(self.rates.T)

    @cached_property
    def dual_pressure(self) -> np.ndarray:
        return self._odds(self.rates) if self.is_plain else self.averaged.dual_pressure

    @cached_property
    def state_chances(self) -> np.ndarray:
        """Entry [state, node] is the mean-field chance to be in that state, which is not S."""
        if self.table.is_sis:
            return self.prevalence[None]
        plain, table, recovery = self.averaged, self.table, self._treated_recovery
        per_infection = durations.times_per_infection(table, recovery) * plain.recovery
        otherwise = durations.odds_without_infection(table, recovery)

        def chances(pressure: np.ndarray) -> np.ndarray:
            odds = pressure * per_infection + otherwise
            return odds / (1 + odds.sum(axis=0))

        infectious = table.infectious_states
        return chances(plain._odds(plain.rates.T, lambda odds: chances(odds)[infectious].sum(0)))

    @property
    def case_chances(self) -> np.ndarray:
        return self.state_chances[self.table.case_states].sum(axis=0)

    @property
    def infectious_chances(self) -> np.ndarray:
        return self.state_chances[self.table.infectious_states].sum(axis=0)

    @property
    def prevalence(self) -> np.ndarray:
        """Each node's mean-field chance to be infected, in plain SIS with the mean rates."""
        return self.pressure / (1 + self.pressure)

    @property
    def takeoff(self) -> np.ndarray:
        """The mean-field chance that one case at each node becomes endemic."""
        return self.dual_pressure / (1 + self.dual_pressure)

    def lasting_rates(self, least: float = 0.0) -> sparse.csr_array:
        """The rate at which each arc starts a lasting line of infection, in mean field.

        Prevalences and take-off chances below `least` count as `least`.
        """
        rates = self.averaged.rates.copy()
        rates.data *= np.maximum(self.prevalence, least)[self.sources]
        rates.data *= np.maximum(self.takeoff, least)[rates.indices]
        return rates

    @cached_property
    def natural_time(self) -> float:
        """The time in which the slowest node forgets its state. The samplers take it as 1."""
        if self.recovers_at_one:
            return 1.0
        weaker = np.minimum(self.pressure, self.dual_pressure)
        return float(1 / (self.recovery * (1 + weaker)).min())

    def _odds(
        self,
        inflow: sparse.sparray,
        infectious: Callable[[np.ndarray], np.ndarray] = lambda odds: odds / (1 + odds),
    ) -> np.ndarray:
        """`infectious` gives the nodes' chances to be infectious from their pressures."""
        infected = np.ones(self.nodes)
        for _ in range(_SWEEPS):
            clock.check()
            odds = inflow @ infected / self.recovery
            previous, infected = infected, infectious(odds)
            if (previous - infected).sum() <= _TOLERANCE * infected.sum() or infected.max() < 1e-6:
                break
        return odds
