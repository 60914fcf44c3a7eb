"""Find the anchor: the lowest β at which extinction is still rare enough for the passes.

The passes take τ to be much longer than their width. So the anchor is where a plain run just
outlives many passes' worth of events, and it is found by bisection. No mean field is used, since
the true threshold of a lattice or a town lies far above the mean-field one.
"""

from dataclasses import dataclass, field

import numpy as np

from fadeout.methods.passes.chain import PassChain
from fadeout.methods.passes.network import TwoWayNetwork
from fadeout.verdict import calibration

#: The first step down in ln β. Each further one doubles the distance.
_FIRST_STEP = 0.25
#: Nothing is taken to survive below this ln ratio, so that the search ends.
_LOWEST = -64.0
#: One run outlived its time and one a little lower did not, so τ is about e to this power times
#: that time.
_ROUGH_EXCESS = 0.7
#: The cost of measuring τ grows with τ, which the bisection can leave 10 times too long. This many
#: more runs, with this gain, bring it within a factor of 1.5.
_TUNING_RUNS, _GAIN = 12, 2.5
#: About ln τ at the anchor, for a guess at the whole before the anchor is known.
_USUAL_LN_MTE = 7.0


@dataclass
class Anchor:
    """The lowest ln ratio that survived so far, and the search below it.

    The slope of ln τ in ln β equals the number infected on a large clique, and is within a factor
    of two of it on every network tried. That is all the search needs to know of it.
    """

    #: The state in which the run at `ln_ratio` ended.
    infected: np.ndarray
    ln_ratio: float = 0.0
    ln_mte: float = 0.0
    ln_mte_se: float = calibration.ROUGH_ANCHOR_ERROR
    #: The highest ln ratio that died, and roughly how far ln τ falls from the top to `ln_ratio`.
    died_at: float = _LOWEST
    fall: float = 0.0
    #: The runs that were made after the bisection.
    tuned: int = 0
    is_found: bool = False
    #: The run that is under way, if one is.
    trial: list[PassChain] = field(default_factory=list)

    @property
    def is_bracketed(self) -> bool:
        """Whether ln τ differs by under 1 across the bracket."""
        return self.tuned > 0 or bool((self.ln_ratio - self.died_at) * self.infected.sum() <= 1)

    def conclude(self, tuning: bool) -> None:
        self.is_found = self.is_bracketed and (not tuning or self.tuned >= _TUNING_RUNS)

    @property
    def guess(self) -> float:
        """Of ln τ at the β that was asked for."""
        return float(self.fall + self._step * self.infected.sum() / 2 + _USUAL_LN_MTE)

    def search(
        self, network: TwoWayNetwork, horizon: float, events: int, rng: np.random.Generator
    ) -> int:
        """Spend up to `events` on a run that must last for `horizon` events. Returns the cost."""
        if not self.trial:
            self.trial = [PassChain.start(self.ln_ratio - self._step, self.infected, 1.0)]
        trial = self.trial[0]
        before, sides = trial.events, network.sides(trial.ln_ratio)
        time = trial.run_plainly(sides, int(np.clip(horizon - before, events / 16, events)), rng)
        if trial.deaths or trial.events >= horizon:
            (self._tune if self.is_bracketed else self._bisect)(trial, horizon)
            self.trial = []
            if not trial.deaths:
                self.ln_mte = float(np.log(time) + (0 if self.tuned else _ROUGH_EXCESS))
        return trial.events - before

    def _bisect(self, trial: PassChain, horizon: float) -> None:
        if trial.deaths:
            self.died_at = trial.ln_ratio
        else:
            infected = trial.status[:-1]
            self.fall += float(self._step * (self.infected.sum() + infected.sum()) / 2)
            self.infected, self.ln_ratio = infected, trial.ln_ratio

    def _tune(self, trial: PassChain, horizon: float) -> None:
        """A step of Robbins and Monro towards one death in each horizon."""
        surprise = trial.deaths - min(trial.events / horizon, 1.0)
        step = _GAIN / (self.tuned + 2) * surprise / self.infected.sum()
        self.ln_ratio, self.tuned = min(float(self.ln_ratio + step), 0.0), self.tuned + 1

    @property
    def _step(self) -> float:
        if self.is_bracketed:
            return 0.0
        return min(max(_FIRST_STEP, -self.ln_ratio), (self.ln_ratio - self.died_at) / 2)
