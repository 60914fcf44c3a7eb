"""Models that no option offers, defined by their tables alone, against brute force."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse, stats

from fadeout.infection import durations
from fadeout.infection.communities.structure import Structure
from fadeout.infection.process import Process
from fadeout.infection.states import SIS, Move, StateTable, standard_table
from fadeout.infection.traits import PLAIN_SIS, Trait
from fadeout.kernels.sis import LANES
from fadeout.methods.problem import Execution
from fadeout.methods.registry import apply
from fadeout.simulation.simulator import simulator_of
from fadeout.verdict.settings import Settings
from tests.infection.brute_force import EveryState

#: One infection in ten becomes chronic.
CARRIERS = StateTable(
    (Move("I", "S", 1 / 0.9, True), Move("I", "C", 10, True), Move("C", "S", 5)),
    cases=("I", "C"),
    infectious=("I", "C"),
    after_infection="I",
)
#: People leave from every state, and a third of the newcomers are immune for a while.
TURNOVER = StateTable(
    (
        *(Move("E", "I", 0.5), Move("I", "S", 1, True), Move("V", "S", 2)),
        *(Move(state, "S", 15) for state in "EIV"),
        *(Move(state, "V", 30) for state in "SEI"),
    ),
    cases=("E", "I"),
    infectious=("I",),
    after_infection="E",
)
#: The recovered can relapse, for as long as the infection is not extinct.
RELAPSE = StateTable(
    (Move("I", "R", 1, True), Move("R", "S", 0.3), Move("R", "I", 1)), ("I",), ("I",), "I", "R"
)


def process_of(table, rates, recovery):
    return Process(sparse.csr_array(rates), recovery, False, table=table)


@pytest.mark.parametrize(
    ("table", "nodes", "beta"), [(CARRIERS, 7, 0.9), (TURNOVER, 5, 2.5), (RELAPSE, 6, 2)]
)
def test_a_model_is_its_table(table, nodes, beta):
    rng = np.random.default_rng(nodes)
    rates = beta * rng.uniform(0.3, 1.7, (nodes, nodes)) * (1 - np.eye(nodes))
    recovery = rng.choice([0.8, 1.2], nodes)
    ln_mte, prevalence = EveryState(table, rates, recovery).long_run()
    process = process_of(table, rates, recovery)

    exact = apply("master", process, Settings(), Execution())
    assert (exact.ln_mte, exact.prevalence) == pytest.approx((ln_mte, prevalence), abs=1e-5)
    for method in ("we", "kmc"):
        found = apply(method, process, Settings(error=0.05), Execution())
        assert found.converged and abs(found.ln_mte - ln_mte) < 3 * found.ln_mte_se
        assert abs(found.prevalence - prevalence) < 3 * found.prevalence_se


def drawn_table(rng):
    """Each state leads back to S, and infection to being infectious. Other moves are free."""
    names = list("ABCD"[: rng.integers(1, 5)])
    cases = tuple(rng.permutation(names)[: rng.integers(1, len(names) + 1)].tolist())
    pairs = [(name, "S") for name in names]
    pairs += [(a, b) for a in [*names, "S"] for b in names if a != b and rng.random() < 0.4]
    moves = (Move(*pair, rng.uniform(0.7, 4), bool(rng.random() < 0.5)) for pair in pairs)
    infectious = cases[: rng.integers(1, len(cases) + 1)]
    infected = str(rng.choice(cases))
    onset = [] if infected in infectious else [Move(infected, infectious[-1], 0.4)]
    return StateTable((*moves, *onset), cases, infectious, infected)


@pytest.mark.parametrize("seed", range(12))
def test_both_kernels_take_a_move_from_any_state_to_any_other(seed, monkeypatch):
    rng, nodes, time, samples = np.random.default_rng(seed), 3, 1.5, 3000
    table, recovery = drawn_table(rng), rng.choice([0.5, 1], nodes)
    rates = rng.choice([0.6, 1.5], (nodes, nodes)) * (1 - np.eye(nodes))
    exact = EveryState(table, rates, recovery)
    chances = exact.after((table.infectious[0], "S", "S"), time)
    common = chances * samples > 10
    expected = samples * np.r_[chances[common], 1 - chances[common].sum()]

    simulator = simulator_of(Structure(process_of(table, rates, recovery)))
    start = simulator.replicas(1, np.arange(nodes) == 0)
    # The replicas of one word share their marks, so only one of each word counts.
    for copies, cost in ((LANES, np.inf), (1, 0.0)):
        monkeypatch.setattr(type(simulator), "sparse_cost", lambda *_, cost=cost: cost)
        parents = np.zeros(copies * samples, np.int64)
        rows = simulator.move(start, parents, 0.0, time / simulator.time_unit, rng, 1e9)[0]
        states = [
            tuple(table.names[n] for n in row) for row in simulator.node_states(rows[:samples])
        ]
        counts = np.array([states.count(state) for state in exact.states])[common]
        assert stats.chisquare(np.r_[counts, samples - counts.sum()], expected).pvalue > 1e-4


@pytest.mark.parametrize("seed", range(8))
def test_the_mean_field_balances_every_state(seed):
    rng, nodes = np.random.default_rng(seed), 4
    table, rates = drawn_table(rng), rng.uniform(1, 3, (nodes, nodes)) * (1 - np.eye(nodes))
    process = process_of(table, rates, rng.choice([0.5, 1], nodes))
    chances = np.vstack([process.state_chances, 1 - process.state_chances.sum(axis=0)])
    gains, ends = np.zeros_like(chances), [*table.move_ends, (table.count, table.infected_state)]
    for (source, target), rate in zip(
        ends, [*process.move_rates, process.infectious_chances @ rates], strict=True
    ):
        gains[source] -= chances[source] * rate
        gains[target] += chances[source] * rate
    assert chances.min() >= 0 and process.infectious_chances.min() > 0.01
    assert np.abs(gains).max() < 2e-3


@given(st.sampled_from([0, 0.3, 7]), st.sampled_from([0, 0.5, 40]), st.integers(1, 20))
def test_the_times_of_seirs_are_those_that_it_was_built_from(latent, immunity, stages):
    table, recovery = standard_table(latent, immunity, stages), np.array([0.5, 1, 3])
    assert (durations.infectious_periods(table, recovery) == 1).all()
    assert durations.delays(table, recovery) == pytest.approx(latent + immunity, abs=1e-9)
    lasting = stats.gamma.sf(2, stages, scale=1 / stages / recovery)
    assert durations.still_a_case(table, recovery, 2) == pytest.approx(lasting, abs=1e-9)
    assert not durations.still_a_case(table, recovery, 1e250).any()
    assert table.protects == bool(immunity)


def test_only_plain_sis_has_its_traits():
    def traits(table):
        return process_of(table, 1 - np.eye(2), np.ones(2)).traits

    imported = StateTable((*SIS.moves, Move("S", "I1", 50)), SIS.cases, SIS.infectious, "I1")
    assert traits(SIS) == PLAIN_SIS
    assert {traits(table) for table in (CARRIERS, imported)} == {frozenset({Trait.CONSTANT_RATES})}
