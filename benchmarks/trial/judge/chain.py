"""The long run of one model, and its chance of extinction by a given time."""

import math
from functools import cached_property, partial
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from benchmarks.trial.judge.evolution import Evolution
from benchmarks.trial.judge.krylov import Map, UnsettledError, leading_vector, power
from benchmarks.trial.judge.model import Model

#: Added to every rate of leaving, so that rounding cannot make a pivot negative. It moves no
#: eigenvector, and is below the rate at which the drawn communities die or reinfect each other.
_SHIFT = 1e-11
#: An iteration has settled when no chance that matters moves by more than this share.
_SETTLED, _MOST_ITERATIONS = 1e-7, 400
#: In periods: long enough for one application to damp the fast modes.
_SHORTEST_SPAN = 4.0
#: Stepping through this many spans costs no more than Arnoldi's method.
_STEPPED_SPANS = 12
#: Cells of a cycle. Rounds of treatment, and the 96 parts in which fadeout reports, fall on edges.
_CELLS = 480


class Chain:
    def __init__(self, model: Model) -> None:
        self.model, self._evolution = model, Evolution(model)
        self.states, period = self._evolution.states, model.period or _SHORTEST_SPAN
        self._span = period * math.ceil(_SHORTEST_SPAN / period)

    @cached_property
    def qsd(self) -> np.ndarray:
        """At the start of a cycle, before any round of treatment."""
        if self.model.period:
            apply = partial(self._survivors, start=0.0)
            return self._settle(apply, leading_vector(apply, self._uniform))
        return self._settle(
            lambda vector: np.r_[self._factors.solve(vector[:-1]), 0], self._uniform
        )

    def long_run(self) -> dict[str, Any]:
        """ln τ, and means over a cycle of the distribution among the outbreaks that still last."""
        if self.model.period:
            mean, found = self._through_a_cycle(self.model.period)
        else:
            # A sum of positive terms, which keeps its precision however long τ is.
            mean, decay = self.qsd[:-1], (self._evolution.steady_generator @ self.qsd)[-1]
            found = {"ln_mte": -math.log(decay), "mean_time": 1 / decay}
        infectious = self.states.infectious.sum(axis=1)
        return found | {
            "infectious": (mean @ self.states.infectious).tolist(),
            "infectious_sd": math.sqrt(mean @ (infectious - mean @ infectious) ** 2),
            "qsd": np.bincount(self.states.cases, mean).tolist(),
        }

    def takeoff(self) -> np.ndarray:
        """By class: a first case's chance to last very long, beside an established infection's.

        That is the QSD, except in plain SIS. There the documented chance is the prevalence on the
        reversed network, which by duality compares with everyone being infected.
        """
        if self.model.period:
            backward = partial(self._evolution.backward, start=0.0, end=self._span)
            lasting = leading_vector(backward, self._uniform)
        else:
            solve = partial(self._factors.solve, trans="T")
            lasting = self._settle(lambda vector: np.r_[solve(vector[:-1]), 0], self._uniform)
        sizes, first_cases = self.model.sizes, self.states.first_cases
        established = first_cases(sizes) if self.model.is_plain else self.qsd
        singles = np.array([first_cases(one) for one in np.diag(np.minimum(sizes, 1))])
        return np.minimum(singles @ lasting / (established @ lasting), 1)

    def extinct(self, chances: np.ndarray, times: list[float]) -> list[float]:
        """By each of the rising `times`."""
        model, span, now, found = self.model, self._span, 0.0, []
        last_round = model.rounds * model.every if 0 < model.rounds < math.inf else 0
        for time in times:
            repeats_from = span * math.ceil(max(now, last_round) / span)
            if (spans := int((time - repeats_from) // span)) > _STEPPED_SPANS:
                alive = np.r_[self._evolution.forward(chances, now, repeats_from)[:-1], 0]
                chances = power(partial(self._survivors, start=repeats_from), alive, spans)
                now = repeats_from + spans * span
            chances, now = self._evolution.forward(chances, now, time), time
            found.append(float(1 - chances[:-1].sum()))
        return found

    @property
    def _uniform(self) -> np.ndarray:
        return np.r_[np.ones(len(self.states) - 1), 0] / (len(self.states) - 1)

    @cached_property
    def _factors(self) -> Any:
        """Without pivoting, solving adds only positive numbers, so tiny chances stay precise."""
        generator = self._evolution.steady_generator[:-1, :-1]
        shifted = (_SHIFT * sparse.eye_array(generator.shape[0]) - generator).tocsc()
        return splu(shifted, "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})

    def _survivors(self, chances: np.ndarray, start: float) -> np.ndarray:
        return np.r_[self._evolution.forward(chances, start, start + self._span)[:-1], 0]

    def _settle(self, apply: Map, vector: np.ndarray) -> np.ndarray:
        """Power iteration, which also watches the tiny chance of the last case."""
        last_case = np.flatnonzero(self.states.cases == 1)
        for _ in range(_MOST_ITERATIONS):
            before, vector = vector, apply(vector)
            vector /= vector.sum()
            tails = vector[last_case].sum(), before[last_case].sum()
            if math.isclose(*tails, rel_tol=_SETTLED) and np.abs(vector - before).sum() < _SETTLED:
                return vector
        raise UnsettledError

    def _through_a_cycle(self, period: float) -> tuple[np.ndarray, dict[str, Any]]:
        chances, mean, alive, dead = self.qsd, np.zeros(len(self.states) - 1), 0.0, [0.0]
        for start, end in pairwise(np.linspace(0, period, _CELLS + 1).tolist()):
            chances = self._evolution.forward(chances, start, (start + end) / 2)
            mean += chances[:-1] / chances[:-1].sum() / _CELLS
            alive += chances[:-1].sum() / _CELLS
            chances = self._evolution.forward(chances, (start + end) / 2, end)
            dead.append(chances[-1])
        # Of the dead and the living, the smaller share is the precise one.
        decay = -math.log1p(-dead[-1]) if dead[-1] < 0.5 else -math.log(chances[:-1].sum())
        return mean, {
            "ln_mte": math.log(period / decay),
            # Every later cycle repeats the first, among those that are left.
            "mean_time": period * alive / dead[-1],
            "dead_by_phase": (np.array(dead) / dead[-1]).tolist(),
        }
