"""The trial must pass right answers, and fail a planted fault in each kind of number."""

from dataclasses import replace
from functools import cache
from types import SimpleNamespace

import numpy as np
import pytest

from benchmarks.trial.case import Case
from benchmarks.trial.marking import scores_of
from benchmarks.trial.population import bipartite, clique
from benchmarks.trial.rows import Row
from benchmarks.trial.scores import Score
from benchmarks.trial.summary import kinds_of, missed_bounds

K30, SIDES = clique(30, 0.1), bipartite(6, 12, 0.4)
PLAN = {"beta": 1, "start": "endemic", "within": 20, "probability": 0.9}
CALLS = {
    "season": ("mte", K30, {"beta": 1, "season": 0.6, "cycle": 70, "period_days": 7}),
    "fit": ("mte", K30, {}),
    "survival": ("survival", SIDES, {"beta": 1, "start": ["0"], "times": [2, 50]}),
    "nodes": ("nodes", SIDES, {"beta": 1, "immunity": 0.3}),
    "vaccine": ("eliminate", K30, PLAN | {"strategy": "degree", "error": 0.01}),
    "rounds": ("eliminate", K30, PLAN | {"treat": 0.8, "treat_every": 1}),
}


@cache
def solved(name):
    """With its twins in sight, so that fadeout's answer is exact."""
    question, population, options = CALLS[name]
    case = Case.judged(0, name, question, population, **options)
    if name == "fit":
        prevalence = case.truth.long_run()["prevalence"]
        case = Case.judged(0, name, question, population, prevalence=prevalence)
    case = replace(case, network=lambda: population.network(None))
    return case, case.ask(method="master")


def row(scores, converged=True):
    return Row(0, "mte", "", "we", converged, [], 1.0, scores)


def failed_kinds(name, **planted):
    case, answer = solved(name)
    scores = scores_of(case, SimpleNamespace(**vars(answer) | planted))
    return {kind.name for kind in kinds_of([row(scores)]) if kind.missed()}


def with_plan(answer, **changes):
    return {"strategies": {"degree": replace(answer.strategies["degree"], **changes)}}


def count(answer):
    return answer.strategies["degree"].vaccinated


@pytest.mark.parametrize("name", CALLS)
def test_an_exact_answer_passes(name):
    assert scores_of(*solved(name))
    assert failed_kinds(name) == set()


@pytest.mark.parametrize(
    ("name", "kind", "plant"),
    [
        ("season", "ln τ", lambda a: {"ln_mte": a.ln_mte + 0.01}),
        ("season", "ln τ", lambda a: {"ln_mte": None}),
        ("season", "prevalence", lambda a: {"prevalence": a.prevalence + 0.002}),
        ("season", "prevalence_sd", lambda a: {"prevalence_sd": a.prevalence_sd * 1.02}),
        ("season", "QSD, distance", lambda a: {"ln_qsd": np.r_[-np.inf, a.ln_qsd]}),
        ("fit", "QSD, ln lower tail", lambda a: {"ln_qsd": a.ln_qsd + 0.2 * (a.ln_qsd < -9)}),
        ("season", "dies_between, share", lambda a: {"dies_between": np.add(a.dies_between, 7)}),
        ("season", "dies_between, share", lambda a: {"dies_between": (10, 65)}),
        ("season", "mean_time", lambda a: {"mean_time": np.exp(a.ln_mte), "mean_time_se": 0}),
        ("fit", "fitted ln β", lambda a: {"beta": 1.001}),
        ("survival", "survival", lambda a: {"extinct": a.extinct + np.array([0, 0.001])}),
        ("nodes", "node prevalence", lambda a: {"prevalence": a.prevalence[::-1]}),
        ("nodes", "node take-off", lambda a: {"takeoff": a.prevalence}),
        ("vaccine", "plan, chance", lambda a: with_plan(a, extinct=a.extinct + 0.001)),
        ("vaccine", "plan, is enough", lambda a: with_plan(a, vaccinated=count(a) - 1)),
        ("vaccine", "plan, fewer fail", lambda a: with_plan(a, vaccinated_at_least=count(a) + 1)),
        ("vaccine", "plan, list is enough", lambda a: {"nodes": a.nodes[1:]}),
        ("rounds", "plan, is enough", lambda a: {"rounds": a.rounds - 1}),
        ("rounds", "plan, fewer fail", lambda a: {"rounds_at_least": a.rounds + 1}),
    ],
)
def test_a_planted_fault_fails(name, kind, plant):
    assert kind in failed_kinds(name, **plant(solved(name)[1]))


def test_a_listed_value_must_be_reported_and_right():
    case = Case(0, "", "mte", None, {}, values={"mean_time": (139, 0.3)})
    answers = [{"mean_time": 139.2, "mean_time_se": 0}, {"mean_time": 13.4, "mean_time_se": 0}, {}]
    missed = [missed_bounds([row(scores_of(case, SimpleNamespace(**each)))]) for each in answers]
    assert [len(lines) for lines in missed] == [0, 1, 1]


def rows(cases, miss, numbers=1, error=1.0, converged=True):
    return [row([Score.of("ln τ", miss * error, error, 0, 1e-9)] * numbers, converged)] * cases


def test_each_bound_can_be_missed():
    for passing, failing in [
        (rows(92, 0) + rows(8, 2), rows(91, 0) + rows(9, 2)),
        (rows(99, 0) + rows(1, 3.9), rows(99, 0) + rows(1, -4.1)),
        (rows(99, 0, 100) + rows(1, 4.8), rows(99, 0, 100) + rows(1, 5)),
        (rows(8, 0) + rows(2, 2), rows(6, 0) + rows(4, 2)),
        (rows(95, 0) + rows(5, 9, converged=False), rows(94, 0) + rows(6, 0, converged=False)),
    ]:
        assert not missed_bounds(passing)
        assert len(missed_bounds(failing)) == 1


def test_neither_many_nodes_nor_exact_answers_hide_poor_coverage():
    assert missed_bounds(rows(20, 0, numbers=100) + rows(10, 2) + rows(500, 0, error=0))


def test_a_row_survives_json():
    (before,) = rows(1, 2.5, numbers=2)
    assert Row.from_json(before.to_json()) == before
