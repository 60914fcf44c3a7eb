import networkx as nx
import numpy as np
import pytest

from fadeout.errors import UnreachableError
from fadeout.networks.describe import describe
from fadeout.networks.network import Network
from fadeout.networks.spec import NetworkSpec
from fadeout.networks.surrogate import matched_surrogate
from fadeout.readers.load import network_of


def assert_matched(network, surrogate, *spreads):
    real, matched = describe(network), describe(surrogate)
    assert (matched["nodes"], matched["directed"]) == (real["nodes"], real["directed"])
    assert matched["assortativity"] == pytest.approx(real["assortativity"], abs=0.01)
    for key in ("mean_degree", *spreads):
        assert matched[key] == pytest.approx(real[key], rel=0.02)


def test_clustered_network_with_isolated_nodes():
    ends = np.array(nx.powerlaw_cluster_graph(3000, 3, 0.5, seed=1).edges)
    network = Network.from_edges(3200, *ends.T)
    assert_matched(network, matched_surrogate(network, 1), "cv")


def test_directed_weighted_network_with_node_rates():
    spec = NetworkSpec(
        family="lognormal",
        nodes=3000,
        mean_degree=10,
        cv_in=0.8,
        cv_out=-0.5,
        assortativity=0.2,
        weight_cv=0.5,
        cv_infectiousness=0.3,
    )
    network = network_of(spec, 1)
    surrogate = matched_surrogate(network, 2)
    assert_matched(network, surrogate, "cv_in", "cv_out", "weight_cv", "cv_infectiousness")
    assert describe(surrogate)["in_out_correlation"] < -0.5


def test_network_of_mostly_isolated_nodes_is_refused():
    with pytest.raises(UnreachableError, match="isolated"):
        matched_surrogate(Network.from_edges(10, np.array([0]), np.array([1])), 1)


@pytest.mark.parametrize("name", ["PGPgiantcompo.graph", "polblogs.graph", "chesapeake.mtx"])
def test_public_networks(shared_networks, name):
    real, surrogate = (
        network_of(NetworkSpec(file=shared_networks / name, surrogate=flag), 1)
        for flag in (False, True)
    )
    assert_matched(real, surrogate, "cv")
