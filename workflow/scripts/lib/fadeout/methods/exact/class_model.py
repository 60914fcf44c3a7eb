"""Annealed populations: classes of identical nodes."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from fadeout.infection.model import Infection
from fadeout.support.blas import one_blas_thread


@dataclass(frozen=True, eq=False)
class ClassModel(Infection):
    """One infected of class b infects one susceptible of class a at rate β · rates[a, b]."""

    sizes: np.ndarray
    rates: np.ndarray
    #: Whether these are the classes of an actual graph, where no node is its own contact.
    from_graph: bool = False
    #: Each class's recovery rate, if they are not all 1.
    recovery: np.ndarray | None = None

    @property
    def nodes(self) -> int:
        return int(self.sizes.sum())

    @property
    def recovery_rates(self) -> np.ndarray:
        return np.ones(len(self.sizes)) if self.recovery is None else self.recovery

    def contacts(self) -> np.ndarray:
        """Entry [a, b] is the rate at which all of class b infects one node of a when β = 1."""
        return self.rates * (self.sizes - self.from_graph * np.eye(len(self.sizes)))

    def spectral_radius(self) -> float:
        """R0 when β = 1."""
        with one_blas_thread():
            return float(np.abs(np.linalg.eigvals(self.contacts() / self.recovery_rates)).max())

    def part(self, classes: np.ndarray) -> "ClassModel":
        recovery = None if self.recovery is None else self.recovery[classes]
        rates, shared = self.rates[np.ix_(classes, classes)], self.among(classes, len(self.sizes))
        return ClassModel(self.sizes[classes], rates, self.from_graph, recovery, **shared)

    def scaled(self, factors: np.ndarray | float) -> "ClassModel":
        """The model with every class, or each one, infected so many times as readily."""
        return replace(self, rates=self.rates * np.reshape(factors, (-1, 1)))

    def components(self) -> list[np.ndarray]:
        """The largest groups of classes in which infection can pass from each to every other."""
        count, labels = csgraph.connected_components(self._links(), connection="strong")
        return [np.flatnonzero(labels == label) for label in range(count)]

    def reach(self, component: np.ndarray) -> np.ndarray:
        """A component's classes, and all others that its infection can get to."""
        return np.sort(csgraph.breadth_first_order(self._links(), component[0], True, False))

    def _links(self) -> sparse.csr_array:
        return sparse.csr_array(self.rates.T > 0)
