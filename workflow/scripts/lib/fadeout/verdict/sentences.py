"""The words for each kind of remark. Nothing that computes reads them."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, TypeVar

from fadeout.verdict.advice import advice, work_needed
from fadeout.verdict.reasons import Choice, Kind, Note, Place, Reason, Remark, reasons_among

Result = TypeVar("Result")
#: A format string over the remark's facts, or a function of them.
Wording = str | Callable[..., str]


def _error_too_large(error: float, target: float, **_: Any) -> str:
    return (
        f"The standard error is {error:.2g}, and reaching {target:.2g} takes about "
        f"{(error / target) ** 2:,.2g} times the work."
    )


def _localised(hub_share: float | None = None, communities: int = 0, **_: Any) -> str:
    if hub_share:
        shape = f"One hub holds {hub_share:.0%} of the infection near the threshold"
    elif communities > 1:
        shape = f"The network has {communities} communities that can each hold the infection"
    else:
        shape = "More than one region of the network can hold the infection"
    return f"{shape}, and the method guided can then read too high."


def _span(found: list[dict[str, Any]], name: str, form: str) -> str:
    values = [community[name] for community in found]
    return " to ".join(dict.fromkeys(f"{value:{form}}" for value in (min(values), max(values))))


def _communities(found: list[dict[str, Any]], form: str = ".1f") -> str:
    return (
        f"{len(found)} communities of {_span(found, 'nodes', ',')} nodes hold the infection. Alone "
        f"they would last ln τ = {_span(found, 'ln_mte', form)}, and when one is free of it the "
        f"others reinfect it at a rate of {_span(found, 'reinfection_rate', '.2g')} per infectious "
        "period."
    )


def _rough_communities(found: list[dict[str, Any]]) -> str:
    caveat = "These are mean-field guesses, often far too high; τ itself does not rest on them."
    return f"{_communities(found, '.0f')} {caveat}"


def _worse_start(start: str) -> str:
    worse = "the endemic state" if start == "endemic" else "everyone infected"
    return (
        "No start was given, so the plan must work both from everyone infected and from the "
        f"endemic state. The worse of the two here is {worse}. To plan for one alone, give --start."
    )


#: These say what is wrong. What to do about it is said once for them all, by `advice.py`.
_REASONS: dict[Kind, Wording] = {
    Reason.MAX_TIME: "The time limit ended the run, so this seed may give other numbers.",
    Reason.MAX_EVENTS: "The limit on simulated events ended the run.",
    Reason.ERROR_TOO_LARGE: _error_too_large,
    Reason.NO_ESTIMATE: "The run ended before it had measured a value.",
    Reason.NOT_RARE: "Extinction is not rare enough here for this method.",
    Reason.TOO_RARE: "Plain simulation saw only {deaths} extinctions.",
    Reason.UNSETTLED: (
        "The simulation has not reached a steady state, so the value may be off, and ln τ too "
        "high. Weakly joined communities and R0 near 1 settle slowly."
    ),
    Reason.RUNS_TOO_SHORT: "The rate of extinction has not settled by the middle of a run.",
    Reason.HEAVY_TAILED: (
        "A few bursts carry most of the extinctions, so the error is unreliable and ln τ may be "
        "too high."
    ),
    Reason.UNEVEN_WEIGHTS: (
        "A few simulated paths carry most of the weight, so a route to extinction may be missed "
        "and ln τ too high."
    ),
    Reason.DRIFT: (
        "Runs with few walkers disagree with runs with many, so a rare route to extinction is "
        "being missed."
    ),
    Reason.STALLED: (
        "Simulated paths got stuck in a second long-lived state on the way to extinction, so ln τ "
        "may be too high."
    ),
    Reason.LOCALISED: _localised,
    Reason.SLOW_COMMUNITIES: (
        "Some of the network's {count} communities wait about {wait:.2g} infectious periods to be "
        "reinfected or to die out. A simulation must last several times as long, or it is "
        "misled, and ln τ reads too high."
    ),
    Reason.CLOSE_COMMUNITIES: (
        "These communities reinfect each other too often to be treated as simply alive or dead, "
        "so ln τ may be off either way."
    ),
    Reason.START_NOT_FORGOTTEN: (
        "Outbreaks had not forgotten their start when the simulation ended: parts of the network "
        "seldom infect each other, or the time limit was short. The long run may differ from what "
        "is shown."
    ),
    Reason.NO_ONE_ENDEMIC_STATE: (
        "Separate parts of the network hold the infection about equally long, so there is no one "
        "endemic state."
    ),
    Reason.SEARCH_UNFINISHED: "The search was not finished, so a smaller programme may do.",
    Reason.SOLVER_UNSETTLED: "The equations did not settle: their checks differ by {gap:.1g}.",
    Reason.NO_PATH: "No optimal path was found.",
    Reason.PREVALENCE_NOT_FITTED: (
        "The infection rate that gives this prevalence was not pinned down."
    ),
}

_FEW_CYCLES = (
    "The infection outlasts few cycles, so τ is not how long it lasts: it is only 1 over the rate "
    "of extinction, averaged over a whole cycle."
)

_NOTES: dict[Kind, Wording] = {
    Note.AS_READ: "{text}",
    Note.LEANS_HIGH: "Short runs miss rare paths, so ln τ is likelier too high than too low.",
    Note.LOWER_BOUND: "With 97.5% confidence, ln τ > {bound:.1f}.",
    Note.LONGEST_LIVED_PART: (
        "{parts} parts of the network cannot all reinfect each other. The result is that of the "
        "longest-lived, of {nodes} nodes. The prevalence and the QSD count it and all that it "
        "keeps infecting, and leave out the rest."
    ),
    Note.FEW_CYCLES: f"{_FEW_CYCLES} Quote the mean time in its place.",
    Note.NO_MEAN_TIME: f"{_FEW_CYCLES} The command survival, with --start endemic, tells how long.",
    Note.NO_QSD_DOWNSTREAM: (
        "The longest-lived part keeps infecting other nodes, and the QSD over all of them forms "
        "too slowly to simulate. The command nodes gives each node's prevalence."
    ),
    Note.NO_QSD: "The QSD could not be solved for; the method kmc or we samples it.",
    Note.NO_MTE: "A window gives the bulk of the QSD and no τ; the method master gives both.",
    Note.EXPONENT_ONLY: (
        "The optimal path gives only the exponent of τ ~ exp(N·S), so there is no ln τ, and the "
        "prevalence is the mean-field one. The method auto gives τ itself."
    ),
    Note.NO_BARRIER: "R0 is below 1.00001, so there is no barrier to extinction.",
    Note.NO_CORRELATIONS: (
        "On a graph the path neglects correlations between neighbours, which lower the barrier "
        "unless every node has many of them."
    ),
    Note.COMMUNITIES: _communities,
    Note.ROUGH_COMMUNITIES: _rough_communities,
    Note.BELOW_THRESHOLD: (
        "R0 is already below 1, at {r0:.3g}, so nothing is endemic: the numbers describe how the "
        "last cases fade out."
    ),
    Note.VACCINATED_BELOW_THRESHOLD: (
        "Vaccination takes R0 below 1, to {r0:.3g}, so nothing stays endemic: the numbers describe "
        "how the last cases fade out."
    ),
    Note.FEW_CARRY_R0: (
        "{few} of the {nodes:,} nodes carry most of R0, so R0 says little about the others, and "
        "the answer may describe these few alone. The command nodes shows who they are."
    ),
    Note.FEWER_CASES_THAN_R0: (
        "R0 is {r0:.3g}, but a typical case infects only about {cases:.1f} different people, even "
        "if nobody else is infected. R0 counts every transmission, and along a strong contact most "
        "of them reach someone who has caught the infection already."
    ),
    Note.FITTED: (
        "β is fitted to a prevalence of {prevalence:.4g}, to within {error:.2%}. The errors "
        "include that."
    ),
    Note.MEAN_OVER_DRAWS: (
        "These are means over {draws} draws of who is vaccinated. The errors hold their scatter, "
        "and fall with more draws."
    ),
    Note.SCATTER_OVER_DRAWS: "From one draw to the next, ln τ scatters by {scatter:.2g}.",
    Note.FRESH_DRAWS: "Each simulated outbreak has its own draw of who is vaccinated.",
    Note.LATE_DRAWS: (
        "Times beyond {horizon:.3g} periods are means over {draws} draws of who is vaccinated. "
        "Their errors hold the scatter, and fall with more draws."
    ),
    Note.VACCINATED_FIRST_CASES: (
        "These first cases are vaccinated, and so are not infected: {names}."
    ),
    Note.EXPONENTIAL_TAIL: (
        "Outbreaks forget their start within {horizon:.3g} periods. After that, survivors die at "
        "the rate 1/τ, with ln τ ≈ {ln_mte:.1f} in periods by the method {method}."
    ),
    Note.REDUCED_TAIL: (
        "{count} parts of the network, of {sizes} nodes, hold the infection alone and seldom or "
        "never infect each other. The long run comes from a model of whole parts that die and are "
        "reinfected."
    ),
    Note.OUTLIVED: (
        "{nodes:,} nodes may hold the infection for a time, but another part of the network "
        "outlives theirs, so their long-run prevalence is near 0. For their level while it lasts, "
        "ask about their part alone."
    ),
    Note.MET_ALREADY: "The target is met with no intervention.",
    Note.MISSED_WITHOUT_TRANSMISSION: (
        "Even with no transmission at all, the first cases would be gone in time with a chance of "
        "only {chance:.2g}. So the answer mostly counts how many of them must be removed. Allow "
        "more time, or check that the start is the one that you mean, such as --start endemic."
    ),
    Note.EVERYONE_NEEDED: (
        "The target is impossible unless everyone is vaccinated: even one case would too often "
        "last longer. Allow more time, or a lower probability."
    ),
    Note.NO_COVERAGE_ENOUGH: (
        "No coverage is enough: with all {eligible:,} eligible nodes vaccinated, the chance is "
        "{chance:.3g}."
    ),
    Note.NO_ROUNDS_ENOUGH: (
        "No number of rounds is enough: with all {rounds:,} that are possible, the chance is "
        "{chance:.3g}. Treat more of the cases, or more often, or allow more time."
    ),
    Note.NOT_MONOTONE: (
        "With immunity, doing more can now and then prolong an infection. The number shown is "
        "enough, and those tried just below it are not."
    ),
    Note.ONE_DRAW: "The list is one draw of {strategy}. That draw needs {count:,} nodes.",
    Note.WORSE_START: _worse_start,
    Note.ENDEMIC_START_DIFFERS: (
        "The start matters here. These chances are for everyone being infected at once. From the "
        "endemic state, the chance to be gone by {unit} {time:g} is about {chance:.2f}, and "
        "not {from_all:.2f}. If the infection is already established, use --start endemic."
    ),
    Note.ENDEMIC_START_UNCHECKED: (
        "These chances are for everyone being infected at once, which may not be the worst case in "
        "this model. A quick look from the endemic state gave no clear answer. If the infection is "
        "already established, use --start endemic."
    ),
}

_CHOICES: dict[Kind, Wording] = {
    Choice.FEW_STATES: "The state space is small enough to solve exactly.",
    Choice.RARE_IMPORTS: "The network's communities reinfect each other only rarely.",
    Choice.FREQUENT_EXTINCTION: "Extinction is frequent enough to simulate directly.",
    Choice.QSD_WANTED: "Extinction is rare, and the whole QSD is wanted.",
    Choice.ONLY_ONE_SUITS: "Extinction is rare, and the faster methods cannot take this model.",
    Choice.FASTEST: "Extinction is rare, and a short pilot run showed this method to be fastest.",
    Choice.OTHER_FAILED: "Method {method} was tried first, and failed its checks.",
    Choice.OTHER_SLOWER: "Method {method} was tried first, and proved too slow here.",
}

_PLACES = {
    Place.OTHER_PART: "In another part: ",
    Place.COMMUNITY: "In a community: ",
    Place.REDUCED_MODEL: "In the reduced model: ",
    Place.ANCHOR: "At the lower infection rate that the method sets out from: ",
    Place.DRAW: "In one draw: ",
    Place.LATE_TIMES: "Late times rest on an extinction time that did not converge. ",
    Place.STRATEGY: "By {strategy}: ",
    Place.LIST: "The list: ",
    Place.SURVEY: "At {end:.1%}, an end of the survey's interval: ",
}

#: A remark is left unsaid beside any of these, which say the same or take it back.
_SAID_BY: dict[Kind, set[Kind]] = {
    Note.LEANS_HIGH: {Reason.UNSETTLED, Reason.HEAVY_TAILED, Reason.UNEVEN_WEIGHTS, Reason.DRIFT},
    Note.FITTED: {Reason.PREVALENCE_NOT_FITTED},
    Note.NOT_MONOTONE: {Reason.SEARCH_UNFINISHED},
    Reason.UNEVEN_WEIGHTS: {Reason.HEAVY_TAILED},
    Reason.START_NOT_FORGOTTEN: {Reason.UNSETTLED},
}


def sentence(remark: Remark) -> str:
    wording = (_REASONS | _NOTES | _CHOICES)[remark.kind]
    text = wording.format(**remark.facts) if isinstance(wording, str) else wording(**remark.facts)
    return (_PLACES[remark.place].format(**remark.facts) if remark.place else "") + text


def sentences(remarks: Iterable[Remark]) -> tuple[str, ...]:
    """The doubts come first, each kind once, however many pieces of the answer have it."""
    remarks = tuple(remarks)
    kinds = {remark.kind for remark in remarks}
    said = [remark for remark in remarks if kinds.isdisjoint(_SAID_BY.get(remark.kind, ()))]
    doubts = [_merged([r for r in said if r.kind is reason]) for reason in reasons_among(said)]
    notes = [remark for remark in said if isinstance(remark.kind, Note)]
    return tuple(dict.fromkeys(map(sentence, (*doubts, *notes))))


def _merged(alike: list[Remark]) -> Remark:
    """The worst of several doubts of one kind, which names a place only if they all share it."""
    worst = max(alike, key=work_needed)
    if {doubt.place for doubt in alike} == {Place.STRATEGY}:
        names = dict.fromkeys(doubt.facts["strategy"] for doubt in alike)
        return worst.about(Place.STRATEGY, strategy=", ".join(names))
    places = {(doubt.place, doubt.facts.get("end")) for doubt in alike}
    return worst if len(places) == 1 else replace(worst, place=None)


def worded(result: Result) -> Result:
    """An answer with its `notes`, and its `choice` if it has one, made from its `remarks`."""
    answer: Any = result
    choices = [remark for remark in answer.remarks if isinstance(remark.kind, Choice)]
    action, notes = advice(answer), sentences(answer.remarks)
    words: dict[str, Any] = {"notes": (action, *notes) if action else notes}
    return replace(answer, **words | ({"choice": sentence(choices[-1])} if choices else {}))


def out_of_reach(seconds: float) -> str:
    """For the line of progress, as soon as a run can tell that its time limit will end it."""
    return f"; the target would take {seconds:,.0f} s, over the limit. --error 1% asks for less"
