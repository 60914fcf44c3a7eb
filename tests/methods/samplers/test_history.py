"""The statistics and diagnostics, on fluxes made by hand."""

import numpy as np
import pytest

from benchmarks.modular import layout
from benchmarks.power import verdict_on
from benchmarks.problem import estimate
from fadeout.methods.problem import Execution
from fadeout.methods.samplers.ancestry import widened
from fadeout.verdict.measurement import Measurement
from fadeout.verdict.reasons import Reason
from fadeout.verdict.settings import Settings
from fadeout.verdict.statistics import drifts_with_walkers, lognormal_error, pooled


def noise(steps, spread=0.3):
    return np.random.default_rng(0).normal(-(spread**2) / 2, spread, (steps, 16))


def test_the_transient_is_left_out_even_beyond_the_range_of_a_double():
    verdict = verdict_on(noise(200) - 1000 - 40 * np.exp(-np.arange(200) / 5)[:, None], step=0.5)
    assert verdict.doubts == ()
    assert verdict.value == pytest.approx(1000 + np.log(0.5), abs=3 * verdict.error)
    assert verdict.error < 0.01


@pytest.mark.parametrize("trend", [np.log(np.arange(1, 201)), -np.arange(200) / 200])
def test_a_flux_that_keeps_changing_is_unsettled(trend):
    assert Reason.UNSETTLED() in verdict_on(noise(200) - 30 + trend[:, None]).doubts


def test_a_flux_carried_by_bursts_is_heavy_tailed():
    assert Reason.HEAVY_TAILED() in verdict_on(noise(200, spread=4) - 30).doubts


@pytest.mark.parametrize("empty", [1, 5, 30, 63])
def test_stretches_without_flux_never_shrink_the_error(empty):
    ln_rates, effort = noise(4, spread=1).ravel(), np.tile([1.0, 2.0], 32)
    burstier = np.where(ln_rates <= np.sort(ln_rates)[empty - 1], -np.inf, ln_rates)
    filled = np.maximum(burstier, np.sort(ln_rates)[empty])
    assert lognormal_error(burstier, effort) > lognormal_error(filled, effort) >= 0


def test_rates_are_averaged_not_their_logs():
    assert pooled(np.log([1.0, 3.0, 8.0]), np.array([1, 1, 2]))[0] == pytest.approx(np.log(5))


def test_intervals_from_few_runs_hold_95_percent():
    rng = np.random.default_rng(1)
    draws = [pooled(np.log(rng.normal(1, 0.05, 4)), np.ones(4)) for _ in range(2000)]
    assert np.mean([abs(value) < 1.96 * error for value, error in draws]) == pytest.approx(
        0.95, abs=0.015
    )


def test_drift_with_the_number_of_walkers_is_noticed():
    walkers, ln_rates = np.tile([30, 90], 8), noise(1)[0]
    assert not drifts_with_walkers(ln_rates, walkers)
    assert drifts_with_walkers(ln_rates + (walkers == 90), walkers)


@pytest.mark.parametrize("tail", [0.65, 0.75])
def test_a_wide_tail_widens_the_error_more_among_slow_communities(tail):
    """There it hides whole routes to extinction. A light tail changes nothing."""
    shares = (np.arange(2000) + 0.5) / 2000
    wide, light = -tail * np.log(shares), np.log1p(shares)
    found = Measurement(0.0, {"runs": 1.0})
    assert widened(found, wide, 50).error > 1.2 * widened(found, wide, 1).error > 1.2
    assert widened(found, light, 50).error == 1


def test_the_burn_in_outlasts_the_wait_between_communities():
    plan = layout.cliques([20, 20], [0.15, 0.15], 1e-4 * layout.all_pairs(2))
    result = estimate("we", plan.problem(), Settings(error=0.5), Execution())
    imports = 1e-4 * (20 * 2 / 3) ** 2
    assert result.converged and result.details["burn_in"] > 2 / imports
