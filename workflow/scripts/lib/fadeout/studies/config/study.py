"""Turn one study's block of the config into its points."""

from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict, Field

from fadeout.errors import InputError
from fadeout.networks.spec import NetworkSpec
from fadeout.studies.config.inputs import MissingFileError, locate
from fadeout.studies.config.sweep import as_list, check_sweep_size, sweep
from fadeout.studies.engine.points import NETWORK_FILES, Point, make_points
from fadeout.studies.models import outbreak
from fadeout.studies.models.parameters import Parameters
from fadeout.studies.models.sis import SisParameters
from fadeout.studies.models.vaccination import VaccinationParameters
from fadeout.support.validation import (
    as_mapping,
    check_keys,
    is_null,
    key_types,
    not_one_of,
    validate,
)

#: The kinds of study, by the name that a study's `model` key gives.
MODELS: dict[str, type[Parameters]] = {
    "sis": SisParameters,
    "survival": outbreak.SurvivalParameters,
    "nodes": outbreak.NodesParameters,
    "eliminate": outbreak.EliminationParameters,
    "vaccination": VaccinationParameters,
    "network": Parameters,
}


class Options(BaseModel):
    """The keys of a study or case that are not sweep axes."""

    model_config = ConfigDict(allow_inf_nan=False)

    label: str | None = Field(None, description="text for the table's `label` column")
    realizations: int = Field(1, ge=1, description="independent networks for each point")
    seconds: float | None = Field(
        None, gt=0, description="expected processor seconds of a point; it only sizes jobs"
    )
    optional: bool = Field(False, description="note a missing network file in the table, and go on")


class Plot(BaseModel):
    x: str | None = Field(
        None, description="the column along the bottom; by default the first numeric axis"
    )
    y: str | None = Field(None, description="the result to show; by default the model's main one")
    hue: str | None = Field(None, description="the column that colours the series")


@dataclass(frozen=True, repr=False)
class Study:
    name: str
    schema: type[Parameters]
    points: tuple[Point, ...]
    plot: Plot
    #: The study as the config gives it.
    block: dict[str, Any]

    def __repr__(self) -> str:
        return self.name

    def axes(self) -> list[str]:
        """The columns whose requested value is not the same at every point."""
        rows = [point.requested() for point in self.points]
        keys = dict.fromkeys(key for row in rows for key in row)
        return [key for key in keys if len({row.get(key) for row in rows}) > 1]


def expand_study(name: str, raw: Any, seed: int, folders: Sequence[Path]) -> Study:
    """Input files are looked for in `folders`, in order."""
    where = f"studies.{name}"
    block = as_mapping(raw, where)
    model = _given(block, "model", "sis")
    if not isinstance(model, str) or model not in MODELS:
        raise InputError(f"{where}: {not_one_of('model', model, MODELS)}")
    schema = outbreak.ScenarioParameters if model == "sis" else MODELS[model]
    case_keys = ["network", *Options.model_fields, *key_types(schema)]
    _check_study_keys(block, [*case_keys, "model", "cases", "plot"], where)
    # Only a study with more than plain SIS gets the columns for that.
    if model == "sis" and not _has_key(
        block, key_types(schema).keys() - key_types(SisParameters).keys()
    ):
        schema = SisParameters

    points: dict[tuple[Any, ...], Point] = {}
    cases = _given(block, "cases", None)
    for number, raw_case in enumerate(as_list({} if cases is None else cases, f"{where}.cases"), 1):
        place = where if cases is None else f"{where} (case {number})"
        case = as_mapping(raw_case, place)
        _check_study_keys(case, case_keys, place)
        for point in _case_points(schema, block, case, seed, folders, place):
            # A value listed twice must not pass for two independent realisations.
            points.setdefault((point.spec, point.parameters, point.realization, point.label), point)
        check_sweep_size(len(points), where)
    plot = _plot(_given(block, "plot", {}), schema, list(points.values()), f"{where}.plot")
    return Study(name, schema, tuple(points.values()), plot, block)


def _given(block: dict[str, Any], key: str, default: Any) -> Any:
    return default if is_null(block.get(key)) else block[key]


def _has_key(block: dict[str, Any], keys: Set[str]) -> bool:
    """Whether the study or one of its cases has any of these keys."""
    cases = block.get("cases")
    parts = [block, *(cases if isinstance(cases, list) else [cases])]
    return any(isinstance(part, Mapping) and keys & part.keys() for part in parts)


def _check_study_keys(block: dict[str, Any], known: list[str], where: str) -> None:
    for key in block.keys() & NetworkSpec.model_fields.keys() - set(known):
        raise InputError(f"{where}: {key!r} describes the network. Move it under `network:`.")
    check_keys(block, known, where)


def _case_points(
    schema: type[Parameters],
    block: dict[str, Any],
    case: dict[str, Any],
    seed: int,
    folders: Sequence[Path],
    where: str,
) -> Iterator[Point]:
    def part(of: type[BaseModel]) -> dict[str, Any]:
        return {key: value for key, value in (block | case).items() if key in key_types(of)}

    options = validate(Options, part(Options), where)
    specs = _network_specs(block, case, f"{where}.network")
    all_parameters = [
        locate(parameters, schema.FILES, folders, where)
        for parameters in sweep(schema, part(schema), where)
    ]
    check_sweep_size(len(specs) * len(all_parameters) * options.realizations, where)
    for spec in specs:
        try:
            spec = locate(spec, NETWORK_FILES, folders, f"{where}.network")
        except MissingFileError as error:
            if not options.optional:
                raise
            for parameters in all_parameters:
                yield Point(spec, parameters, 0, options.label, missing=error.reason)
            continue
        try:
            for parameters in all_parameters:
                parameters.check(spec)
        except InputError as error:
            raise InputError(f"{where}: {error}") from None
        yield from make_points(
            spec, all_parameters, seed=seed, **options.model_dump(exclude={"optional"})
        )


def _network_specs(block: dict[str, Any], case: dict[str, Any], where: str) -> list[NetworkSpec]:
    """Each network block of the case, laid over each one of the study."""
    bases, overrides = (
        [as_mapping(network, where) for network in as_list(_given(source, "network", {}), where)]
        for source in (block, case)
    )
    specs: list[NetworkSpec] = []
    for base in bases:
        for override in overrides:
            specs += sweep(NetworkSpec, base | override, where)
            check_sweep_size(len(specs), where)
    return specs


def _plot(raw: Any, schema: type[Parameters], points: list[Point], where: str) -> Plot:
    plot = validate(Plot, as_mapping(raw, where), where)
    requested = {
        key for point in points for key, value in point.requested().items() if value is not None
    }
    x, hue = ("method" if key == "methods" else key for key in (plot.x, plot.hue))
    for key, column, known in (
        ("x", x, requested | set(schema.RESULTS)),
        ("y", plot.y, set(schema.RESULTS)),
        ("hue", hue, requested),
    ):
        measured = key != "hue" and str(column).startswith("realized_")
        if column is not None and column not in known and not measured:
            raise InputError(f"{where}.{key}: {not_one_of('column', column, known)}")
    return Plot(x=x, y=plot.y, hue=hue)
