"""Save a running method now and then, and take it up where an earlier run left it."""

from fadeout.methods.checkpoints import checkpoint
from fadeout.methods.checkpoints.biases import biases_of
from fadeout.methods.problem import Execution
from fadeout.methods.resumable import Resumable
from fadeout.support import clock


class Saver:
    """If the run has no checkpoint, it does nothing."""

    def __init__(self, method: Resumable, execution: Execution) -> None:
        self._method, self._path, self._saved = method, execution.checkpoint, clock.wall()
        self._interval, self._inputs = execution.checkpoint_interval, ""
        if self._path:
            asked = method.process, method.method, method.settings, method.seed
            self._inputs = checkpoint.inputs_of(*asked)

    @property
    def has_checkpoint(self) -> bool:
        """Whether the file is there, and is this method's own."""
        return checkpoint.belongs_to(self._path, self._inputs)

    @property
    def is_due(self) -> bool:
        return clock.wall() - self._saved >= self._interval

    def resume(self) -> None:
        method, path = self._method, self._path
        biases, fresh = biases_of(method.method, method.process), method.state
        if path and (found := checkpoint.load(path, self._inputs, type(fresh), biases, fresh)):
            method.resume(*found)

    def save(self) -> None:
        if self._path:
            checkpoint.save(self._path, self._inputs, *self._method.snapshot())
        self._saved = clock.wall()
