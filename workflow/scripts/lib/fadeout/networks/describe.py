"""Measured statistics of a network, and the infection rate that gives it a chosen R0."""

from typing import Any

import numpy as np

from fadeout.errors import InputError, UnreachableError
from fadeout.networks.network import Network, per_period
from fadeout.networks.spectrum import spectral_radius


def describe(network: Network, repeats: bool = False) -> dict[str, Any]:
    """Plain values that JSON can hold; a statistic that is undefined is None.

    A directed node's degree is the mean of its in- and out-degree. With `repeats`, an edge counts
    as many times as its weight, in the degrees and in the assortativity.
    """
    inward, outward = degrees_of(network, repeats)
    degrees = (inward + outward) / 2
    deviation = degrees.std()
    centred = degrees - degrees.mean()
    return {
        "nodes": network.nodes,
        "edges": round(outward.sum() / (1 if network.directed else 2)),
        "directed": network.directed,
        "weighted": network.weights is not None,
        "mean_degree": float(degrees.mean()),
        "cv": _cv(degrees),
        "assortativity": assortativity(network, repeats),
        "spectral_radius": spectral_radius(network),
        "median": float(np.median(degrees)),
        "max_degree": float(degrees.max()),
        "skewness": float(np.mean(centred**3) / deviation**3) if deviation else None,
        "second_moment": float(np.mean(degrees**2)),
        "third_moment": float(np.mean(degrees**3)),
        "cv_in": _cv(inward) if network.directed else None,
        "cv_out": _cv(outward) if network.directed else None,
        "in_out_correlation": _correlation(inward, outward) if network.directed else None,
        "cv_infectiousness": _cv(network.infectiousness),
        "cv_susceptibility": _cv(network.susceptibility),
        "weight_cv": _cv(network.weights),
    } | _recovery_statistics(network.recovery)


def degrees_of(network: Network, repeats: bool = False) -> tuple[np.ndarray, np.ndarray]:
    """The in- and out-degrees."""
    if not repeats:
        return network.in_degrees, network.out_degrees
    sources = np.repeat(np.arange(network.nodes), network.out_degrees)
    inward = np.bincount(network.indices, network.weights, network.nodes)
    return inward, np.bincount(sources, network.weights, network.nodes)


def assortativity(network: Network, repeats: bool = False) -> float | None:
    """Pearson's r, over edges, of the source's out-degree and the target's in-degree."""
    inward, outward = degrees_of(network, repeats)
    if network.edges == 0 or not (np.ptp(outward[outward > 0]) and np.ptp(inward[inward > 0])):
        return None
    source, target = _edge_scores(outward), _edge_scores(inward)
    products = np.repeat(source, network.out_degrees) * target[network.indices]
    return float(np.average(products, weights=network.weights if repeats else None))


def edge_deviation(degrees: np.ndarray) -> float:
    """The standard deviation of the degree at the end of a random edge."""
    centred = degrees - np.average(degrees, weights=degrees)
    return float(np.sqrt(np.average(centred**2, weights=degrees)))


def beta_for(network: Network, r0: float, convention: str = "spectral") -> float:
    """The β at which the network has this R0.

    `spectral`: R0 is the spectral radius of the rate matrix. `moments`: R0 = β⟨k_in k_out⟩/⟨k⟩,
    where a degree is the sum of the rates on a node's edges. Both divide each rate by its
    source's recovery rate.
    """
    if convention == "spectral":
        r0_per_beta = spectral_radius(network)
    elif convention == "moments":
        rates = per_period(network).rate_matrix()
        total = rates.sum()
        r0_per_beta = float(rates.sum(axis=0) @ rates.sum(axis=1) / total) if total else 0.0
    else:
        raise InputError(f"Unknown R0 convention {convention!r}. Choose spectral or moments.")
    if r0_per_beta == 0:
        raise UnreachableError(
            "R0 is 0 at every infection rate, because this network has no cycle along which "
            "infection can return. Give beta instead of r0, or read the network as undirected."
        )
    return r0 / r0_per_beta


def _recovery_statistics(recovery: np.ndarray | None) -> dict[str, Any]:
    if recovery is None:
        return {}
    return {"mean_recovery": float(recovery.mean()), "cv_recovery": _cv(recovery)}


def _edge_scores(degrees: np.ndarray) -> np.ndarray:
    return (degrees - np.average(degrees, weights=degrees)) / edge_deviation(degrees)


def _cv(values: np.ndarray | None) -> float | None:
    return float(values.std() / values.mean()) if values is not None and values.any() else None


def _correlation(first: np.ndarray, second: np.ndarray) -> float | None:
    return float(np.corrcoef(first, second)[0, 1]) if np.ptp(first) and np.ptp(second) else None
