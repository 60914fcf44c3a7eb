"""With no start given, against the answers from each of the two starts."""

import networkx as nx
import numpy as np
import pytest
from scipy.stats import norm

import fadeout
from fadeout.infection.names import Start
from fadeout.methods.problem import Execution
from fadeout.questions.chances.effort import Chances, Effort
from fadeout.questions.elimination import target
from fadeout.questions.elimination.fewest import Bisection
from fadeout.questions.survival import answer as survival
from fadeout.questions.survival.two_starts import WorseStart
from fadeout.support import clock
from fadeout.verdict.reasons import Note
from tests.questions.brute_force import assert_within_errors, blocks

K12 = blocks([12], [[1]])
#: From everyone infected, this burns out far more often than it fades from the endemic state.
TOWN, BURNS_OUT = nx.random_regular_graph(20, 800, seed=1), {"r0": 3, "immunity": 16, "error": 0.02}
TREAT = {"treat": 0.3, "treat_every": 1}


def facts_of(answer, kind):
    return [remark.facts for remark in answer.remarks if remark.kind is kind]


@pytest.fixture
def starts_tried(monkeypatch):
    tried, extinct_after = set(), survival.extinct_after

    def spy(campaign, start, *rest):
        tried.add(start)
        return extinct_after(campaign, start, *rest)

    for module in (survival, target):
        monkeypatch.setattr(module, "extinct_after", spy)
    return tried


@pytest.mark.parametrize("model", [{"immunity": 2}, {"latent": 1}, {"stages": 2}])
@pytest.mark.parametrize("programme", [{"strategy": "degree"}, TREAT])
def test_an_exact_plan_is_the_larger_of_the_two(model, programme):
    asked = {"r0": 4, "within": 12, "probability": 0.7, "method": "master", **model, **programme}
    plans = {s: fadeout.eliminate(K12, start=s, **asked) for s in ("all", "endemic", None)}
    worse = plans.pop(None)
    needs = {s: (plan.rounds or len(plan.nodes), -plan.extinct) for s, plan in plans.items()}
    assert worse.converged and worse.start == max(needs, key=needs.get)
    assert (worse.rounds or len(worse.nodes), -worse.extinct) == pytest.approx(needs[worse.start])
    assert facts_of(worse, Note.WORSE_START) == [{"start": worse.start}]
    assert not any(facts_of(plan, Note.WORSE_START) for plan in plans.values())


@pytest.mark.slow
@pytest.mark.parametrize("programme", [{"strategy": "degree"}, TREAT])
def test_a_plan_does_not_count_on_the_infection_burning_out(programme):
    asked = {"within": 20, "probability": 0.5, **BURNS_OUT, **programme}
    hopeful, plan = (fadeout.eliminate(TOWN, start=s, **asked) for s in ("all", None))
    assert plan.converged and plan.start == "endemic"
    assert not (hopeful.rounds or hopeful.nodes) and (plan.rounds or plan.nodes)
    done = TREAT | {"rounds": plan.rounds} if plan.rounds else {"vaccinate_list": plan.nodes}
    everyone, endemic = (
        fadeout.survival(TOWN, start=s, times=20, seed=1, **BURNS_OUT, **done)
        for s in ("all", "endemic")
    )
    error = np.hypot(plan.extinct_se, endemic.extinct_se)
    assert_within_errors(endemic.extinct, error, plan.extinct)
    assert everyone.extinct > 0.5


@pytest.mark.parametrize("steeper", [Start.ALL, Start.ENDEMIC])
@pytest.mark.parametrize("middle", [300, 660, 800])
def test_a_noisy_search_is_enough_from_both_starts_at_little_more_cost(steeper, middle):
    """The curves cross, and at a middle of 660 they meet the target at nearly the same count."""
    work = []

    def truth(start, count):
        return norm.cdf((count - middle) / 5 if start is steeper else (count - 500) / 100)

    def noisy(start, count, effort):
        work.append(effort.error**-2)
        value = truth(start, count)
        error = max(min(effort.error, 4 * effort.error * (value * (1 - value)) ** 0.5), 0.001)
        return Chances(np.array([value + error * effort.rng().normal()]), np.array([error]), "")

    def counts(chance_at):
        work.clear()
        efforts = (Effort.begin(0.005, "auto", 600, Execution(seed)) for seed in range(100))
        return [Bisection(chance_at, 1000, True, 0.95, e).run().enough for e in efforts], sum(work)

    worse = WorseStart()
    found, both = counts(lambda n, e: worse.chance(lambda s, own: noisy(s, n, own), e, 0.95))
    starts = (Start.ALL, Start.ENDEMIC)
    assert np.mean([min(truth(start, n) for start in starts) >= 0.95 for n in found]) >= 0.95
    apart = [counts(lambda n, e, start=start: noisy(start, n, e)) for start in starts]
    assert np.median(found) <= 1.01 * max(np.median(each) for each, _ in apart)
    assert both < sum(cost for _, cost in apart)


@pytest.mark.slow
@pytest.mark.parametrize("model", [{}, {"season": 0.3, "cycle": 4}, TREAT])
def test_where_everyone_is_the_worst_case_nothing_else_is_tried(starts_tried, model):
    asked = {"r0": 2, "method": "kmc", "error": 0.05, **model}
    for question, time in ((fadeout.eliminate, {"within": 8}), (fadeout.survival, {"times": 8})):
        default, given = (question(K12, start=s, **asked, **time) for s in (None, "all"))
        assert (default.start, default.extinct, default.notes) == (
            "all",
            given.extinct,
            given.notes,
        )
    assert starts_tried == {Start.ALL}


def test_a_start_that_is_given_is_the_only_one(starts_tried):
    fadeout.eliminate(K12, r0=4, immunity=2, within=8, start="all")
    fadeout.survival(K12, r0=4, immunity=2, start="all")
    assert starts_tried == {Start.ALL}


def test_the_method_master_is_not_refused_for_a_start_that_was_not_asked_for():
    network, asked = blocks([90], [[1]]), {"r0": 3, "immunity": 2, "within": 20, "max_time": 20}
    asked |= {"method": "master", "error": 0.02, "strategy": "degree"}
    with pytest.raises(fadeout.FadeoutError, match="too many states"):
        fadeout.eliminate(network, start="endemic", **asked)
    assert fadeout.eliminate(network, **asked).nodes


def test_survival_keeps_its_numbers_and_warns_with_the_endemic_chance():
    default, given, endemic = (
        fadeout.survival(TOWN, start=s, times=[1, 20], **BURNS_OUT)
        for s in (None, "all", "endemic")
    )
    assert default.converged and default.start == "all"
    assert np.array_equal(default.curve, given.curve)
    (facts,) = facts_of(default, Note.ENDEMIC_START_DIFFERS)
    assert (facts["time"], facts["from_all"]) == (20, given.extinct[1])
    assert_within_errors(facts["chance"], np.hypot(0.04, 0.02), endemic.extinct[1])


def test_survival_says_nothing_where_the_starts_agree():
    default, given = (
        fadeout.survival(K12, r0=8, latent=1, times=200, start=s) for s in (None, "all")
    )
    assert default.notes == given.notes


def test_a_look_that_uses_up_the_time_leaves_the_answer_converged(monkeypatch):
    extinct_after, wall = survival.extinct_after, clock.wall

    def slow_from_endemic(campaign, start, *rest):
        if start is Start.ENDEMIC:
            monkeypatch.setattr(clock, "wall", lambda: wall() + 1e6)
            clock.check()
        return extinct_after(campaign, start, *rest)

    monkeypatch.setattr(survival, "extinct_after", slow_from_endemic)
    found = fadeout.survival(K12, r0=4, immunity=2)
    assert found.converged and not found.time_limited
    assert facts_of(found, Note.ENDEMIC_START_UNCHECKED)
