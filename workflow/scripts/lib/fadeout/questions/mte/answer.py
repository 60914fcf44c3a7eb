"""The mean time to extinction as a user asks for it: with any model, intervention and unit."""

import math
from contextlib import suppress
from dataclasses import fields, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from fadeout.infection.baseline import Baseline
from fadeout.infection.building import cycle_of, require_a_long_run, treatment_of
from fadeout.infection.carriers import carrier_notes
from fadeout.methods.deaths_in_cycle import FirstCycle, busiest_half, is_short
from fadeout.methods.exact.class_model import ClassModel
from fadeout.methods.problem import Execution, Model
from fadeout.methods.result import Estimate, ScenarioEstimate, judged
from fadeout.networks.network import Network
from fadeout.questions.infection_rate import beta_and_r0
from fadeout.questions.mte.one_model import apply_once
from fadeout.questions.mte_request import MteRequest
from fadeout.questions.surveys import with_survey_ends
from fadeout.support import clock
from fadeout.support.interrupts import safe_interrupts
from fadeout.verdict.budget import Budget
from fadeout.verdict.measurement import Measurement, with_remarks
from fadeout.verdict.reasons import Note, Reason, Remarks, doubts_among
from fadeout.verdict.sampling import concluded

if TYPE_CHECKING:
    from fadeout.questions.fitting.search import RateFit

#: The share of the error for a fitted rate, and for the method. The two cost about the same.
_SHARE = 0.7


@safe_interrupts()
def lifetime(
    request: MteRequest, model: Network | ClassModel, execution: Execution
) -> tuple[Estimate, float]:
    """The estimate, and R0 before any intervention."""
    result = with_survey_ends(lambda asked, run: _lifetime(asked, model, run), request, execution)
    r0 = math.nan if result.r0 is None else result.r0
    added = [field.name for field in fields(result)[len(fields(Estimate)) :] if field.name != "r0"]
    if request.target_prevalence is None and all(getattr(result, name) is None for name in added):
        return Estimate(**_own_fields(result)), r0
    return result, r0


def _lifetime(
    request: MteRequest, model: Network | ClassModel, execution: Execution
) -> ScenarioEstimate:
    budget, started = Budget(request.settings), clock.cpu()
    known: dict[str, Any] = {"beta": request.beta or math.nan, "r0": request.r0}
    result = judged(request.method, (Reason.MAX_TIME(), Reason.NO_ESTIMATE()))
    with suppress(clock.OutOfTimeError), budget.enforced():
        result = _estimate(request, model, budget, execution, known)
    if request.period_days and result.ln_mte is not None:
        known["ln_mte_days"] = result.ln_mte + math.log(request.period_days)
    if cycle := known.get("repeats_after"):
        known |= _within_the_cycle(result, cycle, request.period)
    # A resumed run's earlier time is in its result alone.
    known["cpu_seconds"] = max(clock.cpu() - started, result.cpu_seconds)
    return ScenarioEstimate(**_own_fields(result) | known, period_days=request.period_days)


def _within_the_cycle(result: Estimate, cycle: float, period: float) -> dict[str, Any]:
    """The fields that say when it dies. `cycle` and `period` are in the user's unit of time."""
    found: dict[str, Any] = {}
    deaths, first = result.details.get("deaths_by_phase"), result.details.get("first_cycle")
    if is_short(result.ln_mte, cycle / period):
        note = Note.FEW_CYCLES if first else Note.NO_MEAN_TIME
        found["remarks"], deaths = (*result.remarks, note()), None
        if first:
            mean, error, deaths = first
            found |= {"mean_time": mean * period, "mean_time_se": error * period}
    if deaths:
        found["dies_between"] = tuple(share * cycle for share in busiest_half(deaths))
    return found


def _estimate(
    request: MteRequest,
    model: Network | ClassModel,
    budget: Budget,
    execution: Execution,
    known: dict[str, Any],
) -> Estimate:
    """Adds the other fields of the answer to `known` at once, since the time may run out."""
    baseline, notes = None, Remarks()
    if isinstance(model, Network):
        baseline = Baseline.of(model, request)
        unit: Model = baseline.unit
    else:
        unit = replace(model, table=request.table, cycle=cycle_of(request, None))
    eligible = baseline.eligible if baseline else np.ones(unit.rates.shape[0], bool)
    require_a_long_run(request, eligible)
    fitted = _fitted(request, unit, budget, execution)
    rate = request.model_copy(update={"beta": fitted.beta}) if fitted else request
    known["beta"], known["r0"] = beta, r0 = beta_and_r0(rate, model)
    if baseline:
        baseline = baseline.at(beta, r0)
        notes = carrier_notes(baseline.network, beta, r0, request.stages)
        treated: Model = baseline.treated
    else:
        treated = replace(unit.scaled(beta), treatment=treatment_of(request, eligible))
    known["repeats_after"] = treated.period and treated.period * request.period
    sampled = fitted and fitted.error
    settings = budget.left(error=_tighter(request.error)) if sampled else budget.left()
    if baseline and request.vaccinates:
        from fadeout.questions.mte.vaccinated import after_vaccination

        result = after_vaccination(request, baseline, settings, execution, known)
    else:
        result = apply_once(request.method, treated, settings, execution)
    result = replace(result, remarks=(*result.remarks, *notes))
    return _with_fit(result, fitted, request, budget) if fitted else result


def _fitted(
    request: MteRequest, unit: Model, budget: Budget, execution: Execution
) -> "RateFit | None":
    if not (prevalence := request.surveyed_prevalence):
        return None
    from fadeout.questions.fitting.saved import fit_once

    def wanted(leverage: float, ln_mte: float) -> float:
        return _SHARE * request.target(ln_mte) / leverage

    as_is = not (request.vaccinates or request.treat)
    saved = fit_once(unit, prevalence, wanted, request.method, as_is, budget.left(0.5), execution)
    budget.spend(saved.events)
    return saved.fit


def _with_fit(result: Estimate, fitted: "RateFit", request: MteRequest, budget: Budget) -> Estimate:
    """The same estimate, with the fit's error and doubts in its own."""
    doubts = (*fitted.doubts, *doubts_among(result.remarks))
    error, prevalence_se = result.ln_mte_se, result.prevalence_se
    if result.ln_mte is not None and error is not None:
        # The scatter between draws of who is vaccinated may exceed the target, and is no fault.
        target = max(request.target(result.ln_mte), error / _SHARE)
        errors = {"method": error, "fit": fitted.leverage * fitted.error}
        found = Measurement(result.ln_mte, errors, target=target)
        error, doubts = found.error, doubts or concluded(found, budget).doubts
    if doubts and fitted.limit:
        doubts = (fitted.limit(), *doubts)
    if prevalence_se is not None:
        prevalence_se = math.hypot(prevalence_se, fitted.slope * fitted.error)
    others = (remark for remark in result.remarks if remark not in doubts)
    details = dict(result.details)
    if first := details.get("first_cycle"):
        # The mean lifetime moves no faster than τ.
        mean, mean_error, deaths = first
        added = mean * fitted.leverage * fitted.error
        details["first_cycle"] = FirstCycle(mean, math.hypot(mean_error, added), deaths)
    late = fitted.limit is Reason.MAX_TIME
    result = with_remarks(result, *doubts, *others, *fitted.notes, late=late)
    return replace(result, ln_mte_se=error, prevalence_se=prevalence_se, details=details)


def _tighter(error: float | str) -> float | str:
    return f"{_SHARE * float(error[:-1]):g}%" if isinstance(error, str) else _SHARE * error


def _own_fields(result: Estimate) -> dict[str, Any]:
    return {field.name: getattr(result, field.name) for field in fields(Estimate)}
