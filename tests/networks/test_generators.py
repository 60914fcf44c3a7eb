"""networkx's generators, named in a spec."""

import json

import networkx as nx
import numpy as np
import pytest
from click.testing import CliRunner

from fadeout.cli import main
from fadeout.errors import InputError, UnreachableError
from fadeout.networks.spec import NetworkSpec
from fadeout.readers.load import network_of
from fadeout.support.validation import validate


def built(generator, seed=1, /, **arguments):
    spec = validate(NetworkSpec, {"generator": generator, "arguments": arguments}, "network")
    spec.require_graph()
    return network_of(spec, seed)


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("watts_strogatz_graph", {"n": 50, "k": 4, "p": 0.3}),
        ("gnp_random_graph", {"n": 40, "p": 0.02}),
        ("gnp_random_graph", {"n": 40, "p": 0.1, "directed": True}),
        ("stochastic_block_model", {"sizes": [9, 12], "p": [[0.5, 0.1], [0.1, 0.4]]}),
        ("random_geometric_graph", {"n": 30, "radius": 0.3}),
    ],
)
def test_it_is_the_graph_that_networkx_draws_with_that_seed(name, arguments):
    network, graph = built(name, 7, **arguments), getattr(nx, name)(**arguments, seed=7)
    expected = nx.to_numpy_array(graph, [int(label) for label in network.labels])
    assert network.nodes == len(graph) and (network.rate_matrix().toarray() == expected).all()


def test_generators_with_no_seed_and_with_pairs_for_nodes():
    assert built("grid_2d_graph", m=3, n=4).edges == 17
    assert built("complete_bipartite_graph", n1="3", n2="1e1").edges == 30
    assert built("petersen_graph").edges == 15


@pytest.mark.parametrize(
    "name", ["read_gml", "write_edgelist", "generators", "Graph", "__import__", "os.system", "nx"]
)
def test_nothing_but_a_generator_can_be_named(name):
    with pytest.raises(InputError, match="unknown networkx generator"):
        built(name)


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("watts_strogatz", {}, "Did you mean 'watts_strogatz_graph'"),
        ("cycle_graph", {"nodes": 5}, "no argument 'nodes'. It takes: n"),
        ("cycle_graph", {"n": 5, "create_using": "x"}, "no argument 'create_using'"),
        ("cycle_graph", {"n": 5, "backend": "x"}, "no argument 'backend'"),
        ("gnp_random_graph", {"n": 5}, "needs a value for p"),
        ("gnp_random_graph", {"n": 5, "p": 1, "seed": 1}, "Leave out that argument"),
        ("gnp_random_graph", {"n": 5, "p": "nan"}, "must be a number"),
        ("complete_graph", {"n": 1e6}, "the limit is"),
        ("stochastic_block_model", {"sizes": 5, "p": 1}, "second pair of brackets"),
        ("nonisomorphic_trees", {"order": 4}, "does not make one graph"),
    ],
)
def test_a_bad_call_is_explained(name, arguments, message):
    with pytest.raises(InputError, match=message):
        built(name, **arguments)


def test_a_graph_that_cannot_exist_ends_only_its_own_point():
    with pytest.raises(UnreachableError, match="cannot make random_regular_graph"):
        built("random_regular_graph", n=5, d=3)


@pytest.mark.parametrize("text", ["n=12,k=4,p=0", "n = 12, k = 4, p = 0", "n: 1.2e1, k: 4, p: 0"])
def test_on_the_command_line(text):
    line = ["describe", "--json", "--generator", "watts_strogatz_graph", "--arguments", text]
    found = json.loads(CliRunner().invoke(main, line).stdout)
    assert np.allclose([found["nodes"], found["spectral_radius"]], [12, 4])
    assert "name and value" in CliRunner().invoke(main, [*line[:-1], "12, 4, 0"]).stderr
