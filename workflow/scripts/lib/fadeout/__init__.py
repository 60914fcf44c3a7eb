"""Mean time to extinction of endemic infections on contact networks."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from fadeout.api import describe, surrogate
    from fadeout.errors import FadeoutError
    from fadeout.figures.style import STYLE
    from fadeout.methods.result import Estimate
    from fadeout.networks.network import Network
    from fadeout.questions.results import Elimination, NodeValues, Survival
    from fadeout.readers.read import read_network
    from fadeout.signatures import eliminate, mte, nodes, survival
    from fadeout.studies.results import Results
    from fadeout.terminal.launch import SNAKEFILE

__version__ = "0.3.0"
__all__ = [
    "SNAKEFILE",
    "STYLE",
    "Elimination",
    "Estimate",
    "FadeoutError",
    "Network",
    "NodeValues",
    "Results",
    "Survival",
    "describe",
    "eliminate",
    "mte",
    "nodes",
    "read_network",
    "surrogate",
    "survival",
]
_ELSEWHERE = {
    "FadeoutError": "fadeout.errors",
    "Results": "fadeout.studies.results",
    "SNAKEFILE": "fadeout.terminal.launch",
    "STYLE": "fadeout.figures.style",
}


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that the command line and the Snakefile start without numpy.
    if name not in __all__:
        raise AttributeError(f"module 'fadeout' has no attribute {name!r}")
    return getattr(import_module(_ELSEWHERE.get(name, "fadeout.api")), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
