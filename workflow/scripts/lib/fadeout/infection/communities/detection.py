"""Find the communities that could each hold the infection, or nearly, by themselves.

1. Weigh each arc by the lasting infection that it carries in mean field: its rate, times its
   source's prevalence, times its target's take-off chance.
2. Gather nodes by the Louvain method. A group that is *firm*, being nearly self-sustaining and
   mostly closed, stops moving, so a small clique is not lost in a large network.
3. Give what is left to the firm group that it is most tied to.

Unlike an eigensolver, this finds any number of communities, however alike they are.
"""

import numpy as np
from scipy import sparse

from fadeout.infection.process import Process
from fadeout.kernels.modularity import sweep
from fadeout.support import clock

#: A firm group has at least this R0 by itself, and keeps this share of its weight inside.
#: Pieces of a random graph with degrees from 5 up keep less.
_FIRM_R0, _FIRM_SHARE = 0.85, 0.6
#: Nodes that the mean field leaves empty still belong with their neighbours.
_LEAST_PREVALENCE = 1e-9
#: Later sweeps move almost nothing, and the next level mends what is left.
_SWEEPS = 8
#: A fraction of a second's work, so that time limits hold.
_MOVERS_AT_ONCE = 200_000


def find_communities(process: Process) -> np.ndarray:
    """Each node's community, counted from 0 in order of falling weight."""
    ties = mutual_ties(process)
    chances = np.maximum([process.prevalence, process.takeoff], _LEAST_PREVALENCE)
    losses = process.averaged.recovery * chances.prod(axis=0)
    labels, rng = np.arange(process.nodes), np.random.default_rng(0)
    for resolution in (1 / max(ties.sum(), 1e-300), 0.0):
        while True:
            movers = rng.permutation(np.flatnonzero(~_is_firm(ties, losses)))
            joined = gathered(ties, movers, resolution)
            if joined.max() + 1 == len(losses):
                break
            labels, ties, losses = joined[labels], merged(ties, joined), np.bincount(joined, losses)
    # Only groups without any tie to a firm one are still loose.
    firm = _is_firm(ties, losses)
    rank = np.argsort(np.argsort(-np.where(firm, ties.diagonal(), 0), kind="stable"))
    return np.where(rank < firm.sum(), rank, 0)[labels]


def mutual_ties(process: Process) -> sparse.csr_array:
    ties = process.lasting_rates(_LEAST_PREVALENCE)
    return ties if process.symmetric else sparse.csr_array(ties + ties.T) / 2


def gathered(ties: sparse.csr_array, movers: np.ndarray, resolution: float) -> np.ndarray:
    """Labels, counted from 0, after one level of the Louvain method."""
    labels, volumes = np.arange(ties.shape[0]), ties.sum(axis=1)
    arrays = ties.indptr.astype(np.int64), ties.indices.astype(np.int64), ties.data, volumes
    state = labels, volumes.copy(), np.ones(len(labels), bool)
    for _ in range(_SWEEPS):
        moved = False
        for some in np.array_split(movers, 1 + len(movers) // _MOVERS_AT_ONCE):
            clock.check()
            moved |= sweep(*arrays, some, state, resolution)
        if not moved:
            break
    return np.unique(labels, return_inverse=True)[1]


def merged(matrix: sparse.csr_array, labels: np.ndarray) -> sparse.csr_array:
    """The sums of a matrix's entries between each pair of labels."""
    members = sparse.csr_array((np.ones(len(labels)), (labels, np.arange(len(labels)))))
    return sparse.csr_array(members @ matrix @ members.T)


def _is_firm(ties: sparse.csr_array, losses: np.ndarray) -> np.ndarray:
    """The weight inside over the losses is a Rayleigh quotient, which estimates R0."""
    inside = ties.diagonal()
    return (inside >= _FIRM_R0 * losses) & (inside >= _FIRM_SHARE * ties.sum(axis=1))
