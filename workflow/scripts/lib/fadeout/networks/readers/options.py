"""How to read a network file. Light to import, because the config check uses it."""

from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

Format = Literal["edges", "pajek", "metis", "mtx", "graphml", "gml", "matrix"]
Repeats = Literal["sum", "mean", "max"]
Decimal = Literal["point", "comma"]


class FileOptions(BaseModel):
    """None leaves the matter to the file, and the reader reports what it did."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    format: Format | None = Field(
        default=None, description="file format, if the name does not tell"
    )
    directed: bool | None = Field(default=None, description="whether edges have a direction")
    weighted: bool | None = Field(default=None, description="whether to use the edges' weights")
    repeats: Repeats | None = Field(
        default=None, description="how to merge a repeated edge's weights"
    )
    node_table: str | None = Field(
        default=None, description="table of infectiousness and susceptibility"
    )
    source_column: str | int | None = Field(default=None, description="name, or position from 1")
    target_column: str | int | None = Field(default=None, description="name, or position from 1")
    weight_column: str | int | None = Field(default=None, description="name, or position from 1")
    header: bool | None = Field(default=None, description="whether the first row names the columns")
    decimal: Decimal | None = Field(
        default=None, description="decimal mark, where 1,234 is ambiguous"
    )
    encoding: str | None = Field(default=None, description="text encoding, such as cp1251")
    sheet: str | int | None = Field(
        default=None, description="workbook sheet: name, or position from 1"
    )
