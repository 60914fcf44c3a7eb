"""Build, measure and store a batch of networks."""

from pathlib import Path
from typing import Any

from fadeout.errors import StorageError, UnreachableError
from fadeout.networks.describe import describe
from fadeout.networks.store import load_network, save_network
from fadeout.readers.load import network_of
from fadeout.studies.engine.batches import Batch
from fadeout.studies.engine.editions import NETWORK_MODULES
from fadeout.studies.engine.jobs.job import Progress, alone, log
from fadeout.studies.engine.jobs.warm_up import load_network_kernels, warm_up
from fadeout.studies.engine.layout import description_path, network_path
from fadeout.studies.engine.points import Realization
from fadeout.studies.engine.store import DamagedError, read_description, write_record
from fadeout.support.fingerprint import source_hash


def load_kernels(batch: Batch[Realization]) -> None:
    if any(graph.spec.family and not description_path(graph.key).exists() for graph in batch.items):
        warm_up(NETWORK_MODULES, load_network_kernels)


def build_networks(batch: Batch[Realization]) -> None:
    progress = Progress(batch.name, "networks", len(batch.items))
    built = []
    with alone(batch.name):
        for graph in batch.items:
            if not _is_stored(graph.key):
                _build(graph)
                built.append(graph.key)
            progress.done += 1
            progress()
    write_record(Path(batch.receipt), keys=[graph.key for graph in batch.items], computed=built)


def _is_stored(key: str) -> bool:
    try:
        description = read_description(key)
    except DamagedError:
        return False
    try:
        return "unreachable" in description or load_network(network_path(key)) is not None
    except StorageError as error:
        log.warning(f"Building a network again. {error}")
        return False


def _build(graph: Realization) -> None:
    requested = graph.spec.model_dump(mode="json", exclude_defaults=True)
    log.info(f"Building {graph.key}: {requested}")
    notes: list[str] = []
    found: dict[str, Any]
    try:
        network = network_of(graph.spec, graph.seed, notes.append)
    except UnreachableError as error:
        log.warning(f"Unreachable network {requested}: {error}")
        found = {"unreachable": str(error)}
    else:
        save_network(network, network_path(graph.key))
        statistics = describe(network, graph.spec.keeps_repeats)
        found = {"statistics": statistics, "measured_by": source_hash(describe.__module__)}
    for note in notes:
        # A generator's report would reach the terminal once for every realisation.
        tell = log.warning if graph.spec.file else log.info
        tell(f"{graph.spec.file or graph.spec.generator}: {note}")
    write_record(
        description_path(graph.key),
        parameters=requested,
        seed=graph.seed,
        code=graph.code,
        notes=notes,
        **found,
    )
