"""From the chains' counts to ln τ: the slopes, their integral, and every part of its error.

By Russo's formula, d ln τ / d ln β is the mean number of transmissions that a pass blocks. For the
same reason the slope in the rate of recovery is minus the number of infected nodes that a block
cures. To multiply both rates only divides τ, so the cures less one give the slope in β too, with
up to five times less variance.

The two counts agree only when the widths have their true distribution, so their difference, the
*imbalance*, tests the chains. It is 1 for each wait between two communities' deaths that is still
much too short. The cures then fall short by the power of β in the rate of reinfection, less one.
"""

from dataclasses import dataclass

import numpy as np

from fadeout.methods.passes import quadrature
from fadeout.methods.passes.anchor import Anchor
from fadeout.methods.passes.chain import PassChain
from fadeout.methods.passes.tally import BLOCKED, CURED, WIDTH, Mean
from fadeout.verdict import calibration
from fadeout.verdict.statistics import student_factor

#: Any share of the imbalance may be added to the cures. The first is near the least variance on
#: most networks. On a ring, whose width drifts slowly, the last has under half as much.
_CORRECTIONS = (0.5, 1.0, 2.0, 3.0, 4.0)
#: Chains with fewer passes than this on average are too short to choose among them.
_PASSES_TO_CHOOSE = 200
#: This one makes up for short waits between slow communities, where one arc joins them.
_SLOW_CORRECTION = 1.0
_CURVE_POINTS = 21


@dataclass
class Integral:
    """ln τ from the anchor up, and the parts of the last value's error."""

    ln_ratios: np.ndarray
    values: np.ndarray
    errors: np.ndarray
    #: The variance that each chain adds.
    variances: np.ndarray
    imbalance_error: float
    shallow_error: float
    rule_error: float
    #: What `rule_error` could be by chance.
    rule_noise: float

    @classmethod
    def of(cls, anchor: Anchor, chains: list[PassChain]) -> "Integral":
        """The chains stand at the rule's points between the anchor and the top."""
        length, ends = -anchor.ln_ratio, np.linspace(0, 1, _CURVE_POINTS)
        weights = length * quadrature.weights(len(chains), ends)
        slopes, variances, freedoms = _slopes(chains, weights[-1])
        shortfalls = _shortfalls(anchor, chains, slopes)
        slopes = slopes + shortfalls
        rule, noise = quadrature.rule_error(length * slopes, length**2 * variances)
        parts = weights[-1] ** 2 * variances
        # Satterthwaite's degrees of freedom, so that 1.96 errors are a 95% interval.
        freedom = parts.sum() ** 2 / (parts**2 / freedoms).sum()
        widening = (student_factor(freedom)) ** 2
        imbalance = _imbalance_error(chains, weights[-1])
        shallow = calibration.SHALLOW_ERROR * abs(float(weights[-1] @ shortfalls))
        start = weights @ (slopes * [chain.tally.start_error for chain in chains])
        on_the_way = widening * weights**2 @ variances + start**2
        on_the_way += rule**2 + imbalance**2 + shallow**2
        errors = np.sqrt(anchor.ln_mte_se**2 + (ends > 0) * on_the_way)
        values = anchor.ln_mte + weights @ slopes
        ln_ratios = length * (ends - 1)
        return cls(ln_ratios, values, errors, widening * parts, imbalance, shallow, rule, noise)

    @property
    def value(self) -> float:
        return float(self.values[-1])

    @property
    def error(self) -> float:
        return float(self.errors[-1])

    @property
    def curve(self) -> dict[str, list[float]]:
        return {
            "beta_ratio": np.exp(self.ln_ratios).tolist(),
            "ln_mte": self.values.tolist(),
            "ln_mte_se": self.errors.tolist(),
        }


def slope_of(chain: PassChain, correction: float = _CORRECTIONS[0]) -> Mean:
    """d ln τ / d ln β at the chain's β."""
    share = _SLOW_CORRECTION if chain.longest_wait else correction
    mean = chain.tally.mean({CURED: 1 + share, BLOCKED: -share})
    variance = max(mean.variance, chain.tally.least_variance)
    return Mean(mean.value - 1 - share, variance, mean.freedom)


def _slopes(chains: list[PassChain], weights: np.ndarray) -> np.ndarray:
    """One correction serves all chains, so that the choice cannot follow one chain's luck."""
    long = np.mean([chain.tally.passes for chain in chains]) >= _PASSES_TO_CHOOSE
    choices = (
        np.array([slope_of(chain, correction) for chain in chains]).T
        for correction in (_CORRECTIONS if long else _CORRECTIONS[:1])
    )
    return min(choices, key=lambda slopes: float(weights**2 @ slopes[1]))


def _shortfalls(anchor: Anchor, chains: list[PassChain], slopes: np.ndarray) -> np.ndarray:
    rises = quadrature.weights(len(chains), quadrature.points(len(chains))) @ slopes
    ln_mtes = anchor.ln_mte - anchor.ln_ratio * np.maximum(rises, 0)
    widths = np.array([chain.tally.average(WIDTH) for chain in chains])
    return np.asarray(calibration.SHALLOWNESS * slopes * widths * np.exp(-ln_mtes))


def _imbalance_error(chains: list[PassChain], weights: np.ndarray) -> float:
    means, variances, _ = np.array(
        [chain.tally.mean({CURED: 1, BLOCKED: -1}) for chain in chains]
    ).T
    slow = any(chain.longest_wait for chain in chains)
    noise = 0.0 if slow else calibration.IMBALANCE_NOISE**2 * weights**2 @ variances
    seen = np.sqrt(max((weights @ (means - 1)) ** 2 - noise, 0.0))
    # Noise can hide an imbalance, but passes shorter than the longest wait must have missed it.
    missing = [
        1 - min(chain.tally.average(WIDTH) / (chain.longest_wait or 1e-300), 1) for chain in chains
    ]
    return float(max(seen * (calibration.RELAYED_IMBALANCES if slow else 1), weights @ missing))
