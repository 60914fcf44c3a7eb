"""The exact chance that plain SIS is extinct by times too late for any stepping to reach.

Weakly joined communities may take that long to settle. The resolvent's cost does not grow with the
time.
"""

import numpy as np
from scipy import special

from fadeout.kernels.levels import EMPTY, LevelChain, occupation
from fadeout.methods.exact.master_solver import FLOOR, sojourn_times
from fadeout.support import clock
from fadeout.support.blas import one_blas_thread

#: The resolvent reaches a time in this many stages or up to ten times more, with corrections up to
#: this order. That leaves about 1e-7, and more of either would lose as much to rounding.
_STAGES, _ORDER = 50, 7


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
