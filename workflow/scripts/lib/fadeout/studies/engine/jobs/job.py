"""What every job shares: its log, progress lines, plain errors and a record of its time."""

import gc
import json
import logging
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path

from fadeout.errors import FadeoutError
from fadeout.studies.engine.layout import JOB_TIMES, lock_path
from fadeout.support.interrupts import safe_interrupts
from fadeout.support.locks import in_turn
from fadeout.support.storage import atomic_path

#: Lines at INFO reach the job's log, and warnings the terminal too.
log = logging.getLogger("fadeout")

_SECONDS_BETWEEN_PROGRESS = 20
_USUAL_GC_THRESHOLD = 700


class Progress:
    """Tells the terminal how far a job has come, once it has run for a while."""

    def __init__(self, name: str, unit: str, total: int) -> None:
        self._name, self._unit, self._total = name, unit, total
        self._last = time.monotonic()
        self.done = 0

    def __call__(self, fraction: float = 0.0, text: str = "") -> None:
        if time.monotonic() - self._last >= _SECONDS_BETWEEN_PROGRESS:
            self._last = time.monotonic()
            current = f"; the next is at {fraction:.0%} ({text})" if text else ""
            log.warning(f"{self._name}: {self.done} of {self._total} {self._unit} done{current}")


@contextmanager
def job(log_file: str, group: str, load: Callable[[], None] = lambda: None) -> Iterator[None]:
    """Run a job's work. The processor time up to the end of `load` is the job's start-up."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    # A full disk must end in one message, and not in a traceback for each line of the log.
    logging.raiseExceptions = False
    terminal = logging.StreamHandler()
    terminal.setLevel(logging.WARNING)
    log.addHandler(terminal)
    try:
        logging.basicConfig(
            filename=log_file,
            encoding="utf-8",
            level=logging.WARNING,
            format="%(asctime)s %(message)s",
            force=True,
        )
        log.setLevel(logging.INFO)
        logging.captureWarnings(True)
        with safe_interrupts():
            load()
            # See quick_start.py.
            gc.freeze()
            gc.set_threshold(_USUAL_GC_THRESHOLD)
            start_up = time.process_time()
            yield
        times = {"group": group, "cpu_seconds": time.process_time(), "start_up_seconds": start_up}
        with atomic_path(JOB_TIMES / "-".join(Path(log_file).parts[-2:])) as scratch:
            scratch.write_text(json.dumps(times))
    except (FadeoutError, OSError) as error:
        _stop(f"Error: {error}", 1)
    except MemoryError:
        _stop("Error: out of memory. Use fewer cores, a smaller network or a larger machine.", 1)
    except KeyboardInterrupt:
        _stop("Stopped. Finished points and checkpoints are kept; run again to go on.", 130)
    except Exception:
        log.exception("This is a fault in fadeout.")
        sys.exit(1)


def alone(batch: str) -> AbstractContextManager[None]:
    """A killed Snakemake's jobs run on. The rerun's job waits for its twin, and uses its work."""
    waiting = f"{batch}: a job of an earlier run is still at work on this batch. Waiting for it."
    return in_turn(lock_path(batch), lambda: log.warning(waiting))


def _stop(message: str, status: int) -> None:
    with suppress(OSError):
        log.error(message)
    sys.exit(status)
