"""Atomic writes: a reader sees the old file or the new one, never a part of either."""

import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from fadeout.errors import StorageError


@contextmanager
def atomic_path(target: Path) -> Iterator[Path]:
    """Yield a scratch path with the target's suffix, which replaces the target on success."""
    scratch = target.with_name(f".partial-{uuid.uuid4().hex[:12]}-{target.name}")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        yield scratch
        with scratch.open("rb+") as written:
            os.fsync(written.fileno())
        scratch.replace(target)
    except OSError as error:
        raise StorageError(
            f"Cannot write {target}: {error.strerror or error}. Free some space or choose a "
            "folder that you can write to; earlier results are unchanged."
        ) from error
    finally:
        with suppress(OSError):
            scratch.unlink()
