"""The mean time to extinction after vaccination."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.special import logsumexp

from fadeout.infection.baseline import Baseline
from fadeout.infection.vaccinating.campaign import Campaign, mean_over_draws, threshold_notes
from fadeout.methods.deaths_in_cycle import FirstCycle
from fadeout.methods.problem import Execution
from fadeout.methods.result import Estimate
from fadeout.questions.mte.one_model import apply_once
from fadeout.questions.mte_request import MteRequest
from fadeout.verdict.budget import Budget
from fadeout.verdict.measurement import with_remarks
from fadeout.verdict.reasons import Choice, Note, Place
from fadeout.verdict.settings import Settings

_FRACTIONS = ("prevalence", "prevalence_se", "prevalence_sd", "action")


def after_vaccination(
    request: MteRequest,
    baseline: Baseline,
    settings: Settings,
    execution: Execution,
    known: dict[str, Any],
) -> Estimate:
    """Adds the fields about vaccination to `known`."""
    budget, campaign = Budget(settings), Campaign.of(baseline, request, execution.seed)
    campaign = campaign.one_draw() if baseline.all_alike else campaign
    known |= {"vaccinated": campaign.vaccinated, "r0_after": campaign.r0_after()}
    results = _each_outcome(campaign, request.method, budget, execution)
    result, known["ln_mte_sd"] = _averaged(results) if len(results) > 1 else (results[0], None)
    notes = (*threshold_notes(baseline.r0, known["r0_after"]), *campaign.notes)
    return replace(result, remarks=(*result.remarks, *notes))


def _each_outcome(
    campaign: Campaign, method: str, budget: Budget, execution: Execution
) -> list[Estimate]:
    """The draws share the limits. Fractions count the vaccinated among the nodes."""
    (draws, nodes), results = campaign.outcomes.shape, []
    for number, outcome in enumerate(campaign.outcomes):
        process = campaign.among(outcome)
        own = execution if draws == 1 else execution.branch(number)
        result = apply_once(method, process, budget.left(1 / (draws - number)), own)
        budget.spend(result.events)
        scaled = {
            name: value * process.nodes / nodes
            for name in _FRACTIONS
            if (value := getattr(result, name)) is not None
        }
        if result.ln_qsd is not None and campaign.vaccinated:
            missing = nodes + 1 - len(result.ln_qsd)
            scaled["ln_qsd"] = np.pad(result.ln_qsd, (0, missing), constant_values=-np.inf)
        if result.path:
            shares = result.path.share * process.nodes / nodes
            scaled["path"] = replace(result.path, share=shares)
        results.append(replace(result, **scaled))
        if result.ln_mte is None and not budget.remains:
            break
    return results


def _averaged(results: list[Estimate]) -> tuple[Estimate, float | None]:
    """The mean of ln τ is the typical campaign's. That of τ would be the worst one's."""

    def each(name: str) -> np.ndarray | None:
        values = [getattr(result, name) for result in results]
        return None if any(value is None for value in values) else np.array(values)

    means: dict[str, Any] = {
        name: None if (values := each(name)) is None else float(values.mean())
        for name in ("ln_mte", "prevalence", "prevalence_sd", "action")
    }
    ln_mtes, errors, ln_qsds = each("ln_mte"), each("ln_mte_se"), each("ln_qsd")
    error = scatter = None
    notes = [Note.MEAN_OVER_DRAWS(draws=len(results))]
    if ln_mtes is not None and errors is not None:
        error = float(mean_over_draws(ln_mtes, errors)[1])
        scatter = math.sqrt(max(ln_mtes.var(ddof=1) - (errors**2).mean(), 0))
        notes.append(Note.SCATTER_OVER_DRAWS(scatter=scatter))
    prevalences, their_errors = each("prevalence"), each("prevalence_se")
    means["prevalence_se"] = None
    if prevalences is not None and their_errors is not None:
        means["prevalence_se"] = float(mean_over_draws(prevalences, their_errors)[1])
    doubtful = [result for result in results if not result.converged]
    shown = (doubtful or results)[0].remarks
    choices = [remark for remark in shown if isinstance(remark.kind, Choice)]
    details: dict[str, Any] = {"draws": [result.ln_mte for result in results]}
    if all("deaths_by_phase" in result.details for result in results):
        shares = np.mean([result.details["deaths_by_phase"] for result in results], axis=0)
        details["deaths_by_phase"] = shares.tolist()
    if all("first_cycle" in result.details for result in results):
        times, time_errors, deaths = zip(*(r.details["first_cycle"] for r in results), strict=True)
        mean, mean_error = map(float, mean_over_draws(np.array(times), np.array(time_errors)))
        details["first_cycle"] = FirstCycle(mean, mean_error, np.mean(deaths, axis=0).tolist())
    remarks = *notes, *(r.about(Place.DRAW) for r in shown if r not in choices), *choices
    averaged = replace(
        with_remarks(results[0], *remarks, late=any(result.time_limited for result in results)),
        **means,
        ln_mte_se=error,
        ln_qsd=None if ln_qsds is None else logsumexp(ln_qsds, axis=0) - math.log(len(results)),
        events=sum(result.events or 0 for result in results) or None,
        cpu_seconds=sum(result.cpu_seconds for result in results),
        details=details,
        path=None,
    )
    return averaged, scatter
