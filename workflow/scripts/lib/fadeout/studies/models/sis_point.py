"""Compute one point of a study of SIS extinction."""

from dataclasses import fields

from fadeout.methods import registry
from fadeout.methods.exact import class_models
from fadeout.methods.problem import Execution
from fadeout.methods.result import Estimate
from fadeout.networks.network import Network
from fadeout.networks.spec import NetworkSpec
from fadeout.questions.mte.answer import lifetime
from fadeout.questions.mte_request import MteRequest
from fadeout.studies.models.parameters import Outcome
from fadeout.studies.models.sis import SisParameters


def compute(
    parameters: SisParameters, spec: NetworkSpec, network: Network | None, execution: Execution
) -> Outcome:
    """Without a network, the method solves the class model of the spec's family."""
    model = class_models.from_spec(spec) if network is None else network
    request = MteRequest.model_validate(parameters.model_dump(by_alias=True))
    return as_outcome(*lifetime(request, model, execution))


def as_outcome(result: Estimate, r0: float) -> Outcome:
    values = {field.name: getattr(result, field.name) for field in fields(result)}
    ln_qsd, details = values.pop("ln_qsd"), values.pop("details")
    values["method_used"] = values.pop("method")
    del values["remarks"]
    values |= {"r0": r0, "notes": " ".join(result.notes), "reasons": " ".join(result.reasons)}
    arrays = {} if ln_qsd is None else {"ln_qsd": ln_qsd}
    if path := values.pop("path"):
        arrays |= {f"path_{name}": array for name, array in vars(path).items()}
    return Outcome(values, arrays, details)


def warm_up(parameters: SisParameters) -> None:
    registry.prepare(parameters.method)
