"""The k-shell decomposition."""

import networkx as nx
import numpy as np

from fadeout.networks.network import Network


def simple_graph(network: Network) -> nx.Graph:
    """The network without directions or weights."""
    graph = nx.empty_graph(network.nodes)
    sources = np.repeat(np.arange(network.nodes), network.out_degrees)
    graph.add_edges_from(zip(sources.tolist(), network.indices.tolist(), strict=True))
    return graph


def max_coreness(network: Network) -> int:
    """The largest k for which some subgraph has no degree below k."""
    return max(nx.core_number(simple_graph(network)).values())
