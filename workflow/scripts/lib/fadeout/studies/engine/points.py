"""Points and their networks, each named by a hash of all that decides its numbers.

Stores outlive releases, so nothing about how names and seeds are hashed may change. A field that
is at its default is left out of them, so a new one changes neither.
"""

from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from fadeout.networks.file_options import FileOptions
from fadeout.networks.spec import NetworkSpec
from fadeout.studies.config.inputs import identity
from fadeout.studies.engine.editions import NETWORK_MODULES, edition
from fadeout.studies.engine.readings import reading_edition
from fadeout.studies.engine.store import digest
from fadeout.studies.engine.variants import Variant
from fadeout.studies.models.parameters import Parameters

NETWORK_FILES = ("file", "node_table")
_REWIRING = ("swaps", "assortativity", "mixing")


@dataclass(frozen=True)
class Realization:
    """One network: a spec, and the seed that it is drawn with."""

    key: str
    spec: NetworkSpec
    seed: int
    #: The edition of the code that makes it.
    code: str


@dataclass(frozen=True)
class Recipe:
    """All that decides a point's numbers, apart from its `Variant`: the code and the limits."""

    schema: type[Parameters]
    config_seed: int
    network: dict[str, Any]
    network_seed: int
    realization: int
    parameters: dict[str, Any]

    def key(self, variant: Variant) -> str:
        code = variant.network_code
        network_key = code and _network_key(self.network, self.network_seed, code)
        parameters, seed = self._with(variant.limits), self.seed(variant.limits)
        return "p" + digest(self.network, network_key, parameters, seed, variant.code)

    def seed(self, limits: dict[str, float | None]) -> int:
        """A point runs with the seed of no limits, so that a higher limit continues its run."""
        seeded_by = None if self.schema.SEED_FROM_NETWORK else self._with(limits)
        return _seed("point", self.config_seed, self.network, self.realization, seeded_by)

    def _with(self, limits: dict[str, float | None]) -> dict[str, Any]:
        fields = self.schema.model_fields
        return self.parameters | {k: v for k, v in limits.items() if v != fields[k].default}


@dataclass(frozen=True)
class Sample:
    """A row of a table of samples, counted from 1, and the columns whose values it gives."""

    file: str
    number: int
    columns: tuple[str, ...]


@dataclass(frozen=True)
class Point:
    """One row of a study's table."""

    spec: NetworkSpec
    parameters: Parameters
    realization: int
    label: str | None = None
    #: None when the method solves a class model, or the file is missing.
    graph: Realization | None = None
    #: The name of its stored result. None when there is nothing to compute.
    key: str | None = None
    seed: int | None = None
    seconds: float = 0.0
    #: Which optional file is absent.
    missing: str | None = None
    #: What the key was made from.
    origin: tuple[Recipe, Variant] | None = field(default=None, compare=False, repr=False)
    sample: Sample | None = None

    @property
    def recipe(self) -> Recipe:
        assert self.origin
        return self.origin[0]

    @property
    def variant(self) -> Variant:
        assert self.origin
        return self.origin[1]

    @property
    def annealed(self) -> bool:
        return self.parameters.is_annealed(self.spec)

    def requested(self) -> dict[str, Any]:
        schema, sample = type(self.parameters), self.sample
        network = self.spec.model_dump(mode="json", exclude_unset=True)
        arguments = {
            schema.argument_column(name): str(value) if isinstance(value, list) else value
            for name, value in network.pop("arguments", None) or ()
        }
        own = {
            schema.column_of(key): str(value) if isinstance(value, Path) else value
            for key, value in self.parameters.model_dump().items()
        }
        row = {"sample_file": sample.file, "sample": sample.number} if sample else {}
        return {"label": self.label, **network, **arguments, **own, **row}

    def setting(self) -> dict[str, Any]:
        """What the config asks for, without what differs from one sample to the next."""
        drawn = ("sample", *self.sample.columns) if self.sample else ()
        return {key: value for key, value in self.requested().items() if key not in drawn}


def make_points(
    spec: NetworkSpec,
    all_parameters: list[Parameters],
    *,
    seed: int,
    realizations: int,
    label: str | None,
    seconds: float | None,
) -> list[Point]:
    """Seeds come from `seed` and the point alone: not from the code, the study or its order."""
    network = identity(spec, NETWORK_FILES)
    graphs = [_realize(spec, network, seed, number) for number in range(realizations)]
    points = []
    for parameters in all_parameters:
        schema, modules = type(parameters), parameters.modules()
        limits = {limit: getattr(parameters, limit) for limit in schema.LIMITS}
        own = {k: v for k, v in identity(parameters, schema.FILES).items() if k not in limits}
        cost = parameters.seconds(spec) if seconds is None else seconds
        solver = parameters.solver()
        code = edition(solver, modules) if modules else ""
        for number, graph in enumerate(graphs if parameters.needs_graph(spec) else [None]):
            point = partial(Point, spec, parameters, number, label, graph, seconds=cost)
            if not modules:
                points.append(point())
                continue
            recipe = Recipe(schema, seed, network, graphs[number].seed, number, own)
            variant = Variant(solver, code, graph.code if graph else None, limits)
            points.append(point(recipe.key(variant), recipe.seed({}), origin=(recipe, variant)))
    return points


def _realize(spec: NetworkSpec, network: dict[str, Any], seed: int, number: int) -> Realization:
    seeded_by = network
    if spec.family == "growth":
        # The rewiring levels of one realisation start from the same grown graph.
        seeded_by = {key: value for key, value in network.items() if key not in _REWIRING}
    is_plain_file = network.keys() <= {"file", *FileOptions.model_fields}
    graph_seed = 0 if is_plain_file else _seed("network", seed, seeded_by, number)
    key_under = partial(_network_key, network, graph_seed)
    if spec.family:
        code = edition("networks", NETWORK_MODULES)
    else:
        code = reading_edition(spec, graph_seed, key_under)
    return Realization(key_under(code), spec, graph_seed, code)


def _network_key(network: dict[str, Any], seed: int, code: str) -> str:
    return "n" + digest(network, seed, code)


def _seed(*parts: Any) -> int:
    """48 bits, which a spreadsheet or a float column holds exactly."""
    return int(digest(*parts)[:12], 16)
