"""The rates and mean times of one node's moves through the table of states, without transmission.

Each function takes the nodes' recovery rates, and its result ends in an axis over those nodes. The
mean times are those of an absorbing Markov chain (Kemeny and Snell), in which S absorbs.
"""

import numpy as np
from scipy.linalg import expm

from fadeout.infection.states import StateTable

#: Times are rounded to so many digits, so that equal stages add up to exactly one period.
_DIGITS = 12


def move_rates(table: StateTable, recovery: np.ndarray) -> np.ndarray:
    """Entry [move, node]."""
    fixed = np.ones(len(recovery))
    return np.array(
        [1 / m.mean_time * (recovery if m.follows_recovery else fixed) for m in table.moves]
    )


def leaving_rates(table: StateTable, recovery: np.ndarray) -> np.ndarray:
    """Entry [state, node] is the summed rate of the moves out of that state. S is the last."""
    rates = np.zeros((table.count + 1, len(recovery)))
    for (source, _), own in zip(table.move_ends, move_rates(table, recovery), strict=True):
        rates[source] += own
    return rates


def times_per_infection(table: StateTable, recovery: np.ndarray) -> np.ndarray:
    """Entry [state, node] is the mean time spent there between an infection and the return to S."""
    generators, kinds = _generators(table, recovery)
    return _sojourns(generators)[:, table.infected_state].T[:, kinds]


def odds_without_infection(table: StateTable, recovery: np.ndarray) -> np.ndarray:
    """Entry [state, node] is the time spent there through moves out of S, over the time in S."""
    generators, kinds = _generators(table, recovery)
    return (generators[:, -1:, :-1] @ _sojourns(generators))[:, 0].T[:, kinds]


def infectious_periods(table: StateTable, recovery: np.ndarray) -> np.ndarray:
    """The infectious time that one infection brings, times the recovery rate. Usually 1."""
    times = times_per_infection(table, recovery)[table.infectious_states].sum(axis=0)
    return np.round(times * recovery, _DIGITS)


def delays(table: StateTable, recovery: np.ndarray) -> np.ndarray:
    """How much longer than its infectious time a node can expect to take to be susceptible again.

    That is from the slowest state. In SEIRS it is the latency plus the immunity, and in SIS 0.
    """
    generators, kinds = _generators(table, recovery)
    longest = _sojourns(generators).sum(axis=2).max(axis=1)[kinds]
    return np.round(longest - infectious_periods(table, recovery) / recovery, _DIGITS).clip(0)


def still_a_case(table: StateTable, recovery: np.ndarray, time: float) -> np.ndarray:
    """The chance that a node which has just become infectious is a case for at least this long."""
    generators, kinds = _generators(table, recovery)
    # By then the chance is 0 in any case, and a longer time could overflow.
    times = np.minimum(time, 1e3 / last_case_rates(table, np.unique(recovery)))
    chances = expm(_among_cases(table, generators) * times[:, None, None])
    return chances[kinds, table.infectious_states[0]].sum(axis=1).clip(0, 1)


def last_case_rates(table: StateTable, recovery: np.ndarray) -> np.ndarray:
    """The rate at which a case that has already lasted very long comes to an end."""
    generators, kinds = _generators(table, recovery)
    return -np.linalg.eigvals(_among_cases(table, generators)).real.max(axis=1)[kinds]


def _among_cases(table: StateTable, generators: np.ndarray) -> np.ndarray:
    return generators[:, : len(table.cases), : len(table.cases)]


def _generators(table: StateTable, recovery: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Entry [kind, source, target], where nodes of one kind have one recovery rate."""
    distinct, kinds = np.unique(recovery, return_inverse=True)
    generators = np.zeros((len(distinct), table.count + 1, table.count + 1))
    for (source, target), rates in zip(table.move_ends, move_rates(table, distinct), strict=True):
        generators[:, source, target] += rates
        generators[:, source, source] -= rates
    return generators, kinds


def _sojourns(generators: np.ndarray) -> np.ndarray:
    """Entry [kind, first, state] is the mean time in that state on the way from the first to S."""
    return np.linalg.inv(-generators[:, :-1, :-1])
