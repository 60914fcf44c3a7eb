"""A question that cannot be answered in time ends soon after its limit, and says why."""

import networkx as nx
import pytest

import fadeout
from fadeout.support import clock

GRAPH = nx.gnm_random_graph(300, 3000, seed=1)
LIMIT = 0.2


@pytest.mark.parametrize(
    ("question", "asked"),
    [
        (fadeout.eliminate, {"r0": 1e4, "within": 10}),
        (fadeout.nodes, {"r0": 3, "immunity": 1, "error": 1e-4}),
        (fadeout.survival, {"prevalence": "30/150", "start": "endemic", "error": 1e-4}),
    ],
)
def test_the_time_limit_holds(question, asked):
    started = clock.cpu()
    found = question(GRAPH, max_time=LIMIT, **asked)
    assert clock.cpu() - started < 1.1 * LIMIT + 2
    assert not found.converged and found.time_limited and "max_time" in found.reasons
