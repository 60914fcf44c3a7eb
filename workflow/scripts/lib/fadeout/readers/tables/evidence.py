"""How much two columns look like the two ends of edges, in bits.

Ends come from one set of nodes, are seldom equal, and are often written in order. Each of these
lets a pair of columns be described more briefly than two unrelated columns can be. The bits saved
are a log likelihood ratio (Rissanen's minimum description length), so the signs add up, and a few
rows give little evidence while many give much.
"""

import math
import re
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from fadeout.readers.moments import is_moment
from fadeout.readers.tables.layout import is_missing, is_number

Kind = Literal["whole", "fraction", "moment", "text"]

UNIX_TIMES = (3e8, 5e9)
#: The price of a less usual account, such as two unlike sets of nodes: about 1 list in 16.
UNUSUAL = -4.0
#: Few lists have loops, and fewer have many.
_HAS_LOOPS = -6.0
#: A study's design can cause or prevent repeats in any two columns, so that sign is kept weak.
_MOST_FOR_REPEATS = 6.0
#: How readily a column takes new values: from nearly never, to as if it had no memory.
_NOVELTIES = (0.5, 2.0, 8.0, 32.0, 256.0, 4096.0, 1e8)
#: The names that a column of text might have held, for each one that it does.
_TEXTS_PER_CELL = 100
_MOMENT = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}([ T].*)?|\d+:\d\d(:[\d.]+)?( ?[AP]M)?")
_BITS = 1 / math.log(2)


@dataclass(frozen=True, eq=False)
class Column:
    kind: Kind
    #: Numbers as they are, and text by its rank in the table. NaN where a cell is of no use.
    values: np.ndarray

    @cached_property
    def known(self) -> np.ndarray:
        return self.values[~np.isnan(self.values)]

    @property
    def is_complete(self) -> bool:
        return len(self.known) == len(self.values)

    @cached_property
    def is_sorted(self) -> bool:
        """Either way. Files of several days may start again now and then."""
        steps = np.diff(self.known)
        rises, falls = np.count_nonzero(steps > 0), np.count_nonzero(steps < 0)
        return bool(min(rises, falls) <= (rises + falls) // 10)

    @property
    def rises(self) -> bool:
        """Over enough rows that chance would seldom sort them."""
        steps = np.diff(self.known)
        return bool(len(steps) >= 4 and steps.min() >= 0 and steps.max() > 0)

    @cached_property
    def is_clock(self) -> bool:
        """Dates, Unix times, or the ticks of a sensor that scans every 5 seconds or more."""
        if self.kind != "whole" or not len(self.known):
            return self.kind == "moment"
        low, high = self.known.min(), self.known.max()
        # Unix times of one study agree in their first digits, and long ids do not.
        unix = any(UNIX_TIMES[0] < low / unit and high / unit < UNIX_TIMES[1] for unit in (1, 1e3))
        # A few ids may be evenly spaced by chance, but are seldom all round.
        ticks = np.gcd.reduce((self.known - low).astype(np.int64)) >= 5 and (
            len(np.unique(self.known)) > 5 or (self.is_sorted and not (self.known % 10).any())
        )
        return bool(ticks or (unix and high < 1.5 * low))


@dataclass(frozen=True)
class Evidence:
    #: Bits saved by taking both columns from one set of nodes.
    likeness: float = -math.inf
    #: Whether the first is always the smaller.
    ascending: bool = False
    loops: int = 0
    #: The loops that unrelated columns with these values would have.
    chance_loops: float = 0.0
    repeated: bool = False
    #: Bits for listing each pair once, as networks do, or again and again, as contacts do.
    repeats: float = 0.0

    @property
    def comparable(self) -> bool:
        """Whether the columns hold the same kind of value."""
        return self.likeness > -math.inf

    @property
    def avoids_loops(self) -> bool:
        return 4 * self.loops <= self.chance_loops

    def bits(self, if_unlike: float = UNUSUAL) -> float:
        """All the signs together. `if_unlike` is the price of calling the columns two sets."""
        likeness = max(self.likeness, if_unlike)
        surprise = _surprise(self.loops, self.chance_loops)
        if self.loops > self.chance_loops:
            # Columns that agree more than by chance are attributes, such as the two classes.
            return max(likeness - 4 * surprise, if_unlike) + _HAS_LOOPS - math.log2(self.loops)
        penalty = _HAS_LOOPS - math.log2(self.loops) if self.loops else 0.0
        return likeness + surprise + penalty + self.repeats


def as_columns(cells: list[list[str]]) -> list[Column]:
    """From the text of each column."""
    ranks = {text: rank for rank, text in enumerate(sorted(set().union(*cells)))}
    return [_column(texts, ranks) for texts in cells]


def weigh(first: Column, second: Column) -> Evidence:
    both = ~(np.isnan(first.values) | np.isnan(second.values))
    a, b = first.values[both], second.values[both]
    if first.kind != second.kind or not len(a):
        return Evidence()
    names, codes = np.unique(np.r_[a, b], return_inverse=True)
    left, right = codes.reshape(2, -1)
    counts = [np.bincount(side, minlength=len(names)).astype(float) for side in (left, right)]
    repeats = _couples(np.unique(left * len(names) + right, return_counts=True)[1])
    by_chance = _couples(counts[0]) * _couples(counts[1]) / max(_couples(np.array([len(a)])), 1)
    telling = repeats == 0 or repeats > by_chance
    return Evidence(
        _likeness(a, b, first.kind == "whole"),
        bool((a < b).all()),
        int(np.count_nonzero(a == b)),
        float((counts[0] * counts[1]).sum() / len(a)),
        repeats > 0,
        min(_surprise(repeats, by_chance), _MOST_FOR_REPEATS) if telling else 0.0,
    )


def _couples(counts: np.ndarray) -> float:
    return float((counts * (counts - 1)).sum() / 2)


def _surprise(seen: float, expected: float) -> float:
    """Bits by which a Poisson count prefers its own rate to the expected one."""
    return _BITS * (expected - seen + (seen * math.log(seen / expected) if seen else 0))


def _column(texts: list[str], ranks: dict[str, int]) -> Column:
    filled = {text for text in set(texts) if not is_missing(text)}
    numbers = {text: _number(text) for text in filled if is_number(text)}
    numbers = {text: value for text, value in numbers.items() if abs(value) < 2**53}
    kind: Kind
    # A few stray words, such as a total or a repeated header, do not make a column text.
    if len(numbers) > 2 * (len(filled) - len(numbers)):
        kind = "whole" if all(value.is_integer() for value in numbers.values()) else "fraction"
    else:
        kind = "moment" if filled and all(map(_is_dated, filled)) else "text"
        numbers = {text: ranks[text] for text in filled}
    return Column(kind, np.array([numbers.get(text, np.nan) for text in texts], float))


def _is_dated(text: str) -> bool:
    """Its shape is enough: one impossible date does not make a column of nodes."""
    return bool(_MOMENT.fullmatch(text)) or is_moment(text)


def _number(text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return math.nan


def _likeness(a: np.ndarray, b: np.ndarray, whole: bool) -> float:
    def space(values: np.ndarray) -> tuple[float, float]:
        return _range(values) if whole else (_TEXTS_PER_CELL * len(a), 0.0)

    def from_range(*columns: np.ndarray) -> float:
        size, preamble = space(np.concatenate(columns))
        return preamble + sum(_length(values, size) for values in columns)

    def from_roster(*columns: np.ndarray) -> float:
        names = np.unique(np.concatenate(columns))
        roster = from_range(names) - _BITS * math.lgamma(len(names) + 1)
        return roster + sum(_length(values, len(names)) for values in columns)

    def alone(values: np.ndarray) -> float:
        return min(from_range(values), from_roster(values))

    lengths = alone(a), alone(b)
    accounts = [
        alone(np.r_[a, b]) - _order_bits(int((a < b).sum()), int((a > b).sum())),
        # Senders and receivers may be the same nodes, but not equally busy.
        min(from_range(a, b), from_roster(a, b)) - UNUSUAL,
    ]
    if (a <= b).all() and a.max() > b.min():
        # However unlike the columns are, shuffling them would put some rows out of order.
        in_order = np.searchsorted(np.sort(a), b, "right").sum() / len(a) ** 2
        accounts.append(sum(lengths) + len(a) * math.log2(in_order) - UNUSUAL)
    if whole and np.isin(a, b).any():
        # In chains, lattices and households, neighbours have nearby numbers.
        accounts.append(max(lengths) + alone(b - a) - UNUSUAL)
    return float(sum(lengths) - min(accounts))


def _order_bits(rising: int, falling: int) -> float:
    """It takes a bit a row to say which end comes first, unless one nearly always does."""
    rows = rising + falling
    ln_ways = math.lgamma(rows + 2) - math.lgamma(rising + 1) - math.lgamma(falling + 1)
    return max(rows - (_BITS * ln_ways + 1 if rising and falling else 1), 0)


def _length(values: np.ndarray, size: float) -> float:
    """Bits to write down values from a set of this size, when those seen before tend to recur.

    This is the Chinese restaurant process, averaged over its one parameter.
    """
    times, how_many = np.unique(np.unique(values, return_counts=True)[1], return_counts=True)
    ln_chances = [
        math.lgamma(novelty)
        - math.lgamma(novelty + len(values))
        + sum(
            number * (math.lgamma(novelty / size + count) - math.lgamma(novelty / size))
            for count, number in zip(times.tolist(), how_many.tolist(), strict=True)
        )
        for novelty in _NOVELTIES
    ]
    return -_BITS * (np.logaddexp.reduce(ln_chances) - math.log(len(_NOVELTIES)))


def _range(values: np.ndarray) -> tuple[float, float]:
    """How many whole numbers the values span, and the bits that say where they lie."""
    size = np.ptp(values) + 1
    # The ends of the range need only be as exact as the gaps between values.
    gap = max(size / len(values), 1)
    return size, math.log2(2 + abs(values.min()) / gap) + math.log2(2 + size / gap)
