"""One run of learned splitting: draw walkers at home, and take them down to extinction."""

from dataclasses import dataclass

import numpy as np

from fadeout.kernels.moving import INFECTIOUS, INFECTIOUS_SQUARED
from fadeout.kernels.steered import steer
from fadeout.kernels.steering import Splines
from fadeout.methods.samplers.ancestry import ln_credits
from fadeout.methods.samplers.learned.guide import Guide
from fadeout.simulation.simulator import Simulator
from fadeout.support import clock

#: Replicas seen at each look. Those in a word share their noise, so more would add little.
_SEEN = 16
#: Walkers that wait their turn, which is the depth to which one may split within a level.
_WAITING = 24
#: A walker is given up at a level after this many times the events of a whole way down.
_PATIENCE = 2000


@dataclass(frozen=True)
class FirstWalkers:
    #: The steered kernel's rows, and which endemic state each one is a copy of.
    walkers: np.ndarray
    ancestors: np.ndarray
    #: The log of the rate of extinction if the guide were perfect, and the walkers' mean V.
    ln_rate: float
    value: float
    #: The sums of the infected count to the powers 0, 1 and 2, by the whole population's means.
    infected_sums: np.ndarray
    events: int


def infected_sums(trace: np.ndarray) -> np.ndarray:
    """Each step counts as the replicas of one look, as it does in older checkpoints."""
    return _SEEN * np.r_[len(trace), trace[:, [INFECTIOUS, INFECTIOUS_SQUARED]].sum(axis=0)]


def draw_walkers(
    simulator: Simulator,
    guide: Guide,
    splines: Splines,
    population: np.ndarray,
    spacing: float,
    size: int,
    rng: np.random.Generator,
) -> FirstWalkers:
    """Advance `population` in place, and look at it once for every two walkers."""
    network, seen, events, sums = guide.network, [], 0, np.zeros(3)
    for _ in range(max(size // 2, 1)):
        record = simulator.restarting(population, 0.0, spacing, 1, rng)
        events += record.events
        sums += infected_sums(record.trace)
        seen.append(population[:_SEEN].copy())
    rows = np.concatenate(seen)
    pieces = np.array_split(rows, 1 + rows.nbytes // 2**20)
    counts = np.concatenate([network.counts(network.infected(piece)) for piece in pieces])
    home = np.flatnonzero(network.at_home(counts))
    if not len(home):
        return FirstWalkers(np.empty((0, 0)), home, -np.inf, 0.0, sums, events)
    values = guide.values(splines, counts[home])
    shares = np.exp(values - values.max())
    chosen = _resample(shares, size, rng)
    ln_rate = values.max() + np.log(network.home_rate * shares.sum() / len(rows))
    walkers = network.walkers(network.infected(rows[home[chosen]]))
    return FirstWalkers(walkers, chosen, float(ln_rate), float(values[chosen].mean()), sums, events)


def descend(
    guide: Guide,
    splines: Splines,
    start: FirstWalkers,
    path_events: float,
    rng: np.random.Generator,
) -> tuple[np.ndarray, int, int]:
    """The log of each ancestor's share of the rate, the events, and the walkers given up."""
    if not len(start.ancestors):
        return np.empty(0), 0, 0
    network, before, ancestors = guide.network, start.walkers, start.ancestors
    after, waiting = np.empty_like(before), np.empty((_WAITING, before.shape[1] + 1))
    gains, ln_gains, scratch = np.ones(len(before)), np.empty(len(before)), network.scratch()
    ln_rate, all_events, all_stalled = start.ln_rate, 0, 0
    for level in _levels(start.value):
        clock.check()
        parents = _resample(gains, len(gains), rng)
        ancestors = ancestors[parents]
        events, stalled, _ = steer(
            network.layout,
            splines,
            scratch,
            (before, after, waiting),
            parents,
            ln_gains,
            (float(level), round(_PATIENCE * path_events)),
            np.uint64(rng.integers(2**63)),
            np.empty((0, 0)),
        )
        all_events, all_stalled = all_events + events, all_stalled + stalled
        if ln_gains.max() == -np.inf:
            return np.empty(0), all_events, all_stalled
        gains = np.exp(ln_gains - ln_gains.max())
        ln_rate += ln_gains.max() + np.log(gains.mean())
        before, after = after, before
    ln_weights = ln_rate + ln_gains - np.logaddexp.reduce(ln_gains)
    return ln_credits(ancestors, ln_weights), all_events, all_stalled


def _levels(start: float) -> np.ndarray:
    """V from `start` to 0, closest at first, where walkers are slowest and weights part most."""
    count = int(np.clip(1.5 * np.sqrt(max(-start, 0)), 3, 40))
    return np.r_[start * (1 - (np.arange(1, count) / count) ** 1.5), np.inf]


def _resample(weights: np.ndarray, count: int, rng: np.random.Generator) -> np.ndarray:
    """Systematic resampling, which never picks a weight of 0."""
    living = np.flatnonzero(weights)
    ends = np.cumsum(weights[living])
    picks = (np.arange(count) + rng.random()) * ends[-1] / count
    return living[np.searchsorted(ends[:-1], picks, side="right")]
