"""UCINET DL files. None of fadeout's libraries reads them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import dropwhile, pairwise

import numpy as np
from scipy import sparse

from fadeout.errors import InputError
from fadeout.networks.file_options import FileOptions
from fadeout.readers.listing import Listing, node_number, numbered
from fadeout.readers.tables.layout import is_missing
from fadeout.readers.tables.numbers import parse_weights
from fadeout.support import limits
from fadeout.support.wording import counted, line_error, quoted

_KEYWORD = re.compile(
    r"""[\s,;]*(?:
    (?P<size>n[rcm]?)[\s=,]+(?P<count>\d{1,18})\b
    | format[\s=,]+(?P<format>\w+)
    | diagonal[\s=,]+(?P<diagonal>present|absent)
    | (?:(?P<embedded_side>row|col|column)\s+)?(?:labels[\s=]+)?(?P<embedded>embedded)[ \t]*:?
    | (?:(?P<side>row|col|column|matrix|level)\s+)?labels\s*:(?P<labels>.*?)
      (?=\b(?:(?:row|col|column|matrix|level)\s+)?labels\s*(?::|embedded)|\bdata\s*:|\bformat\s*=)
    | (?P<data>data)\s*:
    )""",
    re.IGNORECASE | re.VERBOSE | re.DOTALL,
)
_CELL = re.compile(r'"([^"]*)"|([^\s,"]+)')
_ZERO = re.compile(r"0+\.?0*|\.0+")
#: UCINET stores a missing value as 10³⁸.
_NO_VALUE = re.compile(r"1(\.0*)?e\+?0*38", re.IGNORECASE)
_SHORT_NAMES = {"fm": "fullmatrix", "lh": "lowerhalf", "uh": "upperhalf"} | {
    f"{short}{mode}": f"{name}{mode or 1}"
    for name, shorts in (("edgelist", ("el", "edgelist")), ("nodelist", ("nl", "nodelist")))
    for short in shorts
    for mode in ("", "1", "2")
}
_EXPORT_ONE = "In UCINET, unpack them and export one."
_HALVES = ("lowerhalf", "upperhalf")

Row = tuple[int, list[str]]
#: Its line, the cells that name its ends, and its weight.
Tie = tuple[int, str, str, str]


@dataclass
class _Header:
    sizes: dict[str, int] = field(default_factory=dict)
    format: str = "fullmatrix"
    has_diagonal: bool = True
    #: By side: "row" and "col".
    labels: dict[str, list[str]] = field(default_factory=dict)
    embedded: set[str] = field(default_factory=set)

    def size(self, side: str) -> int:
        return self.sizes.get(f"n{side[0]}", self.sizes.get("n", 0))


def parse_dl(text: str, options: FileOptions, notes: list[str]) -> Listing:
    header, start = _read_header(text)
    rows = _one_relation(text, start)
    is_list = "list" in header.format
    ties = list(_listed_ties(header, rows) if is_list else _matrix_ties(header, rows))
    if not ties:
        raise InputError("has no ties after DATA:. Check that it is the right file.")
    lines = np.array([tie[0] for tie in ties])
    values = np.array([b"NA" if _NO_VALUE.fullmatch(t[3]) else t[3].encode() for t in ties])
    weights = parse_weights(values, lines, "weight", options, " ")
    two_mode = _is_two_mode(header)
    if two_mode:
        notes.append("Two-mode network: rows and columns are distinct nodes, marked L and R.")
        left, sources = _nodes(header, "row", [(tie[0], tie[1]) for tie in ties])
        right, targets = _nodes(header, "col", [(tie[0], tie[2]) for tie in ties])
        labels = [f"L{name}" for name in left] + [f"R{name}" for name in right]
        return Listing(labels, sources, targets + len(left), False, weights, lines)
    sides = [side for side in ("row", "col") if side in header.embedded or side in header.labels]
    named = [(tie[0], end) for tie in ties for end in tie[1:3]]
    labels, ends = _nodes(header, sides[0] if sides else "row", named)
    listing = Listing(labels, ends[::2], ends[1::2], None, weights, lines)
    return _with_direction(listing, header, options, notes)


def _cells(text: str) -> list[str]:
    return [(in_quotes or bare).strip() for in_quotes, bare in _CELL.findall(text)]


def _one_relation(text: str, start: int) -> list[Row]:
    """A line that holds only ! ends a relation, whether or not the header counts them."""
    lines = enumerate(text[start:].split("\n"), text.count("\n", 0, start) + 1)
    rows = [(number, cells) for number, line in lines if (cells := _cells(line))]
    for (_, before), (line, cells) in pairwise(dropwhile(lambda row: row[1] == ["!"], rows)):
        if before == ["!"] != cells:
            raise line_error(line, f"a second relation starts. {_EXPORT_ONE}")
    return [row for row in rows if row[1] != ["!"]]


def _read_header(text: str) -> tuple[_Header, int]:
    """The header, and where the data start."""
    opening = re.match(r"\s*dl\b", text, re.IGNORECASE)
    if not opening or not re.search(r"\bdata\s*:", text, re.IGNORECASE):
        raise InputError("needs DL at its start and DATA: before its ties. Or give --format.")
    header, position = _Header(), opening.end()
    while not (found := _KEYWORD.match(text, position)) or not found["data"]:
        if not found:
            rest = text[position:].lstrip()
            raise line_error(
                text.count("\n", 0, len(text) - len(rest)) + 1,
                f"{quoted(rest.splitlines()[0] if rest else '')} is not a part of DL that "
                "fadeout knows. Remove it.",
            )
        _note_keyword(header, found)
        position = found.end()
    if not (header.size("row") and header.size("col")):
        raise InputError("does not say how many nodes it has. Write N= and the number after DL.")
    limits.check_network_size(max(header.size("row"), header.size("col")), 0, "it")
    if header.sizes.get("nm", 1) != 1:
        raise InputError(f"holds {header.sizes['nm']} relations. {_EXPORT_ONE}")
    if header.format not in (*_SHORT_NAMES.values(), "nodelist1b"):
        raise InputError(
            f"has the format {quoted(header.format)}. Export it as FULLMATRIX or EDGELIST1."
        )
    for side, labels in header.labels.items():
        if len(labels) != header.size(side):  # DL takes = for a space, but names may hold one.
            header.labels[side] = [part for label in labels for part in label.split("=") if part]
    return header, found.end()


def _note_keyword(header: _Header, found: re.Match[str]) -> None:
    side = (found["side"] or found["embedded_side"] or "").lower()[:3]
    sides = [side] if side else ["row", "col"]
    if found["size"]:
        header.sizes[found["size"].lower()] = int(found["count"])
    elif found["format"]:
        header.format = _SHORT_NAMES.get(found["format"].lower(), found["format"].lower())
    elif found["diagonal"]:
        header.has_diagonal = found["diagonal"].lower() == "present"
    elif found["embedded"]:
        header.embedded.update(sides)
    else:
        header.labels |= dict.fromkeys(sides, _cells(found["labels"]))


def _is_two_mode(header: _Header) -> bool:
    if header.format.endswith("2") or header.size("row") != header.size("col"):
        return True
    row, col = (set(map(str.casefold, header.labels.get(side, []))) for side in ("row", "col"))
    return bool(row and col) and row.isdisjoint(col)


def _listed_ties(header: _Header, rows: list[Row]) -> Iterator[Tie]:
    for place, (line, (first, *rest)) in enumerate(rows, 1):
        if header.format == "nodelist1b":
            if first != str(len(rest)):
                raise line_error(line, "the row must start with its number of ties. Correct it.")
            first = str(place)
        if not rest:
            yield line, first, "", "0"
        elif header.format.startswith("nodelist"):
            yield from ((line, first, other, "1") for other in rest)
        elif len(rest) > 2:
            raise line_error(
                line,
                "more than two nodes and a weight. Put quotes round names with spaces, and write "
                "decimal points.",
            )
        else:
            yield line, first, rest[0], [*rest, "1"][1]


def _matrix_ties(header: _Header, rows: list[Row]) -> Iterator[Tie]:
    """Line ends mean nothing in a matrix. Embedded labels move into the header."""
    height, width = header.size("row"), header.size("col")
    cells = [(line, cell) for line, row in rows for cell in row]
    entries = height * (height + 1) // 2 if header.format in _HALVES else height * width
    entries -= 0 if header.has_diagonal else height
    expected = entries + sum(header.size(side) for side in header.embedded & {"row", "col"})
    if len(cells) != expected:
        raise InputError(
            f"has {counted(len(cells), 'cell')} after DATA:, and its header calls for "
            f"{expected:,}. Correct one of them, and write decimal points."
        )
    stream = iter(cells)
    if "col" in header.embedded:
        header.labels["col"] = [next(stream)[1] for _ in range(width)]
    down = []
    for row in range(height):
        if "row" in header.embedded:
            down.append(next(stream)[1])
        first = row if header.format == "upperhalf" else 0
        for column in range(first, row + 1 if header.format == "lowerhalf" else width):
            if header.has_diagonal or column != row:
                line, cell = next(stream)
                missing = is_missing(cell) or _NO_VALUE.fullmatch(cell)
                unused = column == row and missing and not _is_two_mode(header)
                if not (_ZERO.fullmatch(cell) or unused):
                    yield line, str(row + 1), str(column + 1), cell
    if down:
        header.labels["row"] = down
    header.embedded.clear()
    down, across = ([n.casefold() for n in header.labels.get(side, [])] for side in ("row", "col"))
    if down and across and down != across and not _is_two_mode(header):
        raise InputError("names its rows and columns differently. List them in the same order.")


def _nodes(header: _Header, side: str, ends: list[tuple[int, str]]) -> tuple[list[str], np.ndarray]:
    """One side's labels, and the node that each cell means. An empty cell gets node 0."""
    size, declared = header.size(side), header.labels.get(side, [])
    if declared and (len(declared) != size or len(set(declared)) != size):
        raise InputError(
            f"has {len(set(declared)):,} different labels for {size:,} nodes. Give each node one, "
            "with quotes round those that hold spaces."
        )
    if side not in header.embedded:
        nodes = [node_number(cell, size, line) if cell else 0 for line, cell in ends]
        return declared or numbered(size), np.array(nodes)
    names = [*declared, *(cell for _, cell in ends if cell)]
    # UCINET ignores letter case, but other programs that write DL do not.
    fold = str if len(set(names)) == size else str.casefold
    labels: dict[str, str] = {}
    for name in names:
        labels.setdefault(fold(name), name)
    if len(labels) > size:
        raise InputError(
            f"names {len(labels):,} nodes, but declares {size:,}. Correct the number or the names."
        )
    places = {key: node for node, key in enumerate(labels)}
    unnamed = [f"unnamed {number}" for number in range(1, size - len(labels) + 1)]
    return [*labels.values(), *unnamed], np.array([places.get(fold(cell), 0) for _, cell in ends])


def _with_direction(
    listing: Listing, header: _Header, options: FileOptions, notes: list[str]
) -> Listing:
    """Ties run from row to column. DL has no other way to say undirected than by symmetry."""
    if header.format in _HALVES:
        return replace(listing, directed=False)
    assert listing.weights is not None
    listing = replace(listing.only(listing.weights != 0), directed=True)
    sources, targets = listing.sources, listing.targets
    assert listing.weights is not None
    shape = (len(listing.labels),) * 2
    matrix = sparse.csr_array((np.nan_to_num(listing.weights), (sources, targets)), shape)
    if options.directed:
        return listing
    if (matrix != matrix.T).nnz == 0:
        return replace(listing.only(sources <= targets), directed=False)
    # Names that only the rows give are numbered as they come, so their order says nothing.
    is_numbered = header.labels or not header.embedded
    in_order = (sources <= targets).all() or (sources >= targets).all()
    if "list" in header.format and is_numbered and in_order:
        notes.append("Each tie is listed once, in order, as for an undirected network.")
        return replace(listing, directed=None)
    if options.directed is None and not matrix.multiply(matrix.T).nnz:
        notes.append("No tie is returned. If each is listed once for both ways, give --undirected.")
    return listing
