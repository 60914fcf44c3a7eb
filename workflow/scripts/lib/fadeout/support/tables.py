"""CSV tables whose text stays text in a spreadsheet, and which read back unchanged."""

from pathlib import Path
from typing import Any

import pandas as pd

from fadeout.support.storage import atomic_path

#: A spreadsheet takes these to start a formula. The quote is listed so that it can be undone.
_ACTIVE = ("=", "+", "-", "@", "\t", "\r", "'")
#: Columns of names, which may look like numbers.
_TEXT_COLUMNS = dict.fromkeys(
    ("label", "file", "node", "start", "notes", "reasons", "panel", "series", "sample_file"), str
)


def write_table(table: pd.DataFrame, path: Path) -> None:
    with atomic_path(path) as scratch:
        _map_text(table, as_text).to_csv(scratch, index=False, lineterminator="\n")


def read_table(path: Path) -> pd.DataFrame:
    table = pd.read_csv(
        path,
        dtype=_TEXT_COLUMNS,
        keep_default_na=False,
        na_values=[""],
        low_memory=False,
    )
    return _map_text(table, lambda text: text.removeprefix("'"))


def as_text(text: str) -> str:
    return f"'{text}" if text.startswith(_ACTIVE) else text


def _map_text(table: pd.DataFrame, change: Any) -> pd.DataFrame:
    table = table.copy()
    for column in table.select_dtypes(exclude=["number", "bool"]):
        table[column] = table[column].map(lambda v: change(v) if isinstance(v, str) else v)
    return table
