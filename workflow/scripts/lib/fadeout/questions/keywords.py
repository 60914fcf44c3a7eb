"""The keywords of a question's Python function, which follow from its request. Light to import."""

import inspect
import textwrap
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo
from pydantic_core import PydanticUndefined

from fadeout.questions.run_options import RunOptions
from fadeout.support.options import usage

Function = TypeVar("Function", bound=Callable[..., Any])

#: Docstrings are wrapped to fit the lines of `signatures.pyi`.
_WIDTH = 96
_PROGRESS = "Called now and then with the fraction done and a line of text."


def keywords_of(schema: type[BaseModel]) -> dict[str, tuple[str, FieldInfo]]:
    """By keyword, the key that the schema takes it under, and its field."""
    return {
        usage(field).keyword or name: (field.alias or name, field)
        for name, field in schema.model_fields.items()
    }


def takes(schema: type[BaseModel], *run_options: str) -> Callable[[Function], Function]:
    """Spell out the `**options` of `function(network, **options)` in its signature and docstring.

    The docstring must have a section `Returns`, before which that of the arguments goes.
    """
    fields = {key: f for key, (_, f) in keywords_of(schema).items() if not usage(f).refused}
    # Those about the infection come first, and then how hard to work.
    fields = dict(sorted(fields.items(), key=lambda item: not usage(item[1]).section))
    fields |= {key: RunOptions.model_fields[key] for key in run_options}

    def decorate(function: Any) -> Any:
        signature = inspect.signature(function)
        network, options = signature.parameters.values()
        named = [
            _parameter(key, field.get_default(), _type(field)) for key, field in fields.items()
        ]
        named.append(_parameter("progress", None, "Callable[[float, str], None] | None"))
        function.__signature__ = signature.replace(parameters=[network, *named, options])
        meanings = {
            "network": "A `Network`, or a file, graph, table or matrix that `read_network` takes.",
            **{key: _meaning(field) for key, field in fields.items()},
            "progress": _PROGRESS,
            "**options": "How to read the network, as in `read_network`.",
        }
        lines = (
            textwrap.fill(f"    {key}: {text}", _WIDTH, subsequent_indent=" " * 8)
            for key, text in meanings.items()
        )
        arguments = "\n".join(["Args:", *lines, "", "Returns:"])
        function.__doc__ = inspect.cleandoc(function.__doc__ or "").replace("Returns:", arguments)
        return function

    return decorate


def _parameter(name: str, default: Any, annotation: str) -> inspect.Parameter:
    kind, required = inspect.Parameter.KEYWORD_ONLY, default is PydanticUndefined
    default = inspect.Parameter.empty if required else default
    return inspect.Parameter(name, kind, default=default, annotation=annotation)


def _type(field: FieldInfo) -> str:
    if given := usage(field).python_type:
        return given
    kinds = get_args(field.annotation) if get_origin(field.annotation) else (field.annotation,)
    names = {bool: "bool", int: "int", float: "float", Path: "str | Path", type(None): "None"}
    spelled = [names.get(kind, "str") for kind in kinds]
    # A share may be written "30%".
    spelled = ["float", "str", *spelled] if usage(field).metavar == "SHARE" else spelled
    return " | ".join(dict.fromkeys(spelled))


def _meaning(field: FieldInfo) -> str:
    text = field.description or ""
    return f"{text[:1].upper()}{text[1:]}. {usage(field).more}".strip()
