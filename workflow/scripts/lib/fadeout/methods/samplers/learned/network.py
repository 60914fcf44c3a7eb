"""A network laid out for the steered kernel: its groups and clusters, and where home is."""

import numpy as np
from scipy import sparse

from fadeout.infection.communities.detection import merged
from fadeout.kernels.steering import NodeBlocks, Scratch
from fadeout.simulation.pilot import Pilot
from fadeout.simulation.simulator import Simulator

#: Nodes share a tilt if their importance differs by less than this, or this share of a low one.
_GROUP_WIDTH = 0.2
#: In standard deviations of Q: how far above its mean the guide turns flat, how far below it home
#: ends, and the change after which tilts are renewed.
_TOP, _HOME, _TOLERANCE = 1.5, 0.5, 0.4
#: The share of endemic states that the clusters' floors together leave out of home, and that their
#: summed shortfall does. Home must hold no state that is rare but far along the way to extinction.
_AWAY_SHARE, _SHORT_SHARE = 0.1, 0.35
#: Losses at home per relaxation time. More would leave few endemic states that matter.
_LOSSES_AT_HOME = 2.0
#: A spline's intervals: the fewest bend once, and the most follow a barrier of 500 to 0.3.
_FEWEST_INTERVALS, _MOST_INTERVALS = 3, 8
_INTERVALS_PER_DOUBLING = 1.2


class SteeredNetwork:
    """Arrays over nodes are in the kernel's order."""

    def __init__(self, simulator: Simulator, pilot: Pilot, sample: np.ndarray) -> None:
        """`sample` holds endemic states, as rows of the plain kernel."""
        process = simulator.process
        importance = np.maximum(np.log1p(process.dual_pressure), 1e-12)
        kind = _kinds(importance, np.log1p(process.pressure), simulator.structure.groups)
        order = np.argsort(kind, kind="stable")
        self.positions, group = simulator.position[order], kind[order]
        self.rates, self.recovery = process.rates[order][:, order], process.recovery[order]
        self.sizes = np.bincount(group)
        self.group_firsts = np.r_[0, np.cumsum(self.sizes)][:-1]
        self.importance = np.bincount(kind, importance) / self.sizes
        self.prevalence = np.bincount(kind, process.prevalence) / self.sizes
        self.group_cluster = simulator.structure.groups[order][self.group_firsts]
        self.clusters = int(self.group_cluster[-1]) + 1
        self.cluster_starts = np.searchsorted(self.group_cluster, np.arange(self.clusters + 1))

        self.ties = merged(process.lasting_rates(), simulator.structure.groups)

        progress = self.progress(self.counts(self.infected(sample)))
        fullest = self.progress(self.sizes[None])[0]
        self.means = np.maximum(progress.mean(axis=0), 1e-3 * fullest / len(order))
        # Where everyone is infected nearly always, one recovery is the smallest fluctuation.
        typical = self.progress((self.sizes * self.importance)[None])[0] / fullest
        self.deviations = np.maximum(progress.std(axis=0), typical / 2)
        self.tops = np.minimum(self.means + _TOP * self.deviations, fullest)
        floors = np.quantile(progress, _AWAY_SHARE / self.clusters, axis=0, method="lower")
        floors[-1] = self.means[-1] - _HOME * self.deviations[-1]
        # No state may lie on the edge, where rounding would decide. That includes an empty cluster,
        # whose running sum in the kernel can end just below 0.
        self.floors = floors - 1e-7 * self.means
        self.floors[-1] = max(self.floors[-1], 1e-13)
        shortfall = np.quantile(self._shortfall(progress), 1 - _SHORT_SHARE, method="higher")
        self.most_shortfall = float(shortfall * (1 + 1e-7) + 1e-9 * self.means[-1])
        self.home_rate = _LOSSES_AT_HOME / pilot.relaxation
        self.intervals = np.clip(
            np.round(_INTERVALS_PER_DOUBLING * np.log2(1 + self.tops / self.deviations) + 2),
            _FEWEST_INTERVALS,
            _MOST_INTERVALS,
        ).astype(np.int64)
        self.layout = self._lay_out(group, pilot.infected)

    def infected(self, rows: np.ndarray) -> np.ndarray:
        """From the plain kernel's rows of bits, a row of 0 and 1 for each replica."""
        return np.unpackbits(rows.view(np.uint8), axis=1, bitorder="little")[:, self.positions]

    def counts(self, infected: np.ndarray) -> np.ndarray:
        return np.add.reduceat(infected, self.group_firsts, axis=1, dtype=np.int32)

    def progress(self, counts: np.ndarray) -> np.ndarray:
        """Q of each cluster, and in a last column that of the whole network."""
        parts = np.add.reduceat(counts * self.importance, self.cluster_starts[:-1], axis=1)
        return np.column_stack([parts, parts.sum(axis=1)])

    def at_home(self, counts: np.ndarray) -> np.ndarray:
        progress = self.progress(counts)
        short = self._shortfall(progress) >= self.most_shortfall
        return (progress >= self.floors).all(axis=1) & ~short

    def walkers(self, infected: np.ndarray) -> np.ndarray:
        """The steered kernel's rows for these states."""
        force, free = (self.rates.T @ infected.T.astype(float)).T, 1.0 - infected
        firsts = self.layout.block_starts[:-1]
        flips = np.empty((len(infected), 2 * len(firsts)))
        flips[:, ::2] = np.add.reduceat(force * free, firsts, axis=1)
        flips[:, 1::2] = np.add.reduceat(self.recovery * infected, firsts, axis=1)
        return np.ascontiguousarray(np.hstack([force, free, flips, self.counts(infected)]))

    def scratch(self) -> Scratch:
        knots, blocks = _MOST_INTERVALS + 1, len(self.layout.block_group)
        sizes = 2 * blocks, knots, (self.clusters, knots), self.clusters, self.clusters
        return Scratch(*(np.zeros(size) for size in sizes))

    def _shortfall(self, progress: np.ndarray) -> np.ndarray:
        return (np.maximum(self.means - progress, 0) ** 2 / self.means)[:, :-1].sum(axis=1)

    def _lay_out(self, group: np.ndarray, infected: float) -> NodeBlocks:
        nodes = len(group)
        # The search goes through the blocks and then through one block's nodes.
        block_size = max(32, round(2 * np.sqrt(nodes)))
        opens = (np.arange(nodes) - self.group_firsts[group]) % block_size == 0
        block, block_group = np.cumsum(opens) - 1, group[opens]
        rates = self.rates.sorted_indices()
        arcs = _interleaved(rates, block)
        return NodeBlocks(
            rates.indptr.astype(np.uint64),
            self.recovery,
            rates.indices[arcs].astype(np.uint32),
            2 * block[rates.indices[arcs]].astype(np.uint32),
            rates.data[arcs],
            np.r_[np.flatnonzero(opens), nodes],
            np.searchsorted(block_group, np.arange(len(self.sizes) + 1)),
            self.cluster_starts,
            block_group,
            self.group_cluster,
            self.importance,
            1 / self.tops,
            self.intervals,
            _TOLERANCE * self.deviations * np.r_[np.ones(self.clusters), np.sqrt(self.clusters)],
            self.floors,
            self.means,
            self.most_shortfall,
            self.home_rate,
            round(max(infected / 2, len(self.sizes))),
        )


def _kinds(importance: np.ndarray, exposure: np.ndarray, cluster: np.ndarray) -> np.ndarray:
    """Number the groups: by cluster, then by importance, then roughly by exposure to infection."""
    typical = min((importance**2).sum() / importance.sum(), 1.0)
    # Widths are constant up to the typical importance, then relative, and from 1 up constant again.
    height = (
        np.minimum(importance / typical, 1)
        + np.log(np.clip(importance, typical, 1) / typical)
        + np.maximum(importance - 1, 0)
    )
    imbalance = np.round((exposure - importance) / (4 * _GROUP_WIDTH))
    traits = np.column_stack([cluster, -np.floor(height / _GROUP_WIDTH), imbalance]).astype(int)
    traits -= traits.min(axis=0)
    keys = np.ravel_multi_index(tuple(traits.T), tuple(traits.max(axis=0) + 1))
    return np.unique(keys, return_inverse=True)[1]


def _interleaved(rates: sparse.csr_array, block: np.ndarray) -> np.ndarray:
    """Each node's arcs in an order that takes the blocks in turn, so that their sums overlap."""
    sources = np.repeat(np.arange(rates.shape[0]), np.diff(rates.indptr))
    pair, arcs = sources * len(block) + block[rates.indices], np.arange(rates.nnz)
    turn = arcs - np.maximum.accumulate(np.where(np.diff(pair, prepend=-1) != 0, arcs, 0))
    return np.argsort(sources * len(block) + turn, kind="stable")
