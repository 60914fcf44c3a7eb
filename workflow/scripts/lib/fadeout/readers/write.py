"""Write a network in any text format that fadeout reads, or refuse if it would not read back."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from scipy import sparse

from fadeout.errors import InputError
from fadeout.networks.network import Network
from fadeout.readers.files.unpack import COMPRESSORS
from fadeout.readers.listing import RATES, numbered
from fadeout.readers.read import SUFFIXES, format_suffix, read_network
from fadeout.readers.recovery import RECOVERY
from fadeout.support.storage import atomic_path
from fadeout.support.wording import naming, quoted

if TYPE_CHECKING:
    import networkx as nx

_SEPARATORS = {".csv": ",", ".tsv": "\t"} | dict.fromkeys(
    (".edges", ".edgelist", ".txt", ".konect", ""), " "
)
_FORMULA = re.compile(r"[=+@-](?![\d.]*$)")
_HOLDS_ALL = "Write .graphml, which holds names, direction, weights and node rates."


def check_writable_format(path: Path) -> None:
    if format_suffix(path) not in _SEPARATORS | SUFFIXES:
        endings = ", ".join(filter(None, _SEPARATORS | SUFFIXES))
        raise InputError(f"{path}: end the name in one of {endings}, and optionally .gz.")


def write_network(network: Network, path: Path) -> list[str]:
    """Write the network, if it reads back the same.

    Args:
        network: Its names, direction, weights and node rates must all fit the format.
        path: Its ending chooses the format, and may be followed by .gz, .bz2 or .xz.

    Returns:
        The lines that tell the user what to know when reading the file.
    """
    check_writable_format(path)
    suffix = format_suffix(path)
    kind = SUFFIXES.get(suffix, "edges")
    write = _WRITERS.get(kind) or partial(_edge_list, separator=_SEPARATORS[suffix])
    labels = list(network.labels or numbered(network.nodes))
    stored_labels = numbered(network.nodes) if kind in ("metis", "mtx") else labels
    with naming(path), atomic_path(path) as scratch:
        if kind not in ("graphml", "gml") and any(_rates(network)):
            raise InputError(f"this format cannot hold the nodes' rates. {_HOLDS_ALL}")
        content = "".join(f"{line}\n" for line in write(network, labels)).encode()
        compressor = COMPRESSORS.get(path.suffix.lower())
        scratch.write_bytes(compressor.compress(content) if compressor else content)
        if not _reads_back(scratch, network, stored_labels):
            advice = "Look for odd characters in names." if kind == "graphml" else _HOLDS_ALL
            raise InputError(f"this network would not read back the same. {advice}")
    notes = (
        [] if stored_labels == labels else ["This format numbers the nodes; names are not kept."]
    )
    if network.recovery is not None:
        notes = [f"The file holds recovery rates. To use them, give --recovery-column {RECOVERY}."]
    if network.contacts is not None:
        notes.append("The file holds each pair's summed contacts; their times are not kept.")
    return notes


def _reads_back(path: Path, network: Network, labels: list[str]) -> bool:
    try:
        copy, _ = read_network(path, recovery_column=None if network.recovery is None else RECOVERY)
    except InputError:
        return False
    places = {label: node for node, label in enumerate(copy.labels or ())}
    if copy.directed != network.directed or places.keys() != set(labels):
        return False
    order = np.array([places[label] for label in labels])
    rates, copied = _rates(network), _rates(copy)
    return (
        copy.nodes == network.nodes
        and (_weights(copy)[order][:, order] != _weights(network)).nnz == 0
        and rates.keys() == copied.keys()
        and all(np.array_equal(copied[name][order], rates[name]) for name in rates)
    )


def _rates(network: Network) -> dict[str, np.ndarray]:
    rates = {name: getattr(network, name) for name in (*RATES, RECOVERY)}
    return {name: values for name, values in rates.items() if values is not None}


def _weights(network: Network) -> sparse.csr_array:
    return network.with_node_rates(None, None).rate_matrix()


def _edges(network: Network) -> Iterator[tuple[int, int, float]]:
    matrix = _weights(network)
    entries = matrix.tocoo() if network.directed else sparse.triu(matrix)
    return zip(entries.row.tolist(), entries.col.tolist(), entries.data.tolist(), strict=True)


def _rows(network: Network, names: Sequence[str], separator: str = " ") -> Iterator[str]:
    for source, target, weight in _edges(network):
        row = f"{names[source]}{separator}{names[target]}"
        yield row if network.weights is None else f"{row}{separator}{weight!r}"


def _edge_list(network: Network, labels: list[str], separator: str) -> Iterator[str]:
    weighted = network.weights is not None
    if network.directed or weighted:
        # KONECT's way to declare both, behind the # that other programs take for a comment.
        yield f"# {'asym' if network.directed else 'sym'} {'pos' if weighted else 'un'}weighted"
    named = not all(map(str.isdecimal, labels))
    if named or separator != " ":
        yield separator.join(["source", "target", "weight"][: 2 + weighted])
    if named:
        for label in filter(_FORMULA.match, labels):
            raise InputError(f"a spreadsheet would run {quoted(label)} as a formula. {_HOLDS_ALL}")
        labels = ['"{}"'.format(label.replace('"', '""')) for label in labels]
    yield from _rows(network, labels, separator)
    for node in np.flatnonzero(network.in_degrees + network.out_degrees == 0):
        yield labels[node] + separator.strip(" ") * (1 + weighted)


def _pajek(network: Network, labels: list[str]) -> Iterator[str]:
    yield f"*Vertices {network.nodes}"
    yield from (f'{number} "{label}"' for number, label in enumerate(labels, 1))
    yield "*Arcs" if network.directed else "*Edges"
    yield from _rows(network, numbered(network.nodes))


def _metis(network: Network, labels: list[str]) -> Iterator[str]:
    weights = network.weights
    if network.directed or (weights is not None and (weights % 1).any()):
        raise InputError(f"METIS holds no direction, and whole weights only. {_HOLDS_ALL}")
    yield f"{network.nodes} {network.edges} {int(weights is not None)}"
    entries = list(map(str, (network.indices + 1).tolist()))
    if weights is not None:
        entries = [f"{node} {weight:.0f}" for node, weight in zip(entries, weights, strict=True)]
    for start, end in zip(network.indptr[:-1], network.indptr[1:], strict=True):
        yield " ".join(entries[start:end])


def _matrix_market(network: Network, labels: list[str]) -> Iterator[str]:
    kind = "pattern" if network.weights is None else "real"
    symmetry = "general" if network.directed else "symmetric"
    yield f"%%MatrixMarket matrix coordinate {kind} {symmetry}"
    yield f"{network.nodes} {network.nodes} {network.edges}"
    for source, target, weight in _edges(network):
        # A symmetric matrix is stored by its lower triangle.
        row, column = (source, target) if network.directed else (target, source)
        yield f"{row + 1} {column + 1}" + ("" if network.weights is None else f" {weight!r}")


def _graph(network: Network, labels: list[str]) -> "nx.Graph":
    import networkx as nx

    graph = nx.DiGraph() if network.directed else nx.Graph()
    rates = _rates(network)
    for node, label in enumerate(labels):
        graph.add_node(label, **{name: float(values[node]) for name, values in rates.items()})
    for source, target, weight in _edges(network):
        attributes = {} if network.weights is None else {"weight": weight}
        graph.add_edge(labels[source], labels[target], **attributes)
    return graph


def _graphml(network: Network, labels: list[str]) -> Iterator[str]:
    import networkx as nx

    return nx.generate_graphml(_graph(network, labels))


def _gml(network: Network, labels: list[str]) -> Iterator[str]:
    import networkx as nx

    return nx.generate_gml(_graph(network, labels))


_WRITERS: dict[str, Callable[[Network, list[str]], Iterator[str]]] = {
    "pajek": _pajek,
    "metis": _metis,
    "mtx": _matrix_market,
    "graphml": _graphml,
    "gml": _gml,
}
