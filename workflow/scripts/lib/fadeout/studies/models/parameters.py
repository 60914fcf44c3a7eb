"""What the engine asks of a kind of study. Light to import, because the config check uses it."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar

from pydantic import BaseModel, ConfigDict

from fadeout.networks.spec import NetworkSpec

if TYPE_CHECKING:
    import numpy as np


@dataclass(frozen=True, eq=False)
class Outcome:
    """What computing one point gives."""

    #: Scalars, which become columns of the study's table.
    values: dict[str, Any]
    arrays: dict[str, "np.ndarray"] = field(default_factory=dict)
    #: Anything else that JSON can hold.
    details: dict[str, Any] = field(default_factory=dict)


class Parameters(BaseModel):
    """One point of a study, apart from its network. Each field is a config key and a column.

    As it stands it has no fields and computes nothing: a study of the networks alone.
    """

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    #: The fields that name input files.
    FILES: ClassVar[tuple[str, ...]] = ()
    #: The numeric result columns. A study's plot shows the first unless told otherwise.
    RESULTS: ClassVar[tuple[str, ...]] = ("realized_spectral_radius",)
    #: Further columns that a table has even when none of its points could be computed.
    OTHER_COLUMNS: ClassVar[tuple[str, ...]] = ()
    #: The columns of those fields whose own names a result has.
    RENAMED: ClassVar[dict[str, str]] = {}
    #: The fields that only cut a run short, each with the result column that it bounds.
    LIMITS: ClassVar[dict[str, str]] = {}
    #: Whether all points on one network share their random numbers.
    SEED_FROM_NETWORK: ClassVar[bool] = False

    @classmethod
    def column_of(cls, field_name: str) -> str:
        return cls.RENAMED.get(field_name, field_name)

    @classmethod
    def argument_column(cls, name: str) -> str:
        """A generator's argument is a column, which must not be taken for one of fadeout's own."""
        taken = {*NetworkSpec.model_fields, *cls.model_fields, *cls.RESULTS, "label", "start"}
        return f"argument_{name}" if name in taken else name

    def modules(self) -> tuple[str, ...]:
        """The code that the numbers depend on. The first module has `compute` and `warm_up`."""
        return ()

    def solver(self) -> str:
        """The method or model. It names the point's rule, and its entry in numerics.py."""
        return ""

    def needs_graph(self, spec: NetworkSpec) -> bool:
        return True

    def is_annealed(self, spec: NetworkSpec) -> bool:
        """Whether the point is of a model whose contacts are redrawn all the time, not a graph."""
        return False

    def check(self, spec: NetworkSpec) -> None:
        """Raise InputError if this point can never be computed on that network."""
        if self.needs_graph(spec):
            spec.require_graph()

    def seconds(self, spec: NetworkSpec) -> float:
        """A rough processor time, which balances batches and sizes cluster jobs."""
        return 0.0

    def megabytes(self, spec: NetworkSpec) -> float:
        nodes, edges = spec.size()
        return (2000 * nodes + 200 * edges) / 2**20

    def can_use_threads(self) -> bool:
        return False
