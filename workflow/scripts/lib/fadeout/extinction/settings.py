"""What a user may set for an estimate. Light to import, because the config check uses it."""

from pydantic import BaseModel, ConfigDict, Field


class Settings(BaseModel):
    """Each method reads the fields that apply to it."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    error: float = Field(default=0.1, gt=0, description="target standard error of ln τ")
    max_time: float = Field(default=600.0, gt=0, description="limit in seconds")
    max_events: float | None = Field(
        default=None, gt=0, description="a limit that reproduces exactly"
    )
    walkers: int | None = Field(
        default=None, ge=2, le=10**6, description="per WE bin or guided level"
    )
    step: float | None = Field(default=None, gt=0, description="time between WE resamplings")
    steps: int | None = Field(default=None, ge=2, description="WE steps in one run")
    duration: float | None = Field(
        default=None, gt=0, description="time that each KMC replica runs"
    )
    qsd: bool = Field(default=False, description="whether auto must give the whole QSD")

    def less(self, seconds: float, events: int) -> "Settings":
        """The same settings with what is left of the limits."""
        events_left = self.max_events and max(self.max_events - events, 1)
        left = {"max_time": max(self.max_time - seconds, 1e-3), "max_events": events_left}
        return self.model_copy(update=left)
