"""Where guided splitting puts its levels, or interfaces, and how it divides its work."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fadeout.simulation.pilot import Pilot

#: In standard deviations of Q: the endemic state's edge and the first level, below the mean; and
#: the spacing of the levels. Plain simulation crosses the first often, and weights stay even
#: between levels this close.
_HOME, _FIRST_LEVEL, _SPACING = 0.5, 1.7, 0.7
#: Rarer checks let crossings overshoot, which makes their weights uneven.
CHECKS_PER_RELAXATION = 6
#: A walker's relative variance is up to this much, plus this much for each e-fold of barrier.
_VARIANCE, _VARIANCE_PER_E_FOLD = 16, 0.03
#: Looks at a plain replica for each walker, at full prevalence. Looks cost in proportion to the
#: nodes and walkers to the infected, so sparse infections get fewer.
_LOOKS_PER_WALKER = 650


@dataclass(frozen=True)
class Interfaces:
    pilot: Pilot

    @cached_property
    def levels(self) -> np.ndarray:
        """Q at the endemic state's edge, at the first level, and so on down to 0."""
        mean, deviation = self.pilot.mean, self.pilot.deviation
        first = mean - _FIRST_LEVEL * deviation
        stages = int(np.clip(np.ceil(first / (_SPACING * deviation)), 1, 10_000))
        return np.r_[mean - _HOME * deviation, np.linspace(first, 0, stages + 1)]

    @property
    def stages(self) -> int:
        return len(self.levels) - 2

    @property
    def check_rate(self) -> float:
        return CHECKS_PER_RELAXATION / self.pilot.relaxation

    @property
    def walker_variance(self) -> float:
        return _VARIANCE + _VARIANCE_PER_E_FOLD * self.pilot.barrier

    def smallest_run(self, error: float) -> int:
        """Walkers enough that one run's log rate has a variance under 1."""
        return round(self.walker_variance if error < 0.3 else self.walker_variance / 2)

    def checks(self, walkers: int, nodes: int) -> int:
        """Looks at the plain replicas for one run, whose error should balance the descent's."""
        per_walker = _LOOKS_PER_WALKER * (self.pilot.infected / nodes) ** 0.25
        # A run that is short beside the relaxation time would share its luck with the next.
        return max(round(per_walker * walkers / len(self.pilot.states)), 2 * CHECKS_PER_RELAXATION)

    def tilt_scale(self, stage: int, progress: float) -> float:
        """From the tilt that suits walkers at `progress` to the one for the stage below them."""
        depth = self.pilot.mean - self.levels[stage + 1 : stage + 3].mean()
        # Near the endemic state, diffusion does part of the work.
        softening = 1 - 2 * (self.pilot.deviation / depth) ** 2
        return float(softening * depth / (self.pilot.mean - progress))
