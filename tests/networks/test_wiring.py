from collections import Counter

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from fadeout.networks.describe import assortativity
from fadeout.networks.edges import edge_list
from fadeout.networks.network import Network
from fadeout.networks.wiring import wire


@settings(max_examples=100)
@given(st.lists(st.integers(0, 11), min_size=12, max_size=12).filter(lambda k: sum(k) % 2 == 0))
def test_wires_exactly_the_sequences_that_erdos_and_gallai_allow(degrees):
    network = wire(np.array(degrees), None, np.random.default_rng(0))
    assert (network is not None) == nx.is_graphical(degrees, method="eg")
    if network is not None:
        assert network.out_degrees.tolist() == degrees


@pytest.mark.parametrize("directed", [False, True])
def test_finds_the_only_graph_with_a_threshold_sequence(directed):
    rank = np.arange(60)
    adjacency = (np.add.outer(rank, rank) >= 65) & ~np.eye(60, dtype=bool)
    degrees = adjacency.sum(axis=1)
    network = wire(degrees, degrees if directed else None, np.random.default_rng(0))
    assert np.array_equal(network.rate_matrix().toarray(), adjacency)


def test_every_cycle_cover_of_six_nodes_is_equally_likely():
    rng = np.random.default_rng(5)
    seen = Counter(wire(np.full(6, 2), None, rng).indices.tobytes() for _ in range(3500))
    assert len(seen) == 60 + 10
    assert stats.chisquare(list(seen.values())).pvalue > 0.001


def test_hubs_are_as_disassortative_as_networkx_swaps_make_them():
    degrees = np.array([60] * 6 + [20] * 20 + [2] * 200)
    rng = np.random.default_rng(2)
    ours = [assortativity(wire(degrees, None, rng)) for _ in range(40)]
    graph = nx.Graph(edge_list(wire(degrees, None, rng)).tolist())
    theirs = []
    for seed in range(20):
        ends = np.array(nx.double_edge_swap(graph, 1500, 10**6, seed).edges)
        theirs.append(assortativity(Network.from_edges(len(degrees), *ends.T)))
    assert stats.ttest_ind(ours, theirs, equal_var=False).pvalue > 0.001
