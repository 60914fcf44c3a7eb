"""Short runs on tiny problems, which make a method compile or load its kernels."""

from contextlib import suppress
from dataclasses import replace
from itertools import count
from types import ModuleType

import numpy as np

from fadeout.errors import UnreachableError
from fadeout.infection.process import Process
from fadeout.infection.states import standard_table
from fadeout.infection.timing import Cycle
from fadeout.methods.problem import Execution
from fadeout.networks.network import Network
from fadeout.verdict.settings import Settings

_NODES, _RING = 40, 5000
#: Enough slices of work for every sampler to have reached its last kernel.
_SLICES = 16


class _WarmError(Exception):
    pass


def run_on_tiny_problems(method: ModuleType, any_model: bool) -> None:
    """On a clique, on two joined by an edge, and on a ring where so few are infected that they are
    moved one by one. If the method takes any model, with stages and a cycle too."""
    clique, ring = np.array(np.triu_indices(_NODES, 1)), np.arange(_RING)
    joined = np.hstack([clique, clique + _NODES, [[0], [_NODES]]])
    processes = [
        Process.of(Network.from_edges(_NODES, *clique), 3 / _NODES),
        Process.of(Network.from_edges(2 * _NODES, *joined), 3 / _NODES),
        Process.of(Network.from_edges(_RING, ring, np.roll(ring, 1)), 0.1),
    ]
    if any_model:
        staged = replace(processes[0], table=standard_table(immunity=0.1))
        processes += [staged, replace(staged, cycle=Cycle.steady(1.0))]
    for process in processes:
        _run_briefly(method, process)


def _run_briefly(method: ModuleType, process: Process) -> None:
    calls = count()

    def stop_soon(done: float, text: str) -> None:
        if next(calls) == _SLICES:
            raise _WarmError

    settings = Settings(error=1, max_time=3600, walkers=4, step=0.1)
    with suppress(_WarmError, UnreachableError):
        method.estimate(process, settings, Execution(progress=stop_soon))
