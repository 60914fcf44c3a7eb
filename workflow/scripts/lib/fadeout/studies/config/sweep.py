"""Sweep axes: every list or range in a block, and every combination of their values."""

import math
from collections.abc import Mapping
from itertools import product
from typing import Any

from pydantic import BaseModel, ConfigDict, Field

from fadeout.errors import InputError
from fadeout.networks.generators import takes_whole_number
from fadeout.support.limits import MAX_SWEEP_POINTS
from fadeout.support.validation import Schema, as_mapping, check_keys, key_types, validate


class Range(BaseModel):
    """Evenly spaced values, both ends included."""

    model_config = ConfigDict(allow_inf_nan=False)

    start: float = Field(alias="from")
    stop: float = Field(alias="to")
    count: int = Field(ge=2, le=MAX_SWEEP_POINTS)
    log: bool = False


def sweep(schema: type[Schema], block: Mapping[str, Any], where: str) -> list[Schema]:
    types = key_types(schema)
    check_keys(block, types, where)
    axes = {key: _axis(value, int in types[key], f"{where}.{key}") for key, value in block.items()}
    return [validate(schema, values, where) for values in _combinations(axes, where)]


def sweep_arguments(network: Mapping[str, Any], where: str) -> list[dict[str, Any]]:
    """Every combination of the arguments of a network block's generator."""
    arguments, place = network["arguments"], f"{where}.arguments"
    generators = as_list(network.get("generator"), f"{where}.generator")
    axes = {
        key: _axis(
            value,
            isinstance(value, Mapping) and any(takes_whole_number(str(g), key) for g in generators),
            f"{place}.{key}",
        )
        for key, value in arguments.items()
    }
    return _combinations(axes, where)


def _combinations(axes: dict[str, list[Any]], where: str) -> list[dict[str, Any]]:
    check_sweep_size(math.prod(map(len, axes.values())), where)
    return [dict(zip(axes, values, strict=True)) for values in product(*axes.values())]


def check_sweep_size(points: int, where: str) -> None:
    if points > MAX_SWEEP_POINTS:
        raise InputError(
            f"{where}: the sweep has {points:,} points, and the limit is {MAX_SWEEP_POINTS:,}. "
            "Shorten a list, or split the study."
        )


def as_list(value: Any, where: str) -> list[Any]:
    if not isinstance(value, list | tuple):
        return [value]
    if not value:
        raise InputError(f"{where}: the list is empty. Give a value, or remove the key.")
    return list(value)


def _axis(value: Any, whole: bool, where: str) -> list[Any]:
    if not isinstance(value, Mapping):
        return as_list(value, where)
    span = validate(Range, as_mapping(value, where), where)
    if span.log and min(span.start, span.stop) <= 0:
        raise InputError(f"{where}: a logarithmic range needs `from` and `to` above 0.")
    fractions = [step / (span.count - 1) for step in range(span.count)]
    if span.log:
        values = [span.start * (span.stop / span.start) ** part for part in fractions]
    else:
        # Rounded, so that a value is the same point whether it comes from a range or a list.
        values = [round(span.start + (span.stop - span.start) * part, 14) for part in fractions]
    return [round(value) if whole else float(f"{value:.12g}") + 0.0 for value in values]
