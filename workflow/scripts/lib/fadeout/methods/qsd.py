"""The part of a quasi-stationary distribution that is fit to be shown."""

import numpy as np

from fadeout.methods.registry import METHODS

#: WE's bins lead towards extinction alone. Above the peak it resolves about this many e-folds, as
#: plain simulation does, and beyond them there are only stray walkers of any weight.
_UPPER_E_FOLDS = 14.0


def resolved(ln_qsd: np.ndarray, method: str | None) -> np.ndarray:
    """`ln_qsd`, without the far upper tail if a weighted ensemble made it."""
    if method not in METHODS or not METHODS[method].weighted or not len(ln_qsd):
        return ln_qsd
    return ln_qsd[: np.flatnonzero(ln_qsd >= ln_qsd.max() - _UPPER_E_FOLDS)[-1] + 1]
