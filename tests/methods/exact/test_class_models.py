import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fadeout.errors import UnreachableError
from fadeout.methods.exact.class_models import beta_for, from_network, from_spec
from fadeout.methods.refusal import refusal
from fadeout.networks import describe
from fadeout.networks.network import Network
from fadeout.networks.spec import NetworkSpec
from fadeout.readers.load import network_of


@given(seed=st.integers(0, 10**6), kinds=st.integers(1, 5))
def test_twins_are_merged_exactly_when_swapping_them_changes_nothing(seed, kinds):
    rng = np.random.default_rng(seed)
    kind = rng.integers(kinds, size=9)
    rates = rng.choice([0, 1, 2.5], (kinds, kinds))[np.ix_(kind, kind)]
    rates[0, 1] = 1.0
    np.fill_diagonal(rates, 0)
    sources, targets = np.nonzero(rates)
    weights = rates[sources, targets]
    model = from_network(Network.from_edges(9, sources, targets, directed=True, weights=weights))

    def are_twins(u, v):
        order = np.arange(9)
        order[[u, v]] = v, u
        return np.array_equal(rates[np.ix_(order, order)], rates)

    first_twin = [next(u for u in range(9) if are_twins(u, v)) for v in range(9)]
    _, classes, sizes = np.unique(first_twin, return_inverse=True, return_counts=True)
    np.testing.assert_array_equal(model.sizes, sizes)
    np.testing.assert_array_equal(model.rates[np.ix_(classes, classes)].T * (1 - np.eye(9)), rates)


@pytest.mark.parametrize("convention", ["spectral", "moments"])
def test_the_complete_family_has_the_beta_of_its_graph(convention):
    spec = NetworkSpec(family="complete", nodes=40, cv_infectiousness=0.5, cv_susceptibility=-0.3)
    expected = describe.beta_for(network_of(spec, 1), 1.5, convention)
    assert beta_for(from_spec(spec), 1.5, convention) == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize(
    "keys",
    [
        {"family": "regular"},
        {"family": "bimodal", "cv": 0.5},
        {"family": "gamma", "cv": 0.8},
        {"family": "bimodal", "cv_in": 0.5, "cv_out": -0.3},
        {"family": "lognormal", "cv_in": -0.5, "cv_out": 0.3},
    ],
)
def test_an_unmixed_family_has_the_threshold_of_its_graphs_moments(keys):
    spec = NetworkSpec(nodes=400, mean_degree=10, **keys)
    expected = describe.beta_for(network_of(spec, 1), 1.5, "moments")
    assert beta_for(from_spec(spec), 1.5) == pytest.approx(expected, rel=1e-9)


def test_assortativity_is_the_degree_correlation_of_the_models_edges():
    spec = NetworkSpec(family="gamma", nodes=500, mean_degree=10, cv=0.6, assortativity=0.3)
    model = from_spec(spec)
    edges = model.sizes[:, None] * model.contacts()
    degrees = model.contacts().sum(axis=1)
    centred = degrees - np.average(degrees, weights=edges.sum(axis=1))
    assert centred @ edges @ centred / (edges.sum(axis=1) @ centred**2) == pytest.approx(0.3)


def test_an_odd_number_of_nodes_keeps_the_bimodal_moments():
    model = from_spec(NetworkSpec(family="bimodal", nodes=7, mean_degree=3, cv=0.5))
    degrees = np.repeat(model.contacts().sum(axis=1), model.sizes)
    assert (len(degrees), degrees.mean(), degrees.std()) == pytest.approx((7, 3, 1.5))


def test_an_assortativity_that_makes_a_rate_negative_is_refused():
    keys = {"family": "bimodal", "nodes": 100, "cv": 0.5}
    assert from_spec(NetworkSpec(assortativity=-0.33, **keys)).rates.min() > 0
    with pytest.raises(UnreachableError, match=r"-0\.333 to 1"):
        from_spec(NetworkSpec(assortativity=-0.34, **keys))


@pytest.mark.parametrize(
    ("keys", "refused"),
    [
        ({"family": "bimodal", "cv": 0.5, "assortativity": 0.3}, set()),
        ({"family": "complete", "cv_infectiousness": 0.5}, set()),
        ({"family": "complete", "cv_infectiousness": 0.5, "rate_family": "gamma"}, {"master"}),
        ({"family": "gamma", "mean_degree": 10, "cv": 1}, {"master"}),
        ({"family": "gamma", "cv": 1}, {"master", "hamiltonian"}),
        ({"family": "growth"}, {"master", "hamiltonian"}),
        ({"family": "bimodal", "cv": 0.5, "weight_cv": 1}, {"master", "hamiltonian"}),
        ({"family": "bimodal", "cv_in": 0.5, "assortativity": 0.1}, {"master", "hamiltonian"}),
    ],
)
def test_methods_refuse_what_they_cannot_take(keys, refused):
    spec = NetworkSpec(nodes=400, **keys)
    assert {m for m in ("master", "hamiltonian", "kmc") if refusal(m, spec)} == refused
