"""The one way in for a user's network: a file, a networkx graph or a sparse matrix."""

import re
from pathlib import Path
from typing import Any

from pydantic import ValidationError
from scipy import sparse

from fadeout.errors import InputError
from fadeout.networks.network import Network
from fadeout.networks.readers.listing import Listing
from fadeout.networks.readers.options import FileOptions, Format
from fadeout.networks.readers.simplify import components_note, simplify
from fadeout.networks.readers.source import read_text
from fadeout.networks.readers.text import COMPRESSORS
from fadeout.networks.readers.wording import naming

SUFFIXES: dict[str, Format] = {
    ".net": "pajek",
    ".paj": "pajek",
    ".graph": "metis",
    ".metis": "metis",
    ".mtx": "mtx",
    ".graphml": "graphml",
    ".gml": "gml",
}
_OPENINGS: dict[Format, str] = {
    "mtx": r"\A\s*%+\s*MatrixMarket",
    "graphml": r"\A\s*<[^\0]*<graphml|\A\s*<graphml",
    "pajek": r"^[ \t]*\*vertices\b",
    "gml": r"^[ \t]*graph\s*\[",
}
_UNSUPPORTED = r"\A\s*(<[?!\w]|\{\s*\"|\[\s*[\[{]|(strict\s+)?(di)?graph\b[^\n]*\{)"
_TABLE_OPTIONS = ("source_column", "target_column", "header")


def read_network(source: Any, **options: Any) -> tuple[Network, list[str]]:
    """The network, and the lines that report what was done to it. See FileOptions."""
    settings = _validate(options)
    notes: list[str] = []
    if isinstance(source, str | Path):
        with naming(source):
            network = simplify(_list_file(Path(source), settings, notes), settings, notes)
    else:
        with naming("The network"):
            network = simplify(_list_object(source, settings, notes), settings, notes)
    if settings.node_table is not None:
        from fadeout.networks.readers.node_table import with_node_table

        network = with_node_table(network, Path(settings.node_table), settings, notes)
    return network, [*notes, components_note(network)]


def format_suffix(path: Path) -> str:
    """The suffix that names the format, under any that names a compression."""
    suffix = path.suffix.lower()
    return Path(path.stem).suffix.lower() if suffix in COMPRESSORS else suffix


def _validate(options: dict[str, Any]) -> FileOptions:
    if isinstance(options.get("node_table"), Path):
        options["node_table"] = str(options["node_table"])
    try:
        return FileOptions(**options)
    except ValidationError as error:
        problem = error.errors()[0]
        raise InputError(
            f"File option {problem['loc'][0]}: {problem['msg']}. "
            f"The options are {', '.join(FileOptions.model_fields)}."
        ) from None


# Parsers load when they are needed, because pandas and networkx are slow to import.


def _list_file(path: Path, options: FileOptions, notes: list[str]) -> Listing:
    text, separator = read_text(path, ("edges", "links"), notes, options.encoding, options.sheet)
    kind = options.format or ("edges" if separator else _find_format(path, text))
    if kind == "edges":
        from fadeout.networks.readers.edge_list import parse_edge_list

        return parse_edge_list(text, options, notes, separator)
    inapplicable = _TABLE_OPTIONS + (() if kind in ("graphml", "gml") else ("weight_column",))
    for name in inapplicable:
        if getattr(options, name) is not None:
            raise InputError(f"is a {kind} file. Leave out --{name.replace('_', '-')}.")
    if kind == "matrix":
        from fadeout.networks.readers.square import parse_square

        return parse_square(text, options, notes, separator)
    if kind == "pajek":
        from fadeout.networks.readers.pajek import parse_pajek as parse
    elif kind == "metis":
        from fadeout.networks.readers.metis import parse_metis as parse
    elif kind == "mtx":
        from fadeout.networks.readers.matrices import parse_matrix_market as parse
    elif kind == "graphml":
        from fadeout.networks.readers.graphs import parse_graphml as parse
    else:
        from fadeout.networks.readers.graphs import parse_gml as parse
    return parse(text, options, notes)


def _list_object(source: Any, options: FileOptions, notes: list[str]) -> Listing:
    if sparse.issparse(source):
        from fadeout.networks.readers.matrices import list_matrix

        # SciPy means the sum by repeated entries, and its conversion to rows adds them up.
        return list_matrix(source.tocoo().tocsr(), options, notes)
    if hasattr(source, "is_multigraph") and hasattr(source, "adj"):
        from fadeout.networks.readers.graphs import list_graph

        return list_graph(source, options, notes)
    raise InputError(
        f"is a {type(source).__name__}. Give a networkx graph, a SciPy sparse matrix or a path."
    )


def _find_format(path: Path, text: str) -> Format:
    """What the file says of itself counts for more than its name."""
    opening = text[:20_000]
    for kind, pattern in _OPENINGS.items():
        if re.search(pattern, opening, re.IGNORECASE | re.MULTILINE):
            return kind
    if format_suffix(path) not in SUFFIXES and re.match(_UNSUPPORTED, opening):
        raise InputError(
            "looks like JSON, DOT, GEXF or a web page. Export an edge list, GraphML or GML. "
            "If it is an edge list, give --format edges."
        )
    return SUFFIXES.get(format_suffix(path), "edges")
