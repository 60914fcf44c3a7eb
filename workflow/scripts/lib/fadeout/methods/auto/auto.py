"""The default method: choose the cheapest one that can be trusted on this network.

1. Solve exactly, if the states are few.
2. Take apart what cannot reinfect each other (`parts/`).
3. Reduce communities that reinfect each other only rarely (`reduced/model.py`).
4. Otherwise measure the endemic state, and take the fastest method (`choosing.py`).
"""

from dataclasses import replace

import numpy as np

from fadeout.infection.communities.metapopulation import Communities
from fadeout.infection.communities.structure import Structure
from fadeout.infection.process import Process
from fadeout.methods.auto.choosing import MethodChoice
from fadeout.methods.checkpoints.finished import once
from fadeout.methods.exact import master
from fadeout.methods.parts.longest_lived import on_slowest_part
from fadeout.methods.problem import Execution, Model
from fadeout.methods.reduced.model import reduce, wanted_error
from fadeout.methods.reduced.partition import best_partition
from fadeout.methods.reduced.report import with_rough_report
from fadeout.methods.registry import AUTO_EXACT_SECONDS
from fadeout.methods.result import Estimate
from fadeout.simulation.pilot import Pilot
from fadeout.simulation.simulator import simulator_of
from fadeout.support import clock
from fadeout.verdict.budget import Budget
from fadeout.verdict.measurement import with_remarks
from fadeout.verdict.reasons import LIMITS, Choice, Reason
from fadeout.verdict.settings import Settings

#: An exact solve that costs no more seconds than a sampler's pilot is taken under any time limit,
#: and for each of many parts.
_QUICK_SECONDS = 0.1
#: Samplers need effort to wait through reinfections that are slower than this.
_LONG_WAIT = 25.0
#: The share of the target error that the reduced model may take, and the same past a long wait.
MODEL_SHARE, _LARGER_MODEL_SHARE = 0.55, 0.8
#: A community with this share of the barrier, and of the longest wait, is as hard as the whole.
_NEARLY_ALL = 0.9


def estimate(model: Model, settings: Settings, execution: Execution) -> Estimate:
    if not isinstance(model, Process):
        return _exactly(model, settings, execution)
    budget, affordable = (
        Budget(settings),
        np.clip(settings.max_time, _QUICK_SECONDS, AUTO_EXACT_SECONDS),
    )
    return _if_exact(model, affordable, settings, execution) or sample(
        model, budget.left(), execution
    )


def sample(whole: Process, settings: Settings, execution: Execution) -> Estimate:
    """Choose as if the whole network were too large to solve exactly."""

    def on_part(process: Process, settings: Settings, execution: Execution) -> Estimate:
        return (_sample_connected if process is whole else solve_part)(process, settings, execution)

    return on_slowest_part(
        on_part, whole, settings, execution, _sample_connected if settings.qsd else None
    )


def solve_part(process: Process, settings: Settings, execution: Execution) -> Estimate:
    """For one of the parts, communities or reduced models that make up an answer."""

    def compute() -> Estimate:
        exact = _if_exact(process, _QUICK_SECONDS, settings, replace(execution, progress=None))
        return exact or on_slowest_part(_sample_connected, process, settings, execution)

    return once(compute, "part", process, settings, execution)


def _if_exact(
    process: Process, seconds: float, settings: Settings, execution: Execution
) -> Estimate | None:
    """Slow communities can keep a model with a cycle from settling, and it is then sampled."""
    if master.cost(process) > seconds:
        return None
    result = _exactly(process, settings.model_copy(update={"max_time": seconds}), execution)
    return result if result.converged or process.is_plain else None


def _exactly(model: Model, settings: Settings, execution: Execution) -> Estimate:
    enough = settings.model_copy(update={"max_time": max(settings.max_time, _QUICK_SECONDS)})
    exact = master.estimate(model, enough, execution)
    return replace(exact, remarks=(*exact.remarks, Choice.FEW_STATES()))


def _sample_connected(process: Process, settings: Settings, execution: Execution) -> Estimate:
    budget, structure = Budget(settings), Structure(process)
    if rough := _reduced(structure, budget.left(), execution):
        # A higher limit continues its parts, and another method would only have less time.
        if rough.converged or LIMITS.intersection(rough.reasons):
            return rough
        budget.spend(rough.events)
        structure = _as_measured(structure, rough)
    try:
        return _by_the_best_method(structure, rough, settings, budget, execution)
    except clock.OutOfTimeError:
        if rough is None:
            raise
        return with_remarks(rough, Reason.MAX_TIME(), *rough.remarks)


def _by_the_best_method(
    structure: Structure,
    rough: Estimate | None,
    settings: Settings,
    budget: Budget,
    execution: Execution,
) -> Estimate:
    simulator = simulator_of(structure)
    pilot = Pilot.run(simulator, budget, np.random.default_rng(execution.seed), may_stop=True)
    result = MethodChoice(simulator, pilot, settings, budget, execution, solve_part, rough).run()
    result = replace(result, events=budget.events)
    return result if result.communities else with_rough_report(result, structure.communities)


def _as_measured(structure: Structure, reduced: Estimate) -> Structure:
    """The mean field may overrate how long communities last, above all with immunity or a cycle."""
    process = structure.process
    if reduced.ln_mte is None:
        return structure
    measured = (
        len(reduced.communities or ()) == structure.communities.count and not process.is_plain
    )
    wait = reduced.details["wait"] if measured else structure.communities.slowest_time
    # No state lasts longer than τ.
    return Structure(process, float(np.exp(min(np.log(wait), reduced.ln_mte))))


def _reduced(structure: Structure, settings: Settings, execution: Execution) -> Estimate | None:
    """The reduced model's answer, where it is good enough or no sampler could do better."""
    if not structure.is_slow or (settings.qsd and not structure.too_slow):
        return None
    partition = best_partition(
        structure.communities, MODEL_SHARE * wanted_error(structure.communities, settings)
    )
    wanted = wanted_error(partition.communities, settings)
    share = _LARGER_MODEL_SHARE if structure.longest_wait > _LONG_WAIT else MODEL_SHARE
    if not structure.too_slow and (
        partition.expected_error > share * wanted
        or _saves_nothing(partition.communities, structure)
    ):
        return None
    result = reduce(partition, solve_part, settings, execution.branch(1))
    return replace(result, remarks=(*result.remarks, Choice.RARE_IMPORTS()))


def _saves_nothing(communities: Communities, whole: Structure) -> bool:
    if communities.barriers.max() < _NEARLY_ALL * communities.barriers.sum():
        return False
    largest = Structure(communities.part(int(communities.barriers.argmax())))
    return largest.longest_wait > _NEARLY_ALL * whole.longest_wait
