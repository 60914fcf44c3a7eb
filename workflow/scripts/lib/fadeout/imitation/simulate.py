"""Run the model of Chang, Piraveenan and Prokopenko on a flux matrix."""

from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.interpolate import CubicHermiteSpline

from fadeout.imitation.majorities import MajorityCensus
from fadeout.imitation.scenario import DAYS_PER_YEAR, ImitationScenario
from fadeout.imitation.stepping import moments
from fadeout.imitation.system import build_system, fast_order
from fadeout.imitation.trajectory import Trajectory

STEPS_PER_REPORT = 100


def simulate(
    flux: sparse.csr_array,
    scenario: ImitationScenario,
    populations: np.ndarray | None = None,
    progress: Callable[[float, str], None] | None = None,
) -> Trajectory:
    """Keep a few totals from every step, and each node's state from the last one only."""
    order = fast_order(flux)
    flux = flux[order][:, order]
    populations = np.ones(len(order)) if populations is None else populations[order]
    census = MajorityCensus(flux, scenario.days)
    totals = []
    for step, moment in enumerate(moments(build_system(flux, populations, scenario), scenario)):
        census.observe(moment)
        totals.append((moment.day, *moment.means, *moment.state[:2, -1], moment.slope[0, -1]))
        if progress is not None and step % STEPS_PER_REPORT == 0:
            progress(moment.day / scenario.days, f"year {moment.day / DAYS_PER_YEAR:.0f}")

    days, susceptible, infected, coverage, d_coverage, cases, recovered, d_cases = np.array(
        totals
    ).T
    growth = d_cases / infected - (scenario.gamma + scenario.mu)
    final_susceptible, ln_infected, vaccinators, others = moment.state[:, :-1]
    final = np.array([final_susceptible, np.exp(ln_infected), vaccinators / (vaccinators + others)])
    return Trajectory(
        ln_prevalence=CubicHermiteSpline(days, np.log(infected), growth),
        coverage_curve=CubicHermiteSpline(days, coverage, d_coverage),
        incidence=CubicHermiteSpline(days, cases, d_cases),
        conservation_error=float(np.abs(susceptible + infected + recovered - 1).max()),
        census_days=census.days,
        census=census.counts(),
        final_state=final[:, np.argsort(order)],
    )
