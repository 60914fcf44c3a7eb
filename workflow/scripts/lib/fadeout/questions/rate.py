"""The infection rate of a question, and what its error adds if it is fitted to a prevalence."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fadeout.infection.baseline import Baseline
from fadeout.questions.chances.effort import Chances, Effort
from fadeout.questions.fitting.search import RateFit, fit
from fadeout.questions.infection_rate import beta_and_r0
from fadeout.verdict.budget import Budget
from fadeout.verdict.reasons import Remarks

#: The shares of the error for a fitted rate, and for the rest.
FIT_SHARE, _REST_SHARE = 0.43, 0.9
#: The effect of a fit's error is measured by a shift of this many errors, which stands out of the
#: noise.
_SHIFT = 8.0

#: The chances that a question asks for, at any rate.
ChancesAt = Callable[[Baseline, Effort], Chances]


@dataclass(frozen=True, eq=False)
class Rate:
    baseline: Baseline
    fit: RateFit | None = None

    @classmethod
    def find(
        cls, baseline: Baseline, effort: Effort, slope: float, slope_per_case: float = 0.0
    ) -> "Rate":
        """The slopes say how far a chance is expected to move for each unit of ln β."""
        asked, fitted = baseline.asked, None
        if prevalence := asked.surveyed_prevalence:

            def wanted(cases: float, _: float) -> float:
                return 0.8 * FIT_SHARE * effort.error / (slope + slope_per_case * cases)

            budget, seed = Budget(effort.budget.left(0.4)), int(effort.rng().integers(2**40))
            fitted = fit(baseline.unit, prevalence, wanted, effort.method, budget, seed)
            asked = asked.model_copy(update={"beta": fitted.beta})
        return cls(baseline.at(*beta_and_r0(asked, baseline.network)), fitted)

    @property
    def error(self) -> float:
        """The standard error of ln β."""
        return self.fit.error if self.fit else 0.0

    @property
    def remarks(self) -> Remarks:
        return (*self.fit.doubts, *self.fit.notes) if self.fit else ()

    def rest_of(self, effort: Effort) -> Effort:
        """The effort for all but the fit."""
        return effort.with_error(_REST_SHARE * effort.error) if self.error else effort

    def added_errors(self, found: Chances, at: ChancesAt, effort: Effort) -> np.ndarray:
        if not self.error:
            return np.zeros_like(found.errors)
        baseline, factor = self.baseline, math.exp(_SHIFT * self.error)
        # Both ways, since a chance near 0 or 1 has room to move in only one.
        squares = []
        for shift, share in ((factor, 0.5), (1 / factor, 1.0)):
            rough = effort.with_error(min(_SHIFT / 4 * effort.error, 0.1)).with_share(share)
            moved = at(baseline.at(baseline.beta * shift, baseline.r0 * shift), rough)
            squares.append((moved.values - found.values) ** 2 - found.errors**2 - moved.errors**2)
        return np.sqrt(np.maximum(np.mean(squares, axis=0), 0)) / _SHIFT
