"""What it takes to read the checkpoints of earlier releases.

Those of format 1 do not hold the clusters by which their replicas were laid out. Every step that
finds them must stay as it is, eigensolver settings included, or old replicas would be misread.
"""

from contextlib import suppress
from typing import NamedTuple

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import ArpackError, eigs, eigsh

from fadeout.infection.process import Process
from fadeout.infection.states import StateTable, standard_table
from fadeout.simulation.layout import BitLayout, lay_out
from fadeout.support.blas import one_blas_thread

_FIRST_SAMPLERS = "kmc", "we", "we_published", "guided"
#: One release wrote each of the older formats. A method that is not listed had version 1.
HEADERS = {
    1: {"release": "0.1.0", "numerics": {}, "layout": None},
    2: {"release": "0.2.0", "numerics": dict.fromkeys(_FIRST_SAMPLERS, 2)},
    3: {"release": "0.3.0", "numerics": dict.fromkeys(_FIRST_SAMPLERS, 3) | {"learned": 2}},
}
#: Today's name of each field that had another. None is for a field that nothing reads any more.
RENAMED = {
    "basin": "pilot",
    "beat_steps": "grid_steps",
    "crowded": "short_of_room",
    "lead": "burn_in",
    "lesson_events": "iteration_events",
    "lessons": "iterations",
    "lessons_due": "iterations_due",
    "memory": "longest_wait",
    "pupil": "guide_fit",
    "rough_ln_mte": None,
    "trunk": "endemic_run",
    "trunks": "endemic_runs",
}
_SUSTAINING, _MOST_CLUSTERS, _DENSE_NODES = 0.95, 8, 64


class Course(NamedTuple):
    """Format 3 knew a model by the text of this, so its name and fields must stay."""

    latent: float
    immunity: float
    stages: int


def as_in_format_3(table: StateTable) -> Course | StateTable:
    times = {move.source: move.mean_time for move in table.moves}
    course = Course(times.get("E", 0.0), times.get("R", 0.0), len(table.infectious))
    return course if table == standard_table(*course) else table


def first_layout(process: Process) -> BitLayout:
    return lay_out(process, _first_clusters(process.rates))


def _first_clusters(rates: sparse.csr_array) -> np.ndarray:
    start = np.random.default_rng(0).random(rates.shape[0])
    with one_blas_thread(), suppress(ArpackError):
        if _second_eigenvalue(rates, start) > _SUSTAINING:
            return _clusters(rates, start)
    return np.zeros(rates.shape[0], np.int64)


def _second_eigenvalue(rates: sparse.csr_array, start: np.ndarray) -> float:
    if rates.shape[0] <= _DENSE_NODES:
        values = np.linalg.eig(rates.toarray())[0]
    else:
        shifted = rates + sparse.eye_array(rates.shape[0], format="csr")
        values = eigs(shifted, 2, which="LR", v0=start, ncv=12, tol=0.02, maxiter=40)[0] - 1
    return float(np.r_[np.sort(values.real)[::-1], 0.0][1])


def _clusters(rates: sparse.csr_array, start: np.ndarray) -> np.ndarray:
    """Turn the sustaining modes into localised ones (Damle, Minden and Ying's pivoted QR)."""
    mutual = (rates + rates.T) / 2
    if rates.shape[0] <= _DENSE_NODES:
        values, vectors = np.linalg.eigh(mutual.toarray())
    else:
        values, vectors = eigsh(mutual, _MOST_CLUSTERS, which="LA", v0=start, tol=0.01)
    count = np.clip(np.count_nonzero(values > _SUSTAINING), 1, _MOST_CLUSTERS)
    modes = vectors[:, np.argsort(-values)[:count]]
    centres = linalg.qr(modes.T, mode="r", pivoting=True)[1][:count]
    rotation = linalg.polar(modes[centres].T)[0]
    return np.unique(np.abs(modes @ rotation).argmax(axis=1), return_inverse=True)[1]
