import networkx as nx
import numpy as np
import pytest

from fadeout.networks.cores import max_coreness
from fadeout.networks.network import Network


@pytest.mark.parametrize(
    ("graph", "expected"),
    [(nx.star_graph(9), 1), (nx.cycle_graph(7), 2), (nx.lollipop_graph(6, 10), 5)],
)
@pytest.mark.parametrize("directed", [False, True])
def test_known_graphs_in_either_direction(graph, expected, directed):
    network = Network.from_edges(len(graph) + 1, *np.array(graph.edges).T, directed=directed)
    assert max_coreness(network) == expected
