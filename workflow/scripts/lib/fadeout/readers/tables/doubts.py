"""Rows of an edge list that are probably no edges: codes for nobody, and pairs with no tie."""

import re

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from fadeout.errors import InputError
from fadeout.networks.file_options import FileOptions
from fadeout.readers.listing import Listing
from fadeout.readers.tables.columns import sampled
from fadeout.readers.tables.ends import is_attribute
from fadeout.readers.tables.header import (
    TIME,
    WEIGHT,
    counts_columns,
    find_column,
    matching,
    reference,
)
from fadeout.readers.tables.layout import cell_at, is_missing, is_number
from fadeout.readers.tables.table import Table
from fadeout.support.wording import counted, quoted, some

_NEGATIVE = re.compile(r"-\d+(\.0*)?")
_MARKS = {"NA", "N/A", "n/a", "<NA>", "NaN", "nan", "NULL", "null", "None", "none", "-", "?"}
#: Studies use a few codes: no device seen, a device outside the study, no answer.
_MOST_CODES = 5
_NO = re.compile(r"0+([.,]0*)?(e\+0+)?|false|no|n|f", re.IGNORECASE)
_YES = re.compile(r"1([.,]0*)?|true|yes|y|t", re.IGNORECASE)
_TIE = r"(is|has|had)?(tie|edge|link(ed)?|connected|connection|adjacent|friends?(hip)?|contact|met)"
_AMOUNT = rf"{_TIE}|{WEIGHT}|value|count|n|freq(uency)?|strength"
#: A roster may lack a few answers.
_NEARLY_ALL = 0.9


def refuse_codes(
    table: Table, listing: Listing, ends: tuple[int, int], options: FileOptions
) -> list[str]:
    """Ids such as -1 and 999 stand for no partner, and as nodes they would join everyone."""
    labels = listing.labels
    codes = [
        node for node, name in enumerate(labels) if name[:1] == "-" and _NEGATIVE.fullmatch(name)
    ]
    if not 0 < len(codes) <= min(_MOST_CODES, len(labels) / 2):
        return _large_code(listing)
    sides = [np.isin(nodes, codes).sum() for nodes in (listing.sources, listing.targets)]
    contacts = np.bincount(np.r_[listing.sources, listing.targets])
    is_hub = contacts[codes].max() > np.delete(contacts, codes).max()
    columns = [column for column, count in zip(ends, sides, strict=True) if count]
    allowed = {
        find_column(table, each.column)
        for each in options.conditions()
        if each.sign in (">", ">=") and each.value.startswith("-")
    }
    names = [labels[node] for node in codes]
    lowest = int(min(map(float, names)))
    counts_down = -lowest == len(codes) and sides[0] and (sides[1] or sides[0] == 1)
    if allowed.issuperset(columns) or options.skip_unpaired is False:
        return []
    if counts_down and not is_hub:
        return [f"The negative ids {some(names)} were read as nodes, not as codes for nobody."]
    first = int(np.argmax(np.isin(listing.sources, codes) | np.isin(listing.targets, codes)))

    # A column that holds names too cannot be compared with 0.
    tests = [f"{_named(table, column)} >= 0" for column in columns]
    if not all(map(is_number, labels)):
        tests = [
            f"{_named(table, column)} != {labels[code]}"
            for column, nodes in zip(ends, (listing.sources, listing.targets), strict=True)
            for code in np.intersect1d(nodes, codes)
        ]
    raise listing.edge_error(
        first,
        f"has a negative id, as {counted(sum(sides), 'end')} do in all ({some(names)}). Such "
        f"codes usually mean no partner. Give {_where(options, tests)} to skip those rows. If "
        "they are real nodes, give --no-skip-unpaired.",
    )


def refuse_missing_marks(listing: Listing) -> None:
    """Among names, NA in several rows is no partner, unless all names are such codes."""
    for mark in sorted(_MARKS.intersection(listing.labels)):
        node = listing.labels.index(mark)
        edges = np.flatnonzero((listing.sources == node) | (listing.targets == node))
        likes = sum(name.isupper() and len(name) == len(mark) for name in listing.labels)
        if len(edges) > 1 and not (mark.isupper() and 2 * likes > len(listing.labels)):
            raise listing.edge_error(
                edges[0],
                f"is one of {len(edges):,} with {quoted(mark)}, which usually means no partner. "
                "Give --skip-unpaired to skip those rows, or --no-skip-unpaired if it is a name.",
            )


def refuse_absent_ties(
    table: Table, listing: Listing, unused: list[int], options: FileOptions
) -> list[str]:
    """Surveys and melted matrices list pairs that have no edge too, with a 0."""
    header = table.header or []
    nameless = not any(header) or counts_columns(header)
    filtered = {find_column(table, each.column) for each in options.conditions()}
    notes = []
    for column in sorted(set(unused) - filtered - set(matching(header, TIME))):
        cells = [cell_at(row, column) for row in table.sample]
        values = {cell for cell in set(cells) if not is_missing(cell)}
        noes = set(filter(_NO.fullmatch, values))
        zeros = sum(cell in noes for cell in cells)
        binary = all(map(_YES.fullmatch, values - noes))
        amounts = all(is_number(cell) and cell[0] != "-" for cell in values)
        if not noes or noes == values or not (binary or amounts):
            continue
        # A time that starts at 0 does so in a few rows only.
        many = binary or (zeros > 1 and 10 * zeros >= len(cells) and len(listing.labels) > 3)
        may_be_tie = column in matching(header, _AMOUNT) or (
            nameless and not _is_time_or_trait(table, column, binary)
        )
        # A log of contacts repeats its pairs, and may well have a flag. A survey seldom does.
        surveyed = may_be_tie and (3 * zeros >= 2 * len(cells) or _lists_pairs_once(listing))
        if (binary and column in matching(header, _TIE)) or (
            many and (surveyed or _has_every_pair(listing))
        ):
            name = _named(table, column)
            tests = [f"{name} > 0"] if amounts else [f"{name} != {no}" for no in sorted(noes)]
            weights = f"--weight-column {reference(table, column)} to weight the edges by it, "
            raise InputError(
                f"seems to list pairs with no tie too: {table.name(column)} is {quoted(min(noes))} "
                f"in some rows. Give {weights if amounts else ''}{'or ' if amounts else ''}"
                f"{_where(options, tests)} to skip those rows. If every row is an edge, give "
                "--unweighted."
            )
        if column in matching(header, WEIGHT) or (binary and may_be_tie):
            notes.append(f"Rows with 0 in {table.name(column)} were read as edges too.")
    return notes


def _large_code(listing: Listing) -> list[str]:
    last, before = listing.labels[-1], listing.labels[-2:][0]
    if re.fullmatch("9{3,}", last) and before.isdecimal() and 2 * int(before[:18]) < int(last[:18]):
        return [f"{last} was read as a node. If it is a code for nobody, skip it with --where."]
    return []


def _is_time_or_trait(table: Table, column: int, binary: bool) -> bool:
    """Steps of time are sorted. A trait of the two nodes, such as their sex, takes two columns."""
    columns = sampled(table, list(range(min(table.width, column + 2))))
    if not binary and columns[column].is_sorted:
        return True
    beside = [(c, c + 1) for c in (column - 1, column) if c + 1 in columns and c > 1]
    return any(
        is_attribute(columns, pair, of=(first, first + 1))
        for pair in beside
        for first in range(pair[0] - 1)
    )


def _lists_pairs_once(listing: Listing) -> bool:
    pairs = listing.sources.astype(np.int64) * len(listing.labels) + listing.targets
    return len(np.unique(pairs)) >= _NEARLY_ALL * len(pairs)


def _has_every_pair(listing: Listing) -> bool:
    """Within each group, or between two sets of nodes, and about once in each direction."""
    nodes = len(listing.labels)
    apart = listing.sources != listing.targets
    sources, targets = listing.sources[apart], listing.targets[apart]
    ends = np.minimum(sources, targets), np.maximum(sources, targets)
    graph = sparse.csr_array((np.ones(len(sources), bool), ends), (nodes, nodes))
    if len(sources) * _NEARLY_ALL > 2 * graph.nnz or graph.nnz < nodes:
        return False
    sizes = np.bincount(csgraph.connected_components(graph, directed=False)[1])
    possible = (sizes * (sizes - 1)).sum() / 2
    left, right = (np.count_nonzero(np.bincount(side)) for side in (sources, targets))
    if left + right == nodes and not np.isin(sources, targets).any():
        possible = min(possible, left * right)
    return bool(graph.nnz >= _NEARLY_ALL * possible)


def _named(table: Table, column: int) -> str:
    """The column as a filter names it. Its position is safe where its name would need quotes."""
    name = reference(table, column)
    return f"column {name}" if name.isdecimal() else name


def _where(options: FileOptions, tests: list[str]) -> str:
    return f'--where "{" and ".join([*filter(None, [options.where]), *tests])}"'
