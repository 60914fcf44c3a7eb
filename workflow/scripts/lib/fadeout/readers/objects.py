"""Networks that Python already holds: graphs, matrices, data frames and lists of pairs."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import Any

import numpy as np
from scipy import sparse

from fadeout.errors import InputError
from fadeout.networks.file_options import TABLE_OPTIONS, FileOptions
from fadeout.readers.files.text import as_text, tidy
from fadeout.readers.formats.graphs import list_graph, list_igraph
from fadeout.readers.formats.matrices import list_matrix
from fadeout.readers.listing import Listing
from fadeout.readers.tables.edge_list import list_edges
from fadeout.readers.tables.layout import Row
from fadeout.readers.tables.table import FIRST_ROWS, SAMPLE_ROWS, Cells, Table
from fadeout.support import limits

#: Two nodes, a time and a weight. A square array no wider than this may be either kind.
_WIDEST_EDGE_LIST = 4


class ColumnTable(Table):
    """Columns in memory. Its rows are counted from 1 where a file's lines would be."""

    def __init__(self, columns: Sequence[Any], header: Row | None = None) -> None:
        if not len(columns) or not len(columns[0]):
            raise InputError("is empty. Check that it is the right one.")
        limits.check_network_size(0, len(columns[0]), "it")
        self._columns = [_as_cells(column) for column in columns]
        self.header, self.width = header, len(columns)
        self.separator, self.comments = "\t", []
        self.rows = self._rows(slice(FIRST_ROWS))
        self.row_lines = range(1, len(self.rows) + 1)

    def cells(self, columns: list[int]) -> Cells:
        filled = np.column_stack([column != b"" for column in self._columns])
        cells = Cells(np.arange(1, len(filled) + 1), [self._columns[c] for c in columns], filled)
        return cells.only(np.flatnonzero(filled.any(axis=1)))

    def _spread_rows(self) -> list[Row]:
        return self._rows(slice(None, None, len(self._columns[0]) // SAMPLE_ROWS + 1))

    def _rows(self, which: slice) -> list[Row]:
        columns = (column[which].tolist() for column in self._columns)
        return [[cell.decode().strip() for cell in row] for row in zip(*columns, strict=True)]


def list_object(source: Any, options: FileOptions, notes: list[str]) -> Listing:
    """Objects are known by what they can do, so that no library is imported to ask."""
    if sparse.issparse(source) or isinstance(source, np.ndarray):
        return list_array(source, options, notes)
    if hasattr(source, "is_multigraph") and hasattr(source, "adj"):
        return list_graph(source, options, notes)
    if hasattr(source, "get_edgelist") and hasattr(source, "vs"):
        return list_igraph(source, options, notes)
    if hasattr(source, "columns") and hasattr(source, "iloc"):
        return _list_frame(source, options, notes)
    if isinstance(source, Mapping) and callable(data := getattr(source, "data", None)):
        return _list_edge_view(source, list(data()), options, notes)
    is_other_table = hasattr(source, "columns") or hasattr(source, "read")
    if isinstance(source, Iterable) and not (isinstance(source, Mapping | bytes) or is_other_table):
        return _list_rows(list(source), options, notes)
    raise InputError(
        f"is a {type(source).__name__}. Give a list of pairs, a pandas DataFrame, a NumPy array, "
        "an igraph or networkx graph, a SciPy sparse matrix or a path."
    )


def list_array(array: Any, options: FileOptions, notes: list[str], first: int = 0) -> Listing:
    """A square array is an adjacency matrix, and a narrow one a list of edges."""
    if sparse.issparse(array):
        options.refuse(("where",), "is a matrix")
        limits.check_network_size(max(array.shape), array.nnz, "it")
        # SciPy means the sum by repeated entries, and its conversion to rows adds them up.
        matrix = array.tocoo().tocsr() if array.ndim == 2 else array
        return list_matrix(matrix, options, notes, first=first)
    if array.ndim and array.size <= _WIDEST_EDGE_LIST * len(array):
        limits.check_network_size(0, len(array), "it")
    if np.ma.is_masked(array):
        array = np.where(array.mask, np.nan if array.dtype.kind in "biuf" else None, array.data)
    array = np.asarray(array)
    if array.dtype.names and array.ndim == 1:
        names = list(array.dtype.names)
        return _list_table([array[name] for name in names], names, options, notes)
    if array.ndim == 2 and not _is_matrix(array, options):
        return _list_table(array.T, None, options, notes)
    options.refuse((*TABLE_OPTIONS, "weight_column", "where"), "is a matrix")
    if array.ndim == 2 and len(array) == 2 and array.shape[1] > 2:
        raise InputError(f"has the shape {array.shape}. Transpose it, so that each row is an edge.")
    return list_matrix(array, options, notes, first=first)


def frame_columns(frame: Any) -> list[np.ndarray]:
    """pandas would turn its own integers into floats to hold an NA, and so round long ids."""
    return [
        column.to_numpy()
        if isinstance(column.dtype, np.dtype) or not column.hasnans
        else column.astype(object).to_numpy()
        for _, column in frame.items()
    ]


def _is_matrix(array: np.ndarray, options: FileOptions) -> bool:
    if options.format is not None:
        if options.format not in ("edges", "matrix"):
            raise InputError("is an array. Give --format matrix or --format edges, or neither.")
        return options.format == "matrix"
    if options.source_column is not None or options.timed or array.dtype.kind not in "biufc":
        return False
    if array.shape[1] > _WIDEST_EDGE_LIST or array.dtype.kind in "bc":
        return True
    has_fractions = (np.nan_to_num(array[:, :2]) % 1).any(axis=0).all()
    if array.shape[0] != array.shape[1]:
        # These are no lists of edges, so they are left to be refused for their shape.
        return bool(has_fractions) or array.shape == (2, _WIDEST_EDGE_LIST)
    if has_fractions or not np.nan_to_num(array.diagonal()).any():
        return True
    raise InputError(
        f"has the shape {array.shape} and entries on its diagonal, so it may be an adjacency "
        "matrix or a list of edges. Give --format matrix or --format edges."
    )


def _list_frame(frame: Any, options: FileOptions, notes: list[str]) -> Listing:
    limits.check_network_size(0, len(frame), "it")
    down, across = ([tidy(str(name)) for name in names] for names in (frame.index, frame.columns))
    unnamed = across == list(map(str, range(len(across))))
    if unnamed and (down == across or len(down) != len(across)):
        values = frame.to_numpy()
        if values.dtype.kind in "biuf" and _is_matrix(values, options):
            return list_array(values, options, notes)
    elif options.format == "matrix" or (options.format is None and sorted(down) == sorted(across)):
        return _list_square_frame(frame, down, across, options, notes)
    if frame.index.nlevels > 1:
        # What groupby leaves: the pair is in the index.
        return _list_frame(frame.reset_index(allow_duplicates=True), options, notes)
    columns = frame_columns(frame)
    # Labels that only count from 0 say nothing, unless the user chooses by them.
    chosen = {options.source_column, options.weight_column, options.time_column, options.where} != {
        None
    }
    return _list_table(columns, None if unnamed and not chosen else across, options, notes)


def _list_square_frame(
    frame: Any, down: list[str], across: list[str], options: FileOptions, notes: list[str]
) -> Listing:
    if down == list(map(str, range(len(across)))):
        down = down if sorted(down) == sorted(across) else across
    if sorted(down) != sorted(across) or len(set(down)) < len(down):
        raise InputError("needs one row and one column for every node, named alike.")
    places = {name: column for column, name in enumerate(across)}
    try:
        values = frame.to_numpy(float, na_value=np.nan)[:, [places[name] for name in down]]
    except (TypeError, ValueError) as error:
        raise InputError(f"has an entry that is not a number: {error!s:.100}.") from error
    as_matrix = options.model_copy(update={"format": "matrix"})
    return replace(list_array(values, as_matrix, notes), labels=down)


def _list_edge_view(view: Any, rows: list[Any], options: FileOptions, notes: list[str]) -> Listing:
    """networkx's G.edges, which shows its direction only in the name of its class."""
    kind = type(view).__name__
    if not kind.endswith("EdgeView"):
        raise InputError(f"is a {kind}. Give the graph itself, or its edges.")
    listing = _list_rows(rows, options, notes)
    return replace(listing, directed=True) if kind.startswith(("Out", "In")) else listing


def _list_rows(rows: list[Any], options: FileOptions, notes: list[str]) -> Listing:
    for number, row in enumerate(rows, 1):
        if not isinstance(row, tuple | list | set | frozenset | np.ndarray) or len(row) < 2:
            raise InputError(f"item {number} is {row!r:.60}. Give pairs, such as [(1, 2), (2, 3)].")
    if options.format == "matrix":
        try:
            matrix = np.array(rows, float)
        except (TypeError, ValueError) as error:
            raise InputError("is not a matrix: give rows of numbers, equally long.") from error
        return list_array(matrix, options, notes)
    if rows and all(len(row) == 3 and isinstance(list(row)[2], Mapping) for row in rows):
        # As networkx lists its edges.
        keys = list({key: None for _, _, data in rows for key in data})
        rows = [
            (u, v, *(data.get(k, 1 if k == "weight" else None) for k in keys))
            for u, v, data in rows
        ]
        header = ["source", "target", *map(str, keys)]
        return _list_table(list(zip(*rows, strict=True)), header, options, notes)
    return _list_table(list(zip_longest(*rows)), None, options, notes)


def _list_table(
    columns: Any, header: Row | None, options: FileOptions, notes: list[str]
) -> Listing:
    options.refuse(("header",), "is not a text file")
    if options.format not in (None, "edges"):
        raise InputError("is a table. Give --format matrix or --format edges, or neither.")
    settled = options.model_copy(update={"header": header is not None, "decimal": "point"})
    return list_edges(ColumnTable(columns, header), settled, notes)


def _as_cells(values: Any) -> np.ndarray:
    """As a CSV file would hold them, with empty cells for what is missing."""
    if isinstance(values, np.ndarray) and values.dtype.kind in "iu":
        return values.astype(f"S{len(str(np.abs(values).max())) + 1}")
    if isinstance(values, np.ndarray) and values.dtype.kind == "M":
        values = values.astype("datetime64[us]").tolist()
    return np.array([as_text(value).encode(errors="replace") for value in values], bytes)
