"""Random modular networks with exact answers.

A case's import rate is roughly how often a dead community is reinfected while all others are
alive: the sum of rate · prevalence · take-off chance over the arcs into it, in mean field.
"""

from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq

from benchmarks.known import Case
from benchmarks.modular import layout
from benchmarks.modular.cache import cached
from benchmarks.modular.layout import PRECISION, Blueprint, Group, all_pairs, row
from benchmarks.modular.solver import exact_ln_mte, work

_IMPORT_RATES = (1e-8, 10.0)
#: A layout that would take over about a second to solve is drawn again.
_MOST_WORK = 8e9
#: The range of clique sizes that is affordable for each number of cliques.
_SIZES = {2: (15, 100), 3: (10, 30), 4: (6, 13), 5: (4, 8)}

Rng = np.random.Generator
Drawn = tuple[str, Blueprint]


def drawn_case(seed: int) -> Case:
    name, plan = drawn_layout(seed)
    ln_mte = cached([plan.groups, plan.between.tolist()], lambda: exact_ln_mte(plan))
    return Case(name, plan.problem(np.random.default_rng(seed)), ln_mte, PRECISION, seed)


def drawn_layout(seed: int) -> Drawn:
    rng = np.random.default_rng([seed, 1])
    imports = _log_uniform(rng, *_IMPORT_RATES)
    family = _FAMILIES[rng.integers(len(_FAMILIES))]
    while True:
        name, plan = family(rng, imports)
        if work(plan) <= _MOST_WORK:
            return f"{name}, import {imports:.1e}", plan


def _few_cliques(rng: Rng, imports: float) -> Drawn:
    count = int(rng.choice([2, 2, 3, 4]))
    return _joined_cliques(rng, imports, "cliques", all_pairs(count))


def _row_of_cliques(rng: Rng, imports: float) -> Drawn:
    return _joined_cliques(rng, imports, "row", row(int(rng.integers(3, 6))))


def _nested_cliques(rng: Rng, imports: float) -> Drawn:
    """Pairs of cliques, joined more strongly within a pair than across."""
    pair = np.arange(rng.integers(3, 6)) // 2
    closer = _log_uniform(rng, imports, _IMPORT_RATES[1]) / imports
    links = all_pairs(len(pair)) * np.where(pair[:, None] == pair, closer, 1)
    return _joined_cliques(rng, imports, f"pairs (×{closer:.0e})", links)


def _joined_cliques(rng: Rng, imports: float, name: str, links: np.ndarray) -> Drawn:
    sizes, within, endemic = _draw_cliques(rng, len(links), *_SIZES[len(links)])
    neighbours = np.count_nonzero(links) / len(links)
    way, ways = _draw_directions(rng, len(links))
    between = imports / neighbours * links * ways / np.outer(endemic, endemic)
    return f"{way}{name} {sizes}", layout.cliques(sizes, within, between)


def _stars(rng: Rng, imports: float) -> Drawn:
    count = int(rng.choice([2, 2, 2, 3]))
    leaves = rng.integers(*{2: (15, 80), 3: (6, 14)}[count], count)
    # A star of n leaves lasts about ((1 + β)² / (1 + 2β))ⁿ, which this solves for β.
    per_leaf = np.exp(_draw_barriers(rng, leaves) / leaves)
    spoke_rates = per_leaf - 1 + np.sqrt(per_leaf * (per_leaf - 1))
    way, ways = _draw_directions(rng, count)
    between = imports / (count - 1) * all_pairs(count) * ways
    plan = layout.stars(leaves.tolist(), spoke_rates.tolist(), between)
    return f"{way}stars {leaves.tolist()}", plan


def _chain(rng: Rng, imports: float) -> Drawn:
    sizes, within, endemic = _draw_cliques(rng, 2, 12, 45)
    chain, ends = int(rng.integers(0, 5)), np.prod(endemic / sizes)

    def excess(ln_rate: float) -> float:
        """Each node of the chain passes a case on before it recovers with chance β / (1 + β)."""
        return np.log(ends / imports) + ln_rate - chain * np.log1p(np.exp(-ln_rate))

    way, ways = _draw_directions(rng, 2)
    rate = float(np.exp(brentq(excess, -30, 30)))
    forward, back = (rate * ways[arc] ** (1 / (chain + 1)) for arc in ((0, 1), (1, 0)))
    return f"{way}chain of {chain}, {sizes}", layout.barbell(sizes, within, chain, forward, back)


def _households(rng: Rng, imports: float) -> Drawn:
    count = int(rng.integers(5, 61) if rng.random() < 0.5 else _log_uniform(rng, 5, 61))
    sizes = [s for s in range(2, 15) if work(layout.households(count, s, 0, 0)) <= _MOST_WORK]
    # The larger a household, the longer it holds the infection, and the harder the case.
    group, endemic = _draw_households(rng, count, int(rng.choice(sizes[-2:])))
    between = np.array([[imports / (count - 1) / endemic**2]])
    return f"{count} households of {group.size}", Blueprint([group], between)


def _villages(rng: Rng, imports: float) -> Drawn:
    """Two villages of households, joined more strongly inside a village than across."""
    counts, sizes = rng.integers(2, 13, 2).tolist(), rng.integers(2, 7, 2).tolist()
    groups, endemic = zip(*map(_draw_households, [rng] * 2, counts, sizes), strict=True)
    inside = _log_uniform(rng, max(imports, 1e-3), _IMPORT_RATES[1])
    way, ways = _draw_directions(rng, 2)
    rates = imports * all_pairs(2) * ways / np.prod(counts)
    rates += np.diag(inside / (np.array(counts) - 1))
    name = f"{way}villages {counts} of {sizes} (inside {inside:.0e})"
    return name, Blueprint(list(groups), rates / np.outer(endemic, endemic))


def _town(rng: Rng, imports: float) -> Drawn:
    """One large clique, and households that are joined only to it."""
    (size,), (within,), (in_town,) = _draw_cliques(rng, 1, 15, 50)
    group, at_home = _draw_households(rng, int(rng.integers(3, 25)), int(rng.integers(2, 7)))
    way, ways = _draw_directions(rng, 2)
    between = imports * all_pairs(2) * ways / (in_town * at_home * group.cliques)
    name = f"{way}town of {size}, {group.cliques} households of {group.size}"
    return name, Blueprint([Group(1, size, within), group], between)


def _draw_cliques(
    rng: Rng, count: int, smallest: int, largest: int
) -> tuple[list[int], list[float], np.ndarray]:
    """Sizes, inner rates and endemic numbers of infected. One draw in four gives like cliques."""
    sizes = rng.integers(smallest, largest + 1, count)
    barriers = _draw_barriers(rng, sizes)
    if rng.random() < 0.25:
        sizes[:], barriers[:] = sizes[0], barriers[0]
    # A clique of n nodes lasts about exp(n (ln R0 − 1 + 1/R0)).
    r0 = np.array(
        [brentq(lambda r, s: np.log(r) - 1 + 1 / r - s, 1, 1e3, (s,)) for s in barriers / sizes]
    )
    return sizes.tolist(), (r0 / (sizes - 1)).tolist(), sizes * (1 - 1 / r0)


def _draw_barriers(rng: Rng, sizes: np.ndarray) -> np.ndarray:
    """Each community's own ln τ, roughly: alike enough that all of them matter."""
    typical = rng.uniform(3, min(18, 1.3 * sizes.min()))
    return typical * rng.uniform(0.75, 1.25, len(sizes))


def _draw_households(rng: Rng, count: int, size: int) -> tuple[Group, float]:
    """The group, and the endemic number of infected in one household."""
    r0 = _log_uniform(rng, 3, 12)
    return Group(count, size, r0 / (size - 1)), size * (1 - 1 / r0)


def _draw_directions(rng: Rng, count: int) -> tuple[str, np.ndarray]:
    """A name, and a factor on the import from each community to each other."""
    kind = rng.choice(["", "directed ", "one-way "], p=[0.6, 0.28, 0.12])
    back = {"": 1.0, "directed ": _log_uniform(rng, 1e-6, 0.3), "one-way ": 0.0}[kind]
    rank = rng.permutation(count)
    return str(kind), np.where(rank[:, None] <= rank, 1.0, back)


def _log_uniform(rng: Rng, low: float, high: float) -> float:
    return float(low * (high / low) ** rng.random())


#: A family is listed once for each share of the cases that it gets.
_FAMILIES: list[Callable[[Rng, float], Drawn]] = [
    *[_few_cliques, _chain, _households] * 2,
    *[_row_of_cliques, _nested_cliques, _stars, _villages, _town],
]
