"""Fetch a data file, which happens only when the user asks for it."""

import hashlib
from http.client import HTTPException
from pathlib import Path
from urllib.request import urlopen

from fadeout.errors import InputError
from fadeout.support.storage import atomic_path

_MOST_BYTES = 2**26
_TIMEOUT_SECONDS = 60


def download(url: str, sha256: str, target: Path) -> None:
    """Keep the file only if it has the expected SHA-256."""
    try:
        with urlopen(url, timeout=_TIMEOUT_SECONDS) as response:
            content = response.read(_MOST_BYTES)
    except (OSError, HTTPException, ValueError) as error:
        raise InputError(
            f"Cannot download {url}: {error}. Fetch it another way, and save it as {target}."
        ) from None
    found = hashlib.sha256(content).hexdigest()
    if found != sha256:
        raise InputError(
            f"{url} has SHA-256 {found}, but {sha256} was expected. Nothing was saved."
        )
    with atomic_path(target) as scratch:
        scratch.write_bytes(content)
