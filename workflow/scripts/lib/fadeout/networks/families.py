"""The continuous distributions behind the degree families, as cumulative distribution functions.

Each has a nominal mean and CV. Rounding and the ends of the degree range move both, so
`degrees.py` searches for the nominal values that give the requested ones.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import special

#: (degrees, nominal mean, nominal CV) -> the probability of a smaller degree.
Distribution = Callable[[np.ndarray, float, float], np.ndarray]

#: The part of a mixture's variance that lies between its two peaks; the rest is their width.
_BETWEEN_PEAKS = 0.9


def distribution(family: str, nodes: int, upper_share: float = 0.5) -> Distribution:
    """`upper_share` is the weight of the mixture family's upper peak."""
    choices: dict[str, Distribution] = {
        "regular": _bimodal,
        "bimodal": _bimodal,
        "gamma": _gamma,
        "exponential": _gamma,
        "beta": partial(_beta, nodes=nodes),
        "lognormal": _lognormal,
        "inverse_gaussian": _inverse_gaussian,
        "gaussian": _gaussian,
        "mixture": partial(_mixture, upper_share=upper_share),
        "power_law": _power_law,
    }
    return choices[family]


def _bimodal(k: np.ndarray, mean: float, cv: float) -> np.ndarray:
    """Each peak is one degree wide, so rounding splits it between two degrees without bias."""
    lower, upper = (np.clip(k - mean * (1 + sign * cv) + 0.5, 0, 1) for sign in (-1, 1))
    return (lower + upper) / 2


def _gamma(k: np.ndarray, mean: float, cv: float) -> np.ndarray:
    return special.gammainc(1 / cv**2, k / (mean * cv**2))


def _beta(k: np.ndarray, mean: float, cv: float, nodes: int) -> np.ndarray:
    """k / nodes is beta distributed."""
    centre = min(mean / nodes, 1 - 1e-9)
    concentration = max((1 - centre) / (centre * cv**2) - 1, 1e-9)
    return special.betainc(centre * concentration, (1 - centre) * concentration, k / nodes)


def _lognormal(k: np.ndarray, mean: float, cv: float) -> np.ndarray:
    sigma = np.sqrt(np.log1p(cv**2))
    return special.ndtr(np.log(k / mean) / sigma + sigma / 2)


def _inverse_gaussian(k: np.ndarray, mean: float, cv: float) -> np.ndarray:
    root = np.sqrt(mean / k) / cv
    reflected = np.exp(2 / cv**2 + special.log_ndtr(-root * (k / mean + 1)))
    return special.ndtr(root * (k / mean - 1)) + reflected


def _gaussian(k: np.ndarray, mean: float, cv: float) -> np.ndarray:
    return special.ndtr((k / mean - 1) / cv)


def _mixture(k: np.ndarray, mean: float, cv: float, upper_share: float) -> np.ndarray:
    """Two Gaussians of equal width."""
    standard = (k / mean - 1) / cv
    gap = np.sqrt(_BETWEEN_PEAKS / (upper_share * (1 - upper_share)))
    width = np.sqrt(1 - _BETWEEN_PEAKS)
    lower = special.ndtr((standard + gap * upper_share) / width)
    upper = special.ndtr((standard - gap * (1 - upper_share)) / width)
    return (1 - upper_share) * lower + upper_share * upper


def _power_law(k: np.ndarray, mean: float, cv: float) -> np.ndarray:
    """Pareto with p(k) ∝ k^-(2 + 1/cv), whose CV equals `cv` only while that is small."""
    return 1 - np.minimum(mean / (1 + cv) / k, 1) ** (1 + 1 / cv)
