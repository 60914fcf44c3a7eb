"""The tilted kernel against its plain twin, and both against exact hitting probabilities."""

from dataclasses import replace

import numpy as np
import pytest

from fadeout.infection.communities.structure import Structure
from fadeout.infection.process import Process
from fadeout.kernels.descent import descend
from fadeout.kernels.sis import LANES, new_rows
from fadeout.methods.samplers.guided.interfaces import Interfaces
from fadeout.methods.samplers.guided.tilts import Tilting
from fadeout.networks.network import Network
from fadeout.simulation.pilot import Pilot
from fadeout.simulation.simulator import simulator_of
from tests.kernels import plain_descent

NODES = 8
#: Row k is the state whose infected nodes are the bits of k.
STATES = (np.arange(2**NODES)[:, None] >> np.arange(NODES) & 1).astype(bool)
BITS = 2 ** np.arange(NODES)


def network_of(kind):
    rng = np.random.default_rng(3)
    links = (rng.random((NODES, NODES)) < 0.65) & ~np.eye(NODES, dtype=bool)
    if kind == "plain":
        return Network.from_edges(NODES, *np.nonzero(np.triu(links)))
    weights = rng.uniform(0.2, 1.8, links.sum())
    network = Network.from_edges(NODES, *np.nonzero(links), directed=True, weights=weights)
    return replace(network, recovery=rng.uniform(0.5, 2, NODES)) if kind == "recovery" else network


def task(kind, stages_left):
    """The kernel's tables, and the same task for the twin, some stages before extinction."""
    simulator = simulator_of(Structure(Process.of(network_of(kind), 0.8)))
    column = simulator.position // LANES
    importance = simulator.weights[column].astype(int)
    full = importance.sum() * simulator.unit
    interfaces = Interfaces(Pilot(None, mean=0.8 * full, deviation=0.16 * full))
    guide = Tilting(simulator)
    tilts = guide.tables(list(np.linspace(0.2, 0.8, interfaces.stages - stages_left)), interfaces)
    rates, recovery = simulator.process.rates.toarray(), simulator.process.recovery
    limits = tilts.low, tilts.high, tilts.home, tilts.check_rate
    stage = plain_descent.Stage(rates, recovery, importance, tilts.exponent[:, column], *limits)
    return guide, tilts, stage


def exact_chances(stage, start):
    """For each state, the chance that the untilted process arrives there before it is lost."""
    system, arrived = np.eye(len(STATES)), stage.has_arrived(STATES)
    for state in np.flatnonzero(~arrived):
        flips = stage.flip_rates(STATES[state])
        system[state, state ^ BITS] = -flips / (flips.sum() + stage.loss_rate(STATES[state]))
    return np.linalg.inv(system)[start @ BITS] * arrived


def kernel_sample(guide, tilts, start, count):
    simulator, rng = guide.simulator, np.random.default_rng(1)
    after, ln_weights = new_rows(count, simulator.columns), np.zeros(count)
    before, parents = simulator.replicas(1, start), np.zeros(count, np.int64)
    _, stalled = descend(guide.graph, tilts, before, parents, after, ln_weights, 10**6, rng)
    assert stalled == 0
    ends = np.unpackbits(after.view(np.uint8), axis=1, bitorder="little")[:, simulator.position]
    return ends, np.exp(ln_weights)


def twin_sample(stage, start, count):
    rng = np.random.default_rng(2)
    outcomes = [plain_descent.descend(stage, start, rng) for _ in range(count)]
    return map(np.array, zip(*outcomes, strict=True))


def observed(ends, weights):
    """The chance to arrive, and to arrive with each node infected."""
    return np.column_stack([weights, ends * weights[:, None]])


def mean_and_error(ends, weights):
    values = observed(ends, weights)
    return values.mean(axis=0), values.std(axis=0) / np.sqrt(len(values))


@pytest.mark.slow
@pytest.mark.parametrize("stages_left", [0, 2])
@pytest.mark.parametrize("kind", ["plain", "weighted", "recovery"])
def test_the_kernel_its_twin_and_the_exact_chances_agree(kind, stages_left):
    guide, tilts, stage = task(kind, stages_left)
    start = np.arange(NODES) < NODES // 2
    assert not stage.has_arrived(start)
    exact = observed(STATES, exact_chances(stage, start)).sum(axis=0)
    kernel, kernel_error = mean_and_error(*kernel_sample(guide, tilts, start, 150_000))
    twin, twin_error = mean_and_error(*twin_sample(stage, start, 1500))
    assert kernel_error[0] < 0.01 * exact[0] and twin_error[0] < 0.1 * exact[0]
    assert (abs(kernel - exact) <= 4 * kernel_error + 1e-12).all()
    assert (abs(twin - exact) <= 4 * twin_error + 1e-12).all()
    assert (abs(kernel - twin) <= 4 * np.hypot(kernel_error, twin_error)).all()
