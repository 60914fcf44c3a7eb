"""The master equation: the exact τ and QSD of a class model or a small graph.

A state is the number infected in each class. The QSD is the generator's slowest mode, and 1/τ its
decay rate. Korngut and Assaf (arXiv:2504.09658) solve the same equation for two classes.

1. Merge interchangeable nodes into classes (class_models.py).
2. Split the classes into components, and refuse what will not fit in memory or in the time limit.
3. List each component's states (master_chain.py for plain SIS, table_chain.py otherwise).
4. Find its slowest mode (master_solver.py, table_solver.py). The longest-lived component gives τ.
5. Solve for the QSD on that component and on all that it can infect.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.sparse.csgraph import connected_components

from fadeout.errors import UnreachableError
from fadeout.infection.durations import last_case_rates
from fadeout.infection.process import Process
from fadeout.methods.deaths_in_cycle import FirstCycle
from fadeout.methods.exact.class_model import ClassModel
from fadeout.methods.exact.class_models import as_class_model
from fadeout.methods.exact.master_chain import (
    MAX_BYTES,
    MAX_STATES,
    build_chain,
    full_cost,
    ordered_states,
)
from fadeout.methods.exact.master_solver import TOLERANCE, Progress, slowest_mode
from fadeout.methods.exact.table_chain import TableChain, ln_state_count
from fadeout.methods.exact.table_solver import table_cost, table_mode
from fadeout.methods.problem import Execution, Model
from fadeout.methods.result import Estimate, judged
from fadeout.support.blas import one_blas_thread
from fadeout.verdict.reasons import Note, Reason
from fadeout.verdict.settings import Settings

#: Beyond this ln τ, extinction could pass through states that the solver's floor drops.
_DEEP = 200.0
#: A state with a smaller share of its level than this lies near enough to that floor to matter.
_NEAR_FLOOR = 1e-100
#: Components whose ln τ differ by less than this last equally long.
_TIE = 1e-6
#: The most that a QSD which spans several components may add to the cost.
_QSD_SECONDS = 10.0


@dataclass(frozen=True, eq=False)
class Solution:
    """The slowest mode of a model in which one component reaches all others."""

    ln_mte: float
    #: How far from settled the solver was.
    gap: float
    #: ln P(1 case), ln P(2 cases) and so on.
    ln_levels: np.ndarray
    #: Each state's chance, averaged over any cycle, and its infectious in each class.
    chances: np.ndarray
    infectious: np.ndarray
    #: Beyond plain SIS: the chances as it starts, and `TableChain.counts`.
    at_start: np.ndarray | None = None
    counts: np.ndarray | None = None
    deaths_by_phase: list[float] | None = None
    first_cycle: FirstCycle | None = None

    @property
    def settled(self) -> bool:
        return self.gap < TOLERANCE


class Components:
    """A model taken apart. The component that lasts longest sets τ."""

    def __init__(self, model: ClassModel, progress: Progress = None, seconds: float = 30.0) -> None:
        self.model, self._progress, self._seconds = model, progress, seconds
        self.all, self.solved = model.components(), dict[bytes, Solution]()

    def solve(self, classes: np.ndarray) -> Solution:
        part = self.model.part(classes)
        if (key := _key(part, classes)) not in self.solved:
            self.solved[key] = solve(part, self._progress, self._seconds)
        return self.solved[key]

    def lifetime(self, classes: np.ndarray) -> float:
        part = self.model.part(classes)
        if part.contacts().any() or part.treatment:
            return self.solve(classes).ln_mte
        # Equal stages in a row have no one slowest mode to iterate to.
        return -math.log(last_case_rates(part.table, part.recovery_rates).min())

    @cached_property
    def ln_mte(self) -> float:
        return max(map(self.lifetime, self.all))

    @cached_property
    def reaches(self) -> list[np.ndarray]:
        """What each of the longest-lived can infect. The QSD lies on the first of these.

        Of equals, that is one that feeds no other: in the long run the one downstream outlives it.
        """
        tied = [classes for classes in self.all if self.lifetime(classes) > self.ln_mte - _TIE]
        return sorted(map(self.model.reach, tied), key=len)


def cost(model: Model) -> float:
    """Rough CPU seconds of `estimate`; infinite when the states will not fit in memory."""
    if isinstance(model, Process) and surely_too_large(model):
        return math.inf
    try:
        model = as_class_model(model)
    except UnreachableError:
        return math.inf
    parts = {_key(model.part(classes), classes): classes for classes in model.components()}
    return sum(whole_cost(model.part(classes)) for classes in parts.values())


def whole_cost(model: ClassModel) -> float:
    """Of one solve over all states, whatever the components."""
    return full_cost(model) if model.is_plain else table_cost(model)


def estimate(asked: Model, settings: Settings, execution: Execution) -> Estimate:
    model = as_class_model(asked)
    seconds = cost(model)
    _check_cost(model, seconds, settings)
    parts = Components(model, execution.progress, settings.max_time)
    reach, ln_mte = parts.reaches[0], parts.ln_mte
    gap = max((solution.gap for solution in parts.solved.values()), default=0.0)
    doubts = () if gap < TOLERANCE else (Reason.SOLVER_UNSETTLED(gap=gap),)
    notes, found = [], dict[str, Any]()
    if len(parts.all) > 1:
        nodes = int(model.sizes[reach].sum())
        notes.append(Note.LONGEST_LIVED_PART(parts=len(parts.all), nodes=nodes))
    affordable = whole_cost(model.part(reach)) <= max(seconds, min(_QSD_SECONDS, settings.max_time))
    if affordable and (solution := parts.solve(reach)).settled:
        found = qsd_fields(model.nodes, 1, solution)
    else:
        notes.append(Note.NO_QSD())
    error = None if doubts else 0.0
    return judged("master", doubts, tuple(notes), ln_mte=ln_mte, ln_mte_se=error, **found)


def qsd_fields(nodes: int, lowest: int, solution: Solution) -> dict[str, Any]:
    """An `Estimate`'s QSD and its moments. The solution's levels begin at `lowest` cases."""
    ln_qsd = np.full(nodes + 1, -np.inf)
    ln_qsd[lowest : lowest + len(solution.ln_levels)] = solution.ln_levels
    fractions = solution.infectious.sum(axis=1) / nodes
    mean = float(solution.chances @ fractions)
    details = {"deaths_by_phase": solution.deaths_by_phase, "first_cycle": solution.first_cycle}
    return {
        "prevalence": mean,
        "prevalence_se": 0.0,
        "prevalence_sd": math.sqrt(solution.chances @ (fractions - mean) ** 2),
        "ln_qsd": ln_qsd,
        "details": {name: value for name, value in details.items() if value},
    }


def solve(model: ClassModel, progress: Progress = None, seconds: float = 30.0) -> Solution:
    with one_blas_thread():
        if not model.is_plain:
            whole = TableChain(model)
            found = table_mode(whole, seconds)
            ln_levels = np.log(np.bincount(whole.cases.sum(axis=1), found.mean)[1:])
            return Solution(
                found.ln_time,
                found.gap,
                ln_levels,
                found.mean,
                whole.infectious,
                found.at_start,
                whole.counts,
                found.deaths_by_phase,
                found.first_cycle,
            )
        states = ordered_states(model)
        chain, _ = build_chain(model, states)
        mode = slowest_mode(chain, progress)
        if mode.ln_time >= _DEEP and mode.shares.min() <= _NEAR_FLOOR:
            finer = slowest_mode(chain, progress, floor=0.0)
            mode = replace(finer, gap=max(finer.gap, abs(finer.ln_time - mode.ln_time)))
    return Solution(mode.ln_time, mode.gap, mode.ln_levels, mode.chances(chain), states)


def surely_too_large(process: Process) -> bool:
    """Spares most networks the search for twins, and the compiling of its kernel.

    Twins have equal degrees, so a component has at least the states that it would have if all its
    nodes of one degree were twins.
    """
    _, component = connected_components(process.rates, connection="strong")
    degrees = np.diff(process.rates.indptr)[component == np.bincount(component).argmax()]
    return bool(np.log1p(np.bincount(degrees)).sum() > math.log(MAX_STATES))


def _key(model: ClassModel, classes: np.ndarray) -> bytes:
    """The same for parts that are alike. With timed contacts, no two are taken to be."""
    treated = model.treatment.chances if model.treatment else np.empty(0)
    names = classes.astype(np.int64) * model.is_timed
    arrays = model.sizes, model.rates, model.recovery_rates, treated, names
    return b"".join(array.tobytes() for array in arrays)


def _check_cost(model: ClassModel, seconds: float, settings: Settings) -> None:
    if seconds == math.inf:
        raise UnreachableError(
            f"The master equation of {model.nodes} nodes in {len(model.sizes)} classes has about "
            f"10^{ln_state_count(model) / math.log(10):.0f} states and will not fit in "
            f"{MAX_BYTES / 1e9:g} GB. Use the method auto or we for τ. For plain SIS, guided "
            "gives τ too, and hamiltonian its exponent."
        )
    if seconds > settings.max_time:
        raise UnreachableError(
            f"This master equation needs about {seconds:.2g} s, more than the limit of "
            f"{settings.max_time:g} s. Raise the time limit, or use the method auto."
        )
