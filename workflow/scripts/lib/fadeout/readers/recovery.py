"""Nodes' recovery rates. They are used only when asked for, because they set the unit of time."""

import re
from collections.abc import Iterable

import numpy as np

from fadeout.support.wording import quoted

RECOVERY = "recovery"
POSITIVE = "A node that never recovers would keep the infection for ever, so give a rate above 0."

_RATE = re.compile(
    r".*(recov|clearance|healing|curing).*|(gamma|γ|cure)[\W_]*(rate)?", re.IGNORECASE
)
_PERIOD = re.compile(r".*(period|duration|time|days?\b).*", re.IGNORECASE)


def invalid_recovery(values: np.ndarray) -> np.ndarray:
    return np.flatnonzero(~(np.isfinite(values) & (values > 0)))


def recovery_notes(unused: Iterable[str], asked: str | None) -> list[str]:
    """A hint for each unused name that looks like a recovery rate, or a doubt on the used one."""
    if asked is not None:
        if not _PERIOD.fullmatch(asked) or re.search("rate|per[ _]", asked, re.IGNORECASE):
            return []
        return [f"{quoted(asked)} was read as a rate. If it is a length of time, give 1 over it."]
    return [
        f"If {quoted(name)} holds recovery rates, give --recovery-column "
        f"{name if name.isidentifier() else quoted(name)} to use them."
        for name in unused
        if _RATE.fullmatch(name)
    ]
