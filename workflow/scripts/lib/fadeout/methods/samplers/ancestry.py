"""The evidence, within a splitting run, that its walkers find every route to extinction.

Each starting state is credited with the final weight of its descendants, as in the variance
estimate for particle filters of Chan and Lai (2013). A route that the walkers seldom take leaves
a few very large credits. There are hundreds of credits where there are only a dozen runs, so they
show that much sooner than the runs' scatter does.
"""

import numpy as np

from fadeout.verdict.measurement import Measurement
from fadeout.verdict.statistics import effective_count, tail_index

#: Fewer effective ancestors than this give no reliable error.
FEWEST_EFFECTIVE = 40
#: A tail index widens the error from the first value on, where a variance ceases to exist, and is
#: a fault from the second.
_WIDE_TAIL, _HEAVY_TAIL = 0.5, 0.8
#: The widening for each unit of tail index. Where communities wait longer than `_SLOW_MEMORY` for
#: each other, a wide tail hides whole routes: short runs then read two narrow errors too high.
_WIDENING, _SLOW_WIDENING, _SLOW_WAIT = 2.0, 5.0, 10.0


def ln_credits(ancestors: np.ndarray, ln_weights: np.ndarray) -> np.ndarray:
    """The log of the summed weight of each ancestor that has any."""
    sums = np.full(ancestors.max() + 1, -np.inf)
    np.logaddexp.at(sums, ancestors, ln_weights)
    return sums[sums > -np.inf]


def is_heavy_tailed(ln_credits: np.ndarray) -> bool:
    return tail_index(ln_credits) > _HEAVY_TAIL


def is_uneven(ln_credits: np.ndarray) -> bool:
    return effective_count(ln_credits) < FEWEST_EFFECTIVE or is_heavy_tailed(ln_credits)


def widened(found: Measurement, ln_credits: np.ndarray, longest_wait: float = 0.0) -> Measurement:
    """The runs' own error or the ancestors', whichever is larger, with room for a heavy tail."""
    slope = _SLOW_WIDENING if longest_wait > _SLOW_WAIT else _WIDENING
    factor = 1 + slope * max(tail_index(ln_credits) - _WIDE_TAIL, 0.0)
    return found.at_least("ancestors", effective_count(ln_credits) ** -0.5).widened("tail", factor)
