"""Square tables, such as an origin–destination matrix, with or without the nodes' names."""

from collections import Counter
from dataclasses import replace

import numpy as np
from scipy import sparse

from fadeout.errors import InputError
from fadeout.networks.file_options import FileOptions
from fadeout.readers.formats.matrices import list_matrix
from fadeout.readers.listing import Listing, numbered
from fadeout.readers.tables.labels import missing_cells, number_nodes
from fadeout.readers.tables.layout import is_missing, is_number
from fadeout.readers.tables.numbers import parse_weights
from fadeout.readers.tables.table import TextTable
from fadeout.support.wording import counted, quoted


def parse_square(
    text: str, options: FileOptions, notes: list[str], separator: str | None
) -> Listing:
    """Rows are sources and columns targets. Named columns may come in any order."""
    table = TextTable(text, lambda row: False, notes, separator=separator, header=False)
    cells = table.cells(list(range(table.width)))
    grid = np.strings.strip(np.column_stack(cells.columns))[:, cells.filled.any(axis=0)]
    across, down, body = _split_names(grid)
    lines = cells.lines[-len(body) :]
    if options.header is not None and options.header != (across is not None):
        raise InputError(
            f"has the shape of a table with{'out' if across is None else ''} a header. Check that "
            f"it is square, or leave out --{'' if options.header else 'no-'}header."
        )
    rows, columns, labels = _match_names(across, down, len(body), bool(options.header))
    diagonal = rows[:, None] == columns
    if across is None and down is None and (body == b"").any() and len(body) < table.width:
        raise InputError("has no names and an empty column. Write 0 where there is no edge.")
    # The diagonal is dropped anyway, and is often left without a value.
    body = body.copy()
    body[diagonal] = np.where(missing_cells(body[diagonal]), b"0", body[diagonal])
    for word, number in ((b"true", b"1"), (b"false", b"0")):  # R's logical matrices.
        body[np.isin(body, [word, word.upper(), word.title()])] = number
    entries = parse_weights(
        body.ravel(), np.repeat(lines, len(body)), "entry", options, table.separator
    )
    matrix = np.empty(body.shape)
    matrix[np.ix_(rows, columns)] = entries.reshape(body.shape)
    if across is None and down is None:
        notes.append("The table has no names, so its nodes are numbered from 1.")
    return replace(list_matrix(sparse.coo_array(matrix), options, notes), labels=labels)


def _split_names(grid: np.ndarray) -> tuple[np.ndarray | None, np.ndarray | None, np.ndarray]:
    """The names above the columns and those beside the rows, if any, and the square between."""
    height, width = grid.shape
    if height == width + 1 and _is_entry(grid[-1, 0]):
        return grid[0], None, grid[1:]
    if width == height + 1 and _is_entry(grid[0, -1]):
        return None, grid[:, 0], grid[:, 1:]
    if height != width:
        raise InputError(
            f"has {counted(height, 'row')} and {counted(width, 'column')}, so it is not square. "
            "Give every node one row and one column, and remove totals and notes."
        )
    if height > 1 and not grid[0, -1]:  # R and blank-separated files leave out the corner cell.
        return grid[0, :-1], grid[1:, 0], grid[1:, 1:]
    if height > 1 and not (grid[0, 0] and _is_entry(grid[0, 0])):
        return grid[0, 1:], grid[1:, 0], grid[1:, 1:]
    return None, None, grid


def _is_entry(cell: bytes) -> bool:
    text = cell.decode()
    return is_number(text) or is_missing(text) or text.lower() in ("true", "false")


def _match_names(
    across: np.ndarray | None, down: np.ndarray | None, nodes: int, has_header: bool
) -> tuple[np.ndarray, np.ndarray, list[str]]:
    """The node of each row, the node of each column, and each node's name."""
    given = [names for names in (down, across) if names is not None]
    if not given:
        return np.arange(nodes), np.arange(nodes), numbered(nodes)
    codes, labels = number_nodes(np.concatenate([given[0], given[-1]]))
    rows, columns = codes[:nodes], codes[nodes:]
    if len(given) == 1 and all(map(is_number, labels)) and not (has_header and down is None):
        raise InputError(
            "is not square. Add the missing row or column or, if the first row numbers the "
            "nodes, give --header."
        )
    for label in labels:
        if label.casefold() in ("", "total", "totals", "sum", "all", "grand total"):
            raise InputError(f"has a row or column named {quoted(label)}. Name or remove it.")
    for side, word in ((rows, "row"), (columns, "column")):
        counts = Counter(side.tolist())
        for node, label in enumerate(labels):
            if counts[node] != 1:
                raise InputError(
                    f"has {counted(counts[node], word)} named {quoted(label)}. Give every node "
                    "one row and one column, spelled alike."
                )
    return rows, columns, labels
