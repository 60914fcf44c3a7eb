"""The answer at both ends of a survey's interval, whose doubt is usually far larger than ours."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

from fadeout.errors import UnreachableError
from fadeout.methods.problem import Execution
from fadeout.verdict.budget import Budget
from fadeout.verdict.measurement import beside_a_value, with_remarks
from fadeout.verdict.reasons import Note, Place, doubts_among
from fadeout.verdict.sentences import worded
from fadeout.verdict.settings import Settings

Result = TypeVar("Result")


def with_survey_ends(
    answer: Callable[[Any, Execution], Result], request: Any, execution: Execution
) -> Result:
    """`answer(request, execution)` in words, and for a survey's count the two further answers."""
    if not (interval := request.survey_interval):
        return worded(answer(request, execution))
    budget = Budget(Settings(max_time=request.max_time))
    events = getattr(request, "max_events", None)

    def at(number: int, prevalence: float) -> Any:
        limits = {"max_time": budget.left(1 / (3 - number)).max_time}
        limits |= {"max_events": events / 3} if events else {}
        own = request.model_copy(update=limits | {"target_prevalence": prevalence})
        # The seed also says who is vaccinated, so only the checkpoints are kept apart.
        with budget.enforced():
            return answer(own, replace(execution.branch(10**6 + number), seed=execution.seed))

    whole = at(0, request.surveyed_prevalence)
    ends, remarks = list[Any](), list(whole.remarks)
    for number, prevalence in enumerate(interval, 1):
        try:
            ends.append(worded(end := at(number, prevalence)))
            remarks += beside_a_value(doubts_among(end.remarks, Place.SURVEY, end=prevalence))
        except UnreachableError as error:
            ends.append(None)
            remarks.append(Note.AS_READ(text=str(error)).about(Place.SURVEY, end=prevalence))
    answers = [whole, *filter(None, ends)]
    whole = with_remarks(whole, *remarks, late=any(each.time_limited for each in answers))
    seconds = sum(each.cpu_seconds for each in answers)
    return worded(
        replace(whole, cpu_seconds=seconds, survey_interval=interval, survey_ends=tuple(ends))
    )
