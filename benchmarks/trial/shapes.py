"""Scores for what `mte` reports without an error: the QSD, its width, and when it dies out."""

from typing import Any

import numpy as np

from benchmarks.trial.scores import Score

# Each tolerance is a floor, for an exact answer, plus a multiple of the error of ln τ. The floors
# allow for fadeout's cutting a season into steps.
#: The bulk is visited far more often than extinction, so it must be known better than τ is.
_TOTAL_VARIATION, _RELATIVE_WIDTH = (0.005, 0.5), (0.005, 1.0)
#: The chance of few cases is the rate of extinction but for a factor. It gets the 4 errors of ln τ,
#: and one more since the worst of many levels counts.
_LOWER_TAIL = (0.05, 5.0)
#: If each half of the extinctions has the relative error √2 e, its share has the error e / 2.
_SHARE_OF_DEATHS = (0.02, 2.0)
#: ln τ may by luck be far more precise than the rest. This is half of the default target.
_LEAST_ERROR = 0.05
#: fadeout rounds the stretch outward to such parts of the cycle.
_PARTS = 96


def shape_scores(answer: Any, right: dict[str, Any]) -> list[Score]:
    error = max(answer.ln_mte_se, _LEAST_ERROR) if answer.ln_mte_se else 0.0

    def score(
        kind: str, reported: float, true: float, tolerance: tuple[float, float], of: float = 1.0
    ) -> Score:
        unit = of * (tolerance[0] + tolerance[1] * error)
        return Score(kind, float(reported), float(true), unit, "tolerance")

    scores = []
    if answer.prevalence_sd is not None:
        width = right["prevalence_sd"]
        scores.append(score("prevalence_sd", answer.prevalence_sd, width, _RELATIVE_WIDTH, width))
    if answer.ln_qsd is not None:
        levels = max(len(answer.ln_qsd), len(right["qsd"]))
        given, true = (
            np.pad(q, (0, levels - len(q))) for q in (np.exp(answer.ln_qsd), right["qsd"])
        )
        scores.append(score("QSD, distance", np.abs(given - true).sum() / 2, 0, _TOTAL_VARIATION))
        scores.append(score("QSD, ln lower tail", *_worst_in_tail(given, true), _LOWER_TAIL))
    if getattr(answer, "dies_between", None) is not None:
        stretch = np.array(answer.dies_between) / answer.repeats_after
        share = _judged_share(*stretch, np.array(right["dead_by_phase"]))
        scores.append(score("dies_between, share", share, 0.5, _SHARE_OF_DEATHS))
    return scores


def _worst_in_tail(given: np.ndarray, true: np.ndarray) -> tuple[float, float]:
    """ln P(at most so many cases), up to the median, where the two differ most."""
    median = np.searchsorted(np.cumsum(true), 0.5)
    with np.errstate(divide="ignore"):
        tails = np.log(np.cumsum([given, true], axis=1)[:, 1 : median + 1])
    return tuple(tails[:, np.abs(tails[0] - tails[1]).argmax()])


def _judged_share(start: float, end: float, dead: np.ndarray) -> float:
    """1/2 for the shortest stretch with half of the extinctions, or the share that refutes it."""
    phases, length = np.linspace(0, 1, len(dead)), (end - start) % 1 or 1.0

    def share(first: Any, length: float) -> Any:
        before, after = (t // 1 + np.interp(t % 1, phases, dead) for t in (first, first + length))
        return after - before

    held = float(share(start, length))
    # It is too long if one that is a part shorter, anywhere in the cycle, holds over a half too.
    # Its own share does not tell, since a round of treatment ends many outbreaks at one moment.
    shorter = float(share(phases[:: (len(dead) - 1) // _PARTS], length - 1 / _PARTS).max())
    return max(min(held, 0.5), max(shorter, 0.5), key=lambda share: abs(share - 0.5))
