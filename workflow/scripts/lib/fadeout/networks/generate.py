"""A random graph from a degree family, before any mixing."""

from dataclasses import replace

import numpy as np

from fadeout.errors import UnreachableError
from fadeout.networks.degrees import degree_sequence, directed_degrees
from fadeout.networks.growth import grow
from fadeout.networks.network import Network
from fadeout.networks.spec import NetworkSpec
from fadeout.networks.wiring import is_wirable, wire, wire_with_repeats

_SPREAD_KEYS = {"cv", "cv_in", "cv_out"}


def generate(spec: NetworkSpec, rng: np.random.Generator) -> Network:
    spec.require_graph()
    assert spec.nodes is not None
    if spec.family == "growth":
        return grow(spec.nodes, rng)
    degrees = _degrees(spec, rng if spec.fresh_degrees else None)
    if spec.repeated_edges != "swapped":
        repeated = wire_with_repeats(*degrees, rng)
        return repeated if spec.keeps_repeats else replace(repeated, weights=None)
    if (network := wire(*degrees, rng)) is None:
        raise UnreachableError(
            f"No simple graph of {spec.nodes} nodes has these {spec.family} degrees: the hubs "
            f"have too few nodes to join. {_remedy(spec)}"
        )
    return network


def _degrees(
    spec: NetworkSpec, rng: np.random.Generator | None = None
) -> tuple[np.ndarray, np.ndarray | None]:
    """The out-degrees, and the in-degrees if the graph is directed."""
    if spec.family == "complete":
        assert spec.nodes is not None
        return np.full(spec.nodes, spec.nodes - 1), None
    if spec.has_directed_degrees:
        inward, outward = directed_degrees(spec, rng)
        return outward, inward
    return degree_sequence(spec, rng), None


def _remedy(spec: NetworkSpec) -> str:
    """Bisect for the widest degrees of this family that a simple graph can have."""
    spreads = spec.model_dump(include=_SPREAD_KEYS, exclude_none=True)
    reachable, low, high = {}, 0.0, 1.0
    for _ in range(7 if spreads else 0):
        scale = (low + high) / 2
        narrower = {key: scale * value for key, value in spreads.items()}
        try:
            fits = is_wirable(*_degrees(spec.model_copy(update=narrower)))
        except UnreachableError:
            fits = False
        if fits:
            reachable, low = narrower, scale
        else:
            high = scale
    if not reachable:
        return "Add nodes, lower the mean degree, or narrow the distribution."
    limits = " with ".join(f"{key} {value:.3g}" for key, value in reachable.items())
    return f"The most that is reachable is about {limits}; more nodes allow more."
