"""The judges of the community trials must be right themselves."""

import numpy as np
import pytest

from benchmarks import contact_suite
from benchmarks.modular import layout
from benchmarks.modular.drawn import drawn_case
from benchmarks.modular.listed import listed_cases, listed_layouts
from benchmarks.modular.simulator import TICKETS, simulated_ln_mte
from benchmarks.modular.solver import exact_ln_mte
from benchmarks.problem import estimate
from fadeout.methods.exact.class_models import from_network
from fadeout.methods.problem import Execution
from fadeout.verdict.settings import Settings

LISTED = {name: (plan, ln_mte) for name, plan, ln_mte in listed_layouts()}


@pytest.mark.parametrize(
    "name",
    [
        "cliques [80, 80], between 1e-10",
        "cliques [50, 70], directed",
        "200 households of 2",
        "barbell(30, 0)",
    ],
)
def test_the_solver_meets_the_listed_values(name):
    plan, ln_mte = LISTED[name]
    assert exact_ln_mte(plan) == pytest.approx(ln_mte, abs=1e-5)


@pytest.mark.parametrize(
    "plan",
    [
        layout.stars([3, 4], [2.0, 1.5], np.array([[0, 0.3], [0, 0]])),
        layout.barbell([4, 5], [1.5, 1.0], 1, 0.5, 0.01),
        layout.Blueprint(
            [layout.Group(2, 3, 2.0), layout.Group(2, 2, 5.0)], np.array([[0.01, 0.1], [1e-4, 0.3]])
        ),
    ],
)
def test_a_layout_and_its_jittered_graph_have_the_same_time(plan):
    problem = plan.problem(np.random.default_rng(0))
    node_by_node = estimate("master", problem, Settings(), Execution())
    assert from_network(problem.model).sizes.max() == 1
    assert exact_ln_mte(plan) == pytest.approx(node_by_node.ln_mte, abs=layout.PRECISION)


def test_the_simulator_finds_the_decay_rate_of_slow_communities():
    plan = layout.barbell([7, 8], [0.4, 0.36], 0, 0.1, 0.1)
    tickets = np.rint(plan.problem().model.rate_matrix().toarray() * TICKETS).astype(int)
    ln_mte, error = simulated_ln_mte(tickets, 3.0, 10_000, np.random.default_rng(0))
    assert error < 0.011
    assert ln_mte == pytest.approx(exact_ln_mte(plan), abs=3 * error)


def test_a_drawn_case_is_the_same_from_the_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("FADEOUT_TRIAL_CACHE", str(tmp_path))
    solved = drawn_case(4)
    monkeypatch.setattr("benchmarks.modular.drawn.exact_ln_mte", None)
    stored = drawn_case(4)
    assert (stored.name, stored.ln_mte) == (solved.name, solved.ln_mte)
    assert np.array_equal(stored.problem.model.weights, solved.problem.model.weights)


def test_there_are_24_listed_cases():
    assert [case.seed for case in listed_cases()] == list(range(24))


def test_without_the_contact_files_the_suite_is_generated(tmp_path, monkeypatch):
    monkeypatch.setattr(contact_suite, "FOLDER", tmp_path / "absent")
    problems = contact_suite.suite()
    assert len(problems) == 10
    assert problems["classes-4"].beta == pytest.approx(2 * problems["classes-2"].beta)
