"""Infections that reach only a small share of a large network."""

import networkx as nx
import numpy as np
import pytest

from benchmarks.structured import town
from fadeout.infection.process import Process
from fadeout.methods.problem import Execution
from fadeout.methods.registry import apply
from fadeout.networks.network import Network
from fadeout.verdict.settings import Settings


def test_a_large_graph_near_its_threshold_matches_a_plain_simulation():
    edges = np.array(nx.random_regular_graph(10, 20_000, seed=1).edges).T
    process = Process.of(Network.from_edges(20_000, *edges), 0.1)
    result = apply("auto", process, Settings(), Execution())
    assert result.converged
    assert abs(result.ln_mte - 2.32) < 3 * result.ln_mte_se
    # The way down from everyone would take this many events for a single word of replicas.
    assert result.events < 64 * 20 * process.nodes


@pytest.fixture(scope="module")
def small_town():
    process = Process.of(town(4000), 0.046)
    return process, apply("kmc", process, Settings(), Execution())


@pytest.mark.slow
@pytest.mark.parametrize("share", [0.003, 0.03, 0.1, 0.3, 0.6])
def test_a_run_cut_short_states_no_bound_above_the_truth(small_town, share):
    process, whole = small_town
    cut = apply("kmc", process, Settings(max_events=share * whole.events), Execution())
    assert whole.converged and not cut.converged
    assert (cut.details.get("ln_mte_lower_bound") or 0) < whole.ln_mte + 3 * whole.ln_mte_se
