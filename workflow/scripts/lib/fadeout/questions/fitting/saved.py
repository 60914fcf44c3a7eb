"""Keep the fit of β. Another fit could give another β, to which no checkpoint would belong."""

from dataclasses import dataclass

from fadeout.methods.checkpoints.finished import PieceFile
from fadeout.methods.problem import Execution, Model
from fadeout.questions.fitting.search import RateFit, Wanted, fit
from fadeout.verdict.budget import Budget
from fadeout.verdict.settings import Settings

#: The time that is left for a fit differs a little between two runs with the same limit.
_SAME_TIME = 1.25


@dataclass(frozen=True)
class SavedFit:
    fit: RateFit
    seconds: float
    events: int
    #: Whether a limit left it short of its error, or with doubts.
    cut_short: bool

    def serves(self, settings: Settings) -> bool:
        """A fit that was cut short is made again only under limits that let it go further."""
        spent = Budget(settings, _SAME_TIME * self.seconds, self.events)
        return not (self.cut_short and spent.remains)


def fit_once(
    unit: Model,
    target: float,
    wanted: Wanted,
    method: str,
    as_is: bool,
    settings: Settings,
    execution: Execution,
) -> SavedFit:
    """`fitting.fit` within the limits of `settings`, whose error must decide `wanted`."""
    file = PieceFile(SavedFit, execution, unit, target, method, as_is, settings.error)
    if (saved := file.load()) and saved.serves(settings):
        return saved
    budget = Budget(settings)
    found = fit(unit, target, wanted, method, budget, execution.seed, as_is)
    cut_short = bool(budget.limit and (found.limit or found.doubts))
    file.save(saved := SavedFit(found, budget.seconds, budget.events, cut_short))
    return saved
