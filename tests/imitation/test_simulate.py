import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse
from scipy.integrate import solve_ivp

from fadeout.errors import InputError, UnreachableError
from fadeout.imitation import stepping
from fadeout.imitation.flux import flux_matrix
from fadeout.imitation.scenario import ImitationScenario, Travel
from fadeout.imitation.simulate import simulate
from fadeout.imitation.system import build_system
from fadeout.imitation.waves import first_wave
from fadeout.kernels.imitation import derive
from fadeout.kernels.imitation_step import SLOPES, try_step
from fadeout.networks.spec import NetworkSpec
from fadeout.readers.load import network_of

ONE_NODE = sparse.csr_array([[1.0]])
STAR = sparse.csr_array([[0.25] * 4, [0.5, 0.5, 0, 0], [0.5, 0, 0.5, 0], [0.5, 0, 0, 0.5]])
PATH = sparse.csr_array(
    [[0.7, 0.3, 0, 0], [0.1, 0.5, 0.4, 0], [0, 0.2, 0.2, 0.6], [0, 0, 0.1, 0.9]]
)


def grown_flux(nodes, swaps=0):
    network = network_of(NetworkSpec(family="growth", nodes=nodes, swaps=swaps), seed=3)
    return flux_matrix(network, Travel(), np.ones(nodes), np.random.default_rng(4))


def plain_solution(flux, people, scenario):
    """The equations in head counts, with dense matrices, in SciPy's solver."""
    phi, p = flux.toarray(), scenario

    def slopes(_, state):
        s, i, x = state.reshape(3, -1)
        present = phi.T @ people
        force = p.beta * phi @ (phi.T @ (people * i) / present)
        gain = np.sign(p.omega * i - 1) if p.theta == "sign" else p.omega * i - 1
        toward = phi @ (np.maximum(gain, 0) * (phi.T @ (people * x)) / people)
        away = phi @ (np.maximum(-gain, 0) * (phi.T @ (people * (1 - x))) / people)
        return np.r_[
            p.mu * (1 - x) - force * s - p.mu * s,
            force * s - (p.gamma + p.mu) * i,
            p.kappa * ((1 - x) * toward - x * away),
        ]

    start = np.repeat([p.susceptible, p.infected, p.coverage], len(people))
    return solve_ivp(slopes, (0, p.days), start, rtol=1e-9, atol=1e-200, dense_output=True).sol


def gap(first, second, days):
    """The largest difference in mean I, as a fraction of its peak."""
    days = np.arange(0, days, 2.0)
    return (
        np.abs(first.prevalence(days) - second.prevalence(days)).max()
        / second.prevalence(days).max()
    )


@pytest.mark.parametrize("step", [None, 2.5])
@pytest.mark.parametrize(
    ("flux", "expected"),
    [
        (ONE_NODE, (4517.31, 0.0134268, 0.089098)),
        (STAR, (4080.78, 0.0132332, 0.088514)),
        (PATH, (4136.79, 0.0116500, 0.081387)),
    ],
)
def test_first_wave_matches_the_reference(flux, expected, step):
    wave = first_wave(simulate(flux, ImitationScenario(years=20, step=step)))
    assert (wave.peak_day, wave.peak, wave.incidence) == pytest.approx(expected, rel=1e-4)


def test_every_node_of_the_path_matches_the_reference_on_day_7300():
    _, infected, coverage = simulate(PATH, ImitationScenario(years=20)).final_state
    np.testing.assert_allclose(infected, [1.87004e-8, 1.50643e-8, 1.23226e-8, 1.11483e-8], 1e-4)
    np.testing.assert_allclose(coverage, [0.188725, 0.205188, 0.139526, 0.113924], 1e-4)


def test_the_one_node_equilibrium_has_zero_derivatives():
    p = ImitationScenario()
    s, i = (p.gamma + p.mu) / p.beta, 1 / p.omega
    x = 1 - s - p.beta * s * i / p.mu
    assert (s, x) == pytest.approx((0.0667033, 0.413530), abs=5e-7)
    state = np.array([[s, 0], [np.log(i), 1 - s - i], [x, 0], [1 - x, 0]])
    slope = np.ones((3, 2))
    derive(build_system(ONE_NODE, np.ones(1), p), state, slope)
    np.testing.assert_allclose([*slope[:, 0], slope[1, 1]], 0, atol=1e-14)
    assert slope[0, 1] == pytest.approx(p.beta * s * i)


@pytest.mark.slow
@pytest.mark.parametrize("theta", ["ramp", "sign"])
def test_unequal_populations_match_a_plain_solver(theta):
    flux, scenario = (
        grown_flux(12),
        ImitationScenario(years=25, theta=theta, susceptible=0.08, coverage=0.6),
    )
    people = np.random.default_rng(5).lognormal(8, 1, 12)
    trajectory, plain = simulate(flux, scenario, people), plain_solution(flux, people, scenario)
    days = np.arange(0, scenario.days, 5.0)
    _, infected, coverage = people @ plain(days).reshape(3, 12, -1) / people.sum()
    assert np.abs(trajectory.prevalence(days) - infected).max() < 1e-3 * infected.max()
    assert np.abs(trajectory.coverage(days) - coverage).max() < 1e-3
    np.testing.assert_allclose(trajectory.final_state.ravel(), plain(scenario.days), rtol=0.01)


def test_the_running_census_matches_networkx_on_a_plain_solution():
    flux, scenario = grown_flux(40, swaps=30), ImitationScenario(years=25)
    trajectory, plain = simulate(flux, scenario), plain_solution(flux, np.ones(40), scenario)
    graph = nx.from_scipy_sparse_array(flux)
    expected = []
    for day in trajectory.census_days:
        vaccinates = plain(day)[80:] > 0.5
        sides = [graph.subgraph(np.flatnonzero(side)) for side in (vaccinates, ~vaccinates)]
        largest = [max(map(len, nx.connected_components(side)), default=0) for side in sides]
        expected.append([*map(len, sides), *largest])
    assert len(np.unique(expected, axis=0)) > 20
    np.testing.assert_array_equal(np.column_stack(list(trajectory.census.values())), expected)


@given(
    beta=st.floats(0, 3),
    kappa=st.floats(0, 0.02),
    omega=st.floats(0, 2e4),
    susceptible=st.floats(0, 0.99),
    coverage=st.floats(0, 1),
    theta=st.sampled_from(["ramp", "sign"]),
)
def test_people_are_conserved_and_fractions_stay_fractions(**settings):
    scenario = ImitationScenario(years=15, **settings)
    system = build_system(PATH, np.array([1.0, 5, 2, 20]), scenario)
    for moment in stepping.moments(system, scenario):
        susceptible, ln_infected, vaccinators, others = moment.state[:, :-1]
        assert min(susceptible.min(), vaccinators.min(), others.min()) >= 0
        assert np.abs(vaccinators + others - 1).max() < 1e-12
        assert (susceptible + np.exp(ln_infected)).max() <= 1 + 1e-6
        # R is integrated by itself, so this sum can fail.
        assert moment.means[0] + moment.means[1] + moment.state[1, -1] == pytest.approx(1, abs=1e-5)


@pytest.mark.slow
@pytest.mark.parametrize("swaps", [-15000, 15000])
def test_halving_the_steps_changes_prevalence_by_under_half_a_percent(swaps):
    flux, scenario = grown_flux(3000, swaps), ImitationScenario()
    usual = simulate(flux, scenario)
    halved = simulate(flux, ImitationScenario(tolerance=scenario.tolerance / 64))
    assert halved.steps >= 2 * usual.steps
    assert gap(usual, halved, scenario.days) < 0.005
    assert usual.conservation_error < 1e-6


def test_halving_a_fixed_step_changes_prevalence_by_under_half_a_percent():
    flux = grown_flux(200, -500)
    usual, halved = (simulate(flux, ImitationScenario(step=step)) for step in (2.5, 1.25))
    assert (usual.steps, halved.steps) == (14_600, 29_200)
    assert gap(usual, halved, 36_500) < 0.005


@pytest.mark.parametrize("theta", ["ramp", "sign"])
def test_one_long_step_across_the_switch_of_theta_matches_many_short_ones(theta):
    """Unequal x gives the ramp a kink. ωI passes 1 late in the step, where the step misses most."""
    system = build_system(PATH, np.array([1.0, 5, 2, 20]), ImitationScenario(beta=0, theta=theta))
    coverage = np.array([0.9, 0.1, 0.5, 0.3, 0])
    start = np.array([np.zeros(5), np.full(5, 0.4 - np.log(3500)), coverage, 1 - coverage])

    def after_five_days(steps):
        state, trial, slopes = start.copy(), start.copy(), np.zeros((SLOPES, 3, 5))
        for _ in range(steps):
            derive(system, state, slopes[0])
            try_step(system, state, slopes, 5 / steps, trial)
            state, trial = trial, state
        return state[2, :-1]

    np.testing.assert_allclose(after_five_days(1), after_five_days(1001), rtol=0, atol=1e-5)


@pytest.mark.parametrize("step", [30, 100, 5000])
def test_an_unstable_step_is_an_error(step):
    with pytest.raises(InputError, match=rf"step of {step} days is unstable on day \d+"):
        simulate(STAR, ImitationScenario(step=step))


def test_equations_too_stiff_to_finish_are_refused(monkeypatch):
    monkeypatch.setattr(stepping, "SPARE_TRIES", 1000)
    with pytest.raises(UnreachableError, match="too stiff"):
        simulate(STAR, ImitationScenario(kappa=1, omega=1e7))


def test_prevalence_decays_exactly_far_below_the_smallest_float():
    scenario = ImitationScenario(beta=0)
    *_, last = stepping.moments(build_system(STAR, np.ones(4), scenario), scenario)
    expected = np.log(scenario.infected) - (scenario.gamma + scenario.mu) * scenario.days
    np.testing.assert_allclose(last.state[1, :-1], expected, rtol=1e-9)


def test_coverage_returns_from_within_rounding_of_one():
    """On one node logit x changes by κ(ω∫I dt − t), and ∫I dt follows from the incidence."""
    p = ImitationScenario(kappa=0.01, susceptible=0.3, years=23)
    trajectory = simulate(ONE_NODE, p)
    assert trajectory.coverage(1000.0) == pytest.approx(1, abs=1e-15)
    exposure = (trajectory.incidence(p.days) + p.infected - trajectory.prevalence(p.days)) / (
        p.gamma + p.mu
    )
    logit = np.log(p.coverage / (1 - p.coverage)) + p.kappa * (p.omega * exposure - p.days)
    later = simulate(ONE_NODE, p.model_copy(update={"years": 40.0}))
    assert later.coverage(p.days + logit / p.kappa) == pytest.approx(0.5, abs=0.005)


def test_a_place_where_nobody_spends_the_day_is_harmless():
    everyone_leaves = sparse.csr_array([[0.0, 1], [0, 1]])
    scenario = ImitationScenario(years=20, kappa=0, coverage=0.5)
    assert gap(simulate(everyone_leaves, scenario), simulate(ONE_NODE, scenario), 7300) < 1e-4
