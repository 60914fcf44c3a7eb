"""The cases from one case, against quadrature over the infectious period and a dense solver."""

from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from scipy import stats
from scipy.integrate import quad_vec

import fadeout
from fadeout.infection import carriers
from fadeout.networks.network import Network
from fadeout.support import clock
from fadeout.verdict.reasons import Note


def weighted(nodes, directed=False, spread=2.0):
    graph = nx.gnm_random_graph(nodes, 3 * nodes, seed=1, directed=directed)
    weights = np.random.default_rng(1).lognormal(0, spread, 3 * nodes)
    return Network.from_edges(nodes, *np.array(graph.edges).T, directed=directed, weights=weights)


def radius(matrix):
    return np.linalg.eigvals(matrix).real.max()


def expected(network, beta, stages):
    """R0, and the same with the chance that each contact is infected before the case recovers."""
    rates = beta * network.rate_matrix().toarray()
    recovery = (
        np.ones((network.nodes, 1)) if network.recovery is None else network.recovery[:, None]
    )

    def infected(time):
        return stats.gamma.pdf(time, stages, scale=1 / (stages * recovery)) * -np.expm1(
            -rates * time
        )

    return radius(rates / recovery), radius(quad_vec(infected, 0, np.inf, epsrel=1e-6)[0])


def cases_in(remarks):
    return [remark.facts["cases"] for remark in remarks if remark.kind is Note.FEWER_CASES_THAN_R0]


@pytest.mark.parametrize("stages", [1, 3])
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("node_rates", [(), ("recovery",), ("infectiousness", "susceptibility")])
def test_the_cases_from_one_case(monkeypatch, stages, directed, node_rates):
    rng = np.random.default_rng(2)
    network = replace(weighted(40, directed), **{k: rng.uniform(0.3, 3, 40) for k in node_rates})
    r0, cases = expected(network, 0.5, stages)
    for few_arcs, within in ((10**6, 1e-5), (0, 0.02)):
        monkeypatch.setattr(carriers, "_FEW_ARCS", few_arcs)
        found = cases_in(carriers.carrier_notes(network, 0.5, r0, stages))
        assert found == pytest.approx([cases], rel=within)


@pytest.mark.parametrize("spread", [0.2, 1.0])
@pytest.mark.parametrize("beta", [0.15, 0.3, 1])
def test_only_a_large_gap_is_noted(spread, beta):
    network = weighted(40, spread=spread)
    r0, cases = expected(network, beta, 1)
    assert bool(cases_in(carriers.carrier_notes(network, beta, r0))) == (r0 > 1.5 * cases)


def test_the_note_is_left_out_once_the_time_is_up():
    with clock.deadline_in(-1):
        assert carriers.carrier_notes(weighted(40), 0.5, 100) == ()


@pytest.mark.parametrize(
    ("question", "asked"),
    [
        (fadeout.mte, {}),
        (fadeout.survival, {"times": 1, "stages": 2, "start": "all", "error": 0.1}),
        (fadeout.nodes, {"error": 0.1}),
        (fadeout.eliminate, {"within": 5, "strategy": "degree", "error": 0.1}),
    ],
)
def test_every_question_has_the_note(question, asked):
    network = weighted(8)
    found, (_, cases) = (
        question(network, beta=0.5, **asked),
        expected(network, 0.5, asked.get("stages", 1)),
    )
    assert cases_in(found.remarks) == pytest.approx([cases], rel=1e-5)
    assert f"about {cases:.1f} different people" in " ".join(found.notes)


def test_a_village_in_malawi(shared_networks):
    path = Path(shared_networks).with_name("contacts") / "tnet_malawi_pilot.csv.gz"
    network, _ = fadeout.read_network(path, source_column="id1", target_column="id2", repeats="sum")
    # This rate gives a prevalence of 20%.
    assert cases_in(carriers.carrier_notes(network, 0.001294, 7.41)) == pytest.approx(
        [2.4], abs=0.05
    )
