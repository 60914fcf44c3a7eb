"""The chance that the infection is gone by given times, from a given start."""

from dataclasses import replace

import numpy as np

from fadeout.infection.baseline import Baseline
from fadeout.infection.names import Start
from fadeout.infection.vaccinating.campaign import Campaign, mean_over_draws
from fadeout.methods.problem import Execution
from fadeout.networks.network import Network
from fadeout.questions.answering import Answering, answered
from fadeout.questions.chance_request import SurvivalRequest
from fadeout.questions.chances.curve import extinction_curve
from fadeout.questions.chances.direct import direct_cost, plain_simulator, simulate
from fadeout.questions.chances.effort import AFFORDABLE, CHEAP, Chances, Effort
from fadeout.questions.chances.endemic_parts import EndemicParts
from fadeout.questions.chances.starts import EndemicStates, Outbreak
from fadeout.questions.results import Curve, Survival
from fadeout.questions.survival.two_starts import endemic_warning
from fadeout.support.interrupts import safe_interrupts
from fadeout.support.wording import some
from fadeout.verdict.reasons import Note, Remarks

#: The plotted curve starts at this many periods, and has three times a decade, within these counts.
_EARLIEST, _FEWEST_POINTS, _MOST_POINTS = 0.1, 30, 100


@safe_interrupts()
def survival(request: SurvivalRequest, network: Network, execution: Execution) -> Survival:
    return answered(_survival, request, network, execution)


def _survival(request: SurvivalRequest, answering: Answering) -> Survival:
    start, wanted = answering.start, np.array(request.times) / request.period
    times = np.union1d(wanted, _plotted_times(wanted))
    places, asked = np.searchsorted(times, wanted), np.isin(times, wanted)

    def at(baseline: Baseline, effort: Effort, start: np.ndarray | Start = start) -> Chances:
        campaign = Campaign.of(baseline, request, effort.execution.seed)
        before = EndemicParts(baseline.process, effort)
        found = extinct_after(campaign, start, before, times, asked, effort)
        return replace(found, notes=(*found.notes, *campaign.notes, *_spared(campaign, start)))

    found = answering.chances(at, times.shape, asked)
    doubts = answering.effort.judge(found.errors[places].max(), found.doubts)
    vaccination, notes = answering.vaccination()

    def from_endemic(effort: Effort) -> Chances:
        return _at_places(at(answering.baseline, effort, Start.ENDEMIC), places)

    answering.finish()
    # Last of all, so that the answer's own random streams are those of the start "all".
    if request.start_in_doubt and not doubts:
        notes += endemic_warning(request, _at_places(found, places), from_endemic, answering.effort)
    return Survival(
        times=np.array(request.times),
        extinct=found.values[places],
        extinct_se=found.errors[places],
        curve=Curve(times * request.period, found.values, found.errors),
        **vaccination,
        **answering.fields(found.method, (*doubts, *found.notes, *notes)),
    )


def _at_places(found: Chances, places: np.ndarray) -> Chances:
    return replace(found, values=found.values[places], errors=found.errors[places])


def _spared(campaign: Campaign, start: np.ndarray | Start) -> Remarks:
    if not isinstance(start, np.ndarray) or campaign.weights is not None:
        return ()
    immune = np.setdiff1d(start, campaign.members(campaign.outcomes[0]))
    names = [campaign.baseline.names.labels[node] for node in immune]
    return (Note.VACCINATED_FIRST_CASES(names=some(names)),) if names else ()


def extinct_after(
    campaign: Campaign,
    start: np.ndarray | Start,
    before: EndemicStates,
    times: np.ndarray,
    asked: np.ndarray,
    effort: Effort,
) -> Chances:
    """Under a random strategy, the chance covers who is vaccinated as well as the outbreak."""
    alike = campaign.baseline.all_alike and not isinstance(start, np.ndarray)
    if campaign.weights is None or alike:
        outbreak = Outbreak.after(campaign, campaign.outcomes[0], start, before)
        return extinction_curve(outbreak, times, asked, effort)
    outbreak = Outbreak.after_any(campaign, start, before)
    simulator = plain_simulator(outbreak)
    if direct_cost(simulator, times.max(), effort) <= AFFORDABLE:
        found = simulate(outbreak, simulator, times, asked, effort)
        return replace(found, notes=(Note.FRESH_DRAWS(),))

    # Fresh draws go as far as is cheap. A few draws then say what is added after that.
    cheap = max(CHEAP / direct_cost(simulator, 1, effort), simulator.time_unit)
    horizon = min(cheap, times.max() / 2)
    late = times > horizon
    early_times, early_asked = np.r_[times[~late], horizon], np.r_[asked[~late], True]
    half = effort.with_error(effort.error / 2)
    early = simulate(outbreak, simulator, early_times, early_asked, half.with_share(0.3))
    draws, each = len(campaign.outcomes), []
    loose = effort.with_error(min(half.error * np.sqrt(draws), 0.1))
    late_times, late_asked = np.r_[horizon, times[late]], np.r_[True, asked[late]]
    for number, outcome in enumerate(campaign.outcomes):
        own = loose.with_share(1 / (draws - number))
        drawn = Outbreak.after(campaign, outcome, start, before)
        each.append(extinction_curve(drawn, late_times, late_asked, own))
    gains = np.array([found.values[1:] - found.values[0] for found in each])
    gain, error = mean_over_draws(gains, np.array([found.errors[1:] for found in each]))
    # Where draws differ at all, one in as many again may differ far more.
    error = np.maximum(error, np.minimum(1 / draws, 3 * np.ptp(gains, axis=0)))
    values, errors = np.empty((2, len(times)))
    values[~late], errors[~late] = early.values[:-1], early.errors[:-1]
    values[late] = np.clip(early.values[-1] + gain, 0, 1)
    errors[late] = np.hypot(early.errors[-1], error)
    doubts = tuple(doubt for found in each for doubt in found.doubts)
    note = Note.LATE_DRAWS(horizon=horizon, draws=draws)
    return Chances(values, errors, each[0].method, doubts, (note,))


def _plotted_times(wanted: np.ndarray) -> np.ndarray:
    first, last = min(_EARLIEST, wanted.min() / 2), wanted.max()
    count = np.clip(3 * (np.log10(last) - np.log10(first)), _FEWEST_POINTS, _MOST_POINTS)
    return np.geomspace(first, last, int(count))[:-1]
