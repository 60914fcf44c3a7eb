"""Which columns of a contact list hold the times, and what times they are."""

import re

import numpy as np

from fadeout.errors import InputError
from fadeout.networks.file_options import FileOptions
from fadeout.readers.moments import SECONDS_A_DAY, is_date, is_moment, parse_moments
from fadeout.readers.tables.columns import sampled, without_index
from fadeout.readers.tables.evidence import UNIX_TIMES, Column
from fadeout.readers.tables.header import (
    TIME,
    counts_columns,
    find_columns,
    matching,
    reference,
)
from fadeout.readers.tables.labels import distinct_texts
from fadeout.readers.tables.layout import cell_at, is_missing
from fadeout.readers.tables.numbers import parse_numbers
from fadeout.readers.tables.table import Table
from fadeout.support.wording import line_error, quoted

_SECONDS = {"seconds": 1, "minutes": 60, "hours": 3600, "days": SECONDS_A_DAY}
_TIME_NAMES = rf"{TIME}|(time)?step|time(in)?(s|secs?|seconds|min|minutes|h|hours|days)"
_PACKED_DATE = re.compile(r"((?:19|20)\d\d)(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])")
#: Over 3,000 years. Beyond it, a float no longer holds a time to the millisecond.
_MOST_SECONDS = 1e11


def time_columns(table: Table, taken: list[int], options: FileOptions) -> tuple[int, ...]:
    """One column, or a date and a time of day. `taken` are the ends, and then any weights."""
    if not options.timed:
        return ()
    if options.time_column is not None:
        asked = find_columns(table, options.time_column)
        for column in set(asked) & set(taken):
            raise InputError(
                f"{table.name(column)} holds nodes or weights. Give another --time-column."
            )
        return asked
    others = [c for c in without_index(table, table.used_columns()) if c not in taken]
    columns = {c: values for c, values in sampled(table, others).items() if values.kind != "text"}
    dated = [c for c, values in columns.items() if values.kind == "moment"]
    if table.header and any(table.header) and not counts_columns(table.header):
        found = [c for c in others if c in dated or c in matching(table.header, _TIME_NAMES)]
    else:
        found = [c for c in columns if c in dated or c < min(taken) or _tells_time(columns[c])]
    with_day = sorted(is_date(cell_at(table.rows[0], column)) for column in found)
    if len(found) == 1 or (found == dated and with_day == [False, True]):
        return tuple(found)
    if not (offers := found or list(columns)):
        raise InputError("has no column of times. Add one, or leave out --timed.")
    flags = " or ".join(f"--time-column {reference(table, column)}" for column in offers[:3])
    joined = ", or join a day and a time with +" if found else ". If none does, leave out --timed"
    raise InputError(f"it is unclear which column holds the times. Give {flags}{joined}.")


def parse_times(
    table: Table,
    columns: dict[int, np.ndarray],
    lines: np.ndarray,
    options: FileOptions,
    notes: list[str],
) -> np.ndarray:
    """Each row's time in seconds, counted from some midnight."""
    seconds, dates, counts = np.zeros(len(lines)), 0, 0
    for column, cells in columns.items():
        texts, first_lines, codes = distinct_texts(cells, lines)
        for text, line in zip(texts, first_lines, strict=True):
            if is_missing(text):
                raise line_error(line, "the time is missing. Fill it in or delete the row.")
        if options.time_unit in (None, "days") and all(map(_PACKED_DATE.fullmatch, texts)):
            texts = [_PACKED_DATE.sub(r"\1-\2-\3", text) for text in texts]
        if is_moment(texts[0]):
            seconds += _written_times(texts, first_lines, options)[codes]
            dates += is_date(texts[0])
        else:
            seconds += _counted_times(table, column, texts, first_lines, options)[codes]
            counts += 1
    names = " and ".join(map(table.name, columns))
    if max(dates, counts, len(columns) - dates - counts) > 1:
        raise InputError(f"{names} are not a day and a time. Give one of them as --time-column.")
    if options.time_unit and not counts:
        notes.append("Did not need --time-unit: the times are dates or times of day.")
    how = f", in {options.time_unit}" if counts else "" if dates else ", as times of one day"
    notes.append(f"Took the times from {names}{how}.")
    return seconds


def _tells_time(column: Column) -> bool:
    """After the ends, a column of other numbers is as likely to hold weights."""
    return column.rises or _are_unix_times(column.known)


def _are_unix_times(values: np.ndarray) -> bool:
    return bool(UNIX_TIMES[0] < values.min() and values.max() < UNIX_TIMES[1])


def _written_times(texts: list[str], lines: np.ndarray, options: FileOptions) -> np.ndarray:
    days, clocks, zones = parse_moments(texts, lines, options.date_order)
    for part, name in ((days, "a date"), (zones, "a time zone")):
        for row in np.flatnonzero(np.isnan(part) != np.isnan(part[0]))[:1]:
            raise line_error(
                lines[row],
                f"only one of {quoted(texts[row])} and {quoted(texts[0])} has {name}. Write all "
                "the times alike.",
            )
    seconds = SECONDS_A_DAY * np.nan_to_num(days) + np.nan_to_num(clocks) - np.nan_to_num(zones)
    # Midnight is that of the zone in which the study starts.
    return seconds + np.nan_to_num(zones[np.argmin(seconds)])


def _counted_times(
    table: Table, column: int, texts: list[str], lines: np.ndarray, options: FileOptions
) -> np.ndarray:
    cells = np.array([text.encode() for text in texts])
    values = parse_numbers(cells, lines, "time", options.decimal, table.separator)
    unit = options.time_unit
    for row in np.flatnonzero(~(np.abs(values) < _MOST_SECONDS / _SECONDS[unit or "seconds"]))[:1]:
        raise line_error(
            lines[row],
            f"the time {quoted(texts[row])} is thousands of years in {unit or 'seconds'}. Correct "
            "it or --time-unit. If the times are in milliseconds, divide them by 1,000.",
        )
    if unit is None:
        rest = " if they are Unix times" if _are_unix_times(values) else ", minutes, hours or days"
        raise InputError(
            f"the times in {table.name(column)} are plain numbers, such as {quoted(texts[0])}. "
            f"Give --time-unit seconds{rest}."
        )
    # To the microsecond, so that 0.1 days and 8640 seconds are one time.
    return np.round(values * _SECONDS[unit], 6)
