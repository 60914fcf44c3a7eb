"""Subtraction-free elimination of a Markov chain that moves one level at a time.

Level l holds states `starts[l]:starts[l + 1]`. State s moves by class a to `up_to[s, a]` in the
next level at `up_rate[s, a]`, likewise down, and leaves the chain at `loss[s]`. A move that does
not exist has rate 0. Every diagonal comes from a row sum (Grassmann, Taksar and Heyman), so only
positive numbers are added and each result keeps its relative accuracy however small it is.

1. `eliminate` works from the top level down. It folds the excursions above a level into rates
   within it, and inverts those to get the time spent in each state before the level is left.
2. `occupation` uses these times to solve for any start: one sweep down, and one back up.
"""

import math
from typing import NamedTuple

import numpy as np

from fadeout.kernels.jit import allocator, inline, kernel, subroutine

#: The binary exponent of a level that holds nothing.
EMPTY = -(2**40)


class LevelChain(NamedTuple):
    starts: np.ndarray
    up_to: np.ndarray
    up_rate: np.ndarray
    down_to: np.ndarray
    down_rate: np.ndarray
    loss: np.ndarray


@kernel
def eliminate(
    chain: LevelChain,
    top: int,
    bottom: int,
    floor: float,
    offsets: np.ndarray,
    sojourns: np.ndarray,
    lost: np.ndarray,
) -> None:
    """Fill the blocks of levels `top` down to `bottom`, given those above.

    A block's entry [i, j] is the mean time spent in j, from i, before the chain first drops below
    the level; entries under `floor` become 0. `lost[i]` is the chance that it leaves instead.
    """
    starts, classes = chain.starts, chain.up_to.shape[1]
    for level in range(top, bottom - 1, -1):
        first, size = starts[level], starts[level + 1] - starts[level]
        block = sojourns[offsets[level] : offsets[level + 1]].reshape(size, size)
        leaving, exits = np.empty(size), np.empty(size)
        for i in range(size):
            leaving[i], exits[i] = chain.loss[first + i], 0.0
            for a in range(classes):
                leaving[i] += chain.up_rate[first + i, a] * lost[chain.up_to[first + i, a]]
                exits[i] += chain.down_rate[first + i, a]
            exits[i] += leaving[i]
        if level + 2 < len(starts):
            _add_excursions(chain, level, sojourns[offsets[level + 1] : offsets[level + 2]], block)
        _invert(block, exits)
        for i in range(size):
            row = block[i]
            for j in range(size):
                row[j] = row[j] if row[j] > floor else 0.0
        np.dot(block, leaving, lost[first : first + size])


@allocator
def _add_excursions(chain: LevelChain, level: int, above: np.ndarray, block: np.ndarray) -> None:
    """Add the rates of going up from one state of the level and first coming back at another."""
    first, upper, classes = chain.starts[level], chain.starts[level + 1], chain.up_to.shape[1]
    size, width = len(block), chain.starts[level + 2] - upper
    sources = np.zeros((classes, size), np.uint32)
    rates = np.zeros((classes, size))
    for k in range(width):
        for a in range(classes):
            if chain.down_rate[upper + k, a] > 0:
                sources[a, chain.down_to[upper + k, a] - first] = k
                rates[a, chain.down_to[upper + k, a] - first] = chain.down_rate[upper + k, a]
    times = np.empty(width)
    for i in range(size):
        times[:] = 0.0
        for a in range(classes):
            if chain.up_rate[first + i, a] > 0:
                start = (chain.up_to[first + i, a] - upper) * width
                _add_multiple(times, chain.up_rate[first + i, a], above[start : start + width])
        row = block[i]
        for a in range(classes):
            for j in range(size):
                row[j] += times[sources[a, j]] * rates[a, j]


@allocator
def _invert(block: np.ndarray, exits: np.ndarray) -> None:
    """Turn rates between states, and out of them, into mean times: Gauss–Jordan by panels."""
    size = len(block)
    # A wider panel leaves more of the work to BLAS, but its own inversion is by plain loops.
    panel = 16 if size < 128 else 32 if size < 768 else 128
    update = np.empty((size, size))
    for low in range(0, size, panel):
        high = min(low + panel, size)
        pivots, columns = np.empty((high - low, high - low)), np.empty((size, high - low))
        pivot_exits = exits[low:high].copy()
        for i in range(size):
            part, column = block[i, low:high], columns[i]
            for j in range(high - low):
                column[j], part[j] = part[j], 0.0
        for i in range(high - low):
            rest, total = block[low + i, high:], 0.0
            for j in range(size - high):
                total += rest[j]
            pivot_exits[i] += total
            for j in range(high - low):
                pivots[i, j], columns[low + i, j] = columns[low + i, j], 0.0
            block[low + i, low + i] = columns[low + i, i] = 1.0
        _invert_small(pivots, pivot_exits)
        rows = pivots @ block[low:high]
        _add_multiple(exits, 1.0, columns @ (pivots @ exits[low:high]))
        block[low:high] = 0.0
        np.dot(columns, rows, update)
        _add_multiple(block.reshape(-1), 1.0, update.reshape(-1))


@inline
def _invert_small(block: np.ndarray, exits: np.ndarray) -> None:
    size = len(block)
    pivot = np.empty(size)
    for k in range(size):
        total = exits[k]
        for j in range(k + 1, size):
            total += block[k, j]
        block[k, k] = 1.0
        time = 1.0 / total
        for j in range(size):
            pivot[j] = block[k, j] * time
        share = exits[k] * time
        for i in range(size):
            rate, block[i, k] = block[i, k], 0.0
            exits[i] += rate * share
            for j in range(size):
                block[i, j] += rate * pivot[j]
        for j in range(size):
            block[k, j] = pivot[j]


@kernel
def occupation(
    chain: LevelChain,
    offsets: np.ndarray,
    sojourns: np.ndarray,
    values: np.ndarray,
    powers: np.ndarray,
) -> None:
    """Replace a starting distribution by the mean time that the chain then spends in each state.

    Both are `values[state] · 2^powers[level]`, because levels differ by more than a double spans.
    """
    starts, levels = chain.starts, len(powers)
    for level in range(levels - 1, -1, -1):
        here = values[starts[level] : starts[level + 1]]
        if level + 1 < levels:
            arrivals = _arrivals(starts, values, level + 1, level, chain.down_to, chain.down_rate)
            powers[level] = _add_scaled(here, powers[level], arrivals, powers[level + 1])
        times = _times(here, sojourns[offsets[level] : offsets[level + 1]])
        powers[level] = _add_scaled(here, EMPTY, times, powers[level])
    for level in range(1, levels):
        here = values[starts[level] : starts[level + 1]]
        arrivals = _arrivals(starts, values, level - 1, level, chain.up_to, chain.up_rate)
        times = _times(arrivals, sojourns[offsets[level] : offsets[level + 1]])
        powers[level] = _add_scaled(here, powers[level], times, powers[level - 1])


@inline
def _arrivals(
    starts: np.ndarray, values: np.ndarray, old: int, new: int, to: np.ndarray, rate: np.ndarray
) -> np.ndarray:
    arrivals = np.zeros(starts[new + 1] - starts[new])
    for state in range(starts[old], starts[old + 1]):
        for a in range(to.shape[1]):
            if rate[state, a] > 0:
                arrivals[to[state, a] - starts[new]] += values[state] * rate[state, a]
    return arrivals


@inline
def _times(entries: np.ndarray, block: np.ndarray) -> np.ndarray:
    size = len(entries)
    times = np.zeros(size)
    for i in range(size):
        if entries[i] != 0:
            _add_multiple(times, entries[i], block[i * size : (i + 1) * size])
    return times


@subroutine
def _add_scaled(target: np.ndarray, power: int, extra: np.ndarray, extra_power: int) -> int:
    """Add two scaled vectors in `target`, bring its largest entry near 1 and return its power."""
    common, largest = max(power, extra_power), 0.0
    own = math.ldexp(1.0, max(power - common, -2000))
    other = math.ldexp(1.0, max(extra_power - common, -2000))
    for i in range(len(target)):
        target[i] = target[i] * own + extra[i] * other
        largest = max(largest, abs(target[i]))
    if largest < 1e-300:
        target[:] = 0.0
        return EMPTY
    shift = math.frexp(largest)[1]
    scale = math.ldexp(1.0, -shift)
    for i in range(len(target)):
        target[i] *= scale
    return common + shift


@inline
def _add_multiple(target: np.ndarray, factor: float, source: np.ndarray) -> None:
    for j in range(len(target)):
        target[j] += factor * source[j]
