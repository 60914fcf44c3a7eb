"""Learn the guide from its own walkers, by policy iteration.

Under a perfect guide, a walker's weight has no drift anywhere. Each iteration runs walkers from
home to extinction, and least-squares temporal differences (Bradtke and Barto, 1996) find the
correction that would have removed the drift along their paths. No guide biases the estimate; a poor
one only scatters it.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fadeout.kernels.steered import steer
from fadeout.kernels.steering import Splines
from fadeout.methods.samplers.learned.guide import Guide
from fadeout.methods.samplers.learned.network import SteeredNetwork
from fadeout.support.blas import one_blas_thread

#: A correction of the likely size costs as much as this many walkers' evidence.
_PENALTY = 5.0
#: The most that a correction may change V between neighbouring rows, as a fourth-power mean.
_LARGEST_CHANGE = 0.5
#: So many iterations take whole steps. Later steps shrink, which averages their noise away.
_WHOLE_STEPS = 6
#: Rows kept of each walker's path. More cost time, and teach no more.
_ROWS = 64
#: A walker is given up after this many times the events of one in the last iteration.
_PATIENCE = 12


@dataclass
class GuideFit:
    coefficients: np.ndarray
    #: The recent iterations' mean coefficients, which are less noisy than the last.
    settled: np.ndarray
    #: In the last iteration: a walker's events and renewals, and the scatter of its log weight.
    events: float
    renewals: float = 0.0
    scatter: float = 1e9
    iterations: int = 0
    #: The recent iterations' mean scatter.
    settled_scatter: float = 0.0


@dataclass(frozen=True)
class Path:
    """One walker's rows of counts and log weight."""

    rows: np.ndarray
    events: int
    renewals: int
    arrived: bool


def follow(
    guide: Guide,
    splines: Splines,
    guide_fit: GuideFit,
    walker: np.ndarray,
    rng: np.random.Generator,
) -> Path:
    """Take one walker toward extinction, without splitting it."""
    network, kept = guide.network, []
    trace, scratch = np.empty((1024, len(network.sizes) + 1)), network.scratch()
    rows = walker[None], walker[None], np.empty((1, len(walker) + 1))
    stride, patience = (
        max(round(guide_fit.renewals / _ROWS), 1),
        round(_PATIENCE * guide_fit.events),
    )
    ln_weight, ln_gain, unfinished, events, renewals = 0.0, np.zeros(1), 1, 0, 0
    while unfinished and events < patience:
        limits, stream = (np.inf, patience - events), np.uint64(rng.integers(2**63))
        count, unfinished, traced = steer(
            network.layout, splines, scratch, rows, np.zeros(1, int), ln_gain, limits, stream, trace
        )
        trace[:traced, -1] += ln_weight
        kept.append(trace[np.r_[0 : traced - 1 : stride, traced - 1]])
        ln_weight, events, renewals = ln_weight + ln_gain[0], events + count, renewals + traced
    return Path(np.concatenate(kept), events, renewals, not unfinished)


def exploring_starts(
    network: SteeredNetwork, walkers: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    """These walkers, each with some closely tied clusters emptied, or with only those left.

    Walkers from home keep to the routes that the guide already favours. These teach it the rest.
    """
    ties = (network.ties + network.ties.T).toarray() * (1 - np.eye(network.clusters))
    ties /= ties.sum(axis=1, keepdims=True) + 1e-300
    nearness = np.eye(network.clusters)[rng.integers(network.clusters, size=len(walkers))]
    for _ in range(3):
        nearness = nearness + nearness @ ties
    ranks = np.argsort(np.argsort(-(nearness + 1e-9) * rng.lognormal(size=nearness.shape)))
    # Small sets are as likely as large ones on a log scale, since the slowest routes have them.
    near = ranks < network.clusters ** rng.random((len(walkers), 1)) // 1
    alive = near ^ (rng.random((len(walkers), 1)) < 0.5)
    infected = walkers[:, len(network.recovery) : 2 * len(network.recovery)] == 0
    infected &= np.repeat(alive[:, network.group_cluster], network.sizes, axis=1)
    return network.walkers(infected[infected.any(axis=1)].astype(np.uint8))


def learn(
    guide: Guide, guide_fit: GuideFit, paths: list[Path], explored: Sequence[Path] = ()
) -> None:
    """Correct the guide, or take the last correction back if it went badly wrong."""
    scatter = float(np.std([path.rows[-1, -1] for path in paths]))
    guide_fit.iterations += 1
    if not scatter < 2.5 * guide_fit.scatter + 1:
        guide_fit.coefficients, guide_fit.scatter = guide_fit.settled, 2 * guide_fit.scatter
        return
    guide_fit.scatter = scatter
    guide_fit.events = float(np.mean([path.events for path in paths])) + 10
    guide_fit.renewals = float(np.mean([path.renewals for path in paths]))
    recent = 4 / (guide_fit.iterations + 3)
    guide_fit.settled = guide_fit.settled + (guide_fit.coefficients - guide_fit.settled) * recent
    guide_fit.settled_scatter += (scatter - guide_fit.settled_scatter) * recent
    step = min(_WHOLE_STEPS / guide_fit.iterations, 1.0)
    guide_fit.coefficients = guide_fit.coefficients + _correction(guide, [*paths, *explored], step)


def _correction(guide: Guide, paths: list[Path], step: float) -> np.ndarray:
    stride = max(sum(len(path.rows) for path in paths) // (_ROWS * len(paths)), 1)
    traces = [path.rows[np.r_[0 : len(path.rows) - 1 : stride, -1]] for path in paths]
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
