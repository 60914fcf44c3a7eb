import re

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from fadeout.errors import InputError, UnreachableError
from fadeout.networks.spec import NetworkSpec
from fadeout.readers.load import network_of


def build(family, nodes, seed=1, **keys):
    return network_of(NetworkSpec(family=family, nodes=nodes, **keys), seed)


def measure(network):
    """Check that the graph is simple, and give its mean degree, CV and assortativity."""
    sources = np.repeat(np.arange(network.nodes), np.diff(network.indptr))
    arcs = set(zip(sources.tolist(), network.indices.tolist(), strict=True))
    assert len(arcs) == len(sources)
    assert np.all(sources != network.indices)
    assert network.directed or all((v, u) in arcs for u, v in arcs)
    outward = np.bincount(sources, minlength=network.nodes)
    inward = np.bincount(network.indices, minlength=network.nodes)
    assert min(outward.min(), inward.min()) >= 1
    varies = np.ptp(outward) and np.ptp(inward)
    r = np.corrcoef(outward[sources], inward[network.indices])[0, 1] if varies else None
    return outward.mean(), stats.variation(outward), r


@pytest.mark.parametrize(
    ("family", "mean_degree", "cv", "assortativity", "mixing"),
    [
        ("gamma", 10, 1.9, 0.3, None),
        ("gamma", 10, 1.9, 0.3, "pairing"),
        ("gamma", 10, 1.9, 0.3, "rewiring"),
        ("gamma", 50, 0.5, -0.5, None),
        ("gamma", 50, 0.1, 0.7, "pairing"),
        ("gamma", 20, 1.5, 0, None),
        ("gamma", 4.55, 1.77, 0.238, None),
        ("gamma", 10, 3, None, None),
        ("beta", 10, 3, None, None),
        ("lognormal", 10, 3, None, None),
        ("inverse_gaussian", 10, 3, None, None),
        ("lognormal", 20, 0.2, -0.3, None),
        ("bimodal", 15, 0.33, 0.9, None),
        ("gaussian", 20, 0.6, 0.2, None),
        ("exponential", 20, 1, -0.2, None),
        ("power_law", 6, 1.5, None, None),
        ("regular", 8, 0, None, None),
    ],
)
def test_realised_statistics_meet_the_request(family, mean_degree, cv, assortativity, mixing):
    keys = {"mean_degree": mean_degree, "cv": cv, "assortativity": assortativity, "mixing": mixing}
    realised_mean, realised_cv, realised_r = measure(build(family, 5000, **keys))
    assert realised_mean == pytest.approx(mean_degree, rel=0.02)
    assert realised_cv == pytest.approx(cv, rel=0.02)
    if assortativity is not None:
        assert realised_r == pytest.approx(assortativity, abs=0.01)


@pytest.mark.parametrize(("cv_in", "assortativity"), [(0.5, None), (-0.5, 0.3), (0.5, -0.3)])
def test_directed_graph_meets_the_request(cv_in, assortativity):
    network = build(
        "gamma", 5000, mean_degree=10, cv_in=cv_in, cv_out=1, assortativity=assortativity
    )
    mean, cv_out, r = measure(network)
    assert network.directed
    assert (mean, cv_out) == pytest.approx((10, 1), rel=0.02)
    assert stats.variation(network.in_degrees) == pytest.approx(0.5, rel=0.02)
    assert np.sign(cv_in) * stats.spearmanr(network.in_degrees, network.out_degrees)[0] > 0.98
    assert r == pytest.approx(assortativity or 0, abs=0.02 if assortativity is None else 0.01)


@settings(max_examples=150)
@given(
    family=st.sampled_from(
        ["gamma", "beta", "lognormal", "inverse_gaussian", "gaussian", "bimodal", "power_law"]
    ),
    nodes=st.integers(2, 120),
    density=st.floats(0, 1),
    cv=st.floats(0, 3) | st.floats(0, 0.5),
    directed=st.booleans(),
    assortativity=st.none() | st.floats(-0.5, 0.5),
)
def test_any_request_gives_a_simple_graph_or_is_unreachable(
    family, nodes, density, cv, directed, assortativity
):
    mean_degree = 1 + density**2 * (nodes - 2)
    spread = {"cv_in": -cv / 2, "cv_out": cv} if directed else {"cv": cv}
    try:
        network = build(
            family, nodes, mean_degree=mean_degree, assortativity=assortativity, **spread
        )
    except UnreachableError:
        return
    mean, _, r = measure(network)
    assert mean == pytest.approx(mean_degree, abs=3 / nodes, rel=0.02)
    if assortativity:
        assert r == pytest.approx(assortativity, abs=0.01)


def test_complete_graph_has_every_edge():
    assert measure(build("complete", 40))[:2] == (39, 0)


@pytest.mark.parametrize("target", [0.9, -0.9])
def test_unreachable_assortativity_names_a_limit_that_is_reachable_and_tight(target):
    keys = {"mean_degree": 10, "cv": 2.5}
    with pytest.raises(UnreachableError) as error:
        build("gamma", 3000, assortativity=target, **keys)
    limit = float(re.search(r"to about (-?\d\.\d+)", str(error.value))[1])
    assert measure(build("gamma", 3000, assortativity=limit, **keys))[2] == pytest.approx(
        limit, abs=0.01
    )
    with pytest.raises(UnreachableError):
        build("gamma", 3000, assortativity=limit + np.sign(target) * 0.05, **keys)


def test_degrees_that_no_graph_has_name_a_cv_that_works():
    with pytest.raises(UnreachableError, match="No simple graph") as error:
        build("gamma", 500, mean_degree=20, cv=3.5)
    limit = float(re.search(r"about cv (\d\.\d+)", str(error.value))[1])
    assert measure(build("gamma", 500, mean_degree=20, cv=limit - 0.01))[1] == pytest.approx(
        limit, rel=0.02
    )


def test_seed_fixes_the_wiring():
    first, again, other = (
        build("gamma", 500, seed, mean_degree=8, cv=1, assortativity=0.2) for seed in (3, 3, 4)
    )
    assert np.array_equal(first.indices, again.indices)
    assert not np.array_equal(first.indices, other.indices)


@pytest.mark.parametrize("rate_family", ["bimodal", "gaussian", "gamma", "lognormal"])
@pytest.mark.parametrize("sign", [1, -1])
def test_node_rates_have_mean_one_and_the_requested_spread(rate_family, sign):
    rates = {"cv_infectiousness": 0.6, "cv_susceptibility": sign * 0.2, "rate_family": rate_family}
    network = build("gamma", 2000, mean_degree=10, cv=1, **rates)
    infectiousness, susceptibility = network.infectiousness, network.susceptibility
    assert (infectiousness.mean(), susceptibility.mean()) == pytest.approx((1, 1))
    assert (infectiousness.std(), susceptibility.std()) == pytest.approx((0.6, 0.2))
    assert infectiousness.min() >= 0
    assert sign * stats.spearmanr(infectiousness, susceptibility)[0] > 0.99
    assert abs(stats.spearmanr(infectiousness, network.out_degrees)[0]) < 0.08


def test_bimodal_rates_stop_at_a_cv_of_one():
    with pytest.raises(UnreachableError, match="nearest reachable is 1"):
        build("complete", 20, cv_infectiousness=1.5)


def test_edge_weights_are_symmetric_and_leave_the_graph_alone():
    plain = build("gamma", 3000, mean_degree=20, cv=0.5)
    weighted = build("gamma", 3000, mean_degree=20, cv=0.5, weight_cv=0.7)
    matrix = weighted.rate_matrix()
    assert np.array_equal(plain.indices, weighted.indices)
    assert abs(matrix - matrix.T).max() == 0
    assert (weighted.weights.mean(), weighted.weights.std()) == pytest.approx((1, 0.7), rel=0.02)


def test_graph_needs_a_mean_degree_and_a_sane_size():
    with pytest.raises(InputError, match="needs mean_degree"):
        build("gamma", 100, cv=1)
    with pytest.raises(InputError, match="limit"):
        build("complete", 10**6)


def test_file_is_read_reported_and_rewired(tmp_path):
    path = tmp_path / "karate.txt"
    nx.write_edgelist(nx.karate_club_graph(), path, data=False)
    lines = []
    network = network_of(NetworkSpec(file=path, assortativity=-0.3), 1, lines.append)
    assert lines
    assert network.edges == 78
    assert measure(network)[2] == pytest.approx(-0.3, abs=0.01)


@pytest.mark.parametrize("spread", [{"cv": 1}, {"cv_in": -0.5, "cv_out": 1}])
@pytest.mark.parametrize("fresh", [False, True])
def test_only_fresh_degrees_differ_between_seeds(spread, fresh):
    spec = NetworkSpec(family="gamma", nodes=300, mean_degree=8, fresh_degrees=fresh, **spread)
    first, second = (network_of(spec, seed).out_degrees for seed in (1, 2))
    assert np.array_equal(first, second) != fresh
