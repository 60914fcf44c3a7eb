"""How R0 misleads where some contacts are very strong, as is common in weighted data."""

from contextlib import suppress

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph, linalg

from fadeout.infection.process import Process
from fadeout.infection.vaccinating.strategies import importance
from fadeout.networks.network import Network
from fadeout.networks.spectrum import spectral_radius
from fadeout.support import clock
from fadeout.support.blas import one_blas_thread
from fadeout.verdict.reasons import Note, Remarks

#: Only the ends of the heaviest arcs are looked at, so this is quick on any network.
_HEAVIEST_ARCS = 100
#: So few nodes, and so small a share of all, carry R0 if they alone have this share of it.
_FEW, _SMALL_SHARE, _MOST_OF_R0 = 10, 0.05, 0.8
#: R0 is far above the cases from one case if it is this many times as large. Smaller gaps are usual
#: on any sparse network.
_FAR_ABOVE = 1.5
#: Up to this many arcs, the exact spectral radius takes well under a second.
_FEW_ARCS = 50_000
#: Beyond that, it is found to the two digits that are shown, in at most about 100 products.
_ROUGHLY = {"tol": 0.01, "ncv": 12, "maxiter": 15}


def carrier_notes(network: Network, beta: float, r0: float, stages: int = 1) -> Remarks:
    """`stages` make up the infectious period. A note that the time limit cuts short is left out."""
    factors = (network.weights, network.infectiousness, network.susceptibility, network.recovery)
    if not r0 > 1 or all(factor is None for factor in factors):
        return ()
    notes: Remarks = ()
    with suppress(clock.OutOfTimeError):
        clock.check()
        process = Process.of(network, beta)
        # How often each arc transmits in one infectious period, on average.
        carried = process.rates.data / process.recovery[process.sources]
        if carried.size and np.ptp(carried):
            notes += _fewer_cases(process, carried, r0, stages)
            notes += () if network.weights is None else _few_carriers(process, carried, r0)
    return notes


def _fewer_cases(process: Process, carried: np.ndarray, r0: float, stages: int) -> Remarks:
    """R0 with each contact counted once: the spectral radius of the chances of transmission.

    An arc of rate r stays unused through each of n stages with the chance nγ / (nγ + r).
    """
    chances = -np.expm1(-stages * np.log1p(carried / stages))
    # The strongest arc loses the largest share, and the radius can lose no more than that.
    if carried.max() < _FAR_ABOVE * chances.max():
        return ()
    arcs = process.rates.indptr, process.rates.indices
    if len(chances) <= _FEW_ARCS:
        directed = not (process.symmetric and process.recovers_at_one)
        cases = spectral_radius(Network(*arcs, directed, chances))
    else:
        cases = _rough_radius(sparse.csr_array((chances, *arcs[::-1]), process.rates.shape))
    return (Note.FEWER_CASES_THAN_R0(r0=r0, cases=cases),) if r0 >= _FAR_ABOVE * cases else ()


def _rough_radius(matrix: sparse.csr_array) -> float:
    """NaN if it is not found quickly."""
    # Arcs between strong components change no eigenvalue, and would mislead a short search.
    parts = csgraph.connected_components(matrix, connection="strong")[1]
    matrix.data *= np.repeat(parts, np.diff(matrix.indptr)) == parts[matrix.indices]

    def times(vector: np.ndarray) -> np.ndarray:
        clock.check()
        return matrix @ vector

    operator = linalg.LinearOperator(matrix.shape, times, dtype=float)
    with one_blas_thread(), suppress(linalg.ArpackError):
        values, _ = linalg.eigs(operator, 1, which="LR", v0=matrix.sum(axis=1), **_ROUGHLY)
        return float(values[0].real)
    return np.nan


def _few_carriers(process: Process, carried: np.ndarray, r0: float) -> Remarks:
    most = min(_FEW, int(_SMALL_SHARE * process.nodes))
    if most < 2 or most * carried.max() < _MOST_OF_R0 * r0:
        return ()
    count = min(_HEAVIEST_ARCS, len(carried))
    heaviest = np.flatnonzero(carried >= np.partition(carried, -count)[-count])
    heaviest = heaviest[np.argsort(-carried[heaviest], kind="stable")[:count]]
    ends = np.union1d(process.sources[heaviest], process.rates.indices[heaviest])
    with one_blas_thread():
        scores = importance(process.part(ends))
    if scores is None:
        return ()
    ranked = ends[np.argsort(-scores, kind="stable")]
    for few in range(2, most + 1):
        part = process.part(ranked[:few])
        alone = Network(
            part.rates.indptr, part.rates.indices, True, part.rates.data, recovery=part.recovery
        )
        if spectral_radius(alone) >= _MOST_OF_R0 * r0:
            return (Note.FEW_CARRY_R0(few=few, nodes=process.nodes),)
    return ()
