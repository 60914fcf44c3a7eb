"""A flux matrix and a scenario, laid out as the kernel wants them."""

import numpy as np
from scipy import sparse

from fadeout.imitation.scenario import ImitationScenario
from fadeout.kernels.imitation import System
from fadeout.kernels.vectors import Rows, vector_table


def fast_order(flux: sparse.csr_array) -> np.ndarray:
    """Nodes by row length, so that the processor predicts where each row ends."""
    return np.argsort(np.diff(flux.indptr), kind="stable")


def build_system(
    flux: sparse.csr_array, populations: np.ndarray, scenario: ImitationScenario
) -> System:
    arrivals = sparse.diags_array(1 / populations) @ flux.T @ sparse.diags_array(populations)
    present = arrivals.sum(axis=1)
    nodes = len(populations)
    return System(
        departures=_rows(flux),
        arrivals=_rows(arrivals),
        contact=np.divide(scenario.beta, present, out=np.zeros(nodes), where=present > 0),
        share=populations / populations.sum(),
        gamma=scenario.gamma,
        mu=scenario.mu,
        kappa=scenario.kappa,
        omega=scenario.omega,
        sign_only=scenario.theta == "sign",
        residents=vector_table(nodes),
        places=vector_table(nodes),
    )


def starting_state(nodes: int, scenario: ImitationScenario) -> np.ndarray:
    susceptible, infected, coverage = scenario.susceptible, scenario.infected, scenario.coverage
    state = np.tile([[susceptible], [np.log(infected)], [coverage], [1 - coverage]], nodes + 1)
    state[:, -1] = 0, 1 - susceptible - infected, 0, 0
    return state


def _rows(matrix: sparse.sparray) -> Rows:
    rows = sparse.csr_array(matrix, dtype=float).sorted_indices()
    return Rows(rows.indptr.astype(np.uint32), rows.indices.astype(np.uint32), rows.data)
