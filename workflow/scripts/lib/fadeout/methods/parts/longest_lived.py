"""Networks with several parts that each hold the infection, and cannot all infect each other.

The infection then outlives all but the slowest part, so τ is the largest of the parts' own.
Splitting on the whole network would instead ask all parts to die at once, and read far too high.
The prevalence and the QSD are those of that part with all that it infects (`downstream.py`).
"""

from contextlib import suppress
from dataclasses import replace

import numpy as np
from scipy.sparse.csgraph import breadth_first_order, connected_components

from fadeout.infection.process import Process
from fadeout.methods.parts.downstream import Part, with_downstream, with_endemic_state
from fadeout.methods.problem import Execution, Solver
from fadeout.methods.result import Estimate
from fadeout.support import clock
from fadeout.verdict import calibration
from fadeout.verdict.budget import Budget
from fadeout.verdict.measurement import Measurement, with_remarks
from fadeout.verdict.reasons import Note, Place, doubts_among
from fadeout.verdict.sampling import concluded
from fadeout.verdict.settings import Settings
from fadeout.verdict.statistics import selection_bias

#: A part whose Σ v is smaller than this dies within the burn-in of any method.
_SELF_SUSTAINING = 3.0
#: Parts within this many errors of the longest-lived are sampled again, if the choice among them
#: spoils the error. They then aim at this share of the error that would just do.
_CONTENDING, _MARGIN = 4.0, 0.7
#: The error of ln τ for a part that matters only to the prevalence.
_DOWNSTREAM_ERROR = 0.3


def on_slowest_part(
    solver: Solver,
    process: Process,
    settings: Settings,
    execution: Execution,
    for_the_qsd: Solver | None = None,
) -> Estimate:
    """Apply `solver` to the whole process, or to each part that matters.

    `for_the_qsd` takes the longest-lived part together with all that it infects.
    """
    parts = _sustaining_parts(process)
    if len(parts) < 2:
        return solver(process, settings, execution)
    budget, results = Budget(settings), list[Estimate]()

    def solve(number: int, branch: int, **changes: float) -> Estimate:
        part = process.part(parts[number][0])
        result = solver(part, budget.left(**changes), execution.branch(branch))
        budget.spend(result.events)
        return result

    def alone(number: int) -> Part:
        solved = results[number] if number < len(results) else None
        return Part(parts[number][0], solved or solve(number, number, error=_DOWNSTREAM_ERROR))

    def endemic_state(best: int, reach: np.ndarray) -> Estimate | None:
        fed = [n for n, (members, _) in enumerate(parts) if n != best and members[0] in reach]
        with suppress(clock.OutOfTimeError):
            held, own = list(map(alone, [best, *fed])), execution.branch(3 * len(parts))
            return with_downstream(process, reach, held, for_the_qsd, budget, own)
        return None

    for number, (_, ln_ceiling) in enumerate(parts):
        if any(ln_ceiling < (result.ln_mte or 0) for result in results):
            break
        results.append(result := solve(number, number))
        if result.ln_mte is None and not budget.remains:
            break
    for attempt in (1, 2):
        best, ln_mte, error = _largest(results)
        if error <= settings.target(ln_mte) or not all(result.converged for result in results):
            break
        reached = max(result.ln_mte_se or 0 for result in results)
        tighter = _MARGIN * min(reached, error) * settings.target(ln_mte) / error
        for number, result in enumerate(results):
            near = ln_mte - (result.ln_mte or 0) < _CONTENDING * reached
            if near and (result.ln_mte_se or 0) > tighter:
                again = solve(number, attempt * len(parts) + number, error=tighter)
                results[number] = again if again.converged else result
    best, ln_mte, error = _largest(results)
    # A part that was not measured may be the one that lasts longest.
    unmeasured = [number for number, each in enumerate(results) if each.ln_mte is None]
    best = unmeasured[0] if unmeasured else best
    result = _reported(results, best, [len(members) for members, _ in parts])
    reach = np.sort(breadth_first_order(process.rates, parts[best][0][0], True, False))
    endemic: Estimate | None = result
    if len(reach) > len(parts[best][0]):
        endemic = None if unmeasured else endemic_state(best, reach)
        if not unmeasured and (endemic is None or (for_the_qsd and endemic.ln_qsd is None)):
            result = replace(result, remarks=(*result.remarks, Note.NO_QSD_DOWNSTREAM()))
    result = with_endemic_state(result, endemic, len(reach) / process.nodes)
    if result.converged:
        found = Measurement(ln_mte, {"parts": error}, target=settings.target(ln_mte))
        result = with_remarks(result, *concluded(found, budget).doubts, *result.remarks)
    return replace(
        result,
        ln_mte=None if unmeasured else ln_mte,
        ln_mte_se=None if result.ln_mte_se is None else error,
        events=budget.events,
    )


def _sustaining_parts(process: Process) -> list[tuple[np.ndarray, float]]:
    """Each strongly connected part's nodes and a ceiling on its ln τ, highest first."""
    count, part = connected_components(process.rates, connection="strong")
    if np.count_nonzero(np.bincount(part) > 1) < 2:
        return []
    inner = process if process.symmetric else process.within(part)
    importance = np.bincount(part, np.log1p(inner.dual_pressure), count)
    ranked = np.argsort(-importance)[: np.count_nonzero(importance > _SELF_SUSTAINING)]
    members = np.split(np.argsort(part, kind="stable"), np.cumsum(np.bincount(part)))
    # Mean field overstates survival, so exp(−Σ v) understates the chance to die in one go.
    ceilings = importance + _SELF_SUSTAINING - np.log(process.recovery.min())
    ceilings += np.log1p(process.delay)
    return [(members[label], ceilings[label]) for label in ranked]


def _largest(results: list[Estimate]) -> tuple[int, float, float]:
    """The longest-lived part, and ln τ and its error with the luck of that choice allowed for."""
    values = np.array([-1e9 if result.ln_mte is None else result.ln_mte for result in results])
    errors = np.nan_to_num([result.ln_mte_se or 0.0 for result in results], posinf=0.0)
    best, bias = int(values.argmax()), selection_bias(values, errors)
    error = np.hypot(results[best].ln_mte_se or 0.0, calibration.SELECTION_ERROR * bias)
    return best, float(values[best] - bias), float(error)


def _reported(results: list[Estimate], best: int, sizes: list[int]) -> Estimate:
    result = results[best]
    others = (remark for other in results if other is not result for remark in other.remarks)
    note = Note.LONGEST_LIVED_PART(parts=len(sizes), nodes=sizes[best])
    parts = [{"nodes": n, "ln_mte": part.ln_mte} for n, part in zip(sizes, results, strict=False)]
    remarks = *result.remarks, *doubts_among(others, Place.OTHER_PART), note
    return replace(
        with_remarks(result, *remarks, late=any(part.time_limited for part in results)),
        cpu_seconds=sum(part.cpu_seconds for part in results),
        details=result.details | {"parts": parts},
    )
