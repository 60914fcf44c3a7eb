"""The bulk of the QSD of a large class model, from the states near the endemic one.

It is the equation of master.py on fewer states, in the manner of a finite state projection.

1. Take the mean and covariance of the counts from the linear noise approximation.
2. Keep the states within an ellipsoid of that shape, whose edge absorbs, and find the slowest mode.
3. Widen the ellipsoid until hardly any probability crosses its edge.
4. Drop the tails, which the edge has depleted.
"""

import math

import numpy as np
from scipy import linalg

from fadeout.errors import UnreachableError
from fadeout.methods.exact.class_model import ClassModel
from fadeout.methods.exact.class_models import as_class_model
from fadeout.methods.exact.master import Solution, qsd_fields
from fadeout.methods.exact.master_chain import MAX_BYTES, MAX_STATES, build_chain, states_between
from fadeout.methods.exact.master_solver import slowest_mode
from fadeout.methods.exact.mean_field import endemic_components, endemic_state, jacobian
from fadeout.methods.problem import Execution, Model
from fadeout.methods.result import Estimate, judged
from fadeout.support.blas import one_blas_thread
from fadeout.verdict.reasons import Note, Reason
from fadeout.verdict.settings import Settings

#: The window grows until probability crosses its edge at a lower rate than this, per slowest
#: infectious period.
MAX_LEAK = 1e-10
#: In standard deviations. A Gaussian has fallen to 1e-14 at 8, so one try is usually enough, and
#: the cost grows as a high power of the radius, so further tries are only a little wider.
_FIRST_RADIUS, _GROWTH = 8.0, 1.25
#: The edge takes about `MAX_LEAK` from a level, so one that holds this much is right to about 0.1%.
_LEAST_PROBABILITY = 1e3 * MAX_LEAK


def estimate(asked: Model, settings: Settings, execution: Execution) -> Estimate:
    """Solve on an ellipsoid whose edge absorbs, and measure how much it absorbs."""
    whole = as_class_model(asked)
    with one_blas_thread():
        endemic = endemic_components(whole)
        if len(endemic) != 1:
            raise UnreachableError(
                f"master_window needs one endemic state, and this model has {len(endemic)}. "
                "Use the method master or kmc."
            )
        model = whole.part(whole.reach(endemic[0]))
        centre, covariance = _linear_noise(model)
        radius, leak = _FIRST_RADIUS / _GROWTH, math.inf
        while leak > MAX_LEAK:
            radius *= _GROWTH
            states = _ellipsoid(model, centre, covariance * radius**2)
            chain, infected = build_chain(model, states)
            mode = slowest_mode(chain, execution.progress)
            qsd = mode.chances(chain)
            last_case = states[states.sum(axis=1) == 1] @ model.recovery_rates
            extinction = qsd[: len(last_case)] @ last_case
            leak = float(abs(qsd @ chain.loss - extinction) / model.recovery_rates.min())
    states = states[np.argsort(states.sum(axis=1), kind="stable")]
    solution = Solution(mode.ln_time, mode.gap, mode.ln_levels, qsd, states)
    found = qsd_fields(whole.nodes, infected[0], solution)
    found["ln_qsd"][found["ln_qsd"] < math.log(_LEAST_PROBABILITY)] = -np.inf
    found["details"] = {"states": len(states), "leak": leak}
    doubts = () if solution.settled else (Reason.SOLVER_UNSETTLED(gap=mode.gap),)
    return judged("master_window", doubts, (Note.NO_MTE(),), **found)


def _linear_noise(model: ClassModel) -> tuple[np.ndarray, np.ndarray]:
    """The mean and covariance of the counts, widened for classes that are far from Gaussian."""
    matrix, recovery = model.contacts(), model.recovery_rates
    infected = endemic_state(matrix, recovery)
    drift = jacobian(matrix, recovery, infected) * model.sizes[:, None] / model.sizes
    centre = model.sizes * infected
    covariance = linalg.solve_continuous_lyapunov(drift, -2 * np.diag(recovery * centre))
    return centre, covariance + np.diag(np.sqrt(model.sizes)) / 4


def _ellipsoid(model: ClassModel, centre: np.ndarray, shape: np.ndarray) -> np.ndarray:
    half = np.sqrt(np.diag(shape))
    low = np.maximum(np.floor(centre - half), 0).astype(int)
    high = np.minimum(np.ceil(centre + half), model.sizes).astype(int)
    if np.log(high - low + 1.0).sum() <= math.log(MAX_STATES):
        states = states_between(low, high)
        offsets = states - centre
        states = states[(offsets @ np.linalg.inv(shape) * offsets).sum(axis=1) <= 1]
        if 8 * (np.bincount(states.sum(axis=1)) ** 2).sum() <= MAX_BYTES:
            return states
    raise UnreachableError(
        f"A window on {model.nodes} nodes in {len(model.sizes)} classes will not fit in "
        f"{MAX_BYTES / 1e9:g} GB. Use the method kmc or we for the QSD."
    )
