"""The walk of kernels/tilted.py and kernels/descent.py in plain Python: slow, and easy to check.

Every rate is worked out again at every event, and ∫G dt is summed over real waiting times, where
the kernel has rounding, phantom events and probes. The two agree in the mean, not draw by draw.
"""

from dataclasses import dataclass

import numpy as np

from fadeout.kernels.tilted import HEAVY, LIGHT


@dataclass(frozen=True)
class Stage:
    """One level's task. A state is a mask of the infected nodes."""

    #: Entry [u, v] is the rate at which u infects v.
    rates: np.ndarray
    recovery: np.ndarray
    #: Each node's share of the progress.
    importance: np.ndarray
    #: θ for each tilt and node. This and the rest are as in `Tilts`.
    exponent: np.ndarray
    low: np.ndarray
    high: np.ndarray
    home: int
    check_rate: float

    def flip_rates(self, infected):
        """The true rate at which each node changes its state."""
        return np.where(infected, self.recovery, infected @ self.rates)

    def loss_rate(self, infected):
        return self.check_rate if infected @ self.importance >= self.home else 0.0

    def has_arrived(self, infected):
        return infected @ self.importance < self.low[-1]


def descend(stage, start, rng):
    """One parent's end state and weight, which is 0 if none of its walkers arrives."""
    end, total = start, 0.0
    for infected, weight in arrivals(stage, start, rng):
        total += weight
        if rng.random() < weight / total:
            end = infected
    return end, total


def arrivals(stage, start, rng):
    """A walker weighs `factor` · `jumps`: the likelihood ratios of its waits and of its events."""
    waiting = [(start, len(stage.low) - 1, 1.0, 1.0)]
    while waiting:
        infected, tilt, factor, jumps = waiting.pop()
        progress = infected @ stage.importance
        if stage.has_arrived(infected):
            yield infected, factor * jumps
        elif factor >= HEAVY:
            waiting += [(infected, tilt, factor / 2, jumps)] * 2
        elif factor <= LIGHT:
            if rng.random() < factor:
                waiting.append((infected, tilt, 1.0, jumps))
        elif progress < stage.low[tilt]:
            waiting.append((infected, tilt + 1, factor, jumps))
        elif progress >= stage.high[tilt]:
            waiting.append((infected, tilt - 1, factor, jumps))
        else:
            infected, of_wait, of_jump = tilted_event(stage, infected, stage.exponent[tilt], rng)
            waiting.append((infected, tilt, factor * of_wait, jumps * of_jump))


def tilted_event(stage, infected, exponent, rng):
    """The next state, and the likelihood ratios of the wait and of the event."""
    true = stage.flip_rates(infected)
    tilted = true * np.exp(np.where(infected, -exponent, exponent))
    wait = rng.exponential(1 / tilted.sum())
    node = np.searchsorted(tilted.cumsum(), rng.random() * tilted.sum(), side="right")
    gain = tilted.sum() - true.sum() - stage.loss_rate(infected)
    return infected ^ (np.arange(len(true)) == node), np.exp(gain * wait), true[node] / tilted[node]
