"""From the times of a list's rows to its `Contacts`."""

import numpy as np

from fadeout.errors import InputError
from fadeout.networks.contacts import Contacts
from fadeout.readers.listing import Listing
from fadeout.readers.moments import SECONDS_A_DAY
from fadeout.support.wording import counted

_UNITS = {"day": SECONDS_A_DAY, "hour": 3600, "minute": 60, "second": 1}


def timed_contacts(
    listing: Listing, kept: np.ndarray, weights: np.ndarray, notes: list[str]
) -> Contacts:
    """`kept` marks the rows that are edges, and `weights` has a value for every row."""
    if listing.seconds is None:
        raise InputError(
            "has no times that fadeout can use. --timed needs a table with a row for each "
            "contact: its time and two nodes. Give one, or leave out --timed."
        )
    step = _step(listing.seconds)
    # Sorted by the ends too, so that the order of the rows changes no result.
    keys = (weights, listing.targets, listing.sources, listing.seconds)
    rows = np.flatnonzero(kept)[np.lexsort([key[kept] for key in keys])]
    seconds = listing.seconds[rows]
    midnight = seconds[0] // SECONDS_A_DAY * SECONDS_A_DAY
    contacts = Contacts(
        (seconds - midnight) / SECONDS_A_DAY,
        listing.sources[rows].astype(np.int32),
        listing.targets[rows].astype(np.int32),
        weights[rows].astype(float),
        step / SECONDS_A_DAY,
    )
    unit = next((name for name, length in _UNITS.items() if step >= length), "second")
    length = f"{step / _UNITS[unit]:.4g}"
    notes.append(
        f"Timed: {counted(len(rows), 'contact')} over {counted(contacts.days, 'day')}. Each lasts "
        f"one step of the list, {length} {unit}{'' if length == '1' else 's'}."
    )
    return contacts


def _step(seconds: np.ndarray) -> float:
    """The tick of the list's clock: the longest time that its gaps are multiples of."""
    milliseconds = np.round(1000 * np.diff(np.unique(seconds)))
    gaps = milliseconds[milliseconds > 0]
    if not len(gaps):
        raise InputError(
            "has the same time in every row. Give another --time-column, or leave out --timed."
        )
    ticks = gaps / gaps.min()
    # Times may be rounded, and a sensor that is restarted overnight ticks out of step.
    if np.mean(np.abs(ticks - np.round(ticks)) < 0.02) >= 0.9:
        return float(np.median(gaps[ticks < 1.02])) / 1000
    return float(np.gcd.reduce(gaps.astype(np.int64))) / 1000
