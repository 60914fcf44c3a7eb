"""High powers of a linear map, by Arnoldi's method.

Communities may reinfect each other once in a million cycles, which is too long to step through.
"""

from collections.abc import Callable, Iterator

import numpy as np

Map = Callable[[np.ndarray], np.ndarray]

#: The maps here damp all but a few modes, so about twenty vectors are usually enough.
_MOST_VECTORS = 80
#: Near rounding, since an eigenvector is off by its residual over a gap that may be 10⁻⁸.
_RESIDUAL = 1e-14
#: Far below the smallest error that a chance is judged to.
_POWER_ERROR = 1e-7


class UnsettledError(Exception):
    """The judge cannot vouch for this model's numbers."""


def leading_vector(apply: Map, start: np.ndarray) -> np.ndarray:
    """The positive eigenvector, with sum 1. Entries below 10⁻¹⁴ are noise."""
    for basis, projected, remainder in _arnoldi(apply, start):
        values, vectors = np.linalg.eig(projected)
        top = values.real.argmax()
        if remainder * abs(vectors[-1, top]) <= _RESIDUAL * abs(values[top]):
            vector = np.abs(vectors[:, top] @ basis)
            return vector / vector.sum()
    raise UnsettledError


def power(apply: Map, start: np.ndarray, times: int) -> np.ndarray:
    if not start.any():
        return start
    for basis, projected, remainder in _arnoldi(apply, start):
        # Each application leaks a little out of the basis. These powers sample the sum of that.
        ladder = np.unique(np.geomspace(1, times + 1, 30).astype(int))
        with np.errstate(over="ignore", invalid="ignore"):
            leaks = [k * np.linalg.matrix_power(projected, k - 1)[-1, 0] for k in ladder]
            if remainder * np.abs(leaks).sum() <= _POWER_ERROR:
                return (
                    np.linalg.norm(start) * np.linalg.matrix_power(projected, times)[:, 0] @ basis
                )
    raise UnsettledError


def _arnoldi(apply: Map, start: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray, float]]:
    """Ever larger bases, the map within each, and the length of what it leaves out."""
    basis = (start / np.linalg.norm(start))[None]
    projected = np.zeros((_MOST_VECTORS + 1, _MOST_VECTORS))
    for size in range(1, _MOST_VECTORS + 1):
        vector = apply(basis[-1])
        # Once is not enough to stay orthogonal, where the new vector is nearly an old one.
        for _ in range(2):
            overlaps = basis @ vector
            projected[:size, size - 1] += overlaps
            vector = vector - overlaps @ basis
        projected[size, size - 1] = remainder = float(np.linalg.norm(vector))
        yield basis, projected[:size, :size], remainder
        basis = np.vstack([basis, vector / remainder])
