"""Points of the studies that ask by when, from whom, and how many to vaccinate."""

from typing import ClassVar, Literal, Self

from pydantic import model_validator

from fadeout.infection.request import Strategy, Vaccination
from fadeout.infection.traits import PLAIN_SIS
from fadeout.methods.registry import AUTO_EXACT_SECONDS, METHODS
from fadeout.networks.spec import NetworkSpec
from fadeout.questions.chance_request import (
    EliminationRequest,
    NodesRequest,
    Question,
    Time,
)
from fadeout.questions.mte_request import MteRequest, SisRequest
from fadeout.studies.models.exact_cost import exact_seconds
from fadeout.studies.models.parameters import Parameters
from fadeout.studies.models.sis import SisParameters

#: Any method may be asked for τ.
_MODULES = ("fadeout.studies.models.outbreak_point", *(each.module for each in METHODS.values()))
#: Roughly, the processor seconds of a question on a small network, and for each further node.
_LEAST_SECONDS, _SECONDS_PER_NODE = 2.0, 3e-3
#: The fields that a plain SIS study does not have.
SCENARIO_KEYS = MteRequest.model_fields.keys() - SisRequest.model_fields.keys()


class ScenarioParameters(MteRequest, SisParameters):
    """A study of τ with more than plain SIS. A point that has nothing more is a plain one."""

    FILES: ClassVar = ("vaccinate_list", "schedule")
    RESULTS: ClassVar = (
        *SisParameters.RESULTS,
        *("r0_after", "vaccinated", "ln_mte_days", "mean_time"),
    )

    def solver(self) -> str:
        given = self.model_dump(include=SCENARIO_KEYS - {"draws"}, exclude_defaults=True)
        return "outbreak" if given else super().solver()

    def modules(self) -> tuple[str, ...]:
        return _MODULES if self.solver() == "outbreak" else super().modules()

    def seconds(self, spec: NetworkSpec) -> float:
        at_random = self.vaccinate and self.strategy not in ("degree", "eigenvector")
        work = (self.draws if at_random else 1) * (3 if self.survey else 1)
        return min(work * super().seconds(spec), self.max_time)

    def _sampling_seconds(self, nodes: int) -> float:
        least = 0.0 if self.traits == PLAIN_SIS else _LEAST_SECONDS
        return max(super()._sampling_seconds(nodes), least)


class QuestionParameters(Question, Parameters):
    """Each kind has the field `model`, which keeps its points' names apart from the others'."""

    LIMITS: ClassVar = {"max_time": "cpu_seconds"}

    def solver(self) -> str:
        return "outbreak"

    def modules(self) -> tuple[str, ...]:
        return _MODULES

    def seconds(self, spec: NetworkSpec) -> float:
        exact = exact_seconds(spec, False, self.table)
        if self.method in ("auto", "master") and exact < AUTO_EXACT_SECONDS:
            return exact
        usual = _LEAST_SECONDS + _SECONDS_PER_NODE * spec.size()[0]
        return min(usual * (0.005 / self.error) ** 2, self.max_time)

    def can_use_threads(self) -> bool:
        return True


class SurvivalParameters(Vaccination, QuestionParameters):
    FILES: ClassVar = ("vaccinate_list", "schedule")
    RESULTS: ClassVar = ("extinct", "r0_after", "vaccinated", "cpu_seconds")
    OTHER_COLUMNS: ClassVar = ("extinct_se", "method_used", "time_limited")

    model: Literal["survival"]
    start: str = "all"
    #: One time. A list of them is an axis, like any other list.
    times: Time


class NodesParameters(NodesRequest, QuestionParameters):
    FILES: ClassVar = ("vaccinate_list", "schedule")
    RESULTS: ClassVar = ("takeoff", "prevalence", "r0_after", "vaccinated", "cpu_seconds")
    OTHER_COLUMNS: ClassVar = ("takeoff_se", "prevalence_se", "method_used", "time_limited")

    model: Literal["nodes"]


class EliminationParameters(EliminationRequest, QuestionParameters):
    FILES: ClassVar = ("schedule",)
    RESULTS: ClassVar = ("fraction", "vaccinated", "rounds", "extinct", "r0_after", "cpu_seconds")
    OTHER_COLUMNS: ClassVar = ("extinct_se", "vaccinated_at_least", "method_used", "time_limited")
    RENAMED: ClassVar = {"rounds": "most_rounds"}

    model: Literal["eliminate"]
    strategy: Strategy = "degree"
    start: str | None = "all"

    @model_validator(mode="after")
    def _worse_start(self) -> Self:
        """A point's name leaves out defaults, so only a plan for two starts gets a new name."""
        if "start" in self.model_fields_set:
            return self
        left_open = self.model_copy(update={"start": None})
        return left_open if left_open.start_in_doubt else self

    def _strategy_given(self) -> bool:
        return "strategy" in self.model_fields_set
