"""Numbers as people write them: decimal points or commas, with or without grouped thousands."""

import re
from contextlib import suppress

import numpy as np

from fadeout.errors import InputError
from fadeout.networks.file_options import Decimal, FileOptions
from fadeout.readers.tables.labels import missing_cells
from fadeout.support.wording import line_error, quoted

_MARKS: dict[Decimal, tuple[str, str]] = {"point": (".", ","), "comma": (",", ".")}
_SPELLINGS = {
    name: re.compile(
        rf"[-+]?((\d+|[1-9]\d{{0,2}}([{group} ']\d{{3}})+)([{mark}]\d*)?|[{mark}]\d+)(e[-+]?\d+)?",
        re.IGNORECASE | re.ASCII,
    )
    for name, (mark, group) in _MARKS.items()
}
#: The advice on an unclear number, for a table that takes no --decimal.
ONE_MARK = "Write it with no mark between thousands, or with a 0 after its last decimal."


def parse_numbers(
    cells: np.ndarray,
    lines: np.ndarray,
    what: str,
    decimal: Decimal | None,
    separator: str = " ",
    if_unclear: str = "Give --decimal point or --decimal comma.",
) -> np.ndarray:
    """Parse a column of bytes. All its cells must use one decimal mark."""
    if not len(cells):
        return np.empty(0)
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
                f"may have decimals or thousands. {if_unclear}",
            )
        decimal = "comma" if not_point[codes].sum() > not_comma[codes].sum() else "point"
    refuse(np.isnan(readings[decimal]), f"lacks the decimal {decimal}. Use one mark throughout.")
    return readings[decimal][codes]


def check_filled(cells: np.ndarray, lines: np.ndarray, what: str) -> None:
    for line in lines[missing_cells(cells)][:1]:
        raise line_error(line, f"the {what} is missing. Fill it in or delete the row.")


def parse_weights(
    cells: np.ndarray, lines: np.ndarray, what: str, options: FileOptions, separator: str
) -> np.ndarray:
    """As `parse_numbers`, with NaN for a missing cell if those are to be taken as 0."""
    if not options.missing_as_zero:
        try:
            return parse_numbers(cells, lines, what, options.decimal, separator)
        except InputError:
            for row in np.flatnonzero(missing_cells(cells))[:1]:
                shown = quoted(cells[row].decode())
                raise line_error(
                    lines[row],
                    f"a cell is empty or missing: the {what} {shown} is not a number. Write one, "
                    "or give --missing-as-zero if it means no edge.",
                ) from None
            raise
    known = ~missing_cells(cells)
    weights = np.full(len(cells), np.nan)
    weights[known] = parse_numbers(cells[known], lines[known], what, options.decimal, separator)
    return weights


def _read(text: str, decimal: Decimal) -> float:
    if not _SPELLINGS[decimal].fullmatch(text):
        return np.nan
    mark, group = _MARKS[decimal]
    return float(re.sub(f"[{group} ']", "", text).replace(mark, "."))
