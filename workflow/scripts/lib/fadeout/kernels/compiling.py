"""Listen to numba, to stop the clocks while it works and to log what it compiles."""

import logging

from numba.core import event

from fadeout.support import clock

log = logging.getLogger(__name__)


class _ClockStopper(event.Listener):
    def on_start(self, event: event.Event) -> None:
        clock.stop()

    def on_end(self, event: event.Event) -> None:
        clock.resume()


class _CompileLogger(event.Listener):
    def on_start(self, event: event.Event) -> None:
        function = event.data["dispatcher"].py_func
        if str(function.__module__).startswith("fadeout."):
            log.info("Compiling %s.%s", function.__module__, function.__name__)

    def on_end(self, event: event.Event) -> None:
        pass


def listen() -> None:
    # numba holds its lock to load from the cache too, but "compile" means that the cache missed.
    event.register("numba:compiler_lock", _ClockStopper())
    event.register("numba:compile", _CompileLogger())
