"""Both event kernels against exact transition laws, over every way that their tables are built."""

from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest
from scipy import sparse, stats

from fadeout.infection.communities.structure import Structure
from fadeout.infection.process import Process
from fadeout.infection.states import standard_table
from fadeout.infection.timing import Cycle, Treatment
from fadeout.kernels.sis import LANES
from fadeout.simulation.simulator import simulator_of
from tests.questions.every_stage import EveryStage

NODES, TIME, SAMPLES = 4, 1.5, 3000
#: Any stage may be the slowest, since the tables sort them by rate.
COURSES = [
    dict(),
    dict(latent=0.3),
    dict(latent=3),
    dict(immunity=0.3),
    dict(immunity=3),
    dict(latent=1, immunity=1),
    dict(latent=0.2, stages=2),
]
#: One rate is drawn evenly, a few by bands, and many from an alias table.
KINDS_OF_RATE = (1, 2, 12)


def drawn(course, kinds, rng):
    """The same infection as a process and as a brute-force model."""
    rates, symmetric = np.zeros((NODES, NODES)), kinds < 12 and rng.random() < 0.5
    arcs = tuple(np.array(list(permutations(range(NODES), 2))).T)
    rates[arcs] = rng.permutation(np.resize(rng.uniform(0.3, 2, kinds), len(arcs[0])))
    rates = np.triu(rates) + np.triu(rates).T if symmetric else rates
    recovery = rng.choice([0.5, 1], NODES) if kinds > 1 and rng.random() < 0.5 else np.ones(NODES)
    process = Process(sparse.csr_array(rates), recovery, symmetric, table=standard_table(**course))
    contacts = [(0, 1, u, v, rates[u, v]) for u, v in zip(*arcs, strict=True)]
    exact = EveryStage(contacts, 1 / recovery, 1, **course)
    if rng.random() < 0.5:
        schedule = ((0.0, 1.5), (0.4, 0.2))
        process = replace(process, cycle=Cycle.steady(1).with_schedule(schedule))
        exact = replace(exact, schedule=schedule)
    if rng.random() < 0.3:
        process = replace(process, treatment=Treatment(np.array([0.3, 0, 0.3, 0]), 1.0))
        exact = replace(exact, cure={0: 0.3, 2: 0.3}, every=1.0)
    return process, exact


@pytest.mark.parametrize("kinds", KINDS_OF_RATE)
@pytest.mark.parametrize("number", range(len(COURSES)))
def test_both_kernels_follow_the_exact_law(number, kinds, monkeypatch):
    course, rng = COURSES[number], np.random.default_rng([number, kinds])
    process, exact = drawn(course, kinds, rng)
    simulator = simulator_of(Structure(process))
    chances = exact.moved(exact.first_cases([0, 1]), 0, TIME)
    letters = [{"I1": "I", "I2": "J"}.get(name, name) for name in process.table.names]
    start = simulator.replicas(1, np.arange(NODES) < 2)
    # The replicas of one word share their marks, so only one of each word counts.
    for copies, cost in ((LANES, np.inf), (1, 0.0)):
        monkeypatch.setattr(type(simulator), "sparse_cost", lambda *_, cost=cost: cost)
        parents, time = np.zeros(copies * SAMPLES, np.int64), TIME / simulator.time_unit
        rows = simulator.move(start, parents, 0.0, time, rng, 1e9)[0][:SAMPLES]
        spelled = ["".join(letters[stage] for stage in row) for row in simulator.node_states(rows)]
        counts = np.array([spelled.count(state) for state in exact.states])
        common = chances * SAMPLES > 10
        found = np.r_[counts[common], SAMPLES - counts[common].sum()]
        expected = SAMPLES * np.r_[chances[common], 1 - chances[common].sum()]
        assert stats.chisquare(found, expected).pvalue > 1e-4


@pytest.mark.parametrize("period", [0.03, 0.25, 0.5, 1, 2.5, 5, 7, 15, 31, 50])
def test_looks_fall_in_the_middle_of_equal_parts_of_a_cycle(period):
    """Otherwise one lies on a jump, and the mean prevalence is biased."""
    process = Process(sparse.csr_array(1 - np.eye(3)), np.ones(3), True, cycle=Cycle.steady(period))
    grid = simulator_of(Structure(process)).grid(1.0)
    phases = np.sort((np.arange(grid.steps) + 0.5) * grid.step / period % 1)
    assert grid.step <= 1
    assert phases == pytest.approx((np.arange(grid.steps) + 0.5) / grid.steps)
