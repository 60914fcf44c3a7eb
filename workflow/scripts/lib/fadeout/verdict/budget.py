"""The limits on time and events, shared among the pieces of work that make up one answer."""

from collections.abc import Iterable
from contextlib import AbstractContextManager
from dataclasses import replace

from fadeout.support import clock
from fadeout.verdict.reasons import Reason, Remark, Remarks
from fadeout.verdict.settings import Settings

#: Past its time limit, work that is under way may go on for this share of it and these seconds.
_GRACE_SHARE, _GRACE_SECONDS = 0.04, 0.8
#: From this ln τ up, an error of 1% is looser than the usual 0.1.
DEEP = 20.0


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

    def judge(
        self,
        error: float | None,
        target: float,
        doubts: Iterable[Remark] = (),
        ln_mte: float | None = None,
    ) -> Remarks:
        """Every reason not to trust a value with this error. With none, it is converged.

        `ln_mte` is the value, if it is an ln τ for which the user could ask a relative error.
        """
        found = tuple(doubts) if error is None else beside_a_value(doubts)
        if error is None:
            found = (Reason.NO_ESTIMATE(), *found) if self.limit or not found else found
        elif error > target:
            share = (ln_mte or 0) > DEEP and not isinstance(self._settings.error, str)
            found = (Reason.ERROR_TOO_LARGE(error=error, target=target, share=share), *found)
        limit = self.limit
        return (limit(), *found) if found and limit else found


def beside_a_value(doubts: Iterable[Remark]) -> Remarks:
    """The doubts of the pieces of an answer that has a value, even if one of them has none.

    The code `no_estimate` tells a script that there is no value, so it is left out. What stopped
    the piece is still told, and an answer with any doubt keeps at least one.
    """
    found = tuple(doubts)
    others = tuple(doubt for doubt in found if doubt.kind is not Reason.NO_ESTIMATE)
    return others or tuple(replace(doubt, kind=Reason.UNSETTLED) for doubt in found)
