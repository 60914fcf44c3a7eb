"""What the questions return. The fields that `repr` shows are also those of the JSON answers."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from fadeout.verdict.reasons import Reason, Remarks, reasons_among

if TYPE_CHECKING:
    import pandas as pd


class Curve(NamedTuple):
    """The chance of extinction and its standard error at each `x`, for a plot."""

    x: np.ndarray
    extinct: np.ndarray
    extinct_se: np.ndarray


@dataclass(frozen=True, eq=False, kw_only=True)
class Answer:
    #: Whether the numbers can be trusted.
    converged: bool
    #: Why not and what to try, or what else a reader must know.
    notes: tuple[str, ...] = ()
    #: How the numbers were found.
    method: str
    #: The infection rate per edge.
    beta: float
    #: R0 before any intervention.
    r0: float
    #: If given, times are in days. Otherwise they are in infectious periods.
    period_days: float | None
    #: The processor time that the answer took.
    cpu_seconds: float
    #: Whether the clock ended the run, so that the same seed may give other numbers.
    time_limited: bool
    #: What the infection starts from: "all", "endemic", "random", or the first cases' names.
    start: str = "all"
    #: For a survey's count: the 95% interval of its prevalence, and the answer at either end.
    #: An end that this network cannot have is None.
    survey_interval: tuple[float, float] | None = None
    survey_ends: tuple[Any, Any] | None = None
    #: What `notes` and `reasons` are made from.
    remarks: Remarks = field(default=(), repr=False)

    @property
    def reasons(self) -> tuple[Reason, ...]:
        """Why the answer is not converged, as codes such as "max_time" that never change."""
        return reasons_among(self.remarks)


@dataclass(frozen=True, eq=False, kw_only=True)
class Survival(Answer):
    """The chance `extinct` that the infection is gone by each of `times`."""

    times: np.ndarray
    extinct: np.ndarray
    extinct_se: np.ndarray
    #: How many nodes are vaccinated, and R0 among the others.
    vaccinated: int | None
    r0_after: float | None
    #: The same at more times, up to the last. These may have larger errors.
    curve: Curve = field(repr=False)


@dataclass(frozen=True, eq=False, kw_only=True)
class NodeValues(Answer):
    """Each node's chance to be infected in the endemic state, and to start a lasting outbreak."""

    node: tuple[str, ...]
    prevalence: np.ndarray
    prevalence_se: np.ndarray
    takeoff: np.ndarray
    takeoff_se: np.ndarray
    #: Numbered from 0. If the values come from a model of whole communities, these are its own;
    #: otherwise they are those of the network before any intervention.
    community: np.ndarray
    #: How many nodes are vaccinated, and R0 among the others.
    vaccinated: int | None
    r0_after: float | None
    #: With `by`: for each value of that column, its `nodes` and the means of their values.
    groups: dict[str, dict[str, float]] | None = None

    def table(self) -> "pd.DataFrame":
        """One row for each node, as `fadeout nodes` writes it."""
        import pandas as pd

        columns = ("node", "prevalence", "prevalence_se", "takeoff", "takeoff_se", "community")
        table = pd.DataFrame({column: getattr(self, column) for column in columns})
        return table.assign(converged=self.converged)


@dataclass(frozen=True, eq=False, kw_only=True)
class Plan:
    """One strategy's way to the target."""

    #: The fewest nodes that are shown to be enough, and their share of all nodes. With an imperfect
    #: vaccine or few eligible, no number may be enough, and both are then None.
    vaccinated: int | None
    fraction: float | None
    #: The chance that the infection is then gone in time, or else with all the eligible vaccinated.
    extinct: float
    extinct_se: float
    #: Fewer than this are shown not to be enough. Between the two, sampling could not decide.
    vaccinated_at_least: int
    r0_after: float
    converged: bool
    #: The chance against the fraction that is vaccinated.
    curve: Curve = field(repr=False)


@dataclass(frozen=True, eq=False, kw_only=True)
class Elimination(Answer):
    """What it takes for the infection to be gone `within` a time with a `probability`."""

    within: float
    probability: float
    #: The plan of each strategy of vaccination. Empty with `treat`.
    strategies: dict[str, Plan]
    #: The strategy that needs the fewest, and the nodes to vaccinate by it, in its order.
    best: str
    nodes: tuple[str, ...]
    #: With `treat`, the fewest rounds that are shown to be enough, or None if no number is. Fewer
    #: than `rounds_at_least` are shown not to be.
    rounds: int | None = None
    rounds_at_least: int | None = None
    #: The chance that the infection is gone in time after those rounds, or by the best strategy.
    extinct: float | None = None
    extinct_se: float | None = None
    #: With `treat`, the chance against the number of rounds.
    curve: Curve | None = field(default=None, repr=False)
