import numpy as np
import pytest
from scipy import sparse

from fadeout.infection.process import Process
from fadeout.kernels.passes import PASS
from fadeout.methods.exact import master
from fadeout.methods.passes import quadrature
from fadeout.methods.passes.chain import PassChain
from fadeout.methods.passes.integral import slope_of
from fadeout.methods.passes.lifetimes import Lifetimes
from fadeout.methods.passes.network import TwoWayNetwork
from fadeout.methods.passes.tally import BLOCKED, CURED, INFECTED, PassSums
from fadeout.methods.problem import Execution
from fadeout.networks.network import Network
from fadeout.verdict.settings import Settings


def clique(nodes, r0):
    return Process.of(Network.from_edges(nodes, *np.triu_indices(nodes, 1)), r0 / nodes)


def uneven_digraph():
    rng = np.random.default_rng(1)
    rates = rng.lognormal(2.1, 1, (10, 10)) * (rng.random((10, 10)) < 0.6) * (1 - np.eye(10))
    # The last node has no arcs of its own.
    rates[-1] = 0
    return Process(sparse.csr_array(rates), rng.uniform(0.5, 4, 10), False)


def exactly(process, ln_ratio=0.0):
    return master.estimate(process.scaled(np.exp(ln_ratio)), Settings(), Execution())


def exact_slope(process):
    return (exactly(process, 1e-3).ln_mte - exactly(process, -1e-3).ln_mte) / 2e-3


def new_chain(process, ln_ratio=0.0):
    return PassChain.start(ln_ratio, np.ones(process.nodes, np.uint8), 1.0)


def run(chain, process, passes, events=2**20):
    chain.quota, rng, sides = (
        passes,
        np.random.default_rng(passes),
        TwoWayNetwork(process).sides(0.0),
    )
    while chain.is_due:
        chain.advance(sides, 1.0, events, rng)
    return chain


@pytest.mark.parametrize("process", [clique(30, 3), uneven_digraph()], ids=["clique", "digraph"])
def test_both_counts_give_the_exact_slope(process):
    chain, exact = run(new_chain(process), process, 45_000), exact_slope(process)
    for mean in (slope_of(chain), chain.tally.mean({BLOCKED: 1})):
        assert mean.variance**0.5 < 0.01 * exact
        assert abs(mean.value - exact) < 4 * mean.variance**0.5
    infected = chain.tally.mean({INFECTED: 1})
    assert abs(infected.value - process.nodes * exactly(process).prevalence) < 0.1


def test_a_dense_graph_whose_arcs_are_fetched_ahead():
    process = clique(300, 1.6)
    mean = slope_of(run(new_chain(process), process, 2000))
    assert abs(mean.value - exact_slope(process)) < 4 * mean.variance**0.5 < 5


def test_a_pass_may_stop_after_any_event_and_a_chain_may_rest():
    process = clique(30, 3)
    chain = run(new_chain(process), process, 1000, events=97)
    chain.rest()
    assert chain.bytes == 0
    mean = slope_of(run(chain, process, 2000, events=97))
    assert abs(mean.value - exact_slope(process)) < 4 * mean.variance**0.5 < 1


def test_an_endemic_run_that_cannot_last_starts_again():
    process = uneven_digraph()
    chain = run(new_chain(process), process, 10)
    chain.endemic_runs[0] = np.arange(process.nodes) == process.nodes - 1
    chain.rest()
    chain.cursor["burn_in"], chain.quota = 1, 200
    chain.advance(TwoWayNetwork(process).sides(0.0), 1.0, 10**6, np.random.default_rng(0))
    assert chain.deaths == 1
    assert chain.endemic_runs[0].sum() > 5


def test_lifetimes_give_the_exact_time():
    process, rng = clique(30, 3), np.random.default_rng(0)
    lifetimes, network = Lifetimes(new_chain(process, -0.5), 5.0, 1000), TwoWayNetwork(process)
    while not lifetimes.is_complete:
        lifetimes.advance(network, 10**5, rng)
    value, error = lifetimes.ln_mte
    assert abs(value - exactly(process, -0.5).ln_mte) < 4 * error < 0.13


def test_the_error_of_a_mean_allows_for_correlation():
    tally, passes = PassSums(), np.ones(48_000, PASS)
    passes["cured"] = np.repeat(np.random.default_rng(0).standard_normal(480), 100)
    for part in np.array_split(passes, 37):
        tally.add(part)
    assert tally.passes == 48_000
    assert 0.5 < tally.mean({CURED: 1}).variance ** 0.5 * 432**0.5 < 1.5


@pytest.mark.parametrize("count", [5, 10])
def test_the_rule_integrates_polynomials_and_notices_a_kink(count):
    points, weights = quadrature.points(count), quadrature.weights(count, np.array([0.5, 1.0]))
    assert weights[0] @ points**3 == pytest.approx(0.5**4 / 4)
    assert weights[1] @ points ** (2 * count - 2) == pytest.approx(1 / (2 * count - 1))
    kink = np.maximum(points - 0.3, 0)
    assert abs(weights[1] @ kink - 0.7**2 / 2) < 2 * quadrature.rule_error(kink, 0 * kink)[0]
