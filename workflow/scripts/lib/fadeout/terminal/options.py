"""Command-line options, made from the schemas in which they are declared."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, Literal, TypeVar, get_args, get_origin

import click
from pydantic import BaseModel
from pydantic.fields import FieldInfo

from fadeout.errors import InputError
from fadeout.networks.file_options import FileOptions
from fadeout.networks.spec import NetworkSpec
from fadeout.support.options import usage
from fadeout.support.validation import key_types, validate

Function = TypeVar("Function", bound=Callable[..., Any])
Schema = TypeVar("Schema", bound=BaseModel)

#: Headings for the options of the network. The others name their own.
_SECTIONS = {
    **dict.fromkeys(NetworkSpec.model_fields, "Generating or changing a network"),
    **dict.fromkeys([*FileOptions.model_fields, "surrogate"], "Reading a network FILE"),
}


class _Option(click.Option):
    def __init__(self, *given: Any, section: str = "", **named: Any) -> None:
        super().__init__(*given, **named)
        self.section = section


class NetworkCommand(click.Command):
    """Lists the many options about the model and the network under headings of their own."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        records: dict[str, list[tuple[str, str]]] = {"Options": []}
        for parameter in self.get_params(ctx):
            if isinstance(parameter, click.Option) and (record := parameter.get_help_record(ctx)):
                title = getattr(parameter, "section", "") or "Options"
                records.setdefault(title, []).append(record)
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
    shown, text = usage(field), field.description or ""
    flag, section = _flag(shown.keyword or key), shown.section or _SECTIONS.get(key, "")
    option = partial(click.option, cls=_Option, section=section, hidden=shown.refused)
    if bool in kinds:
        flags = f"{flag}/--{shown.opposite}" if shown.opposite else flag
        return option(flags, key, is_flag=True, default=None, help=text)
    literals = [value for kind in kinds if get_origin(kind) is Literal for value in get_args(kind)]
    metavar = "COLUMN" if key.endswith("column") else shown.metavar
    if choices := shown.choices or literals:
        metavar, text = "NAME", f"{text}: {', '.join(choices)}"
    if isinstance(field.default, tuple):
        text += f" [{','.join(f'{each:g}' for each in field.default)}]"
    elif field.default is not None and not field.is_required():
        text += f" [{field.default}]"
    option = partial(option, flag, key, metavar=metavar, help=text, required=field.is_required())
    if key == "where":
        # Were a second filter to replace the first, rows would be kept without a word.
        return option(multiple=True, callback=_all_of)
    # Values stay text here. The schema converts them, so 1e4 works as it does in a config.
    return option(type=click.Choice(shown.choices) if shown.choices else str)


def _all_of(ctx: click.Context, parameter: click.Parameter, values: tuple[str, ...]) -> str | None:
    return " and ".join(values) if values else None
