"""Deliver Ctrl-C and SIGTERM between the lines of fadeout's own code.

On the way into and out of a kernel, numba calls small Python functions without checking for errors.
A KeyboardInterrupt raised there is a SystemError at best, and a segmentation fault at worst.
"""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from types import FrameType
from typing import Any

Handler = Callable[..., Any]


@dataclass
class _Deferred:
    """Runs a signal's handler once the current call returns, or at once on a second signal."""

    handler: Handler
    waiting: bool = False

    def __call__(self, number: int, frame: FrameType | None) -> None:
        own = frame
        while own and not own.f_globals.get("__name__", "").startswith("fadeout."):
            own = own.f_back
        if own is None or self.waiting:
            self.handler(number, frame)
            return
        tracer = sys.gettrace()

        def deliver(*_: object) -> None:
            self.waiting, own.f_trace = False, None
            sys.settrace(tracer)
            self.handler(number, own)

        self.waiting, own.f_trace = True, deliver
        # A frame's own trace function is called only while some tracer is set.
        sys.settrace(lambda *_: None)


@contextmanager
def safe_interrupts() -> Iterator[None]:
    with _wrapped(
        lambda handler: handler if isinstance(handler, _Deferred) else _Deferred(handler)
    ):
        yield


@contextmanager
def held_interrupts() -> Iterator[list[Callable[[], Any]]]:
    """Keep a first signal until the block ends. The list is empty unless one is waiting."""
    waiting: list[Callable[[], Any]] = []

    def holding(handler: Handler) -> Handler:
        def hold(number: int, frame: FrameType | None) -> None:
            if waiting:
                handler(number, frame)
            waiting.append(lambda: handler(number, None))

        return hold

    with _wrapped(holding):
        yield waiting
    if waiting:
        waiting[0]()


@contextmanager
def _wrapped(wrap: Callable[[Handler], Handler]) -> Iterator[None]:
    handlers = {
        number: handler
        for number in (signal.SIGINT, signal.SIGTERM)
        if threading.current_thread() is threading.main_thread()
        and callable(handler := signal.getsignal(number))
    }
    for number, handler in handlers.items():
        signal.signal(number, wrap(handler))
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
