"""The chance that an outbreak is over by given times, from early fade-out to times near τ.

1. Keep only the nodes that the first cases can infect.
2. If the master equation is small, solve it.
3. If the times are short, simulate to them.
4. If communities seldom infect each other, use the reduced model (`parts.py`).
5. Else simulate until outbreaks have forgotten their start, and let survivors die at the rate 1/τ.
   That takes several of the endemic state's relaxation times and of the waits between communities,
   and is checked: over the later half of that time, outbreaks must already die at 1/τ.
6. Failing that, simulate all the way if it can be afforded, or give the bounds that still hold.
"""

import math
from dataclasses import replace

import numpy as np

from fadeout.errors import UnreachableError
from fadeout.infection.communities.structure import Structure
from fadeout.infection.process import Process
from fadeout.questions.chances import exact
from fadeout.questions.chances.direct import direct_cost, plain_simulator, simulate
from fadeout.questions.chances.effort import AFFORDABLE, CHEAP, Chances, Effort
from fadeout.questions.chances.parts import Parts
from fadeout.questions.chances.starts import Outbreak
from fadeout.questions.chances.tail import bounded_tail, exponential_tail
from fadeout.simulation.simulator import Simulator, simulator_of

#: The share of the error for the simulated start of a curve. The rest is for its tail.
_EARLY_SHARE = 0.6
#: How often the simulated time is doubled, if outbreaks have not yet forgotten their start.
_DOUBLINGS = 6


def extinction_curve(
    outbreak: Outbreak, times: np.ndarray, asked: np.ndarray, effort: Effort
) -> Chances:
    """Only the times of the mask `asked` must meet the error."""
    if outbreak.is_empty:
        return Chances(np.ones(len(times)), np.zeros(len(times)), "master")
    outbreak = outbreak.reached()
    if found := exact.extinct_by(outbreak, times, effort):
        return found
    simulator = plain_simulator(outbreak)
    cost, over = direct_cost(simulator, times.max(), effort), outbreak.process.long_run_from
    if cost <= CHEAP or over >= times.max() / 2 or not _repeats(outbreak.process):
        return simulate(outbreak, simulator, times, asked, effort)
    structure = Structure(outbreak.process.in_the_long_run, keep_apart=True)
    if parts := Parts.of(structure, effort):
        horizon = _whole_cycles(over + parts.mixing_time, simulator)
        if 2 * horizon < times.max():
            early = _early(outbreak, simulator, times, asked, [horizon], effort)
            tail = parts.extinct_by(outbreak, simulator, horizon, times, asked, effort)
            return _joined(early, tail, times > horizon)
    if parts or (structure.too_slow and cost <= AFFORDABLE):
        return simulate(outbreak, simulator, times, asked, effort)

    pilot = effort.pilot(simulator_of(structure))
    settling = pilot.descent_time + structure.feasible_settling
    growth_time = structure.communities.growth_times.max(
        where=structure.communities.barriers > 1, initial=0.0
    )
    half = over + settling * simulator.time_unit + growth_time
    for doublings in range(_DOUBLINGS + 1):
        middle = _whole_cycles(half * 2**doublings, simulator)
        if 4 * middle >= times.max():
            return simulate(outbreak, simulator, times, asked, effort)
        early = _early(outbreak, simulator, times, asked, [middle, 2 * middle], effort)
        tail, forgotten = exponential_tail(outbreak, early, 2 * middle, times, asked, effort)
        if forgotten or structure.too_slow or effort.late or tail.doubts:
            break
    if structure.too_slow or not forgotten:
        tail = bounded_tail(tail, early.values[-1], asked & (times > 2 * middle), effort)
    return _joined(early, tail, times > 2 * middle)


def _repeats(process: Process) -> bool:
    """Rounds every 182 days in a cycle of 365 have no long run that could shorten a simulation."""
    try:
        _ = process.period
    except UnreachableError:
        return False
    return True


def _whole_cycles(time: float, simulator: Simulator) -> float:
    period = (simulator.process.period or 0.0) * simulator.time_unit
    return period * math.ceil(time / period) if period else time


def _early(
    outbreak: Outbreak,
    simulator: Simulator,
    times: np.ndarray,
    asked: np.ndarray,
    anchors: list[float],
    effort: Effort,
) -> Chances:
    """The chances at the times up to the last anchor, and then those at the anchors."""
    early = times <= anchors[-1]
    wanted = np.r_[asked[early], [True] * len(anchors)]
    own = effort.with_error(_EARLY_SHARE * effort.error).with_share(0.5)
    return simulate(outbreak, simulator, np.r_[times[early], anchors], wanted, own)


def _joined(early: Chances, tail: Chances, late: np.ndarray) -> Chances:
    values, errors, count = tail.values.copy(), tail.errors.copy(), (~late).sum()
    values[~late], errors[~late] = early.values[:count], early.errors[:count]
    return replace(tail, values=values, errors=errors, doubts=(*early.doubts, *tail.doubts))
