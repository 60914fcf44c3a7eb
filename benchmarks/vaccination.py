"""A century of the vaccination model: its cost, its scaling, and SciPy at the same accuracy."""

from functools import partial

import numpy as np
from scipy import sparse
from scipy.integrate import solve_ivp

from benchmarks.measure import cpu_seconds, peak_megabytes, report
from fadeout.imitation.flux import flux_matrix
from fadeout.imitation.scenario import ImitationScenario, Travel
from fadeout.imitation.simulate import simulate
from fadeout.networks.spec import NetworkSpec
from fadeout.readers.load import network_of

NODES = 3000
SCENARIO = ImitationScenario()
DAYS = np.arange(0, SCENARIO.days, 20.0)


def grown_flux(nodes: int, swaps: int = 0) -> sparse.csr_array:
    network = network_of(NetworkSpec(family="growth", nodes=nodes, swaps=swaps), seed=1)
    return flux_matrix(network, Travel(), np.ones(nodes), np.random.default_rng(2))


def scipy_prevalence(flux: sparse.csr_array, tolerance: float) -> np.ndarray:
    """Sparse products in S, I and x. I gets so small that only a relative tolerance works."""
    p, arrivals = SCENARIO, sparse.csr_array(flux.T)
    present = arrivals.sum(axis=1)

    def slopes(_: float, state: np.ndarray) -> np.ndarray:
        s, i, x = state.reshape(3, -1)
        infections = p.beta * s * (flux @ (arrivals @ i / present))
        gain, vaccinators = p.omega * i - 1, arrivals @ x
        toward = flux @ (np.maximum(gain, 0) * vaccinators)
        away = flux @ (np.maximum(-gain, 0) * (present - vaccinators))
        d_s, d_i = p.mu * (1 - x - s) - infections, infections - (p.gamma + p.mu) * i
        return np.concatenate([d_s, d_i, p.kappa * ((1 - x) * toward - x * away)])

    start = np.repeat([p.susceptible, p.infected, p.coverage], NODES)
    solution = solve_ivp(slopes, (0, p.days), start, t_eval=DAYS, rtol=tolerance, atol=1e-300)
    return solution.y[NODES : 2 * NODES].mean(axis=0)


def percent_off(prevalence: np.ndarray, exact: np.ndarray) -> float:
    return 100 * np.abs(prevalence - exact).max() / exact.max()


def compare_with_scipy(flux: sparse.csr_array, exact: np.ndarray, own_error: float) -> None:
    """Tighten SciPy's tolerance until it is as accurate as we are, and report that run alone."""
    for tolerance in (1e-6, 1e-7, 1e-8, 1e-9):
        seconds, prevalence = cpu_seconds(partial(scipy_prevalence, flux, tolerance))
        error = percent_off(prevalence, exact)
        if error <= own_error:
            break
    report(f"solve_ivp (RK45, rtol {tolerance:g}), {NODES} nodes, 0 swaps", seconds, "CPU s")
    report("  its error in mean I", error, "% of peak", f"≤ {own_error:.2g}")


def main() -> None:
    simulate(grown_flux(10), ImitationScenario(years=1))
    measured = {}
    for swaps in (-15_000, 0, 15_000):
        flux = grown_flux(NODES, swaps)
        seconds, trajectory = cpu_seconds(partial(simulate, flux, SCENARIO))
        exact = simulate(flux, ImitationScenario(tolerance=SCENARIO.tolerance / 1000)).prevalence(
            DAYS
        )
        error = percent_off(trajectory.prevalence(DAYS), exact)
        report(f"100 years, {NODES} nodes, {swaps} swaps", seconds, "CPU s", "≤ 3")
        report("  its error in mean I", error, "% of peak", "< 0.5")
        measured[swaps] = seconds, (flux, exact, error)
    report(f"peak memory, {NODES} nodes", peak_megabytes(), "MB", "< 300")

    base_seconds, comparison = measured[0]
    for nodes in (10_000, 30_000):
        seconds, _ = cpu_seconds(partial(simulate, grown_flux(nodes), SCENARIO))
        report(f"100 years, {nodes} nodes, 0 swaps", seconds, "CPU s")
        relative = seconds / nodes / (base_seconds / NODES)
        report(f"  cost per node, relative to {NODES} nodes", relative, "times", "about 1")
    report("peak memory, 30000 nodes", peak_megabytes(), "MB")
    compare_with_scipy(*comparison)


if __name__ == "__main__":
    main()
