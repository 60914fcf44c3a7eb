"""Annealed populations: classes of identical nodes."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True, eq=False)
class ClassModel:
    """One infected of class b infects one susceptible of class a at rate β · rates[a, b]."""

    sizes: np.ndarray
    rates: np.ndarray

    @property
    def nodes(self) -> int:
        return int(self.sizes.sum())
