"""The event kernel against a plain simulator, another program and exact transition laws."""

import EoN
import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import linalg, stats

from benchmarks.problem import Problem
from fadeout.infection.communities.structure import Structure
from fadeout.kernels.draws import alias_tables
from fadeout.kernels.moving import propagate
from fadeout.kernels.sis import LANES, new_rows
from fadeout.networks.network import Network
from fadeout.simulation.simulator import simulator_of


def simulator_for(network, beta):
    problem = Problem(network, beta)
    return simulator_of(Structure(problem.process))


def masks_of(simulator, rows):
    return np.unpackbits(rows.view(np.uint8), axis=1, bitorder="little")[:, simulator.position]


def moved(simulator, start, duration, words, seed=0):
    """Masks of infected nodes after `duration`, one row for each lane of each word."""
    after = new_rows(words * LANES, simulator.columns)
    parents = np.zeros(len(after), np.int64)
    rng = np.random.default_rng(seed)
    before = simulator.replicas(1, start)
    propagate(
        simulator.marks, simulator.weights, before, parents, after, 0.0, np.full(1, duration), rng
    )
    return masks_of(simulator, after[:words])


def plain_simulator(rates, start, duration, rng):
    """Gillespie's method, with every rate worked out again at every event."""
    infected, clock = start.copy(), 0.0
    while infected.any():
        flips = np.where(infected, 1.0, infected @ rates)
        clock += rng.exponential(1 / flips.sum())
        if clock > duration:
            break
        node = np.searchsorted(flips.cumsum(), rng.random() * flips.sum())
        infected[node] = not infected[node]
    return infected.sum()


def same_distribution(first, second):
    edges = np.unique(np.quantile(np.r_[first, second], np.linspace(0, 1, 13)[:-1]))
    table = [np.histogram(sample, np.r_[edges, np.inf])[0] for sample in (first, second)]
    return stats.chi2_contingency(table).pvalue > 1e-3


def from_graph(graph, **options):
    edges = np.array(graph.edges)
    return Network.from_edges(len(graph), *edges.T, directed=graph.is_directed(), **options)


def uneven_network(nodes, density, seed):
    rng = np.random.default_rng(seed)
    graph = nx.gnp_random_graph(nodes, density, seed=seed, directed=True)
    network = from_graph(graph, weights=rng.lognormal(0, 1, graph.number_of_edges()))
    return network.with_node_rates(rng.uniform(0.2, 2, nodes), rng.uniform(0.2, 2, nodes))


@pytest.mark.parametrize(
    ("network", "beta"),
    [
        (from_graph(nx.barabasi_albert_graph(70, 2, seed=1)), 0.35),
        (uneven_network(40, 0.1, 2), 0.3),
    ],
    ids=["plain", "directed, weighted, with node rates"],
)
def test_counts_match_a_plain_simulator(network, beta):
    start = np.arange(network.nodes) < 8
    rates, rng = network.rate_matrix().toarray() * beta, np.random.default_rng(3)
    plain = [plain_simulator(rates, start, 2.0, rng) for _ in range(1500)]
    assert same_distribution(
        moved(simulator_for(network, beta), start, 2.0, 4000).sum(axis=1), plain
    )
    wrong = moved(simulator_for(network, 1.15 * beta), start, 2.0, 4000).sum(axis=1)
    assert not same_distribution(wrong, plain)


def test_counts_match_eon():
    graph = nx.barabasi_albert_graph(100, 3, seed=4)
    rng = np.random.default_rng(5)
    theirs = [
        EoN.fast_SIS(graph, 0.2, 1.0, initial_infecteds=range(10), tmax=2.0, rng=rng)[2][-1]
        for _ in range(1000)
    ]
    ours = moved(simulator_for(from_graph(graph), 0.2), np.arange(100) < 10, 2.0, 4000)
    assert same_distribution(ours.sum(axis=1), theirs)


@pytest.mark.parametrize("seed", range(3))
def test_every_state_has_its_exact_chance(seed):
    network = uneven_network(4, 0.7, seed)
    rates = network.rate_matrix().toarray()
    generator = np.zeros((16, 16))
    for state in range(16):
        infected = state >> np.arange(4) & 1
        for node, rate in enumerate(np.where(infected, 1.0, infected @ rates)):
            generator[state, state ^ 1 << node] = rate
    chances = linalg.expm(0.7 * (generator - np.diag(generator.sum(axis=1))))[0b0011]
    states = moved(simulator_for(network, 1.0), np.arange(4) < 2, 0.7, 8000) @ 2 ** np.arange(4)
    seen = np.bincount(states, minlength=16)
    assert np.abs(seen - 8000 * chances).max() < 4 * np.sqrt(8000 * chances * (1 - chances)).max()
    assert stats.chisquare(seen[chances > 0], 8000 * chances[chances > 0]).pvalue > 1e-3


@given(nodes=st.integers(2, 1500), seed=st.integers(0, 100))
def test_no_time_changes_nothing_and_counts_are_right(nodes, seed):
    rng = np.random.default_rng(seed)
    simulator = simulator_for(from_graph(nx.star_graph(nodes - 1)), 0.2)
    masks = rng.random((2 * LANES, nodes)) < rng.random()
    before = np.concatenate([simulator.replicas(1, mask) for mask in masks])
    parents, after = rng.integers(len(masks), size=len(masks)), new_rows(*before.shape)
    infected, progress, events = propagate(
        simulator.marks, simulator.weights, before, parents, after, 0.0, np.zeros(1), rng
    )
    assert events == 0
    assert (masks_of(simulator, after) == masks[parents]).all()
    assert (infected == masks[parents].sum(axis=1)).all()
    assert (progress == masks[parents] @ simulator.weights[simulator.position // LANES]).all()


def test_events_count_only_real_changes():
    simulator = simulator_for(from_graph(nx.path_graph(30)), 0.0)
    before, rng = simulator.replicas(LANES, np.arange(30) < 7), np.random.default_rng(0)
    infected, _, events = propagate(
        simulator.marks,
        simulator.weights,
        before,
        np.arange(LANES),
        before.copy(),
        0.0,
        np.full(1, 50.0),
        rng,
    )
    assert (infected.sum(), events) == (0, 7 * LANES)


@given(st.lists(st.floats(1e-6, 1e6), min_size=2, max_size=40))
def test_alias_tables_give_each_weight_its_share(weights):
    weights = np.array(weights)
    cut = len(weights) // 2
    keep, alias = alias_tables(weights, np.array([0, cut, len(weights)]))
    shares = keep + np.bincount(alias, 1 - keep.astype(float), len(weights))
    for part in (slice(0, cut), slice(cut, None)):
        assert shares[part] == pytest.approx(weights[part] / weights[part].mean(), abs=1e-5)
