"""Find the input files that a study names, and identify them by content."""

import hashlib
import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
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


@dataclass
class InputFiles:
    """The files of one study, each of which is looked for in `folders`, in order."""

    folders: Sequence[Path]
    #: Whether another rule may yet make or change them. They are then only listed, and never read.
    awaited: bool = False
    paths: list[str] = field(default_factory=list)

    @property
    def are_pending(self) -> bool:
        return self.awaited and bool(self.paths)

    def find(self, name: str | Path, where: str) -> str:
        places = [folder / os.path.expanduser(name) for folder in self.folders]
        # Editors and file systems differ in how they store an accent.
        spellings = (normalize(form, str(place)) for place in places for form in ("NFC", "NFD"))
        path = next(filter(os.path.isfile, (*map(str, places), *spellings)), None)
        if path is None and not self.awaited:
            raise MissingFileError(where, str(name))
        if (path := path or str(places[0])) not in self.paths:
            self.paths.append(path)
        return path

    def locate(self, block: Schema, keys: Iterable[str], where: str) -> Schema:
        """The block with each file's path in place of its name."""
        # A key such as schedule may hold its values in place of a file's name.
        names = {key: name for key in keys if isinstance(name := getattr(block, key), str | Path)}
        found = {key: type(name)(self.find(name, f"{where}.{key}")) for key, name in names.items()}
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
