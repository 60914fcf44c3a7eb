"""The results of a chain's passes, kept as running sums, and their means with errors."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from fadeout.verdict import calibration

BLOCKED, CURED, WIDTH, INFECTED, INFECTED_SQUARED, _CURED_SQUARED, _PASSES = range(7)
#: Running sums are stored at most this many times, and then thinned by half.
_MOST_MARKS = 512
#: A chain starts from too short a width. It is left out for these passes, or this share if more.
_BURN_IN, _BURN_IN_SHARE = 16, 0.1
#: The burn-in also lasts until the width first reaches this share of its mean in the later half.
_GROWN = 0.9
#: Few batches are long, and so allow for slow drifts. The error pools those of several chains.
_MOST_BATCHES, _SHORTEST_BATCH = 12, 5


class Mean(NamedTuple):
    value: float
    variance: float
    #: The degrees of freedom of `variance`.
    freedom: int


@dataclass
class PassSums:
    #: The sums over all passes, and over the first 0, `stride`, 2 `stride`… of them.
    sums: np.ndarray = field(default_factory=lambda: np.zeros(_PASSES + 1))
    marks: np.ndarray = field(default_factory=lambda: np.zeros((1, _PASSES + 1)))
    stride: int = 1

    @property
    def passes(self) -> int:
        return int(self.sums[_PASSES])

    def add(self, passes: np.ndarray) -> None:
        if not len(passes):
            return
        rows = [passes[name] for name in ("blocked", "cured", "width", "infected")]
        rows += [rows[INFECTED] ** 2, rows[CURED] ** 2, np.ones(len(passes))]
        sums = self.sums + np.cumsum(np.column_stack(rows), axis=0)
        self.sums = sums[-1].copy()
        self.marks = np.vstack([self.marks, sums[sums[:, _PASSES] % self.stride == 0]])
        while len(self.marks) > _MOST_MARKS:
            self.marks, self.stride = self.marks[::2], 2 * self.stride

    def average(self, column: int) -> float:
        """Over the passes after the burn-in."""
        kept = self.sums - self.marks[self._first_mark]
        return float(kept[column] / kept[_PASSES])

    def mean(self, weights: dict[int, float]) -> Mean:
        """The average of a weighted sum of columns, by batch means. It needs four passes."""
        kept = self.passes - self._first_mark * self.stride
        count = int(np.clip(kept // _SHORTEST_BATCH, 2, _MOST_BATCHES))
        edges = np.linspace(self._first_mark, len(self.marks) - 1, count + 1).round().astype(int)
        batches = np.diff(np.vstack([self.marks[edges[:-1]], self.sums]), axis=0)
        sizes = batches[:, _PASSES]
        means = batches[:, list(weights)] @ np.array(list(weights.values())) / sizes
        value = sizes @ means / kept
        return Mean(
            float(value), float(sizes @ (means - value) ** 2 / (count - 1) / kept), count - 1
        )

    @property
    def least_variance(self) -> float:
        """Of the average number cured. Even independent cures would scatter as a Poisson count."""
        kept = self.passes - self._first_mark * self.stride
        if kept >= calibration.FEW_PASSES:
            return 0.0
        scatter = self.average(_CURED_SQUARED) - self.average(CURED) ** 2
        return calibration.USUAL_CORRELATION * max(scatter, self.average(CURED)) / kept

    @property
    def start_error(self) -> float:
        """The share of a slope that the chain's start may still take from it."""
        left_out = self._first_mark * self.stride
        return float(
            calibration.START_BIAS
            * calibration.START_FADING
            * np.exp(-left_out / calibration.START_FADING)
            / (self.passes - left_out)
        )

    @property
    def _first_mark(self) -> int:
        widths = np.diff(self.marks[:, WIDTH])
        grown = np.argmax(widths >= _GROWN * widths[len(widths) // 2 :].mean()) * self.stride
        burn_in = max(_BURN_IN, _BURN_IN_SHARE * self.passes, int(grown))
        return int(min(burn_in, self.passes / 2) // self.stride)
