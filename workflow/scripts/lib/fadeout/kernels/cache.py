"""The cache of machine code, which any number of processes may share, and none depends on."""

import logging
import os
import pickle
import tempfile
from contextlib import ExitStack, suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from llvmlite import binding
from numba.core.compiler_lock import global_compiler_lock
from numba.core.sigutils import normalize_signature

from fadeout.kernels.compiling import log
from fadeout.support.fingerprint import source_hash
from fadeout.support.locks import in_turn

#: What reading a file gives if a crash or a full disk has cut it short.
_DAMAGED = (EOFError, pickle.UnpicklingError)


@cache
def cache_folder(module: str) -> Path | None:
    """The first folder that can be written; with none, the kernels compile at every start.

    numba checks only the function's own file for changes, so the folder is named after everything
    that its module imports. The processor is in the name too, for shared file systems.
    """
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    machine = f"{numba.__version__}-{binding.get_host_cpu_name()}"
    for base in filter(None, (os.environ.get("NUMBA_CACHE_DIR"), user_cache, ".cache")):
        folder = Path(base, "fadeout", machine, source_hash(module))
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            return folder.resolve()
    return None


def share(dispatcher: Any, folder: Path) -> None:
    """numba's cache is not safe for two writers, and raises if it cannot write. Mend both."""
    if not hasattr(dispatcher, "_cache"):
        return
    if not Path(dispatcher.stats.cache_path).is_relative_to(folder):
        # numba fell back on a folder in which code would outlive an edit to what it calls.
        dispatcher._cache.disable()
    else:
        shared = _SharedCache(dispatcher, folder / f"{dispatcher.__name__}.lock")
        dispatcher._cache, dispatcher.compile = shared, shared.compile


class _SharedCache:
    """The first process to need a kernel compiles it, and the others wait and load its work.

    Each kernel has its own lock. They are taken from caller to callee, so none waits in a circle.
    """

    def __init__(self, dispatcher: Any, lock: Path) -> None:
        self._plain, self._compile, self._lock = dispatcher._cache, dispatcher.compile, lock
        self._turn = ExitStack()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._plain, name)

    def compile(self, signature: Any) -> Any:
        # numba's own lock keeps other threads out, and stops the clocks during the wait.
        with global_compiler_lock, self._turn:
            return self._interruptible(signature)

    def _interruptible(self, signature: Any) -> Any:
        """A deferred Ctrl-C is raised here. In `compile`, it would skip giving up the locks."""
        return self._compile(signature)

    def load_overload(self, signature: Any, context: Any) -> Any:
        if found := self._load(signature, context):
            return found
        with suppress(OSError):
            self._turn.enter_context(in_turn(self._lock, self._say_why))
        return self._load(signature, context)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        try:
            try:
                self._plain.save_overload(signature, compiled)
            except _DAMAGED:
                self._plain.flush()
                self._plain.save_overload(signature, compiled)
        except OSError as error:
            _warn_once(self._lock.parents[2], error.strerror)

    def _load(self, signature: Any, context: Any) -> Any:
        with suppress(OSError, *_DAMAGED):
            found = self._plain.load_overload(signature, context)
            # The index is written first, so for a moment it may name the code of other types.
            if found and tuple(found.signature.args) == tuple(normalize_signature(signature)[0]):
                return found
        return None

    def _say_why(self) -> None:
        log.info("Waiting for another process to compile %s", self._lock.stem)


@cache
def _warn_once(folder: Path, reason: str | None) -> None:
    logging.getLogger(__name__).warning(
        f"Cannot keep compiled code in {folder}: {reason}. This run goes on, but the next will "
        "compile again. Free some space, or set NUMBA_CACHE_DIR to another folder."
    )
