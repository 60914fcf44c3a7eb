"""The weighted-ensemble loop: resample, propagate, record."""

import numpy as np

from fadeout.kernels.jit import kernel
from fadeout.kernels.resample import equalise_bins, ln_sum
from fadeout.kernels.sis import Marks, measure, new_rows, propagate


@kernel
def run_weighted(
    marks: Marks,
    weights: np.ndarray,
    states: np.ndarray,
    ln_weights: np.ndarray,
    top: float,
    imbalance: np.ndarray,
    step: float,
    steps: int,
    rng: np.random.Generator,
) -> tuple[np.ndarray, int]:
    """Advance `states` and `ln_weights` in place, with bins equal in √progress up to `top`.

    Returns the log of the weight found at each infected count, summed over the steps, and the
    number of events. The weight at count 0 is what died; the living are scaled back to 1.
    """
    walkers, columns = states.shape
    before, after = new_rows(walkers, columns), new_rows(walkers, columns)
    progress = np.empty(walkers)
    for walker in range(walkers):
        progress[walker] = measure(states[walker], weights)[1]
    # Each count has its own scale, as the weights span more than a double can.
    scale, mass = np.full(marks.nodes + 1, -np.inf), np.zeros(marks.nodes + 1)
    events = highest = 0
    for done in range(steps):
        place = np.sqrt(progress / top) * len(imbalance)
        parents, moved = equalise_bins(place, ln_weights, imbalance, rng)
        source = states if done == 0 else before
        infected, reached, count = propagate(marks, weights, source, parents, after, step, rng)
        events += count
        ln_total = ln_sum(moved)
        for walker in range(walkers):
            count, ln_weight = infected[walker], moved[walker] - ln_total
            highest = max(highest, count)
            if ln_weight > scale[count]:
                mass[count] *= np.exp(scale[count] - ln_weight)
                scale[count] = ln_weight
            mass[count] += np.exp(ln_weight - scale[count])
            ln_weights[walker] = ln_weight if count else -np.inf
        progress = reached
        before, after = after, before
        if ln_weights.max() == -np.inf:
            break
    for walker in range(walkers):
        for column in range(columns):
            states[walker, column] = before[walker, column]
    return scale[: highest + 1] + np.log(mass[: highest + 1]), events
