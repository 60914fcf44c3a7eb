"""The one way in to the event kernels. The type of the tables chooses between them."""

from typing import Any

import numpy as np
from numba.extending import overload

from fadeout.kernels.bits import popcount
from fadeout.kernels.jit import subroutine
from fadeout.kernels.sis import Marks, move_words
from fadeout.kernels.sparse import Neighbours, move_each

Tables = Marks | Neighbours

#: The columns of a trace, which has a row for each step: ln of the share that died, and then the
#: survivors' means of the infectious count, of its square, of the progress and of its square.
LN_DYING, INFECTIOUS, INFECTIOUS_SQUARED, PROGRESS, PROGRESS_SQUARED = range(5)
TRACED = 5


def propagate(tables: Tables, *arguments: Any) -> tuple[np.ndarray, np.ndarray, int]:
    """Given `weights, before, parents, after, time, durations, rng`, run `before[parents[k]]`
    into `after[k]`.

    The replicas must fill whole words, and `durations` holds one time for each word or for all.
    Returns each replica's cases and their summed weights, and the number of real events.
    """
    if isinstance(tables, Marks):
        return move_words(tables, *arguments)
    return move_each(tables, *arguments)


@overload(propagate, strict=False)
def _compiled(tables: Any, *arguments: Any) -> Any:
    move: Any = move_words if tables.instance_class is Marks else move_each
    return lambda tables, *arguments: move(tables, *arguments)


@subroutine
def add_to_trace(
    traced: np.ndarray, tables: Tables, row: np.ndarray, cases: int, progress: float, weight: float
) -> None:
    """Add one living replica to its step's row of a trace."""
    infectious = cases
    latent = tables.rules.first_infectious
    if latent:
        for column in range(0, len(row) - tables.rules.case, tables.rules.planes):
            infectious -= popcount(row[column + latent - 1])
    traced[INFECTIOUS] += weight * infectious
    traced[INFECTIOUS_SQUARED] += weight * infectious * infectious
    traced[PROGRESS] += weight * progress
    traced[PROGRESS_SQUARED] += weight * progress * progress
