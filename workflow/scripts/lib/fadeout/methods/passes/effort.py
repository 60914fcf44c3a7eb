"""Share the passes among the chains."""

import numpy as np

from fadeout.methods.passes.chain import PassChain
from fadeout.methods.passes.integral import Integral

#: A round multiplies the work by a factor between these: enough to matter, and too little to stake
#: much on early errors.
_LEAST_GROWTH, _MOST_GROWTH = 1.15, 3.0
#: The share of the variance that is left for the chains, however large its other parts.
_LEAST_SHARE = 0.3


def quotas(chains: list[PassChain], integral: Integral, error: float) -> list[int]:
    """The passes that give this error for the fewest events, by Neyman's allocation."""
    passes = np.array([chain.tally.passes for chain in chains])
    costs = np.array([chain.cost for chain in chains])
    # A chain whose scatter is low by luck would be starved, and keep its low error.
    scatter = integral.variances * passes
    scatter = np.maximum(scatter, np.convolve(scatter, [0.25, 0, 0.25], "same"))
    others = integral.error**2 - integral.variances.sum()
    allowed = max(error**2 - others, _LEAST_SHARE * error**2)
    shares, spent = np.sqrt(scatter * costs), passes @ costs
    needed = np.sqrt(integral.variances * passes * costs).sum() ** 2 / allowed
    work = np.clip(needed, _LEAST_GROWTH * spent, _MOST_GROWTH * spent)
    return [int(quota) for quota in np.ceil(work * shares / shares.sum() / costs)]
