"""What an extinction method is asked, and how it is to run."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from fadeout.extinction.class_model import ClassModel
from fadeout.networks.network import Network


@dataclass(frozen=True, eq=False)
class Problem:
    """The SIS model at infection rate β, on a network or on an annealed class model."""

    model: Network | ClassModel
    beta: float


@dataclass(frozen=True)
class Execution:
    """How to run an estimate. Only the seed changes the numbers."""

    seed: int = 0
    threads: int = 1
    checkpoint: Path | None = None
    checkpoint_interval: float = 60.0
    #: Called now and then with the fraction done and a line of text.
    progress: Callable[[float, str], None] | None = None
