"""How long the infection lasts from the endemic state, where τ is only a few cycles or less.

1/τ is the rate of extinction averaged over a cycle. If few infections outlast their first bad
season, most of that average comes from times that they never reach, and τ is no mean lifetime.

Those that outlast a cycle are in the endemic state again. So one simulated cycle is enough: the
mean lifetime is the time lived in it, over the chance to die in it.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from fadeout.infection.communities.structure import Structure
from fadeout.infection.process import Process
from fadeout.kernels.sis import LANES
from fadeout.methods.deaths_in_cycle import PARTS, FirstCycle, by_phase
from fadeout.methods.problem import Model
from fadeout.methods.result import Estimate
from fadeout.simulation.outbreaks import follow, refresh
from fadeout.simulation.pilot import Pilot
from fadeout.simulation.populations import settled_populations
from fadeout.simulation.simulator import simulator_of
from fadeout.support import clock
from fadeout.verdict.budget import Budget
from fadeout.verdict.measurement import Measurement
from fadeout.verdict.sampling import until_met
from fadeout.verdict.statistics import mean_and_error

#: Enough for their scatter to give an error.
_POPULATIONS = 16
#: With this many deaths, the stretch that holds half of them is good to a few percent.
_FEWEST_DEATHS = 1000
#: The relative error is that of τ, within these bounds.
_ERRORS = 0.01, 0.1


def with_first_cycle(result: Estimate, model: Model, budget: Budget, seed: int) -> Estimate:
    """Add `details["first_cycle"]`, if the limits allow."""
    assert result.ln_mte is not None
    found, spent = None, budget.events
    if isinstance(model, Process) and budget.remains:
        with budget.enforced(), suppress(clock.OutOfTimeError):
            structure = Structure(model)
            # No wait between communities is longer than τ.
            wait = min(structure.communities.slowest_time, math.exp(result.ln_mte))
            error = float(np.clip(result.ln_mte_se or 0.0, *_ERRORS))
            rng = np.random.default_rng([seed, 3])
            found = _simulate(replace(structure, measured_wait=wait), error, budget, rng)
    if not found:
        return result
    events = (result.events or 0) + budget.events - spent
    return replace(result, events=events, details=result.details | {"first_cycle": found})


def _simulate(
    structure: Structure, error: float, budget: Budget, rng: np.random.Generator
) -> FirstCycle | None:
    """To this relative error if the limits allow. None if the endemic state was not reached."""
    simulator = simulator_of(structure)
    pilot, period = Pilot.run(simulator, budget, rng), simulator.process.period
    assert period
    shape = _POPULATIONS, LANES * pilot.fewest_words(error)
    populations, doubts = settled_populations(simulator, pilot, shape, error / 4, budget, rng)
    if doubts:
        return None
    lived, died, deaths = np.zeros(_POPULATIONS), np.zeros(_POPULATIONS), np.zeros(PARTS)

    def cycles() -> Iterator[Measurement]:
        while True:
            for number, rows in enumerate(populations):
                # Looks at a random offset measure the time lived without bias, even across a round.
                looks = np.r_[(np.arange(PARTS) + rng.uniform(1e-9, 1)) * period / PARTS, period]
                followed = follow(simulator, rows.copy(), 0.0, looks, rng)
                budget.spend(followed.events)
                lived[number] += np.minimum(followed.looks_alive, PARTS).sum() * period / PARTS
                counts = np.bincount(followed.looks_alive, minlength=len(looks))[: len(looks)]
                died[number] += counts.sum()
                if counts.any():
                    ln_counts = np.log(counts + 1e-300)
                    shares = by_phase(np.r_[0, looks[:-1]], looks, ln_counts, period)
                    deaths[:] += counts.sum() * np.array(shares)
            found = Measurement()
            if died.all():
                mean, scatter = mean_and_error(lived / died, died)
                found = Measurement(mean, {"populations": scatter}, target=error * mean)
            yield found if died.sum() >= _FEWEST_DEATHS else replace(found, final=False)
            for rows in populations:
                refresh(simulator, rows, pilot.relaxation, rng)

    found, unit = until_met(cycles(), budget), simulator.time_unit
    if found.value is None:
        return None
    return FirstCycle(found.value * unit, found.error * unit, (deaths / deaths.sum()).tolist())
