"""Each node's population, from a table that names the nodes as the network does."""

from pathlib import Path

import numpy as np

from fadeout.errors import InputError
from fadeout.networks.file_options import FileOptions
from fadeout.networks.network import Network
from fadeout.readers.listing import numbered
from fadeout.readers.node_table import read_node_columns
from fadeout.support.wording import counted, quoted, some


def read_populations(
    path: Path, network: Network, options: FileOptions
) -> tuple[np.ndarray, list[str]]:
    """The populations in the network's order, and the lines that report how they were read."""
    labels = network.labels or numbered(network.nodes)
    table = read_node_columns(path, labels, ("population",), options)
    if "population" not in table.values:
        raise InputError(
            f"{path}: has no column named population. Name the columns node and population."
        )
    populations = table.values["population"][: network.nodes]
    for node in np.flatnonzero(populations == 0)[:1]:
        raise InputError(
            f"{path}: node {quoted(labels[node])} has no residents, and the model needs some. "
            "Merge it with a neighbour."
        )
    notes = [*table.notes, f"They run from {populations.min():g} to {populations.max():g}."]
    if table.others:
        left_out = counted(len(table.others), "place")
        notes.append(f"Left out {left_out} that the network lacks: {some(table.others)}.")
    return populations, notes
