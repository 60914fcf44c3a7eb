"""Node names: from columns of text to node numbers, and doubts about what the names mean."""

import re
from contextlib import suppress

import numpy as np
import pandas as pd

from fadeout.networks.readers.layout import is_number
from fadeout.networks.readers.wording import line_error, quoted, some

_MISSING = {"na", "n/a", "#n/a", "nan", "null", "none", "-", "?", "<na>"}


def number_nodes(cells: np.ndarray) -> tuple[np.ndarray, list[str]]:
    """Each cell's node and each node's name.

    Nodes are sorted by name, short names first, so the order of rows never changes a result.
    """
    codes = _factorize(cells)
    spellings = np.empty(codes.max() + 1, cells.dtype)
    spellings[codes] = cells
    names, merged = np.unique(_whole_numbers(np.strings.strip(spellings)), return_inverse=True)
    order = np.argsort(np.strings.str_len(names), kind="stable")
    ranks = np.argsort(order).astype(np.int32)
    return ranks[merged][codes], [name.decode() for name in names[order].tolist()]


def review_names(names: list[str], nodes: np.ndarray, lines: np.ndarray) -> list[str]:
    """Refuse names that are surely mistakes, and report those that may be.

    `nodes[row]` are the nodes that line `lines[row]` names.
    """

    def line_of(name: str) -> int:
        return lines[np.argmax((nodes == names.index(name)).any(axis=1))]

    words = [name for name in names if not name.isdigit() and not is_number(name)]
    missing = [name for name in words if name.casefold() in _MISSING]
    for name in words:
        if "\n" in name:
            raise line_error(line_of(name), "a quoted name runs over the line's end. Close it.")
    if missing and len(missing) == len(words):
        raise line_error(
            line_of(missing[0]),
            f"{quoted(missing[0])} is not a node. Fill it in or delete the row.",
        )
    notes = [
        f"{quoted(name)} (line {line_of(name)}) was read as a node's name, not as a missing value."
        for name in missing
    ]
    if 0 < len(words) <= 2 < len(names) - len(words):
        notes.append(f"Nodes are numbered, except {some(words)} (line {line_of(words[0])}).")
    if alike := _alike(names):
        notes.append(f"These names look alike but are different nodes: {some(alike, 6)}.")
    return notes


def _factorize(cells: np.ndarray) -> np.ndarray:
    """Hash eight bytes at a time, which makes no Python objects."""
    words = cells.view(np.uint64).reshape(len(cells), -1)
    codes = pd.factorize(words[:, 0])[0]
    for word in words.T[1:]:
        if word.any():
            more, distinct = pd.factorize(word)
            codes = pd.factorize(codes * len(distinct) + more)[0]
    return codes


def _whole_numbers(names: np.ndarray) -> np.ndarray:
    """Programs that hold ids as floats write node 7 as 7.0, often in one column only."""
    dotted = np.strings.find(names, b".") >= 0
    with suppress(ValueError):
        values = names[dotted].astype(float)
        if dotted.any() and all(value.is_integer() and abs(value) < 2**53 for value in values):
            names = names.astype(f"S{max(names.itemsize, 20)}")
            names[dotted] = values.astype(np.int64).astype("S20")
    return names


def _alike(names: list[str]) -> list[str]:
    """Names that differ only in letter case, spacing, leading zeros or a trailing remark."""
    seen: dict[str, str] = {}
    alike: dict[str, None] = {}
    for name in names:
        plain = name if name.isdigit() else re.sub(r"\s+#.*|[\s'\"]", "", name.casefold())
        first = seen.setdefault(plain.lstrip("0"), name)
        if first != name:
            alike |= {first: None, name: None}
    return list(alike)
