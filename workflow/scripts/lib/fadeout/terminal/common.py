"""What several commands share: their options, and the way from those to a network."""

from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from fadeout.networks.spec import NetworkSpec
from fadeout.questions.chance_request import Question
from fadeout.questions.mte_request import MteRequest
from fadeout.terminal.options import take, usage_errors

if TYPE_CHECKING:
    from fadeout.networks.network import Network

Request = TypeVar("Request", bound=MteRequest | Question)

OUTPUT_FILE = click.Path(dir_okay=False, readable=False, path_type=Path)
json_option = click.option("--json", "as_json", is_flag=True, help="print one JSON object")


def take_request(schema: type[Request], values: dict[str, Any], spec: NetworkSpec) -> Request:
    """`take`, for a schema with an infection rate, and check it against the network."""
    if sum(values[key] is not None for key in ("r0", "beta", "target_prevalence")) != 1:
        raise click.UsageError("Give either --r0 or --beta or --prevalence.")
    request = take(schema, values)
    with usage_errors(NetworkSpec, schema):
        request.check(spec)
    return request


def input_files(spec: NetworkSpec, values: dict[str, Any]) -> list[Path | str | None]:
    return [spec.file, spec.node_table, values.get("vaccinate_list"), values["schedule"]]


def network_spec(values: dict[str, Any]) -> NetworkSpec:
    if sum(values[key] is not None for key in ("file", "family", "generator")) != 1:
        raise click.UsageError(
            "Give either a network FILE, or --family and --nodes, or --generator."
        )
    return take(NetworkSpec, values)


def build(spec: NetworkSpec, seed: int) -> tuple["Network", list[str]]:
    """The network and the report on its file, which is also printed as it comes."""
    from fadeout.readers.load import network_of

    with usage_errors(NetworkSpec):
        spec.require_graph()
    reading = []

    def report(line: str) -> None:
        reading.append(line)
        click.echo(f"{Path(spec.file or spec.generator or '').name}: {line}", err=True)

    graph = network_of(spec, seed, report)
    if spec.surrogate:
        report("Using a matched random surrogate in its place.")
    return graph, reading
