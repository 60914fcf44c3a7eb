"""What the answers to all questions share: the effort, the time limit and the verdict."""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from types import EllipsisType
from typing import Any, TypeVar

import numpy as np

from fadeout.infection.baseline import Baseline
from fadeout.infection.carriers import carrier_notes
from fadeout.infection.names import Start
from fadeout.infection.request import Vaccination
from fadeout.infection.vaccinating.campaign import Campaign, threshold_notes
from fadeout.methods.problem import Execution
from fadeout.methods.registry import require_traits
from fadeout.networks.network import Network
from fadeout.questions.chance_request import FromAStart, Question
from fadeout.questions.chances.effort import Chances, Effort
from fadeout.questions.rate import FIT_SHARE, ChancesAt, Rate
from fadeout.questions.surveys import with_survey_ends
from fadeout.support import clock
from fadeout.support.wording import naming
from fadeout.verdict.measurement import Measurement
from fadeout.verdict.reasons import Reason, Remark, Remarks, doubts_among

Result = TypeVar("Result")

#: Until it is measured, a chance is taken to move by this much for each unit of ln β.
_FIRST_SLOPE = 3.0
_FITS = 3


class Answering:
    """One question, from when it is asked. It keeps what is known if the time runs out."""

    def __init__(self, question: Question, network: Network, execution: Execution) -> None:
        self._question, self._started = question, clock.cpu()
        self.effort = Effort.begin(question.error, question.method, question.max_time, execution)
        baseline = Baseline.of(network, question)
        require_traits(question.method, baseline.treated.traits & question.traits)
        self.rate = Rate(baseline.at(question.beta or math.nan, question.r0 or math.nan))
        self._late: bool | None = None
        self._asked_start = given = getattr(question, "start", None)
        default = Start.ALL if isinstance(question, FromAStart) else Start.ENDEMIC
        with naming("start"):
            self.start = default if given is None else baseline.names.first_cases(given)

    @property
    def baseline(self) -> Baseline:
        return self.rate.baseline

    @contextmanager
    def in_time(self) -> Iterator[None]:
        """The block is left wherever it stands once the time limit is well past."""
        with suppress(clock.OutOfTimeError), self.effort.budget.enforced():
            yield

    def chances(
        self, at: ChancesAt, shape: tuple[int, ...], asked: np.ndarray | EllipsisType = ...
    ) -> Chances:
        """The chances at the rate that was asked for. A fit is repeated until close enough."""
        effort, slope = self.effort, _FIRST_SLOPE
        best = Chances.unknown(*shape)
        with self.in_time():
            for number in range(_FITS):
                rate = Rate.find(self.baseline, effort, slope)
                self.rate = self.rate if number else rate
                rest = rate.rest_of(effort)
                found = at(rate.baseline, rest.with_share(0.6) if rate.error else rest)
                added = rate.added_errors(found, at, rest)
                self.rate, best = rate, replace(found, errors=np.hypot(found.errors, added))
                worst = added[asked].max()
                good = best.errors[asked].max() <= effort.error or worst <= FIT_SHARE * effort.error
                if good or effort.late:
                    break
                slope = worst / rate.error
        return best

    def vaccination(self) -> tuple[dict[str, Any], Remarks]:
        """The fields of an answer that describe who is vaccinated, and the notes on R0."""
        count = r0_after = None
        asked = self._question
        if isinstance(asked, Vaccination) and asked.vaccinates and self.baseline.beta > 0:
            with self.in_time():
                clock.check()
                campaign = Campaign.of(self.baseline, asked, self.effort.execution.seed)
                count, r0_after = campaign.vaccinated, math.nan
                r0_after = campaign.r0_after()
        notes = threshold_notes(self.baseline.r0, r0_after)
        return {"vaccinated": count, "r0_after": r0_after}, notes

    def finish(self) -> None:
        """The numbers are final. Time that is spent on notes after this cannot change them."""
        self._late = self.effort.late if self._late is None else self._late

    def fields(self, method: str, remarks: Iterable[Remark]) -> dict[str, Any]:
        """The fields of an `Answer`."""
        self.finish()
        remarks, baseline = (*remarks, *self.rate.remarks), self.baseline
        with self.in_time():
            stages = self._question.stages
            remarks += carrier_notes(baseline.network, baseline.beta, baseline.r0, stages)
        start = self.start.value if isinstance(self.start, Start) else self._asked_start or ""
        # A fit has only a share of the time, and may have used that up.
        fit_was_late = bool(self.rate.fit and self.rate.fit.limit)
        if fit_was_late and doubts_among(remarks):
            remarks = Reason.MAX_TIME(), *remarks
        status = Measurement.of_remarks(remarks).status
        status["time_limited"] |= bool(self._late or fit_was_late)
        return status | {
            "method": method,
            "beta": self.baseline.beta,
            "r0": self.baseline.r0,
            "period_days": self._question.period_days,
            "cpu_seconds": clock.cpu() - self._started,
            "start": start if isinstance(start, str) else ",".join(start),
        }


def answered(
    answer: Callable[[Any, Answering], Result], question: Question, network: Network, run: Execution
) -> Result:
    """The answer in words, with that at the ends of any survey."""
    return with_survey_ends(
        lambda asked, own: answer(asked, Answering(asked, network, own)), question, run
    )
