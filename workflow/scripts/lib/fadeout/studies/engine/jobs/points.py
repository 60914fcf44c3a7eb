"""Compute and store the points of a batch that are not stored yet."""

import shutil
from functools import lru_cache
from importlib import import_module
from pathlib import Path

from fadeout.errors import UnreachableError
from fadeout.methods.problem import Execution
from fadeout.networks.network import Network
from fadeout.networks.store import load_network
from fadeout.studies.engine.batches import Batch
from fadeout.studies.engine.earlier import Earlier, remove_checkpoints
from fadeout.studies.engine.jobs.job import Progress, alone, log
from fadeout.studies.engine.jobs.warm_up import load_point_kernels, warm_up
from fadeout.studies.engine.layout import checkpoint_path, network_path, point_path
from fadeout.studies.engine.points import Point
from fadeout.studies.engine.store import (
    DamagedError,
    read_description,
    read_point,
    write_point,
    write_record,
)
from fadeout.studies.engine.variants import note_variant
from fadeout.studies.models.parameters import Outcome
from fadeout.support.storage import atomic_path


def load_kernels(batch: Batch[Point], only_batch: bool) -> None:
    """Load the code that the batch will run, which is part of a job's start-up.

    A run's only batch has no job to share its kernels with, so it compiles just those it meets.
    """
    if any(not point_path(str(point.key)).exists() for point in batch.items):
        parameters = batch.items[0].parameters
        for module in parameters.modules():
            import_module(module)
        if not only_batch:
            warm_up(parameters.modules(), lambda: load_point_kernels(parameters))


def compute_points(batch: Batch[Point], threads: int, checkpoint_seconds: float) -> None:
    progress = Progress(batch.name, "points", len(batch.items))
    computed = []
    with alone(batch.name):
        earlier = Earlier()
        for point in batch.items:
            assert point.key is not None
            if not _is_stored(point.key):
                note_variant(point.variant)
                if not _keep(earlier.converged(point), point.key):
                    seed = earlier.take_checkpoints(point)
                    saved = checkpoint_path(point.key, seed)
                    _make(point, Execution(seed, threads, saved, checkpoint_seconds, progress))
                    computed.append(point.key)
            progress.done += 1
            progress()
    log.info(f"Computed {len(computed)} of {len(batch.items)} points; the rest were stored.")
    write_record(Path(batch.receipt), keys=[point.key for point in batch.items], computed=computed)


def _is_stored(key: str) -> bool:
    try:
        read_point(key)
    except DamagedError:
        if point_path(key).exists():
            log.warning(f"{point_path(key)} is damaged, and is computed again.")
        return False
    return True


def _keep(converged: str | None, key: str) -> bool:
    """Store under this key too a point that converged under other limits."""
    if converged is None or not _is_stored(converged):
        return False
    log.info(f"Keeping {converged} as {key}: it converged under other limits.")
    with atomic_path(point_path(key)) as scratch:
        shutil.copyfile(point_path(converged), scratch)
    return True


def _make(point: Point, execution: Execution) -> None:
    assert point.key is not None
    asked = ", ".join(f"{k} {v}" for k, v in point.requested().items() if v is not None)
    log.info(f"Computing {point.key}: {asked}")
    outcome = _compute(point, execution)
    write_point(
        point.key,
        outcome,
        parameters=point.requested() | {"realization": point.realization},
        seed=execution.seed,
        network=point.graph and point.graph.key,
        code=point.variant.code,
    )
    # An unconverged point keeps its checkpoints, from which a higher limit goes on.
    if outcome.values.get("converged", True):
        remove_checkpoints(point.key)


def _compute(point: Point, execution: Execution) -> Outcome:
    module = import_module(point.parameters.modules()[0])
    try:
        network = None if point.graph is None else _network(point.graph.key)
        return module.compute(point.parameters, point.spec, network, execution)
    except UnreachableError as error:
        log.info(f"Unreachable: {error}")
        return Outcome({"status": "unreachable", "converged": False, "notes": str(error)})


@lru_cache(maxsize=1)
def _network(key: str) -> Network:
    if reason := read_description(key).get("unreachable"):
        raise UnreachableError(reason)
    return load_network(network_path(key))
