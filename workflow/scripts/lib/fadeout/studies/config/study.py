"""Turn one study's block of the config into its points."""

from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict, Field

from fadeout.errors import InputError
from fadeout.networks.spec import NetworkSpec
from fadeout.studies.config.inputs import InputFiles, MissingFileError
from fadeout.studies.config.plot import Plot
from fadeout.studies.config.samples import Case, overlaid, sampled_cases
from fadeout.studies.config.sweep import as_list, check_sweep_size, sweep, sweep_arguments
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
    samples: str | None = Field(
        None, description="a table, such as a posterior, whose rows are sets of parameter values"
    )
    optional: bool = Field(False, description="note a missing network file in the table, and go on")


@dataclass(frozen=True, repr=False)
class Study:
    name: str
    schema: type[Parameters]
    points: tuple[Point, ...]
    plot: Plot
    #: The study as the config gives it.
    block: dict[str, Any]
    #: The files that other rules may yet make. A study that has any has no points so far.
    awaited: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return self.name

    def axes(self) -> list[str]:
        """The columns whose requested value is not the same at every point."""
        rows = [point.setting() for point in self.points]
        keys = dict.fromkeys(key for row in rows for key in row)
        return [key for key in keys if len({row.get(key) for row in rows}) > 1]


def expand_study(
    name: str, raw: Any, seed: int, folders: Sequence[Path], wait: bool = False
) -> Study:
    """Input files are looked for in `folders`, in order. With `wait`, they are only listed."""
    where, files = f"studies.{name}", InputFiles(folders, wait)
    block = as_mapping(raw, where)
    model = _given(block, "model", "sis")
    if not isinstance(model, str) or model not in MODELS:
        raise InputError(f"{where}: {not_one_of('model', model, MODELS)}")
    schema = outbreak.ScenarioParameters if model == "sis" else MODELS[model]
    case_keys = ["network", *Options.model_fields, *key_types(schema)]
    _check_study_keys(block, [*case_keys, "model", "cases", "plot"], where)
    # Only a study with more than plain SIS gets the columns for that.
    beyond_sis = {"samples", *key_types(schema)} - key_types(SisParameters).keys()
    if model == "sis" and not _has_key(block, beyond_sis):
        schema = SisParameters

    points: dict[tuple[Any, ...], Point] = {}
    cases = _given(block, "cases", None)
    for number, raw_case in enumerate(as_list({} if cases is None else cases, f"{where}.cases"), 1):
        place = where if cases is None else f"{where} (case {number})"
        case = as_mapping(raw_case, place)
        _check_study_keys(case, case_keys, place)
        for point in _case_points(schema, block, case, seed, files, place):
            # A value listed twice must not pass for two independent realisations.
            asked = point.spec, point.parameters, point.realization, point.label, point.sample
            points.setdefault(asked, point)
            check_sweep_size(len(points), where)
    plot = validate(Plot, as_mapping(_given(block, "plot", {}), f"{where}.plot"), f"{where}.plot")
    if files.are_pending:
        return Study(name, schema, (), plot, block, tuple(files.paths))
    plot.check(schema, list(points.values()), f"{where}.plot")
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
    keys: dict[str, Any],
    seed: int,
    files: InputFiles,
    where: str,
) -> Iterator[Point]:
    def part(of: type[BaseModel]) -> dict[str, Any]:
        return {key: value for key, value in (block | keys).items() if key in key_types(of)}

    options = validate(Options, part(Options), where)
    bases, overrides = (_network_blocks(source, f"{where}.network") for source in (block, keys))
    case = Case(part(schema), [overlaid(a, b) for a in bases for b in overrides], where)
    if options.samples is None:
        yield from _points(schema, case, options, seed, files)
        return
    path = files.find(options.samples, f"{where}.samples")
    if files.awaited:
        _list_files(schema, case, options, files)
        return
    for sampled in sampled_cases(case, schema, path, options.samples):
        for point in _points(schema, sampled, options, seed, files):
            yield replace(point, sample=sampled.sample)


def _points(
    schema: type[Parameters], case: Case, options: Options, seed: int, files: InputFiles
) -> Iterator[Point]:
    where, specs = case.where, _network_specs(case.networks, f"{case.where}.network")
    all_parameters = [
        files.locate(parameters, schema.FILES, where)
        for parameters in sweep(schema, case.parameters, where)
    ]
    check_sweep_size(len(specs) * len(all_parameters) * options.realizations, where)
    # No rule is asked to make an optional file.
    network_files = InputFiles(files.folders) if options.optional else files
    for spec in specs:
        try:
            spec = network_files.locate(spec, NETWORK_FILES, f"{where}.network")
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
        if not files.are_pending:
            shared = options.model_dump(include={"realizations", "label", "seconds"})
            yield from make_points(spec, all_parameters, seed=seed, **shared)


def _list_files(schema: type[Parameters], case: Case, options: Options, files: InputFiles) -> None:
    """For a case that cannot be checked yet, because its samples give the rest of its keys."""
    networks = [] if options.optional else case.networks
    blocks = [(case.parameters, schema.FILES), *((each, NETWORK_FILES) for each in networks)]
    for names in (block.get(key) for block, keys in blocks for key in keys):
        for name in as_list(names, case.where):
            if isinstance(name, str) and not is_null(name):
                files.find(name, case.where)


def _network_blocks(source: dict[str, Any], where: str) -> list[dict[str, Any]]:
    blocks = [as_mapping(each, where) for each in as_list(_given(source, "network", {}), where)]
    for block in blocks:
        block["arguments"] = as_mapping(_given(block, "arguments", {}), f"{where}.arguments")
    return blocks


def _network_specs(blocks: list[dict[str, Any]], where: str) -> list[NetworkSpec]:
    specs: list[NetworkSpec] = []
    for block in blocks:
        swept = {"arguments": sweep_arguments(block, where)} if "arguments" in block else {}
        specs += sweep(NetworkSpec, block | swept, where)
        check_sweep_size(len(specs), where)
    return specs
