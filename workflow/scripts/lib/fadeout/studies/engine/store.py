"""Stored points and network descriptions, each with a record of how it was made.

Light to import, because planning a run reads these records.
"""

import hashlib
import json
import platform
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from fadeout import __version__
from fadeout.errors import StorageError
from fadeout.studies.engine.layout import RECEIPTS, description_path, point_path
from fadeout.studies.models.parameters import Outcome
from fadeout.support.storage import atomic_path

FORMAT = 1
_HEADER = "__header__"


class DamagedError(StorageError):
    """A stored result is absent or unreadable. Computing it again mends that."""


def digest(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:20]


def write_record(path: Path, **fields: Any) -> None:
    with atomic_path(path) as scratch:
        scratch.write_text(_record(fields), encoding="utf-8")


def read_record(path: Path) -> dict[str, Any]:
    with _reading(path):
        return _checked(path.read_text(encoding="utf-8"), path)


def read_description(key: str) -> dict[str, Any]:
    return read_record(description_path(key))


def write_point(key: str, outcome: Outcome, **provenance: Any) -> None:
    import numpy as np

    header = _record({**provenance, "values": outcome.values, "details": outcome.details})
    arrays: dict[str, Any] = {_HEADER: np.frombuffer(header.encode(), np.uint8), **outcome.arrays}
    with atomic_path(point_path(key)) as scratch:
        np.savez_compressed(scratch, **arrays)


def read_point(key: str, folder: Path = Path()) -> Outcome:
    import numpy as np

    path = folder / point_path(key)
    with _reading(path), np.load(path) as stored:
        arrays = dict(stored)
        header = _checked(arrays.pop(_HEADER).tobytes().decode(), path)
        return Outcome(header["values"], arrays, header["details"])


def read_header(key: str) -> dict[str, Any]:
    """A point's values and provenance, without its arrays and without numpy."""
    path = point_path(key)
    with _reading(path), zipfile.ZipFile(path) as stored:
        array = stored.read(f"{_HEADER}.npy")
        # Bytes 8 and 9 of an .npy file give the length of the rest of its preamble.
        return _checked(array[10 + int.from_bytes(array[8:10], "little") :].decode(), path)


def _record(fields: dict[str, Any]) -> str:
    record = {"format": FORMAT, **fields, "versions": _versions()}
    return json.dumps(record, indent=1, default=_plain)


def _plain(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") else str(value)


@cache
def _versions() -> dict[str, str]:
    libraries = {name: version(name) for name in ("numpy", "scipy", "numba", "pandas", "snakemake")}
    return {"python": platform.python_version(), "fadeout": __version__, **libraries}


def _checked(text: str, path: Path) -> dict[str, Any]:
    record = json.loads(text)
    if record["format"] != FORMAT:
        raise StorageError(
            f"{path} is in format {record['format']!r}, and this fadeout reads format {FORMAT}. "
            "Upgrade fadeout, or run in another folder."
        )
    return record


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile, zlib.error) as error:
        raise DamagedError(
            f"{path} is missing or damaged. Delete the folder {RECEIPTS} and run again: "
            "only the results that cannot be read are computed afresh."
        ) from error
