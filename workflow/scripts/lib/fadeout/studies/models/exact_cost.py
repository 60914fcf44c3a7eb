"""What an exact solve costs, as far as a spec shows. It only sizes jobs. Light to import."""

import math

from fadeout.infection.states import SIS, StateTable
from fadeout.networks.spec import NetworkSpec

#: Measured on two classes: the seconds for this many states, and the power by which they grow.
_SECONDS, _STATES, _POWER = 0.14, 4e4, 1.7
#: Stages and times take iterations that plain SIS does not, and every point has some overhead.
_BEYOND_SIS, _LEAST_SECONDS = 3.0, 0.04


def class_count(spec: NetworkSpec, annealed: bool) -> int:
    """Where the spec does not show that nodes are alike, each is a class of its own."""
    alike = spec.family == "complete" or (annealed and spec.family in ("regular", "bimodal"))
    if alike and not spec.weight_cv and spec.rate_family == "bimodal":
        return 2 if spec.has_node_rates or spec.family == "bimodal" else 1
    return spec.size()[0]


def exact_seconds(spec: NetworkSpec, annealed: bool, table: StateTable = SIS) -> float:
    classes = class_count(spec, annealed)
    ln_states = classes * math.log(math.comb(spec.size()[0] // classes + table.count, table.count))
    growth = math.exp(min(_POWER * (ln_states - math.log(_STATES)), 100))
    return _LEAST_SECONDS + _SECONDS * growth * (1 if table.is_sis else _BEYOND_SIS)
