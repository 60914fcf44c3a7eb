"""Rounds of treatment: how the kernel cures, when the samplers look, and WE's pieces."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.graphs import complete
from benchmarks.trial.population import Population, clique
from fadeout.infection.communities.structure import Structure
from fadeout.infection.states import standard_table
from fadeout.infection.timing import Cycle, Treatment
from fadeout.simulation.pilot import Pilot
from fadeout.simulation.simulator import simulator_of
from fadeout.verdict.budget import Budget
from fadeout.verdict.settings import Settings
from tests.judging import judged


def treated(nodes, cure, every, **model):
    chances = cure * (np.arange(nodes) % 2)
    process = replace(complete(nodes, 0.01).process, treatment=Treatment(chances, every), **model)
    return simulator_of(Structure(process, 0.0))


@pytest.mark.parametrize("table", [standard_table(), standard_table(latent=1, immunity=1)])
@pytest.mark.parametrize(("cure", "rounds"), [(1e-4, 3000), (0.004, 100), (0.3, 1), (0.97, 1)])
def test_rounds_cure_their_share_of_the_eligible_and_nobody_else(cure, rounds, table):
    simulator, replicas = treated(100, cure, 1e-12, table=table), 1024
    rows = simulator.replicas(replicas, np.ones(100, bool))
    time, rng = (rounds - 0.5) * 1e-12, np.random.default_rng(0)
    # No independence is worth leaving the words for, so this is the dense kernel.
    left = simulator.infected(simulator.move(rows, np.arange(replicas), 0.0, time, rng, 0.0)[0])
    chance, counts = (1 - cure) ** rounds, left[:, 1::2].sum(axis=1)
    variance = 50 * chance * (1 - chance)
    assert left[:, ::2].all()
    assert abs(counts.mean() - 50 * chance) < 4 * math.sqrt(variance / replicas)
    assert counts.var() == pytest.approx(variance, rel=0.2)


def test_very_frequent_rounds_count_as_work_so_that_calls_stay_short():
    seldom, often = (treated(100, 0.1, every) for every in (10, 1e-4))
    rows = often.replicas(64, np.ones(100, bool))
    assert often.word_cost(1) > 1000 * seldom.word_cost(1)
    assert often.sparse_cost(rows, 1) > 1000 * seldom.sparse_cost(rows, 1)


@given(st.integers(1, 40), st.floats(0.3, 20), st.floats(0.02, 1))
def test_looks_cover_the_cycle_evenly_and_never_fall_on_a_round(rounds, every, step):
    simulator = treated(4, 0.5, every, cycle=Cycle.steady(rounds * every).with_season(0.1))
    grid, period = simulator.grid(step), simulator.process.period
    phases = np.sort((np.arange(grid.steps) + 0.5) * grid.step % period)
    spacing = period / grid.steps
    assert grid.step <= step * (1 + 1e-9) and grid.steps % rounds == 0
    assert phases == pytest.approx((np.arange(grid.steps) + 0.5) * spacing)


@pytest.mark.slow
def test_a_loose_target_under_treatment_does_not_read_high():
    options = {"treat": 0.5, "treat_every": 2, "error": 0.3, "method": "we"}
    runs = [judged("mte", clique(150, 3 / 149), seed, **options)[1][0] for seed in range(6)]
    # Whole rounds read 0.55 too high. The mean of six has an error of 0.11.
    assert abs(np.mean([score.reported - score.right for score in runs])) < 0.3


@pytest.mark.slow
@pytest.mark.parametrize(
    ("population", "options"),
    [
        (clique(200, 3 / 199), {"treat": 0.8, "treat_every": 3}),
        (clique(60, 0.08), {"treat": 0.6, "treat_every": 4, "immunity": 0.3}),
        (clique(120, 0.025), {"treat": 0.3, "treat_every": 2, "season": 0.2, "cycle": 8}),
        (
            Population([40, 40], [[0.035] * 2] * 2),
            {"treat": 1, "treat_every": 2, "eligible": "group = g0"},
        ),
    ],
)
def test_every_number_is_right_through_rounds(population, options):
    judged("mte", population, method="we", error=0.2, **options)


@pytest.mark.slow
@pytest.mark.parametrize("every", [0.6, 1.5, 7])
def test_plain_simulation_tells_the_deaths_in_a_round_or_says_nothing(every):
    options = {"treat": 0.85, "treat_every": every, "method": "kmc"}
    answer, _ = judged("mte", clique(int(40 / every**0.5), 0.125), **options)
    assert (answer.dies_between is not None) == (every > 1)


@pytest.mark.parametrize(("method", "every"), [("kmc", 1.1), ("kmc", 3), ("we", 3)])
def test_extinctions_in_a_round_are_not_spread_over_its_step(method, every):
    """Here over half of them fall in the round itself."""
    answer, _ = judged("mte", clique(14, 1.0), method=method, treat=0.8, treat_every=every)
    start, end = answer.dies_between
    assert start == 0 and end < every / 50


@pytest.mark.parametrize("stages", [1, 2, 5])
@pytest.mark.parametrize("every", [0.3, 1.1, 2.2, 7])
def test_the_pilot_finds_a_trough_even_if_the_way_down_is_shorter_than_a_step(stages, every):
    process = replace(
        complete(3, 5.0).process,
        table=standard_table(stages=stages),
        treatment=Treatment(np.full(3, 0.3), every),
    )
    pilot = Pilot.run(
        simulator_of(Structure(process)), Budget(Settings()), np.random.default_rng(0)
    )
    assert 0 < pilot.trough_share <= 1 and pilot.descent_time > 0
