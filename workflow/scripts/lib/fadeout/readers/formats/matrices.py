"""Adjacency matrices: Matrix Market files and SciPy's sparse arrays. Row u infects column v."""

import io
import re
from typing import Any

import numpy as np
from scipy import sparse

from fadeout.errors import InputError
from fadeout.networks.file_options import FileOptions
from fadeout.readers.listing import Listing, missing_as_asked, numbered
from fadeout.support import limits
from fadeout.support.wording import line_error


def parse_matrix_market(text: str, options: FileOptions, notes: list[str]) -> Listing:
    from scipy.io import mminfo, mmread  # Slow to import, and other matrices do without it.

    # Network Repository's files start with a single %, which SciPy refuses.
    text = re.sub(r"(?i)\A\s*%+\s*MatrixMarket", "%%MatrixMarket", text)
    content = text.rstrip().encode() + b"\n"
    if content.startswith(b"%%MatrixMarket"):
        _check_size_line(content)
    try:
        rows, columns, entries, storage, kind, symmetry = mminfo(io.BytesIO(content))
        limits.check_network_size(max(rows, columns), entries, "it")
        _check_entries(content, (storage == "coordinate") * 2, kind)
        matrix = sparse.coo_array(mmread(io.BytesIO(content)))
    except InputError:
        raise
    except (ValueError, OverflowError) as error:
        raise InputError(
            f"is not valid Matrix Market: {str(error).rstrip('.')}. Correct it, or give --format."
        ) from error
    return list_matrix(
        matrix, options, notes, first=1, valued=kind != "pattern", symmetric=symmetry == "symmetric"
    )


def list_matrix(
    matrix: Any,
    options: FileOptions,
    notes: list[str],
    *,
    first: int = 0,
    valued: bool = True,
    symmetric: bool = False,
) -> Listing:
    """A symmetric matrix is undirected, unless direction is asked for."""
    if (
        len(matrix.shape) != 2
        or matrix.shape[0] != matrix.shape[1]
        or matrix.dtype.kind not in "biuf"
    ):
        raise InputError(
            f"is a {matrix.dtype} matrix of shape {matrix.shape}. An adjacency matrix is square "
            "and real; put a two-mode network's matrix B into [[0, B], [Bᵀ, 0]]."
        )
    size = matrix.nnz if sparse.issparse(matrix) else int(np.count_nonzero(matrix))
    limits.check_network_size(matrix.shape[0], size, "it")
    entries = _entries(matrix)
    # The diagonal is dropped anyway, and is often left without a value.
    unused = np.isnan(entries.data) & (entries.row == entries.col)
    entries.data = np.where(unused, 0, missing_as_asked(entries.data, options, notes))
    directed = not symmetric and (bool(options.directed) or (entries != entries.T).nnz > 0)
    if directed:
        notes.append("The entry in row u and column v is an edge from u to v.")
    else:
        entries = sparse.tril(entries)
    weights = entries.data if valued else None
    return Listing(numbered(matrix.shape[0], first), entries.row, entries.col, directed, weights)


def _entries(matrix: Any) -> sparse.coo_array:
    """A whole dense matrix as floats could take eight times the memory that it has now."""
    if sparse.issparse(matrix):
        return sparse.coo_array(matrix.astype(float))
    rows, columns = np.divmod(np.flatnonzero(matrix), len(matrix))
    return sparse.coo_array((matrix[rows, columns].astype(float), (rows, columns)), matrix.shape)


def _check_size_line(content: bytes) -> None:
    """Some collections put it in a comment. SciPy would take the first entry in its place."""
    if not (first := re.search(rb"\n[ \t]*([^%\s][^\n]*)", content)):
        return
    above, cells = content[: first.start()], first[1].split()
    is_dense = re.match(rb"(?i)[^\n]*\barray\b", above)
    in_comment = re.search(rb"\n%[% \t]*(\d+)[ \t]+\1[ \t]+\d+\s*$", above)
    whole = len(cells) == (2 if is_dense else 3) and all(map(bytes.isdigit, cells))
    if not whole or (in_comment and cells[0] != cells[1]):
        fix = "Take the % off the line above" if in_comment else "Add it"
        raise line_error(
            above.count(b"\n") + 2,
            "the size line is missing: the entries must follow the numbers of rows"
            f"{' and columns' if is_dense else ', columns and entries'}. {fix}.",
        )


def _check_entries(content: bytes, indices: int, kind: str) -> None:
    """SciPy reads 1,5 as 1 and skips whatever else follows a number, so check the lines first."""
    real = r"[-+]?[\d.]+(e[-+]?\d+)?"
    values = {"pattern": "", "integer": r"[-+]?\d+", "unsigned-integer": r"\+?\d+"}
    values |= {"real": real, "double": real}
    if kind not in values:
        raise line_error(1, f"{kind} entries cannot be rates. Save a real matrix.")
    entry = r"[ \t]+".join([r"\d+"] * indices + [values[kind]] * (kind != "pattern"))
    sizes = re.search(rb"\n[ \t]*\d[^\n]*", content)
    faulty = re.compile(rf"\n(?![ \t]*({entry})?[ \t]*(\n|\Z))".encode(), re.IGNORECASE)
    if sizes and (fault := faulty.search(content, sizes.end())):
        raise line_error(
            content.count(b"\n", 0, fault.end()) + 1,
            f"not a {kind} entry, as the first line promises. Write plain numbers, with a decimal "
            "point if any, or correct the first line.",
        )
