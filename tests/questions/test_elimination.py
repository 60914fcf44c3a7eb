"""The fewest to vaccinate, against independent values, brute force and a plain simulation."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from scipy.stats import norm

import fadeout
from fadeout.infection.process import Process
from fadeout.infection.vaccinating.strategies import ranking
from fadeout.methods.problem import Execution
from fadeout.questions.chances import curve
from fadeout.questions.chances.effort import Chances, Effort
from fadeout.questions.elimination.fewest import Bisection
from tests.questions.brute_force import BruteForce, assert_within_errors, blocks, irregular_digraph


def test_a_complete_graph():
    network, asked = blocks([200], [[1]]), {"beta": 0.01, "within": 100}
    for plan in fadeout.eliminate(network, **asked).strategies.values():
        assert (plan.vaccinated, plan.fraction, plan.vaccinated_at_least) == (85, 0.425, 85)
        assert plan.extinct == pytest.approx(0.9520, abs=1e-4)
    plan = fadeout.eliminate(network, method="kmc", **asked).strategies["random"]
    assert plan.vaccinated_at_least <= 85 <= plan.vaccinated <= 87
    tried = np.isin(np.rint(200 * plan.curve.x), [84, 85])
    assert_within_errors(plan.curve.extinct[tried], plan.curve.extinct_se[tried], [0.935, 0.952])


@pytest.mark.parametrize("method", ["auto", "kmc"])
def test_every_count_on_a_digraph_with_unequal_recovery(method):
    network = irregular_digraph(2, 6)
    answer = fadeout.eliminate(
        network, beta=2, within=35, period_days=7, probability=0.8, method=method
    )
    assert answer.converged
    for name in ("degree", "eigenvector", "random"):
        if name == "random":
            chosen = [combinations(range(6), count) for count in range(7)]
        else:
            order = ranking(Process.of(network, 2), name, 6).tolist()
            chosen = [[order[:count]] for count in range(7)]
        expected = np.array(
            [
                np.mean([BruteForce(network, 2, s).extinct(range(6), [5]) for s in sets])
                for sets in chosen
            ]
        )
        plan = answer.strategies[name]
        assert plan.vaccinated == np.argmax(expected >= 0.8) > 0
        counts = np.rint(6 * plan.curve.x).astype(int)
        assert_within_errors(plan.curve.extinct, plan.curve.extinct_se, expected[counts])


def test_the_list_of_a_random_strategy_meets_the_target_itself():
    network = irregular_digraph(2, 6)
    for seed in range(4):
        asked = {"within": 5, "probability": 0.8, "strategy": "random", "error": 0.02}
        answer = fadeout.eliminate(network, beta=2, seed=seed, **asked)
        listed = [network.labels.index(name) for name in answer.nodes]
        enough, one_less = (
            BruteForce(network, 2, s).extinct(range(6), [5]) for s in (listed, listed[:-1])
        )
        assert one_less < 0.8 <= enough


def test_a_plain_simulation_confirms_the_plan():
    graph, rng = nx.planted_partition_graph(3, 15, 0.5, 0.05, seed=1), np.random.default_rng(0)
    answer = fadeout.eliminate(graph, r0=3, within=15, probability=0.7, error=0.02)
    graph.remove_nodes_from(map(int, answer.nodes))
    rates = answer.beta * nx.to_numpy_array(graph)
    infected, clock = np.ones((4000, len(rates)), bool), np.zeros(4000)
    # Gillespie's method, on all runs at once.
    while len(live := np.flatnonzero(infected.any(axis=1) & (clock < 15))):
        sums = np.where(infected[live], 1.0, infected[live] @ rates).cumsum(axis=1)
        clock[live] += rng.exponential(1 / sums[:, -1])
        flipped = (sums < rng.random((len(live), 1)) * sums[:, -1:]).sum(axis=1)
        infected[live, flipped] ^= True
    plan = answer.strategies[answer.best]
    error = np.hypot(plan.extinct_se, (0.21 / 4000) ** 0.5)
    assert_within_errors(plan.extinct, error, (clock < 15).mean())


def test_times_too_long_to_simulate(monkeypatch):
    monkeypatch.setattr(curve, "AFFORDABLE", 0)
    network = blocks([10, 12], [[0.8, 0.1], [0.1, 0.6]])
    asked = {"beta": 1, "within": 1e7, "strategy": "degree", "error": 0.02}
    exact, sampled = (fadeout.eliminate(network, method=m, **asked) for m in ("master", "kmc"))
    assert sampled.converged and sampled.method == "simulation and τ"
    assert sampled.nodes == exact.nodes != ()


def test_noise_does_not_make_the_count_too_small():
    """Neighbouring counts differ by far less than the noise, which is the worst case."""

    def truth(count):
        return norm.cdf((count - 500) / 100)

    def noisy(count, effort):
        value = truth(count) + effort.error * effort.rng().normal()
        return Chances(np.array([value]), np.array([effort.error]), "")

    efforts = (Effort.begin(0.005, "auto", 600, Execution(seed)) for seed in range(200))
    found = [Bisection(noisy, 1000, True, 0.95, effort).run() for effort in efforts]
    assert np.mean([truth(each.enough) >= 0.95 for each in found]) >= 0.95
    assert abs(np.mean([each.extinct[0] - truth(each.enough) for each in found])) < 0.001


def test_an_impossible_target_and_one_that_is_already_met():
    network = irregular_digraph(1)
    impossible = fadeout.eliminate(network, r0=2, within=0.1, error=0.02)
    assert {plan.fraction for plan in impossible.strategies.values()} == {1}
    assert "impossible unless everyone is vaccinated" in impossible.notes[0]
    met = fadeout.eliminate(network, r0=0.5, within=100, error=0.02)
    assert met.nodes == () and "R0 is already below 1" in met.notes[0]
