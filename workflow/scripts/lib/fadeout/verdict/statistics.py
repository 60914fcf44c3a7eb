"""Means and diagnostics for rates that are known by their logarithms."""

from typing import Any

import numpy as np
from scipy.special import stdtrit

from fadeout.verdict import calibration


def add_ln(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Add histograms of log weights whose lengths may differ."""
    longer, shorter = (first, second) if len(first) >= len(second) else (second, first)
    return np.r_[np.logaddexp(longer[: len(shorter)], shorter), longer[len(shorter) :]]


def ln_mean(ln_values: np.ndarray, axis: int | None = None) -> np.ndarray:
    count = ln_values.size if axis is None else ln_values.shape[axis]
    return np.logaddexp.reduce(ln_values, axis=axis) - np.log(count)


def student_factor(freedom: Any) -> Any:
    """What widens an error with so many degrees of freedom, until ±1.96 of it is Student's 95%."""
    return stdtrit(freedom, 0.975) / 1.96


def mean_and_error(values: np.ndarray, effort: np.ndarray) -> tuple[float, float]:
    """The effort-weighted mean of independent runs, and its standard error.

    The error is widened by Student's t, so that 1.96 of it is a 95% interval however few the runs.
    """
    share = effort / effort.sum()
    mean, freedom = float(share @ values), 1 / (share**2).sum() - 1
    if freedom < 0.5:
        return mean, np.inf
    variance = ((share * (values - mean)) ** 2).sum() * (freedom + 1) / freedom
    return mean, float(np.sqrt(variance) * student_factor(freedom))


def pooled(ln_rates: np.ndarray, effort: np.ndarray) -> tuple[float, float]:
    """The log of the mean rate, and its standard error. The mean of the logs would be biased."""
    largest = ln_rates.max()
    if largest == -np.inf:
        return -np.inf, np.inf
    mean, error = mean_and_error(np.exp(ln_rates - largest), effort)
    return float(largest + np.log(mean)), error / mean


def lognormal_error(ln_rates: np.ndarray, effort: np.ndarray) -> float:
    """The pooled error if the rates are log-normal, which allows for bursts not yet seen."""
    if ln_rates.max() == -np.inf:
        return np.inf
    # A stretch with no flux is the burstiest of all, so it counts as lower than any other.
    ln_rates = np.maximum(ln_rates, ln_rates[ln_rates > -np.inf].min() - 1)
    share = effort / effort.sum()
    sizes, kinds = np.unique(effort, return_inverse=True)
    variances = np.array([ln_rates[effort == size].var(ddof=1) for size in sizes])[kinds]
    return float(np.sqrt((share**2 * np.expm1(np.minimum(variances, 8))).sum()))


def effective_count(ln_weights: np.ndarray) -> float:
    """Kish's effective sample size."""
    if ln_weights.max(initial=-np.inf) == -np.inf:
        return 0.0
    weights = np.exp(ln_weights - ln_weights.max())
    return float(weights.sum() ** 2 / (weights**2).sum())


def tail_index(ln_weights: np.ndarray) -> float:
    """Hill's estimate of ξ in P(weight > w) ~ w^(−1/ξ). From 1 up, not even the mean exists."""
    ranked = np.sort(ln_weights[ln_weights > -np.inf])
    tail = int(min(len(ranked) / 5, 3 * np.sqrt(len(ranked))))
    return float(ranked[-tail:].mean() - ranked[-tail - 1]) if tail else 0.0


def disagree(first: tuple[float, float], second: tuple[float, float]) -> bool:
    """Whether two independent values with standard errors differ by more than chance."""
    if -np.inf in (first[0], second[0]):
        return first[0] != second[0]
    return bool(abs(first[0] - second[0]) > calibration.SIGNIFICANT * np.hypot(first[1], second[1]))


def drifts_with_walkers(ln_rates: np.ndarray, walkers: np.ndarray) -> bool:
    """Whether small runs disagree with large ones, as they do when they miss rare heavy paths."""
    small = walkers < walkers.mean()
    return bool(small.any()) and disagree(
        pooled(ln_rates[small], walkers[small]), pooled(ln_rates[~small], walkers[~small])
    )


def selection_bias(values: np.ndarray, errors: np.ndarray) -> float:
    """How much the largest of several noisy values is likely to exceed the largest true one.

    Adding the noise again raises the largest by 0.41 of its bias if the true values are equal, and
    by all of it if they are far apart. The factor lies between, and `SELECTION_ERROR` covers it.
    """
    noise = np.random.default_rng(0).standard_normal((200, len(values))) * errors
    rise = float((values + np.r_[noise, -noise]).max(axis=1).mean() - values.max())
    return max(calibration.SELECTION_FACTOR * rise, 0.0)
