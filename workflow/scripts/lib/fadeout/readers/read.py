"""The one way in for a user's network, whether it is a file or a Python object."""

import os
import re
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from fadeout.errors import InputError
from fadeout.networks.file_options import TABLE_OPTIONS, FileOptions, Format
from fadeout.networks.network import Network
from fadeout.readers.files.unpack import COMPRESSORS, EDGE_TABLES, Content, unpack
from fadeout.readers.formats.arrays import array_format, load_array
from fadeout.readers.listing import Listing
from fadeout.readers.simplify import components_note, simplify
from fadeout.support import limits
from fadeout.support.wording import naming

#: The formats that are written as well as read.
SUFFIXES: dict[str, Format] = {
    ".net": "pajek",
    ".paj": "pajek",
    ".graph": "metis",
    ".metis": "metis",
    ".mtx": "mtx",
    ".graphml": "graphml",
    ".gml": "gml",
}
_ALL_SUFFIXES: dict[str, Format] = {**SUFFIXES, ".gexf": "gexf", ".adjlist": "adjlist"}
_OPENINGS: dict[Format, str] = {
    "mtx": r"\A\s*%+\s*MatrixMarket",
    "graphml": r"\A\s*<[^\0]*<graphml|\A\s*<graphml",
    "gexf": r"\A\s*<[^\0]*<gexf|\A\s*<gexf",
    "dl": r"^[ \t]*dl\b[\s,]*(n[rcm]?\s*=|format\s*=|labels\b|[^\0]*?\bdata\s*:)",
    "pajek": r"^[ \t]*\*vertices\b",
    "gml": r"^[ \t]*graph\s*\[",
}
_BY_NETWORKX = r"#[^\n]*\n# GMT [^\n]*\n#"
_UNSUPPORTED = r"\A\s*(<[?!\w]|\{\s*\"|\[\s*[\[{]|(strict\s+)?(di)?graph\b[^\n]*\{)"
_WITH_ATTRIBUTES = ("graphml", "gml", "gexf")


def read_network(source: Any, **options: Any) -> tuple[Network, list[str]]:
    """Read a network, and report everything that was skipped, merged or assumed.

    Args:
        source: The path of a file, a networkx or igraph graph, a pandas DataFrame, a NumPy
            array, a SciPy sparse matrix, or a list of pairs.
        **options: Any of those below. One that is left out is settled by the input.

    Keyword Args:
        format: "edges", "adjlist", "matrix", "pajek", "metis", "mtx", "graphml", "gml", "gexf"
            or "dl".
        directed: Whether infection passes only from source to target.
        weighted: Whether the edges' weights multiply the infection rate.
        repeats: How to merge a repeated edge's weights: "sum", "mean" or "max". Without weights,
            "sum" counts the contacts.
        source_column, target_column: The two ends, by name or by position from 1. A list, or
            "house+member", names each node by several columns.
        weight_column: The column or edge attribute that holds the weights.
        where: Conditions that a row must meet, such as "distance < 10 and day = 2".
        cutoff: The number that the word cutoff stands for in `where`.
        skip_unpaired: Whether to skip rows in which a node is empty or NA.
        missing_as_zero: Whether an empty or NA weight or matrix entry means no edge.
        node_table: The path of a table of the nodes' infectiousness and susceptibility, or of
            other columns, which become the network's `attributes`.
        recovery_column: The column of that table, or the node attribute, that holds each node's
            recovery rate.
        timed: Whether to keep each row's time. The weights are then those of repeats="sum".
        time_column: The column of times, or "date+time" for two.
        time_unit: "seconds", "minutes", "hours" or "days", for times that are plain numbers.
        date_order: "dmy", "mdy" or "ymd", where 01/03/2024 could be either.
        header: Whether the first row names the columns.
        decimal: The decimal mark, "point" or "comma", where 1,234 could be either.
        encoding: The text encoding, such as "cp1251".
        sheet: A workbook's sheet, by name or by position from 1.
        member: The file in an archive, or the array in a .npz or .mat file.

    Returns:
        The `Network`, and the lines of the report.

    Raises:
        FadeoutError: The input is damaged or can be read in several ways. The message names the
            place and the options that settle it.
    """
    settings = _validate(options)
    if settings.timed:
        settings = settings.model_copy(update={"repeats": "sum"})
    notes: list[str] = []
    packed_nodes = None
    if isinstance(source, str | os.PathLike):
        with naming(os.fspath(source)):
            listing, packed_nodes = _list_file(Path(source), settings, notes)
            network = simplify(listing, settings, notes)
    else:
        from fadeout.readers.objects import list_object

        with naming("The network"):
            network = simplify(list_object(source, settings, notes), settings, notes)
    if settings.node_table is not None or packed_nodes:
        from fadeout.readers.node_table import with_node_table

        if settings.node_table is not None:
            network = with_node_table(network, Path(settings.node_table), settings, notes)
        elif packed_nodes:
            with naming(os.fspath(source), " Or read the edges alone: name them with --member."):
                network = with_node_table(network, packed_nodes, settings, notes)
    if settings.recovery_column is not None and network.recovery is None:
        raise InputError(
            f"--recovery-column needs a --node-table with the column {settings.recovery_column!r}, "
            "or a graph whose nodes have that attribute."
        )
    return network, [*notes, components_note(network)]


def format_suffix(path: Path) -> str:
    """The suffix that names the format, under any that names a compression."""
    suffix = path.suffix.lower()
    return Path(path.stem).suffix.lower() if suffix in COMPRESSORS else suffix


def _validate(options: dict[str, Any]) -> FileOptions:
    if isinstance(options.get("node_table"), os.PathLike):
        options["node_table"] = os.fspath(options["node_table"])
    try:
        return FileOptions(**options)
    except ValidationError as error:
        problem = error.errors()[0]
        if not problem["loc"]:
            raise InputError(f"File options: {problem['ctx']['error']}") from None
        raise InputError(
            f"File option {problem['loc'][0]}: {problem['msg']}. "
            f"The options are {', '.join(FileOptions.model_fields)}."
        ) from None


# Parsers load when they are needed, because pandas and networkx are slow to import.


def _list_file(
    path: Path, options: FileOptions, notes: list[str]
) -> tuple[Listing, Content | None]:
    """Its edges, and the table of nodes that was packed with them, if any."""
    content = unpack(path, EDGE_TABLES, notes, options.member)
    name, nodes = content.name, content.nodes
    member = None if content.is_member else options.member
    if library := array_format(content):
        from fadeout.readers.objects import list_array

        array = load_array(content.data, library, member, notes)
        return list_array(array, options, notes, first=int(library == "MATLAB")), nodes
    if member is not None:
        raise InputError("is not an archive. Leave out --member.")
    text, separator = content.text(EDGE_TABLES, notes, options.encoding, options.sheet)
    del content  # Frees a large file's bytes before its parsing needs the memory.
    kind = options.format or ("edges" if separator else _find_format(Path(name), text))
    if kind not in _WITH_ATTRIBUTES:  # These take several lines for an edge, and count their own.
        limits.check_line_count(text.count("\n"))
    return _parse(text, kind, options, notes, separator), nodes


def _parse(
    text: str, kind: Format, options: FileOptions, notes: list[str], separator: str | None
) -> Listing:
    if kind == "edges":
        from fadeout.readers.tables.edge_list import parse_edge_list

        return parse_edge_list(text, options, notes, separator)
    inapplicable = set(TABLE_OPTIONS) - ({"header"} if kind in ("adjlist", "matrix") else set())
    if kind not in _WITH_ATTRIBUTES:
        inapplicable |= {"weight_column", "where"}
    options.refuse(sorted(inapplicable), f"is a {kind} file")
    if kind == "matrix":
        from fadeout.readers.tables.square import parse_square

        return parse_square(text, options, notes, separator)
    if kind == "adjlist":
        from fadeout.readers.tables.adjacency import parse_adjacency_list

        return parse_adjacency_list(text, options, notes, separator)
    if kind == "pajek":
        from fadeout.readers.formats.pajek import parse_pajek as parse
    elif kind == "metis":
        from fadeout.readers.formats.metis import parse_metis as parse
    elif kind == "dl":
        from fadeout.readers.formats.ucinet import parse_dl as parse
    elif kind == "mtx":
        from fadeout.readers.formats.matrices import parse_matrix_market as parse
    elif kind == "graphml":
        from fadeout.readers.formats.graphml import parse_graphml as parse
    elif kind == "gexf":
        from fadeout.readers.formats.gexf import parse_gexf as parse
    else:
        from fadeout.readers.formats.graphs import parse_gml as parse
    return parse(text, options, notes)


def _find_format(path: Path, text: str) -> Format:
    """What the file says of itself counts for more than its name."""
    opening = text[:20_000]
    for kind, pattern in _OPENINGS.items():
        if re.search(pattern, opening, re.IGNORECASE | re.MULTILINE):
            return kind
    # write_adjlist opens with these comments. Old edge lists do too, but repeat their sources.
    owners = re.findall(r"(?m)^[^#\s,]+", opening.rpartition("\n")[0])
    if re.match(_BY_NETWORKX, opening) and len(set(owners)) == len(owners):
        return "adjlist"
    if format_suffix(path) not in _ALL_SUFFIXES and re.match(_UNSUPPORTED, opening):
        raise InputError(
            "looks like JSON, DOT or a web page. Export an edge list, GraphML, GEXF or GML. "
            "If it is an edge list, give --format edges."
        )
    return _ALL_SUFFIXES.get(format_suffix(path), "edges")
