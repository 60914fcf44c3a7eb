"""The slowest mode of a chain of levels: its decay time and quasi-stationary distribution.

An eigensolver loses a decay rate below 1e-15 to rounding, so nothing here is ever subtracted.

1. Eliminate the levels from the top, taking each diagonal from its row's sum, as in the algorithm
   of Grassmann, Taksar and Heyman. That leaves the times spent in each level's states.
2. With those, apply the inverse of the generator again and again. Each level has a binary exponent
   of its own, so that ln τ may pass 709.
3. Stop once all states grow by the same factor, which is τ.
4. If a second mode decays almost as slowly, separate the two by Arnoldi's method, and go on.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.sparse.linalg import ArpackError, LinearOperator, eigs
from scipy.special import logsumexp

from fadeout.kernels.levels import EMPTY, LevelChain, eliminate, occupation
from fadeout.methods.exact.master_chain import level_seconds
from fadeout.support import clock

#: The widest bracket round ln τ that counts as exact: far below any use, and well above rounding.
TOLERANCE = 1e-9
#: Smaller sojourn times are dropped, because arithmetic on subnormal numbers is slow.
FLOOR = 1e-140
#: States this much rarer than their level have lost digits to the floor.
_NEGLIGIBLE = 1e-100
#: Where extinction is rare, each iteration gains a factor of about τ, and a few suffice. A round
#: that does not settle therefore means a second slow mode, and ends with Arnoldi's method.
_ROUNDS, _ITERATIONS = 6, 12
#: Arnoldi's method aims at rounding error. If it gives up, the next round tries again.
_ARNOLDI_TOLERANCE, _ARNOLDI_RESTARTS = 1e-13, 20
#: Just inside the range of a float's binary exponent.
_MOST_POWER = 999
#: Short enough for progress to show and for Ctrl-C to work.
_SLICE_SECONDS = 0.5

Progress = Callable[[float, str], None] | None


@dataclass(frozen=True, eq=False)
class Mode:
    ln_time: float
    #: The width of a bracket round `ln_time`.
    gap: float
    #: ln of each level's probability, and each state's share of its level.
    ln_levels: np.ndarray
    shares: np.ndarray

    def chances(self, chain: LevelChain) -> np.ndarray:
        return self.shares * np.repeat(np.exp(self.ln_levels), np.diff(chain.starts))


def slowest_mode(chain: LevelChain, progress: Progress = None, floor: float = FLOOR) -> Mode:
    """Inverse iteration, until every state grows by the same factor.

    The least and greatest factor bracket the decay time (Collatz and Wielandt).
    """
    widths = np.diff(chain.starts)
    offsets = np.r_[0, np.cumsum(widths**2)]
    sojourns = sojourn_times(chain, offsets, floor, progress)

    def advance(values: np.ndarray, powers: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        values, powers = values.copy(), powers.copy()
        occupation(chain, offsets, sojourns, values, powers)
        return values, powers

    # Starting from the lowest level gets the far tail right from the first step.
    values, powers = np.zeros(len(chain.loss)), np.full(len(widths), EMPTY)
    values[: widths[0]], powers[0] = 1.0, 0
    values, powers = advance(values, powers)
    for step in range(1, _ROUNDS * _ITERATIONS + 1):
        before, old_powers = values, powers
        values, powers = advance(before, old_powers)
        shift = powers.max() - old_powers.max()
        rescale = np.repeat(
            np.exp2(np.clip(powers - old_powers - shift, -_MOST_POWER, _MOST_POWER)), widths
        )
        counted = before > _NEGLIGIBLE
        factors = (values * rescale)[counted] / before[counted]
        gap = float(1 - factors.min() / factors.max())
        powers = np.where(powers > EMPTY // 2, powers - powers.max(), EMPTY)
        if gap < TOLERANCE:
            break
        if step % _ITERATIONS == 0:
            values = _arnoldi(advance, values, powers, shift, widths)
    sums = np.add.reduceat(values, chain.starts[:-1])
    with np.errstate(divide="ignore"):
        ln_levels = np.log(sums) + powers * math.log(2)
    ln_time = math.log(np.median(factors)) + float(shift) * math.log(2)
    shares = values / np.repeat(np.where(sums > 0, sums, 1.0), widths)
    return Mode(ln_time, gap, ln_levels - logsumexp(ln_levels), shares)


def sojourn_times(
    chain: LevelChain, offsets: np.ndarray, floor: float, progress: Progress
) -> np.ndarray:
    """Eliminate the levels from the top, a slice at a time."""
    sojourns, lost = np.zeros(offsets[-1]), np.zeros(len(chain.loss))
    remaining = np.r_[0, level_seconds(np.diff(chain.starts)).cumsum()]
    top = len(offsets) - 2
    while top >= 0:
        clock.check()
        bottom = min(top, int(np.searchsorted(remaining, remaining[top + 1] - _SLICE_SECONDS)))
        eliminate(chain, top, bottom, floor, offsets, sojourns, lost)
        top = bottom - 1
        if progress:
            progress(1 - remaining[bottom] / remaining[-1], "solving the master equation")
    return sojourns


def _arnoldi(
    advance: Callable[[np.ndarray, np.ndarray], tuple[np.ndarray, np.ndarray]],
    values: np.ndarray,
    powers: np.ndarray,
    shift: int,
    widths: np.ndarray,
) -> np.ndarray:
    """Improve an iterate when a second mode decays almost as slowly as the first.

    The unknown is each state's ratio to the iterate, so that rare states stay accurate.
    """
    scale = np.maximum(values, _NEGLIGIBLE**2)

    def grow(ratios: np.ndarray) -> np.ndarray:
        grown, grown_powers = advance(ratios * scale, powers)
        rescale = np.exp2(np.clip(grown_powers - powers - shift, -_MOST_POWER, _MOST_POWER))
        return grown * np.repeat(rescale, widths) / scale

    size = len(values)
    operator = LinearOperator((size, size), grow, dtype=float)
    if size < 3:
        roots, vectors = np.linalg.eig(np.column_stack([grow(unit) for unit in np.eye(size)]))
    else:
        try:
            roots, vectors = eigs(
                operator, 1, v0=values / scale, tol=_ARNOLDI_TOLERANCE, maxiter=_ARNOLDI_RESTARTS
            )
        except ArpackError:
            return values
    ratios = np.abs(vectors[:, np.abs(roots).argmax()])
    return ratios / ratios.max() * scale
