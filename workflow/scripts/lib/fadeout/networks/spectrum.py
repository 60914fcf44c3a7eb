"""The spectral radius of a network's rate matrix."""

from contextlib import suppress
from inspect import signature

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph, linalg

from fadeout.errors import FadeoutError
from fadeout.networks.network import Network, per_period
from fadeout.support import clock
from fadeout.support.blas import one_blas_thread

_TOLERANCE = 1e-12
_FEWEST_KRYLOV_NODES = 100
_KRYLOV_RESTARTS = 300
_NODA_STEPS = 10_000
#: An eigenvalue's error is its residual over the overlap of its left and right eigenvectors.
_LEAST_OVERLAP = 1e-6


def spectral_radius(network: Network) -> float:
    """The largest eigenvalue of the rate matrix at β = 1; zero if no infection can return."""
    network = per_period(network)
    matrix = _cyclic_part(network) if network.directed else _symmetric_form(network)
    row_sums = matrix.sum(axis=1)
    if row_sums.max(initial=0.0) <= row_sums.min(initial=np.inf) * (1 + _TOLERANCE):
        return float(row_sums.max(initial=0.0))
    # The radius sets β, so a last digit that moved with the cores would outdate checkpoints.
    with one_blas_thread():
        if matrix.shape[0] >= _FEWEST_KRYLOV_NODES:
            with suppress(linalg.ArpackError):
                radius = _arnoldi(matrix) if network.directed else _lanczos(matrix)
                if radius is not None:
                    return radius
        return _noda(matrix)


def _symmetric_form(network: Network) -> sparse.csr_array:
    """diag(λ)·W·diag(μ) has the eigenvalues of the symmetric diag(√λμ)·W·diag(√λμ)."""
    factors = [f for f in (network.infectiousness, network.susceptibility) if f is not None]
    root = np.sqrt(np.prod(factors, axis=0)) if factors else None
    return network.with_node_rates(root, root).rate_matrix()


def _cyclic_part(network: Network) -> sparse.csr_array:
    """Edges between strong components change no eigenvalue, but spoil the conditioning."""
    matrix = network.rate_matrix().copy()
    matrix.eliminate_zeros()
    _, component = csgraph.connected_components(matrix, connection="strong")
    matrix.data *= np.repeat(component, np.diff(matrix.indptr)) == component[matrix.indices]
    matrix.eliminate_zeros()
    on_cycle = np.flatnonzero(np.diff(matrix.indptr))
    return matrix[on_cycle][:, on_cycle]


def _lanczos(matrix: sparse.csr_array) -> float:
    values, _ = linalg.eigsh(_in_time(matrix), which="LA", **_krylov_options(matrix))
    return float(values[0])


def _arnoldi(matrix: sparse.csr_array) -> float | None:
    """None if the eigenvalue is too ill-conditioned to trust."""
    values, right = linalg.eigs(_in_time(matrix), which="LR", **_krylov_options(matrix))
    _, left = linalg.eigs(_in_time(matrix.T), which="LR", **_krylov_options(matrix))
    return float(values[0].real) if abs(left[:, 0] @ right[:, 0]) > _LEAST_OVERLAP else None


def _in_time(matrix: sparse.sparray) -> linalg.LinearOperator:
    def times(vector: np.ndarray) -> np.ndarray:
        clock.check()
        return matrix @ vector

    return linalg.LinearOperator(matrix.shape, times, dtype=matrix.dtype)


def _krylov_options(matrix: sparse.csr_array) -> dict[str, object]:
    start = np.ones(matrix.shape[0])
    # ARPACK draws a new vector when a symmetric graph exhausts its search space. Older SciPy
    # takes no seed for that.
    seed = {"rng": 0} if "rng" in signature(linalg.eigs).parameters else {}
    return {"k": 1, "v0": start, "tol": _TOLERANCE, "maxiter": _KRYLOV_RESTARTS, **seed}


def _noda(matrix: sparse.csr_array) -> float:
    """Noda's inverse iteration, for tiny graphs and for chains and lattices with no spectral gap.

    The largest row sum bounds the radius from above. Each step rescales the matrix by a
    similarity that lowers this bound, so the eigenvector itself never has to fit in a double.
    """
    balanced = sparse.coo_array(matrix, copy=True)
    size = balanced.shape[0]
    bound = balanced.sum(axis=1).max()
    for _ in range(_NODA_STEPS):
        clock.check()
        shifted = sparse.eye_array(size) * (bound * (1 + _TOLERANCE)) - balanced
        scale = linalg.splu(sparse.csc_array(shifted)).solve(np.ones(size))
        balanced.data *= scale[balanced.col] / scale[balanced.row]
        previous, bound = bound, balanced.sum(axis=1).max()
        if bound > previous * (1 - _TOLERANCE):
            return float(min(bound, previous))
    raise FadeoutError("The spectral radius of this network did not converge. Give beta, not r0.")
