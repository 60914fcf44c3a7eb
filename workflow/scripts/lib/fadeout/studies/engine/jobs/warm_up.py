"""Compile kernels into the cache that all jobs share. `make install` runs this file."""

from collections.abc import Callable
from importlib import import_module

from fadeout.methods.registry import METHODS, prepare
from fadeout.networks.build import build_network
from fadeout.networks.spec import NetworkSpec
from fadeout.studies.engine.layout import warm_up_path
from fadeout.studies.engine.store import write_record
from fadeout.studies.models.outbreak import QuestionParameters
from fadeout.studies.models.parameters import Parameters
from fadeout.studies.models.vaccination import VaccinationParameters
from fadeout.support.fingerprint import source_hash

#: Between them, these reach every kernel that builds a network.
_NETWORKS = (
    {"family": "gamma", "nodes": 500, "mean_degree": 8, "cv": 1, "assortativity": 0.2},
    {"family": "gamma", "nodes": 500, "mean_degree": 8, "cv": 1, "assortativity": -0.2},
    {"family": "growth", "nodes": 50, "swaps": -5},
)


def warm_up(modules: tuple[str, ...], load: Callable[[], None]) -> None:
    """Compile as part of a job's start-up, unless an earlier job has done so."""
    compiled = warm_up_path(source_hash(*modules))
    if not compiled.exists():
        load()
        write_record(compiled)


def load_point_kernels(parameters: Parameters) -> None:
    import_module(parameters.modules()[0]).warm_up(parameters)


def load_network_kernels() -> None:
    for spec in _NETWORKS:
        build_network(NetworkSpec.model_validate(spec), seed=0)


if __name__ == "__main__":
    for method in METHODS:
        prepare(method)
    load_network_kernels()
    load_point_kernels(VaccinationParameters())
    load_point_kernels(QuestionParameters.model_construct())
