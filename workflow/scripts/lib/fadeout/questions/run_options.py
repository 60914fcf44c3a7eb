"""How the command line and the Python interface run one estimate. Light to import."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from pydantic import BaseModel, ConfigDict, Field

from fadeout.support.options import option

if TYPE_CHECKING:
    from fadeout.methods.problem import Execution


class RunOptions(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    seed: int = Field(default=0, ge=0, lt=2**63, description="seed of all random numbers")
    threads: int = Field(default=1, ge=1, le=1024, description="threads; they change no number")
    checkpoint: Path | None = option(None, "save progress here, and resume", metavar="FILE")

    def execution(self, progress: Callable[[float, str], None] | None) -> "Execution":
        from fadeout.methods.problem import Execution

        return Execution(self.seed, self.threads, self.checkpoint, progress=progress)
