"""Fixed cases with communities. Their values come from a solver other than the one beside this."""

from collections.abc import Iterator

import networkx as nx
import numpy as np

from benchmarks.known import Case
from benchmarks.modular import layout
from benchmarks.modular.layout import PRECISION, Blueprint, all_pairs, cliques, row
from benchmarks.problem import Problem
from fadeout.networks.network import Network


def listed_layouts() -> Iterator[tuple[str, Blueprint, float]]:
    """Each exact case's name, layout and ln τ."""
    for sizes, within, links, values in [
        ([80, 80], [0.025] * 2, all_pairs, {1e-4: 27.33758, 1e-6: 22.67285}),
        ([80, 80], [0.025] * 2, all_pairs, {1e-8: 18.12923, 1e-10: 15.23959}),
        ([60, 120], [0.04, 1.9 / 120], all_pairs, {1e-5: 31.59658, 1e-9: 22.43292}),
        ([30, 35, 40], [0.09, 0.075, 0.065], all_pairs, {1e-3: 32.76651, 1e-5: 22.94910}),
        ([30, 35, 40], [0.09, 0.075, 0.065], all_pairs, {1e-7: 14.52250}),
        ([16] * 4, [0.25] * 4, row, {1e-3: 27.82986, 1e-5: 14.33951}),
    ]:
        for between, ln_mte in values.items():
            name = f"{'row' if links is row else 'cliques'} {sizes}, between {between:g}"
            yield name, cliques(sizes, within, between * links(len(sizes))), ln_mte
    unequal_ways = np.array([[0, 1e-4], [1e-8, 0]])
    yield "cliques [50, 70], directed", cliques([50, 70], [0.05, 0.03], unequal_ways), 18.20344
    for count, size, rate, between, ln_mte in [
        (12, 8, 0.8, 1e-4, 33.87341),
        (16, 6, 1.2, 4e-4, 38.46461),
        (20, 5, 1.2, 0.003, 51.44260),
        (30, 4, 1.5, 0.008, 81.54985),
        (60, 3, 2.0, 0.002, 46.06712),
        (200, 2, 4.0, 0.0016, 95.94399),
    ]:
        yield f"{count} households of {size}", layout.households(count, size, rate, between), ln_mte
    for chain, ln_mte in [(0, 20.01842), (2, 15.29963), (4, 12.27741)]:
        yield f"barbell(30, {chain})", layout.barbell([30, 30], [0.1, 0.1], chain, 0.1, 0.1), ln_mte
    for leaves, beta, ln_mte in [([150, 200], 0.35, 19.62353), ([30, 35, 40], 0.8, 19.89443)]:
        joined = layout.stars(leaves, [beta] * len(leaves), beta * all_pairs(len(leaves)))
        yield f"stars {leaves}", joined, ln_mte


def listed_cases() -> Iterator[Case]:
    """The 23 exact cases with their twins hidden, and two random graphs joined by a faint edge."""
    for seed, (name, plan, ln_mte) in enumerate(listed_layouts()):
        yield Case(name, plan.problem(np.random.default_rng(seed)), ln_mte, PRECISION, seed)
    yield _joined_regular_graphs()


def _joined_regular_graphs() -> Case:
    """Not exact: the halves' own ln τ, 12.72 and 12.75 ± 0.02, put into a two-community chain."""
    first, second = (np.array(nx.random_regular_graph(20, 200, seed).edges) for seed in (2, 3))
    edges = np.vstack([first, second + 200, [0, 200]])
    weights = np.r_[np.ones(len(edges) - 1), 1e-4]
    network = Network.from_edges(400, *edges.T, weights=weights)
    return Case("two 20-regular graphs, one faint edge", Problem(network, 0.075), 12.91, 0.02, 23)
