"""The deterministic limit of a class model: dx/dt = (1 − x)·Mx − γx, with M its contacts."""

import numpy as np
from scipy import linalg

from fadeout.methods.exact.class_model import ClassModel

#: Closer to 1 than this, R0 gives an action below 1e-10 and equations too stiff to solve.
_THRESHOLD = 1 + 1e-5
#: At the threshold Newton's method only halves its error, and needs 50 steps to reach rounding.
_NEWTON_STEPS, _ROUNDING = 100, 1e-14
#: The relaxation rate only scales a time axis, so its inverse iteration needs no test of accuracy.
_INVERSE_ITERATIONS = 30


def endemic_state(matrix: np.ndarray, recovery: np.ndarray | None = None) -> np.ndarray:
    """The largest fixed point. Newton's method falls to it monotonically from x = 1."""
    if recovery is not None:
        matrix = matrix / recovery[:, None]
    infected = np.ones(len(matrix))
    for _ in range(_NEWTON_STEPS):
        force = matrix @ infected
        slope = np.eye(len(matrix)) - matrix / (1 + force[:, None]) ** 2
        step = np.linalg.solve(slope, infected - force / (1 + force))
        infected = np.maximum(infected - step, 0.0)
        if np.abs(step).max() < _ROUNDING:
            break
    return infected


def jacobian(matrix: np.ndarray, recovery: np.ndarray, infected: np.ndarray) -> np.ndarray:
    return (1 - infected[:, None]) * matrix - np.diag(recovery + matrix @ infected)


def relaxation_rate(matrix: np.ndarray, recovery: np.ndarray, infected: np.ndarray) -> float:
    """The slowest rate of return to the endemic state, to a few per cent."""
    factors = linalg.lu_factor(-jacobian(matrix, recovery, infected))
    mode = infected
    for _ in range(_INVERSE_ITERATIONS):
        mode = linalg.lu_solve(factors, mode / mode.max())
    return float(1 / mode.max())


def endemic_components(model: ClassModel) -> list[np.ndarray]:
    """The components that keep an infection going by themselves."""
    return [c for c in model.components() if model.part(c).spectral_radius() > _THRESHOLD]


def prevalence(model: ClassModel) -> float:
    """The infected fraction of all nodes in the endemic state."""
    return float(model.sizes @ endemic_state(model.contacts(), model.recovery)) / model.nodes
