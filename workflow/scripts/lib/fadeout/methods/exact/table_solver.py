"""The slowest mode of a chain beyond plain SIS. As in SIS, nothing is ever subtracted.

With constant rates it is iterative aggregation (Stewart, Introduction to the Numerical Solution of
Markov Chains, 1994):

1. Sweep over the states, which settles how the compartments are filled at each number of cases.
2. Counting only each class's cases leaves a chain like that of SIS. Solve it (master_solver.py).
   That settles the rare states and the slow trade between communities at once.

If the rates repeat, chances are moved on by whole cycles until no state's share grows any more.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse

from fadeout.kernels.sweeps import FLOOR, balance
from fadeout.methods.deaths_in_cycle import FirstCycle, by_phase, is_short
from fadeout.methods.exact.class_model import ClassModel
from fadeout.methods.exact.master_chain import build_chain, full_cost, ordered_states
from fadeout.methods.exact.master_solver import slowest_mode
from fadeout.methods.exact.table_chain import TableChain, inflows, ln_state_count
from fadeout.support import clock

#: Building more states than this takes over 2 GB.
_MOST_STATES = 2e6
#: ln τ has settled when it has moved by less than this over so many rounds.
_SETTLED, _QUIET_ROUNDS = 2e-8, 5
#: What may be left to change, as a share, in any state's chance.
_REMAINING = 1e-6
#: A solve with constant rates takes about this many rounds, and none takes more than the second.
_USUAL_ROUNDS, _MOST_ROUNDS = 30, 2000
#: Costs are rough, so a solve that was judged to fit may take this many times its usual work.
_LEEWAY = 1.5
#: The share of step 2's correction that a round takes. Where the infection comes in waves, the
#: whole of it overshoots, and the rounds swing to and fro for ever.
_CORRECTION = 0.6
#: Chances are plain doubles here, so a larger ln τ is not to be trusted.
_DEEPEST = 580.0
#: Constant rates, or a short cycle, are moved on by about this long between looks.
_STRIDE = 4.0
#: Nominal seconds for one rate in one tick or sweep, and for one piece of a cycle.
_ENTRY_SECONDS, _PIECE_SECONDS = 1.5e-9, 4e-5
#: Averages over a cycle take Gauss's two points in stretches of at most this long.
_STRETCH = 0.25


@dataclass(frozen=True, eq=False)
class TableMode:
    ln_time: float
    #: 0 if the iteration settled; otherwise how far it still moved.
    gap: float
    #: Each state's chance in the QSD: at the start of a cycle, and on average over it.
    at_start: np.ndarray
    mean: np.ndarray
    #: If the rates repeat: the hazard's share in each part of the cycle; and more if τ is short.
    deaths_by_phase: list[float] | None = None
    first_cycle: FirstCycle | None = None


def table_cost(model: ClassModel) -> float:
    """Rough CPU seconds to solve; infinite when the states will not fit."""
    if ln_state_count(model) > math.log(_MOST_STATES):
        return math.inf
    sweep = _sweep_seconds(model)
    if model.period is None:
        rounds = 16 + model.delay
        return float(sweep * (200 + 4 * rounds * _sweeps(model)) + rounds * full_cost(model))
    return settling_time(model) * seconds_per_period(model) + 200 * sweep


def _sweep_seconds(model: ClassModel) -> float:
    moves = np.minimum(model.sizes, len(model.table.moves) + 1).sum()
    return float(_ENTRY_SECONDS * math.exp(ln_state_count(model)) * (moves + 2))


def settling_time(model: ClassModel) -> float:
    """About how long the infection takes to settle, and then to fall to extinction."""
    return max(5 * (model.period or 0.0), 80 + 15 * model.delay)


def seconds_per_period(model: ClassModel) -> float:
    """To move the chances on by one infectious period."""
    sweep = _sweep_seconds(model)
    pieces = len(model.cycle.factors) / model.cycle.length if model.cycle else 0.0
    pieces += 3 / model.treatment.every if model.treatment else 0.0
    leaving = model.leaving_rates.max(axis=0) @ model.sizes
    ticks = leaving + model.sizes @ model.contacts().sum(axis=1) / 4
    return float(sweep * (1.5 * ticks + 30 * pieces) + _PIECE_SECONDS * pieces)


def table_mode(chain: TableChain, most_seconds: float) -> TableMode:
    """`most_seconds` is nominal, so that where the solver gives up does not depend on a clock."""
    model = chain.model
    if model.period is None:
        rounds = _USUAL_ROUNDS * max(most_seconds / table_cost(model), _LEEWAY)
        return _by_aggregation(chain, int(min(rounds, _MOST_ROUNDS)))
    values = np.full(len(chain), FLOOR)
    values[chain.find(endemic_guess(model))] = 1.0
    decay, gap = settle(chain, values, 0.0, strides_within(model, most_seconds))
    return _over_one_cycle(chain, values, -math.log(max(decay, FLOOR)), gap)


def strides_within(model: ClassModel, seconds: float) -> int:
    time = max(seconds / seconds_per_period(model), _LEEWAY * settling_time(model))
    return math.ceil(min(time / stride(model), _MOST_ROUNDS))


def endemic_guess(model: ClassModel) -> np.ndarray:
    """Everyone is infectious. Starting from above, a slow community shows as growth elsewhere."""
    counts = np.zeros((1, len(model.sizes), model.table.count), int)
    counts[0, :, model.table.infectious_states[0]] = model.sizes
    return counts


def stride(model: ClassModel) -> float:
    period = model.period
    return _STRIDE if period is None else period * math.ceil(_STRIDE / period)


class Settling:
    """Whether a vector that is moved on again and again has become the slowest mode.

    A state that is too rare so far grows, by at least one part in the number of rounds. So a false
    plateau, on which whole communities have yet to die, is not taken for the mode.
    """

    def __init__(self) -> None:
        self.rounds, self.gap, self._decay = 0, 1.0, math.inf

    def has_settled(self, before: np.ndarray, after: np.ndarray, decay: float) -> bool:
        self.rounds += 1
        growth = (after / np.maximum(before, 1e30 * FLOOR)).max() - 1
        change = abs(decay - self._decay) / max(decay, FLOOR)
        self.gap, self._decay = float(max(growth, change) * self.rounds), decay
        return self.gap < _REMAINING


def settle(
    chain: TableChain, values: np.ndarray, time: float, rounds: int, backward: bool = False
) -> tuple[float, float]:
    """Iterate in place. Returns the decay rate, which is found only forwards, and the gap."""
    length, settling = stride(chain.model), Settling()
    for _ in range(rounds):
        before = values.copy()
        hazard = 0.0
        # Scaled back after each piece, since a whole cycle may leave next to nothing.
        for piece in list(chain.pieces(time, time + length))[:: -1 if backward else 1]:
            hazard += rescaled(chain.apply(piece, values, backward), values)
        decay = 1.0 if backward else hazard / length
        if settling.has_settled(before, values, decay):
            return decay, 0.0
    return decay, settling.gap


def rescaled(lost: float, values: np.ndarray) -> float:
    """Scale chances that summed to 1 back to 1. Returns −ln of the share that was left."""
    left = values.sum()
    values /= left
    return -math.log1p(-lost) if lost < 0.5 else -math.log(left)


def _over_one_cycle(
    chain: TableChain, at_start: np.ndarray, ln_time: float, gap: float
) -> TableMode:
    period, values, mean = chain.model.period, at_start.copy(), np.zeros(len(chain))
    assert period
    stretches, lived, earlier = [], 0.0, 0.0
    for piece in chain.pieces(0.0, period):
        count = max(math.ceil((piece.end - piece.start) / _STRETCH), 1)
        for start, end in pairwise(np.linspace(piece.start, piece.end, count + 1)):
            points = start + (end - start) * np.array([0, 0.5 - 12**-0.5, 0.5 + 12**-0.5, 1])
            hazard = 0.0
            for number, (first, last) in enumerate(pairwise(points)):
                if piece.number is not None or number == 0:
                    lost = chain.apply(piece._replace(start=first, end=last), values)
                    hazard += rescaled(lost, values)
                weight = (number < 2) * (end - start) / 2
                mean += weight / period * values
                lived += weight * math.exp(-earlier - hazard)
            earlier += hazard
            stretches.append((start, max(end, start + 1e-9 * period), max(hazard, FLOOR)))
    starts, ends, hazards = np.array(stretches).T
    deaths = by_phase(starts, ends, np.log(hazards), period)
    first = None
    if is_short(ln_time, period):
        ln_dying = np.log(-np.expm1(-hazards)) - (hazards.cumsum() - hazards)
        shares = by_phase(starts, ends, ln_dying, period)
        first = FirstCycle(lived / -math.expm1(-earlier), 0.0, shares)
    return TableMode(ln_time, gap if ln_time < _DEEPEST else 1.0, at_start, mean, deaths, first)


def _sweeps(model: ClassModel) -> int:
    """In a round. Chances move between compartments by about one node in a sweep."""
    return int(4 + model.nodes**0.5)


def _by_aggregation(chain: TableChain, rounds: int) -> TableMode:
    model, (progression, loss) = chain.model, chain.progression
    flows = inflows(progression + chain.transmission(0), loss)
    levels = ordered_states(model)
    coarse, _ = build_chain(model, levels)
    digits = np.r_[np.cumprod(model.sizes[:0:-1] + 1)[::-1], 1]
    group = np.argsort(levels @ digits)[chain.cases @ digits - 1]
    gather = sparse.csr_array((np.ones(len(chain)), (group, np.arange(len(chain)))))
    ups, downs = chain.case_changes()
    ups += chain.infection_rates(model.rates)
    downs[chain.cases.sum(axis=1) == 1] = 0

    values, decay, history = np.full(len(chain), 1 / len(chain)), 0.0, list[tuple[float, float]]()
    gap = 1.0
    while gap >= _SETTLED and len(history) < rounds:
        clock.check()
        balance(flows, values, decay, _sweeps(model))
        masses = gather @ values
        inside = values / masses[group]
        mode = slowest_mode(
            coarse._replace(
                up_rate=gather @ (inside[:, None] * ups),
                down_rate=gather @ (inside[:, None] * downs),
                loss=gather @ (inside * loss),
            )
        )
        masses = masses ** (1 - _CORRECTION) * mode.chances(coarse) ** _CORRECTION
        values = np.maximum(inside * masses[group] / masses.sum(), FLOOR)
        decay = math.exp(-mode.ln_time)
        history.append((mode.ln_time, values @ chain.infectious.sum(axis=1) / model.nodes))
        if len(history) >= _QUIET_ROUNDS:
            gap = float(np.ptp(history[-_QUIET_ROUNDS:], axis=0).max())
    gap = 1.0 if mode.ln_time > _DEEPEST else 0.0 if gap < _SETTLED else gap
    return TableMode(mode.ln_time, gap, values, values)
