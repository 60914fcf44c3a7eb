"""Every option at once on an irregular digraph, against a solver that shares no code."""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest

import fadeout
from tests.questions.brute_force import assert_within_errors
from tests.questions.every_stage import EveryStage

#: The day, source, target and weight of contacts that last a day, and repeat after four.
ROWS = [
    (0, 0, 1, 2.0),
    (0, 2, 3, 1.0),
    (0, 1, 0, 0.5),
    (1, 1, 2, 1.5),
    (1, 3, 0, 1.0),
    (1, 0, 1, 0.5),
    (2, 2, 0, 0.7),
    (2, 3, 1, 2.0),
    (2, 0, 3, 1.2),
]
NAMES, RECOVERY, PERIOD, CYCLE, BETA = "ABCD", [1.0, 0.7, 1.4, 0.9], 5.0, 4.0, 4.0
MODEL = {"latent": 1.0, "immunity": 1.5, "stages": 2, "season": 0.4, "cycle": CYCLE}
MODEL["schedule"] = ((0.0, 1.2), (1.5, 0.6))
TREAT = {"treat": "30%", "treat_every": 2, "eligible": "ward = east"}
VACCINE = {"vaccinate_list": ["B"], "efficacy": 0.6}
#: What is left between a season in steps and a smooth one.
STEPS = 1e-3

both_ways = pytest.mark.parametrize("method", ["master", "kmc"])
timed_or_not = pytest.mark.parametrize("timed", [False, True])


@pytest.fixture(scope="module")
def networks(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wards")
    rows = [(day, NAMES[u], NAMES[v], weight) for day, u, v, weight in ROWS]
    contacts = pd.DataFrame(rows, columns=["time", "source", "target", "weight"])
    contacts.to_csv(folder / "contacts.csv", index=False)
    people = {"node": list(NAMES), "recovery": RECOVERY, "ward": ["east"] * 3 + ["west"]}
    pd.DataFrame(people).to_csv(folder / "people.csv", index=False)
    reading = {"directed": True, "weighted": True, "node_table": str(folder / "people.csv")}
    reading["recovery_column"] = "recovery"
    ways = {False: {"repeats": "sum"}, True: {"timed": True, "time_unit": "days"}}
    return {
        timed: fadeout.read_network(folder / "contacts.csv", **reading, **way)[0]
        for timed, way in ways.items()
    }


@cache
def before(timed, beta=BETA):
    contacts = [
        (day, day + 1, u, v, beta * weight * CYCLE / PERIOD)
        if timed
        else (0, CYCLE, u, v, beta * weight / PERIOD)
        for day, u, v, weight in ROWS
    ]
    return EveryStage(contacts, [PERIOD / rate for rate in RECOVERY], **MODEL)


@cache
def after(timed, vaccinated=(1,), rounds=np.inf, beta=BETA):
    changes = {"readiness": dict.fromkeys(vaccinated, 0.4), "cure": dict.fromkeys(range(3), 0.3)}
    return replace(before(timed, beta), every=2, rounds=rounds, **changes)


def ask(question, network, **asked):
    rate = {} if "prevalence" in asked else {"beta": BETA}
    answer = question(network, period_days=PERIOD, **MODEL | rate | asked)
    assert answer.converged, answer.notes
    return answer


def assert_near(values, errors, expected):
    assert_within_errors(values, np.asarray(errors) + STEPS / 3, expected)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("timed", "method"), [(False, "master"), (True, "master"), (False, "kmc"), (True, "we")]
)
def test_the_lifetime_and_when_it_ends(networks, timed, method):
    found = ask(fadeout.mte, networks[timed], method=method, error=0.1, **TREAT, **VACCINE)
    prevalences, hazards = after(timed).through_the_cycle()
    assert_near(found.ln_mte_days, found.ln_mte_se, after(timed).ln_mte)
    assert_near(found.prevalence, found.prevalence_se, prevalences.mean())
    first, last = found.dies_between
    middles = (np.arange(len(hazards)) + 0.5) / len(hazards) * CYCLE
    inside = (middles - first) % CYCLE <= (last - first) % CYCLE
    assert found.repeats_after == CYCLE and hazards[inside].sum() > inside.mean()


@pytest.mark.slow
@timed_or_not
@both_ways
def test_node_values(networks, timed, method):
    found = ask(fadeout.nodes, networks[timed], method=method, error=0.04, **TREAT, **VACCINE)
    order = [found.node.index(name) for name in NAMES]
    expected = after(timed).through_the_cycle()[0]
    assert_near(found.prevalence[order], found.prevalence_se[order], expected)
    assert_near(found.takeoff[order], found.takeoff_se[order], after(timed).takeoff())


@timed_or_not
@both_ways
@pytest.mark.parametrize(
    ("start", "rounds"), [("all", None), ("endemic", 3), ("random", 1), ("B,D", None)]
)
def test_survival(networks, timed, method, start, rounds):
    times, truth = [2, 4.5, 15, 40], after(timed, rounds=rounds or np.inf)
    asked = {"start": start, "rounds": rounds, "times": times, "method": method, "error": 0.005}
    found = ask(fadeout.survival, networks[timed], **asked, **TREAT, **VACCINE)
    first = {
        "all": truth.first_cases(range(4)),
        "endemic": before(timed).qsd,
        "random": np.mean([truth.first_cases([node]) for node in range(4)], axis=0),
        "B,D": truth.first_cases([1, 3]),
    }
    assert_near(found.extinct, found.extinct_se, truth.extinct(first[start], times))


def test_a_share_of_the_eligible_at_random(networks):
    asked = {"start": "endemic", "times": [15], "vaccinate": 1 / 3, "efficacy": 0.6}
    found = ask(fadeout.survival, networks[False], error=0.01, **asked, **TREAT)
    each = [after(False, (node,)).extinct(before(False).qsd, [15]) for node in range(3)]
    assert_near(found.extinct, found.extinct_se, np.mean(each))


@pytest.mark.slow
@both_ways
def test_the_fewest_rounds_from_a_prevalence(networks, method):
    low = before(False, 1.5)
    chances = [after(False, (), n, 1.5).extinct(low.qsd, [10])[0] for n in range(6)]
    asked = {"within": 10, "start": "endemic", "probability": np.mean(chances[1:3]), "error": 0.01}
    # A sampled fit is tested on a larger network, where it costs less.
    prevalence = low.through_the_cycle()[0].mean()
    asked |= {"prevalence": prevalence} if method == "master" else {"beta": 1.5}
    found = ask(fadeout.eliminate, networks[False], method=method, **asked, **TREAT)
    assert found.rounds == 2 and found.beta == pytest.approx(1.5, rel=1e-3)
    assert_near(found.curve.extinct, found.curve.extinct_se, np.take(chances, found.curve.x))


@both_ways
def test_no_coverage_of_the_eligible_is_enough(networks, method):
    asked = {"within": 15, "efficacy": 0.6, "eligible": "ward = east", "strategy": "degree"}
    found = ask(fadeout.eliminate, networks[True], method=method, error=0.01, **asked)
    truth = after(True, (0, 1, 2), 0)
    assert found.strategies["degree"].vaccinated is None and found.nodes == ()
    assert_near(found.extinct, found.extinct_se, truth.extinct(truth.first_cases(range(4)), [15]))
