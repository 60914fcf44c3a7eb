"""A process laid out for the kernel of the passes, in both directions and at any lower β."""

import numpy as np

from fadeout.infection.process import Process
from fadeout.kernels.bits import COUNTERS
from fadeout.kernels.draws import alias_tables
from fadeout.kernels.infected_lists import ARC, NODE, Spread

#: The summed rate of all nodes, in units, which leaves room to round each up within an int32.
_UNITS = 2**30


class TwoWayNetwork:
    """The tables of nodes and arcs are shared by every β."""

    def __init__(self, process: Process) -> None:
        self.process = process
        self._forward = _tables(process)
        self._backward = self._forward if process.symmetric else _tables(process.dual)

    def sides(self, ln_ratio: float) -> tuple[Spread, Spread]:
        """With every rate of infection multiplied by exp(`ln_ratio`)."""
        factor = float(np.exp(ln_ratio))
        forward = _spread(*self._forward, factor)
        return forward, forward if self.process.symmetric else _spread(*self._backward, factor)


def _tables(process: Process) -> tuple[np.ndarray, np.ndarray]:
    rates = process.rates
    nodes, arcs = np.empty(process.nodes, NODE), np.empty(rates.nnz, ARC)
    nodes["recovery"], nodes["outflow"] = process.recovery, rates.sum(axis=1)
    nodes["first"], nodes["degree"] = rates.indptr[:-1], np.diff(rates.indptr)
    arcs["keep"], alias = alias_tables(rates.data, rates.indptr.astype(np.int64))
    arcs["target"], arcs["alias"] = rates.indices, rates.indices[alias]
    # The last node is a hole, with no rate. A node with no arcs still reads the next entry.
    return np.append(nodes, np.zeros(1, NODE)), np.append(arcs, np.zeros(1, ARC))


def _spread(nodes: np.ndarray, arcs: np.ndarray, factor: float) -> Spread:
    rates = (nodes["recovery"] + factor * nodes["outflow"])[:-1]
    heights = np.log(rates / rates.min())
    classes = (heights * (COUNTERS / (heights.max() + 1e-9))).astype(np.uint8)
    sizes, highest = np.bincount(classes, minlength=COUNTERS), np.zeros(COUNTERS)
    np.maximum.at(highest, classes, rates)
    unit_rate = float(sizes @ highest / _UNITS)
    units = np.ceil(highest / unit_rate)
    additions = np.triu(np.repeat(units[:, None], COUNTERS, axis=1)).astype(np.int32)
    starts = np.cumsum(np.r_[1, sizes + 1]).astype(np.uint32)
    classes = np.append(classes, np.uint8(0))
    return Spread(nodes, arcs, factor, classes, starts, units * unit_rate, unit_rate, additions)
