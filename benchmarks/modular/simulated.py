"""Block models, caveman graphs and trees of hubs, short-lived enough for plain simulation."""

import networkx as nx
import numpy as np

from benchmarks.known import Case
from benchmarks.modular.cache import cached
from benchmarks.modular.simulator import TICKETS, simulated_ln_mte
from benchmarks.problem import Problem
from fadeout.networks.network import Network

#: For a standard error of 0.03, and of 0.2 while β is being chosen.
_DEATHS, _PILOT_DEATHS = 1100, 25
#: β rises by this factor until τ is long enough. A step adds about 0.5 to ln τ.
_BETA_STEP = 1.025
#: Roughly a node's prevalence times its neighbour's take-off chance.
_IMPORTS_PER_RATE = 0.3

#: A name, a graph on the nodes 0, 1, …, and each node's community.
Drawn = tuple[str, nx.Graph, np.ndarray]


def simulated_case(seed: int) -> Case:
    rng = np.random.default_rng([seed, 2])
    name, graph, community = (_blocks, _caves, _hubs)[seed % 3](rng)
    links = nx.to_numpy_array(graph, range(len(graph)), dtype=int)
    bridges = links * (community[:, None] != community)
    # The cost grows as τ, so the top of the range is drawn less often.
    wanted = rng.triangular(5, 7.5, 11)
    # Imports are slow, but ten to a lifetime at least, so that the simulator's burn-in is enough.
    imports = np.exp(rng.uniform(np.log(10) - wanted, np.log(0.1)))
    bridge_rate = imports / _IMPORTS_PER_RATE * (community.max() + 1) / bridges.sum()
    # One graph in four is unweighted.
    faint = max(round(bridge_rate * TICKETS), 1) if rng.random() < 0.75 else 100 * TICKETS

    def tickets_at(strong: int) -> np.ndarray:
        return np.where(bridges, min(faint, strong), strong) * links

    def simulate() -> tuple[int, float, float]:
        strong, ln_mte = round(TICKETS / np.linalg.eigvalsh(links)[-1]), 1.0
        while ln_mte < wanted - 0.3:
            strong = max(round(strong * _BETA_STEP), strong + 1)
            ln_mte, _ = simulated_ln_mte(tickets_at(strong), ln_mte, _PILOT_DEATHS, rng)
        return strong, *simulated_ln_mte(tickets_at(strong), ln_mte, _DEATHS, rng)

    question = [seed, sorted(graph.edges), wanted, faint, _DEATHS, TICKETS]
    strong, ln_mte, error = cached(question, simulate)
    weights = np.triu(tickets_at(strong)) / strong
    network = Network.from_edges(len(graph), *np.nonzero(weights), weights=weights[weights > 0])
    name += f", bridges weigh {min(faint / strong, 1):.2g}"
    return Case(name, Problem(network, strong / TICKETS), ln_mte, error, seed)


def _blocks(rng: np.random.Generator) -> Drawn:
    sizes = rng.integers(15, 33, rng.integers(2, 6))
    degrees = rng.uniform(5, 9) * rng.uniform(0.9, 1.1, len(sizes))
    # About two edges leave each block.
    chances = np.full((len(sizes), len(sizes)), 2 / (sizes.mean() * (sizes.sum() - sizes.mean())))
    np.fill_diagonal(chances, degrees / (sizes - 1))
    while True:
        graph = nx.stochastic_block_model(sizes.tolist(), chances, seed=int(rng.integers(2**31)))
        if nx.is_connected(graph):
            return f"blocks {sizes.tolist()}", graph, np.repeat(np.arange(len(sizes)), sizes)


def _caves(rng: np.random.Generator) -> Drawn:
    count, size = int(rng.integers(3, 13)), int(rng.integers(5, 13))
    graph = nx.connected_caveman_graph(count, size)
    return f"{count} caves of {size}", graph, np.repeat(np.arange(count), size)


def _hubs(rng: np.random.Generator) -> Drawn:
    """Each hub hangs from an earlier one, or from one of that hub's leaves."""
    leaves = rng.integers(12, 32, rng.integers(2, 7))
    graph = nx.disjoint_union_all(nx.star_graph(int(count)) for count in leaves)
    hubs = np.r_[0, np.cumsum(leaves + 1)[:-1]].tolist()
    for number in range(1, len(hubs)):
        graph.add_edge(hubs[number], hubs[rng.integers(number)] + int(rng.integers(2)))
    return f"tree of hubs {leaves.tolist()}", graph, np.repeat(np.arange(len(hubs)), leaves + 1)
