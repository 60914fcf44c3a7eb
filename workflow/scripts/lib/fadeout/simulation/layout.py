"""Which bit of a replica's row stands for which node, and the progress coordinate Q.

Q = Σ v_i over the cases, where v_i = −ln(1 − x_i) and x is the mean-field endemic state of SIS on
the reversed network. By duality, exp(−Q) is about the chance that a small outbreak dies. Other
models take the Q of SIS with their mean rates: it only sorts walkers into bins, and biases nothing.
Nodes of like v share a 64-bit column, so that Q is a weighted sum of bit counts.
"""

from dataclasses import dataclass

import numpy as np

from fadeout.infection.process import Process
from fadeout.kernels.bits import COLUMNS
from fadeout.kernels.sis import LANES

#: The kernels sum whole numbers; the largest v becomes this one.
_LARGEST_WEIGHT = 2**16
#: Those whom every round cures still pass the infection on between rounds.
_LEAST_SPARED = 0.05


@dataclass(frozen=True, eq=False)
class BitLayout:
    """What the bits of a replica mean. A checkpoint holds this beside its replicas."""

    #: For each node, the bit of a replica's row that says whether it is a case.
    position: np.ndarray
    #: For each column of such bits, v in units of `unit`. It is 0 for those of other states.
    weights: np.ndarray
    unit: float
    #: The column at which each cluster starts, and the end of the last.
    cluster_starts: np.ndarray


def lay_out(process: Process, clusters: np.ndarray, spare_planes: int = 0) -> BitLayout:
    importance = np.log1p(process.dual_pressure)
    if process.treatment:
        # A case counts fully just after a round, and by its chance to be missed just before one.
        # Without the mean of the two, bins lose the route on which the untreated die out first.
        spared = np.sqrt(np.maximum(1 - process.treatment.chances, _LEAST_SPARED))
        importance = importance * (spared / spared.max())
    # Every node counts a little, so that Q = 0 means extinct.
    importance = np.maximum(importance, max(importance.max(), 1e-9) * 1e-3)
    position, column_importance, starts = _fill_columns(importance, clusters)
    unit = float(column_importance.max() / _LARGEST_WEIGHT)
    planes, case = process.table.count + spare_planes, process.table.case_states[-1]
    used = len(column_importance) * planes
    weights = np.zeros(used + -used % COLUMNS, np.uint32)
    weights[case:used:planes] = np.rint(column_importance / unit)
    position = (position // LANES * planes + case) * LANES + position % LANES
    return BitLayout(position, weights, unit, starts * planes)


def _fill_columns(importance: np.ndarray, cluster: np.ndarray) -> tuple[np.ndarray, ...]:
    """Each node's position, each column's mean v, and where each cluster's columns start."""
    typical = (importance**2).sum() / importance.sum()
    position = np.empty(len(importance), np.int64)
    means: list[float] = []
    starts = [0]
    for label in range(cluster.max() + 1):
        members = np.flatnonzero(cluster == label)
        order = members[np.argsort(-importance[members], kind="stable")]
        ranked = importance[order]
        lowest_companion = ranked - 0.15 * np.maximum(ranked, typical)
        reach = np.searchsorted(-ranked, -lowest_companion, side="right")
        start = 0
        while start < len(order):
            end = min(start + LANES, reach[start])
            position[order[start:end]] = len(means) * LANES + np.arange(end - start)
            means.append(ranked[start:end].mean())
            start = end
        starts.append(len(means))
    return position, np.array(means), np.array(starts)
