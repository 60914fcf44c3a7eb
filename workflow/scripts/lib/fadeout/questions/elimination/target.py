"""The aim that the infection be gone in time, and how much of a programme meets it."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from fadeout.errors import UnreachableError
from fadeout.infection.baseline import Baseline
from fadeout.infection.durations import still_a_case
from fadeout.infection.names import Start
from fadeout.questions.answering import Answering
from fadeout.questions.chance_request import EliminationRequest
from fadeout.questions.chances.effort import Chances, Effort
from fadeout.questions.chances.endemic_parts import EndemicParts
from fadeout.questions.chances.starts import EndemicStates
from fadeout.questions.elimination.fewest import Bisection, Fewest
from fadeout.questions.elimination.programmes import Programme
from fadeout.questions.rate import Rate
from fadeout.questions.survival.answer import extinct_after
from fadeout.questions.survival.two_starts import WorseStart, endemic_effort
from fadeout.support import clock
from fadeout.verdict.reasons import Reason

#: A search tries some twenty counts, so each gets this many nominal seconds for an exact solve, or
#: for a smaller error than was asked for.
_SPARE = 0.3
_MOST_RUNS = 1e7


class Target:
    def __init__(self, request: EliminationRequest, answering: Answering, for_a_plot: bool) -> None:
        self.request, self._answering, self._for_a_plot = request, answering, for_a_plot
        self.start, self._time = answering.start, request.within / request.period
        self._worse = WorseStart() if request.start_in_doubt else None
        self._endemic: dict[float, EndemicStates] = {}
        probability = request.probability
        # A target near 0 or 1 has to be told apart from that end.
        error = min(request.error, probability / 4, (1 - probability) / 4)
        self.effort = answering.effort = replace(answering.effort, error=error, spare=_SPARE)
        # Where survivors die at the rate 1/τ, a chance moves by this much for each unit of ln τ.
        steepness = -(1 - probability) * math.log1p(-probability)
        answering.rate = Rate.find(answering.baseline, self.effort, 1.0, steepness / 2)
        self.baseline = answering.baseline

    def fewest(self, programme: Programme, most: int, label: str, share: float = 1.0) -> Fewest:
        """The search gets this share of the time left. Its doubts are all those about it.

        Where two starts are tried, `start` becomes the worse at the count that is found.
        """
        baseline, rate, request = self.baseline, self._answering.rate, self.request
        whole = replace(rate.rest_of(self.effort).with_share(share), spare=_SPARE)
        starts: dict[int, np.ndarray | Start] = {}

        def chance_at(count: int, effort: Effort) -> Chances:
            effort.report(0.0, label.format(f"{count:,}"))
            spare = _SPARE if effort.error <= whole.error else _SPARE / 3
            effort = replace(effort, spare=spare)

            def chance_from(start: np.ndarray | Start, own: Effort) -> Chances:
                return self._chance(programme, count, start, baseline, own)

            if self._worse:
                # A count that fails is shown only in a plot, or if it is the last that is tried.
                shown = self._for_a_plot or count >= most - 1
                found = self._worse.chance(chance_from, effort, 0 if shown else request.probability)
                starts[count] = self._worse.start
            else:
                found = chance_from(self.start, effort)
            if found.errors[0]:
                self._require_few_runs(whole.error)
            return found

        certain = request.vaccinates and most == baseline.unit.nodes and baseline.efficacy == 1
        search = Bisection(chance_at, most, certain, request.probability, whole)
        found = search.run(from_below=not request.vaccinates, for_a_plot=self._for_a_plot)
        chances, place = found.chances, [found.place]
        errors, doubts = chances.errors.copy(), chances.doubts
        count = int(found.counts[found.place])
        # A count that leaves nobody to infect is never tried, and the one below it decides.
        self.start = starts.get(count, starts[max(starts)]) if starts else self.start
        if rate.error and not doubts:
            own = Chances(chances.values[place], errors[place], "")
            at = partial(self._chance, programme, count, self.start)
            try:
                errors[place] = np.hypot(own.errors, rate.added_errors(own, at, whole))
            except clock.OutOfTimeError:
                doubts = (Reason.MAX_TIME(),)
        doubts = whole.with_error(self.effort.error).judge(errors[found.place], doubts)
        return replace(found, chances=replace(chances, errors=errors, doubts=doubts))

    def without_transmission(self, start: np.ndarray | Start) -> float:
        """The chance that all first cases recover in time. Endemic ones are the mean field's."""
        process = self.baseline.process
        lingering = still_a_case(process.table, process.recovery, self._time)
        if start is Start.RANDOM:
            return float(1 - lingering.mean())
        if start is Start.ENDEMIC:
            lingering *= process.case_chances
        return float(np.prod(1 - lingering[start if isinstance(start, np.ndarray) else ...]))

    def _chance(
        self,
        programme: Programme,
        count: int,
        start: np.ndarray | Start,
        baseline: Baseline,
        effort: Effort,
    ) -> Chances:
        if self._worse and start is Start.ENDEMIC:
            effort = endemic_effort(effort)
        campaign = programme(baseline, int(count), int(effort.rng().integers(2**40)))
        fresh = EndemicParts(baseline.process, self.effort)
        before = self._endemic.setdefault(baseline.beta, fresh)
        times = np.array([self._time])
        return extinct_after(campaign, start, before, times, np.ones(1, bool), effort)

    def _require_few_runs(self, error: float) -> None:
        probability = self.request.probability
        if (runs := probability * (1 - probability) / error**2) > _MOST_RUNS:
            raise UnreachableError(
                f"To show a chance of {probability:.12g} with an error of {error:.2g} would take "
                f"{runs:.2g} runs. Ask for a probability further from 0 and 1, or a larger error."
            )
