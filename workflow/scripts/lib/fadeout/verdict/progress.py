"""How far a sampling run has come, for its line of progress."""

import math

from fadeout.verdict.budget import Budget
from fadeout.verdict.measurement import Measurement
from fadeout.verdict.sampling import DEEP
from fadeout.verdict.sentences import out_of_reach

#: Early errors are rough, so only a run that would need this many times its limit says so.
_CLEAR_MISS = 2.0


def progress(method: str, found: Measurement, budget: Budget) -> tuple[float, str]:
    """The share that is done, and a line of text."""
    ln_mte, error, target = found.value, found.error, found.target
    done = budget.seconds / (budget.seconds + budget.seconds_left)
    if not error or error == math.inf:
        return done, f"{method}: settling"
    work, text = (error / target) ** 2, f"{method}: ln τ ≈ {ln_mte:.2f} ± {error:.2f}"
    if work * done > _CLEAR_MISS and ln_mte > DEEP and target < ln_mte / 100:
        text += out_of_reach(work * budget.seconds)
    return max(done, min(1 / work, 0.99)), text
