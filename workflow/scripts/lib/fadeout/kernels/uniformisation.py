"""Steps of a Markov chain at the ticks of one Poisson clock (Jensen's uniformisation)."""

import numpy as np

from fadeout.kernels.jit import kernel
from fadeout.kernels.levels import LevelChain

#: Smaller chances are dropped, because arithmetic on subnormal numbers is slow.
FLOOR = 1e-290


@kernel
def tick(
    chain: LevelChain, staying: np.ndarray, rate: float, values: np.ndarray, steps: int
) -> np.ndarray:
    """Advance the distribution `values`. Row k is what step k loses, and what there was before it.

    The clock ticks at `rate`, and `staying` is each state's chance not to move at a tick.
    """
    record = np.zeros((steps, 2))
    moved = np.zeros(len(values))
    for step in range(steps):
        lost = total = 0.0
        for state in range(len(values)):
            if values[state] > FLOOR:
                flow = values[state] / rate
                total += values[state]
                lost += flow * chain.loss[state]
                moved[state] += values[state] * staying[state]
                for kind in range(chain.up_to.shape[1]):
                    moved[chain.up_to[state, kind]] += flow * chain.up_rate[state, kind]
                    moved[chain.down_to[state, kind]] += flow * chain.down_rate[state, kind]
        record[step, 0], record[step, 1] = lost, total
        for state in range(len(values)):
            values[state], moved[state] = moved[state], 0.0
    return record
