"""The sums in old checkpoints that were later found to be biased, and so must not be added to.

Most new numerics versions only draw other random numbers, or judge the same sums more strictly.
Their checkpoints are still right, and need no line here.
"""

from collections.abc import Callable
from dataclasses import dataclass

from fadeout.infection.process import Process


@dataclass(frozen=True)
class Bias:
    method: str
    #: The first numerics version of the method that is free of it.
    mended_in: int
    #: For the user. It follows the method's name.
    fault: str
    #: The fields of the state that are still good. All others start afresh.
    kept: tuple[str, ...] = ("pilot",)
    affects: Callable[[Process], bool] = lambda _: True


BIASES = (
    # A guide changes only how quickly the answer comes, so its training is kept.
    Bias(
        "learned",
        2,
        "could give too short a time on networks with many small groups",
        (
            *("pilot", "slices", "populations", "sample"),
            *("guide_fit", "iterations_due", "iteration_events", "earlier_scatter"),
        ),
    ),
    Bias(
        "we",
        4,
        "could give too long a time under rounds of treatment",
        affects=lambda process: process.treatment is not None,
    ),
)


def biases_of(method: str, process: Process) -> list[Bias]:
    return [bias for bias in BIASES if bias.method == method and bias.affects(process)]
