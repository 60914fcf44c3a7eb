"""The exact event kernel whose cost follows the number infected.

It is Gillespie's method with rejection (Cota and Ferreira, Comput. Phys. Commun. 219, 303, 2017),
on the same rows of bits as `sis.py`. Nodes that are not susceptible are kept in groups, by state
and by their total rate, as in spreading_CR (St-Onge et al., 2019). One event is:

1. Choose a group by its size times its highest rate, and one of its nodes at random.
2. By that node's own rates, make one of its moves, try one of its arcs, or do nothing.

If the table has moves out of S, all nodes stay listed for them, and those not in S do nothing.
Unlike those of one word in `sis.py`, replicas share no random number.
"""

from typing import Any, NamedTuple

import numpy as np

from fadeout.kernels.bits import lowest_bit, prefetch
from fadeout.kernels.draws import STRIDE, new_stream, random_bits, unit_interval
from fadeout.kernels.jit import inline, kernel, subroutine
from fadeout.kernels.rules import Rules, first_round, is_due, slice_at
from fadeout.kernels.sis import copy_row

_ONE = np.uint64(1)
ALWAYS = 2**30


class Neighbours(NamedTuple):
    """A node is known by the position of its first state's bit in a row."""

    #: By node: its first arc, its number of arcs, their summed rate, and its recovery rate.
    nodes: np.ndarray
    #: By arc: its target. Unless all have one rate, also an alias table over each node's arcs: a
    #: threshold out of `ALWAYS`, and the target to take above it. One read then fetches all three.
    arcs: np.ndarray
    #: By state, the rate of leaving it; and by row of `rules.moves`, that move's. Each is a fixed
    #: rate, and a factor on the node's recovery rate.
    leaving: np.ndarray
    move_rates: np.ndarray
    #: By state: its first row in `rules.moves`, which is sorted by source.
    first_moves: np.ndarray
    #: The members of the groups of S, which are the last and never change.
    everyone: np.ndarray
    #: Entry [state, node] is the node's group while it is in that state.
    groups: np.ndarray
    #: By group: its state, its highest total rate, and where its members are listed.
    group_states: np.ndarray
    ceilings: np.ndarray
    starts: np.ndarray
    rules: Rules


@kernel
def move_each(
    graph: Neighbours,
    weights: np.ndarray,
    before: np.ndarray,
    parents: np.ndarray,
    after: np.ndarray,
    time: float,
    durations: np.ndarray,
    rng: np.random.Generator,
) -> tuple[np.ndarray, np.ndarray, int]:
    """`moving.propagate`, for one replica after another."""
    rules, replicas = graph.rules, len(after)
    members, sizes = np.empty(graph.starts[-1], np.int32), np.empty(len(graph.ceilings), np.int64)
    infected, progress = np.empty(replicas, np.int64), np.empty(replicas)
    for place in range(len(graph.everyone)):
        members[len(members) - len(graph.everyone) + place] = graph.everyone[place]
    events = 0
    for replica in range(replicas):
        row = after[replica]
        copy_row(before[parents[replica]], row)
        _list(graph, row, members, sizes)
        now, end = time, time + durations[replica % len(durations)]
        number = first_round(rules, now)
        while True:
            treats = is_due(rules, number, end)
            until = max(number * rules.every, now) if treats else end
            events += _spread(graph, row, members, sizes, now, until, rng)
            if not treats:
                break
            events += _treat(graph, row, members, sizes, rng)
            now, number = until, number + 1
        cases = weight = 0
        for group in range(len(sizes)):
            if graph.group_states[group] <= rules.case:
                cases += sizes[group]
                for place in range(graph.starts[group], graph.starts[group] + sizes[group]):
                    weight += int(weights[(members[place] >> 6) + rules.case])
        infected[replica], progress[replica] = cases, weight
    return infected, progress, events


@inline
def _has(row: np.ndarray, node: Any, plane: int) -> bool:
    return bool((row[np.uint64((node >> 6) + plane)] >> np.uint64(node & 63)) & _ONE)


@inline
def _flip_between(row: np.ndarray, node: Any, first: Any, second: Any) -> None:
    """Move the node from either of these states to the other."""
    # A `for` would be vectorised, which is slower for the one or two bits that mostly flip.
    plane = min(first, second)
    while plane < max(first, second):
        row[np.uint64((node >> 6) + plane)] ^= _ONE << np.uint64(node & 63)
        plane += 1


@inline
def _chosen_move(rates: np.ndarray, move: Any, end: Any, recovery: float, point: float) -> Any:
    """Among these rows. `point` is uniform between 0 and the sum of their rates."""
    while move + 1 < end:
        point -= rates[move, 0] + rates[move, 1] * recovery
        if point < 0:
            break
        move += 1
    return np.uint64(move)


@subroutine
def _list(graph: Neighbours, row: np.ndarray, members: np.ndarray, sizes: np.ndarray) -> None:
    planes, states = graph.rules.planes, graph.rules.states
    for group in range(len(sizes)):
        fixed = graph.group_states[group] == states
        sizes[group] = fixed * (graph.starts[group + 1] - graph.starts[group])
    for column in range(0, len(row) - planes + 1, planes):
        busy = row[np.uint64(column + states - 1)]
        while busy:
            node, state = 64 * column + lowest_bit(busy), 0
            busy &= busy - _ONE
            while not _has(row, node, state):
                state += 1
            group = graph.groups[state, node]
            members[graph.starts[group] + sizes[group]] = node
            sizes[group] += 1


@subroutine
def _spread(
    graph: Neighbours,
    row: np.ndarray,
    members: np.ndarray,
    sizes: np.ndarray,
    time: float,
    end: float,
    rng: np.random.Generator,
) -> int:
    rules, ceilings, starts, nodes = graph.rules, graph.ceilings, graph.starts, graph.nodes
    width = graph.arcs.shape[1]
    stream, total, cases, events = new_stream(rng), 0.0, 0, 0
    for each in range(len(sizes)):
        total += sizes[each] * ceilings[each]
        cases += sizes[each] * (graph.group_states[each] <= rules.case)
    factor, factor_ends = 1.0, -np.inf if len(rules.edges) else np.inf
    while cases:
        time += rng.standard_exponential() / total
        if time >= end:
            break
        if time >= factor_ends:
            phase = time % rules.edges[-1]
            number = slice_at(rules.edges, phase)
            factor, factor_ends = rules.factors[number], time - phase + rules.edges[number + 1]
        stream += STRIDE
        point, group = unit_interval(random_bits(stream)) * total, np.uint64(0)
        while group < len(sizes) and point >= sizes[group] * ceilings[group]:
            point -= sizes[group] * ceilings[group]
            group += _ONE
        if group == len(sizes):
            continue  # Rounding has left the total a little high.
        index = min(np.int64(point / ceilings[group]), sizes[group] - 1)
        point -= index * ceilings[group]
        place, state = np.uint64(starts[group] + index), graph.group_states[group]
        node = np.int64(members[place])
        own, infectious = np.uint64(node), rules.first_infectious <= state <= rules.case
        if state == rules.states and _has(row, node, state - 1):
            continue
        point -= graph.leaving[state, 0] + graph.leaving[state, 1] * nodes[own, 3]
        if point < 0:
            if state < rules.states:
                sizes[group] -= 1
                members[place] = members[np.uint64(starts[group] + sizes[group])]
                total -= ceilings[group]
            own_moves = graph.first_moves[state], graph.first_moves[state + 1]
            move = _chosen_move(graph.move_rates, own_moves[0], own_moves[1], nodes[own, 3], -point)
            left, state = state, np.int64(rules.moves[move, 1])
            _flip_between(row, node, left, state)
            events, cases = events + 1, cases + (state <= rules.case) - (left <= rules.case)
            if state == rules.states:
                continue
        elif infectious and point < nodes[own, 2] * factor:
            point *= nodes[own, 1] / (nodes[own, 2] * factor)
            index = min(np.int64(point), np.int64(nodes[own, 1]) - 1)
            arc = np.uint64(np.int64(nodes[own, 0]) + index)
            other = width > 1 and (point - index) * ALWAYS >= graph.arcs[arc, 1]
            node = np.int64(graph.arcs[arc, np.uint64(2 * other)])
            if _has(row, node, rules.states - 1):
                continue
            if rules.efficacy and _has(row, node, rules.planes - 1):
                stream += STRIDE
                if unit_interval(random_bits(stream)) < rules.efficacy:
                    continue
            events, cases, state = events + 1, cases + 1, np.int64(rules.moves[0, 1])
            _flip_between(row, node, state, rules.states)
            # On a large network, waiting for memory is most of the cost.
            first = np.int64(nodes[np.uint64(node), 0]) * width
            for line in range(1 + width):
                prefetch(graph.arcs, first + 16 * line)
        else:
            continue
        group = np.uint64(graph.groups[np.uint64(state), np.uint64(node)])
        members[np.uint64(starts[group] + sizes[group])] = node
        sizes[group] += 1
        total += ceilings[group]
    return events


@subroutine
def _treat(
    graph: Neighbours,
    row: np.ndarray,
    members: np.ndarray,
    sizes: np.ndarray,
    rng: np.random.Generator,
) -> int:
    rules, events = graph.rules, 0
    for group in range(len(sizes)):
        state = graph.group_states[group]
        for place in range(graph.starts[group], graph.starts[group] + sizes[group]):
            node = np.int64(members[place])
            treatable = state <= rules.case and _has(rules.treatable, node, rules.case)
            if treatable and rng.random() < rules.cure:
                _flip_between(row, node, state, rules.cured)
                events += 1
    _list(graph, row, members, sizes)
    return events
