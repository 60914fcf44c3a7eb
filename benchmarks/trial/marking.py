"""Score every number of an answer."""

import math
from typing import Any

import numpy as np

from benchmarks.trial.case import Case
from benchmarks.trial.judge.truth import Truth
from benchmarks.trial.scores import Score
from benchmarks.trial.shapes import shape_scores

#: The judge's standard error in a logarithm, and in a chance or share. With constant rates it is
#: what the jitter may do. Otherwise it is that of the judge's steps, and of fadeout's in a season.
_STEADY, _VARYING = (1e-4, 2e-5), (1e-3, 2e-4)
_KINDS = {"ln_mte": "ln τ", "takeoff": "node take-off"}


def scores_of(case: Case, answer: Any) -> list[Score]:
    if case.truth is None:
        return _against_values(case.values, answer)
    mark = {"mte": _mte, "survival": _survival, "nodes": _nodes, "eliminate": _plans}[case.question]
    return mark(case.truth, answer) + _fitted_rate(case.truth, answer)


def _precision(truth: Truth) -> tuple[float, float]:
    return _VARYING if truth.model.cycle or truth.model.every else _STEADY


def _against_values(values: dict[str, tuple[float, float]], answer: Any) -> list[Score]:
    """A listed value must be reported. That of the nodes is the same for all."""
    scores = []
    for name, right in values.items():
        given = (np.atleast_1d(getattr(answer, key, None)) for key in (name, f"{name}_se"))
        pairs = zip(*given, strict=True)
        scores += [Score.of(_KINDS.get(name, name), *pair, *right) for pair in pairs]
    return scores


def _mte(truth: Truth, answer: Any) -> list[Score]:
    right, (in_logs, in_shares) = truth.long_run(), _precision(truth)
    scores = [Score.of("ln τ", answer.ln_mte, answer.ln_mte_se, right["ln_mte"], in_logs)]
    if answer.prevalence is not None:
        given = answer.prevalence, answer.prevalence_se
        scores.append(Score.of("prevalence", *given, right["prevalence"], in_shares))
    if "qsd" not in right:
        return scores
    if (mean_time := getattr(answer, "mean_time", None)) is not None:
        given, true = (mean_time, answer.mean_time_se), right["mean_time"]
        scores.append(Score.of("mean_time", *given, true, in_logs * true))
    return scores + shape_scores(answer, right)


def _survival(truth: Truth, answer: Any) -> list[Score]:
    rows = zip(
        answer.extinct, answer.extinct_se, truth.extinct(truth.options["times"]), strict=True
    )
    return [Score.of("survival", *row, _precision(truth)[1]) for row in rows]


def _nodes(truth: Truth, answer: Any) -> list[Score]:
    scores, precision = [], _precision(truth)[1]
    for name, right in truth.node_values().items():
        kind = _KINDS.get(name, f"node {name}")
        rows = zip(answer.node, getattr(answer, name), getattr(answer, f"{name}_se"), strict=True)
        scores += [Score.of(kind, *given, right[int(node)], precision) for node, *given in rows]
    return scores


def _plans(truth: Truth, answer: Any) -> list[Score]:
    if "treat" in truth.options:
        counts = answer.rounds, answer.rounds_at_least
        return _plan(truth, answer, *counts, answer.curve.x) if answer.curve else []
    scores, nodes = [], sum(truth.population.sizes)
    for plan in answer.strategies.values():
        counts = plan.vaccinated, plan.vaccinated_at_least
        scores += _plan(truth, plan, *counts, np.rint(plan.curve.x * nodes))
    if answer.nodes:
        listed = truth.given(vaccinate_list=sorted(answer.nodes))
        (chance,) = listed.extinct([truth.options["within"]])
        # The list of a random strategy has a search of its own, whose error is not reported.
        error = answer.extinct_se and truth.options["error"]
        scores.append(_one_sided("plan, list is enough", min, chance, error, truth))
    return scores


def _plan(
    truth: Truth, plan: Any, enough: int | None, at_least: int, tried: np.ndarray
) -> list[Score]:
    """Where no count is enough, the reported chance is that of the largest."""

    def chance_at(count: int) -> float:
        if "treat" in truth.options:
            return truth.given(rounds=count).extinct([truth.options["within"]])[0]
        share = count / int(truth.eligible.sum())
        return truth.given(vaccinate=share).extinct([truth.options["within"]])[0]

    chance = chance_at(int(tried[-1]) if enough is None else enough)
    scores = [Score.of("plan, chance", plan.extinct, plan.extinct_se, chance, _precision(truth)[1])]
    if enough is not None:
        scores.append(_one_sided("plan, is enough", min, chance, plan.extinct_se, truth))
    if at_least:
        # The search assumes that more never hurts, so only the count just below can refute it.
        error = np.interp(at_least - 1, tried, plan.curve.extinct_se)
        scores.append(_one_sided("plan, fewer fail", max, chance_at(at_least - 1), error, truth))
    return scores


def _one_sided(kind: str, side: Any, chance: float, error: float, truth: Truth) -> Score:
    """The target beside the true chance, if that is on the wrong side of it: `min` or `max`."""
    target = truth.options["probability"]
    return Score.of(kind, target, error, side(chance, target), _precision(truth)[0])


def _fitted_rate(truth: Truth, answer: Any) -> list[Score]:
    if "prevalence" not in truth.options:
        return []
    # The answer has no field for this error. It is quoted in a note, and an exact fit has none.
    errors = [remark.facts["error"] for remark in answer.remarks if remark.kind == "fitted"]
    error = errors[0] if errors else 0.0
    return [Score.of("fitted ln β", math.log(answer.beta), error, 0.0, _precision(truth)[0])]
