"""Endemic states to start from, where communities infect each other too seldom to simulate.

The reduced model gives the chance of each set of living communities. A state is one such set, with
each community in it drawn from its own endemic state, and the others free of the infection.
"""

import numpy as np

from fadeout.infection.communities.structure import Structure
from fadeout.infection.process import Process
from fadeout.methods.exact.class_model import ClassModel
from fadeout.questions.chances import exact
from fadeout.questions.chances.effort import Effort
from fadeout.questions.chances.parts import Parts
from fadeout.questions.chances.starts import EndemicStates

#: The share of a question's error that the chances of the sets may take.
_SHARE = 0.25


class EndemicParts(EndemicStates):
    """Where a simulation can wait for the QSD, it is drawn as a whole."""

    def __init__(self, process: Process, effort: Effort) -> None:
        super().__init__(process, effort)
        self._communities: list[tuple[np.ndarray, EndemicStates]] | None = None

    def prepare(self, runs: int) -> None:
        if self._communities is None:
            self._communities = self._take_apart(self.structure)
        if not self._communities:
            return super().prepare(runs)
        for _, states in self._communities:
            states.prepare(runs)
            self.doubts += tuple(doubt for doubt in states.doubts if doubt not in self.doubts)
            self.error = max(self.error, states.error)

    def draw(self, run: int, count: int, rng: np.random.Generator) -> np.ndarray:
        if not self._communities:
            return super().draw(run, count, rng)
        sets = rng.choice(len(self._chances), count, p=self._chances)
        states = np.full((count, self.process.nodes), self.process.table.count, np.uint8)
        for number, (members, own) in enumerate(self._communities):
            if len(alive := np.flatnonzero(sets >> number & 1)):
                states[np.ix_(alive, members)] = own.draw(run, len(alive), rng)
        return states

    def _take_apart(self, structure: Structure) -> list[tuple[np.ndarray, EndemicStates]]:
        effort = self._effort
        if not (structure.too_slow and (parts := Parts.of(structure, effort))):
            return []
        processes = parts.processes()

        def of_each_set(reduced: ClassModel) -> np.ndarray:
            return np.bincount(*exact.endemic_sets(reduced), minlength=2 ** len(processes))

        own = effort.with_error(_SHARE * effort.error).with_share(0.4)
        found = parts.solve(of_each_set, np.ones(2 ** len(processes), bool), own)
        # What one set gains another loses, and no chance can move by more than that.
        self.error, self.doubts = float(found.errors.sum() / 2), found.doubts
        self._chances = found.values / found.values.sum()
        return [
            (np.flatnonzero(parts.labels == number), EndemicParts(process, effort))
            for number, process in enumerate(processes)
        ]
