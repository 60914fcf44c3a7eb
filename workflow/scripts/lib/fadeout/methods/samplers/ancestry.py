"""The evidence, within a splitting run, that its walkers find every route to extinction.

Each starting state is credited with the final weight of its descendants, as in the variance
estimate for particle filters of Chan and Lai (2013). A route that the walkers seldom take leaves
a few very large credits. There are hundreds of credits where there are only a dozen runs, so they
show that much sooner than the runs' scatter does.
"""

import numpy as np

from fadeout.verdict import calibration
from fadeout.verdict.measurement import Measurement
from fadeout.verdict.statistics import effective_count, tail_index


def ln_credits(ancestors: np.ndarray, ln_weights: np.ndarray) -> np.ndarray:
    """The log of the summed weight of each ancestor that has any."""
    sums = np.full(ancestors.max() + 1, -np.inf)
    np.logaddexp.at(sums, ancestors, ln_weights)
    return sums[sums > -np.inf]


def is_heavy_tailed(ln_credits: np.ndarray) -> bool:
    return tail_index(ln_credits) > calibration.HEAVY_TAIL


def is_uneven(ln_credits: np.ndarray) -> bool:
    return effective_count(ln_credits) < calibration.FEWEST_ANCESTORS or is_heavy_tailed(ln_credits)


def widened(found: Measurement, ln_credits: np.ndarray, longest_wait: float = 0.0) -> Measurement:
    """The runs' own error or the ancestors', whichever is larger, with room for a heavy tail."""
    slope = (
        calibration.SLOW_TAIL_WIDENING
        if longest_wait > calibration.SLOW_TAIL_WAIT
        else calibration.TAIL_WIDENING
    )
    factor = 1 + slope * max(tail_index(ln_credits) - calibration.WIDE_TAIL, 0.0)
    return found.at_least("ancestors", effective_count(ln_credits) ** -0.5).widened("tail", factor)


def is_too_frequent(ln_mte: float, target: float, relaxation: float, waits: float = 0.0) -> bool:
    """Whether the time of the way down, which splitting neglects, would show in the error."""
    way_down = calibration.DESCENT_RELAXATIONS * relaxation + waits
    return bool(way_down * np.exp(-max(ln_mte, 0)) > calibration.DESCENT_SHARE * min(target, 1))
