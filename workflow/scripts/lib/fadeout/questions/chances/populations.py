"""Each node's prevalence in the QSD, from independent populations of simulated outbreaks.

An outbreak that dies restarts from the state of a living one of its population (Fleming and Viot).
Where that is common, the QSD is formed by selection, which can be slow. So half of the
populations start from everyone and each of the others from one case of its own, and the two halves
must agree at every node, as must two successive stretches of time.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fadeout.kernels.sis import LANES
from fadeout.questions.chances.effort import AFFORDABLE, SLICE, Chances, Effort
from fadeout.simulation.outbreaks import from_single_cases
from fadeout.simulation.pilot import Pilot
from fadeout.simulation.simulator import Record, Simulator
from fadeout.verdict import calibration
from fadeout.verdict.measurement import Measurement
from fadeout.verdict.reasons import Reason
from fadeout.verdict.sampling import until_met

_POPULATIONS = 16
#: A population's bias is about the chance to die while relaxing, over its size. So it has a few
#: words while that chance is under the last of these. Otherwise it grows in proportion, up to the
#: many, and its replicas are moved one by one.
_FEW, _MANY, _SELDOM = 4, 8, 0.05
#: Beyond a barrier of this many e-folds none ever restarts, and one word is as good as a few.
_DEEP = 15.0
#: In natural times, how long to wait for populations that disagree.
_LONGEST = 2048


def sample_prevalence(simulator: Simulator, pilot: Pilot, effort: Effort) -> Chances:
    """`pilot` gives only the times, so it may be that of the reversed network."""
    structure, grid = simulator.structure, simulator.grid(1.0)
    relaxing = 2 * pilot.descent_time + structure.feasible_settling
    lasting = pilot.death_rate * relaxing < _SELDOM
    words = _FEW if lasting else int(np.clip(pilot.death_rate * relaxing / _SELDOM / 4, 1, _MANY))
    words = 1 if not pilot.death_rate and pilot.barrier > _DEEP else words
    # Timed contacts cannot be moved one by one, so it takes more words.
    words *= 8 if simulator.process.is_timed and not lasting else 1
    independence, rng = 1.5 if lasting else math.inf, effort.rng()
    populations = [simulator.first_replicas(LANES * words, rng) for _ in range(_POPULATIONS)]
    work = 0.0

    def stretch(time: float) -> tuple[np.ndarray, int]:
        """Each population's summed prevalences, and the steps that the time limit allowed."""
        nonlocal work
        sums, done, count = np.zeros((_POPULATIONS, simulator.nodes)), 0, grid.steps

        def advance(number: int, rng: np.random.Generator) -> Record:
            rows, steps = populations[number], (grid.step / 2, grid.step, count)
            return simulator.restarting(rows, *steps, rng, independence, sums[number])

        while done < grid.whole(time) and not (done and effort.late):
            records = effort.each(advance, _POPULATIONS)
            cost = sum(record.work for record in records)
            done, work = done + count, work + cost
            count = grid.whole(grid.step * min(count * SLICE / cost, grid.whole(time) - done))
            effort.report(progress, "averaging over the endemic state")
        return sums, done

    progress, time = 0.0, max(relaxing, 8.0)
    burn_in, _ = stretch(time)
    if not lasting:
        weights = burn_in.sum(axis=0) * simulator.process.takeoff + 1e-300
        for number in range(0, _POPULATIONS, 2):
            first = rng.choice(simulator.nodes, p=weights / weights.sum())
            populations[number] = from_single_cases(simulator, np.full(LANES * words, first))
        stretch(time)
    burnt_in = pilot.settled and not effort.late

    def stretches(time: float) -> Iterator[Measurement]:
        """Each is twice as long as the last, and the value is the mean over the last two."""
        nonlocal progress
        later = stretch(time / 2)
        while True:
            earlier, later = later, stretch(time)
            length = earlier[1] + later[1]
            means = (earlier[0] + later[0]) / length
            drift = earlier[0] / earlier[1] - later[0] / later[1]
            found = _mean_of(means, drift, lasting, effort)
            # One excursion to a rare state, of the usual length, may have gone unseen.
            independent = _POPULATIONS * words * (4 if lasting else LANES)
            unseen = max(relaxing / 4, 1) / (independent * length * grid.step)
            found = replace(found.plus("unseen states", unseen), target=effort.aim(work))
            if not lasting and (time >= max(_LONGEST, 8 * relaxing) or work > AFFORDABLE):
                agreed = burnt_in and not found.doubts and found.error.max() <= effort.error
                doubts = () if agreed else (Reason.NO_ONE_ENDEMIC_STATE(),)
                found = replace(found, doubts=doubts, final=True)
            yield found
            progress, time = found.shortfall**-2, 2 * time

    found = until_met(stretches(time), effort.budget)
    doubts = found.doubts or (() if burnt_in else (Reason.UNSETTLED(),))
    return Chances(found.value, found.error, "simulation", doubts)


def _mean_of(means: np.ndarray, drift: np.ndarray, lasting: bool, effort: Effort) -> Measurement:
    """Both arrays are by population and node. `drift` is the earlier stretch less the later."""
    found = Measurement(means.mean(axis=0), {"populations": _error(means)})
    found = found.at_least("typical node", _typical_error(means))
    if not lasting:
        # Equal parts in a row approach the QSD only as 1/t, which leaves twice the drift to come.
        left = np.maximum(drift.mean(axis=0) ** 2 - (2 * _error(drift)) ** 2, 0)
        found = found.plus("drift", np.sqrt(left))
    gap = means[::2].mean(axis=0) - means[1::2].mean(axis=0)
    gap_error = np.hypot(_error(means[::2]), _error(means[1::2]))
    settled = _agree(drift.mean(axis=0), _error(drift), effort) and _agree(gap, gap_error, effort)
    return found.doubting(Reason.UNSETTLED(), not settled)


def _error(samples: np.ndarray) -> np.ndarray:
    return samples.std(axis=0, ddof=1) / np.sqrt(len(samples))


def _typical_error(means: np.ndarray) -> np.ndarray:
    """Among many nodes some errors come out far too small, so none is put below the typical one."""
    mean, error = means.mean(axis=0), _error(means)
    spread = np.sqrt(mean * (1 - mean))
    typical = np.median(error[spread > 0] / spread[spread > 0]) if spread.any() else 0.0
    return np.asarray(typical * spread)


def _agree(difference: np.ndarray, error: np.ndarray, effort: Effort) -> bool:
    return bool(
        (
            np.abs(difference)
            <= np.maximum(calibration.SIGNIFICANT_AMONG_NODES * error, effort.error)
        ).all()
    )
