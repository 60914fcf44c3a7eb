"""What the names of columns say, and which column the user means."""

import re
from itertools import combinations

from fadeout.errors import InputError
from fadeout.networks.file_options import FileOptions
from fadeout.readers.tables.layout import Row, is_number
from fadeout.readers.tables.table import Table
from fadeout.support.wording import quoted, some

_END = r"(node|vertex|id)?({})(node|vertex)?(id|name|label)?"
_SOURCE = _END.format("source|from|src|origin|sender|ego|infector")
_TARGET = _END.format("target|to|dst|dest|destination|tgt|trg|receiver|recipient|alter|infectee")
WEIGHT = r"(edge)?weights?|w"
TIME = r"t|ts|.*time(stamp)?|.*date|day|year"
_MEASURE = r"count|value|duration|seconds|minutes|hours|distance|strength|frequency|flow"
NOT_A_NODE = rf"{WEIGHT}|{TIME}|{_MEASURE}|id|index|row|type|notes?|comments?|"
_PAIRED_ENDINGS = {("1", "2"), ("a", "b"), ("i", "j"), ("u", "v")}
_JOINED = re.compile(r"\s*[+,]\s*")


def plain(name: str) -> str:
    """A column's name without case, punctuation or a unit in brackets."""
    return re.sub(r"\(.*\)|\[.*\]|[\W_]", "", name.casefold())


def matching(header: Row, pattern: str) -> list[int]:
    return [column for column, name in enumerate(header) if re.fullmatch(pattern, plain(name))]


def names_edge_columns(row: Row, options: FileOptions) -> bool:
    """Whether the row reads as an edge list's header."""
    if any(map(is_number, row)):
        return False
    given = (
        options.source_column,
        options.target_column,
        options.weight_column,
        options.time_column,
    )
    asked = [name for name in given if isinstance(name, str)]
    asked += [part for name in asked for part in _JOINED.split(name)]
    asked += [condition.column for condition in options.conditions()]
    if set(map(plain, asked)) & set(map(plain, filter(None, row))):
        return True
    named = directed_pairs(row) or numbered_pairs(row)
    return bool(named) and len(matching(row, r"[a-z]+ing|of|the|and|in|for")) < 2


def directed_pairs(header: Row) -> list[tuple[int, int]]:
    """Columns named like source and target."""
    pairs = [(a, b) for a in matching(header, _SOURCE) for b in matching(header, _TARGET)]
    # statnet's edges run from tail to head, and others' from head to tail. The source is first.
    tails, heads = (matching(header, _END.format(end)) for end in ("tail", "head"))
    return pairs or [(min(a, b), max(a, b)) for a in tails for b in heads]


def numbered_pairs(header: Row) -> list[tuple[int, int]]:
    """Columns named like person 1 and person 2."""
    names = [re.sub(r"(?<=.)(id|name)$", "", plain(name)) for name in header[:50]]
    others = matching(header, f"{TIME}|{WEIGHT}")
    columns = sorted(range(len(names)), key=names.__getitem__)
    return [
        (first, second)
        for first, second in combinations(columns, 2)
        if names[first][:-1] == names[second][:-1]
        and (names[first][-1:], names[second][-1:]) in _PAIRED_ENDINGS
        and (names[first] != "a" or others)
    ]


def counts_columns(header: Row) -> bool:
    """Whether names such as V1, V2 and V3 only count the columns, and so name no pair."""
    names = set(map(plain, header))
    pairs = numbered_pairs(header)
    stem = plain(header[pairs[0][0]])[:-1] if len(pairs) == 1 else None
    return stem is not None and f"{stem}1" in names and bool({f"{stem}0", f"{stem}3"} & names)


def find_column(table: Table, asked: str | int) -> int:
    return column_among(table.header or [], table.width, asked)


def column_among(header: Row, width: int, asked: str | int) -> int:
    if (column := _position(header, width, asked)) is not None:
        return column
    names = f"one of {some(header, 12)}, or " if any(header) else ""
    shown = quoted(asked) if isinstance(asked, str) else asked
    raise InputError(f"has no single column {shown}. Give {names}a position from 1 to {width}.")


def find_columns(table: Table, asked: str | int) -> tuple[int, ...]:
    """One column, or several joined by + or commas that name a node together."""
    parts = _JOINED.split(str(asked))
    if len(parts) == 1 or (_find(table, asked) is not None and not is_number("".join(parts))):
        return (find_column(table, asked),)
    return tuple(find_column(table, part) for part in parts)


def reference(table: Table, *columns: int) -> str:
    """What to type for these columns. It needs no quotes in a shell or in a filter."""

    def spelling(column: int) -> str:
        name = table.header[column] if table.header else ""
        position = str(column + 1)
        usable = re.fullmatch(r"(?!and$|or$|not$)\w[\w.]*", name, re.IGNORECASE)
        for text in ([name] if usable else []) + [position]:
            if _find(table, text) == column:
                return text
        return f"column{position}"

    return "+".join(map(spelling, columns))


def _find(table: Table, asked: str | int) -> int | None:
    return _position(table.header or [], table.width, asked)


def _position(header: Row, width: int, asked: str | int) -> int | None:
    """A name comes before a position, but `column 2` is a position unless it is a name."""
    named = matching(header, re.escape(plain(str(asked))))
    if len(named) > 1:
        named = [column for column in named if header[column] == asked]
    if len(named) == 1:
        return named[0]
    position = re.fullmatch(r"(?:column ?)?(\d{1,9})", str(asked), re.IGNORECASE)
    return int(position[1]) - 1 if position and 1 <= int(position[1]) <= width else None
