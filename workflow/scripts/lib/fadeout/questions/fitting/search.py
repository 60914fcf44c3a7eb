"""The infection rate at which the endemic prevalence is a given one.

Where the master equation is quick, that is a root of an exact function. Otherwise:

1. Start from the rate that the mean field gives, and close in with rough simulations.
2. Measure how steeply the prevalence rises with ln β there.
3. Measure the prevalence closely, and correct ln β along that slope. Its error follows.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from fadeout.errors import UnreachableError
from fadeout.infection.communities.structure import Structure
from fadeout.infection.process import Process
from fadeout.methods.exact import master
from fadeout.methods.exact.class_models import as_class_model
from fadeout.methods.problem import Model
from fadeout.methods.registry import METHODS
from fadeout.simulation.layout import lay_out
from fadeout.simulation.pilot import Pilot
from fadeout.simulation.prevalence import Prevalence, measure_prevalence
from fadeout.simulation.simulator import Simulator, simulator_of
from fadeout.verdict import calibration
from fadeout.verdict.budget import Budget
from fadeout.verdict.reasons import Note, Reason, Remarks

#: A root takes about fifteen solves, so each must be as quick as this.
_EXACT_SECONDS = 0.4
#: The search spans this many e-folds of β to either side of its start.
_SPAN = 12.0
#: As shares of the prevalence or of the room above it: how near the rough search comes, and how far
#: the slope is measured to either side.
_NEAR, _PROBE = 0.03, 0.12
#: Rough tries give a slope only if they differ by this share, which is well beyond their noise.
_CLEAR = 0.3
#: Between close tries, noise can look like any slope. So theirs is at most this many times the mean
#: field's, and a steeper one is left to the probes to find.
_STEEPER = 4.0
#: The most that ln β moves to either side, in each attempt to measure the slope.
_WIDEST_PROBES = (0.3, 0.6, *[1.2] * 6)
_MOST_STEPS = 30
#: Extinctions give a rate from this many on. Those in one word come in groups of up to the second.
_FEWEST_DEATHS, _DEATHS_TOGETHER = 100, 8


@dataclass(frozen=True)
class RateFit:
    beta: float
    prevalence: float
    #: The standard error of ln β, and roughly how many times as large that is in ln τ.
    error: float = 0.0
    leverage: float = 0.0
    #: How far the prevalence moves for each unit of ln β.
    slope: float = 0.0
    doubts: Remarks = ()
    #: The limit that ended the fit short of the error that was wanted.
    limit: Reason | None = None

    @property
    def notes(self) -> Remarks:
        return (Note.FITTED(prevalence=self.prevalence, error=self.error),) if self.error else ()


#: Given the leverage and a rough ln τ, the error that is wanted in ln β.
Wanted = Callable[[float, float], float]


def fit(
    unit: Model,
    target: float,
    wanted: Wanted,
    method: str,
    budget: Budget,
    seed: int,
    as_is: bool = False,
) -> RateFit:
    """`unit` is the infection at β = 1, with no intervention. With `as_is`, none follows."""
    if target * unit.nodes <= 1:
        raise UnreachableError(
            f"A prevalence of {target:g} is at most one case among these {unit.nodes:,} nodes, and "
            "an infection that is not extinct has more. Check it, or use a larger network."
        )
    if not isinstance(unit, Process):
        return _exactly(unit, target, -math.log(unit.spectral_radius() or 1.0))
    start, slope, highest = _by_mean_field(unit, target)
    quick = method == "auto" and master.cost(unit.scaled(math.exp(start))) <= _EXACT_SECONDS
    if quick or METHODS[method].annealed:
        return _exactly(as_class_model(unit), target, start)
    return _RateSearch(unit, target, budget, seed).run(
        start, slope, min(target, highest - target), wanted, as_is
    )


def _out_of_reach(target: float, highest: float) -> UnreachableError:
    return UnreachableError(
        f"No infection rate gives a prevalence of {target:g} here: the nearest is about "
        f"{highest:.3g}. Nodes that nobody can infect, latency and immunity all keep it lower."
    )


def _by_mean_field(unit: Process, target: float) -> tuple[float, float, float]:
    """ln β, the prevalence's slope in it, and the highest prevalence at any rate."""

    def prevalence(ln_beta: float) -> float:
        return float(unit.scaled(math.exp(ln_beta)).infectious_chances.mean())

    if not unit.rates.nnz:
        raise _out_of_reach(target, 0.0)
    plain = unit.averaged
    # Below the first nothing spreads, and at the second even the weakest arc is fast.
    low = -math.log((plain.rates.sum(axis=1) / plain.recovery).max()) - 1
    high = _SPAN - math.log(plain.rates.data.min() / plain.recovery.max())
    if (highest := prevalence(high)) * (1 - 1e-3) <= target:
        raise _out_of_reach(target, highest)
    start = brentq(lambda ln_beta: prevalence(ln_beta) - target, low, high, xtol=3e-3)
    return start, max((prevalence(start + 0.05) - target) / 0.05, 0.1 * (highest - target)), highest


def _exactly(unit: Model, target: float, start: float) -> RateFit:
    model, gaps = as_class_model(unit), []

    def miss(ln_beta: float) -> float:
        parts = master.Components(model.scaled(math.exp(ln_beta)))
        if master.whole_cost(parts.model) == math.inf and len(parts.all) == 1:
            raise UnreachableError("The master equation has too many states. Use the method auto.")
        solution = parts.solve(parts.reaches[0])
        gaps.append(0.0 if solution.settled else solution.gap)
        return float(solution.chances @ solution.infectious.sum(axis=1) / model.nodes - target)

    direction, step = -np.sign(miss(start)), 0.1
    while direction and np.sign(last := miss(start + direction * step)) == -direction:
        if step > _SPAN:
            raise _out_of_reach(target, last + target)
        start, step = start + direction * step, 2 * step
    root = brentq(miss, start, start + direction * step, xtol=1e-10) if direction else start
    doubts = (Reason.SOLVER_UNSETTLED(gap=gaps[-1]),) if gaps[-1] else ()
    return RateFit(math.exp(root), target, doubts=doubts)


class _Probe(NamedTuple):
    ln_beta: float
    slope: float
    #: How far to each side the slope was measured, and whether it stood out of the noise.
    width: float
    is_clear: bool
    leverage: float


class _RateSearch:
    def __init__(self, unit: Process, target: float, budget: Budget, seed: int) -> None:
        self.unit, self.target, self.budget = unit, target, budget
        self.rng = np.random.default_rng([seed, 2])

    def run(self, start: float, slope: float, scale: float, wanted: Wanted, as_is: bool) -> RateFit:
        probe = self._probe(*self._close_in(start, slope, scale), _PROBE * scale)
        ln_beta, slope = probe.ln_beta, probe.slope
        for _ in range(_MOST_STEPS):
            simulator, pilot = self._settle(ln_beta, with_communities=True)
            # In mean field d ln τ / d ln β is the number of cases. On lattices it is a little more,
            # and with long immunity far less.
            cases = np.bitwise_count(pilot.states) @ (simulator.weights > 0).astype(float)
            leverage = min(1 + 1.1 * float(cases.mean()), probe.leverage if as_is else math.inf)
            allowed = wanted(leverage, pilot.rough_ln_mte(simulator) / 2)
            found = self._measure(simulator, pilot, 0.97 * allowed * slope)
            step = (self.target - found.mean) / slope
            ln_beta += float(np.clip(step, -probe.width, probe.width))
            error = math.hypot(found.error / slope, calibration.FIT_SLOPE_ERROR * step)
            if (error <= allowed and abs(step) <= probe.width) or not self.budget.remains:
                break
        fitted = probe.is_clear and abs(step) <= probe.width
        doubts = found.doubts if fitted else (Reason.PREVALENCE_NOT_FITTED(), *found.doubts)
        limit = self.budget.limit if error > allowed else None
        return RateFit(math.exp(ln_beta), self.target, error, leverage, slope, doubts, limit)

    def _probe(self, ln_beta: float, slope: float, rise: float) -> _Probe:
        """Measure the slope, and move to a better ln β.

        A slope that is mostly noise would make the fit's error look far too small. So the two
        points move until the target is between them, and they differ by about twice `rise`.
        """
        # Finding communities takes time, but a slope is far too steep if one probe ignores them.
        slow = Structure(self.unit.scaled(math.exp(ln_beta))).is_slow
        for widest in _WIDEST_PROBES:
            width = min(rise / slope, widest)
            below, above = (
                self._measure(*self._settle(ln_beta + side * width, slow), rise / 12)
                for side in (-1, 1)
            )
            noise, difference = math.hypot(below.error, above.error), above.mean - below.mean
            slope = max(difference, 2 * noise, rise / 10) / (2 * width)
            step = (self.target - (above.mean + below.mean) / 2) / slope
            ln_beta += float(np.clip(step, -3 * width, 3 * width))
            is_clear = (
                noise / calibration.FIT_SLOPE_ERROR < difference < 6 * rise and abs(step) <= width
            )
            if is_clear or not self.budget.remains:
                break
        return _Probe(ln_beta, slope, width, is_clear, _measured_leverage(below, above, 2 * width))

    def _close_in(self, start: float, slope: float, scale: float) -> tuple[float, float]:
        """Step out until the target lies between two tries, and then close in by the secant."""
        tried, ln_beta, longest = dict[bool, tuple[float, float]](), start, 0.25
        steepest = _STEEPER * slope
        for _ in range(_MOST_STEPS):
            miss = self._settle(ln_beta)[1].infected / self.unit.nodes - self.target
            tried[miss > 0] = ln_beta, miss
            if abs(miss) < _NEAR * scale or not self.budget.remains:
                break
            if len(tried) < 2:
                if abs(ln_beta - start) > _SPAN / 2:
                    raise _out_of_reach(self.target, miss + self.target)
                ln_beta -= float(np.clip(4 * longest * miss / slope, -longest, longest))
                longest *= 1.5
                continue
            (low, under), (high, over) = tried[False], tried[True]
            if (high - low) * slope < _NEAR * scale:
                break
            if over - under > _CLEAR * scale:
                slope = min((over - under) / (high - low), steepest)
            ln_beta = low + (high - low) * float(np.clip(under / (under - over), 0.15, 0.85))
        return ln_beta, slope

    def _settle(self, ln_beta: float, with_communities: bool = False) -> tuple[Simulator, Pilot]:
        process = self.unit.scaled(math.exp(ln_beta))
        structure = Structure(process, None if with_communities else 0.0)
        simulator = simulator_of(structure, lay_out(process, np.zeros(process.nodes, int)))
        return simulator, Pilot.run(simulator, self.budget, self.rng)

    def _measure(self, simulator: Simulator, pilot: Pilot, error: float) -> Prevalence:
        return measure_prevalence(simulator, pilot, error, self.budget, self.rng)


def _measured_leverage(below: Prevalence, above: Prevalence, width: float) -> float:
    """An upper bound on d ln τ / d ln β, from the extinctions seen at two rates."""
    if min(below.deaths, above.deaths) < _FEWEST_DEATHS:
        return math.inf
    rise = math.log(below.deaths / below.exposure / (above.deaths / above.exposure))
    noise = math.sqrt(_DEATHS_TOGETHER * (1 / below.deaths + 1 / above.deaths))
    return (abs(rise) + 2 * noise) / width
