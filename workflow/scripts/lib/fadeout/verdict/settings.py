"""What a user may set for an estimate. Light to import, because the config check uses it."""

import math
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, field_validator

from fadeout.support.options import option


class Settings(BaseModel):
    """Each method reads the fields that apply to it."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    error: float | str = Field(
        default=0.1, description="target standard error of ln τ, or a share of ln τ such as 1%"
    )
    max_time: float = Field(default=600.0, gt=0, description="limit in seconds")
    max_events: float | None = option(
        None, "limit on simulated events, which reproduces exactly", gt=0
    )
    walkers: int | None = option(
        None,
        "copies of the epidemic in each bin or run of a sampler",
        ge=2,
        le=10**6,
        more="By default the method chooses.",
    )
    step: float | None = Field(default=None, gt=0, description="time between WE resamplings")
    steps: int | None = Field(default=None, ge=2, description="WE steps in one run")
    duration: float | None = Field(
        default=None, gt=0, description="time for which kmc simulates each copy of the epidemic"
    )
    qsd: bool = option(
        False,
        "whether auto must give the whole QSD",
        more="That is the quasi-stationary distribution.",
    )

    @field_validator("error", mode="before")
    @classmethod
    def _number_or_percentage(cls, error: Any) -> float | str:
        relative = isinstance(error, str) and error.strip().endswith("%")
        try:
            number = float(error.strip()[:-1] if relative else error)
        except (TypeError, ValueError):
            number = math.nan
        if not 0 < number < math.inf:
            raise ValueError("should be a number greater than 0, such as 0.1, or a share like 1%")
        return f"{number:g}%" if relative else number

    def target(self, ln_mte: float) -> float:
        """The standard error wanted at this ln τ. A share is never of less than 1."""
        if isinstance(self.error, str):
            return float(self.error[:-1]) / 100 * max(abs(ln_mte), 1.0)
        return self.error
