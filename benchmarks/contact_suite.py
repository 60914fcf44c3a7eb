"""Real contact networks if their files are in ../shared, or else generated clustered ones."""

from collections.abc import Callable, Collection
from functools import cache, partial
from pathlib import Path
from typing import Any

import networkx as nx

from benchmarks.problem import Problem
from fadeout.networks.describe import beta_for
from fadeout.networks.network import Network
from fadeout.readers.read import read_network

FOLDER = Path(__file__).parents[2] / "shared" / "contacts"
_TIMED = {"source_column": 2, "target_column": 3}
_FILES: dict[str, tuple[str, dict[str, Any]]] = {
    "hospital": ("hospital_lyon_contacts.dat.gz", _TIMED),
    "primary": ("primaryschool.csv.gz", _TIMED),
    "high12": ("highschool_2012.csv.gz", _TIMED),
    "high13": ("HighSchool2013_proximity_net.csv.gz", _TIMED),
    "office": ("workplace_InVS15_tij.dat.gz", _TIMED),
    "village": ("tnet_malawi_pilot.csv.gz", {"source_column": "id1", "target_column": "id2"}),
    "exhibition": ("out.sociopatterns-infectious.gz", {}),
    "haslemere": ("Kissler_DataS1.csv.gz", _TIMED),
    "students": ("fb_friends.csv.gz", {}),
    "voles": ("Network_517.graphml.gz", {"weighted": False}),
    "mice": ("Network_743.graphml.gz", {"weighted": False}),
    "flights": ("routes.dat.gz", {"source_column": 3, "target_column": 5, "directed": True}),
    "authors": ("CA-GrQc.txt.gz", {"directed": False}),
    "facebook": ("facebook_combined.txt.gz", {}),
}
_WEIGHTED_BY_CONTACTS = ("primary", "high13", "village")
_GENERATED: dict[str, Callable[[], nx.Graph]] = {
    "classes": partial(nx.planted_partition_graph, 10, 24, 0.9, 0.15, seed=1),
    "teams": partial(nx.gaussian_random_partition_graph, 220, 20, 4, 0.6, 0.03, seed=1),
    "families": partial(nx.relaxed_caveman_graph, 16, 6, 0.2, seed=1),
    "neighbours": partial(nx.random_geometric_graph, 300, 0.1, seed=1),
    "friends": partial(nx.powerlaw_cluster_graph, 800, 8, 0.7, seed=1),
}

#: ln τ and its standard error, from long runs of fadeout 0.1.0, mostly by weighted ensemble.
KNOWN = {
    "primary-2": (34.29, 0.06),
    "primary-4": (123.9, 0.1),
    "high12-2": (22.42, 0.10),
    "high13-2": (44.71, 0.06),
    "exhibition-2": (18.11, 0.04),
    "haslemere-2": (43.18, 0.06),
    "flights-2": (41.27, 0.08),
    "village-4": (28.51, 0.06),
    "authors-2": (9.96, 0.10),
}


def has_contact_networks() -> bool:
    return FOLDER.is_dir()


def case_names() -> list[str]:
    """Such as `primary-4`, a network and its R0, or `primary-weighted-5`."""
    if not has_contact_networks():
        return [f"{name}-{r0}" for name in _GENERATED for r0 in (2, 4)]
    plain = [f"{name}-{r0}" for name in _FILES for r0 in (2, 4)]
    return plain + [f"{name}-weighted-5" for name in _WEIGHTED_BY_CONTACTS]


def suite(names: Collection[str] = ()) -> dict[str, Problem]:
    """The named cases, or all of them."""
    problems = {}
    for name in names or case_names():
        source, *weighted, r0 = name.split("-")
        network = _network(source, bool(weighted))
        problems[name] = Problem(network, beta_for(network, float(r0), "spectral"))
    return problems


@cache
def _network(name: str, weighted: bool) -> Network:
    if name in _GENERATED:
        return read_network(_GENERATED[name]())[0]
    file, options = _FILES[name]
    return read_network(FOLDER / file, **options, repeats="sum" if weighted else None)[0]
