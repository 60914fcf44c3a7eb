"""Chances from the master equation, where the states are few. Otherwise these return None."""

import math
from dataclasses import replace

import numpy as np

from fadeout.errors import UnreachableError
from fadeout.infection.names import Start
from fadeout.infection.process import Process
from fadeout.methods.exact import master
from fadeout.methods.exact.class_model import ClassModel
from fadeout.methods.exact.class_models import lump
from fadeout.methods.exact.master_chain import build_chain, ordered_states
from fadeout.methods.exact.table_chain import TableChain
from fadeout.methods.exact.table_solver import (
    seconds_per_period,
    settling_time,
    stride,
    strides_within,
)
from fadeout.questions.chances import exact_table
from fadeout.questions.chances.effort import Chances, Effort
from fadeout.questions.chances.resolvent import by_resolvent
from fadeout.questions.chances.starts import Outbreak
from fadeout.verdict.reasons import Reason, Remarks

#: `auto` solves exactly if one solve takes no more seconds than this, or less where a search needs
#: many. A question may need a dozen solves.
_EXACT_SECONDS = 1.0
#: The share of the time limit that such an attempt may risk. The rest is left for simulation.
_MOST_SHARE = 0.25
#: Beyond these nominal seconds of stepping, or these infectious periods, the resolvent is cheaper.
_STEPPING_SECONDS, _STEPPING_TIME = 5.0, 600.0
#: An exact chance is good to this.
_ACCURACY = 1e-6


def extinct_by(outbreak: Outbreak, times: np.ndarray, effort: Effort) -> Chances | None:
    if not (lumped := _solvable(outbreak.process, effort)):
        return None
    model, classes = lumped
    if _takes_too_long(model, times.max(), effort):
        return None
    chain = TableChain(model)
    if not (first := _first_states(outbreak, chain, classes, effort)):
        return None
    counts, chances, doubts = first
    # The last entry gathers the starts with no case left.
    start = np.bincount(chain.find(counts) % (len(chain) + 1), chances, len(chain) + 1)
    later, errors = np.zeros((2, len(times)))
    if alive := start[:-1].sum():
        later = alive * exact_table.extinct_by(chain, start[:-1], times, _strides(model, effort))
    if (late := np.isnan(later)).any():
        if not model.is_plain:
            _refuse_if_named(effort)
            return None
        levels, _ = build_chain(model, ordered_states(model))
        later[late], errors[late] = by_resolvent(levels, start[:-1], times[late])
    errors[errors <= _ACCURACY] = 0.0
    return Chances(np.clip(start[-1] + later, 0, 1), errors, "master", doubts)


def _strides(model: ClassModel, effort: Effort) -> int:
    """Plain SIS has the resolvent to fall back on, so it gives up on stepping much sooner."""
    if not model.is_plain:
        return strides_within(model, _patience(effort))
    return int(min(_STEPPING_SECONDS / seconds_per_period(model), _STEPPING_TIME) / stride(model))


def node_values(process: Process, effort: Effort) -> Chances | None:
    if not (lumped := _solvable(process, effort)):
        return None
    model, classes = lumped
    if _takes_too_long(model, math.inf, effort):
        return None
    found = class_values(model, _patience(effort))
    if np.isnan(found.values).any():
        _refuse_if_named(effort)
        return None
    return replace(found, values=found.values[:, classes], errors=found.errors[:, classes])


def class_values(model: ClassModel, seconds: float = math.inf) -> Chances:
    """By class, the prevalence and then the take-off chance, which is NaN if it did not settle."""
    values, (reach, solution, doubts) = np.zeros((2, len(model.sizes))), _qsd(model, seconds)
    values[0, reach] = solution.chances @ solution.infectious / model.sizes[reach]
    if not model.is_plain:
        chain, (counts, chances) = TableChain(model), _at_start(model, reach, solution)
        qsd = np.bincount(chain.find(counts), chances, len(chain))
        values[1] = exact_table.takeoff(chain, qsd, seconds) if solution.settled else np.nan
    elif np.array_equal(model.rates, model.rates.T):
        values[1] = values[0]
    else:
        reach, solution, more = _qsd(replace(model, rates=model.rates.T), seconds)
        values[1, reach] = solution.chances @ solution.infectious / model.sizes[reach]
        doubts += more
    return Chances(values, np.zeros_like(values), "master", doubts)


def endemic_sets(model: ClassModel) -> tuple[np.ndarray, np.ndarray]:
    """For SIS among single nodes: the QSD's states, with a bit for each node, and their chances."""
    reach, solution, _ = _qsd(model, math.inf)
    return solution.infectious @ 2**reach, solution.chances


def endemic_takeoff(model: ClassModel) -> float:
    """For SIS among single nodes, the take-off chance of a state drawn from the QSD.

    By duality, that is the chance that it meets one from the QSD of the reversed network.
    """
    forward, chances = endemic_sets(model)
    backward, dual_chances = endemic_sets(replace(model, rates=model.rates.T))
    return max(float(chances @ (forward[:, None] & backward > 0) @ dual_chances), 1e-300)


def _solvable(
    process: Process, effort: Effort, *features: np.ndarray
) -> tuple[ClassModel, np.ndarray] | None:
    """The class model and each node's class, if the question is to be solved exactly."""
    if effort.method not in ("auto", "master"):
        return None
    if effort.method == "auto" and master.surely_too_large(process):
        return None
    try:
        model, classes = lump(process, *features)
        cost = master.whole_cost(model)
    except UnreachableError:
        cost = math.inf
    if cost <= (
        _patience(effort) if effort.method == "master" else min(_EXACT_SECONDS, effort.spare)
    ):
        return model, classes
    if effort.method == "master":
        raise UnreachableError(
            f"The master equation of these {process.nodes:,} nodes has too many states for the "
            "memory or the time limit. Use the method auto."
        )
    return None


def _takes_too_long(model: ClassModel, time: float, effort: Effort) -> bool:
    """Moving the chances on in time costs far more than finding τ, and may yet fail to settle."""
    if model.is_plain or effort.method == "master":
        return False
    time = min(time, model.long_run_from + settling_time(model))
    return time * seconds_per_period(model) > _MOST_SHARE * effort.budget.seconds_left


def _patience(effort: Effort) -> float:
    named = effort.method == "master"
    return max(effort.budget.seconds_left, _EXACT_SECONDS) if named else 3 * _EXACT_SECONDS


def _refuse_if_named(effort: Effort) -> None:
    if effort.method == "master":
        raise UnreachableError(
            "The master equation did not settle, as happens where communities seldom infect each "
            "other. Use the method auto."
        )


def _qsd(model: ClassModel, seconds: float) -> tuple[np.ndarray, master.Solution, Remarks]:
    """It lies on the classes that the longest-lived part can infect."""
    parts = master.Components(model, seconds=seconds)
    reaches = parts.reaches if len(parts.all) > 1 else parts.all
    solution = parts.solve(reaches[0])
    doubts = [] if solution.settled else [Reason.SOLVER_UNSETTLED(gap=solution.gap)]
    if not all(np.isin(reaches[0], other).all() for other in reaches):
        doubts.append(Reason.NO_ONE_ENDEMIC_STATE())
    return reaches[0], solution, tuple(doubts)


def _at_start(
    model: ClassModel, reach: np.ndarray, solution: master.Solution
) -> tuple[np.ndarray, np.ndarray]:
    """The QSD as a cycle starts: counts by state, class and compartment, and their chances."""
    counts = np.zeros((len(solution.chances), len(model.sizes), model.table.count), np.int32)
    counts[:, reach] = (
        solution.infectious[..., None] if solution.counts is None else solution.counts
    )
    return counts, solution.chances if solution.at_start is None else solution.at_start


def _first_states(
    outbreak: Outbreak, chain: TableChain, classes: np.ndarray, effort: Effort
) -> tuple[np.ndarray, np.ndarray, Remarks] | None:
    """Counts by state, class and compartment, each state's chance, and any doubt about them."""
    sizes, table = chain.model.sizes, chain.model.table
    infectious = np.arange(table.count) == table.infectious_states[0]
    if isinstance(outbreak.start, np.ndarray):
        cases = np.bincount(classes[outbreak.start], minlength=len(sizes))
        return cases[None, :, None] * infectious, np.ones(1), ()
    if outbreak.start is Start.RANDOM:
        return np.eye(len(sizes), dtype=int)[..., None] * infectious, sizes / sizes.sum(), ()
    # The classes before the intervention must each lie within one of those after it, or outside.
    becomes = np.full(outbreak.before.process.nodes, -1)
    becomes[outbreak.members] = classes
    if not (lumped := _solvable(outbreak.before.process, effort, becomes)):
        return None
    before, firsts = lumped[0], np.unique(lumped[1], return_index=True)[1]
    reach, solution, doubts = _qsd(before, _patience(effort))
    counts, chances = _at_start(before, reach, solution)
    within = (becomes[firsts] == np.arange(len(sizes))[:, None]).astype(np.int32)
    return within @ counts, chances, doubts
