"""Lay each row of a table of samples over a case of a study, as if it were a case itself."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from fadeout.errors import InputError
from fadeout.networks.file_options import FileOptions
from fadeout.networks.generators import argument_names
from fadeout.networks.spec import NetworkSpec
from fadeout.studies.config.sweep import check_sweep_size
from fadeout.studies.engine.points import Sample
from fadeout.studies.models.parameters import Parameters
from fadeout.support.validation import is_null
from fadeout.verdict.settings import Settings

#: These say how to read and compute. A table of draws may well use their names for something else:
#: its `duration` is an illness's, and not a simulation's.
_NOT_SAMPLED = {
    *("file", "model", "generator", "arguments", "methods", "draws"),
    *Settings.model_fields,
    *(FileOptions.model_fields.keys() - {"cutoff"}),
}


class Case(NamedTuple):
    """The keys of one case, with its study's under them, and how a message names it."""

    parameters: dict[str, Any]
    networks: list[dict[str, Any]]
    where: str
    sample: Sample | None = None


def sampled_cases(case: Case, schema: type[Parameters], path: str, name: str) -> Iterator[Case]:
    # Imported here, so that other configs are read without numpy.
    from fadeout.readers.samples import read_samples

    own = {
        field.alias or key: schema.column_of(key)
        for key, field in schema.model_fields.items()
        if key not in schema.FILES
    }
    arguments = {
        schema.argument_column(argument): argument
        for network in case.networks
        for argument in argument_names(network.get("generator"))
    }
    keys = {*own, *arguments, *NetworkSpec.model_fields} - _NOT_SAMPLED
    samples = read_samples(Path(path), keys)
    check_sweep_size(len(samples.rows), case.where)
    _check_given_once(case, schema, set(samples.rows[0]), name)
    columns = tuple(own.get(key, key) for key in samples.rows[0])
    for number, (row, line) in enumerate(zip(samples.rows, samples.lines, strict=True), 1):
        drawn = {arguments[key]: value for key, value in row.items() if key in arguments}
        shape = {k: v for k, v in row.items() if k not in own and k not in arguments}
        yield Case(
            case.parameters | {key: value for key, value in row.items() if key in own},
            [overlaid(network, shape | {"arguments": drawn}) for network in case.networks],
            f"{case.where} (line {line} of {name})",
            Sample(name, number, columns),
        )


def overlaid(network: dict[str, Any], other: dict[str, Any]) -> dict[str, Any]:
    """One network block over another. The arguments of one generator merge by name."""
    same = other.get("generator", network.get("generator")) == network.get("generator")
    arguments = (network.get("arguments", {}) if same else {}) | other.get("arguments", {})
    merged = {key: value for key, value in (network | other).items() if key != "arguments"}
    return merged | ({"arguments": arguments} if arguments else {})


def _check_given_once(case: Case, schema: type[Parameters], keys: set[str], name: str) -> None:
    arguments = [
        {schema.argument_column(key): value for key, value in network.get("arguments", {}).items()}
        for network in case.networks
    ]
    for block in (case.parameters, *case.networks, *arguments):
        for key in sorted(key for key in keys & block.keys() if not is_null(block[key])):
            raise InputError(
                f"{case.where}: {key} is given both here and as a column of {name}. Remove one."
            )
