"""The loop that every sampling method runs: work a slice, judge, checkpoint, report.

A slice depends on the state and the seed alone. So the numbers are the same for any number of
threads, and for a run that was killed and resumed.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial

import numpy as np

from fadeout.infection.communities.structure import Structure
from fadeout.infection.process import Process
from fadeout.methods.checkpoints import checkpoint
from fadeout.methods.checkpoints.biases import biases_of
from fadeout.methods.checkpoints.finished import once
from fadeout.methods.checkpoints.older_formats import first_layout
from fadeout.methods.parts.longest_lived import on_slowest_part
from fadeout.methods.problem import Execution
from fadeout.methods.result import Estimate, judged
from fadeout.methods.samplers.sampler import Sampler, Verdict
from fadeout.simulation.simulator import simulator_of
from fadeout.support import clock
from fadeout.support.interrupts import held_interrupts
from fadeout.verdict.budget import Budget
from fadeout.verdict.progress import progress
from fadeout.verdict.reasons import Note
from fadeout.verdict.settings import Settings

#: The details that are times, or logs of times, and so depend on the unit.
_TIMES, _LN_TIMES = {"step", "duration", "burn_in", "observed_time"}, {"ln_mte_lower_bound"}


def sample_slowest_part(
    kind: Callable[..., Sampler], whole: Process, settings: Settings, execution: Execution
) -> Estimate:
    def sample(process: Process, settings: Settings, execution: Execution) -> Estimate:
        budget = Budget(settings)
        sampler = kind(simulator_of(Structure(process)), settings, execution.seed)
        return run(sampler, execution, budget.left())

    return on_slowest_part(sample, whole, settings, execution, for_the_qsd=sample)


def run(
    sampler: Sampler,
    execution: Execution,
    limits: Settings | None = None,
    pause: Callable[[Verdict], bool] = lambda _: False,
) -> Estimate:
    """Sample until the target error is met beyond doubt, until a limit, or until `pause`.

    The result's events are those of this call and of any checkpoint that it resumed.
    """
    compute = partial(_run, sampler, execution, limits, pause)
    return once(compute, sampler.method, sampler.simulator.process, sampler.settings, execution)


def _run(
    sampler: Sampler,
    execution: Execution,
    limits: Settings | None,
    pause: Callable[[Verdict], bool],
) -> Estimate:
    path, biases = execution.checkpoint, biases_of(sampler.method, sampler.simulator.process)
    inputs = checkpoint_inputs(sampler) if path else ""
    fresh = sampler.state
    if path and (resumed := checkpoint.load(path, inputs, type(fresh), biases, fresh)):
        sampler.state, layout = resumed
        layout = layout or first_layout(sampler.simulator.process)
        sampler.simulator = simulator_of(sampler.simulator.structure, layout)
        sampler.forget_cached()
    state, verdict = sampler.state, Verdict()
    budget = Budget(limits or sampler.settings, state.seconds, state.events)
    saved, started_cpu, earlier_cpu = clock.wall(), clock.cpu(), state.cpu_seconds

    def save() -> None:
        nonlocal saved
        if path:
            checkpoint.save(path, inputs, state, sampler.simulator.layout)
        saved = clock.wall()

    workers = ThreadPoolExecutor(execution.threads)
    with workers, budget.enforced(), suppress(clock.OutOfTimeError):
        sampler.workers = workers if execution.threads > 1 else None
        while not sampler.is_finished(verdict := sampler.verdict()):
            stops = budget.limit or pause(verdict)
            if stops or clock.wall() - saved >= execution.checkpoint_interval:
                save()
            if stops:
                break
            if execution.progress:
                execution.progress(*_progress(sampler, verdict, budget))
            # Half a slice cannot be resumed, so Ctrl-C waits for its end.
            with held_interrupts() as interrupts:
                sampler.advance()
                state.slices += 1
                state.seconds = budget.seconds
                state.cpu_seconds = earlier_cpu + clock.cpu() - started_cpu
                budget.events = state.events
                if interrupts:
                    save()
    return _estimate(sampler, verdict, budget, earlier_cpu)


def checkpoint_inputs(sampler: Sampler) -> str:
    process = sampler.simulator.process
    return checkpoint.inputs_of(process, sampler.method, sampler.settings, sampler.seed)


def _estimate(sampler: Sampler, verdict: Verdict, budget: Budget, resumed_cpu: float) -> Estimate:
    findings, unit, ln_mte = sampler.findings(), sampler.simulator.time_unit, verdict.ln_mte
    details = findings.details | {"seconds": sampler.state.seconds}
    given = {key for key, value in details.items() if value is not None}
    details |= {key: details[key] * unit for key in given & _TIMES}
    details |= {key: details[key] + np.log(unit) for key in given & _LN_TIMES}
    error = None if ln_mte is None else verdict.ln_mte_se
    # A value that has no error yet is only a guess.
    value = None if ln_mte is None or error is None else float(ln_mte + np.log(unit))
    doubts = budget.judge(error, sampler.target(ln_mte or 0.0), verdict.doubts, value)
    cut_short = doubts and budget.limit and error is not None
    return judged(
        sampler.method,
        doubts,
        (*verdict.notes, *([Note.LEANS_HIGH()] if cut_short else [])),
        ln_mte=value,
        # Later targets are worked out from it and fingerprinted, so it has the type of a saved one.
        ln_mte_se=error and float(error),
        prevalence=findings.prevalence,
        prevalence_se=findings.prevalence_se,
        prevalence_sd=findings.prevalence_sd,
        ln_qsd=findings.ln_qsd,
        events=budget.events,
        cpu_seconds=resumed_cpu,
        details=details | {"unsuited": bool(doubts and verdict.final)},
    )


def _progress(sampler: Sampler, verdict: Verdict, budget: Budget) -> tuple[float, str]:
    unit, target = np.log(sampler.simulator.time_unit), sampler.target(verdict.ln_mte or 0.0)
    ln_mte = verdict.ln_mte and verdict.ln_mte + unit
    return progress(sampler.method, ln_mte, verdict.ln_mte_se, target, budget)
