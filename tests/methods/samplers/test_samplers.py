"""Every sampling method against the master equation and independent reference values."""

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

from benchmarks import coverage
from benchmarks.graphs import EXACT, benchmark, blocks, complete, like
from benchmarks.problem import Problem, estimate
from fadeout.methods.auto import auto
from fadeout.methods.problem import Execution
from fadeout.methods.registry import apply
from fadeout.networks.describe import beta_for
from fadeout.networks.network import Network
from fadeout.verdict.sentences import worded
from fadeout.verdict.settings import Settings


def digraph():
    sources, targets = [0, 1, 2, 2, 3, 4, 5, 0, 5], [1, 2, 0, 3, 4, 5, 2, 4, 0]
    weights = [2, 0.5, 1, 3, 1, 1.5, 2, 0.25, 1]
    return Problem(Network.from_edges(6, sources, targets, directed=True, weights=weights), 4.0)


def with_node_rates():
    """Anticorrelated infectiousness and susceptibility, which make the rates asymmetric."""
    first = np.arange(300) < 150
    rates = np.where(first, 0.5, 1.5), np.where(first, 1.25, 0.75)
    return Problem(complete(300, 0).model.with_node_rates(*rates), 0.0058)


def directed_and_weighted():
    sources, targets = np.nonzero(~np.eye(200, dtype=bool))
    weights = np.array([[0.01, 0.02], [0.002, 0.008]])[sources // 100, targets // 100]
    return Problem(Network.from_edges(200, sources, targets, directed=True, weights=weights), 1.0)


PROBLEMS = EXACT | {
    "complete": lambda: complete(300, 0.005),
    "digraph": digraph,
    "Petersen": lambda: Problem(Network.from_edges(10, *np.array(nx.petersen_graph().edges).T), 2),
    "node rates": with_node_rates,
    "directed and weighted": directed_and_weighted,
    "two communities": lambda: blocks((100, 100), (0.016, 0.0003, 0.016)),
    "below threshold": lambda: complete(200, 0.7 / 200),
    "at threshold": lambda: complete(200, 1 / 200),
    "star below threshold": lambda: blocks((1, 100), (0, 0.08, 0)),
    "barely endemic": lambda: complete(300, 1.25 / 300),
}


def run(method, problem, seed=0, **settings):
    return estimate(method, problem, Settings(**settings), Execution(seed))


def assert_exact(result, problem, error=0.1):
    exact = run("master", problem)
    assert result.converged, result.notes
    assert result.ln_mte_se <= error
    assert abs(result.ln_mte - exact.ln_mte) < 3 * result.ln_mte_se
    return exact


@pytest.mark.slow
@pytest.mark.parametrize(
    ("method", "name"),
    [
        *(("we", name) for name in (*EXACT, "complete", "digraph", "node rates")),
        *(("we", name) for name in ("two communities", "below threshold")),
        *(("guided", name) for name in ("bipartite", "split", "complete")),
        *(("guided", name) for name in ("node rates", "directed and weighted")),
        *(("learned", name) for name in (*EXACT, "complete", "two communities")),
        *(("learned", name) for name in ("node rates", "directed and weighted")),
        *(("kmc", name) for name in ("digraph", "Petersen", "barely endemic")),
    ],
)
def test_matches_the_master_equation(method, name):
    problem = PROBLEMS[name]()
    result = run(method, problem)
    exact = assert_exact(result, problem)
    assert result.prevalence == pytest.approx(exact.prevalence, rel=0.04)
    assert result.prevalence_sd == pytest.approx(exact.prevalence_sd, rel=0.08)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["below threshold", "at threshold", "star below threshold"])
def test_kmc_gives_the_decay_rate_of_the_qsd_when_extinction_is_quick(name):
    problem = PROBLEMS[name]()
    assert_exact(run("kmc", problem, error=0.01), problem, 0.01)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("method", ["kmc", "we"])
def test_tiny_random_digraphs_where_replicas_in_a_word_act_as_one(method, seed):
    rng = np.random.default_rng(seed)
    nodes = 3 + seed
    sources, targets = np.nonzero((rng.random((nodes, nodes)) < 0.3) & ~np.eye(nodes, dtype=bool))
    weights = rng.lognormal(0, 1, len(sources))
    network = Network.from_edges(nodes, sources, targets, directed=True, weights=weights)
    assert_exact(run(method, Problem(network, 0.6)), Problem(network, 0.6))


@pytest.mark.slow
def test_the_published_scheme_matches_the_master_equation():
    problem = complete(200, 1.5 / 200)
    result = run("we_published", problem, error=0.2, walkers=100, step=0.4, steps=120)
    assert_exact(result, problem, 0.2)
    assert result.details["bin_edges"][0] == 1


def test_the_published_scheme_flags_too_few_steps():
    problem = complete(200, 1.5 / 200)
    result = run("we_published", problem, walkers=200, step=0.4, steps=30, max_events=3e7)
    assert not result.converged and "runs_too_short" in result.reasons


def test_we_gives_the_qsd_down_to_one_infected():
    problem = PROBLEMS["complete"]()
    result, exact = run("we", problem), run("master", problem)
    assert np.abs(result.ln_qsd[1:130] - exact.ln_qsd[1:130]).max() < 0.35
    assert -result.ln_qsd[1] == pytest.approx(result.ln_mte, abs=0.1)


def test_kmc_gives_the_bulk_of_the_qsd_and_censors_what_it_cannot_see():
    problem = PROBLEMS["complete"]()
    result, exact = run("kmc", problem, duration=100), run("master", problem)
    assert np.abs(result.ln_qsd[65:125] - exact.ln_qsd[65:125]).max() < 0.15
    assert (result.converged, result.ln_mte, result.details["extinctions"]) == (False, None, 0)
    assert result.details["censored"] > 1000
    assert 10 < result.details["ln_mte_lower_bound"] < exact.ln_mte
    assert result.reasons == ("too_rare",)


@pytest.mark.slow
def test_a_lifetime_beyond_the_range_of_a_double():
    problem = complete(1200, 4 / 1200)
    assert assert_exact(run("guided", problem, error=0.4), problem, 0.4).ln_mte > 709


@pytest.mark.parametrize("seed", range(3))
def test_a_few_small_runs_meet_a_rough_target(seed):
    problem = complete(600, 4 / 600)
    result = run("guided", problem, seed, error=4)
    assert_exact(result, problem, 4)
    assert result.details["runs"] < 12


@pytest.mark.parametrize("method", ["we", "guided"])
def test_separate_endemic_parts_give_the_longest_lifetime(method):
    problem = blocks((150, 100), (0.0105, 0, 0.017))
    result = run(method, problem)
    # The other part lasts 1.6 less in ln τ, and both dying at once would read 12 more.
    assert result.ln_mte == pytest.approx(run("master", problem).ln_mte, abs=0.5)
    assert result.converged
    assert "2 parts" in result.notes[0]


@pytest.mark.parametrize(
    ("method", "reason"), [("we", "slow_communities"), ("guided", "localised")]
)
def test_barely_joined_communities_never_give_a_confident_wrong_answer(method, reason):
    result = run(method, blocks((150, 150), (0.0107, 1e-8, 0.0107)), error=0.3, max_events=1e9)
    assert not result.converged and reason in result.reasons


@pytest.mark.parametrize(
    ("name", "reason"),
    [("star", "localised"), ("two communities", "localised"), ("below threshold", "not_rare")],
)
def test_guided_says_where_it_is_unsafe(name, reason):
    result = run("guided", PROBLEMS[name]())
    assert not result.converged
    assert reason in result.reasons and not result.time_limited


@pytest.mark.parametrize(
    ("name", "method"),
    [
        ("below threshold", "kmc"),
        ("split", "guided"),
        ("star", "learned"),
        ("two communities", "we"),
    ],
)
def test_auto_chooses_a_sampler_that_is_right(name, method):
    problem = PROBLEMS[name]()
    result = worded(auto.sample(problem.process, Settings(error=0.2), Execution()))
    assert (result.method, bool(result.choice)) == (method, True)
    assert_exact(result, problem, 0.2)


def test_auto_solves_small_problems_exactly_and_heeds_a_wish_for_the_qsd():
    assert run("auto", digraph()).ln_mte == pytest.approx(5.11701535, abs=1e-7)
    result = auto.sample(PROBLEMS["complete"]().process, Settings(error=0.3, qsd=True), Execution())
    assert np.isfinite(result.ln_qsd[1])


@pytest.mark.slow
@pytest.mark.parametrize("method", ["auto", "guided", "learned"])
def test_a_relative_error_asks_for_less_work_where_ln_tau_is_large(method):
    problem = complete(400, 3 / 400)
    estimator = auto.sample if method == "auto" else lambda *asked: apply(method, *asked)
    loose, tight = (
        estimator(problem.process, Settings(error=e), Execution()) for e in ("1%", "0.02%")
    )
    exact = assert_exact(loose, problem, 0.01 * loose.ln_mte)
    assert_exact(tight, problem, 0.0002 * tight.ln_mte)
    assert exact.ln_mte > 100 and loose.events < tight.events / 2


@pytest.mark.parametrize("error", ["%", "-1%", "0%", "one", "1%%", "nan", "inf%", 0, None])
def test_an_error_that_is_no_positive_number_or_share_is_refused(error):
    with pytest.raises(ValueError, match="greater than 0"):
        Settings(error=error)


@pytest.mark.parametrize("nodes", [1, 200])
@pytest.mark.parametrize("method", ["kmc", "we"])
def test_without_transmission_the_last_node_lasts_one_period(method, nodes):
    result = run(method, complete(nodes, 0.0), error=0.03)
    assert abs(result.ln_mte) < 3 * result.ln_mte_se


@pytest.mark.slow
@pytest.mark.parametrize(
    ("method", "name"),
    [("guided", "split"), ("auto", "bipartite"), ("we", "star"), ("learned", "star")],
)
def test_intervals_hold_the_exact_value(method, name):
    """Honest errors fail this once in 300 times. Intervals that cover only 80% pass once in 50."""
    case = coverage.solved(name, EXACT[name]())
    distances, errors = coverage.misses(method, case, seeds=60, error=0.2)
    assert len(errors) == 60
    assert np.sqrt(np.mean((distances / errors) ** 2)) < 1.25


@pytest.mark.slow
@pytest.mark.parametrize("method", ["guided", "learned", "we"])
def test_a_loose_target_still_gives_an_honest_error(method):
    case = coverage.solved("clique", complete(60, 2.5 / 60))
    distances, errors = coverage.misses(method, case, seeds=100, error=1)
    assert len(errors) == 100
    assert coverage.covered(distances, errors) >= 92
    assert np.abs(distances / errors).max() < 3.5


@pytest.mark.slow
@pytest.mark.parametrize(
    ("method", "name", "r0", "reference", "reference_error"),
    [
        ("kmc", "small", 1.22, 9.00, 0.05),
        ("we", "wide", 1.3, 37.38, 0.02),
        ("auto", "wide", 1.3, 37.38, 0.02),
        ("auto", "narrow", 1.24, 110.42, 0.03),
        ("auto", "PGP", 1.55, 8.38, 0.02),
        ("auto", "PGP", 2.0, 24.05, 0.05),
    ],
)
def test_reference_networks(shared_networks, method, name, r0, reference, reference_error):
    result = run(method, benchmark(name, r0), error=0.15)
    assert result.converged
    assert abs(result.ln_mte - reference) < 3 * np.hypot(result.ln_mte_se, reference_error)


def test_guided_is_flagged_on_pgp(shared_networks):
    assert "localised" in run("guided", benchmark("PGP")).reasons


@pytest.mark.slow
@pytest.mark.parametrize(
    ("r0", "judge", "judges_error", "methods"),
    [(1.13, "kmc", 0.1, ("guided", "we", "auto")), (1.3, "passes", 0.5, ("auto",))],
)
def test_ten_thousand_generated_nodes_against_a_method_that_does_not_split(
    r0, judge, judges_error, methods
):
    network = like("wide")
    problem = Problem(network, beta_for(network, r0, "spectral"))
    right = run(judge, problem, error=judges_error)
    for found in (run(method, problem, error=0.15) for method in methods):
        assert right.converged and found.converged
        assert abs(found.ln_mte - right.ln_mte) < 3 * np.hypot(found.ln_mte_se, right.ln_mte_se)


def test_guided_is_flagged_on_ten_thousand_generated_nodes_with_a_dense_core():
    matrix = like("narrow").rate_matrix().tolil()
    matrix[:70, :70] = 1 - np.eye(70)
    network = Network.from_edges(matrix.shape[0], *sparse.triu(matrix).nonzero())
    problem = Problem(network, beta_for(network, 1.3, "spectral"))
    assert "localised" in run("guided", problem, error=1).reasons
