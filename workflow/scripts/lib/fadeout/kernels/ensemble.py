"""The weighted-ensemble loop: resample, propagate, record.

The method is Huber and Kim's (Biophysical Journal 70, 97, 1996), as Korngut, Vilk and Assaf apply
it to SIS extinction. One step is:

1. Bin the walkers by progress, and resample so that every occupied bin holds equally many.
2. Move them with the event kernel. Weights do not change, since the dynamics are the true ones.
3. Add each weight to the tally of its infected count. What died is the flux to extinction.
4. Drop the dead, and scale the living back to a total of 1.
"""

from typing import NamedTuple

import numpy as np

from fadeout.kernels.bits import popcount
from fadeout.kernels.jit import kernel, subroutine
from fadeout.kernels.moving import LN_DYING, Tables, add_to_trace, propagate
from fadeout.kernels.resample import TIER, equalise_bins, in_tier, ln_sum, split_weights
from fadeout.kernels.sis import copy_row, measure, new_rows

#: A walker with a smaller log weight adds nothing to a mean.
_NEGLIGIBLE = -20.0


class Binning(NamedTuple):
    #: The column at which each cluster starts, and each one's endemic progress.
    cluster_starts: np.ndarray
    endemic: np.ndarray
    #: The bins are of equal width in √progress, up to this progress.
    top: float


@subroutine
def _discount_uneven(
    rows: np.ndarray, weights: np.ndarray, binning: Binning, progress: np.ndarray
) -> None:
    """Lower each progress to that of an equally unlikely state whose clusters are level.

    A cluster's barrier grows as the square of its shortfall, so the shortfalls add as a root mean
    square. Their plain mean would lose the routes on which clusters die in turn.
    """
    starts, endemic = binning.cluster_starts, binning.endemic
    whole = 0.0
    for held_at_home in endemic:
        whole += held_at_home
    for walker in range(len(rows)):
        squares = 0.0
        for cluster in range(len(endemic)):
            held = 0
            for column in range(np.uint64(starts[cluster]), np.uint64(starts[cluster + 1])):
                held += popcount(rows[walker, column]) * np.int64(weights[column])
            squares += max(endemic[cluster] - held, 0.0) ** 2 / endemic[cluster]
        if squares > 0:
            progress[walker] = max(whole - np.sqrt(whole * squares), 0.0)


@kernel
def run_weighted(
    tables: Tables,
    weights: np.ndarray,
    states: np.ndarray,
    ln_weights: np.ndarray,
    binning: Binning,
    imbalance: np.ndarray,
    time: float,
    step: float,
    trace: np.ndarray,
    rng: np.random.Generator,
) -> tuple[np.ndarray, int]:
    """Advance `states` and `ln_weights` in place, by one step for each row of `trace`.

    Returns the log of the weight found at each number of cases, summed over the steps, and the
    number of events. At each step the living are scaled back to 1.
    """
    walkers, columns = states.shape
    before, after = states, new_rows(walkers, columns)
    progress, place = np.empty(walkers), np.empty(walkers)
    tiers, values = np.empty(walkers), np.empty(walkers)
    for walker in range(walkers):
        progress[walker] = measure(states[walker], weights)[1]
    # Each count has its own tier, as the weights span more than a double can.
    scale, mass, duration = np.empty(64 * columns + 1), np.empty(64 * columns + 1), np.empty(1)
    scale[0], mass[0], duration[0] = -np.inf, 0.0, step
    events = highest = 0
    for number in range(len(trace)):
        if len(binning.endemic) > 1:
            _discount_uneven(before, weights, binning, progress)
        for walker in range(walkers):
            place[walker] = np.sqrt(progress[walker] / binning.top) * len(imbalance)
        parents, moved = equalise_bins(place, ln_weights, imbalance, rng)
        now = time + number * step
        cases, reached, count = propagate(
            tables, weights, before, parents, after, now, duration, rng
        )
        events += count
        ln_total, most, ln_dying = ln_sum(moved), 0, -np.inf
        for walker in range(walkers):
            most = max(most, cases[walker])
        while highest < most:
            highest += 1
            scale[highest], mass[highest] = -np.inf, 0.0
        for walker in range(walkers):
            ln_weights[walker] = moved[walker] - ln_total
        split_weights(ln_weights, tiers, values)
        alive = 0.0
        for walker in range(walkers):
            alive += values[walker] * (cases[walker] > 0 and ln_weights[walker] > _NEGLIGIBLE)
        # So that the deadly steps of a cycle count as much as others.
        per_living = 1 / alive if alive else 1.0
        for walker in range(walkers):
            count, tier = cases[walker], tiers[walker]
            if tier > scale[count]:
                mass[count], scale[count] = in_tier(mass[count], scale[count], tier), tier
            mass[count] += in_tier(values[walker], tier, scale[count]) * per_living
            if count == 0:
                ln_dying, ln_weights[walker] = np.logaddexp(ln_dying, ln_weights[walker]), -np.inf
            elif ln_weights[walker] > _NEGLIGIBLE:
                add_to_trace(
                    trace[number], tables, after[walker], count, reached[walker], values[walker]
                )
        if most == 0:
            # On a tiny graph, every walker can die at once. Their deaths count, and they go back.
            for walker in range(walkers):
                copy_row(before[parents[walker]], after[walker])
                cases[walker], reached[walker] = measure(after[walker], weights)
                ln_weights[walker] = moved[walker] - ln_total
                own, share = after[walker], np.exp(ln_weights[walker])
                add_to_trace(trace[number], tables, own, cases[walker], reached[walker], share)
        for column in range(trace.shape[1]):
            trace[number, column] *= per_living
        trace[number, LN_DYING] = ln_dying
        progress = reached
        before, after = after, before
    if len(trace) % 2:
        copy_row(before.reshape(-1), states.reshape(-1))
    for count in range(highest + 1):
        scale[count] = scale[count] * TIER + np.log(mass[count])
    return scale[: highest + 1], events
