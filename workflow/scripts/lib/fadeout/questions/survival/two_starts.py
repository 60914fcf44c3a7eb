"""Everyone infected, and the endemic state, where it is not known which is the worse start.

With immunity, those who are infected together become immune together, and the infection burns out.
So everyone infected, which is the worst case of SIS, can be nearly the best.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from fadeout.errors import UnreachableError
from fadeout.infection.names import Start
from fadeout.questions.chance_request import SurvivalRequest
from fadeout.questions.chances.effort import Chances, Effort
from fadeout.support import clock
from fadeout.verdict.budget import Budget
from fadeout.verdict.reasons import Note, Remarks

#: The error of a rough look, which gets by with the fewest runs that a simulation ever makes.
_ROUGH = 0.04
#: Two chances differ enough to matter if they are this far apart, beyond two standard errors. It is
#: the whole risk that the usual target of 95% allows.
_MATTERS = 0.05
#: A look for a warning may take as long as the answer did, or else these seconds, which are enough
#: for some thousands of nodes.
_PATIENCE = 10.0


def endemic_effort(effort: Effort) -> Effort:
    """The endemic start needs more states, so `master` must not be refused for a start unasked."""
    return replace(effort, method="auto") if effort.method == "master" else effort


class WorseStart:
    """The lower of the two chances of extinction, for a search that asks for many such pairs."""

    def __init__(self) -> None:
        #: The worse of the last pair. It is tried first, since it is likely to be so again.
        self.start = Start.ENDEMIC

    def chance(
        self, chance_from: Callable[[Start, Effort], Chances], effort: Effort, failing: float
    ) -> Chances:
        """Below the chance `failing`, it does not matter that the other start may be worse yet."""
        # Some of the time is kept for the other start, which seldom needs more than a rough look.
        first = chance_from(self.start, replace(effort.with_share(0.7), spare=effort.spare))
        if first.values[0] < failing and not first.doubts:
            return first
        other = Start.ALL if self.start is Start.ENDEMIC else Start.ENDEMIC
        for error in dict.fromkeys((max(_ROUGH, effort.error), effort.error)):
            second = chance_from(other, effort.with_error(error))
            if not second.errors[0] or effort.late or _lowest(second, 3) >= first.values[0]:
                break
        doubts = (*first.doubts, *second.doubts)
        # A search goes by the lower end of the interval, so what passes here passes from both.
        if _lowest(second, 2) < _lowest(first, 2):
            self.start, first = other, second
        return replace(first, doubts=doubts)


def _lowest(found: Chances, errors: float) -> float:
    return float(found.values[0] - errors * found.errors[0])


def endemic_warning(
    request: SurvivalRequest,
    from_all: Chances,
    from_endemic: Callable[[Effort], Chances],
    effort: Effort,
) -> Remarks:
    """A note if a rough look from the endemic state finds other chances at the times asked for."""
    seconds = min(max(effort.budget.seconds, _PATIENCE), effort.budget.seconds_left / 2)
    budget, found = Budget(effort.budget.left(max_time=seconds)), Chances.unknown(1)
    rough = replace(endemic_effort(effort), error=_ROUGH, budget=budget)
    with suppress(clock.OutOfTimeError, UnreachableError), clock.deadline_in(seconds):
        clock.check()
        found = from_endemic(rough)
    gaps = from_all.values - found.values
    if found.doubts or np.isnan(gaps).any():
        return (Note.ENDEMIC_START_UNCHECKED(),)
    matters = abs(gaps) > _MATTERS + 2 * np.hypot(from_all.errors, found.errors)
    if not matters.any():
        return ()
    # A chance that is too hopeful does more harm than one that is too low.
    shown = np.argmax(matters * np.where(gaps > 0, 1 + gaps, -gaps))
    time, unit = request.times[shown], "day" if request.period_days else "period"
    chances = {"chance": found.values[shown], "from_all": from_all.values[shown]}
    return (Note.ENDEMIC_START_DIFFERS(time=time, unit=unit, **chances),)
