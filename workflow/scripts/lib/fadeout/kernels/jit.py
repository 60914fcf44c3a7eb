"""The one way kernels are compiled and cached."""

import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
from llvmlite import binding

from fadeout.fingerprint import source_hash

Function = TypeVar("Function", bound=Callable[..., Any])

# numba fills its config at import, and a compiled function is called like the plain one.
_config: Any = numba.config
_compile: Any = numba.njit


def kernel(function: Function) -> Function:
    """Compile on first use, without the interpreter lock, and cache the machine code.

    numba checks only the function's own file for changes, so the cache folder is named after
    everything its module imports. The processor is in the name too, for shared file systems.
    """
    root = _cache_root()
    previous = _config.CACHE_DIR
    if root is not None:
        _config.CACHE_DIR = str(root / source_hash(function.__module__))
    try:
        return _compile(function, cache=root is not None, nogil=True, error_model="numpy")
    finally:
        _config.CACHE_DIR = previous


def inline(function: Function) -> Function:
    """Compile into each calling kernel, so that a hot loop pays for no call."""
    return _compile(function, inline="always", error_model="numpy")


@cache
def _cache_root() -> Path | None:
    """The first cache folder that can be written; with none, kernels compile at every start."""
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    for base in (os.environ.get("NUMBA_CACHE_DIR"), user_cache, ".cache"):
        if not base:
            continue
        root = Path(base, "fadeout", f"{numba.__version__}-{binding.get_host_cpu_name()}")
        try:
            root.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=root).close()
        except OSError:
            continue
        return root.resolve()
    return None
