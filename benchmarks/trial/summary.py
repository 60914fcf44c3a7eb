"""Sum up a trial, and name the bounds that it misses."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.stats import binom, norm

from benchmarks.trial.rows import MOST_ERRORS, Row
from benchmarks.trial.scores import Score

LEAST_CONVERGED, LEAST_COVERAGE = 0.95, 0.92
#: The chance with which right answers may miss a bound that allows for how many there are.
_FALSE_ALARM = 0.01
#: Among fewer cases, two honest misses would be under 92%, so a binomial test decides.
_ENOUGH_CASES = 25


@dataclass(frozen=True)
class Kind:
    """All converged numbers of one kind, case by case."""

    name: str
    cases: list[tuple[Row, list[Score]]]

    @property
    def scores(self) -> list[Score]:
        return [score for _, scores in self.cases for score in scores]

    @property
    def covered(self) -> list[float]:
        """Each sampled case's share. Its numbers are correlated, so it counts only once."""
        sampled = ([s.miss for s in scores if s.scale == "sampled"] for _, scores in self.cases)
        return [float(np.mean(np.abs(misses) <= 1.96)) for misses in sampled if misses]

    @property
    def bound(self) -> float:
        """The largest miss that is allowed, with Bonferroni's correction."""
        if self.scores[0].scale == "tolerance":
            return 1.0
        return max(MOST_ERRORS, float(norm.isf(_FALSE_ALARM / 2 / len(self.scores))))

    def missed(self) -> list[str]:
        lines, bound, covered = [], self.bound, self.covered
        for row, scores in self.cases:
            if abs((worst := max(scores, key=lambda score: abs(score.miss))).miss) > bound:
                lines.append(f"case {row.seed} is converged, with {worst}")
        if covered and np.mean(covered) < LEAST_COVERAGE:
            luck = binom.cdf(np.ceil(sum(covered)), len(covered), LEAST_COVERAGE)
            if len(covered) >= _ENOUGH_CASES or luck < _FALSE_ALARM:
                share = f"{np.mean(covered):.1%}, not {LEAST_COVERAGE:.0%}"
                lines.append(f"the intervals of {self.name} cover {share}")
        return lines

    def __str__(self) -> str:
        covered, worst = self.covered, max((score.miss for score in self.scores), key=abs)
        coverage = f"{np.mean(covered):.1%}" if covered else ""
        unit = "tolerances" if self.scores[0].scale == "tolerance" else "errors"
        return (
            f"{self.name:<22}{len(self.cases):>6}{len(self.scores):>9}{len(covered):>9}"
            f"{coverage:>9}{worst:>+9.2f}{self.bound:>7.2f} {unit}"
        )


def kinds_of(rows: Sequence[Row]) -> list[Kind]:
    found: dict[str, Kind] = {}
    for row in (row for row in rows if row.converged):
        for name in {score.kind for score in row.scores}:
            own = [score for score in row.scores if score.kind == name]
            found.setdefault(name, Kind(name, [])).cases.append((row, own))
    return [found[name] for name in sorted(found, key=str.lower)]


def missed_bounds(rows: Sequence[Row], least_converged: float = LEAST_CONVERGED) -> list[str]:
    lines = [line for kind in kinds_of(rows) for line in kind.missed()]
    if (share := np.mean([row.converged for row in rows])) < least_converged:
        flagged = ", ".join(str(row.seed) for row in rows if not row.converged)
        lines.append(f"{share:.1%} converge, not {least_converged:.0%}; flagged are {flagged}")
    return lines


def table(rows: Sequence[Row]) -> str:
    converged, seconds = sum(row.converged for row in rows), [row.cpu_seconds for row in rows]
    head = (
        f"{converged} of {len(rows)} cases converged ({converged / len(rows):.1%}), in a mean of "
        f"{np.mean(seconds):.1f} CPU seconds and at most {max(seconds):.1f}.\n"
        f"{'number':<22}{'cases':>6}{'numbers':>9}{'sampled':>9}{'covered':>9}{'worst':>9}{'bound':>7}"
    )
    return "\n".join([head, *map(str, kinds_of(rows))])
