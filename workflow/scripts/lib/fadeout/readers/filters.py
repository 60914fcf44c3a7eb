"""Which rows meet the conditions of a filter."""

import operator
import re
from typing import NamedTuple

import numpy as np

from fadeout.errors import InputError
from fadeout.networks.conditions import Condition
from fadeout.networks.file_options import DateOrder, Decimal
from fadeout.readers.files.text import tidy
from fadeout.readers.moments import SECONDS_A_DAY, is_moment, parse_moments
from fadeout.readers.tables.labels import distinct_texts
from fadeout.readers.tables.layout import is_missing, is_number
from fadeout.readers.tables.numbers import parse_numbers
from fadeout.support.wording import LineError, counted, line_error, quoted, some

_COMPARE = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "!=": operator.ne,
}


class Style(NamedTuple):
    """What is known of how the cells are written."""

    decimal: Decimal | None = None
    separator: str = " "
    date_order: DateOrder | None = None


_UNSTATED = Style()


def rows_meeting(
    conditions: list[Condition],
    columns: list[np.ndarray],
    lines: np.ndarray,
    notes: list[str],
    style: Style = _UNSTATED,
) -> np.ndarray:
    """`columns` holds the cells that each condition tests. A missing value is in no range."""
    kept = np.ones(len(lines), bool)
    for condition, cells in zip(conditions, columns, strict=True):
        texts, first_lines, codes = distinct_texts(cells, lines)
        meets = _meets(condition, texts, first_lines, style)[codes]
        unknown = np.count_nonzero(np.array(list(map(is_missing, texts)))[codes] & kept & ~meets)
        notes.append(
            f"Kept {np.count_nonzero(kept & meets):,} of {counted(kept.sum(), 'row')} where "
            f"{quoted(str(condition))}{f'; {unknown:,} had no value' if unknown else ''}."
        )
        kept &= meets
        if not kept.any():
            raise InputError(
                f"no row is left by the filter {quoted(str(condition))}. That column holds "
                f"{some(sorted(texts))}. Correct the filter."
            )
    return kept


def _meets(condition: Condition, texts: list[str], lines: np.ndarray, style: Style) -> np.ndarray:
    compare, is_range = _COMPARE[condition.sign], condition.sign not in ("=", "!=")
    value = tidy(condition.value).replace("−", "-")
    known = ~np.array(list(map(is_missing, texts)))
    present = [text.replace("−", "-") for text, use in zip(texts, known, strict=True) if use]
    values = np.full(len(texts), np.nan)
    if is_moment(value):
        try:
            values[known], limit = _moments(present, lines[known], value, style.date_order)
            return compare(values, limit)
        except InputError:
            # To find a cell that is spelled like the value, nobody need know which day it means.
            if is_range or value not in texts or any(t.startswith(f"{value} ") for t in texts):
                raise
    elif is_number(value) and (is_range or all(map(is_number, present))):
        if not re.fullmatch(r"[^,.]*\.?[^,.]*", value):
            raise InputError(f"write {quoted(value)} in the filter with a decimal point only.")
        cells = np.array([text.encode() for text in present], bytes)
        values[known] = parse_numbers(
            cells, lines[known], "filtered value", style.decimal, style.separator
        )
        return compare(values, float(value))
    if is_range:
        raise InputError(
            f"the filter compares with {quoted(value)}. Give a number, a date such as "
            "2024-03-01, or a time such as 08:30."
        )
    if value not in texts and not is_missing(value):
        raise InputError(
            f"no row has the filter's value {quoted(value)}. That column holds "
            f"{some(sorted(texts))}. Correct the filter."
        )
    return np.array([compare(text, value) for text in texts])


def _moments(
    texts: list[str], lines: np.ndarray, value: str, order: DateOrder | None
) -> tuple[np.ndarray, float]:
    """The cells and the value in seconds, of the part that it names: the day, the time, or both."""
    try:
        (day,), (clock,), (zone,) = parse_moments([value], np.zeros(1), order)
    except LineError as error:
        raise InputError(f"in the filter, {error.problem}") from None
    if not np.isnan(zone):
        raise InputError(f"write {quoted(value)} in the filter without a time zone.")
    # A time of day is the same whichever number is the month.
    days, clocks, zones = parse_moments(texts, lines, order, days_matter=not np.isnan(day))
    for row in np.flatnonzero(~np.isnan(zones) | (np.isnan(days) & ~np.isnan(day)))[:1]:
        raise line_error(
            lines[row],
            f"{quoted(texts[row])} cannot be compared with {quoted(value)}. Write times in the "
            "file as 2024-03-01 08:30, without a time zone.",
        )
    if np.isnan(clock):
        return days, day
    clocks = np.nan_to_num(clocks)
    if np.isnan(day):
        return clocks, clock
    return SECONDS_A_DAY * days + clocks, SECONDS_A_DAY * day + clock
