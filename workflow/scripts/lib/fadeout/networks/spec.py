"""What a user asks for in one network. Light to import, because the config check uses it."""

from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, ConfigDict, Field, model_validator

from fadeout.errors import InputError
from fadeout.networks import generators
from fadeout.networks.file_options import FileOptions
from fadeout.support.limits import check_network_size
from fadeout.support.options import option

Family = Literal[
    "regular",
    "bimodal",
    "gamma",
    "beta",
    "lognormal",
    "inverse_gaussian",
    "exponential",
    "gaussian",
    "mixture",
    "power_law",
    "complete",
    "growth",
]
RateFamily = Literal["bimodal", "gaussian", "gamma", "lognormal"]
Mixing = Literal["pairing", "same_degree", "rewiring"]
Convention = Literal["spectral", "moments"]

_MIXING_KEYS = {"assortativity", "mixing", "swaps"}
_RATE_KEYS = {"cv_infectiousness", "cv_susceptibility", "rate_family", "weight_cv"}
_SPREAD_KEYS = {"mean_degree", "cv", "cv_in", "cv_out"}
#: The keys that shape the degrees of each family that does not take exactly `_SPREAD_KEYS`.
_DEGREE_KEYS = {
    "regular": {"mean_degree", "cv"},
    "exponential": {"mean_degree", "cv"},
    "mixture": {"mean_degree", "cv", "skewness", "median"},
    "power_law": _SPREAD_KEYS | {"exponent"},
    "complete": set(),
    "growth": set(),
}
_FIXED_CV = {"regular": 0.0, "exponential": 1.0}


class NetworkSpec(FileOptions):
    """One network: a file, a degree family with its parameters, or a generator of networkx."""

    model_config = ConfigDict(allow_inf_nan=False)

    file: Path | None = Field(default=None, description="network file")
    surrogate: bool = Field(default=False, description="use a gamma network matched to the file")

    family: Family | None = Field(default=None, description="degree family of a generated network")
    nodes: int | None = Field(default=None, ge=2, description="number of nodes")
    mean_degree: float | None = Field(default=None, ge=1, description="mean degree")
    cv: float | None = Field(
        default=None, ge=0, description="standard deviation of degree over its mean"
    )
    skewness: float | None = Field(
        default=None, description="skewness of the mixture family's degrees"
    )
    median: float | None = Field(
        default=None, ge=1, description="median degree of the mixture family"
    )
    exponent: float | None = Field(
        default=None, gt=2, description="tail exponent of the power_law family"
    )
    cv_in: float | None = Field(
        default=None, description="CV of in-degree; makes the network directed"
    )
    cv_out: float | None = Field(
        default=None, description="CV of out-degree; opposite signs anticorrelate"
    )
    fresh_degrees: bool = Field(
        default=False, description="draw the degrees at random for each network"
    )
    repeated_edges: Literal["swapped", "erased", "kept"] = Field(
        default="swapped", description="what becomes of edges that chance repeats"
    )

    generator: str | None = option(
        None, "a graph generator of networkx, such as watts_strogatz_graph", metavar="NAME"
    )
    arguments: Annotated[generators.Arguments, BeforeValidator(generators.as_arguments)] | None = (
        option(None, 'the generator\'s arguments, such as "n=200, k=6, p=0.1"', metavar="TEXT")
    )

    assortativity: float | None = Field(
        default=None, ge=-1, le=1, description="degree correlation r"
    )
    mixing: Mixing | None = Field(default=None, description="how to reach the assortativity")
    swaps: int | None = Field(
        default=None, description="rewiring swaps; negative is disassortative"
    )

    cv_infectiousness: float | None = Field(
        default=None, description="CV of the nodes' infectiousness"
    )
    cv_susceptibility: float | None = Field(
        default=None, description="CV of the nodes' susceptibility; opposite signs anticorrelate"
    )
    rate_family: RateFamily = Field(
        default="bimodal", description="distribution of those node rates"
    )
    weight_cv: float | None = Field(
        default=None, ge=0, le=10, description="CV of gamma edge weights"
    )

    @property
    def has_directed_degrees(self) -> bool:
        return self.cv_in is not None or self.cv_out is not None

    @property
    def has_node_rates(self) -> bool:
        return self.cv_infectiousness is not None or self.cv_susceptibility is not None

    @property
    def keeps_repeats(self) -> bool:
        """Whether an edge's weight is the number of times that its ends are joined."""
        return self.repeated_edges == "kept"

    def size(self) -> tuple[int, float]:
        """Nodes and edges, roughly, without building or reading the network."""
        if self.file is not None:
            bytes_per_edge = 3 if self.file.suffix in (".gz", ".xlsx") else 10
            edges = self.file.stat().st_size / bytes_per_edge
            return int(edges / 3) + 1, edges
        if self.generator is not None:
            return generators.rough_size(self.generator, self.arguments or ())
        nodes = self.nodes or 1
        degree = nodes if self.family == "complete" else self.mean_degree or self.median or 4
        return nodes, nodes * degree / 2

    def file_options(self) -> dict[str, Any]:
        """The keyword arguments for `read_network`."""
        return self.model_dump(include=set(FileOptions.model_fields), exclude_defaults=True)

    def require_graph(self) -> None:
        """Refuse a spec that may serve for a class model, but from which no graph can be drawn."""
        if self.generator is not None:
            check_network_size(*self.size())
        if self.nodes is None:
            return
        implied = {"complete": self.nodes - 1, "growth": 4}.get(str(self.family))
        degree = implied or self.mean_degree or self.median
        if degree is None:
            raise InputError(f"A {self.family} graph needs mean_degree, such as mean_degree: 20.")
        stubs = self.nodes * min(degree, self.nodes)
        check_network_size(self.nodes, stubs if self.has_directed_degrees else stubs / 2)

    @model_validator(mode="after")
    def _check_keys_fit_together(self) -> Self:
        if sum(source is not None for source in (self.file, self.family, self.generator)) != 1:
            raise ValueError(
                "give either a file or a family, and not both; or else a generator alone"
            )
        given = set(self.model_dump(exclude_defaults=True))
        if self.generator is not None:
            subject, allowed = "a generator", {"generator", "arguments", "weighted"}
            generators.check_call(self.generator, self.arguments or ())
        elif self.family is None:
            subject = "a network file"
            allowed = {"file", "surrogate", *FileOptions.model_fields}
        else:
            subject = f"the {self.family} family"
            allowed = {"family", "nodes"} | _DEGREE_KEYS.get(self.family, _SPREAD_KEYS)
            if self.family not in ("complete", "growth"):
                allowed |= {"fresh_degrees", "repeated_edges"}
        allowed |= _MIXING_KEYS | _RATE_KEYS
        if extra := given - allowed:
            raise ValueError(
                f"{subject} takes no {', '.join(sorted(extra))}; "
                f"its keys are {', '.join(sorted(allowed))}"
            )
        if self.family is not None:
            self._check_degrees(self.family, given)
        self._check_mixing()
        if self.keeps_repeats and (changing := given & {"weight_cv", *_MIXING_KEYS}):
            raise ValueError(
                f"repeated_edges: kept makes them weights, which {', '.join(sorted(changing))} "
                "would undo; leave out one or the other"
            )
        if self.timed and (changing := given & {"surrogate", "weight_cv", *_MIXING_KEYS}):
            raise ValueError(
                f"timed keeps the file's own contacts, and {', '.join(sorted(changing))} would "
                "replace them; leave out one or the other"
            )
        return self

    def _check_degrees(self, family: str, given: set[str]) -> None:
        if self.nodes is None:
            raise ValueError(f"the {family} family needs nodes, such as nodes: 10000")
        if family == "growth" and self.nodes < 3:
            raise ValueError("the growth family starts from a triangle, so it needs 3 nodes")
        if family in _FIXED_CV:
            if self.cv not in (None, _FIXED_CV[family]):
                raise ValueError(
                    f"the {family} family has cv {_FIXED_CV[family]:g}; for cv {self.cv:g} "
                    "choose another family, such as gamma"
                )
        elif family == "mixture":
            if self.cv is None or len(given & {"mean_degree", "median", "skewness"}) != 2:
                raise ValueError(
                    "the mixture family needs cv, and two of mean_degree, median and skewness"
                )
        elif family not in ("complete", "growth"):
            spreads = (self.cv is not None, self.has_directed_degrees, self.exponent is not None)
            if sum(spreads) != 1:
                third = ", or exponent" if family == "power_law" else ""
                raise ValueError(
                    f"the {family} family needs exactly one of: cv, or cv_in and cv_out{third}"
                )

    def _check_mixing(self) -> None:
        if self.swaps is not None and self.assortativity is not None:
            raise ValueError("give assortativity or swaps, and not both")
        if self.mixing == "pairing" and (
            self.swaps is not None or self.has_directed_degrees or (self.assortativity or 0) < 0
        ):
            raise ValueError(
                "mixing: pairing only raises the assortativity of an undirected network to a "
                "target; use mixing: rewiring, or leave mixing out"
            )
        if self.mixing == "same_degree" and (self.swaps is not None or self.has_directed_degrees):
            raise ValueError(
                "mixing: same_degree tunes an undirected network to an assortativity; for swaps "
                "or directed degrees use mixing: rewiring, or leave mixing out"
            )
