import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from fadeout.errors import UnreachableError
from fadeout.kernels.growth import attach
from fadeout.networks.cores import simple_graph
from fadeout.networks.describe import assortativity
from fadeout.networks.growth import grow
from fadeout.networks.spec import NetworkSpec
from fadeout.papers.vaccination.table1 import PUBLISHED
from fadeout.readers.load import network_of


@given(nodes=st.integers(3, 200), seed=st.integers(0, 2**32))
def test_each_new_node_links_to_one_two_or_three_distinct_older_nodes(nodes, seed):
    network = grow(nodes, np.random.default_rng(seed))
    graph = simple_graph(network)
    older = [sum(neighbour < node for neighbour in graph[node]) for node in range(nodes)]
    assert older[:3] == [0, 1, 2]
    assert set(older[3:]) <= {1, 2, 3}
    assert sum(older) == network.edges
    assert nx.is_connected(graph)


def test_targets_are_drawn_by_the_square_root_of_degree():
    rng = np.random.default_rng(1)
    links = np.array([1] * 12)
    observed, expected = np.zeros(5), np.zeros(5)
    for _ in range(10_000):
        ends = attach(links, rng)
        degrees = np.bincount(ends[:-2])
        classes = np.minimum(degrees, 5) - 1
        observed[classes[ends[-1]]] += 1
        expected += np.bincount(classes, np.sqrt(degrees), 5) / np.sqrt(degrees).sum()
    assert stats.chisquare(observed, expected).pvalue > 0.001


def test_table_1_is_within_003_rms_of_the_paper():
    gaps = []
    for swaps, published in PUBLISHED.items():
        spec = NetworkSpec(family="growth", nodes=3000, swaps=swaps)
        gaps.append(np.mean([assortativity(network_of(spec, s)) for s in range(10)]) - published)
    assert np.sqrt(np.mean(np.square(gaps))) < 0.03


def test_fewer_nodes_than_the_triangle_are_refused():
    with pytest.raises(UnreachableError, match="3 nodes or more"):
        grow(2, np.random.default_rng(0))
