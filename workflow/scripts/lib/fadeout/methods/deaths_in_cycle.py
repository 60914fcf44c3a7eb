"""When in its cycle an infection tends to die."""

import math
from typing import NamedTuple

import numpy as np

#: The cycle is reported in this many equal parts.
PARTS = 96
#: The mean lifetime differs from τ by up to half a cycle: under 5% from this many cycles on.
_FEW_CYCLES = 10


class FirstCycle(NamedTuple):
    """What becomes of an infection that is in the endemic state as a cycle starts."""

    mean_time: float
    mean_time_se: float
    #: The share of its extinctions in each part of the cycle. These come earlier than the hazard's.
    deaths: list[float]


def is_short(ln_mte: float | None, period: float | None) -> bool:
    """Whether τ is so few cycles that the mean lifetime is something else."""
    return period is not None and ln_mte is not None and ln_mte < math.log(_FEW_CYCLES * period)


def by_phase(starts: np.ndarray, ends: np.ndarray, ln_deaths: np.ndarray, period: float) -> list:
    """Each part's share of the deaths, given those in stretches of time that may wrap round."""
    deaths = np.exp(ln_deaths - ln_deaths.max())
    edges = np.linspace(0, period, PARTS + 1)[:, None]

    def covered(time: np.ndarray) -> np.ndarray:
        return time // period * edges + np.minimum(time % period, edges)

    shares = np.diff((covered(ends) - covered(starts)) / (ends - starts) @ deaths)
    return list((np.maximum(shares, 0) / shares.sum()).tolist())


def busiest_half(shares: list[float]) -> tuple[float, float]:
    """The shortest stretch that holds half of the deaths, as fractions of the cycle."""
    count, sums = len(shares), np.r_[0, np.cumsum(np.tile(shares, 2))]
    ends = np.searchsorted(sums, sums[:count] + sums[count] / 2)
    # Of equally short ones, take the fullest.
    start = int(np.lexsort((sums[:count] - sums[ends], ends - np.arange(count)))[0])
    return start / count, (int(ends[start] - 1) % count + 1) / count
