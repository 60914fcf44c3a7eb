"""The chance of extinction by a time, against independent values and a brute-force solve."""

from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fadeout
from fadeout.methods.exact.class_models import from_network
from fadeout.methods.exact.master_chain import build_chain, ordered_states
from fadeout.questions.chances import curve, parts, resolvent
from fadeout.questions.survival import answer as survival_module
from tests.questions.brute_force import BruteForce, assert_within_errors, blocks, irregular_digraph


@pytest.fixture
def no_long_simulations(monkeypatch):
    """Small test graphs could be simulated to any time, which would leave the tails untested."""
    monkeypatch.setattr(curve, "CHEAP", 0)
    monkeypatch.setattr(curve, "AFFORDABLE", 0)


@pytest.mark.parametrize(
    ("nodes", "beta", "start", "times", "expected"),
    [
        (60, 0.025, [1], [2, 20, 200], [0.56628, 0.72368, 0.89610]),
        (60, 0.025, "1,2,3", [2, 20, 200], [0.18731, 0.40981, 0.77804]),
        (60, 0.025, "all", [2, 20, 200], [0.0, 0.06030, 0.64640]),
        (200, 0.01, 1, [1000], [0.50516]),
    ],
)
def test_complete_graphs(nodes, beta, start, times, expected):
    network, asked = blocks([nodes], [[1]]), {"beta": beta, "start": start, "times": times}
    assert fadeout.survival(network, **asked).extinct == pytest.approx(expected, abs=1e-5)
    sampled = fadeout.survival(network, method="kmc", error=0.025, **asked)
    assert sampled.converged and sampled.extinct_se.max() <= 0.025
    assert_within_errors(sampled.extinct, sampled.extinct_se, expected)


def test_a_tiny_chance_keeps_its_digits():
    answer = fadeout.survival(blocks([200], [[1]]), beta=0.01, times=1000)
    assert answer.extinct[0] == pytest.approx(4.6e-14, rel=0.01, abs=0)


@given(
    seed=st.integers(0, 10**6), beta=st.floats(0.2, 4), start=st.sets(st.integers(0, 4), min_size=1)
)
def test_any_small_digraph_is_solved_exactly(seed, beta, start):
    network, times = irregular_digraph(seed, 5), [30, 0.3, 3, 3000]
    names = [network.labels[node] for node in start]
    answer = fadeout.survival(network, beta=beta, start=names, times=times)
    assert answer.method == "master" and answer.converged
    assert_within_errors(answer.extinct, 0, BruteForce(network, beta).extinct(start, times))
    assert (np.diff(answer.curve.extinct) > -1e-9).all()


@pytest.mark.slow
@pytest.mark.parametrize("method", ["master", "kmc"])
def test_days_and_a_list_of_vaccinated_nodes(method):
    network, days = irregular_digraph(1), np.array([3.5, 14, 70])
    answer = fadeout.survival(
        network,
        beta=1.5,
        start="A, B,E",
        times=days,
        period_days=7,
        vaccinate_list=["B"],
        method=method,
    )
    expected = BruteForce(network, 1.5, [1]).extinct([0, 1, 4], days / 7)
    assert_within_errors(answer.extinct, answer.extinct_se, expected)
    assert answer.extinct_se.max() < 0.0025 and answer.times.tolist() == days.tolist()
    assert "vaccinated, and so are not infected: 'B'" in " ".join(answer.notes)


@pytest.mark.parametrize("affordable", [np.inf, 0])
def test_a_random_strategy_gives_the_mean_over_everyone_it_may_pick(monkeypatch, affordable):
    monkeypatch.setattr(survival_module, "AFFORDABLE", affordable)
    monkeypatch.setattr(survival_module, "CHEAP", 1e-5)
    network, times = irregular_digraph(2, 6), [1, 12]
    draws = [BruteForce(network, 2, pair).extinct([0], times) for pair in combinations(range(6), 2)]
    answer = fadeout.survival(network, beta=2, start="A", times=times, vaccinate=1 / 3, error=0.01)
    assert_within_errors(answer.extinct, answer.extinct_se, np.mean(draws, axis=0))
    assert answer.converged == bool(affordable)


@pytest.mark.usefixtures("no_long_simulations")
def test_the_tail_is_extended_with_tau():
    network, times = irregular_digraph(3), [1, 100, 1000, 5000]
    answer = fadeout.survival(network, beta=3, start="C", times=times, method="we", error=0.02)
    expected = BruteForce(network, 3).extinct([2], times)
    assert answer.converged and answer.method == "simulation and τ"
    assert expected[-1] - expected[1] > 0.3
    assert_within_errors(answer.extinct, answer.extinct_se, expected)


def test_the_resolvent_agrees_with_the_matrix_exponential():
    network, times = irregular_digraph(4, 6), np.geomspace(0.01, 1e4, 9)
    model = from_network(network)
    states = ordered_states(model)
    start = (states.sum(axis=1) == 6).astype(float)
    values, errors = resolvent.by_resolvent(build_chain(model.scaled(2), states)[0], start, times)
    assert_within_errors(values, 0, BruteForce(network, 2).extinct(range(6), times))
    assert errors.max() < 1e-5


def test_barely_joined_cliques_die_as_two_at_times_beyond_any_stepping():
    times, sizes = [1e10, 1e12, 1e13], (25, 26)
    alone = [fadeout.survival(blocks([n], [[0.3]]), beta=1, times=times).extinct for n in sizes]
    both = fadeout.survival(blocks(sizes, [[0.3, 1e-25], [1e-25, 0.3]]), beta=1, times=times)
    assert ((alone[1] > 0.05) & (alone[1] < 0.95)).any()
    assert_within_errors(both.extinct, 0, alone[0] * alone[1])


@pytest.mark.slow
@pytest.mark.usefixtures("no_long_simulations")
@pytest.mark.parametrize(
    ("there", "back", "start"),
    [(1e-9, 1e-9, "all"), (1e-6, 0, [1]), (0, 0, [1, 18]), (1e-6, 1e-7, [18])],
)
def test_communities_that_seldom_infect_each_other(there, back, start):
    network = blocks([8, 10], [[1.3, there], [back, 0.8]])
    asked = {"beta": 1, "start": start, "times": [5, 5e3, 5e4, 2e5]}
    expected = fadeout.survival(network, **asked).extinct
    answer = fadeout.survival(network, method="kmc", error=0.02, **asked)
    assert answer.converged and answer.method == "reduced model"
    assert_within_errors(answer.extinct, answer.extinct_se, expected)


@pytest.mark.usefixtures("no_long_simulations")
def test_a_false_plateau_is_flagged_where_no_reduced_model_fits(monkeypatch):
    monkeypatch.setattr(parts, "_MOST_PARTS", 1)
    network = blocks([8, 10], [[1.3, 1e-9], [1e-9, 0.8]])
    asked = {"beta": 1, "start": [1], "times": [5e4]}
    answer = fadeout.survival(network, method="kmc", error=0.05, **asked)
    assert not answer.converged and "start_not_forgotten" in answer.reasons
    assert_within_errors(
        answer.extinct, answer.extinct_se, fadeout.survival(network, **asked).extinct
    )


def test_threads_change_no_number():
    asked = {"beta": 1, "start": "A", "times": [1, 5], "method": "kmc", "error": 0.02}
    one, three = (fadeout.survival(irregular_digraph(5), threads=n, **asked) for n in (1, 3))
    assert np.array_equal(one.extinct, three.extinct)


def test_the_time_limit_gives_a_flagged_answer():
    asked = {"times": 3, "method": "kmc", "error": 1e-4, "max_time": 1e-9}
    answer = fadeout.survival(irregular_digraph(5), beta=1, **asked)
    assert answer.time_limited and not answer.converged and "max_time" in answer.reasons
