"""One point of a study of imitated vaccination on a travel network."""

from typing import ClassVar

from fadeout.errors import InputError
from fadeout.imitation.scenario import ImitationScenario, Travel
from fadeout.networks.spec import NetworkSpec
from fadeout.studies.models.parameters import Parameters

_SECONDS_PER_NODE_STEP = 1e-7
_SECONDS_PER_EDGE_STEP = 3e-8
_SECONDS_PER_STEP = 4e-5
_USUAL_STEP = 12.0


class VaccinationParameters(Parameters, ImitationScenario, Travel):
    FILES: ClassVar = ("populations",)
    RESULTS: ClassVar = (
        "first_peak",
        "first_peak_year",
        "first_wave_end_year",
        "first_wave_incidence",
        "last_peak",
        "last_peak_year",
        "peaks",
        "highest_prevalence",
        "total_incidence",
        "final_prevalence",
        "final_coverage",
        "max_coreness",
        "cpu_seconds",
    )
    SEED_FROM_NETWORK: ClassVar = True

    def modules(self) -> tuple[str, ...]:
        return ("fadeout.studies.models.vaccination_point",)

    def solver(self) -> str:
        return "vaccination"

    def check(self, spec: NetworkSpec) -> None:
        super().check(spec)
        if spec.has_node_rates:
            raise InputError(
                "The vaccination model has one transmission rate for all nodes. Leave out "
                "cv_infectiousness and cv_susceptibility."
            )
        if self.flux in ("fractions", "commuters") and spec.file is None:
            raise InputError(
                f"flux: {self.flux} reads the weights of a network file. Give such a file, or "
                "choose the flux random, equal or stay_home."
            )

    def seconds(self, spec: NetworkSpec) -> float:
        nodes, edges = spec.size()
        step = _SECONDS_PER_STEP + _SECONDS_PER_NODE_STEP * nodes + _SECONDS_PER_EDGE_STEP * edges
        return step * self.days / (self.step or _USUAL_STEP)
