"""The config's JSON Schema, for editors and the workflow catalogue.

It knows every key and its type. Which keys go together is left to fadeout's own check.
"""

from typing import Any

import yaml
from pydantic import BaseModel

from fadeout.networks.spec import NetworkSpec
from fadeout.studies.config.plot import Plot
from fadeout.studies.config.schema import STUDY_NAME, Config
from fadeout.studies.config.study import MODELS, Options
from fadeout.studies.config.sweep import Range
from fadeout.studies.models.outbreak import ScenarioParameters

Json = dict[str, Any]

_NOTICE = "# `make docs` writes this file from the code. Edit the code, and not the file.\n"
#: YAML reads 1e4 and 20% as text.
_NUMBER = {"type": ["number", "string", "null"], "pattern": r"^[-+]?[0-9.]+([eE][-+]?[0-9]+)? ?%?$"}
_KINDS: dict[str, Json] = {
    "number": _NUMBER,
    "integer": _NUMBER,
    "boolean": {"type": ["boolean", "null"]},
}
_TEXT: Json = {"type": ["string", "number", "null"]}


def text() -> str:
    case = _properties(Options) | {"network": _one_or_many(_reference("network"))}
    models: list[type[BaseModel]] = [*MODELS.values(), ScenarioParameters]
    for model in models:
        case = _properties(model, swept=True) | case
    del case["model"]
    arguments = {"type": ["object", "null"], "description": "the generator's arguments, by name"}
    whole = {
        "model": {"description": "what the study computes", "enum": [*MODELS, None]},
        "cases": _one_or_many(_reference("case")),
        "plot": _block(_properties(Plot)),
    }
    top = _properties(Config)
    top["run"] |= {"type": ["string", "array", "null"]}
    top["studies"] = {
        "type": "object",
        "description": top["studies"]["description"],
        "propertyNames": {"pattern": f"^{STUDY_NAME}$"},
        "additionalProperties": _reference("study"),
    }
    shared = {key: _reference(f"case/properties/{key}") for key in case}
    schema = {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "description": "A config of fadeout. In a study, any list or range is a sweep axis.",
        **_block(top),
        "$defs": {
            "study": _block(whole | shared),
            "case": _block(case),
            "network": _block(_properties(NetworkSpec, swept=True) | {"arguments": arguments}),
            "number": _NUMBER,
            "range": _block(_properties(Range)) | {"type": "object"},
        },
    }
    return _NOTICE + yaml.dump(
        schema,
        Dumper=_Dumper,
        sort_keys=False,
        allow_unicode=True,
        default_flow_style=None,
        width=100,
    )


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True


def _properties(model: type[BaseModel], swept: bool = False) -> Json:
    found = {}
    for key, field in model.model_json_schema()["properties"].items():
        options = [each for each in field.get("anyOf", [field]) if each.get("type") != "null"]
        kinds = [_KINDS.get(each.get("type"), _TEXT) for each in options]
        value = _TEXT if _TEXT in kinds else kinds[0]
        if choices := options[0].get("enum"):
            value = {"enum": [*choices, None]}
        if value is _NUMBER:
            value = _reference("number")
        if swept:
            # A schedule or a list of nodes can be given in place, as a list within the list.
            item = {} if any(each.get("type") == "array" for each in options) else value
            ranges = [_reference("range")] if _NUMBER in kinds else []
            value = {"anyOf": [value, {"type": "array", "items": item}, *ranges]}
        shown = {name: field[name] for name in ("description", "default") if field.get(name)}
        found[key] = shown | value
    return found


def _block(properties: Json) -> Json:
    return {"type": ["object", "null"], "additionalProperties": False, "properties": properties}


def _one_or_many(schema: Json) -> Json:
    return {"anyOf": [schema, {"type": "array", "items": schema}]}


def _reference(name: str) -> Json:
    return {"$ref": f"#/$defs/{name}"}
