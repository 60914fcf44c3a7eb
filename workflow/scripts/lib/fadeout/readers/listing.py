"""What every format is parsed into: the edges as listed, before any is merged or dropped."""

from dataclasses import dataclass, field, replace

import numpy as np

from fadeout.errors import InputError
from fadeout.networks.file_options import FileOptions
from fadeout.support.wording import counted, line_error, quoted

RATES = ("infectiousness", "susceptibility")


@dataclass(frozen=True, eq=False)
class Listing:
    labels: list[str]
    sources: np.ndarray
    targets: np.ndarray
    #: What the input declares; None if it does not say.
    directed: bool | None = None
    weights: np.ndarray | None = None
    #: The line of each edge, where the parser knows it.
    lines: np.ndarray | None = None
    #: Per-node values, by the name of their field in `Network`.
    rates: dict[str, np.ndarray] = field(default_factory=dict)
    attributes: dict[str, tuple[str, ...]] | None = None
    #: The time of each edge since some midnight, if times were asked for.
    seconds: np.ndarray | None = None

    def only(self, edges: np.ndarray) -> "Listing":
        names = ("sources", "targets", "weights", "lines", "seconds")
        given = {name: values for name in names if (values := getattr(self, name)) is not None}
        return replace(self, **{name: values[edges] for name, values in given.items()})

    def edge_name(self, edge: int) -> str:
        ends = (quoted(self.labels[nodes[edge]]) for nodes in (self.sources, self.targets))
        return " to ".join(ends)

    def edge_error(self, edge: int, problem: str) -> InputError:
        message = f"the edge from {self.edge_name(edge)} {problem}"
        return InputError(message) if self.lines is None else line_error(self.lines[edge], message)


def numbered(nodes: int, first: int = 1) -> list[str]:
    return list(map(str, range(first, first + nodes)))


def invalid_rates(values: np.ndarray) -> np.ndarray:
    """Where a weight or a node's rate is negative, infinite or not a number."""
    return np.flatnonzero(~(np.isfinite(values) & (values >= 0)))


def missing_as_asked(weights: np.ndarray, options: FileOptions, notes: list[str]) -> np.ndarray:
    """A weight that is not known stays NaN, to be refused, unless the user says that it is 0."""
    if not options.missing_as_zero or not (missing := np.isnan(weights)).any():
        return weights
    notes.append(f"Took {counted(missing.sum(), 'missing value')} as 0, as asked.")
    return np.where(missing, 0, weights)


def node_number(cell: str, nodes: int, line: int) -> int:
    """The node that a format with nodes numbered from 1 means."""
    if cell.isdecimal() and len(cell) < 20 and 1 <= int(cell) <= nodes:
        return int(cell) - 1
    raise line_error(
        line,
        f"{quoted(cell)} is not a node number from 1 to {nodes}. "
        "Correct it, or the number of nodes at the top.",
    )
