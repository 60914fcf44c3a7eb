"""The exact chance that plain SIS is extinct by a given time.

Early times come from uniformisation, which adds only positive numbers. Once the rate of extinction
has become 1/τ, the curve is exponential. Weakly joined communities may take longer to get there
than any stepping can follow, so later times then come from the resolvent, whatever their size.
"""

import math

import numpy as np
from scipy import special

from fadeout.kernels import uniformisation
from fadeout.kernels.levels import EMPTY, LevelChain, occupation
from fadeout.methods.exact.class_model import ClassModel
from fadeout.methods.exact.master import Components
from fadeout.methods.exact.master_chain import build_chain, ordered_states
from fadeout.methods.exact.master_solver import FLOOR, sojourn_times
from fadeout.support import clock
from fadeout.support.blas import one_blas_thread

#: The most moves between states, and about the most steps, before the resolvent is cheaper.
_MOST_MOVES, _MOST_STEPS = 2e9, 2**16
#: The resolvent reaches a time in this many stages or up to ten times more, with corrections up to
#: this order. That leaves about 1e-7, and more of either would lose as much to rounding.
_STAGES, _ORDER = 50, 7
#: An exact chance is good to this, and rates or lifetimes that agree to it are equal.
_ACCURACY = 1e-6

#: The moves in one call of the kernel, about a fifth of a second.
_SLICE_MOVES = 2e8


def extinct_by(
    model: ClassModel, start: np.ndarray, times: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The chances and their errors, from these chances of each state."""
    chain, _ = build_chain(model, ordered_states(model))
    values = _by_ticks(chain, start, times, Components(model).ln_mte)
    errors, late = np.zeros(len(times)), np.isnan(values)
    if late.any():
        values[late], errors[late] = by_resolvent(chain, start, times[late])
    return values, np.where(errors > _ACCURACY, errors, 0.0)


def by_resolvent(
    chain: LevelChain, start: np.ndarray, times: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The chance of extinction by each time, and the size of the last correction to it.

    One subtraction-free solve moves the chain on by an exponential time of mean h. After m such
    stages a mode of rate λ has shrunk by z^m, where z = 1/(1 + hλ). The generating function of the
    Laguerre polynomials gives exp(−λt) = Σ_j L_j^(m−1)(t/h) z^m (1 − z)^j, which converges fast at
    m = t/h. So the chance at t is a sum over differences of the chances after m or more stages.
    """
    values, errors = np.zeros(len(times)), np.zeros(len(times))
    left = list(np.argsort(times))
    while left:
        stage = times[left[0]] / _STAGES
        served = [index for index in left if times[index] / stage <= 10 * _STAGES]
        lost = _lost_by_stage(chain, start, stage, round(times[served[-1]] / stage) + _ORDER)
        for index in served:
            stages = round(times[index] / stage)
            differences = [(-1) ** j * np.diff(lost[stages:], j)[0] for j in range(_ORDER + 1)]
            weights = special.eval_genlaguerre(
                np.arange(_ORDER + 1), stages - 1, times[index] / stage
            )
            terms = weights * differences
            values[index], errors[index] = terms.sum(), np.abs(terms[-2:]).sum()
        left = left[len(served) :]
    return values, errors


def _by_ticks(chain: LevelChain, start: np.ndarray, times: np.ndarray, ln_mte: float) -> np.ndarray:
    """NaN at the times that the ticks reach neither directly nor by the exponential tail."""
    leaving = chain.up_rate.sum(axis=1) + chain.down_rate.sum(axis=1) + chain.loss
    # A clock a little faster than every state keeps the ticks from alternating in parity.
    rate = 1.05 * leaving.max()
    staying, values = 1 - leaving / rate, start.copy()
    most_steps = min(_MOST_STEPS + 64 * len(chain.starts), _MOST_MOVES / (2 * chain.up_to.size))
    record, settled = np.zeros((0, 2)), False
    while not settled and _reached(len(record)) / rate < times.max() and len(record) < most_steps:
        # In the first steps, no path may have come down to extinction yet.
        steps = len(record) // 2 or 256 + 4 * len(chain.starts)
        steps = min(steps, max(int(_SLICE_MOVES / chain.up_to.size), 256 + 4 * len(chain.starts)))
        clock.check()
        record = np.r_[record, uniformisation.tick(chain, staying, rate, values, steps)]
        lost, alive = record[len(record) // 2 :].T
        expected = alive * math.exp(-ln_mte) / rate
        negligible = 1e6 * uniformisation.FLOOR
        settled = alive[0] < 1e-16 or np.allclose(lost, expected, _ACCURACY, negligible)
    horizon = _reached(len(record)) / rate
    lost, ticks = np.r_[0, record[:, 0].cumsum()], np.arange(len(record) + 1)

    def at(time: float) -> float:
        mean = rate * time
        weights = np.exp(special.xlogy(ticks, mean) - mean - special.gammaln(ticks + 1))
        return float((weights * lost).sum() / weights.sum())

    early, found = times <= horizon, np.full(len(times), np.nan)
    found[early] = [at(time) for time in times[early]]
    if settled:
        found[~early] = extend(at(horizon), times[~early] - horizon, ln_mte)
    return found


def extend(extinct: float, waits: np.ndarray, ln_mte: float) -> np.ndarray:
    """The chance of extinction after these further times, if survivors die at the rate 1/τ."""
    lifetimes = np.exp(np.minimum(np.log(waits) - ln_mte, 10))
    return extinct - (1 - extinct) * np.expm1(-lifetimes)


def _reached(steps: int) -> float:
    """The mean of a Poisson number that exceeds `steps` with a chance under 1e-15."""
    return max(math.sqrt(steps) - 4.5, 0.0) ** 2


def _lost_by_stage(chain: LevelChain, start: np.ndarray, stage: float, stages: int) -> np.ndarray:
    """The chance of extinction within 0, 1, ... exponential times of mean `stage`."""
    timed, widths = chain._replace(loss=chain.loss + 1 / stage), np.diff(chain.starts)
    offsets = np.r_[0, np.cumsum(widths**2)]
    values, lost = start.copy(), np.zeros(stages + 1)
    with one_blas_thread():
        sojourns = sojourn_times(timed, offsets, FLOOR, None)
        for number in range(stages):
            clock.check()
            powers = np.where(np.logical_or.reduceat(values != 0, chain.starts[:-1]), 0, EMPTY)
            occupation(timed, offsets, sojourns, values, powers)
            values = np.ldexp(values, np.repeat(np.maximum(powers, -2000), widths))
            lost[number + 1] = values @ chain.loss
            values /= stage
    return lost.cumsum()
