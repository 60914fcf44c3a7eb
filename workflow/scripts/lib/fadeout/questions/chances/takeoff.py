"""Each node's chance to start a lasting outbreak, where no duality gives it.

First cases are simulated, at the start of the cycle. The chance is their survival over that of an
endemic state, once the two die at the same rate, and is at most 1.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fadeout.kernels.sis import LANES
from fadeout.questions.chances.effort import SLICE, Chances, Effort
from fadeout.simulation.outbreaks import follow, from_single_cases, refresh
from fadeout.simulation.pilot import Pilot
from fadeout.simulation.simulator import Simulator
from fadeout.verdict import calibration
from fadeout.verdict.measurement import Measurement
from fadeout.verdict.reasons import Reason
from fadeout.verdict.sampling import until_met
from fadeout.verdict.statistics import student_factor

_RUNS, _DOUBLINGS = 12, 6
#: The most bytes of one batch's replicas.
_MOST_BYTES = 2**26


def sample_takeoff(simulator: Simulator, pilot: Pilot, effort: Effort) -> Chances:
    """The horizon is doubled until the chances are the same at half of it."""
    structure, period = simulator.structure, simulator.process.period
    forgetting = pilot.descent_time + structure.feasible_settling
    # Far beyond τ, too few would be left to compare. An earlier look relies on the check alone, and
    # must span whole cycles, since in a good season nothing dies that could show a difference.
    half = min(forgetting, 1 / max(pilot.death_rate, 1e-9))
    half = min(period * math.ceil(half / period), forgetting) if period else half
    endemic, doubts = effort.endemic_states(simulator, pilot, _RUNS)
    for doublings in range(_DOUBLINGS + 1):
        looks = half * 2**doublings * np.array([1.0, 2.0])
        found = until_met(_batches(simulator, endemic, looks, effort), effort.budget)
        if not found.doubts or effort.late:
            break
    values, errors = np.minimum(found.value, 1), np.minimum(found.error, 0.5)
    return Chances(values, errors, "simulation", (*found.doubts, *doubts))


def _batches(
    simulator: Simulator, endemic: list[np.ndarray], looks: np.ndarray, effort: Effort
) -> Iterator[Measurement]:
    nodes = simulator.nodes
    # By run, look and node; an extra last node stands for the endemic states.
    lasted, tried = np.zeros((_RUNS, 2, nodes + 1)), np.zeros((_RUNS, 1, nodes + 1))
    largest = max(min(_MOST_BYTES // (8 * simulator.columns), 2**16) // LANES, 4)
    size, done, work = LANES * min(max(nodes // LANES, 4), largest, 16), 0, 0.0

    def batch(run: int, rng: np.random.Generator) -> float:
        first = (done + run * nodes // _RUNS + np.arange(size)) % nodes
        cost = refresh(simulator, endemic[run], 4.0, rng)
        references = rng.choice(endemic[run], LANES * -(-size // LANES // min(nodes, 16)))
        rows = np.concatenate([from_single_cases(simulator, first), references])
        starts = np.r_[first, [nodes] * len(references)]
        followed = follow(simulator, rows, 0.0, looks, rng)
        for look in range(2):
            lasted[run, look] += np.bincount(starts, followed.looks_alive > look, nodes + 1)
        tried[run, 0] += np.bincount(starts, minlength=nodes + 1)
        return cost + followed.work

    while True:
        work, done = work + sum(effort.each(batch, _RUNS)), done + size
        # The jackknife, since each value is a ratio.
        left_out = _ratios(lasted.sum(axis=0) - lasted, tried.sum(axis=0) - tried)
        earlier, values = _ratios(lasted.sum(axis=0), tried.sum(axis=0))
        # A first case tells only as much as an endemic state is likely to last.
        counts = tried.sum(axis=(0, 1))[:-1] * lasted[:, 1, -1].sum() / tried[:, 0, -1].sum()
        widening = np.sqrt(_RUNS - 1) * student_factor(_RUNS - 1)
        scatter, binomial = left_out[:, 1].std(axis=0) * widening, _binomial(values, counts)
        found = Measurement(values, {"runs": scatter}, target=effort.aim(work))
        # Among many nodes some errors come out far too small, so none is put below the typical one.
        found = found.at_least("typical node", binomial * max(np.median(scatter / binomial), 1))
        drifts, drift = left_out[:, 1] - left_out[:, 0], values - earlier
        # Some nodes may rise while others fall, so each is tested as well as their mean.
        level = (
            abs(drift.mean()) <= 4 * drifts.mean(axis=1).std() * widening + effort.error
            and (
                np.abs(drift) <= calibration.SIGNIFICANT_IN_TAKEOFF * found.error + effort.error
            ).all()
        )
        # More first cases cannot mend a horizon that is too near.
        yield found if level else replace(found, doubts=(Reason.UNSETTLED(),), final=True)
        effort.report(found.shortfall**-2, "following first cases")
        size = LANES * int(np.clip(done * min(1, SLICE / work) / LANES, 4, largest))


def _ratios(lasted: np.ndarray, tried: np.ndarray) -> np.ndarray:
    shares = np.where(tried > 0, lasted / np.maximum(tried, 1), 0.5)
    return shares[..., :-1] / np.maximum(shares[..., -1:], 0.5 / tried[..., -1:])


def _binomial(values: np.ndarray, counts: np.ndarray) -> np.ndarray:
    counts, values = np.maximum(counts, 1), np.minimum(values, 1)
    return np.sqrt(values * (1 - values) / counts + counts**-2.0)
