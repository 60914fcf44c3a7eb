"""Checkpoints: a sampler's state as arrays and JSON, tied to the inputs that it belongs to.

Format 2 holds the layout of its replicas' bits; that of format 1 is in `older_formats.py`.
Format 3 adds fields to the states, which the older formats leave at their defaults.
Format 4 holds the numerics versions, which tell whether its sums are right (`biases.py`), and
gives some fields new names.
"""

import hashlib
import json
import logging
import zipfile
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import fields, is_dataclass, replace
from enum import Enum
from pathlib import Path
from types import UnionType
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

import numpy as np

from fadeout import __version__, numerics
from fadeout.errors import StorageError
from fadeout.infection.process import Process
from fadeout.methods.checkpoints.biases import Bias
from fadeout.methods.checkpoints.older_formats import HEADERS, RENAMED, as_in_format_3
from fadeout.methods.problem import Model
from fadeout.simulation.layout import BitLayout
from fadeout.support.storage import atomic_path
from fadeout.verdict.settings import Settings

FORMAT_VERSION = 4
State = TypeVar("State")
_log = logging.getLogger(__name__)
_UNREADABLE = zipfile.BadZipFile, EOFError, ValueError, KeyError, TypeError, OSError, RuntimeError


def fingerprint(*inputs: Any) -> str:
    digest = hashlib.sha256()
    for item in inputs:
        digest.update(item.tobytes() if isinstance(item, np.ndarray) else repr(item).encode())
    return digest.hexdigest()


def inputs_of(process: Process, method: str, settings: Settings, seed: int) -> str:
    return fingerprint(*described(process), method, without_limits(settings), seed)


def without_limits(settings: Settings) -> dict[str, Any]:
    """The limits are no part of the inputs, so that a run that was cut short can be continued."""
    return settings.model_dump(exclude={"max_time", "max_events"}, warnings=False)


def described(process: Model) -> list[Any]:
    """All that decides a model, for `fingerprint`. Plain SIS must keep the list that it has."""
    if not isinstance(process, Process):
        arrays: dict[str, Any] = {}
        return [_encode(process, arrays), *arrays.values()]
    rates = process.rates
    parts: list[Any] = [rates.indptr.astype(np.int64), rates.indices.astype(np.int32), rates.data]
    if not process.recovers_at_one:
        parts.append(process.recovery)
    if not process.table.is_sis:
        parts.append(as_in_format_3(process.table))
    if cycle := process.cycle:
        parts += [cycle.edges, cycle.factors, *(cycle.meetings or ())]
    if treatment := process.treatment:
        parts += [treatment.chances, treatment.every]
    return parts


def belongs_to(path: Path | None, inputs: str) -> bool:
    with suppress(*_UNREADABLE), open(path or "", "rb") as stream, np.load(stream) as arrays:
        return bool(json.loads(arrays["header"].tobytes())["inputs"] == inputs)
    return False


def save(path: Path, inputs: str, state: Any, layout: BitLayout | None = None) -> None:
    arrays: dict[str, Any] = {}
    header = {"format_version": FORMAT_VERSION, "inputs": inputs, "state": _encode(state, arrays)}
    header["layout"] = _encode(layout, arrays)
    header |= {"release": __version__, "numerics": numerics.versions()}
    text = json.dumps(header, default=lambda value: value.tolist())
    with atomic_path(path) as scratch, scratch.open("wb") as stream:
        np.savez(stream, header=np.frombuffer(text.encode(), np.uint8), **arrays)


def load(
    path: Path, inputs: str, kind: type[State], biases: Iterable[Bias] = (), fresh: Any = None
) -> tuple[State, BitLayout | None] | None:
    """The stored state and any layout, and `fresh` values for sums with one of these `biases`.

    A file that cannot be used whole is reported, and kept aside.
    """
    if not path.exists():
        return None
    found, outcome = None, "Starting afresh"
    try:
        with path.open("rb") as stream, np.load(stream) as arrays:
            header = json.loads(arrays["header"].tobytes())
            header |= HEADERS.get(header["format_version"], {})
            if header["format_version"] not in range(1, FORMAT_VERSION + 1):
                fault = f"has format version {header['format_version']}, from a newer fadeout"
            elif header["inputs"] != inputs:
                fault = "belongs to another network, method, seed or setting"
            else:
                state = _decode(kind, header["state"], arrays)
                layout = _decode(BitLayout | None, header["layout"], arrays)
                held = [b for b in biases if header["numerics"].get(b.method, 1) < b.mended_in]
                if not held:
                    return state, layout
                kept = set.intersection(*(set(bias.kept) for bias in held))
                found = replace(fresh, **{name: getattr(state, name) for name in kept}), layout
                method, faults = held[0].method, " and ".join(bias.fault for bias in held)
                fault = f"is from fadeout {header['release']}, whose method {method} {faults}"
                outcome = "Measuring the time again from its endemic state"
    except _UNREADABLE:
        fault = "is corrupt"
    aside = path.with_name(f"{path.name}.unused-{path.stat().st_mtime_ns}")
    try:
        path.rename(aside)
    except OSError as error:
        raise StorageError(f"Checkpoint {path} {fault}. Remove it, or name another.") from error
    _log.warning("Checkpoint %s %s. %s; it is kept as %s.", path, fault, outcome, aside.name)
    if found:
        save(path, inputs, *found)
    return found


def _encode(value: Any, arrays: dict[str, Any]) -> Any:
    if is_dataclass(value):
        return {field.name: _encode(getattr(value, field.name), arrays) for field in fields(value)}
    if isinstance(value, list | tuple):
        return [_encode(item, arrays) for item in value]
    if isinstance(value, np.ndarray):
        name = f"array_{len(arrays)}"
        arrays[name] = value
        return name
    return value.item() if isinstance(value, np.generic) else value


def _decode(kind: Any, stored: Any, arrays: Any) -> Any:
    if isinstance(kind, UnionType):
        return None if stored is None else _decode(get_args(kind)[0], stored, arrays)
    if isinstance(kind, type) and issubclass(kind, Enum):
        return {m.value: m for each in (kind, *kind.__subclasses__()) for m in each}[stored]
    if isinstance(kind, type) and is_dataclass(kind):
        hints = get_type_hints(kind)
        kept = {new: item for name, item in stored.items() if (new := RENAMED.get(name, name))}
        return kind(**{name: _decode(hints[name], item, arrays) for name, item in kept.items()})
    if (sequence := get_origin(kind)) in (list, tuple):
        return sequence(_decode(get_args(kind)[0], item, arrays) for item in stored)
    if kind is not np.ndarray:
        return stored
    array = arrays[stored]
    if array.dtype.names:
        array.dtype.names = [RENAMED.get(name, name) for name in array.dtype.names]
    return array
