"""The late part of a survival curve, where survivors die at the rate 1/τ."""

from dataclasses import replace

import numpy as np

from fadeout.methods.result import Estimate
from fadeout.questions.chances.effort import Chances, Effort
from fadeout.questions.chances.lifetimes import rough_lifetimes, with_lifetimes
from fadeout.questions.chances.starts import Outbreak
from fadeout.verdict import calibration
from fadeout.verdict.reasons import Note, Reason


def exponential_tail(
    outbreak: Outbreak,
    early: Chances,
    horizon: float,
    times: np.ndarray,
    asked: np.ndarray,
    effort: Effort,
) -> tuple[Chances, bool]:
    """Extend the last of the `early` chances, and say whether the one before it agrees."""
    (before, extinct), error = early.values[-2:], early.errors[-1]
    if extinct == 1:
        return Chances(np.ones(len(times)), np.full(len(times), error), early.method), True
    waits, period = np.maximum(times - horizon, 1e-9 * horizon), outbreak.process.period
    rest = effort.with_error(np.sqrt(max(effort.error**2 - error**2, effort.error**2 / 4)))
    tail, (found,) = with_lifetimes(
        [outbreak.process],
        rough_lifetimes([outbreak.process], rest),
        lambda ln_mtes: extend(extinct, waits, ln_mtes[0]),
        asked & (times > horizon),
        rest,
    )
    ln_mte, values, errors = found.ln_mte or 0.0, tail.values, tail.errors
    if period:
        waits, unsure = _by_phase(waits, period, found)
        values = extend(extinct, waits, ln_mte)
        errors = np.hypot(errors, extend(extinct, waits + unsure, ln_mte) - values)
    errors = np.hypot(errors, error * (1 - extend(0.0, waits, ln_mte)))
    spread = 2 * (found.ln_mte_se or 0.0) * np.array([1, -1])
    least, most = (extend(before, np.array(horizon / 2), ln_mte + s) for s in spread)
    forgotten = least - 3 * error <= extinct <= most + 3 * error
    note = Note.EXPONENTIAL_TAIL(horizon=horizon, ln_mte=ln_mte, method=tail.method)
    return Chances(values, errors, "simulation and τ", tail.doubts, (note,)), bool(forgotten)


def extend(extinct: float, waits: np.ndarray, ln_mte: float) -> np.ndarray:
    """The chance of extinction after these further times, if survivors die at the rate 1/τ."""
    lifetimes = np.exp(np.minimum(np.log(waits) - ln_mte, 10))
    return extinct - (1 - extinct) * np.expm1(-lifetimes)


def _by_phase(waits: np.ndarray, period: float, found: Estimate) -> tuple[np.ndarray, float]:
    """The waits at a steady rate that hold as many deaths, and how unsure they are."""
    if not (shares := found.details.get("deaths_by_phase")):
        return waits, calibration.UNSEEN_PHASE_ERROR * period
    sums = np.r_[0, np.cumsum(shares)]
    within = np.interp(waits % period, np.linspace(0, period, len(sums)), sums)
    return np.maximum((waits // period + within) * period, 1e-300), calibration.PHASE_ERROR * period


def bounded_tail(tail: Chances, lowest: float, asked: np.ndarray, effort: Effort) -> Chances:
    """All that is sure is that the curve never falls."""
    errors = np.hypot(tail.errors, np.maximum(tail.values - lowest, 1 - tail.values) / 2)
    unsure = errors[asked].max(initial=0) > effort.error
    doubts = (*tail.doubts, *([Reason.START_NOT_FORGOTTEN()] if unsure else []))
    return replace(tail, errors=errors, doubts=doubts, notes=())
