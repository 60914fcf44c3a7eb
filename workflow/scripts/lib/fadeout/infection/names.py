"""From the names that a user gives to node numbers."""

import csv
import re
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from enum import StrEnum, auto
from functools import cached_property

import numpy as np

from fadeout.errors import InputError
from fadeout.networks.network import Network
from fadeout.readers.files.text import tidy
from fadeout.readers.listing import numbered
from fadeout.support.wording import quoted, some

#: Looking for a near miss among more names than this would take seconds.
_MOST_TO_COMPARE = 20_000


class Start(StrEnum):
    ALL = auto()
    #: The state before any intervention.
    ENDEMIC = auto()
    #: One first case.
    RANDOM = auto()


class Names:
    def __init__(self, network: Network) -> None:
        self.labels: Sequence[str] = network.labels or numbered(network.nodes)

    @cached_property
    def _places(self) -> dict[str, int]:
        """Exact names first. A file's text is tidied, and a graph's names may not have been."""
        exact = {label: node for node, label in enumerate(self.labels)}
        return {tidy(label).strip(): node for label, node in exact.items()} | exact

    def find(self, name: str) -> int | None:
        """Also takes 7.0 for 7, and the quote that keeps a name from being a formula."""
        plain = tidy(name).strip()
        spellings = (name, plain, plain.removeprefix("'"), re.sub(r"^(\d+)\.00?$", r"\1", plain))
        return next((self._places[each] for each in spellings if each in self._places), None)

    def node(self, name: str) -> int:
        if (found := self.find(name)) is not None:
            return found
        folded = {label.casefold(): label for label in self.labels[:_MOST_TO_COMPARE]}
        near = [] if name.isdigit() else get_close_matches(name.casefold()[:100], folded, 1, 0.7)
        hint = (
            f"Did you mean {quoted(folded[near[0]])}?"
            if near
            else f"Its nodes are {some(self.labels)}"
        )
        raise InputError(f"the network has no node {quoted(name)}. {hint}")

    def nodes(self, names: Iterable[str]) -> np.ndarray:
        return np.unique([self.node(name) for name in names]).astype(int)

    def first_cases(self, start: str | Sequence[str]) -> np.ndarray | Start:
        """Text is a kind of start, or names with commas between them and quotes where needed."""
        if isinstance(start, str):
            if start.strip() == Start.ALL:
                return Start.ALL
            # A node may be called endemic or random, and is then the one that is meant.
            if (kind := start.strip().lower()) in set(Start) and self.find(start) is None:
                return Start(kind)
            cells = next(csv.reader([start.replace("\n", ",")], skipinitialspace=True), [])
            start = [start] if self.find(start) is not None else [c for c in cells if c.strip()]
        if not start:
            raise InputError("name at least one node, or give all.")
        return self.nodes(start)
