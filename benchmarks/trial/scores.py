"""How far one reported number is from the right one."""

import math
from dataclasses import dataclass
from typing import Literal

#: "sampled" and "exact" misses are in standard errors, and only the former have an interval to
#: cover. A number for which no error is reported has a "tolerance", and its miss is in those.
Scale = Literal["sampled", "exact", "tolerance"]


@dataclass(frozen=True)
class Score:
    kind: str
    reported: float
    right: float
    #: What the miss is measured in.
    unit: float
    scale: Scale

    @classmethod
    def of(
        cls, kind: str, reported: float | None, error: float | None, right: float, precision: float
    ) -> "Score":
        """`precision` is the judge's own standard error."""
        value, error = math.nan if reported is None else float(reported), float(error or 0)
        scale: Scale = "sampled" if error > precision else "exact"
        return cls(kind, value, float(right), math.hypot(error, precision), scale)

    @property
    def miss(self) -> float:
        """Infinite if there is no number."""
        miss = (self.reported - self.right) / self.unit
        return math.inf if math.isnan(miss) else miss

    def __str__(self) -> str:
        if self.scale == "tolerance":
            return (
                f"{self.kind} {self.reported:.4g}, not {self.right:.4g} to within {self.unit:.2g}"
            )
        return (
            f"{self.kind} {self.reported:.6g} ± {self.unit:.2g} for {self.right:.6g} "
            f"({self.miss:+.1f} errors)"
        )
