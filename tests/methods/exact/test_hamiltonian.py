"""The optimal path against exact values, and the papers' closed forms against the optimal path."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from benchmarks.problem import Problem, estimate
from fadeout.methods.exact import optimal_path, theory
from fadeout.methods.exact.class_model import ClassModel
from fadeout.methods.exact.class_models import assortative, beta_for, directed
from fadeout.methods.exact.mean_field import endemic_state
from fadeout.methods.problem import Execution
from fadeout.networks.network import Network
from fadeout.verdict.settings import Settings


def solve(model, r0, method="hamiltonian"):
    return estimate(method, Problem(model, beta_for(model, r0)), Settings(), Execution())


def action(model, r0):
    result = solve(model, r0)
    assert result.converged and result.ln_mte is None
    return result.action


def mixed(cv, assortativity):
    return assortative([200, 200], [1 - cv, 1 + cv], assortativity)


def two_way(cv_out, cv_in):
    return directed([200, 200], [1 - cv_out, 1 + cv_out], [1 - cv_in, 1 + cv_in])


def fixed_points(model, r0):
    """x* and p* of a model with equal classes."""
    matrix = beta_for(model, r0) * model.contacts()
    return endemic_state(matrix), np.log1p(-endemic_state(matrix.T))


@pytest.mark.parametrize(
    ("model", "r0", "expected"),
    [
        (mixed(0, 0), 1.5, 0.0721318),
        (mixed(0.5, 0), 1.5, 0.048249),
        (mixed(0.5, 0.3), 1.5, 0.043896),
        (mixed(0.2, 0.7), 1.5, 0.052850),
        (mixed(0.7, 0.3), 3.0, 0.241924),
        (two_way(0.5, -0.25), 1.5, 0.060981),
        (two_way(-0.25, 0.5), 1.5, 0.060981),
        (two_way(0.8, 0.6), 2.5, 0.180670),
    ],
)
def test_actions_match_the_reference(model, r0, expected):
    assert action(model, r0) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("r0", [1.02, 1.5, 4.0])
def test_fifty_classes_match_the_closed_form(r0):
    rng = np.random.default_rng(1)
    sizes, rates, ones = rng.integers(1, 100, 50), rng.lognormal(0, 1, 50), np.ones(50)
    expected = theory.one_sided_action(r0, sizes / sizes.sum(), rates)
    assert action(directed(sizes, ones, rates), r0) == pytest.approx(expected, abs=1e-9)
    assert action(directed(sizes, rates, ones), r0) == pytest.approx(expected, abs=1e-9)


@given(seed=st.integers(0, 10**6), classes=st.integers(1, 6), r0=st.floats(1.05, 5))
def test_reversing_every_contact_keeps_the_action(seed, classes, r0):
    rng = np.random.default_rng(seed)
    sizes, rates = rng.integers(1, 50, classes), rng.lognormal(0, 1.5, (classes, classes))
    forward = action(ClassModel(sizes, rates), r0)
    assert forward == pytest.approx(action(ClassModel(sizes, rates.T), r0), abs=1e-8)


@pytest.mark.parametrize("rates", [[[1, 3], [0.2, 2]], [[0, 1], [4, 0]], [[1, 0.05], [0.05, 1.3]]])
def test_the_action_is_the_slope_of_the_master_equation(rates):
    models = [ClassModel(np.array([1, 3]) * n, np.array(rates, float)) for n in (25, 50, 100)]
    small, medium, large = (solve(model, 6.0, "master").ln_mte for model in models)
    assert action(models[0], 6.0) == pytest.approx((large - 2 * medium + small) / 100, rel=2e-3)


def test_classes_that_barely_meet_die_one_after_the_other():
    barriers = theory.homogeneous_action(np.array([3.0, 3.0 * 0.7 / 1.3]))
    assert action(mixed(0.3, 1 - 1e-6), 3.0) == pytest.approx(barriers.mean(), abs=1e-6)


def test_continuation_reaches_the_same_path():
    model, fractions = two_way(0.9, -0.9), np.full(2, 0.5)
    matrix = beta_for(model, 1.5) * model.contacts()
    continued = optimal_path._continue_from_well_mixed(
        fractions, matrix, np.ones(2), 1.5, (90, 20), np.inf
    )
    assert continued.action == pytest.approx(action(model, 1.5), abs=1e-9)


def test_a_grid_that_is_too_coarse_is_reported(monkeypatch):
    monkeypatch.setattr(optimal_path, "_GRIDS", ((20, 15), (26, 17)))
    result = solve(mixed(0.5, 0.3), 1.5)
    assert not result.converged and "solver_unsettled" in result.reasons


def test_the_time_limit_stops_the_search():
    problem = Problem(mixed(0.5, 0.3), 2.0)
    result = estimate("hamiltonian", problem, Settings(max_time=1e-9), Execution())
    assert result.time_limited and not result.converged and result.action is None


def test_the_highest_barrier_of_separate_parts_sets_the_action():
    assert action(mixed(0.1, 1), 2.0) == pytest.approx(theory.homogeneous_action(2.0) / 2)
    assert action(two_way(1, 0.3), 2.0) == pytest.approx(theory.homogeneous_action(2.0) / 2)


def test_there_is_no_barrier_at_or_below_the_threshold():
    assert action(mixed(0.5, 0), 1.0) == action(mixed(0.5, 0), 0.5) == 0


def test_a_graph_keeps_its_own_r0():
    triangle = Network.from_edges(3, np.array([0, 1, 2]), np.array([1, 2, 0]))
    result = estimate("hamiltonian", Problem(triangle, 1.0), Settings(), Execution())
    assert result.action == pytest.approx(theory.homogeneous_action(2.0))


def test_near_threshold_formulas():
    degrees = np.array([1.0, 2.0, 7.0])
    expected = theory.threshold_action(1.002, np.mean(degrees**2), np.mean(degrees**3))
    assert action(assortative([5, 5, 5], degrees), 1.002) == pytest.approx(expected, rel=0.01)
    base = theory.homogeneous_action(1.005)
    drop = base - theory.weak_threshold_action(1.005, 0.02, 0.3)
    assert base - action(mixed(0.02, 0.3), 1.005) == pytest.approx(drop, rel=0.03)


@given(cv=st.floats(0, 0.95), assortativity=st.floats(0, 0.95))
def test_the_bimodal_threshold(cv, assortativity):
    radius = mixed(cv, assortativity).spectral_radius()
    assert theory.bimodal_radius(1, cv, assortativity) == pytest.approx(radius)


@pytest.mark.parametrize("assortativity", [-0.3, 0, 0.3])
def test_weak_heterogeneity_formulas(assortativity):
    r0, cv = 1.3, 0.01
    model, base = mixed(cv, assortativity), theory.homogeneous_action(r0)
    drop = base - theory.weak_action(r0, cv, assortativity)
    assert base - action(model, r0) == pytest.approx(drop, rel=0.015)

    (x1, x2), (p1, p2) = fixed_points(model, r0)
    w, u, p_w, p_u = theory.weak_fixed_points(r0, cv, assortativity)
    assert (w, p_w) == pytest.approx(((x1 + x2) / 2, p1 + p2), abs=1e-7)
    assert (u, p_u) == pytest.approx(((x1 - x2) / 2, p1 - p2), abs=1e-5)

    def integrand(share):
        return -np.dot(theory.weak_path(r0, cv, assortativity, share * w, share * u), (w, u)) / 2

    assert base - quad(integrand, 0, 1)[0] == pytest.approx(drop, rel=0.002)


@pytest.mark.parametrize("ratio", [-1, -0.4, 0, 2])
def test_the_directed_weak_formula(ratio):
    base = theory.homogeneous_action(1.6)
    drop = base - theory.directed_weak_action(1.6, 0.02, 0.02 * ratio)
    assert base - action(two_way(0.02, 0.02 * ratio), 1.6) == pytest.approx(drop, rel=0.02)


@given(r0=st.floats(1.1, 5), cv_out=st.floats(-0.95, 0.95), cv_in=st.floats(-1, 1))
def test_the_directed_fixed_points_are_exact(r0, cv_out, cv_in):
    x, p = fixed_points(two_way(cv_out, cv_in), r0)
    assert theory.directed_fixed_points(r0, cv_out, cv_in) == pytest.approx((*x / 2, *p), abs=1e-9)
    assert theory.directed_prevalence(r0, cv_out, cv_in) == pytest.approx(x.mean())


def test_strong_heterogeneity_formulas():
    exact = theory.directed_fixed_points(1.5, 0.999, 0.4)
    assert theory.strong_fixed_points(1.5, 0.999, 0.4) == pytest.approx(exact, abs=1e-6)
    # Eq. 18 follows a trial path, and its first-order term is about a tenth too low.
    base = theory.homogeneous_action(1.5) / 2
    rise = theory.strong_action(1.5, 0.99, 0.4) - base
    assert action(two_way(0.99, 0.4), 1.5) - base == pytest.approx(rise, rel=0.12)
    susceptible, infectious, *_ = theory.directed_fixed_points(3.0, 0.9999, -0.9999)
    limit = theory.anticorrelated_fixed_point(3.0)
    assert (infectious, susceptible) == pytest.approx(limit, abs=1e-3)
