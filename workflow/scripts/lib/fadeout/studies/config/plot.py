"""The keys of a study's own plot, which are seaborn's words."""

from collections.abc import Sequence
from typing import Any

from pydantic import BaseModel, Field, field_validator

from fadeout.errors import InputError
from fadeout.studies.config.formula import Formula
from fadeout.studies.engine.points import Point
from fadeout.studies.models.parameters import Parameters
from fadeout.support.validation import not_one_of

#: The keys that divide the points into series and panels.
GROUPS = ("hue", "style", "col", "row")
#: More panels than this cannot be read on a page.
_MOST_PANELS = 8


class Plot(BaseModel):
    x: str | None = Field(
        None, description="the column along the bottom; by default the first numeric axis"
    )
    y: str | None = Field(
        None,
        description="the result to show, or a formula such as `ln_mte / nodes`; by default the "
        "model's main result",
    )
    hue: str | None = Field(None, description="the column that colours the series")
    style: str | None = Field(None, description="the column that sets their markers and lines")
    col: str | None = Field(None, description="the column that divides panels from left to right")
    row: str | None = Field(None, description="the column that divides panels from top to bottom")
    logx: bool = Field(False, description="make the bottom axis logarithmic")
    logy: bool = Field(False, description="make the side axis logarithmic")

    @field_validator("x", *GROUPS)
    @classmethod
    def _as_column(cls, key: str | None) -> str | None:
        return "method" if key == "methods" else key

    @field_validator("y")
    @classmethod
    def _a_formula(cls, text: str | None) -> str | None:
        return text and Formula(text).text

    def check(self, schema: type[Parameters], points: Sequence[Point], where: str) -> None:
        rows = [point.requested() for point in points]
        requested = {key for row in rows for key, value in row.items() if value is not None}
        settings = {key for point in points for key in point.setting()} & requested
        words = {key for row in rows for key, value in row.items() if isinstance(value, str)}
        results = {*schema.RESULTS, *({"r0", "beta"} & schema.model_fields.keys())}
        named: list[tuple[str, Any, set[str]]] = [("x", self.x, requested | results)]
        numeric = (requested - words) | results
        named += [("y", name, numeric) for name in (Formula(self.y).columns if self.y else ())]
        named += [(key, getattr(self, key), settings) for key in GROUPS]
        for key, column, known in named:
            measured = key not in GROUPS and str(column).startswith("realized_")
            if key in GROUPS and column in requested - settings:
                raise InputError(f"{where}.{key}: {column} differs in every sample. Use it as x.")
            if column is not None and column not in known and not measured:
                raise InputError(f"{where}.{key}: {not_one_of('column', column, known)}")
        for key, column in (("col", self.col), ("row", self.row)):
            if column and (count := len({row.get(column) for row in rows})) > _MOST_PANELS:
                raise InputError(
                    f"{where}.{key}: {column} has {count} values, and at most {_MOST_PANELS} "
                    "panels fit. Use it as x or hue."
                )
