"""Which method `auto` samples with: the one that promises the error for the least work.

1. Each method that suits the model forecasts its work from the pilot (`simulation/pilot.py`).
2. The cheapest one starts, and its own error then measures the work that it still needs.
3. It pauses if that is far more than another's work, and goes on later if the other proves slower
   still. It drops out if its checks show that it does not suit the network.
4. If none converges, the answer is the best value that any of them measured.

Work is counted from events and not from a clock, so a seed gives the same choice on any machine.
The one exception is a run that would outlast its time limit in any case. It goes to the passes,
which have a measured value early and improve it for as long as there is time. Once there is a
value, no method starts that is sure not to finish.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial

from fadeout.methods.checkpoints.saver import Saver
from fadeout.methods.passes.forecast import forecast as passes_forecast
from fadeout.methods.passes.method import integrate
from fadeout.methods.problem import Execution, Solver
from fadeout.methods.registry import METHODS
from fadeout.methods.result import Estimate
from fadeout.methods.running import run
from fadeout.methods.samplers.guided.splitting import GuidedSplitting
from fadeout.methods.samplers.kmc import KineticMonteCarlo
from fadeout.methods.samplers.learned.splitting import LearnedSplitting
from fadeout.methods.samplers.sampler import Sampler
from fadeout.methods.samplers.weighted_ensemble import WeightedEnsemble
from fadeout.simulation.pilot import Pilot
from fadeout.simulation.simulator import Simulator
from fadeout.verdict.budget import Budget
from fadeout.verdict.measurement import Measurement, with_remarks
from fadeout.verdict.reasons import LIMITS, Choice, Reason, Remark
from fadeout.verdict.settings import Settings

_SAMPLERS = KineticMonteCarlo, GuidedSplitting, LearnedSplitting, WeightedEnsemble
#: Forecasts hold to a factor of about 2. A smaller gain is no reason to start again.
_MARGIN = 2.0
#: Nor has a forecast been seen to be this many times too high.
_HOPELESS = 5.0
#: Below this many e-folds of barrier, the way down takes a fair part of τ.
_RARE = 5.0
#: Branches 0 and 1 of the execution are for the next sampler and for the reduced model.
_PASSES_BRANCH = 2


@dataclass(eq=False)
class _Candidate:
    method: str
    #: Nominal seconds that it still needs to reach the error.
    forecast: float
    #: None for the passes, which have a loop of their own.
    kind: Callable[..., Sampler] | None = None
    #: Once it has started: its sampler and how that runs, and its latest result.
    started: tuple[Sampler, Execution] | None = None
    result: Estimate | None = None

    def claim(self, against_a_value: bool) -> float:
        """The work that it is taken to need. A method that has measured nothing gets little
        patience, since the forecast of a paused one may rest on an early and very rough error."""
        if against_a_value or not self.started:
            return self.forecast
        return min(self.forecast, _MARGIN * self.started[0].state.work)


@dataclass
class MethodChoice:
    simulator: Simulator
    pilot: Pilot
    settings: Settings
    budget: Budget
    execution: Execution
    #: For the anchor of the passes.
    solver: Solver
    #: An unconverged answer by other means, which the methods are to improve on.
    rough: Estimate | None = None

    def run(self) -> Estimate:
        results = [self.rough] if self.rough else []
        waiting, self._next_execution = self._ranked(), self.execution
        choice = self._why(waiting[0])
        while waiting and not self._is_hopeless(waiting[0], results):
            candidate, *waiting = waiting
            result = self._turn(candidate, waiting)
            results.append(replace(result, remarks=(*result.remarks, choice)))
            if result.converged or self.budget.limit:
                break
            unsuited = result.details["unsuited"]
            if unsuited and Reason.NOT_RARE in result.reasons:
                waiting = [each for each in waiting if not METHODS[each.method].needs]
                for each in filter(_is_plain, waiting):
                    each.forecast = each.forecast if each.started else 0.0
            # What stops a method that takes any model would stop the others too.
            elif unsuited and not METHODS[candidate.method].needs:
                break
            # The rival that it paused for goes next. Each such claim is at most half the last,
            # so the turns cannot go round without any work being done.
            measured = unsuited or result.ln_mte is not None
            waiting.sort(key=partial(_Candidate.claim, against_a_value=measured))
            waiting += [] if unsuited else [candidate]
            choice = (Choice.OTHER_FAILED if unsuited else Choice.OTHER_SLOWER)(
                method=candidate.method
            )
        return _best(results)

    def _turn(self, candidate: _Candidate, rivals: list[_Candidate]) -> Estimate:
        """Run it until it ends, or until a rival has far less work left."""
        if candidate.kind is None:
            branch = self.execution.branch(_PASSES_BRANCH)
            result = integrate(self.simulator.structure, self.solver, self.budget.left(), branch)
            self.budget.spend(result.events)
            return result
        if not candidate.started:
            own, self._next_execution = self._next_execution, self._next_execution.branch(0)
            candidate.started = (
                candidate.kind(self.simulator, self.settings, own.seed, self.pilot),
                own,
            )
        (sampler, own), earlier = candidate.started, candidate.result

        def loses(found: Measurement) -> bool:
            self._forecast_plain(rivals, found.value)
            spent, shortfall = sampler.state.work, found.shortfall
            candidate.forecast = spent * (shortfall**2 - 1 if 1 < shortfall < math.inf else 1)
            measured = shortfall < math.inf
            rival = min((each.claim(measured) for each in rivals), default=math.inf)
            # Early errors are rough, so it is judged only once it has spent the rival's forecast.
            return spent > rival and candidate.forecast > _MARGIN * rival

        # A sampler counts its earlier turns against the limits by itself.
        self.budget.spend(-(earlier.events or 0) if earlier else 0)
        seconds = self.budget.left().max_time + sampler.state.seconds
        result = run(sampler, own, self.budget.left(max_time=seconds), loses)
        self.budget.spend(result.events)
        candidate.result = replace(result, cpu_seconds=(earlier or result).cpu_seconds)
        return candidate.result

    def _forecast_plain(self, candidates: list[_Candidate], ln_mte: float | None) -> None:
        """Plain simulation costs as much as τ, and any measured τ is better than the pilot's."""
        unit = self.simulator.time_unit
        for candidate in filter(_is_plain, candidates):
            if ln_mte is not None and not candidate.started:
                candidate.forecast = self._plain.work_for(ln_mte - math.log(unit))

    @cached_property
    def _plain(self) -> KineticMonteCarlo:
        return KineticMonteCarlo(self.simulator, self.settings, self.execution.seed, self.pilot)

    def _is_hopeless(self, candidate: _Candidate, results: list[Estimate]) -> bool:
        """Whether to be content with the value that there is."""
        if all(result.ln_mte is None for result in results):
            return False
        return candidate.forecast > _HOPELESS * self.budget.seconds_left

    def _ranked(self) -> list[_Candidate]:
        pilot, settings, seed = self.pilot, self.settings, self.execution.seed
        if not pilot.settled or pilot.dies_often:
            return [_Candidate(KineticMonteCarlo.method, 0.0, KineticMonteCarlo)]
        samplers: list[Sampler] = [
            kind(self.simulator, settings, seed, pilot) for kind in _SAMPLERS
        ]
        samplers = [sampler for sampler in samplers if self._suits(sampler.method)]
        candidates = [_Candidate(each.method, each.forecast(), type(each)) for each in samplers]
        if self._suits("passes"):
            work = passes_forecast(self.simulator.structure, pilot, settings)
            candidates.append(_Candidate("passes", work))
        self._forecast_plain(candidates, self.rough.ln_mte if self.rough else None)
        first = self._saved(samplers) or self._for_want_of_time(candidates)
        kept = (e for e in candidates if e.forecast < math.inf or e.method == first or _is_plain(e))
        return sorted(kept, key=lambda each: (each.method != first, each.forecast))

    def _suits(self, name: str) -> bool:
        method = METHODS[name]
        takes_model = method.needs <= self.simulator.process.traits
        # Those that need something of the model need extinction to be rare, too.
        frequent = self.pilot.barrier < _RARE and self.simulator.structure.communities.count == 1
        if method.needs and frequent:
            return False
        return takes_model and (method.gives_qsd or not self.settings.qsd)

    def _saved(self, samplers: list[Sampler]) -> str | None:
        """The method of the checkpoint, which an earlier release may have chosen otherwise."""
        saved = (each.method for each in samplers if Saver(each, self.execution).has_checkpoint)
        return next(saved, None)

    def _for_want_of_time(self, candidates: list[_Candidate]) -> str | None:
        cheapest = min(each.forecast for each in candidates)
        if cheapest < _MARGIN * self.budget.seconds_left or not self._suits("passes"):
            return None
        rough = self.settings.model_copy(update={"error": "3%"})
        quicker = passes_forecast(self.simulator.structure, self.pilot, rough) < cheapest / _MARGIN
        return "passes" if quicker else None

    def _why(self, first: _Candidate) -> Remark:
        if _is_plain(first):
            return Choice.FREQUENT_EXTINCTION()
        if self.settings.qsd:
            return Choice.QSD_WANTED()
        return Choice.FASTEST() if self.simulator.process.is_plain else Choice.ONLY_ONE_SUITS()


def _is_plain(candidate: _Candidate) -> bool:
    return candidate.kind is KineticMonteCarlo


def _best(results: list[Estimate]) -> Estimate:
    """The last, unless it is unconverged and an earlier one has a smaller error."""
    last = results[-1]
    best = min(reversed(results), key=lambda result: result.ln_mte_se or math.inf)
    if last.converged or best is last:
        return last
    limits = tuple(remark for remark in last.remarks if remark.kind in LIMITS)
    return with_remarks(best, *limits, *best.remarks, late=last.time_limited)
