"""Who is vaccinated, which a random strategy leaves to chance.

A perfect vaccine takes its nodes out: they neither catch nor pass on the infection, even if they
had it. One of efficacy E makes them 1 − E times as easily infected, and changes nothing else.
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from fadeout.errors import InputError, UnreachableError
from fadeout.infection.baseline import Baseline
from fadeout.infection.process import Process
from fadeout.infection.request import Vaccination
from fadeout.infection.vaccinating.strategies import (
    RANDOM_STRATEGIES,
    chance_weights,
    random_places,
    ranking,
)
from fadeout.support.wording import naming, some
from fadeout.verdict.reasons import Note, Remarks
from fadeout.verdict.statistics import student_factor


@dataclass(frozen=True, eq=False)
class Campaign:
    baseline: Baseline
    #: Masks of the nodes that are not vaccinated: one, or one for each draw of a random strategy.
    outcomes: np.ndarray
    #: For a random strategy, how likely it is to pick each node.
    weights: np.ndarray | None = None
    notes: Remarks = ()

    @classmethod
    def of(cls, baseline: Baseline, asked: Vaccination, seed: int) -> "Campaign":
        eligible, nodes = baseline.eligible, baseline.unit.nodes
        count, strategy = round((asked.vaccinate or 0) * eligible.sum()), asked.strategy or "random"
        notes: list[str] = []
        if asked.vaccinate_list is not None:
            chosen = _listed(asked.vaccinate_list, baseline, notes)
        elif count in (0, eligible.sum()):
            chosen = np.flatnonzero(eligible)[:count]
        elif strategy in RANDOM_STRATEGIES:
            return cls.at_random(baseline, strategy, count, asked.draws, seed)
        else:
            chosen = ranking(baseline.process, strategy, count, eligible)
        if len(chosen) == nodes and baseline.efficacy == 1:
            raise UnreachableError(
                f"That vaccinates all {nodes:,} nodes, so nobody can be infected. Leave some out."
            )
        remarks = tuple(Note.AS_READ(text=text) for text in notes)
        return cls(baseline, ~np.isin(np.arange(nodes), chosen)[None], notes=remarks)

    @classmethod
    def at_random(
        cls, baseline: Baseline, strategy: str, count: int, draws: int, seed: int
    ) -> "Campaign":
        """The same seed gives the same draws in every question, and nested ones at every count."""
        weights = chance_weights(baseline.process, strategy, baseline.eligible)
        places = random_places(weights, draws, np.random.default_rng([seed, 1]))
        return cls(baseline, places >= count, weights)

    @property
    def vaccinated(self) -> int:
        return int((~self.outcomes[0]).sum())

    def one_draw(self) -> "Campaign":
        return Campaign(self.baseline, self.outcomes[:1], notes=self.notes)

    def fresh_outcomes(self, draws: int, rng: np.random.Generator) -> np.ndarray:
        assert self.weights is not None
        waits = rng.standard_exponential((draws, len(self.weights))) / self.weights
        return waits > np.partition(waits, self.vaccinated - 1)[:, [self.vaccinated - 1]]

    def members(self, outcome: np.ndarray) -> np.ndarray:
        """The nodes that can still be infected, which are those of `among`."""
        return np.flatnonzero(outcome | (self.baseline.efficacy < 1))

    def among(self, outcome: np.ndarray) -> Process:
        process, efficacy = self.baseline.treated, self.baseline.efficacy
        if outcome.all():
            return process
        if efficacy == 1:
            return process.part(np.flatnonzero(outcome))
        return process.scaled(np.where(outcome, 1.0, 1 - efficacy))

    def r0_after(self) -> float:
        if not self.vaccinated:
            return self.baseline.r0
        return float(np.mean([self.baseline.r0_with(outcome) for outcome in self.outcomes]))


def _listed(given: Path | tuple[str, ...], baseline: Baseline, notes: list[str]) -> np.ndarray:
    if isinstance(given, Path):
        from fadeout.infection.vaccinating.node_lists import read_node_list

        chosen = read_node_list(given, baseline.names, notes)
    else:
        with naming("vaccinate_list"):
            chosen = baseline.names.nodes(given)
        notes += [] if given else ["The list of nodes to vaccinate is empty, so nobody is."]
    if barred := [baseline.names.labels[node] for node in chosen if not baseline.eligible[node]]:
        raise InputError(
            f"These nodes are to be vaccinated, and are not eligible: {some(barred)}. Change the "
            "list or the filter."
        )
    return chosen


def threshold_notes(r0: float, r0_after: float | None) -> Remarks:
    if r0 < 1:
        return (Note.BELOW_THRESHOLD(r0=r0),)
    below = r0_after is not None and r0_after < 1
    return (Note.VACCINATED_BELOW_THRESHOLD(r0=r0_after),) if below else ()


def mean_over_draws(values: np.ndarray, errors: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The mean along the first axis, leaving out NaN, and its error, which holds the scatter.

    Few draws measure their scatter badly, so it is widened until ±1.96 errors are Student's 95%.
    """
    draws = np.isfinite(values).sum(axis=0)
    scatter = np.nanstd(values, axis=0, ddof=1) * student_factor(draws - 1)
    least = np.sqrt(np.nanmean(errors**2, axis=0))
    return np.nanmean(values, axis=0), np.maximum(scatter, least) / np.sqrt(draws)
