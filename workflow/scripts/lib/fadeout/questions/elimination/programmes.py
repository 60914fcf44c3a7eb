"""Interventions that come in amounts: so many nodes vaccinated, or so many rounds of treatment."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from fadeout.infection.baseline import Baseline
from fadeout.infection.vaccinating.campaign import Campaign

#: The draws of a random strategy behind its R0, and behind times too long to simulate.
_DRAWS = 10

#: What is done to a baseline at a count. The last argument is the seed of any draws.
Programme = Callable[[Baseline, int, int], Campaign]


def in_order(order: np.ndarray, baseline: Baseline, count: int, _: int) -> Campaign:
    return Campaign(baseline, ~np.isin(np.arange(baseline.unit.nodes), order[:count])[None])


def at_random(strategy: str, baseline: Baseline, count: int, seed: int) -> Campaign:
    if count in (0, baseline.eligible.sum()):
        return in_order(np.flatnonzero(baseline.eligible), baseline, count, seed)
    return Campaign.at_random(baseline, strategy, count, _DRAWS, seed)


def in_rounds(baseline: Baseline, rounds: int, _: int) -> Campaign:
    asked = baseline.asked.model_copy(update={"rounds": rounds})
    return Campaign(replace(baseline, asked=asked), np.ones((1, baseline.unit.nodes), bool))
