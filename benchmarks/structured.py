"""What an estimate costs on grids, trees, towns and large sparse graphs, against known values."""

import math
import runpy
from collections.abc import Callable, Collection
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

import click
import networkx as nx
import numpy as np

from benchmarks import contact_suite
from benchmarks.contacts import unit_seconds
from benchmarks.known import Case, Run, run_case
from benchmarks.problem import Problem
from fadeout.methods.registry import METHODS
from fadeout.networks.describe import beta_for
from fadeout.networks.network import Network
from fadeout.networks.spec import NetworkSpec
from fadeout.readers.load import network_of
from fadeout.verdict.settings import Settings

_REFERENCE_TOWNS = Path(__file__).parents[2] / "shared" / "structured.py"
_PEOPLE = {"village": 2_000, "town": 20_000, "city": 200_000}
_LARGEST_HOME, _WORKPLACE, _WORKING_SHARE, _CHANCE_CONTACTS = 6, 20, 0.7, 2
_AT_HOME, _AT_WORK, _BY_CHANCE = 4.0, 0.5, 0.3
_GRAPHS: dict[str, Callable[[], nx.Graph]] = {
    "ring": partial(nx.cycle_graph, 200),
    "torus": partial(nx.grid_2d_graph, 20, 20, periodic=True),
    "grid": partial(nx.grid_2d_graph, 40, 40),
    "geometric": partial(nx.random_geometric_graph, 1000, 0.06, seed=1),
    "small_world": partial(nx.watts_strogatz_graph, 1000, 6, 0.05, seed=1),
    "tree": partial(nx.balanced_tree, 3, 5),
    "scale_free": partial(nx.barabasi_albert_graph, 5000, 2, seed=1),
    "regular_20k": partial(nx.random_regular_graph, 10, 20_000, seed=1),
    "regular_100k": partial(nx.random_regular_graph, 10, 100_000, seed=1),
}
_CONTACTS = ("voles", "mice", "authors", "facebook")


class Entry(NamedTuple):
    """A network at either β or R0, and ln τ with its standard error where they are known."""

    group: str
    network: str
    beta: float | None = None
    r0: float | None = None
    known: tuple[float, float] = (math.nan, math.nan)


CASES = {
    "regular_20k-0.1": Entry("sparse", "regular_20k", 0.1, known=(2.32, 0.01)),
    "regular_20k-0.11": Entry("sparse", "regular_20k", 0.11, known=(4.07, 0.01)),
    "regular_20k-0.113": Entry("sparse", "regular_20k", 0.113, known=(6.73, 0.03)),
    "regular_100k-0.11": Entry("sparse", "regular_100k", 0.11, known=(4.21, 0.02)),
    "village-0.05": Entry("sparse", "village", 0.05, known=(4.05, 0.01)),
    "town-0.048": Entry("sparse", "town", 0.048, known=(3.38, 0.03)),
    "town-0.05": Entry("sparse", "town", 0.05, known=(5.39, 0.04)),
    "city-0.049": Entry("sparse", "city", 0.049, known=(4.34, 0.07)),
    "torus": Entry("shallow", "torus", 0.5, known=(25.70, 0.05)),
    "small_world": Entry("shallow", "small_world", r0=1.8, known=(22.83, 0.07)),
    "tree": Entry("shallow", "tree", 1.0, known=(24.83, 0.09)),
    "scale_free": Entry("shallow", "scale_free", r0=2.2, known=(18.06, 0.07)),
    "voles": Entry("shallow", "voles", r0=3, known=(36.67, 0.07)),
    "ring": Entry("deep", "ring", 2.0, known=(34.2, 0.2)),
    "village": Entry("deep", "village", 0.06, known=(32.37, 0.04)),
    "grid": Entry("deep", "grid", 0.5, known=(73.4, 0.4)),
    "geometric": Entry("deep", "geometric", r0=2.4, known=(69.9, 0.4)),
    "town": Entry("deep", "town", 0.07, known=(960, 15)),
    "mice": Entry("deep", "mice", r0=4, known=(70.18, 0.07)),
    "authors": Entry("deep", "authors", r0=4),
    "facebook": Entry("deep", "facebook", r0=4, known=(343, 2)),
    "city": Entry("huge", "city", 0.07),
    "million": Entry("huge", "million", r0=1.2),
}
#: The error at which each group is timed, unless one is given.
_ERRORS = {"sparse": "0.1", "shallow": "0.1", "deep": "1%", "huge": "1%"}


def case_names(names: Collection[str] = ()) -> list[str]:
    """The cases of these names or groups, or all, less those whose contact network is absent."""
    return [
        name
        for name, entry in CASES.items()
        if (not names or name in names or entry.group in names)
        and (entry.network not in _CONTACTS or contact_suite.has_contact_networks())
    ]


def suite(names: Collection[str] = ()) -> dict[str, Problem]:
    """The named cases and groups, or all of them."""
    problems = {}
    for name in case_names(names):
        entry = CASES[name]
        network = _network(entry.network)
        problems[name] = Problem(network, entry.beta or beta_for(network, entry.r0 or 1.0))
    return problems


def known(name: str) -> tuple[float, float]:
    """ln τ and its standard error. Those of a town hold only for the reference draw of it."""
    if CASES[name].network in _PEOPLE and not _REFERENCE_TOWNS.exists():
        return math.nan, math.nan
    return CASES[name].known


def town(people: int, seed: int = 1) -> Network:
    """Homes, workplaces and chance contacts. A pair that meets twice keeps its strongest tie."""
    rng = np.random.default_rng(seed)
    home_ends = np.cumsum(rng.integers(_LARGEST_HOME, size=people) + 1)
    homes = np.split(np.arange(people), home_ends[home_ends < people])
    workplaces = int(_WORKING_SHARE * people / _WORKPLACE)
    staff = rng.choice(people, (workplaces, _WORKPLACE), replace=False)
    layers = {
        _AT_HOME: np.hstack([_all_pairs(home) for home in homes]),
        _AT_WORK: np.hstack([_all_pairs(colleagues) for colleagues in staff]),
        _BY_CHANCE: rng.integers(people, size=(2, _CHANCE_CONTACTS * people)),
    }
    pairs = np.sort(np.hstack(list(layers.values())), axis=0)
    weights = np.repeat(list(layers), [layer.shape[1] for layer in layers.values()])
    first = np.unique(pairs[0] * people + pairs[1], return_index=True)[1]
    kept = first[pairs[0, first] != pairs[1, first]]
    return Network.from_edges(people, *pairs[:, kept], weights=weights[kept])


def _all_pairs(members: np.ndarray) -> np.ndarray:
    return members[np.array(_pairs_among(len(members)))]


@cache
def _pairs_among(count: int) -> tuple[np.ndarray, ...]:
    return np.triu_indices(count, 1)


@cache
def _network(name: str) -> Network:
    if name in _CONTACTS:
        return contact_suite.suite([f"{name}-1"])[f"{name}-1"].model
    if name in _GRAPHS:
        graph = nx.convert_node_labels_to_integers(_GRAPHS[name]())
        return Network.from_edges(len(graph), *np.array(graph.edges).T)
    if name not in _PEOPLE:
        return network_of(NetworkSpec(family="gamma", nodes=10**6, mean_degree=10, cv=1), 1)
    if not _REFERENCE_TOWNS.exists():
        return town(_PEOPLE[name])
    table = runpy.run_path(str(_REFERENCE_TOWNS))["town"](_PEOPLE[name])
    sources, targets, weights = (table[key].to_numpy() for key in ("source", "target", "weight"))
    return Network.from_edges(_PEOPLE[name], sources, targets, weights=weights)


def _medians(runs: list[Run], unit: float) -> str:
    results = [run.result for run in runs]
    value, error, seconds = np.median(
        np.array([(each.ln_mte, each.ln_mte_se, each.cpu_seconds) for each in results], float), 0
    )
    methods = "/".join(sorted({result.method for result in results}))
    converged = sum(result.converged for result in results)
    text = (
        f"{methods:<15}{value:10.2f} ± {error:<7.2f}{seconds / unit:8.1f} units  "
        f"{converged} of {len(runs)} converged"
    )
    if math.isnan(runs[0].case.ln_mte):
        return text
    worst = max((run.miss for run in runs), key=abs)
    return f"{text}; known {runs[0].case.ln_mte:g}, worst miss {worst:+.1f} se"


@click.command(help=__doc__, context_settings={"show_default": True})
@click.argument("names", nargs=-1, type=click.Choice([*_ERRORS, *CASES]), metavar="[CASE|GROUP]...")
@click.option("--seeds", type=click.IntRange(1), default=1)
@click.option("--first-seed", type=click.IntRange(0), default=0)
@click.option("--method", type=click.Choice(list(METHODS)), default="auto")
@click.option("--error", help="[default: 0.1, or 1% for the deep and huge cases]")
@click.option("--limit", default=300.0, help="each run's time limit, in units")
@click.option("--unit", type=float, help="seconds in a unit, to compare with another version")
def main(
    names: tuple[str, ...],
    seeds: int,
    first_seed: int,
    method: str,
    error: str | None,
    limit: float,
    unit: float | None,
) -> None:
    unit = unit or unit_seconds()
    print(f"  One unit is {unit:.3f} CPU s. These are medians over {seeds} seeds.", flush=True)
    for name in case_names(names):
        settings = Settings(error=error or _ERRORS[CASES[name].group], max_time=limit * unit)
        problem = suite([name])[name]
        runs = [
            run_case(Case(name, problem, *known(name), seed), method, settings)
            for seed in range(first_seed, first_seed + seeds)
        ]
        print(f"  {name:<19}{_medians(runs, unit)}", flush=True)


if __name__ == "__main__":
    main()
