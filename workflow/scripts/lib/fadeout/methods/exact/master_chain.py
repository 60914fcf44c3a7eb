"""The Markov chain of a class model's infected counts, and what it costs to solve."""

import math

import numpy as np

from fadeout.kernels.levels import LevelChain
from fadeout.methods.exact.class_model import ClassModel

#: Listing this many states and their moves takes about as much memory as the solver may.
MAX_STATES = 4_000_000
#: What a laptop can spare. The solver keeps a dense block of width² numbers for each level.
MAX_BYTES = 2e9
#: Seconds to eliminate a level, as coefficients of width⁰ to width³. Rough, but they decide what
#: is refused, and when `auto` solves exactly.
_LEVEL_SECONDS = (5e-6, 1e-6, 1.2e-8, 6e-11)


def all_states(model: ClassModel) -> np.ndarray:
    return states_between(np.zeros_like(model.sizes), model.sizes)


def ordered_states(model: ClassModel) -> np.ndarray:
    """The infected counts, in the order of the model's chain."""
    states = all_states(model)
    return states[np.argsort(states.sum(axis=1), kind="stable")]


def states_between(low: np.ndarray, high: np.ndarray) -> np.ndarray:
    """The infected counts in a box, one state per row, without the extinct state."""
    states = np.indices(tuple(high - low + 1)).reshape(len(low), -1).T + low
    return states if low.any() else states[1:]


def build_chain(model: ClassModel, states: np.ndarray) -> tuple[LevelChain, np.ndarray]:
    """The chain on these states, and each level's total infected. Any move off them is a loss."""
    totals = states.sum(axis=1)
    order = np.argsort(totals, kind="stable")
    states = states[order]
    infected, starts = np.unique(totals[order], return_index=True)
    low = states.min(axis=0)
    shape = states.max(axis=0) - low + 1
    strides = np.r_[np.cumprod(shape[:0:-1])[::-1], 1]
    keys = (states - low) @ strides
    index = np.full(shape.prod(), -1)
    index[keys] = np.arange(len(states))
    loss = np.zeros(len(states))

    def moves(step: int, rates: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        targets = index.take(keys[:, None] + step * strides, mode="clip")
        kept = (targets >= 0) & (states != (low + shape - 1 if step > 0 else low))
        loss[:] += np.where(kept, 0.0, rates).sum(axis=1)
        return np.where(kept, targets, 0), np.ascontiguousarray(np.where(kept, rates, 0.0))

    up = moves(1, (model.sizes - states) * (states @ model.rates.T))
    down = moves(-1, states * model.recovery_rates)
    return LevelChain(np.r_[starts, len(states)], *up, *down, loss), infected


def full_cost(model: ClassModel) -> float:
    """Rough CPU seconds to solve on all states; infinite when they will not fit."""
    if np.log(model.sizes + 1.0).sum() > math.log(MAX_STATES):
        return math.inf
    widths = np.ones(1)
    for size in model.sizes:
        sums = np.r_[widths, np.zeros(size)].cumsum()
        widths = sums - np.r_[np.zeros(size + 1), sums[: len(widths) - 1]]
    if 8 * (widths**2).sum() > MAX_BYTES:
        return math.inf
    return float(level_seconds(widths).sum())


def level_seconds(widths: np.ndarray) -> np.ndarray:
    """Rough CPU seconds for levels of these numbers of states."""
    return np.polynomial.polynomial.polyval(widths, _LEVEL_SECONDS)
