"""Chances of extinction, by simulating all the way to their times.

Outbreaks that share a machine word share their noise for a step, so errors come from the scatter of
independent runs, each of many outbreaks.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from fadeout.infection.communities.structure import Structure
from fadeout.kernels.sis import LANES
from fadeout.questions.chances.effort import SLICE, Chances, Effort
from fadeout.questions.chances.starts import Outbreak
from fadeout.simulation.layout import lay_out
from fadeout.simulation.outbreaks import Followed, follow
from fadeout.simulation.simulator import Simulator, simulator_of
from fadeout.verdict import calibration
from fadeout.verdict.measurement import Measurement
from fadeout.verdict.sampling import until_met
from fadeout.verdict.statistics import student_factor

#: Independent runs, and how many do for a rough look.
RUNS, _ROUGH_RUNS, _ROUGH = 24, 8, 0.03
#: The most bytes of one batch's states, while they are spelled out node by node.
_MOST_BYTES = 2**25


def plain_simulator(outbreak: Outbreak) -> Simulator:
    """Following outbreaks needs no communities, and the search for them is spared."""
    process = outbreak.process
    layout = lay_out(process, np.zeros(process.nodes, int), outbreak.efficacy > 0)
    return simulator_of(Structure(process, measured_wait=0.0), layout, outbreak.efficacy)


def direct_cost(simulator: Simulator, time: float, effort: Effort) -> float:
    """The nominal seconds needed at worst: a chance of one half, and nobody dying early."""
    outbreaks = max(0.25 / effort.error**2 * calibration.OUTBREAKS_SHARING, 2 * LANES * _ROUGH_RUNS)
    return outbreaks * simulator.word_cost(1.0) * time / simulator.time_unit


def simulate(
    outbreak: Outbreak, simulator: Simulator, times: np.ndarray, asked: np.ndarray, effort: Effort
) -> Chances:
    """Sample until the times of the mask `asked` have their error; the others come for free."""
    order = np.argsort(times)
    places = np.argsort(order)

    def extinct(followed: Followed) -> np.ndarray:
        return np.bincount(followed.looks_alive, minlength=len(times) + 1).cumsum()[places]

    return frequencies(outbreak, simulator, times[order], extinct, asked, effort)


def frequencies(
    outbreak: Outbreak,
    simulator: Simulator,
    looks: np.ndarray,
    count: Callable[[Followed], np.ndarray],
    asked: np.ndarray,
    effort: Effort,
) -> Chances:
    """The share of outbreaks in each of the outcomes that `count` counts."""
    runs = _ROUGH_RUNS if effort.error >= _ROUGH else RUNS
    doubts, start_error = outbreak.prepare(runs), outbreak.start_error
    largest = LANES * max(min(_MOST_BYTES // simulator.nodes, 2**16) // LANES, 2)

    def batch(size: int, run: int, rng: np.random.Generator) -> tuple[np.ndarray, float]:
        rows = outbreak.first_rows(simulator, run, size, rng)
        followed = follow(simulator, rows, 0.0, looks / simulator.time_unit, rng)
        spelled_out = outbreak.exposure is not None or isinstance(outbreak.start, str)
        return count(followed), followed.work + 1e-8 * size * simulator.nodes * spelled_out

    def batches() -> Iterator[Measurement]:
        sums, done, work, size = np.zeros((runs, len(asked))), 0, 0.0, 2 * LANES
        while True:
            counts, costs = zip(*effort.each(partial(batch, size), runs), strict=True)
            sums, done, work = sums + counts, done + size, work + sum(costs)
            found = replace(_shares(sums, done), target=np.where(asked, effort.aim(work), np.inf))
            # More outbreaks cannot lower the error of their start, so it must leave them room.
            yield (found := found.plus("start", min(start_error, effort.error / 2)))
            text = f"{runs * done:,} outbreaks, error {found.error[asked].max():.2g}"
            effort.report(found.shortfall**-2, text)
            more = done * min(np.clip(1.1 * found.shortfall**2 - 1, 0.25, 2), SLICE / work)
            size = int(np.clip(more // LANES * LANES, 2 * LANES, largest))

    found = until_met(batches(), effort.budget).plus("start", start_error)
    return Chances(found.value, found.error, "simulation", doubts)


def _shares(counts: np.ndarray, each: int) -> Measurement:
    """From the counts by run and outcome, where each run had so many outbreaks."""
    runs, total = len(counts), len(counts) * each
    values = counts.mean(axis=0) / each
    scatter = counts.std(axis=0, ddof=1) / each * student_factor(runs - 1)
    # A few runs can agree by luck, and cannot show that sharing words did little harm.
    independent = total if runs == RUNS else total / calibration.OUTBREAKS_SHARING
    found = Measurement(values, {"runs": scatter / np.sqrt(runs)})
    found = found.at_least("binomial", np.sqrt(values * (1 - values) / independent))
    return found.plus("unseen outcomes", _clump(values, scatter**2 * each, total) / total)


def _clump(values: np.ndarray, variances: np.ndarray, total: int) -> float:
    """How many outbreaks may share a fate that is too rare to have been seen yet.

    Where one hub decides it, a whole word lives or dies together. That shows in the commoner
    outcomes, whose `variances` for each outbreak are then far above the binomial ones.
    """
    binomial = values * (1 - values)
    common = binomial * total > calibration.OUTBREAKS_SHARING
    inflation = (variances[common] / binomial[common]).max(initial=0)
    return float(np.clip(2 * inflation, calibration.OUTBREAKS_SHARING, LANES))
