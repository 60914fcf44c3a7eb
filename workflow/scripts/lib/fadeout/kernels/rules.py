"""What both event kernels know beyond plain SIS: the table of states, a cycle, and treatment.

States are numbered as in `infection/states.py`, with the cases first and S last. A node has one bit
for each state but S, in neighbouring columns of a replica's row. Bit j is set while the node is in
state j or a lower one. So any move flips the bits between its two states, and a single bit says
whether the node is a case. A further bit may say that it is vaccinated.
"""

from typing import NamedTuple

import numpy as np

from fadeout.kernels.jit import subroutine

#: A round this near the end of a step, as a share of the interval, belongs to the next step.
_ROUNDING = 1e-9


class Rules(NamedTuple):
    #: Whether the kernels can take their shortcut, with one bit and one move for each node.
    is_sis: bool
    #: The bits of a node, those that are states, and those of the first and last infectious state.
    planes: int
    states: int
    first_infectious: int
    case: int
    #: The source and target state of transmission, and then of each of the table's moves.
    moves: np.ndarray
    #: Whether each state has just one move, to the next state, as in SEIRS.
    in_order: bool
    #: The state to which treatment takes a case.
    cured: int
    #: The chance that vaccination stops a transmission. If above 0, its bit is the last.
    efficacy: float
    #: The times at which the cycle's slices begin, and its end; empty if the rates are constant.
    edges: np.ndarray
    factors: np.ndarray
    #: The time between rounds of treatment, their number, and the chance that one cures a case.
    every: float
    rounds: float
    cure: float
    #: A replica's row, with the case bit set for each node that can be treated.
    treatable: np.ndarray


@subroutine
def first_round(rules: Rules, time: float) -> float:
    """The number of the first round that a step from this time may hold."""
    return max(np.ceil(time / rules.every - _ROUNDING), 0.0)


@subroutine
def is_due(rules: Rules, number: float, end: float) -> bool:
    return number < rules.rounds and number < end / rules.every - _ROUNDING


@subroutine
def slice_at(edges: np.ndarray, point: float) -> int:
    """The last slice that begins at or before the point."""
    low, high = 0, len(edges) - 1
    while high - low > 1:
        middle = (low + high) // 2
        if edges[middle] <= point:
            low = middle
        else:
            high = middle
    return low
