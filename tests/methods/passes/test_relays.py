"""Through relays between slow communities the passes read low, and their error allows for it."""

import networkx as nx
import numpy as np
import pytest

import fadeout
from fadeout.kernels.passes import PASS
from fadeout.methods.passes.anchor import Anchor
from fadeout.methods.passes.chain import PassChain
from fadeout.methods.passes.integral import Integral


def steady_chain(imbalance, longest_wait):
    chain, passes = PassChain.start(0.0, np.ones(2, np.uint8), 1.0), np.zeros(400, PASS)
    passes["blocked"], passes["width"] = np.random.default_rng(0).integers(40, 42, 400), 50
    passes["cured"] = passes["blocked"] + 1 + imbalance
    chain.tally.add(passes)
    chain.longest_wait = longest_wait
    return chain


@pytest.mark.parametrize("imbalance", [-1, 1])
@pytest.mark.parametrize(("longest_wait", "imbalances"), [(0.0, 1), (20.0, 3)])
def test_the_error_holds_three_imbalances_among_slow_communities(
    longest_wait, imbalances, imbalance
):
    anchor = Anchor(np.ones(2), ln_ratio=-0.5, ln_mte=20, ln_mte_se=0.0)
    chains = [steady_chain(imbalance, longest_wait * (number == 2)) for number in range(5)]
    assert Integral.of(anchor, chains).error == pytest.approx(0.5 * imbalances, rel=0.01)


def test_two_cliques_that_meet_through_a_relay_are_right():
    graph, asked = nx.barbell_graph(15, 1), {"beta": 0.35, "error": 1}
    result, exact = (fadeout.mte(graph, method=name, **asked) for name in ("passes", "master"))
    assert result.converged and abs(result.ln_mte - exact.ln_mte) < 3 * result.ln_mte_se
