"""Prevalence, efficacy and treatment on complete graphs, against values from another solver."""

import networkx as nx
import numpy as np
import pytest
from scipy import stats

import fadeout
from fadeout.infection.process import Process
from fadeout.questions.chances import curve
from fadeout.questions.fitting import search as fitting
from fadeout.verdict.budget import Budget
from fadeout.verdict.settings import Settings
from tests.questions.brute_force import assert_within_errors, blocks

K60, K200 = blocks([60], [[1]]), blocks([200], [[1]])
#: By prevalence on K200: β and ln τ.
FITTED = {0.2: (0.00642384, 7.01457), 0.4: (0.00844106, 22.78167)}
ROUNDS = {"beta": 0.01, "start": "endemic", "treat": 0.9, "treat_every": 1}
AFTER_ROUNDS = [0.00805, 0.36959, 0.78854, 0.94200, 0.98481, 0.99606]

exactly_and_sampled = pytest.mark.parametrize("method", ["master", "we"])


def assert_agrees(answer, name, expected):
    """To 1e-4 if it is exact, and else within three errors."""
    values, errors = getattr(answer, name), getattr(answer, f"{name}_se")
    assert answer.converged and (answer.method == "master") == (not np.any(errors))
    assert_within_errors(values, errors if np.any(errors) else 1e-4 / 3, expected)


@exactly_and_sampled
@pytest.mark.parametrize("prevalence", FITTED)
def test_the_rate_is_fitted_to_a_prevalence(prevalence, method):
    found = fadeout.mte(K200, prevalence=prevalence, method=method, error=0.15)
    beta, ln_mte = FITTED[prevalence]
    assert_agrees(found, "ln_mte", ln_mte)
    assert_agrees(found, "prevalence", prevalence)
    assert found.beta == pytest.approx(beta, rel=1e-6 if method == "master" else 0.01)


@pytest.mark.parametrize("factor", [0.02, 30, 1000])
def test_a_bad_first_slope_does_not_shrink_the_error_of_a_fit(monkeypatch, factor):
    beta = FITTED[0.4][0]
    rough = np.log(beta) + 0.01, 0.6 * factor
    monkeypatch.setattr(fitting._RateSearch, "_close_in", lambda *_: rough)
    found = fitting.fit(Process.of(K200, 1), 0.4, lambda *_: 2e-3, "we", Budget(Settings()), 0)
    assert not found.doubts and found.slope == pytest.approx(0.6, rel=0.3)
    assert_within_errors(np.log(found.beta), found.error, np.log(beta))


@exactly_and_sampled
def test_an_imperfect_vaccine(method):
    found = fadeout.mte(K200, beta=0.01, vaccinate="50%", efficacy="60%", method=method)
    assert_agrees(found, "ln_mte", 9.42195)
    assert_agrees(found, "prevalence", 0.23519)
    assert found.r0_after == pytest.approx(1.39, abs=0.01)


@exactly_and_sampled
def test_treatment_for_ever(method):
    found = fadeout.mte(K200, beta=0.01, treat=0.5, treat_every=5, method=method, error=0.15)
    assert_agrees(found, "ln_mte", 22.83448)


@exactly_and_sampled
def test_the_endemic_start(method):
    asked = {"start": "endemic", "times": [2, 20, 200], "error": 0.02}
    found = fadeout.survival(K60, beta=0.025, method=method, **asked)
    assert_agrees(found, "extinct", [0.01080, 0.10293, 0.66249])


@exactly_and_sampled
@pytest.mark.parametrize("rounds", range(1, 7))
def test_so_many_rounds(rounds, method):
    found = fadeout.survival(K200, rounds=rounds, times=20, method=method, error=0.02, **ROUNDS)
    assert_agrees(found, "extinct", AFTER_ROUNDS[rounds - 1])


@exactly_and_sampled
def test_the_fewest_rounds(method):
    found = fadeout.eliminate(K200, within=20, probability=0.9, method=method, error=0.01, **ROUNDS)
    assert found.rounds == found.rounds_at_least == 4
    assert_agrees(found, "extinct", AFTER_ROUNDS[3])


def test_a_survey_gives_the_answers_at_the_ends_of_its_interval():
    found = fadeout.mte(K200, prevalence="30/150")
    interval = stats.binomtest(30, 150).proportion_ci(method="wilson")
    assert_agrees(found, "ln_mte", FITTED[0.2][1])
    assert found.survey_interval == pytest.approx(interval)
    for end, prevalence in zip(found.survey_ends, interval, strict=True):
        again = fadeout.mte(K200, beta=end.beta)
        assert (again.prevalence, again.ln_mte) == pytest.approx((prevalence, end.ln_mte))


@pytest.mark.parametrize("method", ["master", "kmc"])
def test_an_infection_dies_in_the_holidays(method):
    asked = {"schedule": [(0, 1), (70, 0.1), (91, 1)], "cycle": 140, "period_days": 7}
    found = fadeout.mte(K60, beta=0.05, method=method, **asked)
    first, last = found.dies_between
    assert found.repeats_after == 140 and 80 < first < last < 100


def test_seirs_on_a_clustered_graph_against_eon():
    eon, graph = pytest.importorskip("EoN"), nx.relaxed_caveman_graph(4, 5, 0.2, seed=1)
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    beta, latent, immunity, times, runs = 1.2, 0.5, 2.0, np.array([1.0, 4, 10]), 1000
    alone, by_contact = nx.DiGraph(), nx.DiGraph()
    for before, after, rate in [("E", "I", 1 / latent), ("I", "R", 1), ("R", "S", 1 / immunity)]:
        alone.add_edge(before, after, rate=rate)
    by_contact.add_edge(("I", "S"), ("I", "E"), rate=beta)
    first, rng = dict.fromkeys(graph, "S") | {0: "I"}, np.random.default_rng(0)
    gone = np.zeros(len(times))
    for _ in range(runs):
        when, exposed, infectious = eon.Gillespie_simple_contagion(
            graph, alone, by_contact, first, "EI", tmax=times[-1], rng=rng
        )
        gone += (exposed + infectious)[np.searchsorted(when, times) - 1] == 0
    gone /= runs
    found = fadeout.survival(
        graph, beta=beta, latent=latent, immunity=immunity, start=[0], times=times, error=0.01
    )
    errors = np.hypot(found.extinct_se, np.sqrt(gone * (1 - gone) / runs))
    assert found.converged and 0.2 < gone[1] < gone[2] < 0.9
    assert_within_errors(found.extinct, errors, gone)


def test_rounds_that_never_come_back_into_step_with_the_seasons(monkeypatch):
    monkeypatch.setattr(curve, "CHEAP", 0)
    asked = {"beta": 0.04, "period_days": 30, "season": 0.3, "cycle": 365, "times": 700}
    asked |= {"treat": 0.7, "treat_every": 182}
    found = fadeout.survival(K60, method="kmc", error=0.02, **asked)
    assert_agrees(
        found, "extinct", fadeout.survival(K60, method="master", rounds=4, **asked).extinct
    )


@pytest.mark.slow
@pytest.mark.parametrize(("r0", "density", "error"), [(1.5, 0.8, 0.01), (3, 1, 0.005)])
def test_an_endemic_start_has_chosen_between_weakly_joined_groups(r0, density, error):
    """The smaller group is as good as empty, but only after many times τ."""
    network = blocks([9, 11], [[1, 1e-5], [1e-5, density]])
    asked = {"r0": r0, "start": "endemic", "times": [3, 27.5], "latent": 2, "error": error}
    exact, sampled = (fadeout.survival(network, method=m, **asked) for m in ("master", "kmc"))
    assert_agrees(sampled, "extinct", exact.extinct)
