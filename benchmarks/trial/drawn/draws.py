"""Random numbers with few digits, so that a case's call is short enough to read."""

from typing import TypeVar

import numpy as np

Rng = np.random.Generator
Choice = TypeVar("Choice")


def rounded(number: float, digits: int = 3) -> float:
    return float(f"{number:.{digits}g}")


def between(rng: Rng, low: float, high: float) -> float:
    """Uniform in the logarithm."""
    return rounded(np.exp(rng.uniform(np.log(low), np.log(high))), 2)


def pick(rng: Rng, weights: dict[Choice, float]) -> Choice:
    shares = np.array(list(weights.values()), float)
    return list(weights)[rng.choice(len(shares), p=shares / shares.sum())]
