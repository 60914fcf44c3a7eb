"""Choosing and grouping nodes by the columns of their node table."""

import numpy as np

from fadeout.errors import InputError
from fadeout.networks.conditions import parse_conditions
from fadeout.networks.network import Network
from fadeout.readers.filters import rows_meeting
from fadeout.readers.listing import numbered
from fadeout.readers.tables.header import column_among
from fadeout.support.wording import LineError, naming, quoted

_TABLE = "The node table"


def column(network: Network, name_or_position: str | int) -> tuple[str, ...]:
    """Each node's cell in that column, or "" if it has none. Positions count from 1."""
    if not network.attributes:
        raise InputError(
            f"The nodes have no column {quoted(str(name_or_position))}, because the network has "
            "no node table. Give one with --node-table."
        )
    names = list(network.attributes)
    with naming(_TABLE):
        return network.attributes[names[column_among(names, len(names), name_or_position)]]


def matching(network: Network, filter: str) -> np.ndarray:
    """Whether each node passes a filter such as "class = 5B". At least one must."""
    conditions = parse_conditions(filter)
    columns = [
        np.array([cell.encode(errors="replace") for cell in column(network, condition.column)])
        for condition in conditions
    ]
    with naming(_TABLE):
        try:
            return rows_meeting(conditions, columns, np.arange(network.nodes), [])
        except LineError as error:
            name = (network.labels or numbered(network.nodes))[error.line]
            raise InputError(f"node {quoted(name)}: {error.problem}") from None
