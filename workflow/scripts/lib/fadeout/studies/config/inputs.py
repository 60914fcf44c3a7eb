"""Find the input files that a study names, and identify them by content."""

import hashlib
import os
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import Any
from unicodedata import normalize

from pydantic import BaseModel

from fadeout.errors import InputError
from fadeout.support.validation import Schema


class MissingFileError(InputError):
    """An input file is in none of the folders searched."""

    def __init__(self, where: str, name: str) -> None:
        self.reason = (
            f"There is no file {name} in the working folder, beside the config or in the data "
            "folder."
        )
        super().__init__(f"{where}: {self.reason}")


def locate(block: Schema, keys: Iterable[str], folders: Sequence[Path], where: str) -> Schema:
    """Replace each file name with the path of the first such file in `folders`."""
    found = {}
    for key in keys:
        # A key such as schedule may hold its values in place of a file's name.
        if not isinstance(name := getattr(block, key), str | Path):
            continue
        places = [folder / os.path.expanduser(name) for folder in folders]
        # Editors and file systems differ in how they store an accent.
        spellings = (normalize(form, str(place)) for place in places for form in ("NFC", "NFD"))
        path = next(filter(os.path.isfile, (*map(str, places), *spellings)), None)
        if path is None:
            raise MissingFileError(f"{where}.{key}", str(name))
        found[key] = type(name)(path)
    return block.model_copy(update=found)


def identity(block: BaseModel, file_keys: Iterable[str]) -> dict[str, Any]:
    """The values that differ from the defaults, with each file's content in place of its path."""
    values = block.model_dump(exclude_defaults=True)
    for key in values.keys() & set(file_keys):
        if not isinstance(values[key], str | Path):
            continue
        path = Path(values[key])
        status = path.stat()
        # The ending says which format the content is read in.
        ending = Path(path.name.removesuffix(".gz")).suffix.lower()
        values[key] = _sha256(path.resolve(), status.st_mtime_ns, status.st_size) + ending
    return values


@cache
def _sha256(path: Path, *version: int) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
