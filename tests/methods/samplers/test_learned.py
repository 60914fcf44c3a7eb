"""Learned splitting: its kernel against an exact chance, and its guide's three forms."""

from itertools import pairwise

import numpy as np
import pytest

from benchmarks.modular import layout
from benchmarks.structured import town
from fadeout.infection.communities.structure import Structure
from fadeout.infection.process import Process
from fadeout.methods.samplers.learned.descent import FirstWalkers, descend
from fadeout.methods.samplers.learned.guide import Guide
from fadeout.methods.samplers.learned.network import SteeredNetwork
from fadeout.methods.samplers.learned.training import GuideFit, follow, learn
from fadeout.simulation.pilot import Pilot
from fadeout.simulation.simulator import simulator_of


def guide_of(process, rng):
    simulator = simulator_of(Structure(process))
    pilot = Pilot.start(simulator)
    while not pilot.settled:
        pilot.advance(simulator, rng)
    return Guide(SteeredNetwork(simulator, pilot, pilot.states))


def three_households(rng):
    """Directed, weighted, and with unequal recovery."""
    rates = layout.households(3, 3, 2.0, 0.1).problem().process.rates
    rates.data *= rng.lognormal(0, 0.3, rates.nnz)
    return Process(rates, rng.lognormal(0, 0.2, 9), symmetric=False)


def exact_chances(network):
    """Every state, and its chance of extinction before a loss at home."""
    states = (np.arange(2**9)[:, None] >> np.arange(9) & 1).astype(np.uint8)
    flips = np.where(states, network.recovery, states @ network.rates.toarray())
    matrix = np.diag(
        flips.sum(axis=1) + network.home_rate * network.at_home(network.counts(states))
    )
    for node in range(9):
        matrix[np.arange(2**9), np.arange(2**9) ^ 1 << node] -= flips[:, node]
    return states[1:], np.linalg.solve(matrix[1:, 1:], -matrix[1:, 0])


@pytest.mark.parametrize("seed", range(4))
def test_any_guide_gives_the_exact_chance_of_extinction(seed):
    rng = np.random.default_rng(seed)
    guide = guide_of(three_households(rng), rng)
    assert guide.network.clusters == 3 and len(guide.pairs) == 3
    splines = guide.splines(guide.first_guess() + rng.normal(0, 0.1, guide.firsts[-1]))
    states, chances = exact_chances(guide.network)
    (value,) = guide.values(splines, guide.network.counts(states[-1:]))
    rates = []
    for _ in range(30):
        walkers = guide.network.walkers(states[[-1] * 400])
        start = FirstWalkers(walkers, np.arange(400), value, value, np.zeros(3), 0)
        rates.append(np.exp(descend(guide, splines, start, 1e4, rng)[0]).sum() / chances[-1])
    error = np.std(rates, ddof=1) / np.sqrt(len(rates))
    assert error < 0.04
    assert abs(np.mean(rates) - 1) < 3.5 * error


@pytest.mark.parametrize("households", [1, 3, 40])
def test_features_and_splines_give_the_same_values(households):
    rng = np.random.default_rng(0)
    process = layout.households(households, 6, 1.0, 0.01).problem().process
    process.rates.data *= rng.lognormal(0, 0.5, process.rates.nnz)
    guide = guide_of(Process(process.rates, process.recovery, symmetric=False), rng)
    coefficients = rng.normal(size=guide.firsts[-1])
    counts = rng.integers(guide.network.sizes + 1, size=(50, len(guide.network.sizes)))
    values = guide.values(guide.splines(coefficients), counts)
    assert coefficients @ guide.features(counts) == pytest.approx(values, abs=1e-2)


def test_lessons_bring_the_guide_near_the_exact_chances():
    rng = np.random.default_rng(0)
    guide = guide_of(three_households(rng), rng)
    states, chances = exact_chances(guide.network)
    counts, guide_fit = guide.network.counts(states), GuideFit(*[guide.first_guess()] * 2, 1000)

    def misfit():
        return np.std(guide.values(guide.splines(guide_fit.settled), counts) - np.log(chances))

    first = misfit()
    for _ in range(15):
        splines, walkers = (
            guide.splines(guide_fit.coefficients),
            guide.network.walkers(states[[-1] * 60]),
        )
        learn(
            guide, guide_fit, [follow(guide, splines, guide_fit, walker, rng) for walker in walkers]
        )
    assert misfit() < min(0.4, 0.7 * first)


@pytest.mark.parametrize("beta", [0.06, 0.1])
def test_rounding_never_decides_whether_a_state_is_at_home(beta):
    """The kernel keeps running sums. Were it to disagree with the start, ln τ would be biased."""
    rng = np.random.default_rng(0)
    network = guide_of(Process.of(town(600), beta), rng).network
    assert network.clusters > 20
    for cluster, (first, end) in enumerate(pairwise(network.cluster_starts)):
        values = np.repeat(network.importance[first:end], network.sizes[first:end])
        for _ in range(20):
            infected = rng.permutation(values)[: rng.integers(1, len(values) + 1)]
            order = rng.permutation(infected)
            running = np.cumsum(np.r_[infected, -order])[len(infected) :]
            afresh = np.array([order[cured:].sum() for cured in range(1, len(order) + 1)])
            floor = network.floors[cluster]
            assert ((running < floor) == (afresh < floor)).all()
