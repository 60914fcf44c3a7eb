"""β from R0, or R0 from β, on a network or on a class model."""

from fadeout.errors import UnreachableError
from fadeout.infection.request import InfectionRate
from fadeout.methods.exact import class_models
from fadeout.methods.exact.class_model import ClassModel
from fadeout.networks.describe import beta_for
from fadeout.networks.network import Network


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
