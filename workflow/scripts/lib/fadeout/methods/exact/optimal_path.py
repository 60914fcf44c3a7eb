"""The most likely path to extinction of a class model in which all classes are connected.

With fractions f and force of infection F = Mx, the Hamiltonian is
H = Σ f [(1 − x) F (e^p − 1) + γ x (e^−p − 1)]. The path runs from (x*, 0) to (0, p*) and makes
∫ (Σ f p dx/dt − H) dt stationary. That integral is discretised on Lobatto points and its stationary
point found by Newton's method, so the error of the action is the square of the path's.

1. Find the ends: x* from the mean field, and p* from the mean field with every contact reversed.
2. On the coarsest grid, start Newton's method from the path of a well-mixed population.
3. Start each finer grid from the path before, until the action stops changing.
4. If the first grids all fail, deform a well-mixed population into the model by small steps.
"""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from scipy import special
from scipy.interpolate import BarycentricInterpolator, PchipInterpolator
from scipy.sparse.linalg import LinearOperator, gmres

from fadeout.methods.exact.mean_field import endemic_state, relaxation_rate
from fadeout.support import clock

#: Numbers of points, and half the time axis in relaxation times. Both grow, so that an action
#: which has settled owes nothing to either.
_GRIDS = ((40, 15.0), (60, 17.0), (90, 20.0), (135, 24.0), (200, 29.0), (300, 35.0))
#: What a laptop can spare, for one dense matrix over the grid for each class.
_MAX_BYTES = 2e9
#: A change in the action that counts as settled: N·S then holds to 0.001 on a million nodes.
TOLERANCE = 1e-9
#: A coarse grid may fail for its coarseness alone, so the slow deformation waits for this one.
_DEFORMING_GRID = 2
#: The deformation shrinks the well-mixed share by a factor, which nears 1 as its steps fail. At
#: the second value it is stuck.
_FIRST_SHRINK, _STUCK_SHRINK = 0.5, 0.95
#: A smaller well-mixed share than this is dropped, or the steps would never reach the model.
_LEAST_SHARE = 1e-6
#: Newton's method needs only a few steps once it is near, so after these it is lost.
_NEWTON_STEPS = 20
#: The residual of a solved path, relative to x*. The action's error is of the order of its square.
_RESIDUAL = 1e-9
#: A solution whose x falls further below 0 than this share of x* is no path of the epidemic.
_UNDERSHOOT = 0.01
#: No step moves the path by more than this share of its extent. For p, the extent counts only up
#: to the second value, because p stands in an exponent.
_LONGEST_STEP, _MOMENTUM_SCALE = 1 / 3, 1.5
#: Each Newton step corrects the last one's error, so its linear solve can be rough.
_GMRES_TOLERANCE, _GMRES_VECTORS = 1e-5, 400

Grid = tuple[int, float]


@dataclass(frozen=True, eq=False)
class Path:
    """`infected` and `momenta` have a row per class and a column per point of the grid."""

    #: The grid's times, in relaxation times.
    times: np.ndarray
    infected: np.ndarray
    momenta: np.ndarray
    action: float
    #: The relaxation time, in the model's own unit.
    relaxation: float
    #: The change in the action when the grid was last refined.
    error: float = np.inf

    def traced(self, points: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The times in the model's unit, `infected` and `momenta`, on a finer grid."""
        nodes = _lobatto(len(self.times))[0]
        weights = 1 / special.eval_legendre(len(nodes) - 1, nodes)
        times, infected, momenta = (
            BarycentricInterpolator(nodes, values, axis=-1, wi=weights)(np.linspace(-1, 1, points))
            for values in (self.times, self.infected, self.momenta)
        )
        return self.relaxation * times, infected.clip(0, 1), momenta


def optimal_path(
    fractions: np.ndarray, matrix: np.ndarray, deadline: float, recovery: np.ndarray | None = None
) -> Path | None:
    """Refine the grid until the action settles, or `clock.wall()` passes the deadline.

    None when Newton's method finds no path.
    """
    recovery = np.ones(len(matrix)) if recovery is None else recovery
    # The action has no unit of time. In that of the fastest recovery, a small outbreak grows at
    # the rate `radius` − 1, so `radius` is R0 if all recover alike.
    fastest = recovery.max()
    matrix, recovery = matrix / fastest, recovery / fastest
    best, radius = None, np.abs(np.linalg.eigvals(matrix + np.diag(1 - recovery))).max()
    for level, grid in enumerate(_GRIDS):
        if 8 * len(matrix) * grid[0] ** 2 > _MAX_BYTES:
            break
        path = _Collocation(fractions, matrix, recovery, radius, grid).solve(best, deadline)
        if path is None and best is None and level == _DEFORMING_GRID:
            path = _continue_from_well_mixed(fractions, matrix, recovery, radius, grid, deadline)
            if path is None:
                break
        if path is not None:
            best = replace(path, error=abs(path.action - best.action)) if best else path
            if best.error < TOLERANCE:
                break
    return best and replace(best, relaxation=best.relaxation / fastest)


def _continue_from_well_mixed(
    fractions: np.ndarray,
    matrix: np.ndarray,
    recovery: np.ndarray,
    radius: float,
    grid: Grid,
    deadline: float,
) -> Path | None:
    """Deform a well-mixed population, whose path is known, into the model by small steps."""
    mixed = radius * np.tile(fractions, (len(matrix), 1))
    path, rest, shrink = None, 1.0, _FIRST_SHRINK
    while shrink < _STUCK_SHRINK:
        trial = rest * shrink if rest * shrink > _LEAST_SHARE else 0.0
        found = _Collocation(
            fractions, matrix + trial * mixed, recovery, (1 + trial) * radius, grid
        ).solve(path, deadline)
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

    def __init__(
        self,
        fractions: np.ndarray,
        matrix: np.ndarray,
        recovery: np.ndarray,
        radius: float,
        grid: Grid,
    ) -> None:
        self.fractions, self.matrix, self.recovery = fractions, matrix, recovery[:, None]
        points, span = grid
        self.dual = matrix.T * fractions / fractions[:, None]
        self.start, reverse = endemic_state(matrix, recovery), endemic_state(self.dual, recovery)
        self.end = -np.log1p(self.dual @ reverse / recovery)
        self.rate = min(
            relaxation_rate(matrix, recovery, self.start),
            relaxation_rate(self.dual, recovery, reverse),
        )
        nodes, weights, self.derivative = _lobatto(points)
        # The classes that hold the infection best die last, in a front as steep as R0 − 1, while
        # the others may relax far more slowly. The points crowd round that front.
        steepness = max(self.rate, radius - 1)
        crowding = 1 + np.arcsinh(steepness / self.rate)
        scale = span / self.rate / np.sinh(crowding)
        self.times = scale * np.sinh(crowding * nodes)
        self.weights = weights * scale * crowding * np.cosh(crowding * nodes)
        # Shifting a path in time costs nothing, so the front is held at t = 0.
        bump = self.weights / (1 + (steepness * self.times) ** 2) ** 2
        influence = np.expm1(-self.end)
        self.pin = np.outer(influence / (fractions @ influence), bump / bump.sum())

    def solve(self, guess: Path | None, deadline: float) -> Path | None:
        unknowns = self._first_unknowns(guess)
        for _ in range(_NEWTON_STEPS):
            residual = self._residual(unknowns)
            if np.linalg.norm(residual) < _RESIDUAL * np.linalg.norm(self.start):
                x, p, _ = self._unpack(unknowns)
                if x.min() < -_UNDERSHOOT * self.start.max():
                    return None
                return Path(self.rate * self.times, x, p, self._action(x, p), 1 / self.rate)
            if clock.wall() > deadline:
                break
            step = self._newton_step(unknowns, residual)
            dx, dp, _ = self._unpack(np.abs(step))
            momentum_extent = min(_MOMENTUM_SCALE, -self.end.min())
            stride = max(dx.max() / self.start.max(), dp.max() / momentum_extent)
            unknowns = unknowns - step / max(1, stride / _LONGEST_STEP)
        return None

    def _first_unknowns(self, guess: Path | None) -> np.ndarray:
        if guess is None:
            # Exact for a well-mixed population.
            done = special.expit(self.rate * self.times)
            infected = np.outer(self.start, 1 - done)
            momenta = -np.log1p(np.outer(np.expm1(-self.end), done))
        else:
            spline = PchipInterpolator(guess.times, [guess.infected, guess.momenta], axis=2)
            infected, momenta = spline(np.clip(self.rate * self.times, *guess.times[[0, -1]]))
        return _pack(infected, momenta, 0.0)

    def _unpack(self, unknowns: np.ndarray) -> tuple[np.ndarray, np.ndarray, float]:
        infected, momenta = unknowns[:-1].reshape(2, len(self.matrix), -1)
        return infected, momenta, unknowns[-1]

    def _phase(self, x: np.ndarray) -> float:
        return float(self.fractions @ (self.pin * x).sum(axis=1))

    def _action(self, x: np.ndarray, p: np.ndarray) -> float:
        energy = (1 - x) * (self.matrix @ x) * np.expm1(p) + self.recovery * x * np.expm1(-p)
        ends = p[:, 0] * self.start + self.end * x[:, -1]
        per_class = (p * (x @ self.derivative.T)).sum(axis=1) - energy @ self.weights - ends
        return float(self.fractions @ per_class)

    def _residual(self, unknowns: np.ndarray) -> np.ndarray:
        x, p, multiplier = self._unpack(unknowns)
        force, gain = self.matrix @ x, np.expm1(p)
        h_p = (1 - x) * force * np.exp(p) - self.recovery * x * np.exp(-p)
        h_x = self.dual @ ((1 - x) * gain) - force * gain + self.recovery * np.expm1(-p)
        forward = x @ self.derivative.T - self.weights * h_p
        backward = p @ self.derivative - self.weights * h_x + multiplier * self.pin
        forward[:, 0] -= self.start
        backward[:, -1] -= self.end
        return _pack(forward, backward, self._phase(x - self.start[:, None] / 2))

    def _newton_step(self, unknowns: np.ndarray, residual: np.ndarray) -> np.ndarray:
        """GMRES on the coupling between classes, with each class's own dynamics inverted."""
        x, p, _ = self._unpack(unknowns)
        force, gain, w = self.matrix @ x, np.expm1(p), self.weights
        exposure = (1 - x) * np.exp(p)
        noise = exposure * force + self.recovery * x * np.exp(-p)
        decay = w * (force * np.exp(p) + self.recovery * np.exp(-p))
        own = np.linalg.inv(self.derivative + decay[:, None, :] * np.eye(len(w)))

        def uncoupled(vector: np.ndarray) -> tuple[np.ndarray, np.ndarray, float]:
            forward, backward, multiplier = self._unpack(vector)
            dp = ((backward - multiplier * self.pin)[:, None, :] @ own)[:, 0]
            dx = (own @ (forward + w * noise * dp)[:, :, None])[:, :, 0]
            return dx, dp, multiplier

        def coupled(vector: np.ndarray) -> np.ndarray:
            dx, dp, multiplier = uncoupled(vector)
            d_force = self.matrix @ dx
            d_h_x = self.dual @ (exposure * dp - gain * dx) - gain * d_force
            return vector - _pack(w * exposure * d_force, w * d_h_x, multiplier - self._phase(dx))

        operator = LinearOperator((len(residual),) * 2, coupled, dtype=float)
        solution, _ = gmres(
            operator, residual, rtol=_GMRES_TOLERANCE, restart=_GMRES_VECTORS, maxiter=1
        )
        return _pack(*uncoupled(solution))


def _pack(first: np.ndarray, second: np.ndarray, last: float) -> np.ndarray:
    return np.concatenate([first.ravel(), second.ravel(), [last]])
