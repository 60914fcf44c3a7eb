"""The part of a caption that only the results can tell: which methods gave them."""

import pandas as pd

from fadeout.methods.registry import METHODS


def _methods(frame: pd.DataFrame) -> str:
    """The methods that gave these rows."""
    used = (name for cell in frame["method_used"].dropna() for name in cell.split("+"))
    return ", ".join(dict.fromkeys(METHODS[n].label if n in METHODS else n for n in used))


def method_sentence(table: pd.DataFrame) -> str:
    """Empty for a table that no extinction method made."""
    if "method_used" not in table:
        return ""
    is_check = table.reindex(columns=["role"])["role"] == "check"
    parts = {"Methods": table[~is_check], "Black stars repeat a point with": table[is_check]}
    labels = {words: _methods(rows) for words, rows in parts.items()}
    return " ".join(f"{words}: {label}." for words, label in labels.items() if label)
