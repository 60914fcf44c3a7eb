"""Random populations, as large as the judge can afford, so that `auto` has to sample them."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import brentq

from benchmarks.trial.drawn.draws import Rng, between, pick, rounded
from benchmarks.trial.population import TICKS_A_DAY, Population, bipartite, clique

#: Each family's classes.
CLASSES = {"clique": 1, "star": 2, "bipartite": 2, "two": 2, "three": 3, "fed": 2, "timed": 5}
#: Beyond these, fadeout's simulations and the judge's steps only take longer.
_MOST_PEOPLE, _MOST_R0 = 160, 14.0


@dataclass(frozen=True)
class Needs:
    """What the infection and the question ask of a population."""

    #: Those after the susceptible one.
    stages: int
    most_states: float
    #: Roughly the ln τ of one community.
    barrier: float
    #: How many times immunity shortens ln τ, and how many times an intervention lowers R0.
    shortening: float
    lowering: float

    def size(self, rng: Rng, classes: int) -> int:
        """Of one of so many like classes."""
        sizes = range(3, _MOST_PEOPLE // classes + 1)
        fitting = (n for n in sizes if math.comb(n + self.stages, n) ** classes <= self.most_states)
        largest = max(fitting, default=3)
        return int(rng.integers(max(round(0.6 * largest), 3), largest + 1))

    def r0(self, size: int, share: float = 1.0) -> float:
        """A clique of n lasts about exp(n (ln R0 − 1 + 1/R0)). It gets a share of the barrier."""
        action = min(share * self.barrier * self.shortening / size, math.log(_MOST_R0) - 1)
        return self.lowering * brentq(
            lambda r0: math.log(r0) - 1 + 1 / r0 - action, 1, 2 * _MOST_R0
        )


def draw_population(rng: Rng, family: str, needs: Needs) -> tuple[str, Population]:
    if family == "clique":
        size = needs.size(rng, 1)
        return f"K{size}", clique(size, rounded(needs.r0(size) / (size - 1)))
    if family == "timed":
        return "timed contacts", _timed(rng, needs)
    draw = {"star": _star, "bipartite": _bipartite, "fed": _fed}.get(family)
    name, population = draw(rng, needs) if draw else _communities(rng, needs, CLASSES[family])
    if rng.random() < 0.25:
        recovery = [between(rng, 0.5, 2) for _ in population.sizes]
        # Whoever recovers sooner infects faster, which keeps R0.
        rates = np.array(population.rates) * np.array(recovery)[:, None]
        name += f", recovery {recovery}"
        population = replace(population, rates=rates.tolist(), recovery=recovery)
    return name, population


def _star(rng: Rng, needs: Needs) -> tuple[str, Population]:
    leaves = replace(needs, most_states=needs.most_states / (needs.stages + 1)).size(rng, 1)
    # A star lasts as long as a clique of about twice its R0.
    rate = rounded(2.2 * needs.r0(leaves) / math.sqrt(leaves))
    return f"star of {leaves}", bipartite(1, leaves, rate)


def _bipartite(rng: Rng, needs: Needs) -> tuple[str, Population]:
    size, ratio = needs.size(rng, 2), between(rng, 1, 1.8)
    sizes = [max(round(size / ratio), 2), round(size * ratio)]
    rate = needs.r0(2 * size) / size
    # Half of them are directed, with the same R0.
    skew = between(rng, 0.4, 2.5) if rng.random() < 0.5 else 1.0
    rates = [[0, rounded(rate * skew)], [rounded(rate / skew), 0]]
    return f"{'directed ' * (skew != 1)}bipartite {sizes}", Population(sizes, rates)


def _communities(rng: Rng, needs: Needs, count: int) -> tuple[str, Population]:
    sizes = [needs.size(rng, count) for _ in range(count)]
    # From a reinfection in 10⁵ periods to communities that are hardly apart.
    imports, back = between(rng, 1e-5, 3), pick(rng, {1.0: 7, between(rng, 1e-3, 1): 3})
    ways = np.triu(np.ones((count, count)), 1)
    rates = imports * (ways + back * ways.T) / np.outer(sizes, sizes)
    rates += np.diag([needs.r0(n, rng.uniform(0.5, 0.7)) / (n - 1) for n in sizes])
    name = f"cliques {sizes}, imports {imports:g}" + f" and {back:g} of it back" * (back < 1)
    return name, Population(sizes, np.vectorize(rounded)(rates).tolist())


def _fed(rng: Rng, needs: Needs) -> tuple[str, Population]:
    """The first clique infects the second, and never the other way."""
    sizes, longer = (
        [needs.size(rng, 2) for _ in range(2)],
        pick(rng, {"upstream": 2, "downstream": 1}),
    )
    shares = [1.0, between(rng, 0.05, 0.6)][:: 1 if longer == "upstream" else -1]
    first, second = (rounded(needs.r0(n, s) / (n - 1)) for n, s in zip(sizes, shares, strict=True))
    imports = between(rng, 1e-3, 30)
    rates = [[first, rounded(imports / math.prod(sizes))], [0, second]]
    name = f"{sizes[0]} feed {sizes[1]}, imports {imports:g}, {longer} stronger"
    return name, Population(sizes, rates)


def _timed(rng: Rng, needs: Needs) -> Population:
    """A ring, so that all are joined, and some chords. The list spans one day."""
    nodes = 8 if needs.stages == 1 else 5
    pairs = [(node, (node + 1) % nodes) for node in range(nodes)]
    pairs += [rng.choice(nodes, 2, replace=False).tolist() for _ in range(2 * nodes)]
    # Every tick has a meeting, from which fadeout learns how long a tick is.
    ticks = rng.permutation(len(pairs)) % TICKS_A_DAY
    rows = {(int(tick), *sorted(pair)) for tick, pair in zip(ticks, pairs, strict=True)}
    return Population([1] * nodes, [], meetings=[list(row) for row in sorted(rows)])
