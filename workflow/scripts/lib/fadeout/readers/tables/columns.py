"""Which columns of an edge list hold the two ends and the weight, or the question to ask."""

from itertools import combinations, pairwise

import numpy as np

from fadeout.errors import InputError
from fadeout.networks.file_options import FileOptions
from fadeout.readers.tables.ends import (
    FEW_ROWS,
    Pair,
    Reading,
    is_attribute,
    judge,
    likeliest,
)
from fadeout.readers.tables.evidence import UNUSUAL, Column, as_columns, weigh
from fadeout.readers.tables.header import (
    NOT_A_NODE,
    TIME,
    WEIGHT,
    counts_columns,
    directed_pairs,
    find_column,
    find_columns,
    matching,
    numbered_pairs,
    reference,
)
from fadeout.readers.tables.layout import cell_at, is_number
from fadeout.readers.tables.shapes import refuse_colons, refuse_matrix, refuse_neighbours
from fadeout.readers.tables.table import Table
from fadeout.support.wording import line_error, quoted, some

#: The columns that name the source, and those that name the target.
Ends = tuple[tuple[int, ...], tuple[int, ...]]

#: Ends come early in a row, and every pair of columns that is weighed takes time.
_MOST_COLUMNS = 12
_PART_OF_A_NAME = r"(hh?|house(hold)?|family|m|member|person|line)(id|no|number)?[12abij]"


def end_columns(table: Table, options: FileOptions, declared: bool, notes: list[str]) -> Ends:
    """`declared` says that the file's dialect puts the ends first."""
    asked = (options.source_column, options.target_column)
    if asked[0] is not None and asked[1] is not None:
        source, target = find_columns(table, asked[0]), find_columns(table, asked[1])
        if source == target:
            raise InputError("--source-column and --target-column must be different columns.")
        if len(source) != len(target):
            raise InputError("--source-column and --target-column must join equally many columns.")
        return source, target
    if asked != (None, None):
        raise InputError("give both --source-column and --target-column, or neither.")
    refuse_colons(table)
    used = table.used_columns()
    header = table.header or []
    named = directed_pairs(header) or ([] if counts_columns(header) else numbered_pairs(header))
    if len(used) < 2 and len(named) != 1:
        raise line_error(
            table.first_line,
            "an edge needs two nodes. Separate them by a space, tab, comma or semicolon.",
        )
    if declared and not header:
        pair = used[0], used[1]
    elif named or (any(header) and not counts_columns(header)):
        pair = _by_header(table, used, options)
    else:
        pair = _by_values(table, used, options, notes)
    return (pair[0],), (pair[1],)


def weight_column(table: Table, ends: Ends, times: tuple[int, ...], asked: str | int | None) -> int:
    """The column to use, once it is known that weights are wanted."""
    taken = ends[0] + ends[1]
    if asked is not None:
        if (column := find_column(table, asked)) in taken:
            raise InputError(f"{table.name(column)} holds nodes. Give another --weight-column.")
        return column
    others = [c for c in without_index(table, table.used_columns()) if c not in taken + times]
    if not others:
        raise InputError("has no column of weights. Add one, or leave out --weighted.")
    if not table.header or not any(table.header) or counts_columns(table.header):
        if others[0] < min(taken) and sampled(table, others[:1])[others[0]].rises:
            raise InputError(
                f"{table.name(others[0])} rises like a time, so it is unclear which column holds "
                "the weights. Give --weight-column, or count each pair's contacts with --repeats "
                "sum in place of --weighted."
            )
        return others[0]
    named = [column for column in matching(table.header, WEIGHT) if column not in taken]
    unlikely = matching(table.header, f"{TIME}|id|index|row|type|")
    candidates = named or [column for column in others if column not in unlikely]
    if len(candidates) != 1:
        raise InputError(
            f"it is unclear which of the columns {some(table.header, 12)} holds the weights. "
            "Give --weight-column."
        )
    return candidates[0]


def _by_header(table: Table, used: list[int], options: FileOptions) -> Pair:
    header = table.header or []
    directed = directed_pairs(header)
    named = directed or numbered_pairs(header)
    if len(named) == 1 and (len(used) <= 2 or (directed and len(used) == 3)):
        return named[0]
    if not directed:
        refuse_matrix(table)
    if len(used) == 2 and not named:
        return used[0], used[1]
    possible = [c for c in used if c not in matching(header, NOT_A_NODE)]
    if not named and len(chosen := _sharing_names(table, possible)) == 2:
        named = [(chosen[0], chosen[1])]
    ids = matching(header, "id")
    columns = sampled(table, sorted({*(possible + ids)[:_MOST_COLUMNS], *sum(named, ())}))
    if len(named) != 1:
        if not named:
            refuse_neighbours(table)
        pairs = named or list(combinations(columns, 2))
        raise _question(table, columns, likeliest(columns, pairs), named)
    if directed and not columns[named[0][0]].is_clock:  # From and to can also be dates.
        return named[0]
    if not directed and used[0] not in named[0] and _names_words(table, used[0], named[0]):
        refuse_neighbours(table)
    for pair in pairwise(column for column in columns if column not in named[0]):
        if is_attribute(columns, named[0], of=pair) and not directed:
            raise _question(table, columns, [pair, named[0]], [])
    verdict = judge(columns, named[0], favoured=True)
    if verdict.ends != named[0]:
        raise _question(table, columns, [verdict.ends, named[0]], [])
    return named[0]


def _by_values(table: Table, used: list[int], options: FileOptions, notes: list[str]) -> Pair:
    if not options.weighted and options.weight_column is None:
        refuse_neighbours(table)
    refuse_matrix(table)
    used = without_index(table, used)
    if options.time_column is not None and len(used) > 2:
        times = find_columns(table, options.time_column)
        used = rest if len(rest := [c for c in used if c not in times]) > 1 else used
    if len(used) == 2:
        return used[0], used[1]
    weight = [] if options.weight_column is None else [find_column(table, options.weight_column)]
    if weight and weight[0] not in used[:2]:
        used = [column for column in used if column not in weight]
    weighted = bool(options.weighted) and len(used) == 3 and not weight
    usual = used[0], used[1]
    if len(used) == 2:
        return usual
    columns = sampled(table, used[:_MOST_COLUMNS])
    verdict = judge(columns, usual, favoured=weighted)
    if verdict == Reading(usual) and _names_words(table, used[2], usual):
        others = [(used[0], used[2]), (used[1], used[2])]
        verdict = Reading(likeliest(columns, others, loops_too=True)[0], usual)
    if verdict.rival:
        raise _question(table, columns, [verdict.ends, verdict.rival], [])
    if verdict.ends != usual:
        notes.append(
            f"Took the rows as time, node, node: {table.name(used[0])} is like a time or a row "
            f"number, and the next two share their values. If not, give {_flags(table, usual)}."
        )
    elif columns[used[0]].is_sorted and 4 < len(table.sample) <= 3 * FEW_ROWS and not weighted:
        later = weigh(columns[used[1]], columns[used[2]])
        if later.comparable and not later.loops:
            flags = _flags(table, (used[1], used[2]))
            notes.append(
                "Took the first two columns as the nodes. If the rows are time, node, node, give "
                f"{flags} instead."
            )
    return verdict.ends


def without_index(table: Table, used: list[int]) -> list[int]:
    """pandas and R leave the name above their row numbers empty."""
    header = table.header
    unnamed = header and not header[0] and used[0] == 0 and len(used) > 2
    return used[1:] if unnamed else used


def sampled(table: Table, columns: list[int]) -> dict[int, Column]:
    cells = [[cell_at(row, column) for row in table.sample] for column in columns]
    return dict(zip(columns, as_columns(cells), strict=True))


def _sharing_names(table: Table, columns: list[int]) -> list[int]:
    """The first two columns, if they hold the same names and no other column does."""
    cells = [{cell_at(row, column) for row in table.rows} for column in columns]
    if len(cells) > 2 and cells[0] & cells[1]:
        names = cells[0] | cells[1]
        return columns[:2] if all(map(names.isdisjoint, cells[2:])) else columns
    return columns


def _names_words(table: Table, column: int, pair: Pair) -> bool:
    """Whether a full column holds names that the pair does too. Numbers may agree by chance."""
    cells = {cell_at(row, column) for row in table.rows}
    words = {cell for cell in cells if not is_number(cell)}
    return "" not in cells and any(cell_at(row, c) in words for row in table.rows for c in pair)


def _question(
    table: Table, columns: dict[int, Column], pairs: list[Pair], named: list[Pair]
) -> InputError:
    """Offer the likeliest readings, each with its options and an edge that it would give."""
    readings: list[Ends] = [((a,), (b,)) for a, b in pairs[:2]]
    if pairs and (joined := _two_column_names(table, columns, pairs[0], named)):
        own = [table.header[c] for c in sum(joined, ())] if table.header else []
        likelier = joined[0][0] != pairs[0][0] or len(matching(own, _PART_OF_A_NAME)) == 4
        has_loops = not weigh(*(columns[c] for c in pairs[0])).avoids_loops
        readings.insert(0 if likelier or has_loops else 1, joined)
    offers = []
    for ends in readings[:2]:
        source, target = ("_".join(cell_at(table.rows[0], c) for c in end) for end in ends)
        both_ways = " --directed" if _lists_both_ways(columns, ends) else ""
        offers.append(
            f"If the first edge is {quoted(source)} to {quoted(target)}, give "
            f"{_flags(table, ends)}{both_ways}."
        )
    advice = " ".join(offers) or "Give --source-column and --target-column."
    if "--directed" in advice:
        advice += " Pairs are listed both ways; leave out the last option if that means nothing."
    if table.header and any(table.header):
        names = some(table.header, 12)
        return InputError(
            f"it is unclear which of the columns {names} hold the two nodes. {advice}"
        )
    later = max(max(pair) for pair in pairs)
    spaces = table.separator == " " and columns[later].kind == "text"
    return line_error(
        table.first_line,
        f"{table.name(later)} seems to hold nodes too. {advice}"
        + (" Put quotes round names with spaces." if spaces else ""),
    )


def _flags(table: Table, ends: Ends | Pair) -> str:
    source, target = (reference(table, *np.atleast_1d(end).tolist()) for end in ends)
    return f"--source-column {source} --target-column {target}"


def _two_column_names(
    table: Table, columns: dict[int, Column], pair: Pair, named: list[Pair]
) -> Ends | None:
    """With another pair that is no attribute of these nodes, as a household is not of member 2."""
    beside = [(pair[0] + shift, pair[1] + shift) for shift in (-1, 1)]
    for other in named or beside:
        if set(other) & set(pair) or not set(other) <= columns.keys():
            continue
        (a, b), (c, d) = ([columns[column].values for column in each] for each in (pair, other))
        kinds = {columns[column].kind for column in other}
        if kinds not in ({"whole"}, {"text"}) or ((a == b) & (c == d)).any():
            continue
        nodes = np.nan_to_num(np.c_[np.r_[a, b], np.r_[c, d]])
        names = len(np.unique(nodes, axis=0))
        shared = (c == d).any() or (a == b).any()
        alike = weigh(*(columns[column] for column in other)).likeness > UNUSUAL
        if shared and alike and all(names > len(np.unique(part)) for part in nodes.T):
            first, second = sorted((pair, other))
            return (first[0], second[0]), (first[1], second[1])
    return None


def _lists_both_ways(columns: dict[int, Column], ends: Ends) -> bool:
    """Whether most pairs have a row for each direction, in a table that is no log of contacts."""
    (source, *more), (target, *_) = ends
    a, b = columns[source], columns[target]
    if (
        more
        or a.kind != "text"
        or any(c.is_clock or (c.rises and c.kind != "text") for c in columns.values())
    ):
        return False
    pairs = set(zip(a.values.tolist(), b.values.tolist(), strict=True))
    return len(pairs) > 100 and 10 * sum((v, u) in pairs for u, v in pairs) > len(pairs)
