"""Learn the guide from its own walkers, by policy iteration.

Under a perfect guide, a walker's weight has no drift anywhere. Each lesson runs walkers from home
to extinction, and least-squares temporal differences (Bradtke and Barto, 1996) find the correction
that would have removed the drift along their way. No guide biases the estimate; a poor one only
scatters it.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fadeout.kernels.steered import steer
from fadeout.kernels.steering import Splines
from fadeout.methods.samplers.learned.guide import Guide
from fadeout.methods.samplers.learned.network import Terrain
from fadeout.support.blas import one_blas_thread

#: A correction of the likely size costs as much as this many walkers' evidence.
_PENALTY = 5.0
#: The most that a correction may change V between neighbouring rows, as a fourth-power mean.
_LARGEST_CHANGE = 0.5
#: So many lessons take whole steps. Later steps shrink, which averages their noise away.
_WHOLE_STEPS = 6
#: Rows kept of each walker's way. More cost time, and teach no more.
_ROWS = 64
#: A walker is given up after this many times the events of one in the last lesson.
_PATIENCE = 12


@dataclass
class Pupil:
    coefficients: np.ndarray
    #: The recent lessons' mean coefficients, which are less noisy than the last.
    settled: np.ndarray
    #: From the last lesson: a walker's events and renewals, and the scatter of final log weights.
    events: float
    renewals: float = 0.0
    scatter: float = 1e9
    lessons: int = 0
    #: The recent lessons' mean scatter.
    settled_scatter: float = 0.0


@dataclass(frozen=True)
class Way:
    """One walker's rows of counts and log weight."""

    rows: np.ndarray
    events: int
    renewals: int
    arrived: bool


def follow(
    guide: Guide, splines: Splines, pupil: Pupil, walker: np.ndarray, rng: np.random.Generator
) -> Way:
    """Take one walker toward extinction, without splitting it."""
    terrain, kept = guide.terrain, []
    trace, scratch = np.empty((1024, len(terrain.sizes) + 1)), terrain.scratch()
    rows = walker[None], walker[None], np.empty((1, len(walker) + 1))
    stride, patience = max(round(pupil.renewals / _ROWS), 1), round(_PATIENCE * pupil.events)
    ln_weight, ln_gain, unfinished, events, renewals = 0.0, np.zeros(1), 1, 0, 0
    while unfinished and events < patience:
        limits, stream = (np.inf, patience - events), np.uint64(rng.integers(2**63))
        count, unfinished, traced = steer(
            terrain.layout, splines, scratch, rows, np.zeros(1, int), ln_gain, limits, stream, trace
        )
        trace[:traced, -1] += ln_weight
        kept.append(trace[np.r_[0 : traced - 1 : stride, traced - 1]])
        ln_weight, events, renewals = ln_weight + ln_gain[0], events + count, renewals + traced
    return Way(np.concatenate(kept), events, renewals, not unfinished)


def scouts(terrain: Terrain, walkers: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """These walkers, each with some closely tied clusters emptied, or with only those left.

    Walkers from home keep to the routes that the guide already favours. Scouts teach it the rest.
    """
    ties = (terrain.ties + terrain.ties.T).toarray() * (1 - np.eye(terrain.clusters))
    ties /= ties.sum(axis=1, keepdims=True) + 1e-300
    nearness = np.eye(terrain.clusters)[rng.integers(terrain.clusters, size=len(walkers))]
    for _ in range(3):
        nearness = nearness + nearness @ ties
    ranks = np.argsort(np.argsort(-(nearness + 1e-9) * rng.lognormal(size=nearness.shape)))
    # Small sets are as likely as large ones on a log scale, since the slowest routes have them.
    near = ranks < terrain.clusters ** rng.random((len(walkers), 1)) // 1
    alive = near ^ (rng.random((len(walkers), 1)) < 0.5)
    infected = walkers[:, len(terrain.recovery) : 2 * len(terrain.recovery)] == 0
    infected &= np.repeat(alive[:, terrain.group_cluster], terrain.sizes, axis=1)
    return terrain.walkers(infected[infected.any(axis=1)].astype(np.uint8))


def learn(guide: Guide, pupil: Pupil, ways: list[Way], scouted: Sequence[Way] = ()) -> None:
    """Correct the pupil's guide, or take the last correction back if it went badly wrong."""
    scatter = float(np.std([way.rows[-1, -1] for way in ways]))
    pupil.lessons += 1
    if not scatter < 2.5 * pupil.scatter + 1:
        pupil.coefficients, pupil.scatter = pupil.settled, 2 * pupil.scatter
        return
    pupil.scatter = scatter
    pupil.events = float(np.mean([way.events for way in ways])) + 10
    pupil.renewals = float(np.mean([way.renewals for way in ways]))
    recent = 4 / (pupil.lessons + 3)
    pupil.settled = pupil.settled + (pupil.coefficients - pupil.settled) * recent
    pupil.settled_scatter += (scatter - pupil.settled_scatter) * recent
    step = min(_WHOLE_STEPS / pupil.lessons, 1.0)
    pupil.coefficients = pupil.coefficients + _correction(guide, [*ways, *scouted], step)


def _correction(guide: Guide, ways: list[Way], step: float) -> np.ndarray:
    stride = max(sum(len(way.rows) for way in ways) // (_ROWS * len(ways)), 1)
    traces = [way.rows[np.r_[0 : len(way.rows) - 1 : stride, -1]] for way in ways]
    rows = np.concatenate(traces)
    goes_on = np.ones(len(rows), bool)
    goes_on[np.cumsum([len(trace) for trace in traces]) - 1] = False
    gains = np.diff(rows[:, -1]) * goes_on[:-1]
    # The mean weight must be kept, not its log. The linear end keeps one outlier from ruling.
    drifts = np.exp(np.minimum(gains, 1)) * np.maximum(gains, 1) - 1
    with one_blas_thread():
        features = guide.features(rows[:, :-1])
        here, changes = features[:, :-1], np.diff(features, axis=1) * goes_on[:-1]
        matrix = _PENALTY * np.eye(len(features)) - here @ changes.T
        correction = step * np.linalg.solve(matrix, here @ drifts.astype(np.float32))
        size = np.mean((correction.astype(np.float32) @ changes).astype(float) ** 4) ** 0.25
    return correction * _LARGEST_CHANGE / max(size, _LARGEST_CHANGE)
