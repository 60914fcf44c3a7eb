"""SIR dynamics with imitated vaccination on a travel network: slopes and one Runge–Kutta step.

A state is four blocks of one value per node, S, ln I, x and 1 − x, and then two totals: the
cumulative incidence and the recovered fraction. I spans hundreds of e-folds between waves, and
its logarithm is smooth there, which allows steps of a month. 1 − x has its own block because
x can come within rounding of 1 and must still find its way back.
"""

from typing import NamedTuple

import numpy as np

from fadeout.kernels.jit import inline, kernel
from fadeout.kernels.lanes import Rows, row_product, vector_exp

# Dormand and Prince's 5(4) pair. The last stage is the new state; its slope starts the next step.
STAGE_WEIGHTS = np.array(
    [
        [1 / 5, 0, 0, 0, 0, 0],
        [3 / 40, 9 / 40, 0, 0, 0, 0],
        [44 / 45, -56 / 15, 32 / 9, 0, 0, 0],
        [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729, 0, 0],
        [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656, 0],
        [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
    ]
)
ERROR_WEIGHTS = np.array(
    [71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40]
)
SLOPES = len(ERROR_WEIGHTS)

# A lower ln I acts on its neighbours as this value, which keeps products clear of underflow.
LOWEST_LN_PREVALENCE = -600.0
SMALLEST_SCALE = 1e-200


class System(NamedTuple):
    """Everything that the slopes depend on, with scratch space."""

    departures: Rows  # φ_ij
    arrivals: Rows  # row j holds φ_kj N_k / N_j
    contact: np.ndarray  # β / ε_j
    share: np.ndarray  # N_i / Σ N
    gamma: float
    mu: float
    kappa: float
    omega: float
    sign_only: bool
    residents: np.ndarray  # scratch, per node: I, x, 1 − x
    places: np.ndarray  # scratch, per node: force of infection, pull to vaccinate, pull not to


@inline
def _blocks(state: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    nodes = len(state) // 4
    return (
        state[:nodes],
        state[nodes : 2 * nodes],
        state[2 * nodes : 3 * nodes],
        state[3 * nodes : 4 * nodes],
    )


@kernel
def derive(
    system: System, state: np.ndarray, slope: np.ndarray
) -> tuple[float, float, float, float]:
    """Fill `slope`, and return the population's mean S, I, x and dx/dt."""
    departures, arrivals, contact, share, gamma, mu, kappa, omega, sign_only = system[:9]
    residents, places = system.residents, system.places
    susceptible, ln_infected, vaccinators, others = _blocks(state)
    d_susceptible, d_ln_infected, d_vaccinators, d_others = _blocks(slope)
    nodes = len(share)

    # A loop of its own vectorises. The slope's block is free until the last loop fills it.
    prevalence = d_ln_infected
    for node in range(nodes):
        prevalence[node] = vector_exp(max(ln_infected[node], LOWEST_LN_PREVALENCE))
    for node in range(nodes):
        residents[node, 0] = prevalence[node]
        residents[node, 1] = vaccinators[node]
        residents[node, 2] = others[node]

    starts, columns, values = arrivals
    for place in range(nodes):
        here = row_product(starts[place], starts[place + 1], columns, values, residents)
        infected_here, vaccinators_here, others_here, _ = here
        gain = omega * residents[place, 0] - 1
        if sign_only:
            gain = np.sign(gain)
        places[place, 0] = contact[place] * infected_here
        places[place, 1] = max(gain, 0.0) * vaccinators_here
        places[place, 2] = max(-gain, 0.0) * others_here

    incidence = mean_susceptible = mean_infected = coverage = d_coverage = 0.0
    starts, columns, values = departures
    for node in range(nodes):
        force, toward, away, _ = row_product(
            starts[node], starts[node + 1], columns, values, places
        )
        infected, infections = residents[node, 0], force * susceptible[node]
        conversions = kappa * (others[node] * toward - vaccinators[node] * away)
        d_susceptible[node] = mu * (others[node] - susceptible[node]) - infections
        d_ln_infected[node] = infections / infected - (gamma + mu)
        d_vaccinators[node] = conversions
        d_others[node] = -conversions
        incidence += share[node] * infections
        mean_susceptible += share[node] * susceptible[node]
        mean_infected += share[node] * infected
        coverage += share[node] * vaccinators[node]
        d_coverage += share[node] * conversions
    slope[-2] = incidence
    slope[-1] = mu * (coverage - state[-1]) + gamma * mean_infected
    return mean_susceptible, mean_infected, coverage, d_coverage


@inline
def _combine(total: np.ndarray, start: np.ndarray, weights: np.ndarray, slopes: np.ndarray) -> None:
    """start + Σ weight · slope, three slopes to a sweep because memory traffic is the cost."""
    for first in range(0, len(weights), 3):
        if weights[first : first + 3].any():
            a, b, c = weights[first], weights[first + 1], weights[first + 2]
            one, two, three = slopes[first], slopes[first + 1], slopes[first + 2]
            if first == 0:
                for i in range(len(total)):
                    total[i] = start[i] + (a * one[i] + b * two[i] + c * three[i])
            else:
                for i in range(len(total)):
                    total[i] += a * one[i] + b * two[i] + c * three[i]


@inline
def _relative_error(share: np.ndarray, state: np.ndarray, slopes: np.ndarray) -> float:
    """Root mean square, per day of the step, of the relative errors in I and in x or 1 − x."""
    susceptible, _, vaccinators, others = _blocks(state)
    nodes = len(share)
    total = 0.0
    for node in range(nodes):
        minority = min(vaccinators[node], others[node])
        if minority < 0 or susceptible[node] < 0:
            return np.inf
        in_ln_infected = in_vaccinators = 0.0
        for stage in range(SLOPES):
            in_ln_infected += ERROR_WEIGHTS[stage] * slopes[stage, nodes + node]
            in_vaccinators += ERROR_WEIGHTS[stage] * slopes[stage, 2 * nodes + node]
        squares = in_ln_infected**2 + (in_vaccinators / max(minority, SMALLEST_SCALE)) ** 2
        # A village can seed a city's next wave, so no node counts for less than an equal share.
        total += max(share[node], 1 / nodes) * squares
    return np.sqrt(total)


@kernel
def try_step(
    system: System, state: np.ndarray, slopes: np.ndarray, days: float, trial: np.ndarray
) -> tuple[float, tuple[float, float, float, float]]:
    """Step from `state`, whose slope is `slopes[0]`, into `trial`, whose slope is `slopes[-1]`.

    Returns the estimated relative error, infinite if `trial` is not a valid state, and the means.
    """
    for stage in range(1, SLOPES):
        _combine(trial, state, days * STAGE_WEIGHTS[stage - 1], slopes)
        means = derive(system, trial, slopes[stage])
    error = days * _relative_error(system.share, trial, slopes)
    if np.isfinite(error):
        return error, means
    # A zero weight would not cancel a NaN that this attempt left behind.
    slopes[1:] = 0.0
    return np.inf, means
