"""Networks with communities, against exact solves that share no code with the methods."""

import networkx as nx
import numpy as np
import pytest

import fadeout
from benchmarks.known import Summary, run_case
from benchmarks.modular import layout
from benchmarks.modular.drawn import drawn_case
from benchmarks.modular.layout import Blueprint, Group
from benchmarks.modular.listed import listed_cases
from benchmarks.modular.solver import exact_ln_mte
from benchmarks.problem import Problem, estimate
from fadeout.errors import UnreachableError
from fadeout.methods.problem import Execution
from fadeout.networks.network import Network
from fadeout.verdict.settings import Settings

LISTED = {case.name: case for case in listed_cases()}
FAINT = LISTED["cliques [60, 120], between 1e-09"]


def run(method, problem, seed=0, **settings):
    return estimate(method, problem, Settings(**settings), Execution(seed))


def hidden(plan):
    return plan.problem(np.random.default_rng(0))


def assert_near(result, ln_mte, known_to=0.0):
    assert result.converged, result.notes
    assert abs(result.ln_mte - ln_mte) < 3 * np.hypot(result.ln_mte_se, known_to)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "method"),
    [
        ("cliques [60, 120], between 1e-09", "communities"),
        ("cliques [50, 70], directed", "communities"),
        ("12 households of 8", "communities"),
        ("barbell(30, 4)", "communities"),
        ("two 20-regular graphs, one faint edge", "communities"),
        ("cliques [80, 80], between 0.0001", "learned"),
        ("60 households of 3", "learned"),
        ("stars [150, 200]", "learned"),
    ],
)
def test_auto_on_cases_with_known_values(name, method):
    case = LISTED[name]
    result = run("auto", case.problem)
    assert result.method == method
    assert_near(result, case.ln_mte, case.ln_mte_se)


@pytest.mark.slow
def test_a_short_random_trial():
    runs = [run_case(drawn_case(seed), "auto", Settings(error=0.15)) for seed in range(12)]
    summary = Summary.of(runs)
    assert abs(summary.worst_miss) <= 4
    assert summary.converged_share == 1 and summary.coverage >= 10 / 12


@pytest.mark.parametrize("method", ["we", "we_published", "guided", "learned", "kmc"])
@pytest.mark.parametrize("name", ["cliques [30, 35, 40], between 1e-07", "barbell(30, 4)"])
def test_a_sampler_that_cannot_wait_for_reinfection_is_flagged(method, name):
    result = run(method, LISTED[name].problem, error=0.5, max_events=1e8)
    assert not result.converged
    assert ("localised" if method == "guided" else "slow_communities") in result.reasons


def test_the_answer_says_what_it_found():
    result = run("communities", FAINT.problem)
    found = sorted(result.details["communities"], key=lambda community: community["nodes"])
    alone = [
        layout.cliques([n], [rate], np.zeros((1, 1))) for n, rate in [(60, 0.04), (120, 1.9 / 120)]
    ]
    exact = [run("master", plan.problem()) for plan in alone]
    imports = 1e-9 * 60 * exact[0].prevalence * 120 * exact[1].prevalence
    for community, own in zip(found, exact, strict=True):
        assert community["ln_mte"] == pytest.approx(own.ln_mte, abs=0.1)
        assert community["reinfection_rate"] == pytest.approx(imports, rel=0.1)
    assert "2 communities of 60 to 120 nodes" in result.notes[-1]
    whole = layout.cliques([60, 120], [0.04, 1.9 / 120], 1e-9 * layout.all_pairs(2)).problem()
    assert result.prevalence == pytest.approx(run("master", whole).prevalence, abs=0.02)


def test_imports_through_a_hub_that_belongs_to_no_community():
    """Two cliques reach each other through the hub even while the one that owns it is dead."""
    spokes = np.array([0.004, 0.002, 0.002])
    between = np.block([[np.zeros((3, 3)), spokes[:, None]], [spokes, 0]])
    plan = Blueprint([*[Group(1, 9, 0.8)] * 3, Group(1)], between)
    assert_near(run("communities", hidden(plan)), exact_ln_mte(plan))


def test_villages_of_households_are_reduced_twice():
    plan = Blueprint([Group(7, 3, 12.0), Group(6, 3, 15.0)], np.array([[6e-4, 1e-9], [1e-9, 6e-4]]))
    result = run("auto", hidden(plan))
    assert len(result.details["communities"]) == 13
    assert_near(result, exact_ln_mte(plan))


def test_communities_that_outlast_the_range_of_a_double():
    """With lifetimes so long, τ = τ₁τ₂ρ/2, where the imports ρ are known from the prevalence."""
    alone = run("master", layout.cliques([200], [0.6], np.zeros((1, 1))).problem())
    plan = layout.cliques([200, 200], [0.6, 0.6], 1e-12 * layout.all_pairs(2))
    imports = 1e-12 * (200 * alone.prevalence) ** 2
    assert alone.ln_mte > 709
    assert_near(run("communities", plan.problem()), 2 * alone.ln_mte + np.log(imports / 2))


def test_a_network_without_communities_is_refused_with_a_fix():
    with pytest.raises(UnreachableError, match="Use method auto"):
        fadeout.mte(nx.complete_graph(40), r0=2, method="communities")


@pytest.mark.slow
@pytest.mark.parametrize("method", ["kmc", "we"])
@pytest.mark.parametrize(
    ("sizes", "between"),
    [
        ([12, 12], np.array([[0, 1e-9], [2e-3, 0]])),
        ([12, 12], 1e-8 * layout.all_pairs(2)),
        ([13, 11, 10], 1e-7 * layout.row(3)),
    ],
    ids=["one feeds the other", "alike", "nearly alike"],
)
def test_a_qsd_that_forms_more_slowly_than_tau_leaves_no_false_value(sizes, between, method):
    plan = layout.cliques(sizes, [2.6 / size for size in sizes], between)
    assert_near(run(method, hidden(plan)), exact_ln_mte(plan))


@pytest.mark.slow
@pytest.mark.parametrize("r0", [0.6, 2])
@pytest.mark.parametrize(("ratio", "between"), [(1.3, 1e-5), (0.55, 1e-6)])
def test_groups_too_weak_to_hold_the_infection_leave_no_false_value(r0, ratio, between):
    plan = layout.cliques([9, 11], [r0 / 10, ratio * r0 / 10], between * layout.all_pairs(2))
    assert_near(run("kmc", plan.problem(), error=0.03), exact_ln_mte(plan))


@pytest.mark.slow
def test_many_like_parts_do_not_read_high():
    plan = layout.cliques([7] * 12, [0.6] * 12, np.zeros((12, 12)))
    exact = run("master", plan.problem()).ln_mte
    results = [run("we", plan.problem(), seed, error=0.5) for seed in range(8)]
    misses = np.array([(result.ln_mte - exact) / result.ln_mte_se for result in results])
    assert all(result.converged for result in results)
    assert abs(misses.mean()) < 1 and np.abs(misses).max() < 3


@pytest.mark.parametrize("limit", [{"max_time": 1e-6}, {"max_events": 1}, {"max_events": 1e4}])
@pytest.mark.parametrize("method", ["auto", "we", "we_published", "guided", "learned", "kmc"])
@pytest.mark.parametrize("name", ["cliques [80, 80], between 0.0001", "12 households of 8"])
def test_a_run_at_its_limit_says_so_and_gives_no_guess(name, method, limit):
    result = run(method, LISTED[name].problem, **limit)
    assert not result.converged and result.reasons[0] == next(iter(limit))
    assert (result.ln_mte is None) == ("no_estimate" in result.reasons)
    assert result.ln_mte is None or result.ln_mte_se > 0


@pytest.mark.parametrize("sizes", [[250, 14], [200, 14, 16], [40, 40]])
def test_a_limit_with_room_to_spare_starves_no_community(sizes):
    weak = 1e-7 * layout.all_pairs(len(sizes))
    problem = hidden(layout.cliques(sizes, [2.2 / size for size in sizes], weak))
    free = run("auto", problem)
    limited = run("auto", problem, max_events=4 * free.events)
    assert free.method == "communities" and limited.converged
    assert limited.ln_mte == free.ln_mte


@pytest.mark.parametrize("nodes", [3, 9, 12, 13])
@pytest.mark.parametrize("max_time", [1e-9, 1e-3, 0.2])
def test_auto_never_refuses_for_want_of_time(nodes, max_time):
    sources, targets = np.triu_indices(nodes, 1)
    weights = np.random.default_rng(0).uniform(0.5, 1.5, len(sources))
    network = Network.from_edges(nodes, sources, targets, weights=weights)
    result = run("auto", Problem(network, 2 / nodes), max_time=max_time)
    assert result.ln_mte is not None or result.reasons[:2] == ("max_time", "no_estimate")
