"""The SIS process over every set of infected nodes, by dense algebra, and graphs to try it on."""

from dataclasses import replace

import numpy as np
from scipy import linalg

from fadeout.networks.network import Network


def irregular_digraph(seed, nodes=7):
    """Unequal weights and recovery rates. A ring keeps it strongly connected."""
    rng = np.random.default_rng(seed)
    joined = (rng.random((nodes, nodes)) < 0.35) | np.roll(np.eye(nodes, dtype=bool), 1, axis=1)
    sources, targets = np.nonzero(joined & ~np.eye(nodes, dtype=bool))
    weights = rng.lognormal(0, 0.6, len(sources))
    network = Network.from_edges(nodes, sources, targets, directed=True, weights=weights)
    return replace(
        network, recovery=rng.lognormal(0, 0.5, nodes), labels=list("ABCDEFGHIJ"[:nodes])
    )


def blocks(sizes, rates):
    """A node of block a infects each other node of block b at `rates[a][b]`. Names count from 1."""
    block = np.repeat(np.arange(len(sizes)), sizes)
    matrix = np.array(rates, float)[np.ix_(block, block)]
    np.fill_diagonal(matrix, 0)
    directed = not np.array_equal(matrix, matrix.T)
    ends = np.nonzero(matrix if directed else np.triu(matrix))
    return Network.from_edges(len(block), *ends, directed=directed, weights=matrix[ends])


class BruteForce:
    """State s has node u infected if bit u of s is set."""

    def __init__(self, network, beta, vaccinated=()):
        size = network.nodes
        self.exposed = sum(1 << node for node in range(size) if node not in vaccinated)
        self.infected = np.arange(2**size)[:, None] >> np.arange(size) & 1
        rates = beta * network.rate_matrix().toarray()
        rates[:, list(vaccinated)] = 0
        recovery = np.ones(size) if network.recovery is None else network.recovery
        self.generator = np.zeros((2**size, 2**size))
        for state, infected in enumerate(self.infected):
            flips = np.where(infected, recovery, infected @ rates)
            self.generator[state, state ^ 1 << np.arange(size)] = flips
            self.generator[state, state] = -flips.sum()

    def extinct(self, start, times):
        state = sum(1 << node for node in start) & self.exposed
        return np.array([linalg.expm(self.generator * time)[state, 0] for time in times])

    def endemic(self):
        """ln τ, the prevalences, and each first case's lasting survival over that of everyone."""
        states = [s for s in range(1, len(self.generator)) if s & self.exposed == s]
        rates, left, right = linalg.eig(self.generator[np.ix_(states, states)], left=True)
        slowest = rates.real.argmax()
        qsd, survival = np.abs(left[:, slowest]), np.zeros(len(self.generator))
        survival[states] = np.abs(right[:, slowest])
        takeoff = survival[1 << np.arange(self.infected.shape[1])] / survival[self.exposed]
        return -np.log(-rates[slowest].real), qsd @ self.infected[states] / qsd.sum(), takeoff


def assert_within_errors(values, errors, expected, errors_allowed=3.0):
    """An exact value has no error, and is held to 1e-6."""
    misses = np.abs(np.asarray(values) - expected) - errors_allowed * np.asarray(errors)
    assert misses.max() < 1e-6, (values, errors, expected)
