"""The most likely path to extinction of a class model in which all classes are connected.

With fractions f and force of infection F = Mx, the Hamiltonian is
H = Σ f [(1 − x) F (e^p − 1) + x (e^−p − 1)]. The path runs from (x*, 0) to (0, p*) and makes
∫ (Σ f p dx/dt − H) dt stationary. That integral is discretised on Lobatto points and its stationary
point found by Newton's method, so the error of the action is the square of the path's.
"""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from scipy import special
from scipy.interpolate import BarycentricInterpolator
from scipy.sparse.linalg import LinearOperator, gmres

from fadeout.extinction.mean_field import endemic_state, relaxation_rate

#: Half the length of the time axis, in relaxation times, and how its points crowd the middle.
_SPAN, _CROWDING = 16.0, 2.0
_GRIDS = (40, 60, 90, 135, 200, 300)
_MAX_BYTES = 2e9
TOLERANCE = 1e-9


@dataclass(frozen=True, eq=False)
class Path:
    """`infected` and `momenta` have a row per class and a column per time."""

    times: np.ndarray
    infected: np.ndarray
    momenta: np.ndarray
    action: float = np.nan
    #: The change in the action when the grid was last refined.
    error: float = np.inf


def optimal_path(fractions: np.ndarray, matrix: np.ndarray) -> Path | None:
    """Refine the grid until the action settles. None when Newton's method finds no path."""
    best = None
    for points in _GRIDS:
        if 8 * len(matrix) * points**2 > _MAX_BYTES:
            break
        path = _Collocation(fractions, matrix, points).solve(best)
        if path is None and best is None:
            path = _continue_from_well_mixed(fractions, matrix, points)
        if path is not None:
            best = replace(path, error=abs(path.action - best.action)) if best else path
            if best.error < TOLERANCE:
                break
    return best


def _continue_from_well_mixed(
    fractions: np.ndarray, matrix: np.ndarray, points: int
) -> Path | None:
    """Deform a well-mixed population, whose path is known, into the model by small steps."""
    mixed = np.abs(np.linalg.eigvals(matrix)).max() * np.tile(fractions, (len(matrix), 1))
    path, rest, shrink = None, 1.0, 0.5
    while shrink < 0.95:
        trial = rest * shrink if rest * shrink > 1e-3 else 0.0
        found = _Collocation(fractions, matrix + trial * mixed, points).solve(path)
        if found is None:
            shrink = np.sqrt(shrink)
        elif trial == 0:
            return found
        else:
            path, rest, shrink = found, trial, shrink**1.5
    return None


@cache
def _lobatto(points: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Nodes, weights, and the weighted derivative matrix that also imposes the starting value."""
    nodes = np.r_[-1, special.roots_jacobi(points - 2, 1, 1)[0], 1]
    legendre = special.eval_legendre(points - 1, nodes)
    weights = 2 / (points * (points - 1) * legendre**2)
    derivative = legendre[:, None] / legendre / (nodes[:, None] - nodes + np.eye(points))
    derivative -= np.diag(derivative.sum(axis=1))
    derivative *= weights[:, None]
    derivative[0, 0] += 1
    return nodes, weights, derivative


class _Collocation:
    """Hamilton's equations on one grid. The unknowns are x, p and the phase's multiplier."""

    def __init__(self, fractions: np.ndarray, matrix: np.ndarray, points: int) -> None:
        self.fractions, self.matrix = fractions, matrix
        self.dual = matrix.T * fractions / fractions[:, None]
        self.start, reverse = endemic_state(matrix), endemic_state(self.dual)
        self.end = -np.log1p(self.dual @ reverse)
        self.rate = min(relaxation_rate(matrix, self.start), relaxation_rate(self.dual, reverse))
        self.nodes, weights, self.derivative = _lobatto(points)
        scale = _SPAN / self.rate / np.sinh(_CROWDING)
        self.times = scale * np.sinh(_CROWDING * self.nodes)
        self.weights = weights * scale * _CROWDING * np.cosh(_CROWDING * self.nodes)
        # Shifting a path in time costs nothing, so its mean prevalence near t = 0 is held.
        bump = self.weights / np.cosh(self.rate * self.times)
        self.phase = bump / bump.sum()

    def solve(self, guess: Path | None) -> Path | None:
        unknowns = self._first_unknowns(guess)
        residual = self._residual(unknowns)
        for _ in range(25):
            size = np.linalg.norm(residual)
            if size < 1e-9 * np.linalg.norm(self.start):
                infected, momenta, _ = self._unpack(unknowns)
                if infected.min() < -0.01 * self.start.max():
                    return None
                return Path(self.times, infected, momenta, self._action(infected, momenta))
            step = self._newton_step(unknowns, residual)
            for damping in 0.5 ** np.arange(7):
                with np.errstate(all="ignore"):
                    residual = self._residual(unknowns - damping * step)
                    if np.linalg.norm(residual) < size:
                        break
            else:
                return None
            unknowns = unknowns - damping * step
        return None

    def _first_unknowns(self, guess: Path | None) -> np.ndarray:
        if guess is None:
            # Exact for a well-mixed population.
            done = special.expit(self.rate * self.times)
            infected = np.outer(self.start, 1 - done)
            momenta = -np.log1p(np.outer(np.expm1(-self.end), done))
        else:
            values = np.stack([guess.infected, guess.momenta])
            nodes, weights, _ = _lobatto(len(guess.times))
            signed = np.sqrt(weights) * (-1) ** np.arange(len(nodes))
            infected, momenta = BarycentricInterpolator(nodes, values, 2, wi=signed)(self.nodes)
        return _pack(infected, momenta, 0.0)

    def _unpack(self, unknowns: np.ndarray) -> tuple[np.ndarray, np.ndarray, float]:
        infected, momenta = unknowns[:-1].reshape(2, len(self.matrix), -1)
        return infected, momenta, unknowns[-1]

    def _action(self, x: np.ndarray, p: np.ndarray) -> float:
        energy = (1 - x) * (self.matrix @ x) * np.expm1(p) + x * np.expm1(-p)
        ends = p[:, 0] * self.start + self.end * x[:, -1]
        per_class = (p * (x @ self.derivative.T)).sum(axis=1) - energy @ self.weights - ends
        return float(self.fractions @ per_class)

    def _residual(self, unknowns: np.ndarray) -> np.ndarray:
        x, p, multiplier = self._unpack(unknowns)
        force, gain = self.matrix @ x, np.expm1(p)
        h_p = (1 - x) * force * np.exp(p) - x * np.exp(-p)
        h_x = self.dual @ ((1 - x) * gain) - force * gain + np.expm1(-p)
        forward = x @ self.derivative.T - self.weights * h_p
        backward = p @ self.derivative - self.weights * h_x + multiplier * self.phase
        forward[:, 0] -= self.start
        backward[:, -1] -= self.end
        return _pack(forward, backward, self.fractions @ (x @ self.phase - self.start / 2))

    def _newton_step(self, unknowns: np.ndarray, residual: np.ndarray) -> np.ndarray:
        """GMRES on the coupling between classes, with each class's own dynamics inverted."""
        x, p, _ = self._unpack(unknowns)
        force, gain, w = self.matrix @ x, np.expm1(p), self.weights
        exposure = (1 - x) * np.exp(p)
        noise = exposure * force + x * np.exp(-p)
        decay = w * (force * np.exp(p) + np.exp(-p))
        own = np.linalg.inv(self.derivative + decay[:, None, :] * np.eye(len(w)))

        def uncoupled(vector: np.ndarray) -> tuple[np.ndarray, np.ndarray, float]:
            forward, backward, multiplier = self._unpack(vector)
            dp = ((backward - multiplier * self.phase)[:, None, :] @ own)[:, 0]
            dx = (own @ (forward + w * noise * dp)[:, :, None])[:, :, 0]
            return dx, dp, multiplier

        def coupled(vector: np.ndarray) -> np.ndarray:
            dx, dp, multiplier = uncoupled(vector)
            d_force = self.matrix @ dx
            d_h_x = self.dual @ (exposure * dp - gain * dx) - gain * d_force
            phase = self.fractions @ dx @ self.phase
            return vector - _pack(w * exposure * d_force, w * d_h_x, multiplier - phase)

        operator = LinearOperator((len(residual),) * 2, coupled, dtype=float)
        solution, _ = gmres(operator, residual, rtol=1e-5, restart=400, maxiter=1)
        return _pack(*uncoupled(solution))


def _pack(first: np.ndarray, second: np.ndarray, last: float) -> np.ndarray:
    return np.concatenate([first.ravel(), second.ravel(), [last]])
