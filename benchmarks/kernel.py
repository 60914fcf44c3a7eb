"""Real events per second of the event kernels, beside EoN's fast_SIS on the same network."""

from dataclasses import replace

import EoN
import networkx as nx
import numpy as np

from benchmarks.graphs import benchmark
from benchmarks.measure import cpu_seconds, report
from benchmarks.problem import Problem
from fadeout.infection.communities.structure import Structure
from fadeout.infection.process import Process
from fadeout.infection.states import standard_table
from fadeout.methods.passes.chain import PassChain
from fadeout.methods.passes.network import TwoWayNetwork
from fadeout.simulation.pilot import Pilot
from fadeout.simulation.simulator import Simulator, simulator_of
from fadeout.verdict.budget import Budget
from fadeout.verdict.settings import Settings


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
    for name in ("wide", "hubs"):
        ratio = _passes_over_sparse(benchmark(name).process)
        report(f"the passes' own kernel over the sparse one, on {name}", ratio, "times")


def _passes_over_sparse(process: Process) -> float:
    """Both follow only the infected. That of the passes takes only plain SIS, and fetches ahead."""
    simulator, rng = simulator_of(Structure(process)), np.random.default_rng(0)
    rows = Pilot.run(simulator, Budget(Settings()), rng).states[:8]
    steps = int(2e5 / simulator.infected(rows[:1]).sum()) + 1
    simulator.restarting(rows, 0.0, 1.0, 1, rng, np.inf)
    seconds, _ = cpu_seconds(lambda: simulator.restarting(rows, 0.0, 1.0, steps, rng, np.inf))
    chain, sides = (
        PassChain.start(0.0, simulator.infected(rows)[0], 1.0),
        TwoWayNetwork(process).sides(0.0),
    )
    before = chain.run_plainly(sides, 1000, rng)
    own_seconds, after = cpu_seconds(lambda: chain.run_plainly(sides, 3 * 10**6, rng))
    return (after - before) / own_seconds / (len(rows) * steps / seconds)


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
