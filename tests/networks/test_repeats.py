"""Repeated edges that are kept or erased, and fresh degrees that are drawn again."""

import networkx as nx
import numpy as np
import pytest

from fadeout.errors import UnreachableError
from fadeout.networks import build
from fadeout.networks.build import build_network
from fadeout.networks.degrees import degree_sequence
from fadeout.networks.describe import degrees_of, describe
from fadeout.networks.spec import NetworkSpec

WIDE = {"family": "beta", "nodes": 1000, "mean_degree": 10, "cv": 3}
DIRECTED = {"family": "gamma", "nodes": 200, "mean_degree": 10, "cv_in": 1.5, "cv_out": 1}


def built(keys, repeats, seed=0):
    return build_network(NetworkSpec(**keys, repeated_edges=repeats), seed)


def test_only_kept_edges_leave_hubs_uncorrelated():
    def mean_r(repeats):
        networks = (built(WIDE, repeats, seed) for seed in range(5))
        return np.mean([describe(each, repeats == "kept")["assortativity"] for each in networks])

    assert mean_r("swapped") < -0.45 and -0.4 < mean_r("erased") < -0.15
    assert abs(mean_r("kept")) < 0.03


def test_a_pair_is_joined_as_often_as_in_the_configuration_model():
    keys = {"family": "bimodal", "nodes": 20, "mean_degree": 8, "cv": 0.5}
    degrees = degree_sequence(NetworkSpec(**keys))
    mean = np.mean([built(keys, "kept", seed).rate_matrix().toarray() for seed in range(1000)], 0)
    expected = np.outer(degrees, degrees) / (degrees.sum() - 1) * (1 - np.eye(20))
    assert (np.abs(mean - expected) <= 4 * np.sqrt(expected / 1000)).all()


@pytest.mark.parametrize("keys", [WIDE, DIRECTED])
def test_statistics_count_an_edge_as_often_as_networkx_does(keys):
    network = built(keys, "kept")
    kind = nx.MultiDiGraph if network.directed else nx.MultiGraph
    graph = nx.from_numpy_array(network.rate_matrix().toarray().astype(int), True, kind)
    found = describe(network, repeats=True)
    assert found["edges"] == graph.number_of_edges() > network.edges
    assert found["assortativity"] == pytest.approx(nx.degree_assortativity_coefficient(graph))
    outward = graph.out_degree if network.directed else graph.degree
    assert list(degrees_of(network, True)[1]) == [degree for _, degree in outward]
    erased = built(keys, "erased")
    assert erased.weights is None and (erased.indices == network.indices).all()


@pytest.mark.parametrize("other", [{"assortativity": 0.1}, {"swaps": 5}, {"weight_cv": 1}])
def test_what_would_lose_the_kept_edges_is_refused(other):
    with pytest.raises(ValueError, match="leave out one or the other"):
        NetworkSpec(**WIDE, **other, repeated_edges="kept")


@pytest.fixture
def draws(monkeypatch):
    tried, once = [], build._build
    monkeypatch.setattr(build, "_build", lambda *given: tried.append(given) or once(*given))
    return tried


def test_unlucky_degrees_are_drawn_again(draws):
    keys = {"family": "lognormal", "nodes": 300, "mean_degree": 6, "cv": 1, "fresh_degrees": True}
    spec = NetworkSpec(**keys, assortativity=0.3, mixing="same_degree")
    for seed in range(12):
        assert describe(build_network(spec, seed))["assortativity"] == pytest.approx(0.3, abs=0.01)
    assert len(draws) > 12


def test_a_request_that_typical_degrees_cannot_meet_is_not_tried_for_long(draws):
    with pytest.raises(UnreachableError, match="out of reach"):
        build_network(NetworkSpec(**WIDE, fresh_degrees=True, assortativity=0.9), 0)
    assert len(draws) == 2
