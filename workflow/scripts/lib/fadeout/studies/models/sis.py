"""One point of a study of SIS extinction."""

import math
from typing import ClassVar

from fadeout.methods.registry import AUTO_EXACT_SECONDS, METHODS
from fadeout.networks.spec import NetworkSpec
from fadeout.questions.mte_request import SisRequest
from fadeout.studies.models.exact_cost import class_count, exact_seconds
from fadeout.studies.models.parameters import Parameters

#: Roughly, a sampler's processor seconds per node at an error of 0.1, and its events per second.
_SPEEDS = {"auto": (4e-4, 1e8), "guided": (3e-4, 1e8), "kmc": (2e-3, 1e9)}
_ENSEMBLE_SPEED = (2e-3, 4e8)
#: The optimal path of one or two classes, and of many; and the window of the master equation.
_PATH_SECONDS, _WINDOW_SECONDS = (0.04, 0.3), 0.3
#: The master equation refuses at once what would not fit in memory, so none takes longer.
_LONGEST_EXACT = 10.0
#: A looser target than this saves no time.
_LOOSEST_ERROR = 0.25
#: What a relative error is taken to be a share of, before anything has run.
_USUAL_LN_MTE = 30.0


class SisParameters(SisRequest, Parameters):
    RESULTS: ClassVar[tuple[str, ...]] = (
        "ln_mte",
        "prevalence",
        "prevalence_sd",
        "action",
        "events",
        "cpu_seconds",
    )
    OTHER_COLUMNS: ClassVar = (
        "ln_mte_se",
        "prevalence_se",
        "method_used",
        "choice",
        "time_limited",
    )
    LIMITS: ClassVar = {"max_time": "cpu_seconds", "max_events": "events"}

    def solver(self) -> str:
        return self.method

    def modules(self) -> tuple[str, ...]:
        methods = (self.method, *METHODS[self.method].delegates)
        return ("fadeout.studies.models.sis_point", *(METHODS[name].module for name in methods))

    def is_annealed(self, spec: NetworkSpec) -> bool:
        # Where everyone meets everyone, the class model is the graph itself.
        return not self.needs_graph(spec) and spec.family != "complete"

    def seconds(self, spec: NetworkSpec) -> float:
        annealed = not self.needs_graph(spec)
        if self.method == "hamiltonian":
            return _PATH_SECONDS[class_count(spec, annealed) > 2]
        if self.method == "master_window":
            return _WINDOW_SECONDS
        exact = exact_seconds(spec, annealed, self.table)
        if self.method == "master" or (self.method == "auto" and exact < AUTO_EXACT_SECONDS):
            return min(exact, _LONGEST_EXACT, self.max_time)
        return self._sampling_seconds(spec.size()[0])

    def _sampling_seconds(self, nodes: int) -> float:
        per_node, events_per_second = _SPEEDS.get(self.method, _ENSEMBLE_SPEED)
        needed = per_node * nodes * (0.1 / min(self.target(_USUAL_LN_MTE), _LOOSEST_ERROR)) ** 2
        return min(needed, (self.max_events or math.inf) / events_per_second, self.max_time)

    def can_use_threads(self) -> bool:
        return not METHODS[self.method].annealed
