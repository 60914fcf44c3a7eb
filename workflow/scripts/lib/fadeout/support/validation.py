"""Check one block of a config against its schema, with messages that name the key and the fix."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError

from fadeout.errors import InputError

Schema = TypeVar("Schema", bound=BaseModel)


def is_null(value: Any) -> bool:
    """Nested `--config` values arrive as text, so null has several spellings."""
    return value is None or value in ("null", "None", "~")


def not_one_of(kind: str, given: Any, choices: Iterable[str]) -> str:
    names = sorted(choices)
    spellings = {name.replace("0", "o"): name for name in names}
    nearest = get_close_matches(str(given).lower().replace("0", "o"), spellings, n=1, cutoff=0.5)
    if nearest:
        return f"unknown {kind} {given!r}. Did you mean {spellings[nearest[0]]!r}?"
    return f"unknown {kind} {given!r}. Choose from: {', '.join(names)}."


def as_mapping(block: Any, where: str) -> dict[str, Any]:
    if not isinstance(block, Mapping):
        raise InputError(f"{where}: expected lines of `key: value`, not {_shown(block)}.")
    return {str(key): value for key, value in block.items()}


def check_keys(block: Mapping[str, Any], known: Iterable[str], where: str) -> None:
    known = set(known)
    for key in block:
        if key not in known:
            raise InputError(f"{where}: {not_one_of('key', key, known)}")


@cache
def key_types(schema: type[BaseModel]) -> dict[str, tuple[Any, ...]]:
    """The types that each config key of a schema takes."""
    return {
        field.alias or name: get_args(field.annotation) or (field.annotation,)
        for name, field in schema.model_fields.items()
    }


def validate(schema: type[Schema], block: Mapping[str, Any], where: str) -> Schema:
    """A null value leaves the key at its default."""
    types = key_types(schema)
    check_keys(block, types, where)
    given = {
        key: _as_meant(value, types[key]) for key, value in block.items() if not is_null(value)
    }
    try:
        return schema.model_validate(given)
    except ValidationError as error:
        problem = error.errors()[0]
        place = ".".join([where, *map(str, problem["loc"][:1])])
        if problem["type"] == "value_error":
            message = str(problem["ctx"]["error"])
        elif problem["type"] == "missing":
            message = "this key is required."
        else:
            message = f"{problem['msg'].removeprefix('Input ')}, not {_shown(problem['input'])}."
        raise InputError(f"{place}: {message}") from None


def _shown(value: Any) -> str:
    """A list of thousands would bury the message."""
    return text if len(text := repr(value)) <= 100 else f"{text[:97]}..."


def _as_meant(value: Any, types: tuple[Any, ...]) -> Any:
    """Undo YAML's guesses: it reads `1e4` as text, `yes` as a flag and `2024` as a number."""
    numeric = int in types or float in types
    if isinstance(value, bool):
        return value if bool in types else str(value)
    if isinstance(value, int | float) and (str in types or Path in types) and not numeric:
        return str(value)
    if isinstance(value, str) and numeric and str not in types and not value.isdigit():
        try:
            return float(value)
        except ValueError:
            return value
    return value
