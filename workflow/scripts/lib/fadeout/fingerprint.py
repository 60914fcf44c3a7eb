"""Hashes of source code, so that cached work is redone only when code it uses has changed."""

import hashlib
import re
from functools import cache
from pathlib import Path

_LIBRARY = Path(__file__).parent.parent
_IMPORT = re.compile(r"^\s*from (fadeout[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


def source_hash(*modules: str) -> str:
    """Hash the named modules and every fadeout module that they import, without importing any."""
    seen: set[str] = set()
    pending = list(modules)
    while pending:
        module = pending.pop()
        if module not in seen:
            seen.add(module)
            pending.extend(_imports(module))
    digest = hashlib.sha256()
    for module in sorted(seen):
        digest.update(_source(module).encode())
    return digest.hexdigest()[:16]


def _path(module: str) -> Path:
    return _LIBRARY.joinpath(*module.split(".")).with_suffix(".py")


@cache
def _source(module: str) -> str:
    return _path(module).read_text(encoding="utf-8")


@cache
def _imports(module: str) -> tuple[str, ...]:
    candidates = []
    for parent, names in _IMPORT.findall(_source(module)):
        candidates += [parent, *(f"{parent}.{name}" for name in re.findall(r"\w+", names))]
    return tuple(name for name in candidates if _path(name).is_file())
