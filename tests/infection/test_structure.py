"""Finding communities and slow modes, on graphs whose answer is known by construction."""

from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

from benchmarks.modular import layout
from benchmarks.structured import town
from fadeout.infection.communities.metapopulation import Communities
from fadeout.infection.communities.structure import Structure, leading_modes
from fadeout.infection.process import Process
from fadeout.networks.network import Network


def structure(graph, beta):
    ends = np.array(graph.edges)
    weights = [weight for *_, weight in graph.edges(data="weight", default=1.0)]
    network = Network.from_edges(len(graph), *ends.T, weights=weights)
    return Structure(Process.of(network, beta))


def joined(graphs, weight):
    whole, firsts = nx.disjoint_union_all(graphs), np.cumsum([0, *map(len, graphs)])
    whole.add_edges_from(pairwise(firsts[:-1]), weight=weight)
    return whole


@pytest.mark.parametrize("seed", range(10))
def test_two_like_halves_are_found_by_either_test(seed):
    halves = [nx.random_regular_graph(20, 200, 2 * seed + half) for half in range(2)]
    found = structure(joined(halves, 1e-4), 0.075)
    assert set(found.groups[:200]).isdisjoint(found.groups[200:])
    assert found.localised and found.too_slow
    assert leading_modes(found.process.rates)[1] == pytest.approx(1.5, abs=0.1)


@pytest.mark.parametrize(
    ("graphs", "beta"),
    [
        ([nx.random_regular_graph(4, 300, seed) for seed in range(2)], 0.7),
        ([nx.gnm_random_graph(2000, 20000, 0), nx.complete_graph(40)], 0.07),
        ([nx.barabasi_albert_graph(500, 3, seed) for seed in range(3)], 0.2),
        ([nx.grid_2d_graph(12, 12)] * 2, 0.8),
        ([nx.star_graph(200), nx.complete_graph(15)], 0.3),
    ],
)
def test_a_faint_edge_is_a_slow_mode_whatever_it_joins(graphs, beta):
    assert structure(joined(graphs, 1e-6), beta).too_slow


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("degree", "r0"), [(8, 1.5), (20, 1.3), (20, 4)])
def test_a_random_graph_has_no_slow_mode(degree, r0, seed):
    assert structure(nx.gnm_random_graph(1000, 500 * degree, seed), r0 / degree).longest_wait < 1


@pytest.mark.parametrize(("count", "size", "within"), [(200, 2, 4), (60, 3, 2), (12, 8, 0.8)])
def test_any_number_of_households_is_found(count, size, within):
    process = layout.households(count, size, within, 1e-4).problem().process
    assert np.bincount(Structure(process).communities.labels).tolist() == [size] * count


def test_a_strong_link_one_way_does_not_hide_a_faint_one_back():
    plan = layout.cliques([30, 30], [0.1, 0.1], np.array([[0, 3e-3], [1e-9, 0]]))
    assert Structure(plan.problem().process).too_slow


def test_villages_of_short_lived_households_wait_for_each_other():
    between = np.array([[0.03, 1e-9], [1e-9, 0.03]])
    plan = layout.Blueprint([layout.Group(12, 3, 2.0)] * 2, between)
    assert Structure(plan.problem().process).too_slow


def test_relays_are_not_followed_among_many_communities_that_never_wait_long(monkeypatch):
    """In a city that would take minutes and gigabytes."""
    monkeypatch.setattr(Communities, "relayed_imports", None)
    monkeypatch.setattr("fadeout.infection.communities.metapopulation._MANY_COMMUNITIES", 20)
    structure = Structure(Process.of(town(8000), 0.09))
    assert structure.communities.count > 20
    assert structure.communities.imports.any() and not structure.is_slow
