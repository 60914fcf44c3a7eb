"""The method `passes`: integrate d ln τ / d ln β from a lower β, where another method is quick.

1. Make a few passes at the β that was asked for, which shows what a pass costs (`chain.py`).
2. Find the anchor, a β at which extinction is only just rare (`anchor.py`).
3. Run a chain of passes at each point of a quadrature rule between the two (`quadrature.py`).
4. Get the anchor's ln τ from another method, unless the search's own rough value will do.
5. Add passes where they lower the error most, until it is met (`integral.py`, `effort.py`).

Extinction is the event that all which the endemic past infects never meets all that could infect
the far future. In the graphical construction of Harris, each of the two sets given the other is SIS
with some nodes blocked. So forward and backward passes in turn are a Gibbs sampler of the histories
that end in extinction, and Russo's formula from percolation theory gives the slope. It needs no
guide and no progress coordinate.
"""

from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext, suppress
from functools import partial
from typing import Any

import numpy as np
from scipy.special import stdtrit

from fadeout.infection.communities.structure import Structure
from fadeout.infection.process import Process
from fadeout.methods.checkpoints.finished import once
from fadeout.methods.passes.integration import Integration
from fadeout.methods.passes.saving import METHOD, Saver
from fadeout.methods.passes.tally import INFECTED, INFECTED_SQUARED
from fadeout.methods.problem import Execution, Solver
from fadeout.methods.result import Estimate, judged
from fadeout.support import clock
from fadeout.support.interrupts import held_interrupts
from fadeout.verdict.budget import Budget
from fadeout.verdict.progress import progress
from fadeout.verdict.reasons import LIMITS, Reason, reasons_among
from fadeout.verdict.settings import Settings


def integrate(
    structure: Structure, solver: Solver, settings: Settings, execution: Execution
) -> Estimate:
    """For plain SIS in which one part holds the infection. `solver` gives the anchor's ln τ."""
    compute = partial(_integrate, structure, solver, settings, execution)
    return once(compute, METHOD, structure.process, settings, execution)


def _integrate(
    structure: Structure, solver: Solver, settings: Settings, execution: Execution
) -> Estimate:
    def solve(process: Process, error: float, number: int) -> Estimate:
        saver.save(integration.state, budget)
        return solver(process, budget.left(error=error, qsd=False), execution.branch(number))

    started, saver = clock.wall(), Saver(structure.process, settings, execution)
    integration = Integration(structure, settings, execution.seed, solve)
    state = integration.state = saver.load(integration.state)
    budget = Budget(settings, state.seconds + clock.wall() - started, state.events)
    workers = ThreadPoolExecutor(execution.threads)
    with workers, budget.enforced(), suppress(clock.OutOfTimeError):
        integration.map = workers.map if execution.threads > 1 else map
        while not integration.is_finished:
            if budget.limit or saver.is_due:
                saver.save(state, budget)
            if budget.limit:
                break
            if execution.progress:
                execution.progress(*_progress(integration, budget))
            # Half a slice cannot be resumed, so Ctrl-C waits for its end. The solver has its own.
            holding: Any = held_interrupts() if integration.due else nullcontext([])
            with holding as interrupts:
                integration.advance()
                budget.events = state.events + integration.unsaved_events
                if interrupts:
                    saver.save(state, budget)
    return _estimate(integration, budget, saver.earlier_cpu)


def _estimate(integration: Integration, budget: Budget, resumed_cpu: float) -> Estimate:
    best, settings = integration.best, integration.settings
    value, error = (best.value, best.error) if best else (None, None)
    target, doubts = settings.target(value or 0.0), integration.doubts
    if best and best.error <= target and not integration.is_finished:
        # A small error is not enough before the chains have passed their checks.
        doubts = (Reason.UNSETTLED(),)
    doubts = budget.judge(error, target, doubts, value)
    details: dict[str, Any] = {
        "seconds": budget.seconds,
        "passes": sum(chain.tally.passes for chain in integration.state.chains),
        "unsuited": bool(doubts) and LIMITS.isdisjoint(reasons_among(doubts)),
    }
    return judged(
        METHOD,
        doubts,
        ln_mte=value,
        ln_mte_se=error,
        **_prevalence(integration),
        events=budget.events,
        cpu_seconds=resumed_cpu,
        details=details | ({"curve": best.curve} if best else {}),
    )


def _prevalence(integration: Integration) -> dict[str, Any]:
    """From the top chain's forward endemic run."""
    tally, nodes = integration.top.tally, integration.structure.process.nodes
    if tally.passes < 4 or Reason.NOT_RARE() in integration.doubts:
        return {}
    mean = tally.mean({INFECTED: 1})
    scatter = max(tally.average(INFECTED_SQUARED) - mean.value**2, 0.0)
    return {
        "prevalence": mean.value / nodes,
        "prevalence_se": float(mean.variance**0.5 * stdtrit(mean.freedom, 0.975) / 1.96 / nodes),
        "prevalence_sd": float(np.sqrt(scatter) / nodes),
    }


def _progress(integration: Integration, budget: Budget) -> tuple[float, str]:
    value, error = (best.value, best.error) if (best := integration.best) else (None, None)
    return progress(METHOD, value, error, integration.settings.target(value or 0.0), budget)
