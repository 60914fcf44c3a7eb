"""Every key of a config, from the schemas that check it."""

import json
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from pydantic import BaseModel

from fadeout.networks.spec import NetworkSpec
from fadeout.studies.config.plot import Plot
from fadeout.studies.config.schema import Config
from fadeout.studies.config.study import MODELS, Options
from fadeout.studies.models.outbreak import ScenarioParameters
from manual.reference import commands
from manual.reference.markdown import entries, listed

_WIDEST = 16
_ABOUT = """\
The keys that are only named here are [options of the commands](commands.md), with `_` in place of
`-`. A flag takes `true` or `false`, and `methods` stands for `--method`. Defaults are in brackets.\
"""
#: The keys that hold a study together, and so belong to no schema.
_STRUCTURE = [
    ("`model`", f"what the study computes: {listed(MODELS)} [`sis`]"),
    ("`network`", "a block of the [network's keys](#network), or a list of such blocks"),
    ("`cases`", "blocks that are each laid over the study, and swept in turn"),
    ("`plot`", "a block of the [plot's keys](#plot)"),
]


def page() -> Iterator[str]:
    yield from ("# Config keys", _ABOUT)
    yield from ("## Top level", entries(_rows(Config)))
    yield from ("## Every study", entries([*_STRUCTURE, *_rows(Options)]))
    named = [key for key in _keys(NetworkSpec) if key in commands.keys("network")]
    yield from ("## Network", entries(_rows(NetworkSpec, named)), listed(named))
    yield from ("## Plot", entries(_rows(Plot)))
    takers: dict[str, list[str]] = defaultdict(list)
    own = {}
    for model, schema in (MODELS | {"sis": ScenarioParameters}).items():
        flags = commands.keys("mte" if model == "sis" else model) if model != "network" else set()
        named = [key for key in _keys(schema) if key in flags or key == "methods"]
        for key in named:
            takers[key].append(model)
        own[model] = entries(_rows(schema, named))
    groups = defaultdict(list)
    for key, models in takers.items():
        groups[", ".join(models)].append(key)
    yield from ("## By model", entries((models, listed(keys)) for models, keys in groups.items()))
    for model, text in own.items():
        if text:
            yield from (f"## Model {model}", text)


def _keys(schema: type[BaseModel]) -> dict[str, Any]:
    fields = {field.alias or name: field for name, field in schema.model_fields.items()}
    return {key: field for key, field in fields.items() if key != "model"}


def _rows(schema: type[BaseModel], without: list[str] | None = None) -> Iterator[tuple[str, str]]:
    properties = schema.model_json_schema()["properties"]
    for key, field in _keys(schema).items():
        if key not in (without or ()):
            choices, default = properties[key].get("enum"), properties[key].get("default")
            meaning = (field.description or "") + (f": {listed(choices)}" if choices else "")
            yield f"`{key}`", meaning + _default(default)


def _default(value: Any) -> str:
    text = value if isinstance(value, str) else json.dumps(value)
    # An address or a checksum is too long to show.
    return "" if value is None or value == {} or len(text) > _WIDEST else f" [`{text}`]"
