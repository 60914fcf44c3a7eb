"""The reduced model of weakly joined communities, in which each is only alive or dead.

When imports are rare, the quasi-stationary distribution takes a time 1/(import rate) to form, and
no splitting shortens that. But then each community forgets its past between imports:

1. Solve each community alone for its lifetime τ_c. It may have communities of its own.
2. Measure the rate at which each brings each other back to life (`links.py`).
3. That is SIS again, on one node per community with recovery rate 1/τ_c. Solve it.
4. Add up the errors of the lifetimes, of the imports, of that solve and of the model itself
   (`partition.py`), each times its influence on ln τ.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from fadeout.infection.communities.metapopulation import Communities, alive_chances, slowest_time
from fadeout.infection.process import Process
from fadeout.methods.problem import Execution, Solver
from fadeout.methods.reduced.census import MOST_EXACT_NODES, solve_small
from fadeout.methods.reduced.links import Links
from fadeout.methods.reduced.partition import Partition
from fadeout.methods.reduced.prevalence import endemic_prevalence
from fadeout.methods.reduced.rates import Reduced
from fadeout.methods.reduced.report import listing
from fadeout.methods.result import Estimate, judged
from fadeout.verdict import calibration
from fadeout.verdict.budget import Budget
from fadeout.verdict.measurement import Measurement
from fadeout.verdict.reasons import Note, Place, Reason, Remarks, doubts_among
from fadeout.verdict.sampling import concluded
from fadeout.verdict.settings import Settings
from fadeout.verdict.statistics import selection_bias

#: The shares of the error that the model leaves. Their squares add up to a little under 1.
#: An exact solve leaves its share to the lifetimes.
_LIFETIMES_SHARE, _LINKS_SHARE, _SOLVE_SHARE = 0.6, 0.45, 0.6
#: An import that was first counted too low seems to matter too little, so this takes turns.
_REFINEMENTS = 3


def reduce(
    partition: Partition, solver: Solver, settings: Settings, execution: Execution
) -> Estimate:
    """`solver` takes each community alone, and the reduced model if that is large."""
    communities, budget = partition.communities, Budget(settings)
    wanted = wanted_error(communities, settings)
    error = wanted * np.sqrt(max(1 - (partition.expected_error / wanted) ** 2, 0.25))
    links = Links.count(communities, budget, execution.seed)
    circle = _strongest_circle(links.imports, communities.barriers)
    costs = np.bincount(communities.labels) * (1 + communities.barriers)
    circle = circle[np.argsort(costs[circle], kind="stable")]
    imports, costs = links.imports[np.ix_(circle, circle)], costs[circle]
    part_errors = error * _lifetime_shares(np.sqrt(costs), imports, communities.death_rates[circle])
    parts = []
    for number, community in enumerate(circle):
        part = communities.part(community)
        # Most parts need far less than their share of the limits, so each may take three times it.
        # The costs are rough, so none gets less than an equal share.
        share = np.clip(3 * costs[number] / costs[number:].sum(), 1 / len(costs[number:]), 0.9)
        own = budget.left(float(share), error=float(part_errors[number]), qsd=False)
        parts.append(solver(part, own, execution.branch(number)))
        budget.spend(parts[-1].events)
    doubts = doubts_among((remark for part in parts for remark in part.remarks), Place.COMMUNITY)
    if any(part.ln_mte is None for part in parts):
        return _without_a_value(doubts, budget)
    ln_lifetimes = np.array([part.ln_mte for part in parts])
    lifetime_errors = np.array([part.ln_mte_se or 0.0 for part in parts])

    influence = np.zeros_like(links.imports)
    for remaining in range(_REFINEMENTS, -1, -1):
        model = Reduced.of(imports := links.imports[np.ix_(circle, circle)], ln_lifetimes)
        alive, on_lifetimes, influence[np.ix_(circle, circle)] = model.influences()
        if not (
            remaining and links.refine(influence, _LINKS_SHARE * error, budget, execution.seed)
        ):
            break
    own = budget.left(error=_SOLVE_SHARE * error, qsd=False)
    whole = _solve(model, solver, own, execution.branch(len(circle)))
    budget.spend(whole.events)
    doubts += doubts_among(whole.remarks, Place.REDUCED_MODEL)
    if whole.ln_mte is None:
        return _without_a_value(doubts, budget)

    # Where one community is alive at a time, τ is nearly the largest of several noisy lifetimes.
    selection = selection_bias(ln_lifetimes, lifetime_errors) * np.exp(1 - max(alive.sum(), 1))
    all_death_rates = communities.death_rates.copy()
    all_death_rates[circle] = np.exp(-np.minimum(ln_lifetimes, 600))
    ln_mte = float(whole.ln_mte + model.ln_offset - selection)
    errors = {
        "lifetimes": float(
            np.linalg.norm(
                [*on_lifetimes * lifetime_errors, calibration.SELECTION_ERROR * selection]
            )
        ),
        "imports": links.error(influence),
        "solve": whole.ln_mte_se or 0.0,
        "model": partition.error(links.imports, all_death_rates),
    }
    measured = Measurement(ln_mte, errors, doubts, target=settings.target(ln_mte))
    too_close = measured.shortfall > 1 and errors["model"] >= max(errors.values())
    measured = concluded(measured.doubting(Reason.CLOSE_COMMUNITIES(), too_close), budget)
    if len(circle) > MOST_EXACT_NODES and whole.prevalence:
        alive = np.minimum(alive * whole.prevalence / alive.mean(), 1)
    found = listing(
        np.bincount(communities.labels)[circle], ln_lifetimes, imports, alive, measured=True
    )
    prevalence = endemic_prevalence(links, communities, circle, parts, alive, measured.error)
    wait = slowest_time(imports, all_death_rates[circle], np.maximum(ln_lifetimes, 1.0))
    return judged(
        "communities",
        measured.doubts,
        (Note.COMMUNITIES(found=found),),
        ln_mte=ln_mte,
        ln_mte_se=measured.error,
        prevalence=prevalence.value,
        prevalence_se=prevalence.error,
        events=budget.events,
        cpu_seconds=sum(part.cpu_seconds for part in (*parts, whole)),
        details={"communities": found, "errors": errors, "seconds": budget.seconds, "wait": wait},
    )


def _without_a_value(doubts: Remarks, budget: Budget) -> Estimate:
    found = concluded(Measurement(doubts=doubts), budget)
    return judged("communities", found.doubts, events=budget.events)


def wanted_error(communities: Communities, settings: Settings) -> float:
    """Before ln τ is known, a relative target is a share of half the largest barrier."""
    return settings.target(communities.barriers.max() / 2)


def _lifetime_shares(
    claims: np.ndarray, imports: np.ndarray, death_rates: np.ndarray
) -> np.ndarray:
    """The share of the error for each community. Variances go in proportion to their `claims`."""
    # A small community is not as cheap as its size says, if it is asked for a tiny error.
    claims = claims + claims.mean() / 4
    if len(claims) <= MOST_EXACT_NODES:
        return np.hypot(_LIFETIMES_SHARE, _SOLVE_SHARE) * np.sqrt(claims / claims.sum())
    alive = alive_chances(imports, death_rates)
    # The mean field cannot tell which of several like communities lasts longest.
    influences = np.maximum(alive**2, 4 / len(claims))
    return _LIFETIMES_SHARE * np.sqrt(claims / (claims @ influences))


def _strongest_circle(imports: np.ndarray, barriers: np.ndarray) -> np.ndarray:
    """The communities that can trade infection both ways with the strongest."""
    circles = connected_components(sparse.csr_array(imports > 0), connection="strong")[1]
    return np.flatnonzero(circles == circles[barriers.argmax()])


def _solve(model: Reduced, solver: Solver, settings: Settings, execution: Execution) -> Estimate:
    if len(model.imports) <= MOST_EXACT_NODES:
        return judged("master", (), ln_mte=solve_small(model.imports, model.death_rates).ln_mte)
    process = Process(sparse.csr_array(model.imports), model.death_rates, symmetric=False)
    return solver(process, settings, execution)
