"""Long immunity, under which the infection comes in waves and the prevalence saturates."""

import math

import networkx as nx
import pytest

import fadeout
from benchmarks.trial.population import clique
from fadeout.methods.exact import table_solver


@pytest.fixture
def rounds(monkeypatch):
    """Has an entry for each round of the exact solver."""
    seen, solve = [], table_solver.slowest_mode
    monkeypatch.setattr(table_solver, "slowest_mode", lambda chain: seen.append(1) or solve(chain))
    return seen


@pytest.mark.slow
@pytest.mark.parametrize(
    ("nodes", "r0", "immunity", "ln_mte"),
    [(500, 12, 5, 35.92520), (200, 10, 20, None), (300, 20, 4, None)],
)
def test_the_exact_solver_settles_in_its_usual_rounds(nodes, r0, immunity, ln_mte, rounds):
    answer = fadeout.mte(nx.complete_graph(nodes), r0=r0, immunity=immunity)
    assert (answer.method, answer.converged) == ("master", True) and len(rounds) <= 45
    assert ln_mte is None or answer.ln_mte == pytest.approx(ln_mte, abs=1e-5)


@pytest.mark.slow
def test_an_exact_attempt_that_does_not_settle_keeps_its_limit(rounds, monkeypatch):
    monkeypatch.setattr(table_solver, "_CORRECTION", 1.0)
    answer = fadeout.mte(nx.complete_graph(500), r0=12, immunity=5, max_events=1)
    assert answer.method != "master" and len(rounds) == 45


@pytest.mark.slow
def test_node_values_are_simulated_if_an_exact_attempt_could_use_up_the_time():
    asked = {"r0": 3, "immunity": 2, "error": 0.05}
    assert fadeout.nodes(nx.complete_graph(30), **asked).method == "master"
    assert fadeout.nodes(nx.complete_graph(250), max_time=30, **asked).method == "simulation"


@pytest.mark.slow
@pytest.mark.parametrize(("nodes", "r0", "immunity"), [(160, 9, 10), (13, 20, 0.28)])
def test_a_prevalence_near_its_ceiling_is_fitted(nodes, r0, immunity):
    population = clique(nodes, r0 / (nodes - 1))
    exact = fadeout.mte(nx.complete_graph(nodes), r0=r0, immunity=immunity)
    graph, reading = population.network(seed=0)
    asked = {"immunity": immunity, "prevalence": exact.prevalence, "error": 0.3, "method": "we"}
    answer = fadeout.mte(graph, max_events=3e9, **reading, **asked)
    assert answer.converged and abs(answer.ln_mte - exact.ln_mte) < 3 * answer.ln_mte_se
    assert abs(math.log(answer.beta)) < 0.3
