"""File locks that end with their process, so that a killed run leaves nothing to clear away."""

import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_SECONDS_BETWEEN_TRIES = 0.2


class NoLocksError(Exception):
    """The file system has no locks, as on some clusters."""


def open_lock(path: Path) -> int:
    path.parent.mkdir(parents=True, exist_ok=True)
    return os.open(path, os.O_WRONLY | os.O_CREAT, 0o666)


def try_lock(descriptor: int) -> bool:
    """False if someone else holds the lock. Closing the file gives it up."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    except OSError as error:
        raise NoLocksError from error
    return True


@contextmanager
def in_turn(path: Path, on_wait: Callable[[], None]) -> Iterator[None]:
    """Wait for the lock and hold it. Where there are no locks, go ahead at once."""
    descriptor = open_lock(path)
    try:
        with suppress(NoLocksError):
            if not try_lock(descriptor):
                on_wait()
                while not try_lock(descriptor):
                    time.sleep(_SECONDS_BETWEEN_TRIES)
        yield
    finally:
        os.close(descriptor)
