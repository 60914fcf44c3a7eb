"""Arrays as NumPy, SciPy and MATLAB save them: .npy, .npz and .mat. No pickle is ever loaded."""

import io
import re
import struct
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import sparse

from fadeout.errors import InputError
from fadeout.readers.files.unpack import Content
from fadeout.support import limits
from fadeout.support.wording import quoted, some

_MATLAB_HEADER_BYTES = 128
_MATLAB_MATRIX, _MATLAB_COMPRESSED = 14, 15
_MATLAB_PLAIN = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}
#: Version 4 has no signature. It opens with a small type code, then the rows and columns.
_MATLAB_4 = re.compile(rb"[\0-\x34]\0\0\0.{8}[\0\x01]\0\0\0", re.DOTALL)


def array_format(content: Content) -> str | None:
    data = content.data
    if data.startswith(b"\x93NUMPY") or content.is_npz:
        return "NumPy"
    if data[124:128] in (b"\0\x01IM", b"\x01\0MI") or (
        content.name.lower().endswith(".mat") and _MATLAB_4.match(data)
    ):
        return "MATLAB"
    return None


def load_array(data: bytes, kind: str, member: str | None, notes: list[str]) -> Any:
    """The file's one matrix or table of edges, dense or sparse."""
    try:
        with warnings.catch_warnings(action="ignore"):
            arrays = dict(_from_numpy(data) if kind == "NumPy" else _from_matlab(data))
        array = _choose(arrays, member, notes)
        if sparse.issparse(array) and hasattr(array, "check_format"):
            # SciPy's compiled code trusts the indices.
            array.check_format(full_check=True)
    except InputError:
        raise
    # These readers let the errors of malformed input through as they arise, of any type.
    except Exception as error:
        if "pickle" in str(error):
            raise InputError(
                "holds Python objects, which can run code when they are loaded. Save an array of "
                "numbers, or a sparse matrix with scipy.sparse.save_npz."
            ) from error
        raise InputError(f"is a damaged or cut-off {kind} file. Save it again.") from error
    return array


def _from_numpy(data: bytes) -> Iterator[tuple[str, Any]]:
    if data.startswith(b"\x93NUMPY"):
        yield "", _without_copy(data)
        return
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        limits.check_file_size(sum(member.file_size for member in archive.infolist()))
    with np.load(io.BytesIO(data), allow_pickle=False) as stored:
        if {"format", "shape", "data"} <= set(stored):
            limits.check_network_size(stored["shape"].max(), 0, "it")
            yield "", sparse.load_npz(io.BytesIO(data))
        else:
            yield from stored.items()


def _without_copy(data: bytes) -> np.ndarray:
    """A large array is refused for its shape, and should not be held twice until then."""
    file = io.BytesIO(data)
    if np.lib.format.read_magic(file) == (1, 0):
        shape, by_columns, dtype = np.lib.format.read_array_header_1_0(file)
        if not dtype.hasobject:
            return np.ndarray(shape, dtype, data, file.tell(), order="F" if by_columns else "C")
    return np.load(io.BytesIO(data), allow_pickle=False)


def _from_matlab(data: bytes) -> Iterator[tuple[str, Any]]:
    from scipy.io import loadmat

    if not _MATLAB_4.match(data):
        order = "<" if data[126:128] == b"IM" else ">"
        _check_elements(memoryview(data)[_MATLAB_HEADER_BYTES:], order)
    for name, value in loadmat(io.BytesIO(data)).items():
        if isinstance(value, np.ndarray) and value.dtype.names and value.size == 1:
            # SuiteSparse keeps its matrix in a structure, as Problem.A.
            yield from ((f"{name}.{field}", value[field].item()) for field in value.dtype.names)
        elif not name.startswith("__"):
            yield name, value


def _check_elements(data: memoryview, order: str, unpacked: int = 0) -> int:
    """SciPy would unpack variables of any size, and crashes on an element of unknown type.

    Returns the bytes unpacked so far.
    """
    start = 0
    while start + 8 <= len(data):
        kind, size = struct.unpack_from(f"{order}II", data, start)
        if kind >> 16:  # A small element holds its size and its data in these eight bytes.
            kind, size = kind & 0xFFFF, 0
        body = data[start + 8 : start + 8 + size]
        if kind == _MATLAB_COMPRESSED:
            room = limits.MAX_FILE_BYTES - unpacked
            inner = zlib.decompressobj().decompress(body, room + 1)
            limits.check_file_size(unpacked + len(inner))
            unpacked = _check_elements(memoryview(inner), order, unpacked + len(inner))
        elif kind == _MATLAB_MATRIX and body[:8] in (b"", struct.pack(f"{order}II", 6, 8)):
            # It opens with its flags, unless it is empty.
            unpacked = _check_elements(body, order, unpacked)
        elif kind not in _MATLAB_PLAIN:
            raise ValueError(f"an element of type {kind}")
        start += 8 + size + (0 if kind == _MATLAB_COMPRESSED else -size % 8)
    return unpacked


def _choose(arrays: dict[str, Any], member: str | None, notes: list[str]) -> Any:
    if list(arrays) == [""]:
        if member is not None:
            raise InputError("holds one array only. Leave out --member.")
        return arrays[""]
    tables = [
        name
        for name, array in arrays.items()
        if getattr(array, "ndim", 0) == 2 and min(array.shape) > 1 and array.dtype != object
    ]
    square = [name for name in tables if arrays[name].shape[0] == arrays[name].shape[1]]
    # A small square may be a setting or a table of rates by age, beside a long list of edges.
    rows = {name: arrays[name].shape[0] for name in tables}
    largest = [name for name in square if rows[name] == max(rows.values())]
    found = [member] if member is not None else largest if len(square) == 1 and largest else tables
    if not tables:
        raise InputError(f"holds no matrix, only {some(arrays) or 'a header'}. Save one in it.")
    if len(found) > 1 or found[0] not in tables:
        raise InputError(f"holds the matrices {some(tables, 20)}. Choose one with --member.")
    notes.append(f"Read the array {quoted(found[0])}, of {some(arrays)}.")
    return arrays[found[0]]
