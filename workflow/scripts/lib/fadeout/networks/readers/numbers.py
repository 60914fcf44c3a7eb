"""Numbers as people write them: decimal points or commas, with or without grouped thousands."""

import re
from contextlib import suppress

import numpy as np

from fadeout.networks.readers.options import Decimal
from fadeout.networks.readers.wording import line_error, quoted

_MARKS: dict[Decimal, tuple[str, str]] = {"point": (".", ","), "comma": (",", ".")}
_SPELLINGS = {
    name: re.compile(
        rf"[-+]?((\d+|[1-9]\d{{0,2}}([{group} ']\d{{3}})+)([{mark}]\d*)?|[{mark}]\d+)(e[-+]?\d+)?",
        re.IGNORECASE | re.ASCII,
    )
    for name, (mark, group) in _MARKS.items()
}


def parse_numbers(
    cells: np.ndarray, lines: np.ndarray, what: str, decimal: Decimal | None, separator: str = " "
) -> np.ndarray:
    """Parse a column of bytes. All its cells must use one decimal mark."""
    # Between semicolons, 1.234 may well be a thousand and more.
    if decimal == "point" or (decimal is None and separator != ";"):
        with suppress(ValueError):
            return cells.astype(float)
    spellings, first_rows, codes = np.unique(cells, return_index=True, return_inverse=True)
    texts = [cell.decode().strip().replace("−", "-") for cell in spellings]
    readings = {name: np.array([_read(text, name) for text in texts]) for name in _MARKS}

    def refuse(faulty: np.ndarray, problem: str) -> None:
        if faulty.any():
            first = np.flatnonzero(faulty)[np.argmin(first_rows[faulty])]
            raise line_error(
                lines[first_rows[first]], f"the {what} {quoted(texts[first])} {problem}"
            )

    not_point, not_comma = np.isnan(readings["point"]), np.isnan(readings["comma"])
    refuse(not_point & not_comma, "is not a number. Write a plain number there.")
    if decimal is None:
        if not (not_point | not_comma).any():
            refuse(
                readings["point"] != readings["comma"],
                "may have decimals or thousands. Give --decimal point or --decimal comma.",
            )
        decimal = "comma" if not_point[codes].sum() > not_comma[codes].sum() else "point"
    refuse(np.isnan(readings[decimal]), f"lacks the decimal {decimal}. Use one mark throughout.")
    return readings[decimal][codes]


def _read(text: str, decimal: Decimal) -> float:
    if not _SPELLINGS[decimal].fullmatch(text):
        return np.nan
    mark, group = _MARKS[decimal]
    return float(re.sub(f"[{group} ']", "", text).replace(mark, "."))
