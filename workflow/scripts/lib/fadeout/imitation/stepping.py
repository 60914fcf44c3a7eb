"""Steps through time, each as long as the error tolerance allows."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fadeout.errors import InputError, UnreachableError
from fadeout.imitation.scenario import ImitationScenario
from fadeout.imitation.system import starting_state
from fadeout.kernels.imitation import System, derive
from fadeout.kernels.imitation_step import SLOPES, try_step

FIRST_STEP = 0.1
LONGEST_STEP = 60.0
#: A fixed step whose own error estimate passes this is unstable or close to it.
WORST_FIXED_ERROR = 1e-3
#: Ordinary runs try about 30 steps a year. Far past that, the equations are too stiff for us.
MOST_TRIES_PER_DAY = 20
SPARE_TRIES = 20_000


class Moment(NamedTuple):
    """The end of a step. Its arrays are overwritten by the next one."""

    day: float
    state: np.ndarray
    slope: np.ndarray
    means: tuple[float, float, float, float]  # S, I, x and dx/dt


def moments(system: System, scenario: ImitationScenario) -> Iterator[Moment]:
    """The start, then the end of every accepted step."""
    state = starting_state(len(system.share), scenario)
    trial, slopes = np.empty_like(state), np.zeros((SLOPES, *state[:-1].shape))
    day, tries, length, last_excess = 0.0, 0, scenario.step or FIRST_STEP, 1.0
    yield Moment(day, state, slopes[0], derive(system, state, slopes[0]))
    while day < scenario.days:
        # The slack lets a last step reach the end instead of leaving a sliver of rounding error.
        end = scenario.days if day + 1.001 * length > scenario.days else day + length
        error, means = try_step(system, state, slopes, end - day, trial)
        if scenario.step is None:
            tries += 1
            _refuse_stiffness(tries, day)
            excess = max(error / scenario.tolerance, 1e-4)
            if excess > 1:
                length *= max(0.2, 0.9 * excess**-0.2)
                continue
            # The memory of the last error (a PI controller) stops the length from ringing.
            length = min(length * min(2.0, 0.9 * excess**-0.17 * last_excess**0.04), LONGEST_STEP)
            last_excess = excess
        elif error > WORST_FIXED_ERROR:
            raise InputError(
                f"A step of {scenario.step:g} days is unstable on day {day:.0f}. "
                "Shorten `step`, or leave it out so that each step is chosen by its error."
            )
        day, state, trial = end, trial, state
        slopes[0] = slopes[-1]
        yield Moment(day, state, slopes[0], means)


def _refuse_stiffness(tries: int, day: float) -> None:
    if tries > SPARE_TRIES + MOST_TRIES_PER_DAY * day:
        raise UnreachableError(
            f"The equations are too stiff: {tries:,} steps reached only day {day:.0f}. Lower "
            "kappa, omega or beta, or merge nodes that have far more visitors than residents."
        )
