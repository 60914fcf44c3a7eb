"""Tables that would pass for edge lists but are not: matrices, and lists of neighbours."""

import re

from fadeout.readers.tables.layout import Row, cell_at, extent, is_missing, is_number
from fadeout.readers.tables.table import Table
from fadeout.support.wording import line_error

_ZERO = re.compile(r"0*[.,]?0*(e\+0+)?|false", re.IGNORECASE)
_BINARY = re.compile(r"[01]([.,]0*)?|true|false", re.IGNORECASE)
_OWNER = re.compile(r"[^\s:]+:(\s|$)")
#: A corner of this size shows what a matrix is like. Few edge lists have as many columns.
_CORNER = 8
_OR_EDGES = "If it is an edge list, give --source-column and --target-column."


def refuse_matrix(table: Table) -> None:
    """An adjacency matrix would otherwise pass for a list of edges between nodes 0 and 1."""
    rows = table.rows
    for labelled in (0, 1):
        for body, above in ((rows, table.header), (rows[1:], rows[0])):
            size = max(map(len, rows)) - labelled
            # Only the first rows of a large matrix are at hand.
            if size < 3 or not (len(body) == size or 100 < len(body) < size):
                continue
            grid = [row[labelled:] + [""] * (size + labelled - len(row)) for row in body]
            names = {row[0] for row in body}
            same_names = (
                labelled and len(names) == len(body) and names <= set((above or [])[-size:])
            )
            if _is_matrix(grid, bool(same_names), plain=body is rows and not labelled):
                gaps = any(
                    is_missing(cell) and place != column
                    for place, row in enumerate(grid)
                    for column, cell in enumerate(row)
                )
                advice = " --missing-as-zero, to take empty and NA cells as 0" if gaps else ""
                raise line_error(
                    table.first_line,
                    f"this looks like an adjacency matrix. If it is, give --format matrix{advice}. "
                    + _OR_EDGES,
                )
    later = [cell for row in rows for cell in row[1 : extent(row)]]
    binary = table.width > 3 and len(rows) > 2 and all(map(_BINARY.fullmatch, later))
    if binary and len({cell_at(row, 1) for row in rows}) > 1:
        raise line_error(
            table.first_line,
            "this looks like a table of 0 and 1 that is not square. Write one edge a row, or "
            f"give every node one row and one column. {_OR_EDGES}",
        )


def refuse_colons(table: Table) -> None:
    if 2 * sum(bool(_OWNER.match(row[0])) for row in table.rows if row) > len(table.rows):
        raise line_error(
            table.first_line,
            "a name and a colon seem to open a list of neighbours. If so, give --format adjlist. "
            + _OR_EDGES,
        )


def refuse_neighbours(table: Table) -> None:
    """Reading the first two columns of an adjacency list would lose most of its edges."""
    if table.width < 3 or not _lists_neighbours(table):
        return
    lengths = list(map(extent, table.rows))
    row = lengths.index(max(lengths))
    header = " --header" if table.header and any(table.header) else ""
    raise line_error(
        table.row_lines[row],
        f"{lengths[row]} columns that seem to hold nodes. If each row lists a node and its "
        f"neighbours, give --format adjlist{header}. If it is an edge list, put quotes round "
        "names with spaces, or give --source-column and --target-column.",
    )


def _lists_neighbours(table: Table) -> bool:
    rows = [[cell for cell in row if not is_missing(cell)] for row in table.sample]
    rows = [row for row in rows if row]
    neighbours = {row[0]: row[1:] for row in rows}
    later = [cell for row in rows for cell in row[2:]]
    if len(neighbours) < len(rows) or not later or len(rows) < 3:
        return False
    # A node may list itself, but weights and entries repeat all the time.
    lengths = set(map(len, rows))
    repeating = sum(len(set(row)) < len(row) for row in rows)
    if repeating > (len(rows) // 10 if len(lengths) > 1 else 0):
        return False
    if len(lengths - {1}) > 2 or max(lengths) > _CORNER:
        # Optional columns give two lengths, and hold other things than the second column does.
        return all(cell.isdigit() == rows[0][0].isdigit() for cell in later) and (
            len(lengths) > 2 or all(cell in neighbours for cell in later)
        )
    known = neighbours.keys() | {row[1] for row in rows if row[1:]}
    share = sum(cell in known for cell in later) / len(later)
    if len(lengths) > 1:
        return share > 0.5
    if not any(map(is_number, later)):
        columns = list(zip(*rows, strict=True))[1:]
        return all(2 * sum(cell in neighbours for cell in cells) > len(rows) for cells in columns)
    mutual = all(row[0] in neighbours.get(other, ()) for row in rows for other in row[1:])
    # A triangle is the same network either way.
    return (mutual and len(rows) > 3) or (share == 1 and max(lengths) > 3 and len(rows) >= _CORNER)


def _is_matrix(grid: list[Row], same_names: bool, plain: bool) -> bool:
    diagonal = [row[place] for place, row in enumerate(grid)]
    if all(map(_ZERO.fullmatch, diagonal)):
        return True
    corner = [row[:_CORNER] for row in grid[:_CORNER]]
    cells = [cell for row in corner for cell in row if not is_missing(cell)]
    if not all(is_number(cell) or _BINARY.fullmatch(cell) or cell in ("x", "X") for cell in cells):
        return False
    fractions = [
        cell for row in corner for cell in row[:2] if re.fullmatch(r"0?[.,]\d*[1-9]\d*", cell)
    ]
    return (
        same_names
        or len(grid) >= _CORNER
        or all(is_missing(cell) or _ZERO.fullmatch(cell) for cell in diagonal)
        or (plain and (bool(fractions) or all(map(_BINARY.fullmatch, cells))))
        or (
            len(set(diagonal)) == 1
            and corner == [list(column) for column in zip(*corner, strict=True)]
        )
    )
