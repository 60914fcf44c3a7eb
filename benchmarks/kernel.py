"""Real events per second of the event kernels, beside EoN's fast_SIS on the same network."""

from dataclasses import replace

import EoN
import networkx as nx
import numpy as np

from benchmarks.graphs import benchmark
from benchmarks.measure import cpu_seconds, report
from benchmarks.problem import Problem
from fadeout.infection.communities.structure import Structure
from fadeout.infection.states import standard_table
from fadeout.simulation.pilot import Pilot
from fadeout.simulation.simulator import Simulator, simulator_of


def main() -> None:
    problem = benchmark("wide")
    theirs = _eon_rate(problem)
    ours, mark = _kernel_rate(simulator_of(Structure(problem.process)))
    report("event kernel on wide, summed over replicas", ours / 1e6, "M events/s", "≥ 25")
    report("EoN fast_SIS on wide", theirs / 1e6, "M events/s")
    report("event kernel over EoN", ours / theirs, "times", "≥ 1000")
    for name, table in (
        ("immunity", standard_table(immunity=1)),
        ("latency", standard_table(latent=1)),
    ):
        staged = simulator_of(Structure(replace(problem.process, table=table)))
        report(
            f"a mark with {name} over an SIS mark", _kernel_rate(staged)[1] / mark, "times", "≤ 3"
        )
    for name in ("narrow", "hubs", "PGP"):
        rate, _ = _kernel_rate(simulator_of(Structure(benchmark(name).process)))
        report(f"event kernel on {name}", rate / 1e6, "M events/s")


def _kernel_rate(simulator: Simulator) -> tuple[float, float]:
    """Events per second, and seconds for one mark on one word."""
    pilot, rng = Pilot.start(simulator), np.random.default_rng(0)
    while not pilot.settled:
        pilot.advance(simulator, rng)
    steps = int(5e7 / simulator.marks.total_rate)
    seconds, record = cpu_seconds(
        lambda: simulator.restarting(pilot.states, 0.0, 1.0, steps, rng, independence=0.0)
    )
    return record.events / seconds, seconds / (
        simulator.marks.total_rate * steps * len(pilot.states) / 64
    )


def _eon_rate(problem: Problem) -> float:
    graph = nx.from_scipy_sparse_array(problem.process.rates)
    seconds, (times, *_) = cpu_seconds(
        lambda: EoN.fast_SIS(graph, problem.beta, 1, rho=0.05, tmax=100)
    )
    return len(times) / seconds


if __name__ == "__main__":
    main()
