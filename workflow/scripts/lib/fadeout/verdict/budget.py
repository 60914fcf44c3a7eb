"""The limits on time and events, shared among the pieces of work that make up one answer."""

from contextlib import AbstractContextManager

from fadeout.support import clock
from fadeout.verdict.reasons import Reason, Remarks
from fadeout.verdict.settings import Settings

#: Past its time limit, work that is under way may go on for this share of it and these seconds.
_GRACE_SHARE, _GRACE_SECONDS = 0.04, 0.8


class Budget:
    def __init__(self, settings: Settings, seconds: float = 0.0, events: int = 0) -> None:
        """`seconds` and `events` are what a resumed run has spent already."""
        self._settings, self._started = settings, clock.wall() - seconds
        self.events = events

    def spend(self, events: int | None) -> None:
        self.events += events or 0

    @property
    def seconds(self) -> float:
        return clock.wall() - self._started

    @property
    def seconds_left(self) -> float:
        return self._settings.max_time - self.seconds

    @property
    def limit(self) -> Reason | None:
        """The limit that has been reached, if one has."""
        if self._settings.max_events is not None and self.events >= self._settings.max_events:
            return Reason.MAX_EVENTS
        return Reason.MAX_TIME if self.seconds_left <= 0 else None

    @property
    def remains(self) -> bool:
        return self.limit is None

    def left(self, share: float = 1.0, **changes: object) -> Settings:
        """The settings, with this share of what is left of the limits."""
        settings = self._settings
        limits = {
            "max_time": max(share * self.seconds_left, 1e-9),
            "max_events": settings.max_events
            and max(share * (settings.max_events - self.events), 1),
        }
        return settings.model_copy(update=limits | changes)

    def enforced(self) -> AbstractContextManager[None]:
        """Inside, `clock.check` raises once the time limit is well past."""
        grace = _GRACE_SHARE * self._settings.max_time + _GRACE_SECONDS
        return clock.deadline_in(self.seconds_left + grace)

    def with_limit(self, doubts: Remarks) -> Remarks:
        """A limit that has been reached is a reason only beside some doubt that it left."""
        limit = self.limit
        return (limit(), *doubts) if doubts and limit else doubts

    @property
    def has_relative_error(self) -> bool:
        return isinstance(self._settings.error, str)
