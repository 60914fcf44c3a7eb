import json

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from fadeout.errors import UnreachableError
from fadeout.networks.describe import beta_for, describe
from fadeout.networks.network import Network
from fadeout.networks.spectrum import spectral_radius


def network_of(graph, weights=None):
    graph = nx.convert_node_labels_to_integers(graph)
    ends = np.array(graph.edges, int).reshape(-1, 2)
    return Network.from_edges(len(graph), *ends.T, directed=graph.is_directed(), weights=weights)


def cycle(nodes):
    return nx.cycle_graph(nodes, nx.DiGraph)


@pytest.mark.parametrize(
    ("graph", "expected"),
    [
        (nx.empty_graph(1), 0),
        (nx.empty_graph(200, nx.DiGraph), 0),
        (nx.path_graph(2), 1),
        (nx.path_graph(3), np.sqrt(2)),
        (nx.path_graph(3000), 2 * np.cos(np.pi / 3001)),
        (nx.grid_2d_graph(40, 60), 2 * np.cos(np.pi / 41) + 2 * np.cos(np.pi / 61)),
        (nx.star_graph(400), 20),
        (nx.complete_bipartite_graph(50, 200), 100),
        (nx.complete_bipartite_graph(50, 200).to_directed(), 100),
        (nx.disjoint_union_all([nx.path_graph(300), nx.star_graph(9), nx.empty_graph(5)]), 3),
        (nx.disjoint_union_all([nx.star_graph(4), nx.complete_graph(4), nx.empty_graph(2)]), 3),
        (nx.path_graph(500, nx.DiGraph), 0),
        (nx.DiGraph(list(nx.complete_graph(150).edges)), 0),
        (nx.compose(nx.path_graph(500, nx.DiGraph), cycle(3)), 1),
    ],
)
def test_spectral_radius_of_graphs_with_a_closed_form(graph, expected):
    assert spectral_radius(network_of(graph)) == pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    "weights",
    [
        np.array([2.0, 8.0]),
        np.random.default_rng(0).lognormal(0, 1, 1000),
        np.repeat([100, 0.04], 60),
        np.repeat([2.0, 1.0], 300),
    ],
)
def test_spectral_radius_of_a_weighted_cycle_is_the_geometric_mean(weights):
    radius = spectral_radius(network_of(cycle(len(weights)), weights))
    assert radius == pytest.approx(stats.gmean(weights), rel=1e-8)


@settings(max_examples=80)
@given(st.integers(2, 160), st.floats(0.3, 6), st.booleans(), st.integers(0, 10**6))
def test_spectral_radius_matches_a_dense_solver(nodes, degree, directed, seed):
    rng = np.random.default_rng(seed)
    graph = nx.fast_gnp_random_graph(nodes, degree / nodes, seed, directed)
    rates = rng.exponential(size=(2, nodes)) * (rng.random((2, nodes)) > 0.1)
    network = network_of(graph, rng.uniform(0.5, 2, len(graph.edges))).with_node_rates(*rates)
    expected = np.abs(np.linalg.eigvals(network.rate_matrix().toarray())).max()
    assert spectral_radius(network) == pytest.approx(expected, rel=1e-8, abs=1e-9)


@pytest.mark.parametrize("directed", [False, True])
def test_statistics_match_networkx(directed):
    graph = nx.gnm_random_graph(200, 700, 1, directed)
    degrees = np.array([k for _, k in graph.degree]) / (2 if directed else 1)
    expected = {
        "nodes": 200,
        "edges": 700,
        "mean_degree": degrees.mean(),
        "cv": stats.variation(degrees),
        "skewness": stats.skew(degrees),
        "assortativity": nx.degree_assortativity_coefficient(graph),
    }
    found = describe(network_of(graph))
    assert {key: found[key] for key in expected} == pytest.approx(expected)


@pytest.mark.parametrize("graph", [nx.empty_graph(3), nx.petersen_graph(), cycle(4)])
def test_undefined_statistics_are_null_in_json(graph):
    found = json.loads(json.dumps(describe(network_of(graph)), allow_nan=False))
    assert found["assortativity"] is None
    assert found["skewness"] is None


def test_conventions_differ_on_a_star():
    star = network_of(nx.star_graph(100))
    assert beta_for(star, 2, "spectral") == pytest.approx(2 / 10)
    assert beta_for(star, 2, "moments") == pytest.approx(2 / 50.5)


def test_moments_convention_uses_each_nodes_in_and_out_degree():
    graph = nx.gnm_random_graph(50, 200, 1, directed=True)
    product = sum(graph.in_degree(u) * graph.out_degree(u) for u in graph)
    assert beta_for(network_of(graph), 1.5, "moments") == pytest.approx(1.5 * 200 / product)


@pytest.mark.parametrize("convention", ["spectral", "moments"])
def test_node_rates_enter_r0_as_in_the_directed_paper(convention):
    signs = np.repeat([-1, 1], 200)
    network = network_of(nx.complete_graph(400)).with_node_rates(1 + 0.5 * signs, 1 - 0.25 * signs)
    assert 400 * beta_for(network, 1.5, convention) == pytest.approx(1.5 / 0.875, rel=0.005)


def test_acyclic_network_has_no_r0():
    with pytest.raises(UnreachableError, match="no cycle"):
        beta_for(network_of(nx.path_graph(5, nx.DiGraph)), 1.5)


@pytest.mark.parametrize(("name", "radius"), [("small", 38.4578), ("wide", 63.2809)])
def test_reference_radii(shared_networks, name, radius):
    ends = np.loadtxt(shared_networks / f"{name}.edges.gz", int)
    network = Network.from_edges(ends.max() + 1, *ends.T)
    assert spectral_radius(network) == pytest.approx(radius, abs=1e-4)
