"""A value with the named parts of its error and its doubts. It alone decides what is converged.

Whatever enlarges an error does so under a name, by `plus`, `at_least` or `widened`. So each part
can be switched off in turn, to see whether any trial misses it (`benchmarks/ablation.py`).
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import reduce
from typing import Any, TypeVar

import numpy as np

from fadeout.verdict.reasons import Reason, Remark, Remarks, doubts_among, reasons_among

Result = TypeVar("Result")


@dataclass(frozen=True, eq=False)
class Measurement:
    """The value, its errors and its target are numbers, or arrays of one shape."""

    value: Any = None
    #: Independent standard errors, by their source. With none, the value is only a guess.
    errors: Mapping[str, Any] = field(default_factory=dict)
    #: Why the value cannot be trusted, and what else a reader must know.
    doubts: Remarks = ()
    notes: Remarks = ()
    #: The standard error that is wanted.
    target: Any = math.inf
    #: Whether to stop sampling, where that is not a matter of the target and the doubts.
    final: bool | None = None

    @classmethod
    def of_remarks(cls, remarks: Iterable[Remark]) -> "Measurement":
        """For an answer whose pieces have been judged already."""
        doubts = doubts_among(remarks := tuple(remarks))
        return cls(doubts=doubts, notes=tuple(each for each in remarks if each not in doubts))

    @property
    def error(self) -> Any:
        """The standard error, or None if there is no measured value."""
        if self.value is None or not self.errors:
            return None
        total = reduce(np.hypot, self.errors.values())
        return total if np.ndim(total) else float(total)

    @property
    def shortfall(self) -> float:
        """The largest error over its target."""
        return math.inf if (error := self.error) is None else float(np.max(error / self.target))

    @property
    def is_finished(self) -> bool:
        return self.final if self.final is not None else not self.doubts and self.shortfall <= 1

    @property
    def converged(self) -> bool:
        """Once `sampling.concluded` has added the doubts about the error itself."""
        return not self.doubts

    @property
    def status(self) -> dict[str, Any]:
        """The fields in which every kind of answer says whether to trust it."""
        late = Reason.MAX_TIME in reasons_among(self.doubts)
        remarks = (*self.doubts, *self.notes)
        return {"converged": self.converged, "time_limited": late, "remarks": remarks}

    def plus(self, name: str, error: Any) -> "Measurement":
        return replace(self, errors={**self.errors, name: error})

    def at_least(self, name: str, floor: Any) -> "Measurement":
        """Add what the error lacks to reach the floor."""
        if (error := self.error) is None or np.all(error >= floor):
            return self
        return self.plus(name, np.sqrt(np.maximum(np.square(floor) - np.square(error), 0)))

    def widened(self, name: str, factor: float) -> "Measurement":
        return self if self.error is None else self.at_least(name, factor * self.error)

    def doubting(self, doubt: Remark, applies: object = True) -> "Measurement":
        return replace(self, doubts=(*self.doubts, doubt)) if applies else self


def with_remarks(result: Result, *remarks: Remark, late: bool = False) -> Result:
    """An answer with these remarks in place of its own, and the verdict that follows from them.

    `late` says that the clock ended some of its work, though that may leave no doubt.
    """
    answer: Any = result
    status = Measurement.of_remarks(remarks).status
    status["time_limited"] |= late or answer.time_limited
    return replace(answer, **status)


def beside_a_value(doubts: Iterable[Remark]) -> Remarks:
    """The doubts of the pieces of an answer that has a value, even if one of them has none.

    The code `no_estimate` tells a script that there is no value, so it is left out. What stopped
    the piece is still told, and an answer with any doubt keeps at least one.
    """
    found = tuple(doubts)
    others = tuple(doubt for doubt in found if doubt.kind is not Reason.NO_ESTIMATE)
    return others or tuple(replace(doubt, kind=Reason.UNSETTLED) for doubt in found)
