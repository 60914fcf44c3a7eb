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


@dataclass
class _Deferred:
    """Runs a signal's handler once the current call returns, or at once on a second signal."""

    handler: Callable[..., Any]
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
    handlers = {
        number: handler
        for number in (signal.SIGINT, signal.SIGTERM)
        if threading.current_thread() is threading.main_thread()
        and callable(handler := signal.getsignal(number))
        and not isinstance(handler, _Deferred)
    }
    for number, handler in handlers.items():
        signal.signal(number, _Deferred(handler))
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
