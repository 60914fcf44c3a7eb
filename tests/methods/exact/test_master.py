import math
from itertools import product

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import linalg
from scipy.sparse import csgraph
from scipy.special import logsumexp
from threadpoolctl import threadpool_limits

from benchmarks.graphs import blocks
from benchmarks.problem import Problem, estimate
from fadeout.errors import UnreachableError
from fadeout.methods.exact import master, master_window
from fadeout.methods.exact.class_model import ClassModel
from fadeout.methods.exact.class_models import beta_for, from_spec
from fadeout.methods.problem import Execution
from fadeout.networks.network import Network
from fadeout.networks.spec import NetworkSpec
from fadeout.verdict.settings import Settings

DIGRAPH = [
    (0, 1, 2), (1, 2, 0.5), (2, 0, 1), (2, 3, 3), (3, 4, 1),
    (4, 5, 1.5), (5, 2, 2), (0, 4, 0.25), (5, 0, 1),
]  # fmt: skip


def solve(model, beta, method="master", **settings):
    return estimate(method, Problem(model, beta), Settings(**settings), Execution())


def bimodal(nodes, r0, **keys):
    model = from_spec(NetworkSpec(family="bimodal", nodes=nodes, **keys))
    return model, beta_for(model, r0)


def from_matrix(rates):
    sources, targets = np.nonzero(rates)
    weights = rates[sources, targets]
    return Network.from_edges(len(rates), sources, targets, directed=True, weights=weights)


def from_graph(graph):
    return from_matrix(nx.to_numpy_array(graph, nodelist=sorted(graph)))


def digraph(edges):
    return nx.DiGraph((u, v, {"weight": weight}) for u, v, weight in edges)


def plain_generator(rates, beta):
    """The generator on every non-empty infected set, and the size of each set."""
    states = list(product((0, 1), repeat=len(rates)))
    generator = np.zeros((len(states), len(states)))
    for row, state in enumerate(states):
        for node, infected in enumerate(state):
            rate = 1.0 if infected else beta * rates[:, node] @ state
            generator[row, row ^ (1 << (len(rates) - 1 - node))] += rate
            generator[row, row] -= rate
    return generator[1:, 1:], np.sum(states, axis=1)[1:]


@pytest.mark.parametrize(
    ("nodes", "r0", "keys", "ln_mte", "prevalence"),
    [
        (400, 1.5, {"cv": 0}, 28.59936640, 0.32812734),
        (400, 1.5, {"cv": 0.5}, 19.27439305, 0.24756870),
        (400, 1.5, {"cv": 0.5, "assortativity": 0.3}, 17.57252528, 0.22779566),
        (400, 1.5, {"cv": 0.2, "assortativity": 0.7}, 20.84336436, 0.26707313),
        (200, 3.0, {"cv": 0.7, "assortativity": 0.3}, 46.66598615, 0.44526358),
        (300, 1.3, {"cv_out": 0.4, "cv_in": 0.1}, 9.02763455, 0.20732867),
        (400, 1.5, {"cv_out": 0.5, "cv_in": -0.25}, 24.24566782, 0.34323939),
        (400, 1.5, {"cv_out": -0.25, "cv_in": 0.5}, 24.24566782, 0.29578268),
        (200, 2.5, {"cv_out": 0.8, "cv_in": 0.6}, 34.82131678, 0.44012011),
        (400, 1.5, {"cv_out": 0.9, "cv_in": -0.9}, 7.57001751, 0.30216450),
    ],
)
def test_two_classes_match_the_reference(nodes, r0, keys, ln_mte, prevalence):
    result = solve(*bimodal(nodes, r0, **keys))
    assert result.converged and result.ln_mte_se == 0
    assert result.ln_mte == pytest.approx(ln_mte, abs=1e-7)
    assert result.prevalence == pytest.approx(prevalence, abs=1e-7)


@pytest.mark.parametrize(
    ("graph", "beta", "ln_mte", "prevalence"),
    [
        (nx.complete_graph(300), 0.005, 21.54134866, None),
        (nx.complete_bipartite_graph(50, 200), 0.02, 34.81426199, 0.41691225),
        (nx.complete_multipartite_graph(*[1] * 20, 300), 0.03, 34.89600274, 0.34145462),
        (nx.star_graph(400), 0.3, 19.94447599, 0.22577870),
        (nx.petersen_graph(), 2.0, 8.09428237, 0.81704545),
        (digraph(DIGRAPH), 4.0, 5.11701535, 0.85035522),
        (digraph(DIGRAPH).reverse(), 4.0, 5.11701535, 0.80771712),
    ],
)
def test_graphs_match_the_reference(graph, beta, ln_mte, prevalence):
    result = solve(from_graph(graph), beta)
    assert result.ln_mte == pytest.approx(ln_mte, abs=1e-7)
    assert prevalence is None or result.prevalence == pytest.approx(prevalence, abs=1e-7)


def test_a_lifetime_beyond_the_range_of_a_double():
    result = solve(from_spec(NetworkSpec(family="complete", nodes=5000)), 0.0004)
    assert result.ln_mte == pytest.approx(963.0902097, abs=1e-7)
    assert result.ln_qsd[1] == pytest.approx(-result.ln_mte, abs=1e-8)
    assert logsumexp(result.ln_qsd) == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize("beta", [0.001, 1 / 300, 0.2])
def test_splitting_a_class_in_two_changes_no_part_of_the_qsd(beta):
    whole = solve(ClassModel(np.array([300]), np.ones((1, 1))), beta)
    split = solve(ClassModel(np.array([100, 200]), np.ones((2, 2))), beta)
    assert split.converged
    assert split.ln_mte == pytest.approx(whole.ln_mte, abs=1e-8)
    np.testing.assert_allclose(split.ln_qsd, whole.ln_qsd, atol=1e-7)


@given(
    seed=st.integers(0, 10**6),
    nodes=st.integers(2, 6),
    density=st.sampled_from([0.2, 0.4, 0.9]),
    beta=st.sampled_from([1e-4, 0.1, 1.0, 4.0]),
)
def test_any_small_digraph_matches_a_dense_eigensolver(seed, nodes, density, beta):
    rng = np.random.default_rng(seed)
    rates = rng.choice([1.0, 2.5], (nodes, nodes)) * (rng.random((nodes, nodes)) < density)
    np.fill_diagonal(rates, 0)
    generator, _ = plain_generator(rates, beta)
    # Block by block, because repeated eigenvalues of a reducible matrix are ill-conditioned.
    _, labels = csgraph.connected_components(generator > 0, connection="strong")
    blocks = (generator[np.ix_(labels == k, labels == k)] for k in set(labels))
    rate = -max(linalg.eigvals(block).real.max() for block in blocks)
    result = solve(from_matrix(rates), beta)
    assert result.converged
    assert result.ln_mte == pytest.approx(-math.log(rate), abs=1e-6)
    assert result.ln_qsd[1] == pytest.approx(-result.ln_mte, abs=1e-7)


@pytest.mark.parametrize(
    "edges",
    [
        DIGRAPH,
        [(0, 1, 3), (1, 0, 3), (1, 2, 1), (2, 3, 1), (3, 2, 0.5), (4, 0, 1)],
        [(0, 1, 0.5), (1, 0, 0.5), (1, 2, 1), (2, 3, 3), (3, 2, 3)],
        [(0, 1, 1), (1, 0, 1), (2, 3, 4), (3, 2, 4)],
    ],
    ids=["connected", "source lasts", "sink lasts", "disconnected"],
)
def test_the_qsd_is_the_long_run_law_of_survivors(edges):
    rates = nx.to_numpy_array(digraph(edges))
    generator, infected = plain_generator(rates, 1.0)
    survivors = linalg.expm(150 * generator)[-1]
    expected = np.bincount(infected, survivors / survivors.sum())
    np.testing.assert_allclose(np.exp(solve(from_matrix(rates), 1.0).ln_qsd), expected, atol=1e-8)


def test_two_modes_that_decay_almost_together_are_told_apart():
    sizes, coupling = np.array([30, 30]), 1e-13
    alone = solve(ClassModel(sizes[:1], np.array([[1.0001]])), 0.05)
    both = solve(ClassModel(sizes, np.array([[1, coupling], [coupling, 1.0001]])), 0.05)
    assert both.converged
    assert both.ln_mte == pytest.approx(alone.ln_mte, abs=1e-8)


@pytest.mark.parametrize("method", ["master", "master_window", "hamiltonian"])
def test_numbers_do_not_depend_on_blas_threads(method):
    results = []
    for threads in (1, 2):
        with threadpool_limits(threads):
            result = solve(*bimodal(300, 1.5, cv=0.4), method)
        results.append((result.ln_mte, result.prevalence, result.action))
    assert results[0] == results[1]


@pytest.mark.parametrize("nodes", [16, 60, 3000])
def test_too_many_states_are_refused_with_a_method_that_works(nodes):
    network = Network.from_edges(nodes, np.arange(nodes - 1), np.arange(1, nodes))
    assert master.cost(Problem(network, 1).process) == math.inf
    with pytest.raises(UnreachableError, match="guided"):
        solve(network, 1.0)


def test_a_solve_longer_than_the_time_limit_is_refused():
    with pytest.raises(UnreachableError, match="time limit"):
        solve(*bimodal(1000, 1.5, cv=0.4), max_time=0.5)


@pytest.mark.parametrize(("r0", "cv_in"), [(1.05, 0.3), (1.5, -0.25), (3.0, 0.9), (1.5, 1.0)])
def test_a_window_matches_the_whole_master_equation(r0, cv_in):
    problem = bimodal(300, r0, cv_out=0.5, cv_in=cv_in)
    whole, window = solve(*problem), solve(*problem, "master_window")
    assert window.converged and window.ln_mte is None
    assert window.prevalence == pytest.approx(whole.prevalence, abs=1e-8)
    assert window.prevalence_sd == pytest.approx(whole.prevalence_sd, abs=1e-8)
    kept = np.isfinite(window.ln_qsd)
    np.testing.assert_allclose(window.ln_qsd[kept], whole.ln_qsd[kept], atol=1e-2)


def test_a_window_that_starts_too_narrow_grows(monkeypatch):
    problem = bimodal(300, 2.0, cv=0.3)
    monkeypatch.setattr(master_window, "_FIRST_RADIUS", 2.0)
    window = solve(*problem, "master_window")
    assert window.details["states"] < 151**2 / 2
    assert window.prevalence_sd == pytest.approx(solve(*problem).prevalence_sd, abs=1e-8)


def test_a_window_needs_an_endemic_state():
    with pytest.raises(UnreachableError, match="master or kmc"):
        solve(*bimodal(300, 0.9, cv=0.3), "master_window")


def test_the_cost_skips_the_search_for_twins_only_where_it_cannot_help(monkeypatch):
    """Node i of the threshold graph is joined to the nodes from 59 − i up: 59 different degrees."""
    sources, targets = np.triu_indices(60, 1)
    joined = sources + targets >= 59
    one_way = Network.from_edges(60, sources[joined], targets[joined], directed=True)
    assert master.cost(Problem(one_way, 1).process) < 1
    monkeypatch.setattr(master, "as_class_model", None)
    assert (
        master.cost(Problem(Network.from_edges(60, sources[joined], targets[joined]), 1).process)
        == np.inf
    )


@pytest.mark.parametrize("between", [0.01, 0.0])
def test_no_part_is_solved_twice(between, monkeypatch):
    solved, solve = [], master.solve
    monkeypatch.setattr(master, "solve", lambda *asked: solved.append(1) or solve(*asked))
    process = blocks((20, 30), (0.1, between, 0.1)).process
    assert master.estimate(process, Settings(), Execution()).prevalence
    assert len(solved) == (1 if between else 2)
