"""Per-node infectiousness and susceptibility, and edge weights, each with mean 1."""

from collections.abc import Callable

import numpy as np
from scipy import special

from fadeout.errors import UnreachableError
from fadeout.networks.calibration import solve_rising
from fadeout.networks.edges import edge_list, with_edges
from fadeout.networks.network import Network
from fadeout.networks.spec import NetworkSpec

#: (probabilities, nominal CV) -> quantiles, on any scale.
_QUANTILES: dict[str, Callable[[np.ndarray, float], np.ndarray]] = {
    "bimodal": lambda p, cv: 1 + cv * np.sign(p - 0.5),
    "gaussian": lambda p, cv: 1 + cv * special.ndtri(p),
    "gamma": lambda p, cv: special.gammaincinv(1 / cv**2, p),
    "lognormal": lambda p, cv: np.exp(np.sqrt(np.log1p(cv**2)) * special.ndtri(p)),
}


def node_rates(spec: NetworkSpec, nodes: int | None = None) -> tuple[np.ndarray, np.ndarray]:
    """Infectiousness and susceptibility, paired by equal rank, or opposite for opposite signs."""
    nodes = nodes or spec.nodes
    assert nodes is not None
    cv_out, cv_in = spec.cv_infectiousness or 0.0, spec.cv_susceptibility or 0.0
    infectiousness = _ascending_rates(spec.rate_family, nodes, abs(cv_out))
    susceptibility = _ascending_rates(spec.rate_family, nodes, abs(cv_in))
    return infectiousness, susceptibility[::-1] if cv_in * cv_out < 0 else susceptibility


def with_drawn_rates(network: Network, spec: NetworkSpec, rng: np.random.Generator) -> Network:
    """Add the node rates and edge weights that the spec asks for, independently of degree."""
    if spec.has_node_rates:
        order = rng.permutation(network.nodes)
        infectiousness, susceptibility = node_rates(spec, network.nodes)
        network = network.with_node_rates(infectiousness[order], susceptibility[order])
    if spec.weight_cv:
        weights = rng.gamma(1 / spec.weight_cv**2, size=network.edges)
        # A wide gamma distribution underflows to 0, which would be no edge at all.
        weights = np.maximum(weights / weights.mean(), 1e-100)
        network = with_edges(network, edge_list(network), weights)
    return network


def _ascending_rates(family: str, nodes: int, cv: float) -> np.ndarray:
    if cv == 0:
        return np.ones(nodes)
    probabilities = (np.arange(nodes) + 0.5) / nodes

    def rates(nominal: float) -> np.ndarray:
        values = np.maximum(_QUANTILES[family](probabilities, nominal), 0)
        return values / values.mean()

    found = rates(solve_rising(lambda x: rates(x).std(), cv, cv, (1e-9, 10.0), 1e-12))
    if abs(found.std() - cv) > 0.02 * cv:
        raise UnreachableError(
            f"The {family} rate_family cannot have a CV of {cv:g} on {nodes} nodes: the nearest "
            f"reachable is {found.std():.3g}. The gamma rate_family reaches furthest."
        )
    return found
