"""The questions as a user asks them. Light to import, because the config check uses it."""

from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field, field_validator, model_validator

from fadeout.infection.request import INTERVENTIONS, SHARE, LongRun, Scenario, Strategy, Vaccination
from fadeout.infection.traits import Trait
from fadeout.methods.registry import METHODS
from fadeout.networks.spec import NetworkSpec
from fadeout.questions.mte_request import check_model
from fadeout.support.options import option
from fadeout.support.validation import not_one_of

#: The exact solve, and the methods that can give τ of any graph.
QUESTION_METHODS = (
    "auto",
    "master",
    *(n for n, m in METHODS.items() if n != "auto" and not m.annealed),
)
#: Rates times such times stay within the range of a double.
_SHORTEST, _LONGEST = 1e-12, 1e250
#: The exact solvers are good to about this in a chance.
_LEAST_CHANCE = 1e-9


def _checked_time(time: float) -> float:
    if not _SHORTEST <= time <= _LONGEST:
        raise ValueError(
            f"a time must be above 0, from {_SHORTEST:g} to {_LONGEST:g}, not {time:g}."
        )
    return time


Time = Annotated[float, AfterValidator(_checked_time)]


class Question(Scenario):
    """What every question whose answers are chances takes."""

    method: str = option(
        "auto",
        "how to find the chances (master solves exactly, and the others simulate)",
        alias="methods",
        choices=QUESTION_METHODS,
    )
    error: Annotated[float, SHARE] = Field(
        0.005, ge=1e-6, le=0.1, description="largest standard error of a chance"
    )
    max_time: float = Field(600.0, gt=0, description="limit in seconds")

    @field_validator("method")
    @classmethod
    def _known_method(cls, method: str) -> str:
        if method not in QUESTION_METHODS:
            known = f"{method} gives no chances. Choose from: {', '.join(QUESTION_METHODS)}."
            raise ValueError(
                known if method in METHODS else not_one_of("method", method, QUESTION_METHODS)
            )
        return method

    def check(self, spec: NetworkSpec) -> None:
        """Raise InputError if the question can never be answered on that network."""
        check_model(self, self.method, spec)
        spec.require_graph()


class NodesRequest(LongRun, Question):
    by: str | None = option(
        None,
        "sum up by this column of the node table",
        metavar="COLUMN",
        more="The answer's `groups` then has the means for each of its values.",
    )


class FromAStart(Question):
    start: str | tuple[str, ...] | None = option(
        None,
        "who is infected at first: all, endemic, random for one first case, or names such as "
        "A,B,C; by default all, and for eliminate the worse of all and endemic",
        metavar="START",
        python_type="Any",
        more='"endemic" is the state before any intervention. Names may also be given as a list.',
    )

    @property
    def start_in_doubt(self) -> bool:
        """Whether no start was given, and everyone infected may not be the worst case."""
        return self.start is None and Trait.MONOTONE_COUPLING not in self.traits


class SurvivalRequest(Vaccination, FromAStart):
    times: tuple[Time, ...] = option(
        (1.0, 10.0, 100.0, 1000.0),
        "in infectious periods or days",
        min_length=1,
        max_length=1000,
        metavar="TIMES",
        python_type="float | Iterable[float]",
    )

    @field_validator("times", mode="before")
    @classmethod
    def _listed(cls, times: Any) -> Any:
        if isinstance(times, str):
            return times.replace(",", " ").split()
        return [times] if isinstance(times, int | float) else times


class EliminationRequest(FromAStart):
    within: Time = option(
        ...,
        "time by which the infection must be gone, in infectious periods or days",
        metavar="TIME",
    )
    probability: Annotated[float, SHARE] = option(
        0.95, "the chance with which it must be gone", metavar="SHARE"
    )
    strategy: Strategy | None = option(
        None,
        "try only this one",
        section=INTERVENTIONS,
        more='By default all of "degree", "eigenvector", "acquaintance" and "random" are tried.',
    )

    @property
    def vaccinates(self) -> bool:
        return self.treat is None

    def _strategy_given(self) -> bool:
        return self.strategy is not None

    @model_validator(mode="after")
    def _one_intervention(self) -> Self:
        if self.treat is not None and self._strategy_given():
            raise ValueError("with treat, the answer is a number of rounds. Leave out strategy")
        return self

    @field_validator("probability")
    @classmethod
    def _possible(cls, probability: float) -> float:
        if probability == 1:
            raise ValueError(
                "1 is impossible while anybody is left unvaccinated, since one case may last any "
                "time. Ask for less, such as 0.99."
            )
        if not _LEAST_CHANCE <= probability < 1:
            raise ValueError(
                f"give a chance between {_LEAST_CHANCE:g} and 1, such as 0.95, not {probability:g}."
            )
        return probability
