"""Which two columns hold the ends of the edges, when no header says so.

The first two do, unless the values speak against them. Rows of `time i j` are the usual rival.
"""

import math
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from fadeout.readers.tables.evidence import UNUSUAL, Column, Evidence, weigh

Pair = tuple[int, int]

# All in bits. They were set on generated lists of many kinds, like those in the tests, so that a
# question is far commoner than a wrong reading.
#: Odds of a million to 1. A rival with a smaller lead is a question for the user.
_BEYOND_DOUBT = 20.0
#: For a first column of dates, Unix times or round ticks, which ids seldom are.
_CLOCK = 15.0
#: Against a layout that is neither `i j` nor `time i j`, once the usual pair is suspect.
_RARE_LAYOUT = 5.0
#: What the usual pair must show to be read although its first column is sorted, as times are.
_USUAL_LEAD = 7.0
#: Shorter tables are typed by hand, and say too little to be doubted for being sorted.
_FEWEST_ROWS = 5
#: Fewer rows of `time i j` can look like a list of edges by chance.
FEW_ROWS = 20
#: Ends lie side by side, or with a few of each node's attributes between them.
_WIDEST_GAP = 4


@dataclass(frozen=True)
class Reading:
    ends: Pair
    #: Where the evidence does not settle it, another reading. `ends` is then the likelier.
    rival: Pair | None = None


def judge(columns: dict[int, Column], usual: Pair, *, favoured: bool = False) -> Reading:
    """`usual` is the pair that is read if nothing speaks against it.

    It is `favoured` if a header or an option points to it. Only strong evidence then raises a
    question, and none overrules it.
    """
    own = weigh(columns[usual[0]], columns[usual[1]])
    rivals = {
        (a, b): weigh(columns[a], columns[b])
        for a, b in combinations(columns, 2)
        if (a, b) != usual and b - a <= _WIDEST_GAP and _may_be_ends(columns[a], columns[b])
    }
    leads = {pair: _lead(columns, usual, own, pair, found) for pair, found in rivals.items()}
    if favoured:
        leads = {pair: lead - _BEYOND_DOUBT for pair, lead in leads.items()}
    if max(leads.values(), default=-math.inf) < -_USUAL_LEAD:
        return Reading(usual)
    # A name and its code may both be given. The one without gaps is safer.
    whole = {pair for pair in leads if all(columns[c].is_complete for c in pair)}
    best = max(leads, key=lambda pair: (leads[pair] > 0 and pair in whole, leads[pair]))
    if leads[best] < 0:
        plain = len(columns) == 3 and _is_plain_list(columns, usual, own, rivals[best])
        return Reading(usual, None if plain else best)
    first, second = (columns[column] for column in usual)
    found, timed = rivals[best], _is_time(first, second)
    sure = (
        not favoured
        and len(first.values) >= _FEWEST_ROWS
        and _follows_a_time(columns, usual, best)
        and leads[best] > _BEYOND_DOUBT
        and (found.likeness > 0 or (timed and found.chance_loops > 0))
        and 50 * found.loops <= found.chance_loops
        and not _holds_up(own)
        # A row for each node, with two neighbours, looks like a row number and a pair.
        and (own.loops or own.likeness < UNUSUAL or len(np.unique(first.known)) < len(first.known))
        # Weights can be spread like ids, so likeness alone is not enough.
        and (timed or own.loops or found.ascending or found.chance_loops > 3)
    )
    return Reading(best, None if sure else usual)


def likeliest(columns: dict[int, Column], pairs: list[Pair], loops_too: bool = False) -> list[Pair]:
    """The best two of these pairs. Those that share no values, or no kind of value, come last."""
    usable = [pair for pair in pairs if loops_too or _may_be_ends(*(columns[c] for c in pair))]
    bits = {pair: weigh(*(columns[c] for c in pair)).bits(3 * UNUSUAL) for pair in usable}

    def rank(pair: Pair) -> tuple[bool, float]:
        return bits[pair] > 0 and all(columns[c].is_complete for c in pair), bits[pair]

    return sorted(usable, key=rank, reverse=True)[:2]


def is_attribute(columns: dict[int, Column], pair: Pair, of: Pair) -> bool:
    """Whether one pair describes the nodes of another, as their classes or their ages do."""
    if any(columns[a].kind != columns[b].kind for a, b in (pair, of)):
        return False
    values, nodes = (np.r_[columns[a].values, columns[b].values] for a, b in (pair, of))
    known = ~(np.isnan(values) | np.isnan(nodes))
    values, nodes = values[known], nodes[known]
    names = len(np.unique(nodes))
    # Nodes that never come again would agree with anything.
    tested = len(nodes) - names >= 3 or (columns[pair[0]].values == columns[pair[1]].values).any()
    return bool(tested and len(np.unique(values)) < names == len(np.unique(nodes + 1j * values)))


def _is_plain_list(columns: dict[int, Column], usual: Pair, own: Evidence, rival: Evidence) -> bool:
    """Whether a short `i j weight` shows a sign that `time i j` hardly ever has by chance."""
    first, second = (columns[column].values for column in usual)
    # The edge that closes a ring is often the one that is written the other way round.
    in_order = (first < second)[:-1].all() and (first[-1] < second[-1] or second[-1] == first[0])
    chained = in_order and np.isin(first, second).any()
    return not (own.loops or own.repeated) and bool(chained or rival.loops)


def _lead(
    columns: dict[int, Column], usual: Pair, own: Evidence, pair: Pair, found: Evidence
) -> float:
    """The bits by which a rival beats the usual pair, with how common its layout is counted in."""
    if found.likeness < 2 * UNUSUAL and not found.chance_loops and _may_be_time(columns[pair[1]]):
        return -math.inf
    # Two sets of nodes are numbered one after the other. Sets that overlap are likelier to be
    # one than sets that do neither.
    oddity = 1 if found.ascending else 2 if found.chance_loops else 3
    lead = found.bits(oddity * UNUSUAL) - own.bits()
    first, second = (columns[column] for column in usual)
    if _follows_a_time(columns, usual, pair):
        if _is_time(first, second):
            return lead + _CLOCK
        return _lead_after_steps(first, own, found, lead)
    dated = {column for column in usual if columns[column].kind == "moment"}
    if dated and dated.isdisjoint(pair) and found.avoids_loops:
        return max(lead, 0) + _BEYOND_DOUBT  # Dates are no nodes, whatever their header says.
    if not found.avoids_loops or found.likeness < UNUSUAL:
        return -math.inf
    if first.rises and columns[pair[1]].rises and usual[0] in pair:
        return -math.inf  # Any two columns that count up look alike.
    if usual[1] not in pair:
        if is_attribute(columns, pair, of=usual) or _is_edges_span(columns, usual, own, pair):
            return -math.inf
        unmistakable = first.is_clock or not found.ascending
        if first.is_sorted and _is_interval(first, second) and unmistakable:
            return found.bits() - _BEYOND_DOUBT  # Rows of `start end i j`.
        if _holds_up(own) and not (_opens_with_times(first, second) and first.is_clock):
            return -math.inf
    suspect = (pair[0] == usual[1] and own.loops) or _is_time(first, second) or not own.comparable
    return lead - (_RARE_LAYOUT if suspect else _BEYOND_DOUBT)


def _lead_after_steps(first: Column, own: Evidence, found: Evidence, lead: float) -> float:
    """A sorted first column may hold time steps, or the sources of a sorted list of edges."""
    is_unlike = found.likeness < 2 * UNUSUAL
    if is_unlike and np.ptp(first.known) == 0 and not own.loops:
        return -math.inf  # A star, not one moment.
    # Loops and repeats are normal beside a time, but odd in a list of edges.
    as_good = not is_unlike or (found.repeated and own.likeness < UNUSUAL)
    odd = own.loops or (own.repeated and (as_good or len(first.values) < FEW_ROWS))
    if not found.loops and (odd or (found.likeness > 0 and lead > -_BEYOND_DOUBT / 2)):
        return max(lead, -_USUAL_LEAD)
    return lead


def _follows_a_time(columns: dict[int, Column], usual: Pair, pair: Pair) -> bool:
    """Whether the pair would make the rows `time i j`."""
    if pair != tuple(column for column in columns if column >= usual[1])[:2]:
        return False
    first, second, third = (columns[column] for column in (usual[0], *pair))
    rows = len(first.values)
    apart = first.known.max(initial=0) < min(second.known.min(), third.known.min())
    telling = rows >= _FEWEST_ROWS or (
        rows > 2 and apart and np.isin(second.known, third.known).any()
    )
    return bool(first.is_sorted and telling) or _is_time(first, second)


def _is_edges_span(columns: dict[int, Column], usual: Pair, own: Evidence, pair: Pair) -> bool:
    """Whether a later pair says when the edge starts and ends."""
    if _opens_with_times(*(columns[column] for column in usual)) and own.likeness < UNUSUAL:
        return False
    return _is_interval(*(columns[column] for column in pair))


def _opens_with_times(first: Column, second: Column) -> bool:
    return first.is_sorted and (second.is_sorted or second.is_clock)


def _is_interval(start: Column, end: Column) -> bool:
    """Whether the second is always a little more than the first, as an end is than its start."""
    if start.kind != "whole" or end.kind != "whole":
        return False
    lengths = (end.values - start.values)[~np.isnan(end.values - start.values)]
    return bool(
        len(lengths) and lengths.min() >= 0 and 4 * np.median(lengths) < np.ptp(start.known)
    )


def _may_be_time(column: Column) -> bool:
    years = column.kind == "whole" and 1800 < column.known.min() <= column.known.max() < 2100
    return column.is_clock or bool(years)


def _holds_up(evidence: Evidence) -> bool:
    return evidence.likeness > 0 and evidence.avoids_loops


def _is_time(first: Column, second: Column) -> bool:
    """Round, long or fractional numbers are times only if the ids beside them are not so too."""
    if first.kind == "fraction":
        return second.kind != "fraction"
    all_round = second.kind == "whole" and not (np.r_[first.known, second.known] % 10).any()
    return first.is_clock and not (second.is_clock or all_round)


def _may_be_ends(a: Column, b: Column) -> bool:
    if a.kind != b.kind or a.kind in ("fraction", "moment"):
        return False
    filled = all(2 * len(column.known) > len(column.values) for column in (a, b))
    return filled and (a.is_clock or not b.is_clock)
