"""Who each strategy picks, and τ among the others."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fadeout
from fadeout.infection.process import Process
from fadeout.infection.vaccinating.strategies import chance_weights, random_places, ranking
from tests.questions.brute_force import BruteForce, blocks, irregular_digraph


def process_of(graph):
    network = fadeout.read_network(graph)[0] if isinstance(graph, nx.Graph) else graph
    return Process.of(network, 0.3)


@given(seed=st.integers(0, 10**6), directed=st.booleans())
def test_degree_takes_the_highest_among_those_left(seed, directed):
    graph = nx.gnm_random_graph(15, 30, seed, directed)
    for node in ranking(process_of(graph), "degree", 15):
        assert node == max(graph, key=graph.degree)
        graph.remove_node(node)
    assert not graph


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("nodes", [12, 70])
def test_eigenvector_takes_the_highest_among_those_left(nodes, directed):
    process = process_of(nx.gnp_random_graph(nodes, 0.5, 1, directed))
    recovery = np.random.default_rng(0).lognormal(0, 0.5, nodes)
    process = Process(process.rates, recovery, process.symmetric)
    order, matrix = (
        ranking(process, "eigenvector", nodes),
        process.rates.toarray() / recovery[:, None],
    )
    assert sorted(order) == list(range(nodes))
    for node in order[:4]:
        right, left = (
            np.linalg.matrix_power(m / nodes + 0.05 * np.eye(nodes), 200).sum(1)
            for m in (matrix, matrix.T)
        )
        assert node == np.argmax(right / right.max() * left / left.max())
        matrix[node], matrix[:, node] = 0, 0


def test_acquaintance_picks_a_contact_of_a_random_node():
    graph = nx.Graph([(0, 1), (0, 2), (0, 3), (3, 4)])
    graph.add_node(5)
    weights = chance_weights(process_of(graph), "acquaintance")
    places = random_places(weights, 20_000, np.random.default_rng(0))
    named = np.array([1 + 1 + 1 / 2, 1 / 3, 1 / 3, 1 / 3 + 1, 1 / 2, 0]) / 5
    assert (places == 0).mean(axis=0) == pytest.approx(named, abs=0.012)
    assert (places[:, 5] == 5).all()


@pytest.mark.parametrize("method", ["auto", "guided"])
def test_forty_of_a_complete_graph(method):
    result = fadeout.mte(blocks([200], [[1]]), r0=1.99, vaccinate=0.2, method=method, period_days=7)
    assert result.converged and abs(result.ln_mte - 15.13550) < 3 * result.ln_mte_se + 1e-5
    assert (result.vaccinated, result.beta) == (40, pytest.approx(0.01))
    assert result.r0_after == pytest.approx(1.59)
    assert result.ln_mte_days == pytest.approx(result.ln_mte + np.log(7))


def test_a_list_on_a_digraph_counts_prevalence_over_all_nodes():
    network = irregular_digraph(1)
    ln_mte, prevalence, _ = BruteForce(network, 2, [1, 3]).endemic()
    result = fadeout.mte(network, beta=2, vaccinate_list={"B", "D"})
    assert result.ln_mte == pytest.approx(ln_mte) and len(result.ln_qsd) == 8
    assert result.prevalence == pytest.approx(prevalence.mean())
    left = [0, 2, 4, 5, 6]
    generations = (2 * network.rate_matrix().toarray() / network.recovery[:, None])[
        np.ix_(left, left)
    ]
    assert result.r0_after == pytest.approx(np.abs(np.linalg.eigvals(generations)).max())


def test_a_random_strategy_carries_its_scatter():
    network = irregular_digraph(2, 6)
    draws = [BruteForce(network, 3, pair).endemic()[0] for pair in combinations(range(6), 2)]
    result = fadeout.mte(network, beta=3, vaccinate=1 / 3, draws=100)
    assert abs(result.ln_mte - np.mean(draws)) < 3 * result.ln_mte_se
    assert result.ln_mte_sd == pytest.approx(np.std(draws), rel=0.25)
    assert result.ln_mte_se == pytest.approx(result.ln_mte_sd / 10, rel=0.05)


def test_vaccination_that_splits_the_network_leaves_the_longer_lived_part():
    network = blocks([20, 1, 30], [[0.15, 0.2, 0], [0.2, 0, 0.2], [0, 0.2, 0.12]])
    result = fadeout.mte(network, beta=1, vaccinate=0.02, strategy="degree", method="we")
    alone = fadeout.mte(blocks([30], [[0.12]]), beta=1)
    assert result.converged and abs(result.ln_mte - alone.ln_mte) < 3 * result.ln_mte_se


def test_vaccinating_nobody_changes_no_number():
    graph = nx.gnm_random_graph(40, 120, seed=1)
    plain, none = (fadeout.mte(graph, r0=1.3, error=0.3, **more) for more in ({}, {"vaccinate": 0}))
    assert (none.ln_mte, none.events) == (plain.ln_mte, plain.events)
    assert type(plain) is fadeout.Estimate
