"""The master equation in time, by the classical Runge-Kutta method with a smooth season."""

import math
from functools import cached_property
from itertools import pairwise

import numpy as np
from numba import njit
from scipy import sparse

from benchmarks.trial.judge.model import Model
from benchmarks.trial.judge.states import States

#: A step is at most the shortest mean stay in a state, which keeps every chance positive. On tiny
#: graphs that would be too rough, so it is also at most this many periods.
_LONGEST_STEP = 0.01
#: Times closer than this differ by rounding alone.
_SAME_TIME = 1e-9


class Evolution:
    def __init__(self, model: Model) -> None:
        self.model, self.states = model, States(model)
        progression = self.states.progression()
        # The real part is the progression, and the imaginary part the infection, which the season
        # multiplies. So the two share one pattern of entries.
        self._generators = [
            progression + 1j * self.states.infection(rates) for _, rates in model.contacts
        ]
        stays = [each.diagonal() for each in self._generators]
        fastest = max((-stay.real - (1 + model.season) * stay.imag).max() for stay in stays)
        self._step = 1 / max(fastest, 1 / _LONGEST_STEP)
        self._round = self.states.round_of_treatment() if model.rounds else []

    @property
    def steady_generator(self) -> sparse.csr_array:
        """Among the states with a case and the one without, where nothing changes with time."""
        (only,) = self._generators
        return only.real + only.imag

    def forward(self, chances: np.ndarray, start: float, end: float) -> np.ndarray:
        """A round at `start` is given, and one at `end` is not."""
        for first, last, contacts, treats in self._stretches(start, end):
            for matrix in self._round if treats else ():
                chances = matrix @ chances
            chances = self._integrate(self._generators[contacts], chances, first, last)
        return chances

    def backward(self, values: np.ndarray, start: float, end: float) -> np.ndarray:
        """From each state at `start`, the expectation of `values` at `end`."""
        for first, last, contacts, treats in reversed(self._stretches(start, end)):
            # The season is an even function, so negative times run through it backwards.
            values = self._integrate(self._transposed[contacts], values, -last, -first)
            for matrix in reversed(self._round) if treats else ():
                values = values @ matrix
        return values

    @cached_property
    def _transposed(self) -> list[sparse.csr_array]:
        return [each.T.tocsr() for each in self._generators]

    def _stretches(self, start: float, end: float) -> list[tuple[float, float, int, bool]]:
        """Each one's ends, the number of its contacts, and whether it begins with a round."""
        model, changes = self.model, [time for time, _ in self.model.contacts]
        cycle, rounds = model.cycle or 2 * end + 1, []
        if model.every:
            first, last = (math.ceil((time - _SAME_TIME) / model.every) for time in (start, end))
            rounds = [max(k * model.every, start) for k in range(first, min(last, model.rounds))]
        turns = range(int(start // cycle), math.ceil(end / cycle))
        cuts = {start, end, *rounds, *(turn * cycle + time for turn in turns for time in changes)}
        return [
            (a, b, int(np.searchsorted(changes, (a + b) / 2 % cycle, "right")) - 1, a in rounds)
            for a, b in pairwise(sorted(time for time in cuts if start <= time <= end))
        ]

    def _integrate(
        self, matrix: sparse.csr_array, vector: np.ndarray, start: float, end: float
    ) -> np.ndarray:
        steps = math.ceil((end - start) / self._step)
        times = np.linspace(start, end, 2 * steps + 1)
        factors = 1 + self.model.season * np.cos(2 * np.pi * times / (self.model.cycle or 1))
        rows, columns = (each.astype(np.uint32) for each in (matrix.indptr, matrix.indices))
        return _runge_kutta(rows, columns, matrix.data, factors, (end - start) / steps, vector)


@njit(cache=True)
def _runge_kutta(
    rows: np.ndarray,
    columns: np.ndarray,
    rates: np.ndarray,
    factors: np.ndarray,
    step: float,
    vector: np.ndarray,
) -> np.ndarray:
    """`factors` holds the season at every half step."""
    now, later, probe, next_probe = vector.copy(), vector.copy(), vector.copy(), vector.copy()
    for number in range(len(factors) // 2):
        for half, weight, reach in ((0, 1, 0.5), (1, 2, 0.5), (1, 2, 1.0), (2, 1, 0.0)):
            factor = factors[2 * number + half]
            for state in range(len(now)):
                slope = 0.0
                for entry in range(rows[state], rows[state + 1]):
                    slope += (rates[entry].real + factor * rates[entry].imag) * probe[
                        columns[entry]
                    ]
                later[state] += step * weight / 6 * slope
                next_probe[state] = now[state] + step * reach * slope
            probe, next_probe = next_probe, probe
        for state in range(len(now)):
            now[state] = probe[state] = later[state]
    return now
