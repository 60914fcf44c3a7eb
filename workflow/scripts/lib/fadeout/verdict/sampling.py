"""The one loop that samples until an error is met.

A method is a generator that yields what it has measured so far, and then does some more work. It
decides how to sample, and the loop decides when to stop.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

from fadeout.verdict.budget import Budget
from fadeout.verdict.measurement import Measurement, beside_a_value
from fadeout.verdict.reasons import Reason

#: From this ln τ up, an error of 1% is looser than the usual 0.1.
DEEP = 20.0


def until_met(
    measurements: Iterator[Measurement],
    budget: Budget,
    pause: Callable[[Measurement], bool] = lambda _: False,
) -> Measurement:
    """The first that meets its target beyond doubt, or the last before a limit or a `pause`."""
    return next(each for each in measurements if each.is_finished or budget.limit or pause(each))


def concluded(found: Measurement, budget: Budget) -> Measurement:
    """With every reason not to trust it, including a missed target and the limit behind that."""
    doubts, error = found.doubts, found.error
    if error is None or math.isnan(error):
        doubts = (Reason.NO_ESTIMATE(), *doubts) if budget.limit or not doubts else doubts
    else:
        doubts = beside_a_value(doubts)
        if error > found.target:
            share = found.value > DEEP and not budget.has_relative_error
            doubts = Reason.ERROR_TOO_LARGE(error=error, target=found.target, share=share), *doubts
    return replace(found, doubts=budget.with_limit(doubts))
