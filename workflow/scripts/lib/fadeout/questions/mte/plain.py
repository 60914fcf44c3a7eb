"""One estimate for plain SIS, which is all that the papers need. `lifetime.py` takes the rest."""

from dataclasses import replace

from fadeout.errors import UnreachableError
from fadeout.infection.carriers import carrier_notes
from fadeout.infection.request import InfectionRate
from fadeout.methods.exact import class_models
from fadeout.methods.exact.class_model import ClassModel
from fadeout.methods.problem import Execution, Problem
from fadeout.methods.registry import apply
from fadeout.methods.result import Estimate
from fadeout.networks.describe import beta_for
from fadeout.networks.network import Network
from fadeout.questions.mte_request import SisRequest
from fadeout.support.interrupts import safe_interrupts
from fadeout.verdict.budget import Budget
from fadeout.verdict.sentences import worded


@safe_interrupts()
def solve(
    request: SisRequest, model: Network | ClassModel, execution: Execution
) -> tuple[Estimate, float]:
    """The estimate, and the R0 at which it was made."""
    budget = Budget(request.settings)
    beta, r0 = beta_and_r0(request, model)
    with budget.enforced():
        notes = carrier_notes(model, beta, r0) if isinstance(model, Network) else ()
    result = apply(request.method, Problem(model, beta).at_its_rate, budget.left(), execution)
    return worded(replace(result, beta=beta, remarks=(*result.remarks, *notes))), r0


def beta_and_r0(rate: InfectionRate, model: Network | ClassModel) -> tuple[float, float]:
    """Whichever of the two was given, and the other."""

    def beta_at(r0: float) -> float:
        if isinstance(model, Network):
            return beta_for(model, r0, rate.convention)
        return class_models.beta_for(model, r0, rate.convention)

    beta = rate.beta or beta_at(rate.r0 or 1.0)
    try:
        return beta, rate.r0 or beta / beta_at(1.0)
    except UnreachableError:
        return beta, 0.0  # Without a cycle, R0 is 0 at every rate.
