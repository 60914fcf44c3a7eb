"""The stub from which editors learn the questions' keywords, since they do not run the code."""

import inspect
import textwrap

import fadeout

_QUESTIONS = "mte", "survival", "nodes", "eliminate"
_HEAD = """\
# `make docs` writes this file, for editors. Edit the options in their schemas, and not here.

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from fadeout.methods.result import Estimate
from fadeout.questions.results import Elimination, NodeValues, Survival
"""


def stub() -> str:
    return "\n".join([_HEAD, *map(_function, _QUESTIONS)])


def _function(name: str) -> str:
    function = getattr(fadeout, name)
    signature = inspect.signature(function)
    _, *named, _ = signature.parameters.values()
    lines = ["network: Any", "*", *map(_parameter, named), "**options: Any"]
    body = "".join(f"    {line},\n" for line in lines)
    text = textwrap.indent(f'"""{function.__doc__}\n"""\n', "    ")
    return f"def {name}(\n{body}) -> {signature.return_annotation.__name__}:\n{text}"


def _parameter(parameter: inspect.Parameter) -> str:
    given = parameter.default is not parameter.empty
    default = f" = {parameter.default!r}".replace("'", '"') if given else ""
    return f"{parameter.name}: {parameter.annotation}{default}"
