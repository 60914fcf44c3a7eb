"""Graphs whose extinction time is known exactly, and the benchmark networks."""

from pathlib import Path

import numpy as np

from benchmarks.problem import Problem
from fadeout.networks.describe import beta_for
from fadeout.networks.network import Network
from fadeout.networks.spec import NetworkSpec
from fadeout.readers.load import network_of
from fadeout.readers.read import read_network

_SHARED = Path(__file__).parents[2] / "shared" / "networks"

#: Each network's file, R0, and the nodes, mean degree and CV of a gamma network like it.
BENCHMARKS = {
    "small": ("small.edges.gz", 1.22, 2000, 19.6, 0.98),
    "wide": ("wide.edges.gz", 1.3, 10_000, 20, 1.47),
    "narrow": ("narrow.edges.gz", 1.24, 10_000, 50, 0.5),
    "hubs": ("hubs.edges.gz", 1.3, 100_000, 10.5, 2.8),
    "PGP": ("PGPgiantcompo.graph", 2.0, 10_680, 4.55, 1.77),
}


def has_reference_networks() -> bool:
    return _SHARED.is_dir()


def benchmark(name: str, r0: float | None = None) -> Problem:
    """The reference network if its file is at hand, or else one like it."""
    file, usual_r0, *_ = BENCHMARKS[name]
    network = read_network(_SHARED / file)[0] if has_reference_networks() else like(name)
    return Problem(network, beta_for(network, r0 or usual_r0, "spectral"))


def like(name: str, scale: float = 1) -> Network:
    _, _, nodes, mean_degree, cv = BENCHMARKS[name]
    spec = NetworkSpec(
        family="gamma",
        nodes=round(nodes * scale),
        mean_degree=mean_degree,
        cv=cv,
        assortativity=0.238 if name == "PGP" else None,
    )
    return network_of(spec, 1)


def blocks(sizes: tuple[int, int], rates: tuple[float, float, float]) -> Problem:
    """Two groups, with one infection rate within the first, between them and within the second."""
    sources, targets = np.triu_indices(sum(sizes), 1)
    weights = np.array(rates)[(sources >= sizes[0]).astype(int) + (targets >= sizes[0])]
    joined = weights > 0
    network = Network.from_edges(
        sum(sizes), sources[joined], targets[joined], weights=weights[joined]
    )
    return Problem(network, 1.0)


def complete(nodes: int, beta: float) -> Problem:
    return Problem(Network.from_edges(nodes, *np.triu_indices(nodes, 1)), beta)


EXACT = {
    "bipartite": lambda: blocks((50, 200), (0, 0.02, 0)),
    "split": lambda: blocks((20, 300), (0.03, 0.03, 0)),
    "star": lambda: blocks((1, 400), (0, 0.3, 0)),
}
