"""The whole answer for one model, at a known rate and with a known set of people vaccinated."""

from fadeout.methods.checkpoints.finished import once
from fadeout.methods.deaths_in_cycle import is_short
from fadeout.methods.problem import Execution, Model
from fadeout.methods.registry import apply
from fadeout.methods.result import Estimate
from fadeout.verdict.budget import Budget
from fadeout.verdict.settings import Settings


def apply_once(method: str, model: Model, settings: Settings, execution: Execution) -> Estimate:
    """As a piece of a larger answer it is kept, even if the method has no checkpoint."""

    def compute() -> Estimate:
        budget, result = Budget(settings), apply(method, model, settings, execution)
        if not is_short(result.ln_mte, model.period) or "first_cycle" in result.details:
            return result
        from fadeout.methods.first_cycle import with_first_cycle

        budget.spend(result.events)
        return with_first_cycle(result, model, budget, execution.seed)

    return once(compute, f"whole_{method}", model, settings, execution)
