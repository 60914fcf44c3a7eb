"""A hash set of edges in one array, so that a swap is checked for duplicates in constant time."""

import numpy as np

from fadeout.kernels.jit import inline, kernel

_EMPTY = -1
_GOLDEN_RATIO = np.uint64(0x9E3779B97F4A7C15)


@inline
def edge_key(source: int, target: int, directed: bool) -> int:
    if directed or source < target:
        return (np.int64(source) << 32) | target  # type: ignore[return-value]
    return (np.int64(target) << 32) | source  # type: ignore[return-value]


@inline
def _home(table: np.ndarray, key: int) -> int:
    return np.int64((np.uint64(key) * _GOLDEN_RATIO) >> np.uint64(32)) & (len(table) - 1)  # type: ignore[return-value]


@kernel
def find(table: np.ndarray, key: int) -> int:
    """The slot that holds the key, or else the empty slot where it belongs."""
    slot = _home(table, key)
    while table[slot] != key and table[slot] != _EMPTY:
        slot = (slot + 1) & (len(table) - 1)
    return slot


@kernel
def add(table: np.ndarray, source: int, target: int, directed: bool) -> bool:
    """Add an edge unless it is a loop or is there already, and say whether it was added."""
    key = edge_key(source, target, directed)
    slot = find(table, key)
    if source == target or table[slot] == key:
        return False
    table[slot] = key
    return True


@kernel
def remove(table: np.ndarray, source: int, target: int, directed: bool) -> None:
    """Close the gap by shifting later keys back, so that the table never fills with tombstones."""
    mask = len(table) - 1
    gap = find(table, edge_key(source, target, directed))
    slot = (gap + 1) & mask
    while table[slot] != _EMPTY:
        if (slot - _home(table, table[slot])) & mask >= (slot - gap) & mask:
            table[gap] = table[slot]
            gap = slot
        slot = (slot + 1) & mask
    table[gap] = _EMPTY


@kernel
def index_edges(ends: np.ndarray, directed: bool) -> tuple[np.ndarray, np.ndarray]:
    """The set of these edges, and which of them it left out as loops or repeats."""
    size = 4
    while size < 3 * len(ends):
        size *= 2
    table = np.full(size, _EMPTY, np.int64)
    left_out = np.empty(len(ends), np.bool_)
    for edge in range(len(ends)):
        left_out[edge] = not add(table, ends[edge, 0], ends[edge, 1], directed)
    return table, left_out
