"""The tilts of guided splitting: their shape, their strength, and the kernel's tables."""

from functools import lru_cache

import numpy as np
from scipy import sparse

from fadeout.kernels.bits import COUNTERS
from fadeout.kernels.guidance import event_rates
from fadeout.kernels.sis import LANES
from fadeout.kernels.tilted import NODE, Adjacency, Tilts
from fadeout.methods.samplers.guided.interfaces import Interfaces
from fadeout.simulation.kernel_tables import arc_aliases
from fadeout.simulation.simulator import Simulator

#: The strength is 1 at extinction in mean field; sparse networks can need a little more.
_STRONGEST = 1.25
#: A walker that drifts further up than this many levels keeps the tilt it has.
_LEVELS_KEPT = 4
#: How many times as often an arc is probed as it is tried, roughly.
_PROBES = 3.0


class Tilting:
    """Tilts for one network. Arrays over nodes are in the order of a replica's bits."""

    def __init__(self, simulator: Simulator) -> None:
        self.simulator = simulator
        size = simulator.columns * LANES
        order = np.argsort(simulator.position)
        rates = simulator.process.rates
        rows = rates[order]
        degrees = np.zeros(size, np.int64)
        degrees[simulator.position] = np.diff(rates.indptr)
        indptr = np.r_[0, np.cumsum(degrees)]
        targets = simulator.position[rows.indices]
        # Every node of a column has one tilt, so the gains need only the rates into columns.
        self.into_columns = sparse.csr_array(
            (rows.data, (targets // LANES).astype(np.int32), indptr),
            shape=(size, simulator.columns),
        )
        self.mean_arc_rate = rows.data.mean()
        self.out_rate = self.into_columns @ np.ones(simulator.columns)
        self.recovery = np.full(size, simulator.process.recovery.mean())
        self.recovery[simulator.position] = simulator.process.recovery
        importance = simulator.weights * simulator.unit
        self.dual_pressure = np.expm1(importance)
        column = simulator.position // LANES
        members = np.maximum(np.bincount(column, minlength=simulator.columns), 1)
        self.pressure = simulator.column_means(simulator.process.pressure)
        self.column_importance = importance * members
        self.mean_field_progress = (
            self.column_importance * self.pressure / (1 + self.pressure)
        ).sum()

        kinds = _classes(self.out_rate + self.recovery * np.repeat(np.exp(importance / 2), LANES))
        nodes = np.zeros(size, NODE)
        nodes["first"], nodes["degree"] = indptr[:-1], degrees
        nodes["arcs_per_rate"] = degrees / np.maximum(self.out_rate, 1e-30)
        nodes["recovery"] = self.recovery
        keep, alias = arc_aliases(rows, np.unique(indptr))
        # A pick that tries no arc still reads one, which may lie just past the end.
        if len(keep):
            keep, alias = np.r_[keep, np.float32(1)], np.r_[alias, np.uint32(0)]
        starts = np.r_[0, np.cumsum(np.bincount(kinds, minlength=COUNTERS) + 1)]
        targets = np.r_[targets, 0].astype(np.uint32)
        self.graph = Adjacency(
            nodes,
            kinds.astype(np.uint8),
            targets,
            rows.data,
            keep,
            alias,
            starts,
            simulator.weights,
        )
        # The highest out-rate and recovery rate among the nodes of each column and class.
        self.peaks = np.full((2, simulator.columns, COUNTERS), -np.inf)
        used = simulator.position
        for peaks, values in zip(self.peaks, (self.out_rate, self.recovery), strict=True):
            np.maximum.at(peaks, (used // LANES, kinds[used]), values[used])
        strongest = np.repeat(np.exp(-self.exponent(_STRONGEST, 0.0)), LANES)
        fastest = self.out_rate + self.recovery * strongest
        self.unit_rate = float(fastest.max() * size / 2**30)
        self._row = lru_cache(maxsize=2 * _LEVELS_KEPT)(self._table_row)

    def exponent(self, strength: float | np.ndarray, progress: float) -> np.ndarray:
        """θ by column, where the optimal path's momentum would rest at this progress.

        With y = exp(−θ), that is y² − (1 + B − F) y − F = 0, for a pressure F on the node and a
        dual pressure B. It gives θ = −v at extinction, and spares hubs while they are quickly
        reinfected.
        """
        pressure = self.pressure * progress / self.mean_field_progress
        half = (1 + np.multiply.outer(strength, self.dual_pressure) - pressure) / 2
        return -np.log(half + np.sqrt(half**2 + pressure))

    def strength(self, rows: np.ndarray, progress: float, scale: float) -> float:
        """`scale` times the strength that leaves these walkers' total event rate unchanged."""
        recovery, infection = event_rates(self.graph, rows)
        strengths = np.linspace(1e-3, _STRONGEST, 12)
        exponent = self.exponent(strengths, progress)
        change = np.expm1(exponent) @ infection + np.expm1(-exponent) @ recovery
        # Dividing out the root at 0 leaves a nearly straight, rising line.
        return min(scale * float(np.interp(0.0, change / strengths, strengths)), _STRONGEST)

    def tables(self, strengths: list[float], interfaces: Interfaces) -> Tilts:
        """For the stage that the last strength belongs to; stage k ends below `levels[k + 2]`."""
        levels, check_rate = interfaces.levels, interfaces.check_rate
        stages = range(max(len(strengths) - _LEVELS_KEPT, 0), len(strengths))
        rows = [self._row(0.0, 0.0)]
        rows += [self._row(strengths[k], (levels[k + 1] + levels[k + 2]) / 2) for k in stages]
        edges = np.maximum(np.ceil(levels / self.simulator.unit), 1).astype(np.int64)
        low = np.array([edges[1], *(edges[k + 2] for k in stages)])
        high = np.array([2**62, edges[0], *((edges[k] + edges[k + 1]) // 2 for k in stages[1:])])
        exponent, factors, gain, units, least_probing = map(np.array, zip(*rows, strict=True))
        probing = max(_PROBES * self.mean_arc_rate, least_probing.max())
        return Tilts(
            exponent,
            factors,
            gain,
            units,
            self.unit_rate,
            probing,
            low,
            high,
            int(edges[0]),
            check_rate,
        )

    def _table_row(self, strength: float, progress: float) -> tuple[np.ndarray, ...]:
        exponent = self.exponent(strength, progress)
        pressure = self.pressure * progress / self.mean_field_progress
        usual = pressure / (1 + pressure)
        usual = np.minimum(
            usual * progress / max((self.column_importance * usual).sum(), 1e-300), 1
        )
        blocked = -np.expm1(exponent)
        surprises = [-blocked * usual, blocked * (1 - usual)]
        factors = np.column_stack([np.exp(-exponent), np.exp(exponent), *surprises])
        worst, best = (self.into_columns @ surprise for surprise in surprises)
        gain = self.recovery * np.repeat(np.expm1(-exponent), LANES) - best
        # Rarer probes could make a weight negative.
        least_probing = 1.25 * (-worst / (self.recovery + self.out_rate)).max()
        peak_rate = np.maximum((self.peaks[0] + self.peaks[1] * factors[:, :1]).max(axis=0), 0)
        units = np.ceil(peak_rate / self.unit_rate).astype(np.int32)
        return exponent, factors, gain.astype(np.float32), units, least_probing


def _classes(rates: np.ndarray) -> np.ndarray:
    """Sort nodes into classes that each span an equal ratio of rates."""
    height = np.log(rates / rates.min())
    return (height * (COUNTERS / (height.max() + 1e-9))).astype(np.int64)
