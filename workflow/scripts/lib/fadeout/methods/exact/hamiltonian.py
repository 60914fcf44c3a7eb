"""The action S of the optimal path: the exponent in τ ~ exp(N·S).

For large N, the WKB form P ~ exp(−N·S) turns the master equation into Hamilton's equations, and
extinction follows their path of zero energy. See Korngut, Hindes and Assaf (arXiv:2211.02917).

1. Merge interchangeable nodes into classes, and find the components that sustain an infection.
2. Find each one's path from the endemic state to extinction (optimal_path.py).
3. Report the highest action, per node of the whole model, and its path.
"""

from fadeout.methods.exact.class_models import as_class_model
from fadeout.methods.exact.mean_field import endemic_components, prevalence
from fadeout.methods.exact.optimal_path import TOLERANCE, optimal_path
from fadeout.methods.problem import Execution, Model
from fadeout.methods.result import Estimate, ExtinctionPath, judged
from fadeout.support import clock
from fadeout.support.blas import one_blas_thread
from fadeout.verdict.budget import Budget
from fadeout.verdict.reasons import Note, Reason
from fadeout.verdict.settings import Settings

#: An action less certain than this share of itself is not reported at all.
_ROUGH = 0.01
#: With this many times, the trapezoid rule gives the action to about five digits.
_PATH_POINTS = 601


def estimate(asked: Model, settings: Settings, execution: Execution) -> Estimate:
    """Where the classes fall into components, the one with the highest barrier sets S."""
    model, budget = as_class_model(asked), Budget(settings)
    action, error, level, likeliest = 0.0, 0.0, 0.0, None
    with one_blas_thread():
        components = endemic_components(model)
        for component in components:
            part, deadline = model.part(component), clock.wall() + budget.seconds_left
            path = optimal_path(part.sizes / part.nodes, part.contacts(), deadline, part.recovery)
            if path is None or path.error > _ROUGH * path.action + TOLERANCE:
                return judged("hamiltonian", budget.with_limit((Reason.NO_PATH(),)))
            error = max(error, path.error)
            if path.action * part.nodes / model.nodes > action:
                action = path.action * part.nodes / model.nodes
                reached = model.part(model.reach(component))
                level = prevalence(reached) * reached.nodes / model.nodes
                shares, exposures = part.sizes / model.nodes, part.contacts().sum(axis=1)
                likeliest = ExtinctionPath(*path.traced(_PATH_POINTS), shares, exposures)
    notes = [Note.EXPONENT_ONLY()]
    notes += [] if components else [Note.NO_BARRIER()]
    notes += [Note.NO_CORRELATIONS()] if model.from_graph else []
    doubts = budget.with_limit((Reason.SOLVER_UNSETTLED(gap=error),) if error >= TOLERANCE else ())
    return judged(
        "hamiltonian", doubts, tuple(notes), action=action, prevalence=level, path=likeliest
    )
