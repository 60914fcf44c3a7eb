"""Every state of a class model, and the rates between them.

A state counts each class's members in each stage, the susceptible first. All states without a case
are merged into one, which comes last. In a matrix, columns are the states left.
"""

from itertools import combinations_with_replacement

import numpy as np
from scipy import sparse
from scipy.stats import binom

from benchmarks.trial.judge.model import Model


class States:
    def __init__(self, model: Model) -> None:
        self.model = model
        self._kinds = kinds = np.array(["S", *(kind for kind, _ in model.stages)])
        self._case_stages = np.flatnonzero(np.isin(kinds, ["E", "I"]))
        own = [_ways_to_share(size, len(kinds)) for size in model.sizes]
        picks = np.unravel_index(np.arange(np.prod([len(each) for each in own])), [*map(len, own)])
        counts = np.stack([each[pick] for each, pick in zip(own, picks, strict=True)], axis=1)
        #: By state, class and stage.
        self.counts = counts[counts[:, :, self._case_stages].any(axis=(1, 2))]
        self.cases = self.counts[:, :, self._case_stages].sum(axis=(1, 2))
        self.infectious = self.counts[:, :, kinds == "I"].sum(axis=2)
        keys = _keys(self.counts)
        self._order = np.argsort(keys)
        self._sorted_keys = keys[self._order]

    def __len__(self) -> int:
        return len(self.counts) + 1

    def number(self, counts: np.ndarray) -> np.ndarray:
        alive = counts[:, :, self._case_stages].any(axis=(1, 2))
        found = np.full(len(counts), len(self) - 1)
        found[alive] = self._order[np.searchsorted(self._sorted_keys, _keys(counts[alive]))]
        return found

    def first_cases(self, by_class: np.ndarray) -> np.ndarray:
        """The distribution in which just so many are at the start of their infectious period."""
        counts = np.zeros((1, len(by_class), len(self._kinds)), int)
        counts[0, :, 0] = self.model.sizes - by_class
        counts[0, :, np.argmax(self._kinds == "I")] = by_class
        return np.bincount(self.number(counts), minlength=len(self)).astype(float)

    def progression(self) -> sparse.csr_array:
        """The generator of every change but infection."""
        total = sparse.csr_array((len(self), len(self)))
        for group in np.flatnonzero(self.model.sizes):
            for stage, (kind, mean) in enumerate(self.model.stages, 1):
                speed = self.model.recovery[group] if kind == "I" else 1.0
                rates = self.counts[:, group, stage] * speed / mean
                total += self._generator(group, stage, (stage + 1) % len(self._kinds), rates)
        return total

    def infection(self, rates: np.ndarray) -> sparse.csr_array:
        total, caught = sparse.csr_array((len(self), len(self))), self.infectious @ rates
        for group in np.flatnonzero(self.model.sizes):
            total += self._generator(group, 0, 1, self.counts[:, group, 0] * caught[:, group])
        return total

    def round_of_treatment(self) -> list[sparse.csr_array]:
        """Matrices of chances, which cure a binomial number in one class and stage each."""
        cured_stage = len(self._kinds) - 1 if self._kinds[-1] == "R" else 0
        stays_extinct = sparse.diags_array(np.r_[np.zeros(len(self) - 1), 1])
        matrices = []
        for group in np.flatnonzero(self.model.cure * self.model.sizes):
            for stage in self._case_stages:
                held = self.counts[:, group, stage]
                left, cured = np.nonzero(held[:, None] >= np.arange(held.max() + 1))
                chances = binom.pmf(cured, held[left], self.model.cure[group])
                reached = self._moved(left, group, stage, cured_stage, cured)
                matrices.append(self._matrix(chances, reached, left) + stays_extinct)
        return matrices

    def _moved(
        self, left: np.ndarray, group: int, old: int, new: int, people: np.ndarray | int = 1
    ) -> np.ndarray:
        counts = self.counts[left]
        counts[:, group, old] -= people
        counts[:, group, new] += people
        return self.number(counts)

    def _generator(self, group: int, old: int, new: int, rates: np.ndarray) -> sparse.csr_array:
        left = np.flatnonzero(rates)
        flows = self._matrix(rates[left], self._moved(left, group, old, new), left)
        return flows - self._matrix(rates[left], left, left)

    def _matrix(self, values: np.ndarray, rows: np.ndarray, left: np.ndarray) -> sparse.csr_array:
        return sparse.csr_array((values, (rows, left)), shape=(len(self), len(self)))


def after_vaccination(before: States, chances: np.ndarray, after: States) -> np.ndarray:
    """The same distribution once members of each class, picked at random, are vaccinated."""
    classes, stages = before.counts.shape[1:]
    counts, chances = np.pad(before.counts, ((0, 0), (0, classes), (0, 0))), chances[:-1]
    for group, size in enumerate(before.model.sizes):
        for unvaccinated in range(size, after.model.sizes[group], -1):
            state, stage = np.nonzero(counts[:, group])
            chances = chances[state] * counts[state, group, stage] / unvaccinated
            counts, person = counts[state], np.eye(stages, dtype=int)[stage]
            counts[:, group] -= person
            counts[:, classes + group] += person * (after.model.sizes[classes + group] > 0)
            _, first, same = np.unique(_keys(counts), return_index=True, return_inverse=True)
            counts, chances = counts[first], np.bincount(same, chances)
    return np.bincount(after.number(counts), chances, len(after))


def _ways_to_share(people: int, stages: int) -> np.ndarray:
    cuts = np.array(list(combinations_with_replacement(range(people + 1), stages - 1)))
    return np.diff(cuts, axis=1, prepend=0, append=people)


def _keys(counts: np.ndarray) -> np.ndarray:
    """Random sums modulo 2⁶⁴. Among 10⁵ states, two share one with a chance of about 10⁻⁹."""
    weights = np.random.default_rng(0).integers(2**63, size=counts.shape[1:])
    return (counts * weights).sum(axis=(1, 2))
