"""Per-node recovery rates, against a dense solve over every state and a published value."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.graphs import complete
from benchmarks.problem import Problem, estimate
from fadeout.methods.exact.class_model import ClassModel
from fadeout.methods.problem import Execution
from fadeout.networks.describe import beta_for, describe
from fadeout.networks.network import Network
from fadeout.networks.store import load_network, save_network
from fadeout.networks.surrogate import matched_surrogate
from fadeout.verdict.settings import Settings


def random_digraph(seed, scale=1.0, nodes=7):
    rng = np.random.default_rng(seed)
    sources, targets = np.nonzero((rng.random((nodes, nodes)) < 0.5) & ~np.eye(nodes, dtype=bool))
    weights = rng.lognormal(0, 0.7, len(sources))
    network = Network.from_edges(nodes, sources, targets, directed=True, weights=weights)
    return Problem(replace(network, recovery=scale * rng.lognormal(0, 0.7, nodes)), 0.8 * scale)


def dense_ln_mte(problem):
    network = problem.model
    rates, nodes = problem.beta * network.rate_matrix().toarray(), network.nodes
    generator = np.zeros((2**nodes, 2**nodes))
    for state in range(1, 2**nodes):
        infected = state >> np.arange(nodes) & 1
        flips = np.where(infected, network.recovery, infected @ rates)
        generator[state, state ^ 1 << np.arange(nodes)] = flips
        generator[state, state] = -flips.sum()
    return -np.log(-np.linalg.eigvals(generator[1:, 1:]).real.max())


def two_speeds():
    problem = complete(250, 0.008)
    return Problem(replace(problem.model, recovery=np.repeat([0.6, 2.0], [100, 150])), problem.beta)


def run(method, problem):
    return estimate(method, problem, Settings(), Execution())


@pytest.mark.parametrize(("seed", "scale"), [(0, 1.0), (1, 1e-3), (2, 50.0)])
def test_small_digraphs_in_any_unit_of_time(seed, scale):
    problem = random_digraph(seed, scale)
    exact = dense_ln_mte(problem)
    assert run("master", problem).ln_mte == pytest.approx(exact, abs=1e-7)
    for method in ("kmc", "we"):
        result = run(method, problem)
        assert result.converged
        assert abs(result.ln_mte - exact) < 3 * result.ln_mte_se


@pytest.mark.slow
@pytest.mark.parametrize("method", ["master", "we", "guided"])
def test_a_complete_graph_with_two_recovery_rates(method):
    result = run(method, two_speeds())
    assert result.converged
    assert abs(result.ln_mte - 34.46415) < 3 * result.ln_mte_se + 1e-5
    assert result.prevalence == pytest.approx(0.3953, abs=0.005)


@pytest.mark.parametrize("recovery", [(0.6, 2.0), (3.0, 0.1), (2e-3, 1e-3)])
def test_the_action_is_the_slope_of_the_master_equation(recovery):
    def problem(size):
        rates = np.array([[1, 3], [0.5, 2.0]])
        model = ClassModel(np.array([1, 3]) * size, rates, recovery=np.array(recovery))
        return Problem(model, 5 / model.spectral_radius())

    small, medium, large = (run("master", problem(size)).ln_mte for size in (20, 40, 80))
    path = run("hamiltonian", problem(20))
    assert path.converged
    assert path.action == pytest.approx((large - 2 * medium + small) / 80, rel=2e-3)


def test_the_window_and_the_mean_field_find_the_endemic_level():
    whole, window = (run(method, two_speeds()) for method in ("master", "master_window"))
    assert window.converged
    assert window.prevalence == pytest.approx(whole.prevalence, abs=1e-8)
    assert window.prevalence_sd == pytest.approx(whole.prevalence_sd, abs=1e-8)
    assert run("hamiltonian", two_speeds()).prevalence == pytest.approx(0.3953, abs=0.005)


def test_the_window_tells_extinction_from_a_leak():
    model = ClassModel(np.array([10, 12]), np.full((2, 2), 0.1), recovery=np.array([0.5, 3.0]))
    whole, window = (run(method, Problem(model, 1.0)) for method in ("master", "master_window"))
    assert window.prevalence == pytest.approx(whole.prevalence, abs=1e-8)


def test_a_surrogate_keeps_the_recovery_rates():
    rng = np.random.default_rng(0)
    network = Network.from_edges(200, *np.nonzero(np.triu(rng.random((200, 200)) < 0.05, 1)))
    recovery = np.repeat([0.5, 1.5], 100)
    matched = matched_surrogate(replace(network, recovery=recovery), 1)
    assert np.array_equal(np.sort(matched.recovery), recovery)
    assert describe(matched)["cv_recovery"] == pytest.approx(0.5)
    assert "cv_recovery" not in describe(network)


def test_r0_counts_each_rate_over_its_sources_infectious_period():
    network = random_digraph(3).model
    generations = network.rate_matrix().toarray() / network.recovery[:, None]
    assert beta_for(network, 1.0) == pytest.approx(1 / np.abs(np.linalg.eigvals(generations)).max())


def test_recovery_rates_are_stored(tmp_path):
    network = random_digraph(4).model
    save_network(network, tmp_path / "network.npz")
    assert np.array_equal(load_network(tmp_path / "network.npz").recovery, network.recovery)
