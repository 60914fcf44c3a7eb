"""ln τ at the anchor from a few plain lifetimes, which cost less than any other method's pilot."""

from dataclasses import dataclass

import numpy as np
from scipy.special import digamma, polygamma

from fadeout.methods.passes.chain import PassChain
from fadeout.methods.passes.network import TwoWayNetwork


@dataclass
class Lifetimes:
    """Each life starts from everyone. Beyond `settling`, it is exponential with mean τ."""

    run: PassChain
    settling: float
    wanted: int
    count: int = 0
    total: float = 0.0

    @property
    def is_complete(self) -> bool:
        return self.count >= self.wanted

    @property
    def ln_mte(self) -> tuple[float, float]:
        """The total has a gamma distribution, whose logarithm has this mean and deviation."""
        return float(np.log(self.total) - digamma(self.count)), float(
            polygamma(1, self.count) ** 0.5
        )

    def advance(self, network: TwoWayNetwork, events: int, rng: np.random.Generator) -> int:
        """Returns the events that were spent."""
        run, sides = self.run, network.sides(self.run.ln_ratio)
        before = run.events
        while not self.is_complete and run.events < before + events:
            deaths, time = run.deaths, run.run_plainly(sides, before + events - run.events, rng)
            if run.deaths > deaths and time > self.settling:
                self.count, self.total = self.count + 1, self.total + time - self.settling
        return run.events - before
