"""The one thing to do about an answer that is not converged, chosen from its typed reasons."""

from typing import Any

from fadeout.verdict.reasons import Choice, Note, Place, Reason, Remark, doubts_among

#: More work than this many times the limit is seldom worth waiting for.
_TOO_MUCH_WORK = 30.0
#: No amount of time mends these, but `auto` would have taken another method.
_WRONG_METHOD = {
    Reason.NOT_RARE,
    Reason.TOO_RARE,
    Reason.LOCALISED,
    Reason.STALLED,
    Reason.SLOW_COMMUNITIES,
    Reason.CLOSE_COMMUNITIES,
}
#: In these pieces of an answer, the method is the one that was asked for.
_SAME_METHOD = {None, Place.DRAW, Place.SURVEY}

_AUTO = "Leave the choice of method to fadeout, with --method auto."
_MORE_TIME = "Allow more time, with a higher --max-time."
_EACH_PART = "Ask about each part of the network alone."
_WE = "Try the method we, with --method we."
_SMALLER_ERROR = "Ask for a smaller --error, which makes the simulation run for longer."

#: The first of these that an answer has decides. What time cannot mend comes first, and then the
#: limits, since a run that is cut short fails other checks for that reason alone.
_ACTIONS = {
    Reason.NO_ONE_ENDEMIC_STATE: _EACH_PART,
    Reason.SLOW_COMMUNITIES: "Ask about each community of the network alone.",
    Reason.MAX_EVENTS: "Allow more simulated events, with a higher --max-events.",
    Reason.MAX_TIME: _MORE_TIME,
    Reason.SEARCH_UNFINISHED: _MORE_TIME,
    Reason.PREVALENCE_NOT_FITTED: "Give --r0 in place of the prevalence.",
    Reason.CLOSE_COMMUNITIES: _WE,
    Reason.START_NOT_FORGOTTEN: _EACH_PART,
    Reason.NO_PATH: _AUTO,
    Reason.SOLVER_UNSETTLED: _WE,
    Reason.NOT_RARE: "Use plain simulation, with --method kmc.",
    Reason.TOO_RARE: _WE,
    Reason.LOCALISED: _WE,
    Reason.STALLED: _WE,
    Reason.RUNS_TOO_SHORT: "Make the runs longer, with more --steps.",
    Reason.DRIFT: "Simulate more copies of the epidemic, with more --walkers.",
    Reason.UNSETTLED: _SMALLER_ERROR,
    Reason.HEAVY_TAILED: _SMALLER_ERROR,
    Reason.UNEVEN_WEIGHTS: _SMALLER_ERROR,
    Reason.NO_ESTIMATE: _MORE_TIME,
    Reason.ERROR_TOO_LARGE: "Accept a rougher answer, with a larger --error.",
}


def advice(answer: Any) -> str | None:
    """For an estimate of τ, or the answer to another question. None if nothing is doubted."""
    doubts, kinds = doubts_among(answer.remarks), {remark.kind for remark in answer.remarks}
    if not doubts:
        return None
    of_tau = hasattr(answer, "ln_mte")
    # `auto` always gives the reason for its choice, so without one the method was named.
    named = of_tau and kinds.isdisjoint(Choice)
    if named and any(d.kind in _WRONG_METHOD and d.place in _SAME_METHOD for d in doubts):
        return _AUTO
    first = next(reason for reason in _ACTIONS if reason in kinds)
    if first in (Reason.RUNS_TOO_SHORT, Reason.DRIFT) and not of_tau:
        return _SMALLER_ERROR  # The other questions take neither steps nor walkers.
    if first is Reason.MAX_TIME and of_tau and any(map(_out_of_reach, doubts)):
        return "Ask for less precision, with --error 1%."
    if first is Reason.ERROR_TOO_LARGE and kinds & {Note.MEAN_OVER_DRAWS, Note.LATE_DRAWS}:
        return "Average over more draws of who is vaccinated, with more --draws."
    return _ACTIONS[first]


def work_needed(doubt: Remark) -> float:
    """How many times the work would meet the target error; 0 for a doubt of another kind."""
    facts = doubt.facts
    return (facts["error"] / facts["target"]) ** 2 if doubt.kind is Reason.ERROR_TOO_LARGE else 0.0


def _out_of_reach(doubt: Remark) -> bool:
    """The fact `share` says that ln τ is large, and that the target is not yet a share of it."""
    return bool(doubt.facts.get("share")) and work_needed(doubt) > _TOO_MUCH_WORK
