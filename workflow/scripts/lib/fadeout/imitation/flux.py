"""The flux matrix: φ_ij is the fraction of node i's residents who spend the day at node j."""

import numpy as np
from scipy import sparse

from fadeout.errors import InputError
from fadeout.imitation.scenario import Travel
from fadeout.networks.network import Network
from fadeout.support.wording import quoted

#: Rounded fractions may add up to slightly more than 1.
ROUNDING = 1e-3


def flux_matrix(
    network: Network, travel: Travel, populations: np.ndarray, rng: np.random.Generator
) -> sparse.csr_array:
    """People travel along a node's out-edges or stay at home, so every row sums to 1."""
    origins = np.repeat(np.arange(network.nodes), network.out_degrees)
    if travel.flux == "random":
        # 1 − U is never 0, so an isolated node's row can be normalised.
        away, home = 1 - rng.random(len(origins)), 1 - rng.random(network.nodes)
    elif travel.flux == "equal":
        away, home = np.ones(len(origins)), np.ones(network.nodes)
    else:
        away = _fractions_away(network, travel, populations, origins)
        travelling = np.bincount(origins, away, network.nodes)
        _refuse_overdrawn(network, travel, travelling)
        home = np.maximum(1 - travelling, 0)
    trips = sparse.csr_array((away, network.indices, network.indptr), shape=(network.nodes,) * 2)
    flux = trips + sparse.diags_array(home)
    return sparse.csr_array(sparse.diags_array(1 / flux.sum(axis=1)) @ flux)


def _fractions_away(
    network: Network, travel: Travel, populations: np.ndarray, origins: np.ndarray
) -> np.ndarray:
    if travel.stay_home is not None:
        weights = np.ones(len(origins)) if network.weights is None else network.weights
        totals = np.bincount(origins, weights, network.nodes)
        return (1 - travel.stay_home) * weights / np.where(totals > 0, totals, 1)[origins]
    if network.weights is None:
        raise InputError(
            f"flux: {travel.flux} reads the network's edge weights, and it has none. "
            "Give a network file with weights, and set weighted: true."
        )
    if travel.flux == "commuters":
        return network.weights / populations[origins]
    return network.weights


def _refuse_overdrawn(network: Network, travel: Travel, travelling: np.ndarray) -> None:
    for node in np.flatnonzero(travelling > 1 + ROUNDING)[:1]:
        name = quoted(network.labels[node]) if network.labels else node + 1
        fix = (
            "Check its population, and that the weights count daily commuters."
            if travel.flux == "commuters"
            else "Give fractions between 0 and 1, or use flux: commuters for counts."
        )
        raise InputError(
            f"Node {name} sends away {travelling[node]:.4g} times its population. {fix}"
        )
