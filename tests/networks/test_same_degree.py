"""The assortativity paper's own networks."""

import numpy as np
import pytest

from fadeout import mte
from fadeout.errors import UnreachableError
from fadeout.networks.describe import assortativity
from fadeout.networks.spec import NetworkSpec
from fadeout.readers.load import network_of


def gamma(nodes, mean_degree, cv, r):
    keys = {"nodes": nodes, "mean_degree": mean_degree, "cv": cv, "assortativity": r}
    return network_of(NetworkSpec(family="gamma", mixing="same_degree", **keys), seed=1)


@pytest.mark.parametrize(
    ("network", "r0", "ln_mte"),
    [((20_000, 10, 1.9, 0.3), 1.2, 13.7), ((10_000, 50, 0.5, 0.5), 1.24, 64)],
)
def test_lifetimes_are_those_on_networks_from_the_authors_code(network, r0, ln_mte):
    """`pairing` gives half of each."""
    found = mte(gamma(*network), r0=r0, method="guided", error=0.4, seed=1, threads=1)
    assert found.ln_mte == pytest.approx(ln_mte, rel=0.1)


def test_a_dense_graph_reaches_its_target_though_many_pairs_repeat():
    keys = {"nodes": 400, "mean_degree": 100, "cv": 0.7, "assortativity": 0.3}
    network = network_of(NetworkSpec(family="bimodal", mixing="same_degree", **keys), seed=1)
    assert assortativity(network) == pytest.approx(0.3, abs=1e-3)
    assert set(network.out_degrees) == {30, 170}
    assert network.rate_matrix().max() == 1 and not np.any(network.rate_matrix().diagonal())


def test_hubs_with_no_equals_limit_the_assortativity():
    with pytest.raises(UnreachableError, match="rewiring reaches further"):
        gamma(500, 10, 1.5, 0.8)
