"""Dates and times of day as people write them. The order of day and month is never guessed."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from fadeout.networks.file_options import DateOrder
from fadeout.support.wording import line_error, quoted

SECONDS_A_DAY = 86_400

_MONTHS = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
_CLOCK = re.compile(
    r"(?:^|(?<=\d)T|,?\s+)(?P<hour>\d\d?):(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d(?:[.,]\d+)?))?"
    r"\s*(?:(?P<half>[ap])\.?m\.?)?\s*(?P<zone>Z|UTC|GMT|(?P<ahead>[-+]\d\d):?(?P<more>\d\d)?)?$",
    re.IGNORECASE | re.ASCII,
)
_IN_DIGITS = re.compile(r"(\d{4}|\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d?)", re.ASCII)
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[., ]+)?"
_DAY, _MONTH = r"(?P<day>\d\d?)(?:st|nd|rd|th)?", r"(?P<month>[a-z]{3,9})"
_IN_WORDS = [
    re.compile(_WEEKDAY + pattern, re.IGNORECASE | re.ASCII)
    for pattern in (
        rf"{_DAY}[-/. ]*{_MONTH}[-/., ]*(?P<year>\d{{4}}|\d\d)",
        rf"{_MONTH}[-/. ]*{_DAY}[-/., ]+(?P<year>\d{{4}}|\d\d)",
        rf"(?P<year>\d{{4}})[-/. ]*{_MONTH}[-/. ]*{_DAY}",
    )
]
_ISO = re.compile(r"\d{4}-\d\d-\d\d.")
_FIRST_DAY = date(1970, 1, 1).toordinal()


class Moments(NamedTuple):
    """Each is NaN where the text does not give it."""

    #: Since 1 January 1970.
    days: np.ndarray
    #: Seconds since midnight.
    clocks: np.ndarray
    #: Seconds ahead of UTC.
    zones: np.ndarray


class _Written(NamedTuple):
    #: The day that each possible order of its parts gives. Empty for a time of day alone.
    days: dict[str, int]
    clock: float = np.nan
    zone: float = np.nan


def is_moment(text: str) -> bool:
    return _read(text) is not None


def is_date(text: str) -> bool:
    return bool((written := _read(text)) and written.days)


def parse_moments(
    texts: Sequence[str], lines: np.ndarray, order: DateOrder | None, days_matter: bool = True
) -> Moments:
    """A column has one order of day and month, so a single 25/03/2024 settles it for all."""
    written = []
    orders: list[str] = [order] if order else ["dmy", "mdy", "ymd"]
    for text, line in zip(texts, lines, strict=True):
        if (each := _read(text)) is None:
            raise line_error(
                line, f"{quoted(text)} is not a date or a time. Write it as 2024-03-01 08:30."
            )
        if each.days and not (orders := [name for name in orders if name in each.days]):
            raise line_error(
                line,
                f"{quoted(text)} does not have day and month in the order of "
                f"{'--date-order' if order else 'the dates above it'}. Use one order throughout.",
            )
        written.append(each)
    readings = {name: np.array([w.days.get(name, np.nan) for w in written]) for name in orders}
    days = readings[orders[0]]
    for rival, other in readings.items() if days_matter else ():
        differing = np.flatnonzero(np.abs(other - days) > 0)
        # A short year comes last, unless that would scatter the rows over the years.
        if len(differing) and (rival != "ymd" or _span(other) < _span(days)):
            row = differing[0]
            first, second = (date.fromordinal(int(d[row]) + _FIRST_DAY) for d in (days, other))
            raise line_error(
                lines[row],
                f"{quoted(texts[row])} may be {_spelled(first)} or {_spelled(second)}. Give "
                f"--date-order {orders[0]} or --date-order {rival}, or write it as {first}.",
            )
    return Moments(days, np.array([w.clock for w in written]), np.array([w.zone for w in written]))


def _span(days: np.ndarray) -> float:
    return np.nanmax(days) - np.nanmin(days)


def _spelled(day: date) -> str:
    return f"{day.day} {_MONTHS[day.month - 1].title()} {day.year}"


def _read(text: str) -> _Written | None:
    if _ISO.match(text):
        with suppress(ValueError):
            at = datetime.fromisoformat(text)
            clock = 3600 * at.hour + 60 * at.minute + at.second + at.microsecond / 1e6
            ahead = at.utcoffset()
            zone = np.nan if ahead is None else ahead.total_seconds()
            return _Written(_days(text[:10]), clock, zone)
    if len(text) > 60:
        return None
    if not (found := _CLOCK.search(text)):
        return _Written(days) if (days := _days(text)) else None
    hour, days = int(found["hour"]), _days(text[: found.start()])
    if hour > (12 if found["half"] else 24 if days else 99) or (found.start() and not days):
        return None
    if found["half"]:
        hour = hour % 12 + 12 * (found["half"].lower() == "p")
    seconds = float((found["second"] or "0").replace(",", "."))
    zone = 0 if found["zone"] else np.nan
    if found["ahead"]:
        zone = 3600 * int(found["ahead"]) + 60 * int(found["ahead"][0] + (found["more"] or "0"))
    return _Written(days, 3600 * hour + 60 * int(found["minute"]) + seconds, zone)


@lru_cache(maxsize=4096)
def _days(text: str) -> dict[str, int]:
    """The day that the text means under each order that gives a real date."""
    readings: dict[str, tuple[str, str, str]] = {}
    if digits := _IN_DIGITS.fullmatch(text):
        a, _, b, c = digits.groups()
        readings = {"dmy": (c, b, a), "mdy": (c, a, b), "ymd": (a, b, c)}
        if len(a) == 4:
            readings = dict.fromkeys(readings, (a, b, c))
    for found in filter(None, (pattern.fullmatch(text) for pattern in _IN_WORDS)):
        for number, name in enumerate(_MONTHS, 1):
            if name.startswith(found["month"].lower()):
                parts = (found["year"], str(number), found["day"])
                readings = dict.fromkeys(("dmy", "mdy", "ymd"), parts)
    days = {}
    for order, (year, month, day) in readings.items():
        # Two digits stand for 1969 to 2068, as in C and R.
        century = 0 if len(year) == 4 else 1900 if int(year) > 68 else 2000
        if len(year) > 1:
            with suppress(ValueError):
                found_day = date(century + int(year), int(month), int(day))
                days[order] = found_day.toordinal() - _FIRST_DAY
    return days
