"""Random draws cheap enough for the event loops."""

import numpy as np

from fadeout.kernels.jit import inline, kernel

#: A stream is a counter that grows by this much for each draw.
STRIDE = np.uint64(0x9E3779B97F4A7C15)


@inline
def new_stream(rng: np.random.Generator) -> np.uint64:
    high, low = np.uint64(rng.random() * 2.0**32), np.uint64(rng.random() * 2.0**32)
    return high << np.uint64(32) | low


@inline
def random_bits(counter: np.uint64) -> np.uint64:
    """The output function of SplitMix64 (Steele, Lea and Flood, 2014)."""
    bits = (counter ^ (counter >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@inline
def unit_interval(bits: np.uint64) -> float:
    return float(np.int64(bits >> np.uint64(11)) * 2.0**-53)


@kernel
def alias_tables(weights: np.ndarray, starts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Walker's alias method, for each stretch `starts[i]:starts[i + 1]` of positive weights.

    Pick k uniformly from a stretch, and keep it with chance `keep[k]` or else take `alias[k]`.
    """
    keep = np.ones(len(weights), np.float32)
    alias = np.arange(len(weights)).astype(np.uint32)
    for stretch in range(len(starts) - 1):
        start, size = starts[stretch], starts[stretch + 1] - starts[stretch]
        share = weights[start : start + size].copy()
        scale = size / share.sum()
        # Those under their fair share stack up from the left, the others from the right.
        stack = np.empty(size, np.int64)
        under, over = 0, size
        for index in range(size):
            share[index] *= scale
            if share[index] < 1:
                stack[under] = index
                under += 1
            else:
                over -= 1
                stack[over] = index
        while under > 0 and over < size:
            poor, rich = stack[under - 1], stack[over]
            keep[start + poor] = share[poor]
            alias[start + poor] = start + rich
            share[rich] -= 1 - share[poor]
            if share[rich] < 1:
                stack[under - 1] = rich
                over += 1
            else:
                under -= 1
    return keep, alias
