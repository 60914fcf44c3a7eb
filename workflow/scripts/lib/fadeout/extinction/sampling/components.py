"""Networks with several parts that each hold the infection, and cannot all infect each other.

The infection then outlives all but the slowest part, so τ is the largest of the parts' own.
Splitting on the whole network would instead ask all parts to die at once, and read far too high.
The prevalence and the QSD are those of that part with all that it infects (`downstream.py`).
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np
from scipy.sparse.csgraph import breadth_first_order, connected_components

from fadeout import clock
from fadeout.extinction.budget import Budget
from fadeout.extinction.problem import Execution, Solver
from fadeout.extinction.result import Estimate
from fadeout.extinction.sampling.downstream import Part, forms_soon, prevalence_with_downstream
from fadeout.extinction.sampling.dynamics import dynamics_of
from fadeout.extinction.sampling.loop import run
from fadeout.extinction.sampling.sampler import Sampler
from fadeout.extinction.sampling.statistics import SELECTION_ERROR, selection_bias
from fadeout.extinction.settings import Settings
from fadeout.infection.communities.structure import Structure
from fadeout.infection.process import Process
from fadeout.reasons import Note, Place, doubts_among

#: A part whose Σ v is smaller than this dies within the burn-in of any method.
_SELF_SUSTAINING = 3.0
#: Parts within this many errors of the longest-lived are sampled again, if the choice among them
#: spoils the error. They then aim at this share of the error that would just do.
_CONTENDING, _MARGIN = 4.0, 0.7
#: The error of ln τ for a part that matters only to the prevalence.
_DOWNSTREAM_ERROR = 0.3
_OF_THE_CYCLE = "deaths_by_phase", "first_cycle"


def sample_slowest_part(
    kind: Callable[..., Sampler], whole: Process, settings: Settings, execution: Execution
) -> Estimate:
    def sample(process: Process, settings: Settings, execution: Execution) -> Estimate:
        budget = Budget(settings)
        sampler = kind(dynamics_of(Structure(process)), settings, execution.seed)
        return run(sampler, execution, budget.left())

    return on_slowest_part(sample, whole, settings, execution, for_the_qsd=sample)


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

    def with_downstream(best: int, reach: np.ndarray) -> Estimate | None:
        fed, inside = process.part(reach), list[Part]()
        for number in sorted(range(len(parts)), key=lambda number: number != best):
            if np.isin((members := parts[number][0])[0], reach):
                solved = results[number] if number < len(results) else None
                alone = solved or solve(number, number, error=_DOWNSTREAM_ERROR)
                inside.append(Part(np.searchsorted(reach, members), alone))
        inside[1:] = sorted(inside[1:], key=lambda part: -part.ln_mte)
        return _on_all(fed, inside, for_the_qsd, budget, execution.branch(3 * len(parts)))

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
    endemic = results[best] if len(reach) == len(parts[best][0]) else None
    if not endemic and not unmeasured:
        with suppress(clock.OutOfTimeError):
            endemic = with_downstream(best, reach)
    result = _with_endemic_state(result, endemic, len(reach) / process.nodes)
    lost_qsd = for_the_qsd and result.ln_qsd is None and results[best].ln_qsd is not None
    if not unmeasured and (lost_qsd or not endemic):
        result = replace(result, remarks=(*result.remarks, Note.NO_QSD_DOWNSTREAM()))
    if result.converged:
        doubts = budget.judge(error, settings.target(ln_mte))
        result = replace(result, converged=not doubts, remarks=(*doubts, *result.remarks))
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
    ceilings += np.log1p(process.course.latent)
    return [(members[label], ceilings[label]) for label in ranked]


def _largest(results: list[Estimate]) -> tuple[int, float, float]:
    """The longest-lived part, and ln τ and its error with the luck of that choice allowed for."""
    values = np.array([-1e9 if result.ln_mte is None else result.ln_mte for result in results])
    errors = np.nan_to_num([result.ln_mte_se or 0.0 for result in results], posinf=0.0)
    best, bias = int(values.argmax()), selection_bias(values, errors)
    error = np.hypot(results[best].ln_mte_se or 0.0, SELECTION_ERROR * bias)
    return best, float(values[best] - bias), float(error)


def _on_all(
    fed: Process,
    parts: list[Part],
    for_the_qsd: Solver | None,
    budget: Budget,
    execution: Execution,
) -> Estimate | None:
    """The endemic state of the first part and all that it infects; None if it was not found."""
    if for_the_qsd and forms_soon(fed, parts):
        sampled = for_the_qsd(fed, budget.left(0.5), execution)
        budget.spend(sampled.events)
        if sampled.converged and sampled.ln_qsd is not None:
            return sampled
    if any(part.alone.ln_mte is None or part.alone.prevalence is None for part in parts):
        return None
    found = prevalence_with_downstream(fed, parts, budget, np.random.default_rng(execution.seed))
    if found.doubts:
        return None
    return Estimate(
        "kmc", prevalence=found.mean, prevalence_se=found.error, prevalence_sd=found.deviation
    )


def _with_endemic_state(result: Estimate, endemic: Estimate | None, share: float) -> Estimate:
    """`endemic` is that of this share of the nodes, and the others are free of the infection."""
    fractions = {
        name: (value := getattr(endemic, name, None)) and value * share
        for name in ("prevalence", "prevalence_se", "prevalence_sd")
    }
    # The last case may linger downstream, so the part alone does not tell when in a cycle it dies.
    details = {key: value for key, value in result.details.items() if key not in _OF_THE_CYCLE}
    if endemic is None:
        return replace(result, **fractions, ln_qsd=None, details=details)
    details |= {key: value for key, value in endemic.details.items() if key in _OF_THE_CYCLE}
    return replace(result, **fractions, ln_qsd=endemic.ln_qsd, details=details)


def _reported(results: list[Estimate], best: int, sizes: list[int]) -> Estimate:
    result = results[best]
    others = (remark for other in results if other is not result for remark in other.remarks)
    note = Note.LONGEST_LIVED_PART(parts=len(sizes), nodes=sizes[best])
    parts = [{"nodes": n, "ln_mte": part.ln_mte} for n, part in zip(sizes, results, strict=False)]
    return replace(
        result,
        converged=all(part.converged for part in results),
        cpu_seconds=sum(part.cpu_seconds for part in results),
        time_limited=any(part.time_limited for part in results),
        remarks=(*result.remarks, *doubts_among(others, Place.OTHER_PART), note),
        details=result.details | {"parts": parts},
    )
