"""The checkpoints of the passes."""

from fadeout.infection.process import Process
from fadeout.methods.checkpoints import checkpoint
from fadeout.methods.checkpoints.biases import biases_of
from fadeout.methods.passes.integration import IntegrationState
from fadeout.methods.problem import Execution
from fadeout.support import clock
from fadeout.verdict.budget import Budget
from fadeout.verdict.settings import Settings

METHOD = "passes"


class Saver:
    def __init__(self, process: Process, settings: Settings, execution: Execution) -> None:
        self._path, self._interval = execution.checkpoint, execution.checkpoint_interval
        self._saved, self._started_cpu = clock.wall(), clock.cpu()
        #: The processor time that a resumed run had spent already.
        self.earlier_cpu = 0.0
        seed, self._biases = execution.seed, biases_of(METHOD, process)
        self._inputs = checkpoint.inputs_of(process, METHOD, settings, seed) if self._path else ""

    @property
    def is_due(self) -> bool:
        return clock.wall() - self._saved >= self._interval

    def load(self, fresh: IntegrationState) -> IntegrationState:
        found = self._path and checkpoint.load(
            self._path, self._inputs, IntegrationState, self._biases, fresh
        )
        if not found:
            return fresh
        self.earlier_cpu = found[0].cpu_seconds
        return found[0]

    def save(self, state: IntegrationState, budget: Budget) -> None:
        if self._path:
            state.seconds = budget.seconds
            state.cpu_seconds = self.earlier_cpu + clock.cpu() - self._started_cpu
            checkpoint.save(self._path, self._inputs, state.trimmed())
        self._saved = clock.wall()
