"""Integrate noisy values over [0, 1], at the points of Gauss–Radau, of which the last is 1."""

from functools import cache

import numpy as np
from numpy.polynomial import legendre

#: A kink in the integrand leaves an error of half this share of the two highest Legendre
#: coefficients, in the root mean square over its place. A jump leaves 1.6 times it.
_TAIL_SHARE = 0.1
#: Only what exceeds this many times the variance of the noise is counted.
_NOISE = 2.0


@cache
def points(count: int) -> np.ndarray:
    """The roots of P_n − P_(n−1), which integrate degree 2n − 2 exactly."""
    roots = legendre.legroots(np.r_[np.zeros(count - 1), -1, 1])
    return np.append((roots[:-1].real + 1) / 2, 1.0)


def weights(count: int, ends: np.ndarray) -> np.ndarray:
    """Row k integrates the polynomial through the values from 0 to `ends[k]`."""
    primitives = legendre.legint(_to_coefficients(count), lbnd=-1, scl=0.5)
    return np.asarray(legendre.legval(2 * ends - 1, primitives)).T


def rule_error(values: np.ndarray, variances: np.ndarray) -> tuple[float, float]:
    """The error from what happens between the points, and the size that noise alone gives it."""
    highest = _TAIL_SHARE * _to_coefficients(len(values))[-2:]
    seen, noise = ((highest @ values) ** 2).sum(), (highest**2 @ variances).sum()
    return float(np.sqrt(max(seen - _NOISE * noise, 0.0))), float(np.sqrt(noise))


@cache
def _to_coefficients(count: int) -> np.ndarray:
    return np.linalg.inv(legendre.legvander(2 * points(count) - 1, count - 1))
