"""Chances that depend on extinction times, each measured only as well as they need it."""

from collections.abc import Callable, Sequence

import numpy as np

from fadeout.infection.communities.metapopulation import Communities
from fadeout.infection.process import Process
from fadeout.methods.result import Estimate
from fadeout.questions.chances.effort import Chances, Effort
from fadeout.verdict.reasons import Place, doubts_among

#: The first error of each ln τ, which settles every chance that is not at a time near τ. Where the
#: mean field's barrier is under the last of these, a share would ask for far too much.
_ROUGH_SHARE, _ROUGH_ERROR, _DEEP = "1%", 0.2, 30.0
#: Each round aims at the error that the last one's slope asks for. Two are usually enough.
_ROUNDS = 4


def rough_lifetimes(parts: Sequence[Process], effort: Effort) -> list[Estimate]:
    shares = 1 / np.arange(len(parts), 0, -1)
    return [effort.with_share(s).lifetime(p, _rough(p)) for p, s in zip(parts, shares, strict=True)]


def with_lifetimes(
    parts: Sequence[Process],
    rough: Sequence[Estimate],
    answer: Callable[[np.ndarray], np.ndarray],
    asked: np.ndarray,
    effort: Effort,
) -> tuple[Chances, list[Estimate]]:
    """The chances `answer(ln τ of each part)`, with the errors that those cause, and each τ."""
    estimates = list(rough)
    allowed = effort.error / np.sqrt(len(parts))
    for rounds_left in reversed(range(_ROUNDS)):
        # Where a method gives no value, any will do: the result is then doubted, and its error 1.
        ln_mtes = np.array([each.ln_mte or 0.0 for each in estimates])
        errors = np.array([np.inf if e.ln_mte_se is None else e.ln_mte_se for e in estimates])
        values = answer(ln_mtes)
        shifts = np.zeros((len(parts), len(values)))
        for number in np.flatnonzero(errors).tolist():
            # Two errors to either side, since the curve is far from straight.
            move = 2 * min(errors[number], 100) * np.eye(len(parts))[number]
            ends = np.array([answer(ln_mtes + move), answer(ln_mtes - move)])
            shifts[number] = np.abs(ends - values).max(axis=0) / 2
        total = np.sqrt((shifts**2).sum(axis=0))
        if total[asked].max(initial=0) <= effort.error or not rounds_left or effort.late:
            break
        for number, shift in enumerate(shifts[:, asked].max(axis=1)):
            # A chance that moves faster than ln τ hangs on a tie, which no effort would settle.
            finer = allowed * max(0.9 * errors[number] / max(shift, 1e-300), 1)
            if shift > allowed and finer < 0.95 * errors[number] and estimates[number].converged:
                better = effort.lifetime(parts[number], finer)
                if better.ln_mte_se is not None and better.ln_mte_se < errors[number]:
                    estimates[number] = better
    doubts = doubts_among((r for each in estimates for r in each.remarks), Place.LATE_TIMES)
    total[:] = total if np.isfinite(errors).all() else 1.0
    return Chances(values, total, estimates[0].method, doubts), estimates


def _rough(process: Process) -> float | str:
    barrier = Communities(process.in_the_long_run, np.zeros(process.nodes, int)).barriers[0]
    return _ROUGH_SHARE if barrier > _DEEP else _ROUGH_ERROR
