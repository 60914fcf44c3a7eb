"""Fixed cases. Their values come from separately written solvers, and not from the judge."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from benchmarks.modular import listed as modular
from benchmarks.trial.case import Case
from benchmarks.trial.population import Population, bipartite, clique

#: The values have five digits, and fadeout's steps in a season move ln τ by about this much.
_PRECISION = 1e-3


class Listed(NamedTuple):
    name: str
    population: Population
    options: dict[str, Any]
    #: ln τ, or fields of the answer. A value that is not exact comes with its error.
    right: float | dict[str, Any]
    question: str = "mte"
    hides_twins: bool = True


def listed_cases() -> list[Case]:
    cases = [Case.of_known(case) for case in modular.listed_cases()]
    for number, row in enumerate([*other_models(), *once_wrong_or_slow()], len(cases)):
        right = row.right if isinstance(row.right, dict) else {"ln_mte": row.right}
        values = {key: v if isinstance(v, tuple) else (v, _PRECISION) for key, v in right.items()}
        network = partial(row.population.network, number if row.hides_twins else None)
        options = row.options if "prevalence" in row.options else {"beta": 1.0} | row.options
        name = ", ".join([row.name, *(f"{key} {value}" for key, value in row.options.items())])
        cases.append(Case(number, name, row.question, network, options, values=values))
    return cases


def other_models() -> Iterator[Listed]:
    """Latency, immunity and cycles."""
    for size, rate, options, ln_mte in [
        (200, 0.01, {"stages": 2}, 37.40001),
        (200, 0.01, {"latent": 1}, 38.30877),
        (200, 0.01, {"immunity": 1}, 14.69831),
        (200, 0.01, {"immunity": 5}, 4.19778),
        (100, 0.03, {"latent": 0.5, "immunity": 1}, 18.94692),
        (900, 4 / 900, {"immunity": 10}, 13.61540),
        (1000, 0.002, {"immunity": 1}, 73.14504),
        (1400, 3 / 1400, {"immunity": 5}, 37.87896),
        (200, 0.01, {"season": 0.3, "cycle": 20}, 18.8100),
        (200, 0.01, {"season": 0.3, "cycle": 2}, 37.2759),
        (200, 0.01, {"season": 0.1, "cycle": 4 * math.pi}, 33.0429),
        (200, 0.01, {"schedule": [[0, 1], [30, 0.5]], "cycle": 36}, 9.62685),
        (600, 2 / 600, {"season": 0.2, "cycle": 36.5}, 64.1944),
        (80, 0.04, {"immunity": 1, "season": 0.3, "cycle": 10}, 9.6419),
    ]:
        yield Listed(f"K{size}", clique(size, rate), options, ln_mte)
    yield Listed("star of 150", bipartite(1, 150, 0.6), {"immunity": 0.2}, 9.08395)
    yield Listed("bipartite [20, 40]", bipartite(20, 40, 0.15), {"immunity": 0.5}, 17.16524)
    yield Listed("Petersen", _of_graph(nx.petersen_graph()), {"beta": 4, "immunity": 0.2}, 7.47566)
    yield Listed("cliques [25, 25]", _two_cliques(25, 0.2, 1e-4), {"immunity": 0.3}, 17.60305)
    meetings = [[0, 0, 1], [0, 2, 3], [0, 4, 5], [1, 1, 2], [1, 3, 4], [1, 5, 0], [2, 0, 3]]
    timed = Population([1] * 6, [], meetings=meetings)
    yield Listed("six nodes, timed", timed, {"beta": 5, "period_days": 1, "cycle": 1}, 4.43860)
    averaged = _of_graph(nx.Graph([pair for _, *pair in meetings]))
    yield Listed("six nodes, averaged", averaged, {"beta": 5}, 7.46175)


def once_wrong_or_slow() -> Iterator[Listed]:
    """Cases that release 0.3.0 got wrong, or could not finish."""
    # Each member of the first clique has an arc to each of the second.
    fed = Population([30, 24], [[0.07, 0.07], [0, 0.07]])
    for method in ("we", "kmc"):
        yield Listed("30 feed 24", fed, {"method": method}, {"prevalence": (0.54519, 1e-5)})
    pair = _two_cliques(6, 1.6, 0.0005 / 6)
    yield Listed("cliques [6, 6]", pair, {"latent": 1}, {"takeoff": (0.74422, 1e-5)}, "nodes")
    for size, r0, options, ln_mte in [
        (300, 3, {"treat": 0.4, "treat_every": 2, "error": "1%", "seed": 2}, 78.43175),
        (150, 3, {"treat": 0.5, "treat_every": 2, "error": 0.3}, 32.23100),
        (200, 3, {"treat": 0.8, "treat_every": 3}, 18.62621),
        (250, 3, {"season": 0.5, "cycle": 52}, 25.19074),
        (160, 1, {"immunity": 10, "prevalence": 0.08}, 4.88491),
    ]:
        yield Listed(f"K{size}", _at_r0(size, r0), options, ln_mte)
    for size, r0, options, right in [
        # It is known to the nearest day.
        (60, 2, {"period_days": 3, "season": 1, "cycle": 365}, {"mean_time": (139, 0.3)}),
        (1500, 8, {"immunity": 20}, 14.68351),
        (500, 12, {"immunity": 5}, 35.92520),
    ]:
        yield Listed(f"plain K{size}", _at_r0(size, r0), options, right, hides_twins=False)
    onward, back = np.diag([0.2 / 55, 0.2 / 60], 1), np.diag([1e-4 / 50, 1e-4 / 55], -1)
    row = Population([50, 55, 60], (np.diag([3 / 49, 3 / 54, 3 / 59]) + onward + back).tolist())
    yield Listed("row [50, 55, 60]", row, {"immunity": 2}, {"ln_mte": (5.43, 0.02)})
    options, right = {"immunity": 20, "error": 0.01}, {"takeoff": (0.94616, 1e-5)}
    yield Listed("K200", _at_r0(200, 10), options, right, "nodes")


def _at_r0(size: int, r0: float) -> Population:
    return clique(size, r0 / (size - 1))


def _two_cliques(size: int, within: float, between: float) -> Population:
    return Population([size, size], [[within, between], [between, within]])


def _of_graph(graph: nx.Graph) -> Population:
    return Population([1] * len(graph), nx.to_numpy_array(graph, sorted(graph)).tolist())
