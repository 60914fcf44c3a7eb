"""Command-line options made from the config's schemas, so that both take the same keys."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Literal, TypeVar, get_args, get_origin

import click
from pydantic import BaseModel
from pydantic.fields import FieldInfo

from fadeout.errors import InputError
from fadeout.infection.request import Scenario
from fadeout.networks.file_options import FileOptions
from fadeout.networks.spec import NetworkSpec
from fadeout.support.validation import key_types, validate

Function = TypeVar("Function", bound=Callable[..., Any])
Schema = TypeVar("Schema", bound=BaseModel)

_OPPOSITES = {
    "directed": "undirected",
    "weighted": "unweighted",
    "header": "no-header",
    "skip_unpaired": "no-skip-unpaired",
}
_METAVARS = {
    "node_table": "FILE",
    "checkpoint": "FILE",
    "schedule": "FILE",
    "eligible": "CONDITION",
    "by": "COLUMN",
    **dict.fromkeys(("vaccinate", "efficacy", "treat", "season", "probability"), "SHARE"),
    **dict.fromkeys(("latent", "immunity", "cycle", "treat_every"), "TIME"),
    "vaccinate_list": "FILE",
    "encoding": "NAME",
    "sheet": "SHEET",
    "member": "NAME",
    "where": "CONDITION",
}
_INTERVENTIONS = ["vaccinate", "strategy", "vaccinate_list", "draws", "efficacy", "eligible"]
_SECTIONS = {
    "Vaccination and treatment": [*_INTERVENTIONS, "treat", "treat_every", "rounds"],
    "The infection": list(Scenario.model_fields),
    "Reading a network FILE": [*FileOptions.model_fields, "surrogate"],
    "Generating or changing a network": list(NetworkSpec.model_fields),
}


class NetworkCommand(click.Command):
    """Lists the many options about the model and the network under headings of their own."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        records: dict[str, list[tuple[str, str]]] = {"Options": []}
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                titles = (title for title, keys in _SECTIONS.items() if parameter.name in keys)
                records.setdefault(next(titles, "Options"), []).append(record)
        for title, rows in records.items():
            with formatter.section(title):
                formatter.write_dl(rows)


def network_options(command: Function) -> Function:
    """FILE, or the options of a generated network."""
    keys = [key for key in NetworkSpec.model_fields if key != "file"]
    command = schema_options(NetworkSpec, *keys)(command)
    return click.argument("file", required=False, type=click.Path())(command)


def schema_options(schema: type[BaseModel], *keys: str) -> Callable[[Function], Function]:
    """An option for each of these keys, or for all of the schema's."""

    def decorate(command: Function) -> Function:
        for key in reversed(keys or schema.model_fields):
            command = _option(key, schema.model_fields[key])(command)
        return command

    return decorate


def take(schema: type[Schema], values: dict[str, Any]) -> Schema:
    """Validate the values that belong to the schema."""
    fields = schema.model_fields
    block = {fields[key].alias or key: value for key, value in values.items() if key in fields}
    with usage_errors(schema):
        return validate(schema, block, "")


@contextmanager
def usage_errors(*schemas: type[BaseModel]) -> Iterator[None]:
    """Respell a refusal for the command line: `mean_degree: 20` becomes `--mean-degree 20`."""
    try:
        yield
    except InputError as error:
        message = str(error).removeprefix(": ")
        for key in dict.fromkeys(key for schema in schemas for key in key_types(schema)):
            message = re.sub(rf"^\.{key}\b", _flag(key), message)
            message = re.sub(rf"(?<![\w-]){key}: ", f"{_flag(key)} ", message)
            if "_" in key:
                message = re.sub(rf"\b{key}\b", _flag(key), message)
        raise click.UsageError(message) from None


def _flag(key: str) -> str:
    return f"--{key.replace('_', '-')}"


def _option(key: str, field: FieldInfo) -> Callable[[Function], Function]:
    kinds = (field.annotation, *get_args(field.annotation))
    choices = [value for kind in kinds if get_origin(kind) is Literal for value in get_args(kind)]
    text = field.description or ""
    if bool in kinds:
        flags = _flag(key) + (f"/--{_OPPOSITES[key]}" if key in _OPPOSITES else "")
        return click.option(flags, key, is_flag=True, default=None, help=text)
    if choices:
        metavar, text = "NAME", f"{text}: {', '.join(choices)}"
    else:
        metavar = _METAVARS.get(key, "COLUMN" if key.endswith("column") else "NUMBER")
    if field.default is not None:
        text += f" [{field.default}]"
    if key == "where":
        # Were a second filter to replace the first, rows would be kept without a word.
        return click.option("--where", multiple=True, metavar=metavar, help=text, callback=_all_of)
    # Values stay text here. The schema converts them, so 1e4 works as it does in a config.
    return click.option(_flag(key), key, metavar=metavar, help=text)


def _all_of(ctx: click.Context, parameter: click.Parameter, values: tuple[str, ...]) -> str | None:
    return " and ".join(values) if values else None
