"""Weighted ensemble through rounds of treatment, each of which it takes in pieces.

Walkers can be split only between moves, and a whole round is one large jump. The lucky rounds that
carry the extinctions would then seldom be seen, and τ would read high. But a round that cures a
share c is the same as curing at rate 1 for a time −ln(1 − c), while nothing else happens. So that
time is cut into steps like any other, and the walkers are resampled between them.
"""

import math
from functools import reduce
from itertools import groupby

import numpy as np

from fadeout.kernels.moving import LN_DYING
from fadeout.kernels.rules import Rules
from fadeout.simulation.simulator import Binning, Record, Simulator
from fadeout.verdict.statistics import add_ln

#: The pieces follow each other at this interval, in which nothing else can happen.
_INSTANT = 2.0**-60
#: A round that cures every case that it reaches is cut as if it missed this share of them.
_LEAST_MISSED = 1e-3


def pieces_per_round(simulator: Simulator, step: float) -> int:
    """So that a piece cures no more cases than recover in a step."""
    curing_time = -math.log(max(1 - simulator.rules.cure, _LEAST_MISSED))
    return math.ceil(curing_time / (step * simulator.process.recovery.max()))


def through_rounds(
    simulator: Simulator,
    rows: np.ndarray,
    ln_weights: np.ndarray,
    bins: tuple[Binning, np.ndarray],
    time: float,
    step: float,
    steps: int,
    rng: np.random.Generator,
) -> Record:
    """`Simulator.weighted`, with the same record of one row for each step."""
    treatment, pieces = simulator.process.treatment, pieces_per_round(simulator, step)

    def move(rules: Rules, start: float, length: float, count: int = 1) -> Record:
        return simulator.weighted(rows, ln_weights, bins, start, length, count, rng, rules)

    if treatment is None or pieces <= 1:
        return move(simulator.rules, time, step, steps)
    untreated, missed = simulator.rules._replace(rounds=0.0), 1 - simulator.rules.cure
    missed_by_piece = max(missed, _LEAST_MISSED) ** (1 / pieces)

    def cure(missing: float, count: int) -> Record:
        return move(
            simulator.rules._replace(every=_INSTANT, cure=1 - missing), 0.0, _INSTANT, count
        )

    def step_of(moment: float) -> int:
        return min(int((moment - time) / step), steps - 1)

    records, done = [], 0
    for number, moments in groupby(treatment.times(time, time + steps * step), step_of):
        records.append(move(untreated, time + done * step, step, number - done))
        now, parts = time + number * step, []
        for moment in moments:
            parts.append(move(untreated, now, max(moment - now, 0.0)))
            parts.append(cure(missed_by_piece, pieces - 1))
            parts.append(cure(missed / missed_by_piece ** (pieces - 1), 1))
            now = moment
        done = number + 1
        parts.append(move(untreated, now, max(time + done * step - now, 0.0)))
        records.append(_as_one_step(parts))
    records.append(move(untreated, time + done * step, step, steps - done))
    return _in_a_row(records)


def _in_a_row(records: list[Record]) -> Record:
    ln_counts, traces, events, work = zip(*records, strict=True)
    return Record(reduce(add_ln, ln_counts), np.concatenate(traces), sum(events), sum(work))


def _as_one_step(parts: list[Record]) -> Record:
    """All the deaths count, but only the state at the end is a look at the QSD."""
    whole = _in_a_row(parts)
    ln_dying, trace = whole.trace[:, LN_DYING], whole.trace[-1:].copy()
    with np.errstate(divide="ignore"):
        ln_left = np.r_[0, np.log1p(-np.minimum(np.exp(ln_dying[:-1]), 1)).cumsum()]
    trace[0, LN_DYING] = np.logaddexp.reduce(ln_left + ln_dying)
    return whole._replace(ln_counts=parts[-1].ln_counts, trace=trace)
