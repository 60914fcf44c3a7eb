"""A network with its infection as it is before any intervention, and the means to intervene."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fadeout.errors import UnreachableError
from fadeout.infection.building import cycle_of, eligible_nodes, treatment_of
from fadeout.infection.names import Names
from fadeout.infection.process import Process
from fadeout.infection.request import Scenario
from fadeout.networks.describe import beta_for
from fadeout.networks.network import Network
from fadeout.support import clock


@dataclass(frozen=True, eq=False)
class Baseline:
    network: Network
    asked: Scenario
    #: The infection at β = 1.
    unit: Process
    #: Who can be vaccinated or treated.
    eligible: np.ndarray
    beta: float = 1.0
    r0: float = math.nan

    @classmethod
    def of(cls, network: Network, asked: Scenario) -> "Baseline":
        """Its rate is yet to be set."""
        cycle = cycle_of(asked, network)
        unit = replace(Process.of(network, 1.0), table=asked.table, cycle=cycle)
        return cls(network, asked, unit, eligible_nodes(asked, network))

    def at(self, beta: float, r0: float) -> "Baseline":
        return replace(self, beta=beta, r0=r0)

    @cached_property
    def process(self) -> Process:
        return self.unit.scaled(self.beta)

    @cached_property
    def treated(self) -> Process:
        treatment = treatment_of(self.asked, self.eligible)
        return replace(self.process, treatment=treatment) if treatment else self.process

    @cached_property
    def names(self) -> Names:
        return Names(self.network)

    @property
    def efficacy(self) -> float:
        return 1.0 if self.asked.efficacy is None else self.asked.efficacy

    @cached_property
    def all_alike(self) -> bool:
        """Whether every pair is joined alike, so that it matters only how many are vaccinated."""
        rates, nodes = self.unit.rates, self.unit.nodes
        joined = rates.nnz == 0 or (rates.nnz == nodes * (nodes - 1) and np.ptp(rates.data) == 0)
        return bool(joined and np.ptp(self.unit.recovery) == 0 and not self.unit.is_timed)

    def r0_with(self, unvaccinated: np.ndarray) -> float:
        """R0 at the same β, once all others are vaccinated."""
        clock.check()
        network, readiness = self.network, np.where(unvaccinated, 1.0, 1 - self.efficacy)
        given = (network.infectiousness, network.susceptibility)
        infectiousness, susceptibility = (1.0 if each is None else each for each in given)
        after = network.with_node_rates(
            infectiousness * (readiness > 0), susceptibility * readiness
        )
        try:
            return self.beta / beta_for(after, 1.0, self.asked.convention)
        except UnreachableError:
            return 0.0
