"""What a network's shape means for the samplers: its communities, slow modes and hubs."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import ArpackError, LinearOperator, eigs

from fadeout.infection.communities.detection import find_communities
from fadeout.infection.communities.metapopulation import SHORT_WAIT, Communities
from fadeout.infection.process import Process
from fadeout.support import clock
from fadeout.support.blas import one_blas_thread
from fadeout.verdict import calibration
from fadeout.verdict.reasons import Reason, Remark

#: Two communities that hold the infection give a second eigenvalue above 1. Below this one, even a
#: loose eigensolve cannot have missed them, and the search is spared.
_FAR_FROM_SUSTAINING = 0.7
_DENSE_NODES = 64


@dataclass(frozen=True, eq=False)
class Structure:
    process: Process
    #: The slowest wait among communities, if it has been measured. Otherwise it is guessed.
    measured_wait: float | None = None
    #: Whether communities count that have no tie to the strongest. They play no part in τ.
    keep_apart: bool = False

    @cached_property
    def groups(self) -> np.ndarray:
        if self._modes and self._modes[1] < _FAR_FROM_SUSTAINING:
            return np.zeros(self.process.nodes, np.int64)
        return find_communities(self.process)

    @cached_property
    def communities(self) -> Communities:
        return self._found.without_the_weak(self.keep_apart)

    @cached_property
    def _found(self) -> Communities:
        return Communities(self.process, self.groups)

    @cached_property
    def longest_wait(self) -> float:
        """The slowest wait for a community's reinfection or death, in natural time."""
        wait = self.communities.slowest_time if self.measured_wait is None else self.measured_wait
        return wait / self.process.natural_time

    @property
    def settling(self) -> float:
        """The time in which the last of the communities forgets how it started."""
        return float(self.longest_wait * (2 + np.log1p(self.communities.count)))

    @property
    def feasible_settling(self) -> float:
        """Where no run could wait long enough, the result is flagged, and may as well come soon."""
        return 0.0 if self.too_slow else self.settling

    def transient(self, times: np.ndarray, ln_mte: float) -> float:
        """The standard error that the start leaves in a flux that is averaged over these times.

        It fades with the longest wait. But where one community lasts about as long as the whole,
        the QSD must choose between like communities, and it then fades only as τ/t.
        """
        mte, longest = np.exp(min(ln_mte, 600)), calibration.WAIT_SHORTFALL * self.longest_wait
        if mte < calibration.SHORT_LIFETIME and self._has_rival_mode:
            longest = max(longest, calibration.WEAK_LIFETIME)
        if not longest:
            return 0.0
        fading = np.exp(-times / min(longest, mte))
        lingering = calibration.LINGERING * mte / times if mte < 2 * longest else 0.0
        return float(np.maximum(fading, lingering).mean())

    @property
    def _has_rival_mode(self) -> bool:
        return self._modes is None or self._modes[1] > calibration.RIVAL_EIGENVALUE * self._modes[0]

    @property
    def is_slow(self) -> bool:
        return self.longest_wait > SHORT_WAIT

    @property
    def too_slow(self) -> bool:
        return self.longest_wait > calibration.LONGEST_WAIT

    @property
    def slow_warning(self) -> Remark:
        wait = self.longest_wait * self.process.natural_time
        return Reason.SLOW_COMMUNITIES(count=self.communities.count, wait=wait)

    @cached_property
    def localised(self) -> Remark | None:
        """Why one tilt for the whole network could miss a route to extinction, if it could."""
        if self._modes is None or (
            self.has_second_mode and self._independence > calibration.INDEPENDENT_BARRIER
        ):
            return Reason.LOCALISED()
        leading = self._modes[2]
        if (share := (leading**2).max() / (leading**2).sum()) > calibration.HUB_SHARE:
            return Reason.LOCALISED(hub_share=float(share))
        if self.longest_wait > calibration.NOTICED_WAIT:
            return Reason.LOCALISED(communities=self.communities.count)
        return None

    @property
    def has_second_mode(self) -> bool:
        """Sparse random graphs have one at high R0, which is harmless unless it is a community."""
        return self._modes is None or self._modes[1] > calibration.SUSTAINING_EIGENVALUE

    @property
    def _independence(self) -> float:
        """The largest share of its barrier that a community keeps when it is cut off."""
        if not self.groups.any():
            return 0.0
        return float(
            (self._found.barriers / (self._found.barriers_in(self.process) + 1e-300)).max()
        )

    @cached_property
    def _modes(self) -> tuple[float, float, np.ndarray] | None:
        plain = self.process.averaged
        rates = plain.rates
        if not plain.recovers_at_one:
            rates = sparse.csr_array(sparse.diags_array(1 / plain.recovery) @ rates)
        try:
            return leading_modes(rates)
        except ArpackError:
            return None


def leading_modes(matrix: sparse.csr_array) -> tuple[float, float, np.ndarray]:
    """The two largest real parts of the eigenvalues, and the first one's vector.

    One Krylov space holds only one mixture of modes with nearly equal eigenvalues. So the first
    mode is projected out, and a second solve from another start finds the next.
    """
    nodes, rng = matrix.shape[0], np.random.default_rng(0)

    def highest(operator: LinearOperator, tolerance: float) -> tuple[float, np.ndarray]:
        values, vectors = eigs(
            operator, 1, which="LR", v0=rng.random(nodes), ncv=10, tol=tolerance, maxiter=40
        )
        return float(values[0].real - 1), vectors[:, 0].real

    def shifted(vector: np.ndarray) -> np.ndarray:
        """The shift keeps the tolerance meaningful when an eigenvalue is near 0."""
        clock.check()
        return matrix @ vector + vector

    with one_blas_thread():
        if nodes <= _DENSE_NODES:
            values, vectors = np.linalg.eig(matrix.toarray())
            order = np.argsort(-values.real)
            first, second = np.r_[values.real[order], 0.0][:2]
            return float(first), float(second), np.abs(vectors[:, order[0]])
        first, leading = highest(LinearOperator(matrix.shape, shifted), 0.01)
        leading /= np.linalg.norm(leading)

        def deflated(vector: np.ndarray) -> np.ndarray:
            moved = shifted(vector - leading * (leading @ vector))
            return moved - leading * (leading @ moved)

        return first, highest(LinearOperator(matrix.shape, deflated), 0.05)[0], np.abs(leading)
