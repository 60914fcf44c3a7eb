"""The grown travel network of Chang, Piraveenan and Prokopenko."""

import numpy as np

from fadeout.errors import UnreachableError
from fadeout.kernels.growth import attach
from fadeout.networks.network import Network


def grow(nodes: int, rng: np.random.Generator) -> Network:
    """Start from a triangle; each new node links to 1, 2 or 3 distinct nodes, drawn by √degree."""
    if nodes < 3:
        raise UnreachableError("A grown network starts from a triangle: ask for 3 nodes or more.")
    ends = attach(rng.integers(1, 4, nodes - 3), rng)
    return Network.from_edges(nodes, ends[0::2], ends[1::2])
