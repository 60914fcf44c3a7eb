"""The order in which each strategy vaccinates the nodes."""

import heapq
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph, linalg

from fadeout.infection.process import Process
from fadeout.support import clock
from fadeout.support.blas import one_blas_thread

RANDOM_STRATEGIES = ("random", "acquaintance")
#: Up to this many nodes, the eigenvector is found again after every removal. On a larger network
#: each step removes this share of those already removed, so that the steps number a few hundred.
_ONE_BY_ONE, _BATCH_SHARE = 1000, 0.02
_FEWEST_KRYLOV_NODES = 50
#: Scores that agree to this many digits are tied, and go by node order on any machine.
_DIGITS = 7


def ranking(
    process: Process, strategy: str, count: int, eligible: np.ndarray | None = None
) -> np.ndarray:
    """The first nodes of `degree` or `eigenvector`, each the highest among those still left."""
    eligible = np.ones(process.nodes, bool) if eligible is None else eligible
    plain = Process(process.rates, process.recovery, process.symmetric)
    order = (_by_degree if strategy == "degree" else _by_eigenvector)(plain, eligible)
    with one_blas_thread():
        return np.fromiter(islice(order, count), int)


def chance_weights(
    process: Process, strategy: str, eligible: np.ndarray | bool = True
) -> np.ndarray:
    """How likely a random strategy is to pick each node next.

    Under `acquaintance` a random node names one of its contacts, in proportion to their rates, and
    the contact is vaccinated (Cohen, Havlin and ben-Avraham, Phys. Rev. Lett. 91, 247901, 2003).
    """
    weights = np.ones(process.nodes)
    if strategy == "acquaintance":
        ties = _ties(process)
        totals = ties.sum(axis=1)
        weights = ties @ (1 / np.where(totals > 0, totals, 1))
    # Nodes that nobody can name come late, and those that are not eligible never.
    return np.where(eligible, weights + 1e-200, 1e-280)


def random_places(weights: np.ndarray, draws: int, rng: np.random.Generator) -> np.ndarray:
    """For each draw, every node's place in the order, from 0: the result of an exponential race."""
    order = np.argsort(rng.standard_exponential((draws, len(weights))) / weights, axis=1)
    places = np.empty(order.shape, np.int32)
    np.put_along_axis(places, order, np.arange(len(weights)), axis=1)
    return places


def _ties(process: Process) -> sparse.csr_array:
    return sparse.csr_array(process.rates + process.rates.T)


def _by_degree(process: Process, eligible: np.ndarray) -> Iterator[int]:
    """A node's degree is the sum of the rates on its arcs, in and out."""
    ties = _ties(process)
    clock.check()
    # Whole numbers, so that subtracting keeps equal degrees equal.
    weights = np.ceil(ties.data / ties.data.max(initial=1e-300) * 2**30).astype(np.int64)
    degrees = sparse.csr_array((weights, ties.indices, ties.indptr), ties.shape).sum(axis=1)
    queue = list(zip((-degrees[eligible]).tolist(), np.flatnonzero(eligible).tolist(), strict=True))
    heapq.heapify(queue)
    while queue:
        if len(queue) % 1024 == 0:
            clock.check()
        queued, node = heapq.heappop(queue)
        if -queued != degrees[node]:
            heapq.heappush(queue, (-int(degrees[node]), node))
            continue
        arcs = slice(ties.indptr[node], ties.indptr[node + 1])
        degrees[ties.indices[arcs]] -= weights[arcs]
        yield node


def _by_eigenvector(process: Process, eligible: np.ndarray) -> Iterator[int]:
    """Removing a node lowers R0 by about the product of its left and right eigenvector entries.

    See Restrepo, Ott and Hunt, Phys. Rev. Lett. 97, 094102 (2006).
    """
    left = np.arange(process.nodes)
    while (scores := importance(part := process.part(left))) is not None:
        clock.check()
        if not (scores := scores * eligible[left]).any():
            break
        removed = process.nodes - len(left)
        batch = 1 if process.nodes <= _ONE_BY_ONE else max(int(_BATCH_SHARE * removed), 1)
        chosen = np.argsort(-scores, kind="stable")[: min(batch, np.count_nonzero(scores))]
        yield from left[chosen]
        left = np.delete(left, chosen)
    yield from left[list(_by_degree(part, eligible[left]))]


def importance(process: Process) -> np.ndarray | None:
    """Each node's part in R0, with the largest at 1. None if no infection can return."""
    if not process.symmetric:
        process = process.within(
            csgraph.connected_components(process.rates, connection="strong")[1]
        )
    if process.rates.nnz == 0:
        return None
    # This has the eigenvalues of the next-generation matrix, and is symmetric if the rates are.
    matrix, root = process.rates.copy(), np.sqrt(process.recovery)
    matrix.data /= root[process.sources] * root[matrix.indices]
    right = _leading_vector(matrix, process.symmetric)
    scores = right * (right if process.symmetric else _leading_vector(matrix.T, False))
    # Equal components can put the two vectors on different ones.
    scores = scores if scores.max() > 1e-12 else right
    return np.round(scores / scores.max(), _DIGITS)


def _leading_vector(matrix: sparse.sparray, symmetric: bool) -> np.ndarray:
    size = matrix.shape[0]
    vector = np.ones(size)
    if size < _FEWEST_KRYLOV_NODES:
        values, vectors = (np.linalg.eigh if symmetric else np.linalg.eig)(matrix.toarray())
        return np.abs(vectors[:, values.real.argmax()])
    if np.ptp(matrix @ vector) == 0:
        return vector / np.sqrt(size)
    solver, which = (linalg.eigsh, "LA") if symmetric else (linalg.eigs, "LR")

    def multiply(values: np.ndarray) -> np.ndarray:
        clock.check()
        return matrix @ values

    timed = linalg.LinearOperator(matrix.shape, multiply, dtype=float)
    with suppress(linalg.ArpackError):
        return np.abs(solver(timed, k=1, which=which, v0=vector, tol=1e-10, maxiter=50)[1][:, 0])
    # Chains and lattices have no spectral gap. Any vector near the top ranks them about as well.
    for _ in range(300):
        grown = multiply(vector)
        vector = vector / np.linalg.norm(vector) + grown / np.linalg.norm(grown)
    return vector / np.linalg.norm(vector)
