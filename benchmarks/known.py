"""Run a method on a case, and judge its answer and its error bar against the known value."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from benchmarks.problem import Problem, estimate
from fadeout.errors import FadeoutError
from fadeout.methods.problem import Execution
from fadeout.methods.result import Estimate
from fadeout.verdict.settings import Settings


@dataclass(frozen=True)
class Case:
    name: str
    problem: Problem
    #: The known value and its own standard error.
    ln_mte: float
    ln_mte_se: float
    seed: int = 0


@dataclass(frozen=True)
class Run:
    case: Case
    #: The method that was asked for; the result names the one that was used.
    method: str
    result: Estimate

    @property
    def miss(self) -> float:
        """How many standard errors the value is too high; infinite if there is none."""
        if self.result.ln_mte is None:
            return math.inf
        error = math.hypot(self.result.ln_mte_se or 0.0, self.case.ln_mte_se)
        miss = (self.result.ln_mte - self.case.ln_mte) / error
        return math.inf if math.isnan(miss) else miss


@dataclass(frozen=True)
class Summary:
    """All but the first two count converged runs alone, and are NaN if there are none."""

    runs: int
    converged_share: float
    coverage: float
    worst_miss: float
    mean_miss: float

    @classmethod
    def of(cls, runs: Sequence[Run]) -> "Summary":
        misses = [run.miss for run in runs if run.result.converged]
        if not misses:
            return cls(len(runs), 0.0, math.nan, math.nan, math.nan)
        count, covered = len(misses), sum(abs(miss) <= 1.96 for miss in misses)
        worst = max(misses, key=abs)
        return cls(len(runs), count / len(runs), covered / count, worst, sum(misses) / count)

    def __str__(self) -> str:
        if not self.converged_share:
            return f"None of {self.runs} runs converged."
        return (
            f"{self.converged_share:.1%} of {self.runs} runs converged. Their 95% intervals cover "
            f"{self.coverage:.1%}; the worst miss is {self.worst_miss:+.1f} errors, "
            f"and the mean {self.mean_miss:+.2f}."
        )


def run_case(case: Case, method: str, settings: Settings) -> Run:
    """A refusal counts as a run that did not converge."""
    try:
        result = estimate(method, case.problem, settings, Execution(case.seed))
    except FadeoutError as refusal:
        result = Estimate("refused", case.problem.beta, False, notes=(str(refusal),))
    return Run(case, method, result)


def outcome_text(result: Estimate) -> str:
    value, error = (math.nan if x is None else x for x in (result.ln_mte, result.ln_mte_se))
    verdict = "converged" if result.converged else "FLAGGED"
    return f"{value:9.3f} ± {error:<6.3f} {verdict:<9} {result.method:<11}"
