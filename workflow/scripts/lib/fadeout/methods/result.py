"""The one result type of every extinction method."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from fadeout.verdict.measurement import Measurement
from fadeout.verdict.reasons import Reason, Remarks, reasons_among


@dataclass(frozen=True, eq=False)
class ExtinctionPath:
    """The most likely way from the endemic state to extinction, for each class of like nodes.

    It holds the classes that sustain the infection. The action is the sum over them of
    `share` × ∫ `momentum` d`prevalence`.
    """

    #: In infectious periods, with 0 halfway down.
    time: np.ndarray
    #: A row for each class, and a column for each time.
    prevalence: np.ndarray
    momentum: np.ndarray
    #: Each class's share of all nodes.
    share: np.ndarray
    #: The rate at which one of its nodes would be infected if all were cases: β times its degree.
    exposure: np.ndarray


@dataclass(frozen=True, eq=False)
class Estimate:
    """An estimate of the mean time to extinction τ, in infectious periods.

    τ counts from the endemic state, the quasi-stationary distribution (QSD). A field that does not
    apply to the method, or that it could not measure, is None.
    """

    method: str
    #: The infection rate. A method sees only rates, so the question fills it in.
    beta: float = math.nan
    converged: bool = False
    ln_mte: float | None = None
    ln_mte_se: float | None = None
    #: Mean and standard deviation of the infectious fraction in the QSD.
    prevalence: float | None = None
    prevalence_sd: float | None = None
    #: `ln_qsd[i]` is ln P(i cases); -inf where there is no mass or it was never sampled.
    ln_qsd: np.ndarray | None = field(default=None, repr=False)
    action: float | None = None
    events: int | None = None
    cpu_seconds: float = 0.0
    #: Whether the clock ended the run, so that the same seed may give other numbers.
    time_limited: bool = False
    #: Why `auto` chose the method.
    choice: str | None = None
    #: Why the result is not converged and what to try, or what else a reader must know.
    notes: tuple[str, ...] = ()
    #: Method-specific values that JSON can hold.
    details: dict[str, Any] = field(default_factory=dict, repr=False)
    #: The standard error of `prevalence`.
    prevalence_se: float | None = None
    #: The state that τ counts from. `survival` takes other starts.
    start: str = "endemic"
    #: What `choice`, `notes` and `reasons` are made from.
    remarks: Remarks = field(default=(), repr=False)
    #: The most likely path to extinction, from the method `hamiltonian`.
    path: ExtinctionPath | None = field(default=None, repr=False)

    @property
    def reasons(self) -> tuple[Reason, ...]:
        """Why the result is not converged, as codes such as "max_time" that never change."""
        return reasons_among(self.remarks)

    @property
    def communities(self) -> list[dict[str, Any]] | None:
        """Each community that holds the infection, if `auto` or `communities` found several."""
        return self.details.get("communities")

    @property
    def interval(self) -> tuple[float, float] | None:
        """The 95% confidence interval of ln τ."""
        if self.ln_mte is None or self.ln_mte_se is None:
            return None
        return self.ln_mte - 1.96 * self.ln_mte_se, self.ln_mte + 1.96 * self.ln_mte_se


@dataclass(frozen=True, eq=False, kw_only=True)
class ScenarioEstimate(Estimate):
    """An `Estimate` that was asked for with vaccination, days, a cycle or a prevalence."""

    #: R0 before any intervention.
    r0: float | None = None
    #: How many nodes are vaccinated, and R0 after that.
    vaccinated: int | None = None
    r0_after: float | None = None
    #: The standard deviation of ln τ between the draws of a random strategy.
    ln_mte_sd: float | None = None
    #: The mean infectious period in days, and ln of τ in days. `ln_mte` stays in periods.
    period_days: float | None = None
    ln_mte_days: float | None = None
    #: If the rates repeat: after how long, and the shortest stretch of that in which half of the
    #: extinctions fall. It may wrap round the end. These are in days if `period_days` is given.
    repeats_after: float | None = None
    dies_between: tuple[float, float] | None = None
    #: If τ is under ten cycles: the mean time to extinction from the endemic state at the start of
    #: a cycle, which τ then is not, and its standard error. These are in days too.
    mean_time: float | None = None
    mean_time_se: float | None = None
    #: For a survey's count: the 95% interval of its prevalence, and the estimate at either end.
    #: An end that this network cannot have is None.
    survey_interval: tuple[float, float] | None = None
    survey_ends: "tuple[Estimate | None, Estimate | None] | None" = None


def judged(method: str, doubts: Remarks, notes: Remarks = (), **values: Any) -> Estimate:
    return Estimate(method, **Measurement(doubts=doubts, notes=notes).status, **values)
