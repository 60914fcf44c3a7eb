"""The guide V, which estimates the log of the chance to die out before being lost at home.

V is linear in its coefficients. They multiply cosines over the knots of the kernel's splines,
each scaled to the size that it is likely to need, so that one penalty suits them all.
"""

from itertools import pairwise

import numpy as np
from scipy import sparse

from fadeout.kernels.steering import Splines
from fadeout.methods.samplers.learned.network import SteeredNetwork

#: A fit costs the square of its coefficients. So beyond these numbers like clusters share theirs,
#: fewer waves follow the whole network's depth, and only the most closely tied pairs get their own.
_MOST_KINDS, _MOST_COEFFICIENTS, _MOST_PAIRS = 16, 400, 24
#: Among more clusters than this no pair stands out, and the whole network's depth serves.
_MOST_PAIRED_CLUSTERS = 64
_PAIR_WAVES = 2
#: The likely size of a correction per unit of a cluster's Q, and of its other terms beside that.
_SIZE_PER_PROGRESS, _JOINT_SIZE, _PROFILE_SIZE = 0.15, 0.5, 0.3
#: The first guide pushes from this far above the endemic state, so that its walkers all arrive.
_FIRST_REACH = 1.1


class Guide:
    """A kind of cluster has a row of coefficients for each wave along its own depth.

    Each row holds the waves across the whole network's depth, and then the profiles' shapes.
    After the kinds come the waves of the whole depth alone, and those of the pairs.
    """

    def __init__(self, network: SteeredNetwork) -> None:
        self.network = network
        self.kind = _kinds(network)
        self.examples = np.unique(self.kind, return_index=True)[1]
        self.knots = network.intervals[self.examples] + 1
        sizes = 1 + _SIZE_PER_PROGRESS * network.means
        kind_sizes = sizes[self.examples] / np.sqrt(np.bincount(self.kind))
        self.along = [_waves(k) * size for k, size in zip(self.knots, kind_sizes, strict=True)]
        self.shapes = _shapes(network) * _PROFILE_SIZE / np.sqrt(sizes[network.group_cluster, None])
        waves = _waves(network.intervals[-1] + 1)
        affordable = max(_MOST_COEFFICIENTS // self.knots.sum() - self.shapes.shape[1], 3)
        self.across = np.column_stack([waves[:, 0], _JOINT_SIZE * waves[:, 1:affordable]])
        self.whole = waves[:, 1:] * sizes[-1]
        if network.clusters == 1:
            self.across, self.whole = self.across[:, :1], self.whole[:, :0]
        self.pairs = _pairs(network, sizes)
        self.pair_waves = np.zeros((network.clusters, self.knots.max(), _PAIR_WAVES))
        for cluster in np.unique(self.pairs):
            waves = _waves(network.intervals[cluster] + 1)[:, 1 : 1 + _PAIR_WAVES]
            self.pair_waves[cluster, : len(waves)] = waves * np.sqrt(_JOINT_SIZE * sizes[cluster])
        self.width = self.across.shape[1] + self.shapes.shape[1]
        lengths = *self.knots * self.width, self.whole.shape[1], len(self.pairs) * _PAIR_WAVES**2
        self.firsts = np.r_[0, np.cumsum(lengths)]

    def first_guess(self) -> np.ndarray:
        """As if each cluster were alone and well mixed, where exp(−θ) falls linearly with Q."""
        network, coefficients = self.network, np.zeros(self.firsts[-1])
        infected = network.sizes * np.maximum(network.prevalence, 1e-12)
        progress, squares = network.progress(np.array([infected, infected * network.importance]))
        depths, parts = np.linspace(0, 1, 40), self._split(coefficients)
        for kind, cluster in enumerate(self.examples):
            importance = max(squares[cluster] / progress[cluster], 1e-4)
            mean, odds = network.means[cluster], np.expm1(importance)
            lost = _FIRST_REACH - network.tops[cluster] * (1 - depths**2) / mean
            push = 1 + odds * np.maximum(lost, 0)
            values = mean / (importance * odds) * (push * np.log(push) - push + 1)
            design = _basis(depths, network.intervals[cluster]) @ self.along[kind]
            parts[kind][self.width :: self.width] = np.linalg.lstsq(design, values)[0][1:]
        return coefficients

    def splines(self, coefficients: np.ndarray) -> Splines:
        *own, whole, joint = self._split(coefficients)
        rows, waves = np.zeros((len(own), self.knots.max(), self.width)), self.across.shape[1]
        for kind, knots in enumerate(self.knots):
            rows[kind, :knots] = self.along[kind] @ own[kind].reshape(knots, self.width)
        tables = rows[self.kind, :, :waves] @ self.across.T
        tables[0] += self.whole @ whole
        amounts = rows[self.kind[self.network.group_cluster], :, waves:]
        one, two = self.pair_waves[self.pairs.T]
        joint = one @ joint.reshape(-1, _PAIR_WAVES, _PAIR_WAVES) @ two.swapaxes(1, 2)
        splines = Splines(
            tables,
            np.ascontiguousarray(np.einsum("gks,gs->gk", amounts, self.shapes)),
            self.pairs,
            np.ascontiguousarray(np.stack([joint.swapaxes(1, 2), joint], axis=1)),
        )
        # Extinction is certain once it has happened, so V is 0 there.
        tables[0] -= self.values(splines, np.zeros((1, len(self.shapes))))
        return splines

    def values(self, splines: Splines, counts: np.ndarray) -> np.ndarray:
        """V at each row of counts."""
        bases, values = self._bases(counts), np.zeros(len(counts))
        for cluster, (first, end) in enumerate(pairwise(self.network.cluster_starts)):
            curves = bases[-1] @ splines.tables[cluster].T
            curves += counts[:, first:end] @ splines.profiles[first:end]
            values += (bases[cluster] * curves[:, : bases[cluster].shape[1]]).sum(axis=1)
        for (one, two), table in zip(self.pairs, splines.pair_tables[:, 1], strict=True):
            table = table[: bases[one].shape[1], : bases[two].shape[1]]
            values += (bases[one] @ table * bases[two]).sum(axis=1)
        return values

    def features(self, counts: np.ndarray) -> np.ndarray:
        """The matrix by which coefficients, in a row, give `values`."""
        counts = np.vstack([counts, np.zeros_like(counts[:1])])
        bases, waves = self._bases(counts), self.across.shape[1]
        across, firsts = (bases[-1] @ self.across).T, self.network.cluster_starts[:-1]
        amounts = [np.add.reduceat(counts * shape, firsts, axis=1).T for shape in self.shapes.T]
        features = np.empty((self.firsts[-1], len(counts)), np.float32)
        *own, whole, joint = self._split(features)
        for kind, along in enumerate(self.along):
            members = np.flatnonzero(self.kind == kind)
            part = own[kind].reshape(len(along), self.width, -1)
            part[:, :waves] = (sum(bases[member] for member in members) @ along).T[:, None] * across
            for column, amount in enumerate(amounts, waves):
                weighted = sum(bases[member] * amount[member, :, None] for member in members)
                part[:, column] = (weighted @ along).T
        whole[:] = (bases[-1] @ self.whole).T
        for pair, part in zip(
            self.pairs, joint.reshape(-1, _PAIR_WAVES**2, len(counts)), strict=True
        ):
            one, two = ((bases[c] @ self.pair_waves[c, : bases[c].shape[1]]).T for c in pair)
            part[:] = (one[:, None] * two).reshape(part.shape)
        return features[:, :-1] - features[:, -1:]

    def _split(self, coefficients: np.ndarray) -> list[np.ndarray]:
        return np.split(coefficients, self.firsts[1:-1])

    def _bases(self, counts: np.ndarray) -> list[np.ndarray]:
        """For each cluster and the whole network: the weight of each knot in each row."""
        network = self.network
        depths = np.sqrt(np.clip(1 - network.progress(counts) / network.tops, 0, 1))
        return list(map(_basis, depths.T, network.intervals))


def _waves(knots: int) -> np.ndarray:
    """Cosines over the knots, in columns. They shrink as those of a curve with one kink do."""
    order = np.arange(knots)
    return np.cos(np.pi * np.outer(order + 0.5, order) / knots) / np.maximum(order, 1) ** 1.5


def _basis(depths: np.ndarray, intervals: int) -> np.ndarray:
    """The weight of each knot at each depth, as the kernel has them."""
    middle = np.minimum((depths * intervals).astype(int), intervals - 1)
    place, rows = depths * intervals - middle, np.arange(len(depths))
    weights = np.zeros((len(depths), intervals + 1))
    weights[rows, middle] = 0.5 + place - place**2
    weights[rows, middle + 1] = place**2 / 2
    weights[rows, np.maximum(middle - 1, 0)] += (1 - place) ** 2 / 2
    return weights


def _shapes(network: SteeredNetwork) -> np.ndarray:
    """By group: ways for tilts to depart from the importance, such as to spare hubs.

    Within a cluster they are orthogonal to the importance and to each other, and each sums to a
    value that fluctuates by about 1.
    """
    importance, cluster = network.importance, network.group_cluster
    spread = network.sizes * np.maximum(network.prevalence * (1 - network.prevalence), 1e-3)

    def product(first: np.ndarray, second: np.ndarray) -> np.ndarray:
        return np.bincount(cluster, spread * first * second)[cluster]

    shapes = [importance / np.sqrt(product(importance, importance))]
    for wanted in (importance * network.prevalence, -np.expm1(-3 * importance)):
        shape = wanted - sum(product(wanted, earlier) * earlier for earlier in shapes)
        size = product(shape, shape) + 1e-4 * product(wanted, wanted)
        shapes.append(shape / np.sqrt(size + 1e-300))
    return np.column_stack(shapes[1:])


def _kinds(network: SteeredNetwork) -> np.ndarray:
    """Each cluster's kind. Sizes are rounded ever more coarsely until the kinds are few."""
    if network.clusters <= _MOST_KINDS:
        return np.arange(network.clusters)
    sizes = np.log(np.column_stack([network.tops, network.means])[:-1])
    sizes -= np.median(sizes, axis=0)
    coarseness = 0.3
    while True:
        traits = np.column_stack([network.intervals[:-1], np.round(sizes / coarseness)])
        kinds, kind = np.unique(traits, axis=0, return_inverse=True)
        if len(kinds) <= _MOST_KINDS:
            return kind.ravel()
        coarseness *= 1.3


def _pairs(network: SteeredNetwork, sizes: np.ndarray) -> np.ndarray:
    """The pairs of clusters whose fates depend most on each other."""
    ties = sparse.triu(network.ties + network.ties.T, 1).tocoo()
    dependence = np.sqrt(ties.data) * np.minimum(sizes[ties.row], sizes[ties.col])
    wanted = _MOST_PAIRS if 2 < network.clusters <= _MOST_PAIRED_CLUSTERS else 0
    chosen = np.argsort(-dependence, kind="stable")[:wanted]
    return np.column_stack([ties.row[chosen], ties.col[chosen]]).astype(np.int64)
