"""Run a sampler or the passes: work a slice, judge, save and report, until the loop stops."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext, suppress
from dataclasses import dataclass, field
from typing import Any

from fadeout.methods.checkpoints.finished import once
from fadeout.methods.checkpoints.saver import Saver
from fadeout.methods.problem import Execution
from fadeout.methods.result import Estimate, judged
from fadeout.methods.resumable import Resumable
from fadeout.support import clock
from fadeout.support.interrupts import held_interrupts
from fadeout.verdict.budget import Budget
from fadeout.verdict.measurement import Measurement
from fadeout.verdict.progress import progress
from fadeout.verdict.sampling import concluded, until_met
from fadeout.verdict.settings import Settings


def run(
    method: Resumable,
    execution: Execution,
    limits: Settings,
    pause: Callable[[Measurement], bool] = lambda _: False,
) -> Estimate:
    """Sample until the target error is met beyond doubt, until a limit, or until `pause`.

    The result's events are those of this call and of any checkpoint that it resumed.
    """

    def compute() -> Estimate:
        return _Run(method, execution, Saver(method, execution)).estimate(limits, pause)

    return once(compute, method.method, method.process, method.settings, execution)


@dataclass
class _Run:
    method: Resumable
    execution: Execution
    saver: Saver
    #: The latest, which still stands if the time runs out in the middle of a slice.
    found: Measurement = field(default_factory=Measurement)

    def estimate(self, limits: Settings, pause: Callable[[Measurement], bool]) -> Estimate:
        self.saver.resume()
        method, state, threads = self.method, self.method.state, self.execution.threads
        method.budget = budget = Budget(limits, state.seconds, state.events)
        earlier_cpu = state.cpu_seconds
        with ThreadPoolExecutor(threads) as pool, budget.enforced(), suppress(clock.OutOfTimeError):
            method.workers = pool if threads > 1 else None
            if not until_met(self._slices(), budget, pause).is_finished:
                self.saver.save()
        found, findings = concluded(self.found, budget), method.report()
        cut_short = found.doubts and budget.limit and found.error is not None
        unsuited = bool(found.doubts and found.final)
        return judged(
            method.method,
            found.doubts,
            (*found.notes, *(method.if_cut_short if cut_short else ())),
            ln_mte=None if found.error is None else float(found.value),
            ln_mte_se=found.error,
            prevalence=findings.prevalence,
            prevalence_se=findings.prevalence_se,
            prevalence_sd=findings.prevalence_sd,
            ln_qsd=findings.ln_qsd,
            events=budget.events,
            cpu_seconds=earlier_cpu,
            details=findings.details | {"seconds": state.seconds, "unsuited": unsuited},
        )

    def _slices(self) -> Iterator[Measurement]:
        method, state, budget = self.method, self.method.state, self.method.budget
        started_cpu = clock.cpu() - state.cpu_seconds
        while True:
            self.found = method.measurement()
            yield self.found
            if self.saver.is_due or method.is_delegating:
                self.saver.save()
            if self.execution.progress:
                self.execution.progress(*progress(method.method, self.found, budget))
            # Half a slice cannot be resumed, so Ctrl-C waits for its end.
            holding: Any = nullcontext([]) if method.is_delegating else held_interrupts()
            with holding as interrupts:
                method.advance()
                state.seconds, state.cpu_seconds = budget.seconds, clock.cpu() - started_cpu
                budget.events = method.events
                if interrupts:
                    self.saver.save()
