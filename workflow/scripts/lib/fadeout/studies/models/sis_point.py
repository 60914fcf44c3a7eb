"""Compute one point of a study of SIS extinction."""

from dataclasses import fields

from fadeout.extinction import class_models, methods
from fadeout.extinction.methods import estimate
from fadeout.extinction.problem import Execution, Problem
from fadeout.extinction.settings import Settings
from fadeout.networks.describe import beta_for
from fadeout.networks.network import Network
from fadeout.networks.spec import NetworkSpec
from fadeout.studies.models.outcome import Outcome
from fadeout.studies.models.sis import SisParameters


def compute(
    parameters: SisParameters, spec: NetworkSpec, network: Network | None, execution: Execution
) -> Outcome:
    """Without a network, the method solves the class model of the spec's family."""
    model = class_models.from_spec(spec) if network is None else network

    def beta_at(r0: float) -> float:
        if isinstance(model, Network):
            return beta_for(model, r0, parameters.convention)
        return class_models.beta_for(model, r0, parameters.convention)

    beta = parameters.beta or beta_at(parameters.r0 or 1.0)
    settings = Settings(**parameters.model_dump(include=set(Settings.model_fields)))
    result = estimate(parameters.method, Problem(model, beta), settings, execution)

    values = {field.name: getattr(result, field.name) for field in fields(result)}
    ln_qsd, details = values.pop("ln_qsd"), values.pop("details")
    values["method_used"] = values.pop("method")
    values["r0"] = parameters.r0 or beta / beta_at(1.0)
    values["notes"] = " ".join(result.notes)
    return Outcome(values, {} if ln_qsd is None else {"ln_qsd": ln_qsd}, details)


def warm_up(parameters: SisParameters) -> None:
    getattr(methods, "prepare", str)(parameters.method)
