"""Compute one point of a study of imitated vaccination."""

import math
from pathlib import Path

import numpy as np

from fadeout.imitation import waves
from fadeout.imitation.flux import flux_matrix
from fadeout.imitation.populations import read_populations
from fadeout.imitation.scenario import DAYS_PER_YEAR
from fadeout.imitation.simulate import simulate
from fadeout.imitation.trajectory import Trajectory
from fadeout.methods.problem import Execution
from fadeout.networks.cores import max_coreness
from fadeout.networks.growth import grow
from fadeout.networks.network import Network
from fadeout.networks.spec import NetworkSpec
from fadeout.studies.models.parameters import Outcome
from fadeout.studies.models.vaccination import VaccinationParameters
from fadeout.support import clock

SERIES_INTERVAL = 5.0


def compute(
    parameters: VaccinationParameters, spec: NetworkSpec, network: Network, execution: Execution
) -> Outcome:
    started = clock.cpu()
    populations, notes = np.ones(network.nodes), _unused_data(parameters, network)
    if parameters.populations is not None:
        populations, report = read_populations(Path(parameters.populations), network, spec)
        notes += ["Populations:", *report]
    # The network was drawn from this seed too, so the flux takes a stream of its own.
    rng = np.random.default_rng(execution.seed).spawn(1)[0]
    flux = flux_matrix(network, parameters, populations, rng)
    trajectory = simulate(flux, parameters, populations, execution.progress)

    arrays = _series(trajectory, parameters.days)
    values = _severity(trajectory, arrays)
    if math.isnan(values["first_peak"]):
        notes.append(f"No wave peaked above {waves.OUTBREAK:g} before the run's end.")
    elif math.isnan(values["first_wave_incidence"]):
        notes.append("The first wave had not ended by the run's end.")
    costs = {"steps": trajectory.steps, "cpu_seconds": clock.cpu() - started}
    return Outcome(
        values | {"max_coreness": max_coreness(network), **costs, "notes": " ".join(notes)},
        arrays,
        {"conservation_error": trajectory.conservation_error},
    )


def warm_up(parameters: VaccinationParameters) -> None:
    """Every point uses the same kernels, whatever its parameters."""
    spec = NetworkSpec(family="growth", nodes=10)
    network = grow(10, np.random.default_rng(0))
    compute(VaccinationParameters(years=1), spec, network, Execution())


def _unused_data(parameters: VaccinationParameters, network: Network) -> list[str]:
    notes = []
    if network.weights is not None and parameters.flux in ("random", "equal"):
        notes.append(f"flux: {parameters.flux} does not use the network's weights.")
    if network.infectiousness is not None or network.susceptibility is not None:
        notes.append("This model does not use the nodes' infectiousness or susceptibility.")
    if network.recovery is not None:
        notes.append("This model does not use the nodes' own recovery rates.")
    return notes


def _series(trajectory: Trajectory, last_day: float) -> dict[str, np.ndarray]:
    days = np.append(np.arange(0, last_day, SERIES_INTERVAL), last_day)
    prevalence_peaks = waves.prevalence_peaks(trajectory)
    coverage_peaks = waves.coverage_peaks(trajectory)
    return {
        "year": days / DAYS_PER_YEAR,
        "prevalence": trajectory.prevalence(days),
        "coverage": trajectory.coverage(days),
        "incidence": trajectory.incidence(days),
        "prevalence_peak_year": prevalence_peaks.days / DAYS_PER_YEAR,
        "prevalence_peak": prevalence_peaks.heights,
        "coverage_peak_year": coverage_peaks.days / DAYS_PER_YEAR,
        "coverage_peak": coverage_peaks.heights,
        "census_year": trajectory.census_days / DAYS_PER_YEAR,
        **trajectory.census,
        "final_state": trajectory.final_state,
    }


def _severity(trajectory: Trajectory, series: dict[str, np.ndarray]) -> dict[str, float]:
    wave, peaks = waves.first_wave(trajectory), series["prevalence_peak"]
    return {
        "first_peak": wave.peak,
        "first_peak_year": wave.peak_day / DAYS_PER_YEAR,
        "first_wave_end_year": wave.end_day / DAYS_PER_YEAR,
        "first_wave_incidence": wave.incidence,
        "last_peak": peaks[-1] if len(peaks) else math.nan,
        "last_peak_year": series["prevalence_peak_year"][-1] if len(peaks) else math.nan,
        "peaks": len(peaks),
        "highest_prevalence": waves.highest_prevalence(trajectory),
        "total_incidence": series["incidence"][-1],
        "final_prevalence": series["prevalence"][-1],
        "final_coverage": series["coverage"][-1],
    }
