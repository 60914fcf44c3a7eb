"""Clocks that stand still while a kernel compiles or loads.

Kernels compile on first use, in the middle of a run. Time limits and reported costs read these
clocks, so that they mean the same on a first call as on any later one. The clocks belong to the
whole process: while one thread compiles, the others mostly wait for the same kernel.

Methods look at their limits between slices of work. On a huge network one slice can take minutes,
so long loops also call `check`, which ends the work outright once its deadline has passed.
"""

import math
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_deadline = ContextVar("deadline", default=math.inf)


class OutOfTimeError(Exception):
    """Whoever set the deadline catches this, and answers with what was measured before."""


class _Clock:
    def __init__(self, source: Callable[[], float]) -> None:
        self._source = source
        self._left_out = 0.0
        self._stopped_at: float | None = None

    def read(self) -> float:
        return self._source() - self._left_out if self._stopped_at is None else self._stopped_at

    def set_running(self, running: bool) -> None:
        if not running:
            self._stopped_at = self.read()
        elif self._stopped_at is not None:
            self._left_out, self._stopped_at = self._source() - self._stopped_at, None


_wall, _cpu = _Clock(time.monotonic), _Clock(time.process_time)
#: For each thread that holds the clocks, how many of its calls to `stop` await their `resume`.
_holds: Counter[int] = Counter()
# Re-entrant, because a signal's handler may run on a thread that is inside.
_lock = threading.RLock()


def wall() -> float:
    """Seconds from an arbitrary start, like `time.monotonic`."""
    return _read(_wall)


def cpu() -> float:
    """Processor seconds of all threads, like `time.process_time`."""
    return _read(_cpu)


@contextmanager
def deadline_in(seconds: float) -> Iterator[None]:
    """An earlier deadline that is already set stays in force."""
    token = _deadline.set(min(wall() + seconds, _deadline.get()))
    try:
        yield
    finally:
        _deadline.reset(token)


def check() -> None:
    if wall() > _deadline.get():
        raise OutOfTimeError


def stop() -> None:
    """Hold both clocks until this thread calls `resume`, or reads one. Calls may nest."""
    with _lock:
        _set_holds(_holds[threading.get_ident()] + 1)


def resume() -> None:
    with _lock:
        _set_holds(_holds[threading.get_ident()] - 1)


def _read(clock: _Clock) -> float:
    with _lock:
        # A thread that asks the time is not compiling. Ctrl-C can cost it a `resume`, and no time
        # limit would ever be reached again.
        _set_holds(0)
        return clock.read()


def _set_holds(count: int) -> None:
    _holds[threading.get_ident()] = count
    if count <= 0:
        del _holds[threading.get_ident()]
    for clock in (_wall, _cpu):
        clock.set_running(not _holds)
