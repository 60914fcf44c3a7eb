"""The Markov chain of a class model beyond plain SIS, and how it moves in time.

A state of the chain is the number of each class in each compartment, as the states of the table are
called here. States with no case are left out, and a move to one of them is a loss. A round that
cures a share c of the cases is the same as curing them at rate 1 for a time −ln(1 − c), while
nothing else happens.
"""

import math
from collections.abc import Iterator
from functools import cache, cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse, special

from fadeout.kernels.sweeps import Inflows, evolve
from fadeout.methods.exact.class_model import ClassModel
from fadeout.support import clock

#: The ticks of one call, on average. Poisson weights this far from a mean still fit in a double.
_MOST_TICKS = 400.0
#: Curing for this long leaves 1e-16 of the cases.
_SURE_CURE = 37.0


class Piece(NamedTuple):
    """A stretch in which no rate changes. A round of treatment has no `number` and no length."""

    start: float
    end: float
    number: int | None


def ln_state_count(model: ClassModel) -> float:
    sizes, compartments = model.sizes, model.table.count
    ways = special.gammaln(sizes + compartments + 1) - special.gammaln(sizes + 1)
    return float((ways - special.gammaln(compartments + 1)).sum())


class TableChain:
    def __init__(self, model: ClassModel) -> None:
        self.model, table = model, model.table
        own = [_occupations(int(size), table.count) for size in model.sizes]
        picks = np.indices([len(each) for each in own], np.int32).reshape(len(own), -1)
        counts = np.stack([each[pick] for each, pick in zip(own, picks, strict=True)], axis=1)
        cases = counts[:, :, table.case_states].sum(axis=2)
        order = np.argsort(cases.sum(axis=1), kind="stable")[(~cases.any(axis=1)).sum() :]
        #: Entry [state, class, compartment]; and by state and class, the cases and the infectious.
        self.counts, self.cases = counts[order], cases[order]
        self.infectious = self.counts[:, :, table.infectious_states].sum(axis=2)
        self.susceptible = model.sizes - self.counts.sum(axis=2)
        self._own, self._places = own, np.full(len(counts), -1)
        self._places[order] = np.arange(len(order))
        self._keys, self._picks = order, picks[:, order]
        self._strides = np.r_[np.cumprod([len(each) for each in own[:0:-1]])[::-1], 1].astype(int)
        self.transmission = cache(self._transmission)
        self._flows = cache(self._oriented)

    def __len__(self) -> int:
        return len(self.counts)

    def find(self, counts: np.ndarray) -> np.ndarray:
        """The state of each entry [row, class, compartment]; -1 for one with no case."""
        picks = [self._pick(number, counts[:, number]) for number in range(len(self._own))]
        return self._places[self._strides @ np.array(picks)]

    @cached_property
    def progression(self) -> tuple[sparse.csr_array, np.ndarray]:
        """The rates from state to state at which nodes move on, and each state's loss."""
        return self._matrix(self._moves())

    def case_changes(self) -> np.ndarray:
        """Entry [0 or 1, state, class] is the rate at which moves add a case, or remove one."""
        rates, cases = np.zeros((2, *self.cases.shape)), self.model.table.case_states
        for number, left, entered, own in self._moves():
            if (left in cases) != (entered in cases):
                rates[int(left in cases), :, number] += own
        return rates

    def _moves(self) -> Iterator[tuple[int, int, int, np.ndarray]]:
        table = self.model.table
        for (left, entered), rates in zip(table.move_ends, self.model.move_rates, strict=True):
            counts = self.susceptible if left == table.count else self.counts[:, :, left]
            yield from ((n, left, entered, counts[:, n] * rate) for n, rate in enumerate(rates))

    def infection_rates(self, rates: np.ndarray) -> np.ndarray:
        """By state and class, under these rates between classes."""
        return self.susceptible * (self.infectious @ rates.T)

    def _transmission(self, number: int = 0) -> sparse.csr_array:
        """With timed contacts, that of one slice."""
        rates, cycle = self.model.rates, self.model.cycle
        if cycle and cycle.meetings:
            slices, sources, targets, activity = cycle.meetings
            now, open_ = slices == number, np.zeros_like(rates)
            np.add.at(open_, (targets[now], sources[now]), activity[now])
            rates = rates * open_
        caught, table = self.infection_rates(rates).T, self.model.table
        ends = table.count, table.infected_state
        return self._matrix((n, *ends, own) for n, own in enumerate(caught))[0]

    def pieces(self, time: float, end: float) -> Iterator[Piece]:
        treatment, cycle = self.model.treatment, self.model.cycle
        rounds = treatment.times(time, end) if treatment else []
        for number, (start, stop) in enumerate(pairwise([time, *rounds, end])):
            if number:
                yield Piece(start, start, None)
            stretches = cycle.slices(start, stop) if cycle else [(start, stop, 0)]
            yield from (Piece(*stretch) for stretch in stretches if stretch[1] > stretch[0])

    def apply(self, piece: Piece, values: np.ndarray, backward: bool = False) -> float:
        """Move chances on in place, and return what is lost. Backwards, they are of lasting."""
        cycle, treatment = self.model.cycle, self.model.treatment
        factor, duration = 1.0, piece.end - piece.start
        if piece.number is None:
            assert treatment
            duration = min(-special.log1p(-treatment.chances.max()), _SURE_CURE)
        elif cycle:
            factor = cycle.factors[piece.number]
        number = piece.number if self.model.is_timed or piece.number is None else 0
        steady, varying, loss = self._flows(number, backward)
        rate = float((steady.leaving + factor * varying.leaving).max())
        if rate * duration == 0:
            return 0.0
        calls, lost = math.ceil(rate * duration / _MOST_TICKS), 0.0
        mean = rate * duration / calls
        ticks = np.arange(mean + 8 * math.sqrt(mean) + 14)
        weights = np.exp(ticks * math.log(mean) - mean - special.gammaln(ticks + 1))
        for _ in range(calls):
            clock.check()
            lost += evolve(steady, varying, factor, loss, rate, weights, values)
        return lost

    def _oriented(self, number: int | None, backward: bool) -> tuple[Inflows, Inflows, np.ndarray]:
        steady, loss = self._cures() if number is None else self.progression
        varying = sparse.csr_array(steady.shape) if number is None else self.transmission(number)
        return inflows(steady, loss, backward), inflows(varying, 0.0, backward), loss

    def _cures(self) -> tuple[sparse.csr_array, np.ndarray]:
        assert self.model.treatment
        table, treated = self.model.table, self.model.treatment.chances > 0
        return self._matrix(
            (
                number,
                compartment,
                table.cured_state,
                self.counts[:, number, compartment] * float(treated[number]),
            )
            for compartment, number in np.ndindex(len(table.cases), len(treated))
        )

    def _matrix(
        self, moves: Iterator[tuple[int, int, int, np.ndarray]]
    ) -> tuple[sparse.csr_array, np.ndarray]:
        """A move has a class, the compartments that a node leaves and enters, and its rates."""
        entries, loss, compartments = [], np.zeros(len(self)), self.model.table.count
        for number, left, entered, rates in moves:
            sources, unit = (
                np.flatnonzero(rates),
                np.eye(compartments + 1, compartments, dtype=np.int32),
            )
            after = self._pick(number, self.counts[sources, number] - unit[left] + unit[entered])
            shift = (after - self._picks[number, sources]) * self._strides[number]
            targets = self._places[self._keys[sources] + shift]
            loss[sources[targets < 0]] += rates[sources[targets < 0]]
            entries.append([part[targets >= 0] for part in (rates[sources], sources, targets)])
        rates, sources, targets = map(np.concatenate, zip(*entries, strict=True))
        return sparse.csr_array((rates, (sources, targets)), shape=(len(self),) * 2), loss

    def _pick(self, number: int, counts: np.ndarray) -> np.ndarray:
        digits = (self.model.sizes[number] + 1) ** np.arange(counts.shape[1])[::-1]
        return np.searchsorted(self._own[number] @ digits, counts @ digits)


def inflows(moves: sparse.csr_array, loss: np.ndarray | float, backward: bool = False) -> Inflows:
    rows = moves if backward else sparse.csr_array(moves.T)
    leaving = (moves.sum(axis=1) + loss).astype(float)
    return Inflows(rows.indptr.astype(np.int64), rows.indices.astype(np.int32), rows.data, leaving)


def _occupations(size: int, compartments: int) -> np.ndarray:
    """Every way to put up to `size` nodes into the compartments, in dictionary order."""
    ways = np.zeros((1, 0), np.int32)
    for _ in range(compartments):
        choices = size + 1 - ways.sum(axis=1)
        counts = np.arange(choices.sum()) - np.repeat(choices.cumsum() - choices, choices)
        ways = np.column_stack([np.repeat(ways, choices, axis=0), counts.astype(np.int32)])
    return ways
