"""How hard to work on one question, and the chances that come of it."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np

from fadeout.infection.process import Process
from fadeout.kernels.sis import LANES
from fadeout.methods.problem import Execution
from fadeout.methods.registry import apply
from fadeout.methods.result import Estimate
from fadeout.simulation.pilot import Pilot
from fadeout.simulation.populations import Settled, settled_populations
from fadeout.simulation.simulator import Simulator
from fadeout.support.threads import on_threads
from fadeout.verdict.budget import Budget
from fadeout.verdict.measurement import Measurement
from fadeout.verdict.reasons import Remarks
from fadeout.verdict.sampling import concluded
from fadeout.verdict.settings import Settings

Result = TypeVar("Result")

#: Work is counted in nominal seconds, which come from counts, so that no number depends on a clock.
CHEAP, AFFORDABLE, SLICE = 3.0, 60.0, 0.4
#: For up to these nominal seconds, sampling goes on to this share of the error that was asked for.
#: The error then bounds nearly every actual miss, not only the typical one.
_POLISHING, _AIM = 1.2, 0.4


@dataclass(frozen=True, eq=False)
class Chances:
    values: np.ndarray
    errors: np.ndarray
    method: str
    #: Why the values cannot be trusted, and what else a reader must know.
    doubts: Remarks = ()
    notes: Remarks = ()
    #: Each node's community, if the values come from a model of them.
    communities: np.ndarray | None = None

    @classmethod
    def unknown(cls, *shape: int) -> "Chances":
        return cls(np.full(shape, np.nan), np.full(shape, np.nan), "none")


@dataclass(frozen=True, eq=False)
class Effort:
    #: The largest standard error of a chance.
    error: float
    method: str
    execution: Execution
    budget: Budget
    #: Every random stream is the next child of this, so threads change no number.
    seeds: np.random.SeedSequence = field(repr=False)
    #: The work that is so cheap that it goes on to a smaller error than was asked for.
    spare: float = CHEAP

    @classmethod
    def begin(cls, error: float, method: str, max_time: float, execution: Execution) -> "Effort":
        budget = Budget(Settings(max_time=max_time))
        return cls(error, method, execution, budget, np.random.SeedSequence(execution.seed))

    @property
    def late(self) -> bool:
        return not self.budget.remains

    def with_error(self, error: float) -> "Effort":
        return replace(self, error=error)

    def with_share(self, share: float) -> "Effort":
        """For one of several pieces of work, which gets this share of the time that is left."""
        return replace(self, budget=Budget(self.budget.left(share)), spare=self.spare * share)

    def rng(self) -> np.random.Generator:
        return np.random.default_rng(self.seeds.spawn(1)[0])

    def each(self, work: Callable[[int, np.random.Generator], Result], count: int) -> list[Result]:
        """Call `work(number, rng)` for each number, with a stream of its own."""
        streams, threads = [self.rng() for _ in range(count)], self.execution.threads
        with ThreadPoolExecutor(threads) as pool:
            return on_threads(lambda n: work(n, streams[n]), count, pool if threads > 1 else None)

    def aim(self, work: float) -> float:
        """The error to sample for, once this much work is done."""
        return self.error * (_AIM if work < min(self.spare, _POLISHING) else 1)

    def judge(self, error: float, doubts: Remarks) -> Remarks:
        """Every reason not to trust chances whose largest error is this, or NaN if unknown."""
        worst = Measurement(0.0, {"largest": error}, doubts, target=self.error)
        return concluded(worst, self.budget).doubts

    def report(self, fraction: float, text: str) -> None:
        if self.execution.progress:
            self.execution.progress(min(fraction, 1.0), text)

    def pilot(self, simulator: Simulator) -> Pilot:
        """The endemic state. It is not settled only if the time ran out."""
        self.report(0.0, "letting the infection settle")
        return Pilot.run(simulator, self.budget, self.rng(), may_stop=True)

    def endemic_states(self, simulator: Simulator, pilot: Pilot, runs: int) -> Settled:
        """A population for each of so many independent runs."""
        shape = runs, LANES * pilot.fewest_words(max(5 * self.error, 0.025))
        self.report(0.0, "letting the infection settle")
        half = Budget(self.budget.left(0.5))
        return settled_populations(simulator, pilot, shape, self.error / 4, half, self.rng())

    def lifetime(self, process: Process, error: float | str) -> Estimate:
        """τ, with this standard error in its logarithm, or this percentage of it."""
        # "kmc" asks for the chances to be simulated. It would never see a rare extinction.
        method = "auto" if self.method == "kmc" else self.method
        execution = replace(self.execution, seed=int(self.rng().integers(2**40)), checkpoint=None)
        return apply(method, process.in_the_long_run, self.budget.left(error=error), execution)
