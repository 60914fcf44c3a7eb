"""The prevalence where the longest-lived part keeps infecting nodes that cannot infect it back.

They play no part in τ, but the QSD lies on them too. It even holds states in which the
longest-lived part has died and only a part downstream lives on.

1. Simulate briefly, with all parts alive. That is all, if no other part holds the infection alone.
2. Take each part to be only alive or dead, as in the reduced model of communities, with the
   lifetime and the prevalence that it has alone. What the parts gain from each other, and the nodes
   in between, come from step 1.
3. If that is too rough and the parts downstream are short-lived, simulate until the QSD has formed.

Only where they are short-lived can a sampler give the whole QSD. It then replaces all three steps.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import dijkstra

from fadeout.infection.communities.metapopulation import Communities
from fadeout.infection.communities.structure import Structure
from fadeout.infection.process import Process
from fadeout.methods.exact import master
from fadeout.methods.exact.class_model import ClassModel
from fadeout.methods.problem import Execution, Solver
from fadeout.methods.result import Estimate
from fadeout.simulation.pilot import Pilot
from fadeout.simulation.prevalence import Prevalence, measure_prevalence
from fadeout.simulation.simulator import simulator_of
from fadeout.verdict import calibration
from fadeout.verdict.budget import Budget

#: A simulation can wait several times over for a part that lasts this many natural times.
_SHORT_LIFETIME = 100.0
#: The error that is wanted, as a share of the prevalence. The samplers reach about the same.
_RELATIVE_ERROR = 0.004
#: The model of whole parts is good enough at up to this many times that error.
_ROUGH = 2.0
#: The model of whole parts has 2 to this power states. Shorter-lived parts count as in between.
_MOST_PARTS = 8
#: To stay in the range of a double, ln τ beyond the first are moved to within the second of each
#: other. Such parts outlast any wait for reinfection, and clearly outlive each other.
_LONG, _WIDEST_GAP = 100.0, 25.0
#: The last case may linger downstream, so these details belong to the endemic state too.
_OF_THE_CYCLE = "deaths_by_phase", "first_cycle"


class Part(NamedTuple):
    """Nodes that hold the infection alone, and what they would do alone."""

    members: np.ndarray
    alone: Estimate

    @property
    def ln_mte(self) -> float:
        return self.alone.ln_mte or 0.0


def with_downstream(
    whole: Process,
    reach: np.ndarray,
    parts: Sequence[Part],
    for_the_qsd: Solver | None,
    budget: Budget,
    execution: Execution,
) -> Estimate | None:
    """The endemic state among the nodes `reach`, or None if it was not found.

    The first of the `parts` is the longest-lived, and the others are those that it infects.
    """
    if any(None in (part.alone.ln_mte, part.alone.prevalence) for part in parts):
        return None
    ranked = [parts[0], *sorted(parts[1:], key=lambda part: -part.ln_mte)]
    inside = [Part(np.searchsorted(reach, members), alone) for members, alone in ranked]
    process = whole.part(reach)
    if for_the_qsd and _forms_soon(process, inside):
        sampled = for_the_qsd(process, budget.left(0.5), execution)
        budget.spend(sampled.events)
        if sampled.converged and sampled.ln_qsd is not None:
            return sampled
    found = _prevalence(process, inside, budget, np.random.default_rng(execution.seed))
    if found.doubts:
        return None
    # The width has no error of its own, with which to say that it is rough.
    width = None if _is_rough(found) else found.deviation
    return Estimate("kmc", prevalence=found.mean, prevalence_se=found.error, prevalence_sd=width)


def with_endemic_state(result: Estimate, endemic: Estimate | None, share: float) -> Estimate:
    """`endemic` is that of this share of the nodes, and the others are free of the infection."""
    endemic = endemic or Estimate(result.method)
    details = {key: value for key, value in result.details.items() if key not in _OF_THE_CYCLE}
    details |= {key: value for key, value in endemic.details.items() if key in _OF_THE_CYCLE}
    return replace(
        result,
        prevalence=endemic.prevalence and endemic.prevalence * share,
        prevalence_se=endemic.prevalence_se and endemic.prevalence_se * share,
        prevalence_sd=endemic.prevalence_sd and endemic.prevalence_sd * share,
        ln_qsd=endemic.ln_qsd,
        details=details,
    )


def _is_rough(found: Prevalence) -> bool:
    return found.error >= _ROUGH * _RELATIVE_ERROR * found.mean


def _forms_soon(process: Process, parts: Sequence[Part]) -> bool:
    """Whether a simulation can wait for the parts after the first to die, and the QSD to form."""
    longest = math.log(_SHORT_LIFETIME * process.natural_time)
    return all(part.ln_mte <= longest for part in parts[1:])


def _prevalence(
    process: Process, parts: Sequence[Part], budget: Budget, rng: np.random.Generator
) -> Prevalence:
    """The parts are in order of falling lifetime, and the first can infect every node."""
    together = _simulated(Structure(process, None if len(parts) == 1 else 0.0), budget, rng)
    if len(parts) == 1:
        return together
    rough = _by_parts(process, parts[:_MOST_PARTS], together)
    if not _is_rough(rough) or not _forms_soon(process, parts):
        return rough
    simulated = _simulated(Structure(process, math.exp(parts[1].ln_mte)), budget, rng)
    return rough if simulated.doubts else simulated


def _simulated(structure: Structure, budget: Budget, rng: np.random.Generator) -> Prevalence:
    simulator = simulator_of(structure)
    pilot = Pilot.run(simulator, budget, rng)
    error = _RELATIVE_ERROR * max(pilot.infected, 1.0) / simulator.nodes
    return measure_prevalence(simulator, pilot, error, budget, rng)


def _by_parts(process: Process, parts: Sequence[Part], together: Prevalence) -> Prevalence:
    names = "ln_mte", "ln_mte_se", "prevalence", "prevalence_se", "prevalence_sd"
    found = np.array([[getattr(part.alone, name) or 0.0 for part in parts] for name in names])
    shares = np.array([len(part.members) for part in parts]) / process.nodes
    (ln_mtes, ln_mte_errors), (own, own_errors, deviations) = found[:2], found[2:] * shares
    communities = _communities(process, parts)
    imports, gain = communities.imports, max(together.mean - own.sum(), 0.0)

    def levels_of(alive: np.ndarray) -> np.ndarray:
        """With only some parts alive, anything from none to all of the gain is left."""
        return alive @ own + gain * np.where(alive.all(axis=1), 1, 0.5)

    def shift(ln_lifetimes: np.ndarray, imports: np.ndarray) -> float:
        alive, chances = _patterns(imports, ln_lifetimes)
        return abs(chances @ levels_of(alive) - mean)

    alive, chances = _patterns(imports, ln_mtes)
    mean = float(chances @ levels_of(alive))
    # The parts share the variance that they have together as they would alone, where that is known.
    weights = deviations**2 if deviations.all() else shares
    within = together.deviation**2 * (alive @ weights) / weights.sum()
    variance = chances @ ((levels_of(alive) - mean) ** 2 + within)
    # A part is taken to die at once, though it falls for as long as an outbreak grows.
    moves = np.diag(
        np.hypot(ln_mte_errors, np.minimum(communities.growth_times * np.exp(-ln_mtes), 1))
    )
    factors = np.exp(
        [2 * calibration.MEAN_FIELD_IMPORT_ERROR, -2 * calibration.MEAN_FIELD_IMPORT_ERROR]
    )
    # Each of these is as far as the mean could be off, which counts as two standard errors.
    bounds = [
        *(max(shift(ln_mtes + side * move, imports) for side in (2, -2)) for move in moves),
        max(shift(ln_mtes, imports * factor) for factor in factors),
        chances @ ~alive.all(axis=1) * gain / 2,
        # The short simulation may have lost the first part too, which then counts twice.
        min(chances @ ~alive[:, 0], _SHORT_LIFETIME * np.exp(-ln_mtes[0])) * together.mean,
    ]
    errors = [*np.array(bounds) / 2, *own_errors, together.error]
    return Prevalence(mean, float(np.linalg.norm(errors)), math.sqrt(variance))


def _communities(process: Process, parts: Sequence[Part]) -> Communities:
    """Each other node goes with the nearest part upstream of it."""
    labels = np.zeros(process.nodes, int)
    for number, part in enumerate(parts):
        labels[part.members] = number
    held = np.concatenate([part.members for part in parts])
    *_, nearest = dijkstra(
        process.rates, indices=held, unweighted=True, min_only=True, return_predecessors=True
    )
    return Communities(process, labels[nearest])


def _patterns(imports: np.ndarray, ln_lifetimes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Which parts are alive, in each state of their QSD, and its chance."""
    levels, places = np.unique(np.maximum(ln_lifetimes, _LONG), return_inverse=True)
    excess = np.minimum(np.diff(levels, prepend=_LONG), _WIDEST_GAP).cumsum()
    ln_lifetimes = np.minimum(ln_lifetimes, _LONG) + excess[places]
    model = ClassModel(np.ones(len(imports), np.int64), imports.T, True, np.exp(-ln_lifetimes))
    components = master.Components(model)
    solution = components.solve(reach := components.reaches[0])
    alive = np.zeros((len(solution.chances), len(imports)), bool)
    alive[:, reach] = solution.infectious
    return alive, solution.chances
