"""Networks on disk, between the job that builds one and the jobs that use it."""

import json
import zipfile
from dataclasses import fields
from pathlib import Path
from typing import Any

import numpy as np

from fadeout.errors import StorageError
from fadeout.networks.contacts import Contacts
from fadeout.networks.network import Network
from fadeout.support.storage import atomic_path

#: Format 2 adds recovery rates, and 3 attributes and contacts. The lowest that will do is written.
FORMAT_VERSION = 3
_ARRAYS = ("indptr", "indices", "weights", "infectiousness", "susceptibility", "recovery")
_CONTACTS = {f"contact_{field.name}": field.name for field in fields(Contacts)}


def save_network(network: Network, path: Path) -> None:
    """Write an .npz file, uncompressed because compressing takes longer than generating."""
    stored = {name: array for name in _ARRAYS if (array := getattr(network, name)) is not None}
    if network.labels is not None:
        stored["labels"] = _as_bytes(list(network.labels))
    version = 1 if network.recovery is None else 2
    if network.attributes is not None:
        stored["attributes"], version = _as_bytes(network.attributes), 3
    if network.contacts is not None:
        stored |= {key: getattr(network.contacts, name) for key, name in _CONTACTS.items()}
        version = 3
    with atomic_path(path) as scratch, scratch.open("wb") as file:
        np.savez(file, format_version=version, directed=network.directed, **stored)


def load_network(path: Path) -> Network:
    try:
        with path.open("rb") as file, np.load(file) as stored:
            version = stored["format_version"].tolist()
            if version not in range(1, FORMAT_VERSION + 1):
                raise StorageError(
                    f"{path} has network format {version}, and this fadeout reads up to "
                    f"{FORMAT_VERSION}. Upgrade fadeout, or delete the file to have it rebuilt."
                )
            return Network(
                directed=bool(stored["directed"]),
                labels=json.loads(stored["labels"].tobytes()) if "labels" in stored else None,
                attributes=_attributes(stored),
                contacts=_contacts(stored),
                **{name: stored[name] for name in _ARRAYS if name in stored},
            )
    except OSError as error:
        raise StorageError(f"Cannot read {path}: {error.strerror or error}.") from error
    except (EOFError, KeyError, TypeError, ValueError, zipfile.BadZipFile) as error:
        raise StorageError(
            f"{path} is damaged or is not a stored network. Delete it to have it rebuilt."
        ) from error


def _as_bytes(value: Any) -> np.ndarray:
    return np.frombuffer(json.dumps(value).encode(), np.uint8)


def _attributes(stored: Any) -> dict[str, tuple[str, ...]] | None:
    if "attributes" not in stored:
        return None
    columns = json.loads(stored["attributes"].tobytes())
    return {name: tuple(cells) for name, cells in columns.items()}


def _contacts(stored: Any) -> Contacts | None:
    if "contact_step" not in stored:
        return None
    parts = {name: stored[key] for key, name in _CONTACTS.items()}
    parts["step"] = float(parts["step"])
    return Contacts(**parts)
