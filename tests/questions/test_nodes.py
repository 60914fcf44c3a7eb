"""Prevalences and take-off chances, against independent values and a brute-force solve."""

from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fadeout
from fadeout.questions.chances import parts, populations
from tests.questions.brute_force import BruteForce, assert_within_errors, blocks, irregular_digraph

#: Each test compares up to 500 values, whose errors come from 16 populations.
ERRORS_ALLOWED = 5


def assert_values(answer, prevalence, takeoff):
    assert answer.converged
    assert_within_errors(answer.prevalence, answer.prevalence_se, prevalence, ERRORS_ALLOWED)
    assert_within_errors(answer.takeoff, answer.takeoff_se, takeoff, ERRORS_ALLOWED)


@pytest.mark.slow
@pytest.mark.parametrize(("method", "tolerance"), [("auto", 1e-5), ("kmc", 0.01)])
def test_a_directed_bipartite_graph(method, tolerance):
    answer = fadeout.nodes(blocks([50, 200], [[0, 0.04], [0.01, 0]]), beta=1, method=method)
    assert answer.converged
    assert answer.prevalence == pytest.approx(np.full(250, 0.49563), abs=tolerance)
    assert answer.takeoff == pytest.approx(np.repeat([0.66128, 0.24798], [50, 200]), abs=tolerance)


@given(seed=st.integers(0, 10**6), beta=st.floats(0.2, 4))
def test_any_small_digraph_is_solved_exactly(seed, beta):
    network = irregular_digraph(seed, 5)
    assert_values(fadeout.nodes(network, beta=beta), *BruteForce(network, beta).endemic()[1:])


@pytest.mark.slow
@pytest.mark.parametrize("beta", [0.3, 1.5, 5])
def test_sampling_whether_extinction_is_frequent_or_rare(beta):
    network = irregular_digraph(1)
    answer = fadeout.nodes(network, beta=beta, method="kmc", vaccinate_list=["B"])
    assert_values(answer, *BruteForce(network, beta, [1]).endemic()[1:])
    assert answer.prevalence[1] == answer.takeoff[1] == 0 and answer.prevalence_se.max() < 0.0025


def test_a_random_strategy_gives_the_mean_over_everyone_it_may_pick():
    network = blocks([3, 3], [[1, 2], [0.5, 3]])
    draws = [BruteForce(network, 1, pair).endemic()[1:] for pair in combinations(range(6), 2)]
    answer = fadeout.nodes(network, beta=1, vaccinate=1 / 3, draws=30)
    assert_values(answer, *np.mean(draws, axis=0))
    assert 0.002 < answer.prevalence_se.max() < 0.03


@pytest.mark.parametrize(("there", "back"), [(1e-9, 1e-9), (1e-6, 0), (0, 1e-6), (0, 0)])
def test_communities_that_seldom_infect_each_other(there, back):
    network = blocks([8, 10], [[1.3, there], [back, 0.8]])
    exact, sampled = (fadeout.nodes(network, beta=1, method=m, error=0.02) for m in ("auto", "kmc"))
    assert sampled.method == "reduced model"
    assert_values(sampled, exact.prevalence, exact.takeoff)
    assert ("outlives" in " ".join(exact.notes)) == (exact.prevalence.min() < 0.03)
    # A plain simulation from everyone would find over 0.8 at every node.
    assert min(exact.prevalence.min(), exact.takeoff.min()) < 0.5


def test_a_false_plateau_is_flagged_where_no_reduced_model_fits(monkeypatch):
    monkeypatch.setattr(parts, "_MOST_PARTS", 1)
    answer = fadeout.nodes(blocks([8, 10], [[1.3, 1e-9], [1e-9, 0.8]]), beta=1, method="kmc")
    assert not answer.converged and "start_not_forgotten" in answer.reasons


@pytest.mark.parametrize(("method", "rate"), [("auto", 1.3), ("kmc", 0.2)])
def test_equal_separate_parts_have_no_one_endemic_state(monkeypatch, method, rate):
    monkeypatch.setattr(populations, "_LONGEST", 100)
    network = blocks([4, 4], [[rate, 0], [0, rate]])
    assert "no_one_endemic_state" in fadeout.nodes(network, beta=1, method=method).reasons


def test_each_clique_is_a_community():
    community = fadeout.nodes(blocks([8, 10], [[1.3, 0.01], [0.01, 0.8]]), beta=1).community
    assert {*community[:8]} | {*community[8:]} == {0, 1} and np.ptp(community[:8]) == 0
    assert (community[8:] != community[0]).all()


def test_a_slow_approach_counts_in_the_errors():
    """On a one-way path the last case is at its end, but only after a time of order 1/error."""
    path = blocks([1, 1, 1], [[0, 2, 0], [0, 0, 2], [0, 0, 0]])
    answer = fadeout.nodes(path, beta=1, method="kmc", error=0.03)
    assert_within_errors(answer.prevalence, answer.prevalence_se, [0, 0, 1])
    assert_within_errors(answer.takeoff, answer.takeoff_se, [1, 0, 0])
