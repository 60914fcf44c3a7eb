"""What a method cannot take, as far as a spec shows. Light to import: the config check uses it."""

from fadeout.methods.registry import METHODS
from fadeout.networks.spec import NetworkSpec

_SIMULATE = "Simulate a graph with the method auto, guided, we or kmc."
#: Above this size, the master equation fits only with a few classes.
_MAX_NODES_WITH_MANY_CLASSES = 200


def refusal(method: str, spec: NetworkSpec) -> str | None:
    """Why the method cannot take this network and what can, or None when it may."""
    if not METHODS[method].annealed or spec.family is None:
        return None
    if reason := class_model_refusal(spec):
        return reason
    if method == "hamiltonian" or (spec.nodes or 0) <= _MAX_NODES_WITH_MANY_CLASSES:
        return None
    if spec.has_node_rates:
        many = spec.rate_family != "bimodal" and (spec.cv_infectiousness or spec.cv_susceptibility)
        subject = f"{spec.rate_family} rates"
    else:
        spread = max(abs(cv or 0) for cv in (spec.cv, spec.cv_in, spec.cv_out))
        wide = spec.family == "exponential" or spec.exponent or spread * (spec.mean_degree or 0) > 2
        many = spec.family != "bimodal" and wide
        subject = f"{spec.family} degrees"
    if many:
        return (
            f"With {subject}, {spec.nodes} nodes fall into too many classes for the master "
            f"equation. {_SIMULATE} The method hamiltonian gives the exponent of τ."
        )
    return None


def class_model_refusal(spec: NetworkSpec) -> str | None:
    """Why the family has no class model, or None when it has one."""
    alike = spec.family in ("regular", "complete")
    obstacles = {
        "the growth family": spec.family == "growth",
        "swaps": spec.swaps,
        "mixing: rewiring": spec.mixing == "rewiring",
        "fresh_degrees": spec.fresh_degrees,
        "weight_cv": spec.weight_cv,
        "assortativity with directed degrees": spec.assortativity and spec.has_directed_degrees,
        f"assortativity in the {spec.family} family": spec.assortativity and alike,
        "node rates outside the regular and complete families": spec.has_node_rates and not alike,
    }
    for obstacle, present in obstacles.items():
        if present:
            return f"No class model describes {obstacle}. {_SIMULATE}"
    if spec.family != "bimodal" and not alike and not (spec.mean_degree or spec.median):
        return f"The classes of the {spec.family} family need mean_degree, such as mean_degree: 20."
    return None
