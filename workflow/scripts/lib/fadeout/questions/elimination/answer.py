"""The fewest to vaccinate, or the fewest rounds to treat, for an infection to be gone in time."""

import math
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from fadeout.infection.names import Start
from fadeout.infection.request import STRATEGIES
from fadeout.infection.vaccinating.campaign import threshold_notes
from fadeout.infection.vaccinating.strategies import (
    RANDOM_STRATEGIES,
    chance_weights,
    random_places,
    ranking,
)
from fadeout.methods.problem import Execution
from fadeout.networks.network import Network
from fadeout.questions.answering import Answering, answered
from fadeout.questions.chance_request import EliminationRequest
from fadeout.questions.elimination.fewest import Fewest
from fadeout.questions.elimination.programmes import Programme, at_random, in_order, in_rounds
from fadeout.questions.elimination.target import Target
from fadeout.questions.results import Curve, Elimination, Plan
from fadeout.support import clock
from fadeout.support.interrupts import safe_interrupts
from fadeout.verdict.measurement import Measurement, beside_a_value
from fadeout.verdict.reasons import Note, Place, Reason, Remark, doubts_among

_MOST_ROUNDS = 10**4


@dataclass
class _Draft:
    """An answer that is filled in step by step, so that the time limit loses nothing."""

    fields: dict[str, Any] = field(default_factory=dict)
    methods: list[str] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)
    #: The start that the best plan's chance is from.
    start: np.ndarray | Start = Start.ALL


@safe_interrupts()
def eliminate(
    request: EliminationRequest, network: Network, execution: Execution, for_a_plot: bool = False
) -> Elimination:
    return answered(partial(_eliminate, for_a_plot), request, network, execution)


def _eliminate(for_a_plot: bool, request: EliminationRequest, answering: Answering) -> Elimination:
    draft = _Draft({"strategies": {}, "best": "", "nodes": ()}, start=answering.start)
    finished = False
    with answering.in_time():
        target = Target(request, answering, for_a_plot)
        draft.remarks += threshold_notes(target.baseline.r0, None)
        (_vaccinate if request.vaccinates else _treat)(target, draft)
        finished = True
    if not finished:
        lacking = Reason.SEARCH_UNFINISHED if draft.methods else Reason.NO_ESTIMATE
        draft.remarks += [Reason.MAX_TIME(), lacking()]
    answering.start = draft.start
    if not math.isnan(draft.fields.get("extinct", math.nan)):
        doubts = doubts_among(draft.remarks)
        draft.remarks = [*beside_a_value(doubts), *(r for r in draft.remarks if r not in doubts)]
        if request.start_in_doubt:
            draft.remarks.append(Note.WORSE_START(start=draft.start))
    if request.table.protects and (draft.fields["nodes"] or draft.fields.get("rounds")):
        draft.remarks.append(Note.NOT_MONOTONE())
    methods = dict.fromkeys(method for method in draft.methods if method != "none")
    common = answering.fields(", ".join(methods) or "none", draft.remarks)
    return Elimination(
        within=request.within, probability=request.probability, **draft.fields, **common
    )


def _treat(target: Target, draft: _Draft) -> None:
    request = target.request
    assert request.treat_every
    most = min(math.ceil(request.within / request.treat_every - 1e-9), _MOST_ROUNDS)
    most = most if request.rounds is None else min(most, request.rounds)
    found = target.fewest(in_rounds, most, "{} rounds")
    (extinct, error), chances = found.extinct, found.chances
    draft.fields |= {
        "rounds": found.enough,
        "rounds_at_least": found.at_least,
        "extinct": extinct,
        "extinct_se": error,
        "curve": Curve(found.counts, chances.values, chances.errors),
    }
    draft.start = target.start
    draft.methods.append(chances.method)
    draft.remarks += chances.doubts
    if found.enough == 0:
        draft.remarks.append(Note.MET_ALREADY())
    elif found.at_least > most and not chances.doubts:
        draft.remarks.append(Note.NO_ROUNDS_ENOUGH(rounds=most, chance=extinct))


def _vaccinate(target: Target, draft: _Draft) -> None:
    baseline, plans, orders = target.baseline, draft.fields["strategies"], {}
    strategies = (target.request.strategy,) if target.request.strategy else STRATEGIES
    eligible = np.flatnonzero(baseline.eligible)
    # Then it matters only how many are vaccinated, and one search serves every strategy.
    alike = baseline.all_alike and not isinstance(target.start, np.ndarray)
    for number, name in enumerate(strategies):
        if not (alike and number):
            order = eligible if alike else _order(target, name)
            programme = partial(at_random, name) if order is None else partial(in_order, order)
            share = 1 / (len(strategies) - number + (name in RANDOM_STRATEGIES))
            found = target.fewest(programme, len(eligible), f"{name}, {{}} vaccinated", share)
            plan = _plan(target, found, programme)
        plans[name], orders[name] = plan, order
        best = min(plans, key=lambda strategy: _rank(plans[strategy]))
        draft.start = target.start if best == name else draft.start
        draft.methods.append(found.chances.method)
        draft.remarks += doubts_among(found.chances.doubts, Place.STRATEGY, strategy=name)
        draft.fields |= {
            "best": best,
            "nodes": _first(target, orders[best], plans[best].vaccinated),
            "extinct": plans[best].extinct,
            "extinct_se": plans[best].extinct_se,
        }
    draft.remarks += _notes(target, plans[best], draft.start)
    if orders[best] is None and plans[best].vaccinated:
        _list_one_draw(target, best, draft)


def _order(target: Target, strategy: str) -> np.ndarray | None:
    """The nodes in the order in which they are vaccinated; None if that is left to chance."""
    if strategy in RANDOM_STRATEGIES:
        return None
    eligible = target.baseline.eligible
    return ranking(target.baseline.process, strategy, int(eligible.sum()), eligible)


def _rank(plan: Plan) -> tuple[bool, bool, int]:
    return plan.vaccinated is None, not plan.converged, plan.vaccinated or 0


def _first(target: Target, order: np.ndarray | None, count: int | None) -> tuple[str, ...]:
    labels = target.baseline.names.labels
    return () if order is None else tuple(labels[node] for node in order[: count or 0].tolist())


def _list_one_draw(target: Target, strategy: str, draft: _Draft) -> None:
    """The chance of a random strategy is a mean over draws, and not that of any one list."""
    baseline = target.baseline
    weights = chance_weights(baseline.process, strategy, baseline.eligible)
    order = np.argsort(random_places(weights, 1, target.effort.rng())[0])
    found = target.fewest(partial(in_order, order), int(baseline.eligible.sum()), "one list")
    draft.fields["nodes"] = _first(target, order, found.enough)
    draft.remarks += doubts_among(found.chances.doubts, Place.LIST)
    if found.enough is not None:
        draft.remarks.append(Note.ONE_DRAW(strategy=strategy, count=found.enough))


def _plan(target: Target, found: Fewest, programme: Programme) -> Plan:
    baseline, chances, r0_after = target.baseline, found.chances, math.nan
    with suppress(clock.OutOfTimeError):
        count = int(found.counts[found.place])
        r0_after = programme(baseline, count, target.effort.execution.seed).r0_after()
    nodes, (extinct, error) = baseline.unit.nodes, found.extinct
    return Plan(
        vaccinated=found.enough,
        fraction=None if found.enough is None else found.enough / nodes,
        extinct=extinct,
        extinct_se=error,
        vaccinated_at_least=found.at_least,
        r0_after=r0_after,
        converged=Measurement(doubts=chances.doubts).converged,
        curve=Curve(found.counts / nodes, chances.values, chances.errors),
    )


def _notes(target: Target, best: Plan, start: np.ndarray | Start) -> list[Remark]:
    baseline, notes = target.baseline, []
    if best.vaccinated == 0:
        return [Note.MET_ALREADY()]
    if best.vaccinated_at_least > (eligible := int(baseline.eligible.sum())) and best.converged:
        notes.append(Note.NO_COVERAGE_ENOUGH(eligible=eligible, chance=best.extinct))
    elif best.vaccinated_at_least == baseline.unit.nodes and baseline.efficacy == 1:
        notes.append(Note.EVERYONE_NEEDED())
    if (chance := target.without_transmission(start)) < target.request.probability:
        notes.append(Note.MISSED_WITHOUT_TRANSMISSION(chance=chance))
    return notes
