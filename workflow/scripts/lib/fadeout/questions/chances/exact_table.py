"""Exact chances, by moving a model's chain on in time."""

import math

import numpy as np

from fadeout.kernels.sweeps import FLOOR
from fadeout.methods.exact.table_chain import TableChain
from fadeout.methods.exact.table_solver import (
    Settling,
    rescaled,
    settle,
    stride,
    strides_within,
)

#: An outbreak that is alive with a chance below e to this power is over.
_GONE = 40.0


def extinct_by(chain: TableChain, start: np.ndarray, times: np.ndarray, strides: int) -> np.ndarray:
    """NaN at the times that so many strides do not reach, unless the chances settle first.

    Once the survivors are in the QSD, every further cycle takes the same share of them.
    """
    model, values = chain.model, np.maximum(start / start.sum(), FLOOR)
    length, settling, hazards = stride(model), Settling(), np.full(len(times), np.nan)
    over, hazard = model.long_run_from, 0.0

    def moved(values: np.ndarray, time: float, end: float) -> float:
        return sum(
            rescaled(chain.apply(piece, values), values) for piece in chain.pieces(time, end)
        )

    for number in range(strides + min(math.ceil(over / length), 10**4)):
        began = time = number * length
        before, earlier = values.copy(), hazard
        for index in np.argsort(times):
            if began < times[index] <= began + length:
                hazard, time = hazard + moved(values, time, times[index]), times[index]
                hazards[index] = hazard
        left = np.flatnonzero(np.isnan(hazards))
        if not len(left):
            break
        gained = moved(values, time, began + length)
        hazard, each = hazard + gained, (hazard - earlier) + gained
        if hazard > _GONE:
            hazards[left] = hazard
            break
        if began >= over and settling.has_settled(before, values, each):
            # So that tiny hazards keep their digits, one whole stride is measured by itself.
            time = began + length
            each = moved(values.copy(), time, time + length)
            whole, rests = np.divmod(times[left] - time, length)
            partial, done = 0.0, 0.0
            for index in np.argsort(rests):
                partial += moved(values, time + done, time + rests[index])
                done = rests[index]
                hazards[left[index]] = hazard + partial + min(whole[index] * each, 1e3)
            break
    return -np.expm1(-hazards)


def takeoff(chain: TableChain, qsd: np.ndarray, seconds: float) -> np.ndarray | None:
    """By class: the lasting survival of one case at the start of a cycle, over that of the QSD."""
    model, lasting = chain.model, np.full(len(chain), 1 / len(chain))
    if settle(chain, lasting, 0.0, strides_within(model, seconds), backward=True)[1]:
        return None
    single = np.zeros((len(model.sizes), len(model.sizes), model.table.count), int)
    single[:, :, model.table.infectious_states[0]] = np.eye(len(model.sizes))
    return np.minimum(lasting[chain.find(single)] / (qsd @ lasting), 1.0)
