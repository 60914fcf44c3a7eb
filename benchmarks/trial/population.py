"""People in classes of interchangeable members, as the judge sees them and as fadeout does."""

from dataclasses import dataclass
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd

#: Enough to make every node unique, and too little for the judge to notice.
_JITTER = 1e-6
#: Timed contacts last a quarter of a day.
TICKS_A_DAY = 4


@dataclass(frozen=True)
class Population:
    """Nodes are named 0, 1, …, class by class. Their attribute `group` is g0, g1, …."""

    sizes: list[int]
    #: Entry [a][b] is the rate at which one member of class a infects one of b, at β = 1.
    rates: list[list[float]]
    recovery: list[float] | None = None
    #: In place of `rates`, where each class is one node: rows of a tick and two nodes that meet.
    meetings: list[list[int]] | None = None

    @property
    def class_of(self) -> np.ndarray:
        return np.repeat(np.arange(len(self.sizes)), self.sizes)

    def count_by_class(self, names: Any) -> np.ndarray:
        return np.bincount(self.class_of[[int(name) for name in names]], minlength=len(self.sizes))

    def network(self, seed: int | None) -> tuple[Any, dict[str, Any]]:
        """What a user would pass, and the options that read it. A seed hides the twins."""
        if self.meetings:
            table = pd.DataFrame(self.meetings, columns=["time", "source", "target"])
            table["time"] *= 24 // TICKS_A_DAY
            return table, {"timed": True, "time_unit": "hours"}
        rates = np.array(self.rates, float)[np.ix_(self.class_of, self.class_of)]
        np.fill_diagonal(rates, 0)
        directed = not np.array_equal(rates, rates.T)
        if seed is not None:
            rates *= 1 + np.random.default_rng(seed).uniform(-_JITTER, _JITTER, rates.shape)
        kind = nx.DiGraph if directed else nx.Graph
        graph = nx.from_numpy_array(rates if directed else np.triu(rates), create_using=kind)
        for node, group in enumerate(self.class_of):
            graph.nodes[node]["group"] = f"g{group}"
            if self.recovery:
                graph.nodes[node]["recovery"] = self.recovery[group]
        return graph, {"weighted": True} | (
            {"recovery_column": "recovery"} if self.recovery else {}
        )


def clique(size: int, rate: float) -> Population:
    return Population([size], [[rate]])


def bipartite(first: int, second: int, rate: float) -> Population:
    return Population([first, second], [[0, rate], [rate, 0]])
