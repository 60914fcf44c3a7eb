"""Node names: from columns of text to node numbers, and doubts about what the names mean."""

import re

import numpy as np

from fadeout.errors import InputError
from fadeout.readers.tables.layout import is_missing
from fadeout.support import limits
from fadeout.support.wording import line_error, quoted, some

_CONTROL = re.compile(r"[\x00-\x08\x0a-\x1f]")
_AS_FLOAT = re.compile(rb"\d+\.\d+|\d(\.\d+)?[eE]\+\d\d")
_ROUNDED_BY_EXCEL = re.compile(r"\d\.\d{1,5}E\+[1-9]\d")
_LONG_FLOAT = re.compile(r"\d{16,}\.0|\d(\.\d+)?e\+\d\d")
_FRAGMENT = re.compile(r"[(\[][^)\]]*|\d+:")
_DECORATION = " \t'\",."
#: Sorting this many takes about as long as importing pandas, whose hashing is faster.
_MOST_CELLS_TO_SORT = 1_000_000
#: Odd, so that multiplying by it keeps words distinct while it spreads them over the hash table.
_SPREAD = np.uint64(0x9E3779B97F4A7C15)


def number_nodes(cells: np.ndarray) -> tuple[np.ndarray, list[str]]:
    """Each cell's node and each node's name.

    Nodes are sorted by name, short names first, so the order of rows never changes a result.
    """
    spellings, codes = distinct_cells(cells)
    limits.check_network_size(len(spellings), 0, "it")  # Sorting and reviewing them is slow.
    names, merged = np.unique(_whole_numbers(np.strings.strip(spellings)), return_inverse=True)
    order = np.argsort(np.strings.str_len(names), kind="stable")
    ranks = np.argsort(order).astype(np.int32)
    return ranks[merged][codes], b"\0".join(names[order].tolist()).decode().split("\0")


def distinct_cells(cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The different cells in any order, and which of them each cell is."""
    if len(cells) <= _MOST_CELLS_TO_SORT:
        return np.unique(cells, return_inverse=True)
    codes = _factorize(cells)
    spellings = np.empty(codes.max() + 1, cells.dtype)
    spellings[codes] = cells
    return spellings, codes


def distinct_texts(
    cells: np.ndarray, lines: np.ndarray
) -> tuple[list[str], np.ndarray, np.ndarray]:
    """The different cells, the first line of each, and which of them each cell is.

    They are in the file's order, so that a refusal names the first faulty line.
    """
    spellings, codes = distinct_cells(cells)
    first_lines = np.full(len(spellings), lines[-1])
    np.minimum.at(first_lines, codes, lines)
    order = np.argsort(first_lines)
    texts = [cell.decode().strip() for cell in spellings[order]]
    return texts, first_lines[order], np.argsort(order)[codes]


def missing_cells(cells: np.ndarray) -> np.ndarray:
    spellings, codes = distinct_cells(cells)
    return np.array([is_missing(cell.decode().strip()) for cell in spellings], bool)[codes]


def joined_names(parts: list[np.ndarray]) -> np.ndarray:
    """One name from several cells, such as B_2 from a household and a member."""
    names, keys = None, np.zeros(len(parts[0]), np.int64)
    for cells in parts:
        codes, labels = number_nodes(cells)
        spelled = np.array([label.encode() for label in labels])[codes]
        names = spelled if names is None else names + b"_" + spelled
        keys = np.unique(keys * len(labels) + codes, return_inverse=True)[1]
    assert names is not None
    if len(distinct_cells(names)[0]) <= keys.max():
        raise InputError(
            "two different nodes get one name when their columns are joined by _. "
            "Take the _ out of those columns."
        )
    return names


def review_names(names: list[str], nodes: np.ndarray, lines: np.ndarray) -> list[str]:
    """Refuse names that are surely mistakes, and report those that may be.

    `nodes[row]` are the nodes that line `lines[row]` names.
    """

    def line_of(name: str) -> int:
        return lines[np.argmax((nodes == names.index(name)).any(axis=1))]

    words = [name for name in names if not name.isdigit()]
    missing = list(filter(is_missing, words))
    faults = {
        "holds a line break or a control character. Remove it.": filter(_CONTROL.search, words),
        "is an id that a spreadsheet has rounded. Export the ids as text.": filter(
            _ROUNDED_BY_EXCEL.fullmatch, words
        ),
        "is an id too long for the float that held it. Keep ids as text or integers.": (
            name for name in words if _LONG_FLOAT.fullmatch(name) and float(name) >= 2**53
        ),
        "is a piece of a tuple or of a list of neighbours. Write one edge a row.": filter(
            _FRAGMENT.fullmatch, words
        ),
        # Among other words, NA may be Namibia.
        "is not a node. Fill it in, or give --skip-unpaired to skip such rows.": (
            name for name in missing if missing == words or name[:1] in "#\\"
        ),
    }
    for problem, faulty in faults.items():
        for name in faulty:
            raise line_error(line_of(name), f"{quoted(name)} {problem}")
    notes = [
        f"{quoted(name)} (line {line_of(name)}) was read as a node's name, not as a missing value."
        for name in missing
    ]
    if 0 < len(words) < (len(names) - len(words)) / 2:
        notes.append(f"Nodes are numbered, except {some(words)} (line {line_of(words[0])}).")
    if alike := _alike(names):
        notes.append(f"These names look alike but are different nodes: {some(alike, 6)}.")
    return notes


def _factorize(cells: np.ndarray) -> np.ndarray:
    """Hash eight bytes at a time, which makes no Python objects."""
    import pandas as pd

    padded = cells.astype(f"S{8 * -(-cells.itemsize // 8)}", copy=False)
    words = padded.view(np.uint64).reshape(len(cells), -1)
    codes = pd.factorize(words[:, 0] * _SPREAD)[0]
    for word in words.T[1:]:
        if word.any():
            more, distinct = pd.factorize(word * _SPREAD)
            codes = pd.factorize(codes * len(distinct) + more)[0]
    return codes


def _whole_numbers(names: np.ndarray) -> np.ndarray:
    """Programs that hold ids as floats write 7 as 7.0 and 100000 as 1e+05, often in places only."""
    marked = (np.strings.find(names, b".") > 0) | (np.strings.find(names, b"+") > 0)
    if not marked.any() or not all(map(_AS_FLOAT.fullmatch, names[marked])):
        return names
    values = names[marked].astype(float)
    may_be_thousands = not marked.all() and np.strings.endswith(names[marked], b".000").all()
    if (values % 1).any() or values.max() >= 1e11 or may_be_thousands:
        return names
    names = names.astype(f"S{max(names.itemsize, 11)}")
    names[marked] = values.astype(np.int64).astype("S11")
    return names


def _alike(names: list[str]) -> list[str]:
    """Names that differ only in letter case, spaces, punctuation, leading zeros or a remark."""
    # One text for all names, because a million calls would take seconds.
    text = re.sub(r" #.*", "", "\n".join(["", *names]).casefold())
    for mark in _DECORATION:
        text = text.replace(mark, "")
    plains = re.sub(r"\n0+", "\n", text).split("\n")[1:]
    if len(set(plains)) == len(names):
        return []
    seen: dict[str, str] = {}
    alike: dict[str, None] = {}
    for name, plain in zip(names, plains, strict=True):
        first = seen.setdefault(plain, name)
        if first != name:
            alike |= {first: None, name: None}
    return list(alike)
