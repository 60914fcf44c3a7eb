"""Which columns of an edge list hold the two ends and the weight."""

import re
from itertools import combinations

from fadeout.errors import InputError
from fadeout.networks.readers.layout import Row, cell_at, is_number
from fadeout.networks.readers.options import FileOptions
from fadeout.networks.readers.table import Table
from fadeout.networks.readers.wording import line_error, some

_END = r"(node|vertex|id)?({})(node|vertex)?(id|name|label)?"
_SOURCE = _END.format("source|from|src|origin|sender|ego|infector")
_TARGET = _END.format("target|to|dst|dest|destination|tgt|trg|receiver|recipient|alter|infectee")
_WEIGHT = r"(edge)?weights?|w"
_TIME = r"t|ts|.*time(stamp)?|.*date|day|year"
_MEASURE = r"count|value|duration|seconds|minutes|hours|distance|strength|frequency|flow"
_NOT_A_NODE = rf"{_WEIGHT}|{_TIME}|{_MEASURE}|id|index|row|type|notes?|comments?|"
_PAIRED_ENDINGS = {("1", "2"), ("a", "b"), ("i", "j"), ("u", "v")}


def plain(name: str) -> str:
    """A column's name without case, punctuation or a unit in brackets."""
    return re.sub(r"\(.*\)|\[.*\]|[\W_]", "", name.casefold())


def matching(header: Row, pattern: str) -> list[int]:
    return [column for column, name in enumerate(header) if re.fullmatch(pattern, plain(name))]


def names_edge_columns(row: Row, options: FileOptions) -> bool:
    """Whether the row reads as an edge list's header."""
    if any(map(is_number, row)):
        return False
    asked = (options.source_column, options.target_column, options.weight_column)
    if {plain(name) for name in asked if isinstance(name, str)} & set(
        map(plain, filter(None, row))
    ):
        return True
    return bool(_named_ends(row)) and len(matching(row, r"[a-z]+ing|of|the|and|in|for")) < 2


def end_columns(table: Table, options: FileOptions) -> tuple[int, int]:
    asked = (options.source_column, options.target_column)
    if asked[0] is not None and asked[1] is not None:
        source, target = _find(table, asked[0]), _find(table, asked[1])
        if source == target:
            raise InputError("--source-column and --target-column must be different columns.")
        return source, target
    if asked != (None, None):
        raise InputError("give both --source-column and --target-column, or neither.")
    _refuse_matrix(table)
    used = table.used_columns()
    if table.header and (named := _named_ends(table.header)):
        candidates = named
    elif table.header and len(used) > 2:
        candidates = [c for c in used if c not in matching(table.header, _NOT_A_NODE)]
        candidates = _sharing_names(table, candidates)
    else:
        candidates = used[:2]
        _refuse_later_nodes(table, used)
    if len(candidates) == 2:
        return candidates[0], candidates[1]
    if table.header and len(used) > 2:
        raise InputError(
            f"it is unclear which of the columns {some(table.header, 12)} hold the two nodes. "
            "Give --source-column and --target-column."
        )
    raise line_error(
        table.first_line,
        "an edge needs two nodes. Separate them by a space, tab, comma or semicolon.",
    )


def weight_column(table: Table, ends: tuple[int, int], asked: str | int | None) -> int:
    """The column to use, once it is known that weights are wanted."""
    if asked is not None:
        if (column := _find(table, asked)) in ends:
            raise InputError(f"{table.name(column)} holds nodes. Give another --weight-column.")
        return column
    others = [column for column in table.used_columns() if column not in ends]
    if not others:
        raise InputError("has no column of weights. Add one, or leave out --weighted.")
    if not table.header:
        return others[0]
    named = [column for column in matching(table.header, _WEIGHT) if column not in ends]
    unlikely = matching(table.header, f"{_TIME}|id|index|row|type|")
    candidates = named or [column for column in others if column not in unlikely]
    if len(candidates) != 1:
        raise InputError(
            f"it is unclear which of the columns {some(table.header, 12)} holds the weights. "
            "Give --weight-column."
        )
    return candidates[0]


def _named_ends(header: Row) -> list[int]:
    sources, targets = matching(header, _SOURCE), matching(header, _TARGET)
    if sources and targets:
        return sources + targets
    names = [re.sub(r"(?<=.)(id|name)$", "", plain(name)) for name in header[:50]]
    others = matching(header, f"{_TIME}|{_WEIGHT}")
    columns = sorted(range(len(names)), key=names.__getitem__)
    return [
        column
        for first, second in combinations(columns, 2)
        if names[first][:-1] == names[second][:-1]
        and (names[first][-1:], names[second][-1:]) in _PAIRED_ENDINGS
        and (names[first] != "a" or others)
        for column in (first, second)
    ]


def _sharing_names(table: Table, columns: list[int]) -> list[int]:
    """The first two columns, if they hold the same names and no other column does."""
    cells = [{cell_at(row, column) for row in table.rows} for column in columns]
    if len(cells) > 2 and cells[0] & cells[1]:
        names = cells[0] | cells[1]
        return columns[:2] if all(map(names.isdisjoint, cells[2:])) else columns
    return columns


def _refuse_later_nodes(table: Table, used: list[int]) -> None:
    """With no header the first two columns are the ends, unless a later one holds nodes too."""
    if len(used) < 3 or not all(cell_at(row, used[2]) for row in table.rows):
        return
    first, second, third = ({cell_at(row, c) for row in table.rows} - {""} for c in used[:3])
    # Contact sensors write rows of `time i j`, with times that are long or round.
    long = min(map(len, first)) > max(map(len, second | third))
    timed = (long or all(cell.endswith("0") for cell in first)) and len(first) > 1
    words = {cell for cell in third if not is_number(cell)}
    if (timed and second & third and not first & second) or words & (first | second):
        raise line_error(
            table.first_line,
            f"{table.name(used[2])} seems to hold nodes too. Put quotes round names with spaces, "
            "or say which columns are the ends, such as --source-column 2 --target-column 3.",
        )


def _find(table: Table, asked: str | int) -> int:
    named = matching(table.header or [], re.escape(plain(str(asked))))
    if len(named) == 1:
        return named[0]
    if str(asked).isdecimal() and 1 <= int(asked) <= table.width:
        return int(asked) - 1
    names = f"one of {some(table.header, 12)}, or " if table.header else ""
    raise InputError(
        f"has no single column {asked!r}. Give {names}a position from 1 to {table.width}."
    )


def _refuse_matrix(table: Table) -> None:
    """An adjacency matrix would otherwise pass for a list of edges between nodes 0 and 1."""
    rows = table.rows
    if table.header and _named_ends(table.header):
        return
    for labelled in (0, 1):
        for body in (rows, rows[1:]):
            size = max(map(len, rows)) - labelled
            # Only the first rows of a large matrix are at hand.
            if size < 3 or not (len(body) == size or 100 < len(body) < size):
                continue
            diagonal = [cell_at(row, place + labelled) for place, row in enumerate(body)]
            if all(re.fullmatch(r"0*[.,]?0*(e\+0+)?", cell) for cell in diagonal):
                raise line_error(
                    table.first_line,
                    "this looks like an adjacency matrix. If it is, give --format matrix. If it "
                    "is an edge list, give --source-column and --target-column.",
                )
