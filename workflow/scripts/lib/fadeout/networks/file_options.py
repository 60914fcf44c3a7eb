"""How to read a network file. Light to import, because the config check uses it."""

from collections.abc import Iterable
from typing import Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, field_validator, model_validator

from fadeout.errors import InputError
from fadeout.networks.conditions import Condition, parse_conditions
from fadeout.support.options import option

Format = Literal[
    "edges", "pajek", "metis", "mtx", "graphml", "gml", "matrix", "gexf", "dl", "adjlist"
]
Repeats = Literal["sum", "mean", "max"]
Decimal = Literal["point", "comma"]
TimeUnit = Literal["seconds", "minutes", "hours", "days"]
DateOrder = Literal["dmy", "mdy", "ymd"]

TABLE_OPTIONS = ("source_column", "target_column", "header", "skip_unpaired")


class FileOptions(BaseModel):
    """None leaves the matter to the file, and the reader reports what it did."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    format: Format | None = Field(
        default=None, description="file format, if the name does not tell"
    )
    directed: bool | None = option(None, "whether edges have a direction", opposite="undirected")
    weighted: bool | None = option(None, "whether to use the edges' weights", opposite="unweighted")
    repeats: Repeats | None = Field(
        default=None, description="how to merge a repeated edge's weights"
    )
    node_table: str | None = option(
        None, "table of the nodes' rates, or of groups such as class", metavar="FILE"
    )
    recovery_column: str | None = Field(
        default=None, description="the node table's column, or node attribute, of recovery rates"
    )
    source_column: str | int | None = Field(
        default=None, description="name, or position from 1; house+member joins two"
    )
    target_column: str | int | None = Field(default=None, description="likewise")
    weight_column: str | int | None = Field(default=None, description="name, or position from 1")
    header: bool | None = option(
        None, "whether the first row names the columns", opposite="no-header"
    )
    decimal: Decimal | None = Field(
        default=None, description="decimal mark, where 1,234 is ambiguous"
    )
    encoding: str | None = option(None, "text encoding, such as cp1251", metavar="NAME")
    sheet: str | int | None = option(
        None, "workbook sheet: name, or position from 1", metavar="SHEET"
    )
    member: str | None = option(
        None, "which file of an archive, or array of a .npz or .mat file", metavar="NAME"
    )
    where: str | None = option(
        None, 'keep the rows that meet this, such as "distance < 10"', metavar="CONDITION"
    )
    cutoff: float | None = Field(
        default=None, allow_inf_nan=False, description="the value of the word cutoff in a filter"
    )
    skip_unpaired: bool | None = option(
        None, "skip rows in which a node is empty or NA", opposite="no-skip-unpaired"
    )
    missing_as_zero: bool | None = Field(
        default=None, description="take an empty or NA weight or matrix entry as no edge"
    )
    timed: bool | None = Field(default=None, description="keep the time of each contact")
    time_column: str | int | None = Field(
        default=None, description="name, or position from 1; date+time joins two"
    )
    time_unit: TimeUnit | None = Field(
        default=None, description="the unit of times that are plain numbers"
    )
    date_order: DateOrder | None = Field(
        default=None, description="order of day, month and year, where 01/03/2024 is ambiguous"
    )

    def conditions(self) -> list[Condition]:
        return parse_conditions(self.where, self.cutoff)

    def refuse(self, names: Iterable[str], what: str) -> None:
        """An option that cannot apply must not look as if it had."""
        for name in names:
            if getattr(self, name) is not None:
                raise InputError(f"{what}. Leave out --{name.replace('_', '-')}.")

    @field_validator("where", mode="before")
    @classmethod
    def _join_conditions(cls, value: Any) -> Any:
        return (" and ".join(map(str, value)) or None) if isinstance(value, list | tuple) else value

    @field_validator("source_column", "target_column", "time_column", mode="before")
    @classmethod
    def _join_columns(cls, value: Any) -> Any:
        return "+".join(map(str, value)) if isinstance(value, list | tuple) else value

    @model_validator(mode="after")
    def _check_filter(self) -> Self:
        self.conditions()
        return self

    @model_validator(mode="after")
    def _check_timing(self) -> Self:
        for key in ("time_column", "time_unit"):
            if getattr(self, key) is not None and not self.timed:
                raise ValueError(f"{key} is for timed contacts; give --timed too, or leave it out")
        if self.timed and self.repeats not in (None, "sum"):
            raise ValueError(
                f"timed contacts add up for each pair; leave out repeats: {self.repeats}"
            )
        return self
