"""An answer that is not converged leads with one action, and says each doubt once."""

from itertools import combinations
from types import SimpleNamespace

import pytest

from fadeout.methods.result import judged
from fadeout.terminal import answers
from fadeout.verdict import advice
from fadeout.verdict.reasons import Choice, Note, Place, Reason
from fadeout.verdict.sentences import worded

FACTS = {"error": 0.2, "target": 0.1, "deaths": 3, "count": 4, "wait": 1e5, "gap": 0.1}
BY_AUTO = (Choice.FASTEST(),)


def answer(*doubts, notes=BY_AUTO):
    given = tuple(doubt(**FACTS) if isinstance(doubt, Reason) else doubt for doubt in doubts)
    return worded(judged("we", given, notes, ln_mte=5.0, ln_mte_se=0.2))


def printed(result):
    return " ".join(answers.estimate_text(result, 1.5, "spectral", "a graph").split())


def test_every_reason_has_an_action():
    assert set(advice._ACTIONS) == set(Reason)


@pytest.mark.parametrize("notes", [(), BY_AUTO])
def test_any_two_reasons_give_one_action_in_either_order(notes):
    for pair in combinations(Reason, 2):
        result = answer(*pair, notes=notes)
        action, text = result.notes[0], printed(result)
        assert text.startswith(f"NOT CONVERGED {action}") and text.count(action) == 1
        assert text.count("--") <= 1 and action == answer(*pair[::-1], notes=notes).notes[0]
        assert result.reasons == pair and text.endswith(", ".join(pair))
        assert not (notes and "--method auto" in action) or Reason.NO_PATH in pair


FAR = Reason.ERROR_TOO_LARGE(error=3, target=0.1, share=True)


@pytest.mark.parametrize(
    ("doubts", "notes", "action"),
    [
        ((Reason.HEAVY_TAILED, Reason.ERROR_TOO_LARGE, Reason.MAX_TIME), BY_AUTO, "--max-time"),
        ((Reason.MAX_EVENTS, Reason.UNSETTLED), (), "--max-events"),
        ((Reason.MAX_TIME, FAR), BY_AUTO, "--error 1%"),
        ((Reason.MAX_TIME, Reason.TOO_RARE), (), "--method auto"),
        ((Reason.MAX_TIME, Reason.TOO_RARE), BY_AUTO, "--max-time"),
        ((Reason.MAX_TIME, Reason.TOO_RARE(deaths=1).about(Place.ANCHOR)), (), "--max-time"),
        ((Reason.MAX_TIME, Reason.CLOSE_COMMUNITIES, Reason.SLOW_COMMUNITIES), BY_AUTO, "alone"),
        ((Reason.ERROR_TOO_LARGE,), (Note.MEAN_OVER_DRAWS(draws=4),), "--draws"),
    ],
)
def test_the_action_is_the_one_that_helps(doubts, notes, action):
    assert action in answer(*doubts, notes=notes).notes[0]


def test_the_other_questions_are_not_sent_to_an_option_of_mte():
    for reason in Reason:
        action = advice.advice(SimpleNamespace(remarks=(reason(**FACTS), FAR)))
        assert not any(option in action for option in ("--walkers", "--steps", "1%"))


def test_a_doubt_about_many_pieces_is_said_once():
    late = [Reason.MAX_TIME().about(place) for place in (Place.COMMUNITY, Place.OTHER_PART)]
    rough = [
        Reason.ERROR_TOO_LARGE(error=error, target=0.1).about(Place.STRATEGY, strategy=name)
        for name, error in (("degree", 0.2), ("random", 0.3))
    ]
    result = answer(*late, *rough, Reason.HEAVY_TAILED, notes=(Note.LEANS_HIGH(),))
    _, limit, error, _ = result.notes
    assert limit.startswith("The time limit") and printed(result).count("time limit") == 1
    assert error.startswith("By degree, random: The standard error is 0.3,")


def test_a_converged_answer_has_no_advice():
    assert answer().notes == () and "reasons" not in printed(answer())
