"""The exact event kernel that moves 64 replicas with each machine word.

It is Harris's graphical construction: recovery marks on nodes and transmission arrows on arcs
arrive as Poisson processes that do not depend on the state. With one word per node and one bit
per replica, a mark is `word = 0` and an arrow is `word[v] |= word[u]`. Each replica follows the
continuous-time process exactly. Replicas that share a word share their marks for one step, so
callers deal them to new words at every step, and take errors from independent runs.

Between steps a replica is a row of bits, in which position 64·column + bit is one node. The
transpose puts that node in cell bit·columns + column. One step of one word is:

1. Transpose 64 rows into one word per node.
2. Draw the step's number of marks, which is Poisson, and apply that many random marks in turn.
3. Transpose back, and measure each replica.

Each move in the table of states is a further kind of mark (`rules.py`), and a cycle changes the
rates of the arrows from slice to slice. The marks still do not depend on the state.
"""

from typing import NamedTuple

import numpy as np

from fadeout.kernels.bits import COLUMNS, choose, exchange_bits, exchange_bytes, popcount
from fadeout.kernels.draws import STRIDE, new_stream, random_bits, unit_interval
from fadeout.kernels.jit import allocator, inline, kernel, subroutine
from fadeout.kernels.rules import Rules, first_round, is_due, slice_at

#: The bits in a word: the replicas that move together, and so also the nodes in a row's column.
LANES = 64
#: Marks drawn at once: enough for the passes to vectorise, and 2 kB, so they stay in the cache.
_BATCH = 256
#: Below this chance of a cure, drawing the gaps between cures is faster than drawing for each case.
_RARE_CURE = 0.005
_NONE, _ONE, _ALL = np.uint64(0), np.uint64(1), np.uint64(2**64 - 1)
#: Room for a batch's sources and targets, and for two numbers on the way to each.
Batch = tuple[np.ndarray, np.ndarray]


class Marks(NamedTuple):
    """Everything that can happen. A mark at index k runs from `cells[k]` to `cells[k ^ 1]`."""

    #: First a pair for each node and each move of the table, and then the arcs. The source of such
    #: a pair is the first cell of an empty row, plus the move's number.
    cells: np.ndarray
    moves: int
    #: 1 if each pair serves both of its directions, else 2.
    arc_stride: int
    #: The summed rate of the moves, and the mean summed rate of all marks.
    move_rate: float
    total_rate: float
    #: If there are only a few different rates, the pairs are sorted by them into bands. A row holds
    #: where a band starts, with moves from 0 to 1 and arcs from 1 to 2; its cells for each unit of
    #: that; and its cells. Empty if all arcs have one rate and all moves too, or if there are many.
    bands: np.ndarray
    #: Alias tables over the pairs, if there are many rates.
    keep: np.ndarray
    alias: np.ndarray
    #: For each slice: its first arc, its number of arcs, and their summed rate.
    first_arcs: np.ndarray
    arcs: np.ndarray
    arc_rates: np.ndarray
    #: The mean number of marks from the start of the cycle to each of its edges.
    expected: np.ndarray
    rules: Rules


@allocator
def new_rows(rows: int, columns: int) -> np.ndarray:
    """Zeroed words that start on a cache line, which the transposes need for full speed."""
    words = np.empty(rows * columns + COLUMNS, np.uint64)
    words[:] = 0
    skip = -np.int64(words.ctypes.data // 8) % COLUMNS
    return words[skip : skip + rows * columns].reshape((rows, columns))


@subroutine
def copy_row(source: np.ndarray, target: np.ndarray) -> None:
    for column in range(len(source)):
        target[column] = source[column]


@kernel
def measure(row: np.ndarray, weights: np.ndarray) -> tuple[int, int]:
    """The cases in a replica, which are its bits in columns with a weight, and their weight."""
    infected = total = 0
    for column in range(len(row)):
        count = popcount(row[column])
        infected += count * (weights[column] > 0)
        total += count * np.int64(weights[column])
    return infected, total


@kernel
def move_words(
    marks: Marks,
    weights: np.ndarray,
    before: np.ndarray,
    parents: np.ndarray,
    after: np.ndarray,
    time: float,
    durations: np.ndarray,
    rng: np.random.Generator,
) -> tuple[np.ndarray, np.ndarray, int]:
    """`moving.propagate`, in which neighbours in `after` get different words."""
    replicas, columns = after.shape
    words = replicas // LANES
    # The extra row holds the empty cell.
    cells = new_rows(LANES + 1, columns).reshape(-1)
    own_rows, rows = np.empty(LANES, np.int64), np.empty(LANES, np.int64)
    for lane in range(LANES):
        own_rows[lane] = lane * columns
    batch = np.empty((2, _BATCH), np.uint32), np.empty((2, _BATCH))
    infected = np.empty(replicas, np.int64)
    progress = np.empty(replicas)
    events = 0
    for word in range(words):
        for lane in range(LANES):
            rows[lane] = parents[lane * words + word] * columns
        _transpose(before.reshape(-1), rows, cells, own_rows, cells, own_rows, columns)
        now, end = time, time + durations[word % len(durations)]
        number = first_round(marks.rules, now)
        while True:
            treats = is_due(marks.rules, number, end)
            until = max(number * marks.rules.every, now) if treats else end
            events += _spread(marks, cells, now, until, batch, rng)
            if not treats:
                break
            events += _treat(marks.rules, cells, new_stream(rng))
            now, number = until, number + 1
        for lane in range(LANES):
            rows[lane] = (lane * words + word) * columns
        _transpose(cells, own_rows, cells, own_rows, after.reshape(-1), rows, columns)
        for replica in range(word, replicas, words):
            infected[replica], progress[replica] = measure(after[replica], weights)
    return infected, progress, events


@kernel
def tally(rows: np.ndarray, counts: np.ndarray) -> None:
    """Add to `counts[column, bit]` the replicas in which that bit is set."""
    replicas, columns = rows.shape
    cells = new_rows(LANES, columns).reshape(-1)
    own_rows, starts = np.empty(LANES, np.int64), np.empty(LANES, np.int64)
    for first in range(0, replicas, LANES):
        for lane in range(LANES):
            own_rows[lane], starts[lane] = lane * columns, (first + lane) * columns
        _transpose(rows.reshape(-1), starts, cells, own_rows, cells, own_rows, columns)
        for bit in range(LANES):
            for column in range(columns):
                counts[column, bit] += popcount(cells[bit * columns + column])


@subroutine
def _transpose(
    source: np.ndarray,
    source_rows: np.ndarray,
    middle: np.ndarray,
    middle_rows: np.ndarray,
    target: np.ndarray,
    target_rows: np.ndarray,
    columns: int,
) -> None:
    for first in range(8):
        for column in range(0, columns, COLUMNS):
            exchange_bytes(source, source_rows, middle, middle_rows, first, column)
    for first in range(0, LANES, 8):
        for column in range(0, columns, COLUMNS):
            exchange_bits(middle, middle_rows, target, target_rows, first, column)


@allocator
def _spread(
    marks: Marks,
    cells: np.ndarray,
    time: float,
    end: float,
    batch: Batch,
    rng: np.random.Generator,
) -> int:
    """Apply the marks between two times. Slices may be far more than marks, so it skips ahead."""
    edges, expected = marks.rules.edges, marks.expected
    if not len(edges):
        count = rng.poisson(marks.total_rate * (end - time))
        return _apply_marks(marks, 0, cells, count, new_stream(rng), batch)
    start = np.floor(time / edges[-1]) * edges[-1]
    done, last = _expected_by(marks, time - start), _expected_by(marks, end - start)
    events = 0
    while True:
        done += rng.standard_exponential()
        if done >= last:
            return events
        while done >= expected[-1]:
            done, last = done - expected[-1], last - expected[-1]
        number = slice_at(expected, done)
        until = min(expected[number + 1], last)
        count = 1 + rng.poisson(until - done)
        events += _apply_marks(marks, number, cells, count, new_stream(rng), batch)
        done = until


@subroutine
def _expected_by(marks: Marks, time: float) -> float:
    edges = marks.rules.edges
    cycles = max(np.floor(time / edges[-1]), 0.0)
    time = max(time - cycles * edges[-1], 0.0)
    number = slice_at(edges, time)
    within = (time - edges[number]) * (marks.move_rate + marks.arc_rates[number])
    return float(cycles * marks.expected[-1] + marks.expected[number] + within)


@subroutine
def _apply_marks(
    marks: Marks, number: int, cells: np.ndarray, count: int, stream: np.uint64, batch: Batch
) -> int:
    """Work in short passes over a batch: they vectorise, and their cache misses overlap."""
    table = marks.cells
    sources, targets = batch[0][0], batch[0][1]
    empty = np.uint32(len(cells) // (LANES + 1) * LANES)
    events = 0
    for done in range(0, count, _BATCH):
        size = min(_BATCH, count - done)
        if len(marks.bands):
            _draw_by_band(marks, number, size, stream, sources, batch[1])
        else:
            _draw_evenly(marks, number, size, stream, sources)
        stream += np.uint64(size) * STRIDE
        if len(marks.keep):
            for slot in range(size):
                pair = sources[slot] >> np.uint32(1)
                chance = unit_interval(random_bits(stream + np.uint64(slot) * STRIDE))
                sources[slot] = 2 * choose(chance < marks.keep[pair], pair, marks.alias[pair])
            stream += np.uint64(size) * STRIDE
        for slot in range(size):
            mark = sources[slot]
            sources[slot], targets[slot] = table[mark], table[mark ^ np.uint32(1)]
        if not marks.rules.is_sis:
            events += _apply_by_table(marks.rules, cells, batch[0], size, stream)
            stream += np.uint64(size) * STRIDE
            continue
        for slot in range(size):
            source, target = sources[slot], targets[slot]
            old = cells[target]
            new = choose(source == empty, np.uint64(0), old | cells[source])
            cells[target] = new
            events += popcount(old ^ new)
    return events


@subroutine
def _draw_evenly(
    marks: Marks, number: int, size: int, stream: np.uint64, drawn: np.ndarray
) -> None:
    moves, stride, move_rate = marks.moves, marks.arc_stride, marks.move_rate
    arcs, total_rate = marks.arcs[number], move_rate + marks.arc_rates[number]
    first_arc = 2 * moves + marks.first_arcs[number] * stride
    moves_per_rate, arcs_per_rate = moves / move_rate, arcs / max(marks.arc_rates[number], 1e-300)
    last_move, last_arc = moves - 1.0, max(arcs - 1.0, 0.0)
    for slot in range(size):
        point = unit_interval(random_bits(stream + np.uint64(slot) * STRIDE)) * total_rate
        is_move = point < move_rate
        move = min(point * moves_per_rate, last_move)
        arc = min((point - move_rate) * arcs_per_rate, last_arc)
        index = np.int32(choose(is_move, move, arc))
        drawn[slot] = choose(is_move, 2 * index, first_arc + index * stride)


@subroutine
def _draw_by_band(
    marks: Marks, number: int, size: int, stream: np.uint64, drawn: np.ndarray, room: np.ndarray
) -> None:
    """Unlike an alias table, this reads no memory, which on a large network is most of the cost."""
    points, places, move_rate = room[0], room[1], marks.move_rate
    total_rate = move_rate + marks.arc_rates[number]
    per_move, per_arc = 1 / move_rate, 1 / max(marks.arc_rates[number], 1e-300)
    for slot in range(size):
        point = unit_interval(random_bits(stream + np.uint64(slot) * STRIDE)) * total_rate
        points[slot] = choose(
            point < move_rate, point * per_move, 1 + (point - move_rate) * per_arc
        )
        places[slot] = 0.0
    for band in range(len(marks.bands)):
        start, density, width = marks.bands[band, 0], marks.bands[band, 1], marks.bands[band, 2]
        for slot in range(size):
            place = (points[slot] - start) * density
            places[slot] += choose(place < 0, 0.0, choose(place > width, width, place))
    last, first_arc, directions = len(marks.cells) - 1, 2 * marks.moves, -marks.arc_stride
    for slot in range(size):
        index = np.int64(np.int32(places[slot]))
        index = choose(index > last, last, index)
        drawn[slot] = index & choose(index < first_arc, -2, directions)


@subroutine
def _apply_by_table(
    rules: Rules, cells: np.ndarray, batch: np.ndarray, size: int, stream: np.uint64
) -> int:
    """Moves that are in order need no looking up, and their own copy is up to twice as fast."""
    if rules.in_order:
        return _apply_moves(rules, cells, batch, size, stream, True)
    return _apply_moves(rules, cells, batch, size, stream, False)


@inline
def _apply_moves(
    rules: Rules, cells: np.ndarray, batch: np.ndarray, size: int, stream: np.uint64, in_order: bool
) -> int:
    """Every mark does the work of both an arrow and a move, which spares it a branch."""
    empty, case = np.uint64(len(cells) // (LANES + 1) * LANES), np.uint64(rules.case)
    last, infected = np.uint64(rules.states - 1), rules.moves[0, 1]
    vaccinated, leaky = np.uint64(rules.planes - 1), rules.efficacy > 0
    latent = np.uint64(max(rules.first_infectious - 1, 0))
    any_latent = _ALL if rules.first_infectious else _NONE
    events = 0
    for slot in range(size):
        source, target = min(np.uint64(batch[0, slot]), empty), np.uint64(batch[1, slot])
        caught = (
            cells[source + case] & ~(cells[source + latent] & any_latent) & ~cells[target + last]
        )
        if leaky:
            stops = unit_interval(random_bits(stream + np.uint64(slot) * STRIDE)) < rules.efficacy
            caught &= ~choose(stops, cells[target + vaccinated], _NONE)
        move = np.uint64(batch[0, slot]) - source
        left = move if in_order else rules.moves[move + _ONE, 0]
        up_to = cells[target + left] if in_order or left <= last else _ALL
        below = cells[choose(left > _NONE, target + left - _ONE, empty)]
        moved = choose(source == empty, up_to & ~below, _NONE)
        cells[target + infected] |= caught
        cells[target + last] |= caught
        plane = infected + _ONE
        while plane < last:
            cells[target + plane] |= caught
            plane += _ONE
        if in_order:
            cells[target + left] ^= moved
        elif moved:
            entered = rules.moves[move + _ONE, 1]
            if left > case >= entered:
                moved &= _with_a_case(rules, cells)
            for plane in range(min(left, entered), max(left, entered)):
                cells[target + plane] ^= moved
        events += popcount(caught | moved)
    return events


@subroutine
def _with_a_case(rules: Rules, cells: np.ndarray) -> np.uint64:
    """The replicas that are not extinct. Only in these may a move make a new case."""
    columns, alive = len(rules.treatable), _NONE
    for bit in range(LANES):
        for column in range(rules.case, columns, rules.planes):
            alive |= cells[bit * columns + column]
            if alive == _ALL:
                return alive
    return alive


def round_cost(rules: Rules) -> float:
    """About how many marks take as long as a round of treatment."""
    cells = LANES * len(rules.treatable)
    return 10 + 6 * cells * min(rules.cure / _RARE_CURE, 1)


@subroutine
def _treat(rules: Rules, cells: np.ndarray, stream: np.uint64) -> int:
    """One round, in which each replica has its own luck."""
    columns, events = len(rules.treatable), 0
    if rules.cure < _RARE_CURE:
        # Skip from one cure to the next, since such rounds may be very many.
        slot, per_cure = -1.0, -1 / np.log1p(-max(rules.cure, 1e-300))
        while True:
            stream += STRIDE
            slot += 1 + np.floor(-np.log1p(-unit_interval(random_bits(stream))) * per_cure)
            if slot >= LANES * LANES * columns:
                return events
            cell, lane = divmod(int(slot), LANES)
            if _is_treatable(rules, cell // columns, cell % columns):
                events += _cure(rules, cells, cell, cells[cell] & (_ONE << np.uint64(lane)))
    for bit in range(LANES):
        for column in range(columns):
            if not _is_treatable(rules, bit, column):
                continue
            # Each case takes the k-th binary digit of the chance with probability 2⁻ᵏ.
            cell, digits = bit * columns + column, rules.cure
            undecided, cured = cells[cell], _NONE
            while undecided:
                stream += STRIDE
                coins, digit = random_bits(stream), digits >= 0.5
                cured |= choose(digit, undecided & coins, _NONE)
                undecided &= ~coins
                digits = 2 * digits - digit
            events += _cure(rules, cells, cell, cured)
    return events


@inline
def _is_treatable(rules: Rules, bit: int, column: int) -> bool:
    return bool((rules.treatable[column] >> np.uint64(bit)) & _ONE)


@inline
def _cure(rules: Rules, cells: np.ndarray, cell: int, cured: np.uint64) -> int:
    for plane in range(rules.cured):
        cells[cell - rules.case + plane] &= ~cured
    return popcount(cured)
