"""Compute one point of a study that asks by when, from whom, or how many to vaccinate."""

from collections.abc import Callable
from dataclasses import fields
from typing import Any

import numpy as np

from fadeout.methods import registry
from fadeout.methods.exact import class_models
from fadeout.methods.exact.class_model import ClassModel
from fadeout.methods.problem import Execution
from fadeout.networks.network import Network
from fadeout.networks.spec import NetworkSpec
from fadeout.questions.chance_request import EliminationRequest, NodesRequest, SurvivalRequest
from fadeout.questions.elimination.answer import eliminate
from fadeout.questions.mte.answer import lifetime
from fadeout.questions.nodes import node_values
from fadeout.questions.results import Answer, Elimination
from fadeout.questions.survival.answer import survival
from fadeout.studies.models.outbreak import (
    EliminationParameters,
    NodesParameters,
    ScenarioParameters,
    SurvivalParameters,
)
from fadeout.studies.models.parameters import Outcome, Parameters
from fadeout.studies.models.sis_point import as_outcome


def compute(
    parameters: Parameters, spec: NetworkSpec, network: Network | None, execution: Execution
) -> Outcome:
    if isinstance(parameters, ScenarioParameters):
        return _lifetime(parameters, network or class_models.from_spec(spec), execution)
    assert network is not None
    if isinstance(parameters, SurvivalParameters):
        return _survival(parameters, network, execution)
    if isinstance(parameters, NodesParameters):
        return _nodes(parameters, network, execution)
    assert isinstance(parameters, EliminationParameters)
    return _elimination(parameters, network, execution)


def warm_up(parameters: Parameters) -> None:
    registry.prepare("auto")
    path = Network.from_edges(3, np.array([0, 1]), np.array([1, 2]))
    for method in ("master", "kmc"):
        asked = {"beta": 1, "methods": method, "error": 0.1}
        survival(SurvivalRequest.model_validate(asked | {"times": 1e6}), path, Execution())
        node_values(NodesRequest.model_validate(asked), path, Execution())
        eliminate(EliminationRequest.model_validate(asked | {"within": 1}), path, Execution())
        staged = asked | {"times": 10, "immunity": 1}
        survival(SurvivalRequest.model_validate(staged), path, Execution())


def _lifetime(
    parameters: ScenarioParameters, model: Network | ClassModel, execution: Execution
) -> Outcome:
    result, r0 = lifetime(parameters, model, execution)
    outcome = as_outcome(result, r0)
    values = outcome.values
    if between := values.pop("dies_between", None):
        values["dies_from"], values["dies_to"] = between
    if values.get("ln_mte_days") is not None:
        values["ln_mte_days_se"] = result.ln_mte_se
    values |= _at_survey_ends(values, lambda end: {"ln_mte": end.ln_mte, "r0": end.r0})
    return outcome


def _at_survey_ends(values: dict[str, Any], main: Callable[[Any], dict]) -> dict[str, Any]:
    """Take the survey's fields out of `values`, and return the columns that stand for them."""
    interval, ends = values.pop("survey_interval", None), values.pop("survey_ends", None)
    columns: dict[str, Any] = {}
    for side, prevalence, end in zip(("low", "high"), interval or (), ends or (), strict=False):
        found = {"survey": prevalence} | (main(end) if end else {})
        columns |= {f"{name}_{side}": value for name, value in found.items()}
    return columns


def _survival(parameters: SurvivalParameters, network: Network, execution: Execution) -> Outcome:
    left_out = {"model"} | ({"start"} - parameters.model_fields_set)
    asked = parameters.model_dump(by_alias=True, exclude=left_out, exclude_none=True)
    answer = survival(SurvivalRequest.model_validate(asked), network, execution)
    own = {"extinct": float(answer.extinct[0]), "extinct_se": float(answer.extinct_se[0])}
    vaccination = {"vaccinated": answer.vaccinated, "r0_after": answer.r0_after}
    common = _common(answer, lambda end: {"extinct": float(end.extinct[0])})
    return Outcome(own | vaccination | common)


def _nodes(parameters: NodesParameters, network: Network, execution: Execution) -> Outcome:
    """The table gets means over the nodes. The mean of their errors bounds that of the mean."""
    answer = node_values(parameters, network, execution)
    numbers = ("prevalence", "prevalence_se", "takeoff", "takeoff_se")
    arrays = {name: np.array(getattr(answer, name)) for name in ("node", *numbers, "community")}
    own = {name: float(arrays[name].mean()) for name in numbers}
    vaccination = {"vaccinated": answer.vaccinated, "r0_after": answer.r0_after}
    common = _common(answer, lambda end: {"takeoff": float(end.takeoff.mean())})
    return Outcome(
        own | vaccination | common, arrays, {"groups": answer.groups} if answer.groups else {}
    )


def _elimination(
    parameters: EliminationParameters, network: Network, execution: Execution
) -> Outcome:
    answer = eliminate(parameters, network, execution)

    def main(found: Elimination) -> dict[str, Any]:
        if not (plan := found.strategies.get(parameters.strategy)):
            return {key: getattr(found, key) for key in ("rounds", "extinct", "extinct_se")}
        return {field.name: getattr(plan, field.name) for field in fields(plan) if field.repr}

    def count(end: Elimination) -> dict[str, Any]:
        return {key: value for key, value in main(end).items() if key in ("rounds", "vaccinated")}

    return Outcome(main(answer) | _common(answer, count), details={"nodes": list(answer.nodes)})


def _common(answer: Answer, main: Callable[[Any], dict]) -> dict[str, Any]:
    values = {field.name: getattr(answer, field.name) for field in fields(Answer) if field.repr}
    values["method_used"] = values.pop("method")
    words = {"notes": " ".join(answer.notes), "reasons": " ".join(answer.reasons)}
    ends = _at_survey_ends(values, main)
    return values | words | ends
