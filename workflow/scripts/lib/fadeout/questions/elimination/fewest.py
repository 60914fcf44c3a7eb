"""The least of an intervention, in nodes or in rounds, that gives a chance of extinction.

The smallest count whose noisy chance happens to pass would be too small more often than not. So a
count passes only if the lower end of its 95% interval does.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from fadeout.questions.chances.effort import Chances, Effort
from fadeout.support import clock
from fadeout.verdict.reasons import Reason

#: The errors of the first looks at a count, which decide all but those near the target.
_ROUGH = (0.04, 0.013)
#: The search ends early once it has the count to this share, since noise hides finer differences.
_CLOSE = 0.004
#: Or to this share, if the chances at both ends are within this many errors of each other.
_FAIRLY_CLOSE, _ALIKE = 0.02, 3.0
_PLOTTED_POINTS = 12

#: One fresh chance at a count.
ChanceAt = Callable[[int, Effort], Chances]


@dataclass(frozen=True, eq=False)
class Fewest:
    #: The smallest count that is shown to be enough. None if not even the largest is.
    enough: int | None
    #: Every smaller count that was tried is shown to fail.
    at_least: int
    #: The counts that were tried, in order, and their chances. The doubts are about `enough`.
    counts: np.ndarray
    chances: Chances

    @property
    def place(self) -> int:
        """That of `enough` among the counts, or else that of the largest."""
        return -1 if self.enough is None else int(np.searchsorted(self.counts, self.enough))

    @property
    def extinct(self) -> tuple[float, float]:
        """The chance there, and its error."""
        return float(self.chances.values[self.place]), float(self.chances.errors[self.place])


class Bisection:
    """`certain` says that the count `most` leaves nobody to be infected."""

    def __init__(
        self, chance_at: ChanceAt, most: int, certain: bool, probability: float, effort: Effort
    ) -> None:
        self._chance_at, self._most, self._probability = chance_at, most, probability
        self._effort = effort
        self._tried = {most: Chances(np.ones(1), np.zeros(1), "")} if certain else {}
        self._fails, self._passes = -1, most if certain else most + 1

    def run(self, from_below: bool = False, for_a_plot: bool = False) -> Fewest:
        """`from_below` tries small counts first, where the largest would be costly and needless."""
        finished = False
        with suppress(clock.OutOfTimeError):
            finished = self._bisect(from_below) and self._confirm()
            if finished and for_a_plot:
                self._fill()
        return self._result(finished)

    def _margin(self, count: int, errors: float) -> float:
        found = self._tried[count]
        return float(found.values[0] - errors * found.errors[0] - self._probability)

    def _bisect(self, from_below: bool) -> bool:
        while self._passes - self._fails > 1 and not self._is_close():
            if self._effort.late and self._tried:
                return False
            if self._passes <= self._most:
                count = (self._fails + self._passes) // 2
            elif from_below:
                count = min(max(2 * self._fails, self._fails + 1), self._most)
            else:
                count = self._most
            self._look_at(count)
            if self._margin(count, 2) >= 0:
                self._passes = count
            else:
                self._fails = count
        return True

    def _ends(self) -> list[Chances]:
        return [self._tried[count] for count in (self._fails, self._passes) if count in self._tried]

    def _is_close(self) -> bool:
        if len(ends := self._ends()) < 2 or not ends[1].errors[0]:
            return False
        (low, high), width = ends, 1 - self._fails / self._passes
        alike = high.values[0] - low.values[0] <= _ALIKE * np.hypot(low.errors[0], high.errors[0])
        return width <= (_FAIRLY_CLOSE if alike else _CLOSE)

    def _look_at(self, count: int) -> None:
        """Look ever more closely, until it is clear on which side of the target the count lies."""
        effort, ends = self._effort, self._ends()
        farthest = max(abs(end.values[0] - self._probability) for end in ends) if ends[1:] else 1.0
        # Between two counts that are both near the target, a rough look would decide nothing.
        rough = [error for error in _ROUGH if 1.5 * effort.error < error < farthest / 2]
        for error, share in (*((error, 0.1) for error in rough), (effort.error, 0.5)):
            self._tried[count] = self._chance_at(count, effort.with_error(error).with_share(share))
            if effort.late or not self._margin(count, 3) < 0 < self._margin(count, -3):
                return

    def _confirm(self) -> bool:
        """The value that made a count pass is biased upward, so report one that chose nothing."""
        count, step = min(self._passes, self._most), max(self._passes - self._fails, 1)
        while count not in self._tried or self._tried[count].errors[0] > 0:
            if self._effort.late:
                return False
            self._tried[count] = self._chance_at(count, self._effort)
            if self._passes > self._most or self._margin(count, 0) >= 0:
                break
            self._passes = min(count + step, self._most) + (count == self._most)
            count, step = min(self._passes, self._most), 2 * step
        return True

    def _fill(self) -> None:
        last = min(self._passes, self._most)
        for count in np.linspace(0, last, _PLOTTED_POINTS).round().astype(int).tolist():
            if count not in self._tried and not self._effort.late:
                rough = self._effort.with_error(max(_ROUGH[-1], self._effort.error))
                self._tried[count] = self._chance_at(count, rough.with_share(0.1))

    def _result(self, finished: bool) -> Fewest:
        tried, passes = self._tried, self._passes
        if passes <= self._most and passes not in tried:
            passes = min((count for count in tried if count > passes), default=self._most + 1)
        if not tried:
            tried = {self._most: Chances.unknown(1)}
        failed = [
            n for n in self._tried if n < passes and self._margin(n, -2) < 0 and not tried[n].doubts
        ]
        counts = np.array(sorted(tried))
        values, errors = np.array([(tried[n].values[0], tried[n].errors[0]) for n in counts]).T
        deciding = [tried[n] for n in counts[counts <= passes][::-1][:2]]
        doubts = tuple(doubt for found in deciding for doubt in found.doubts)
        doubts += () if finished else (Reason.SEARCH_UNFINISHED(),)
        method = next((found.method for found in deciding if found.method), "none")
        enough = passes if passes <= self._most else None
        return Fewest(
            enough, max(failed, default=-1) + 1, counts, Chances(values, errors, method, doubts)
        )
