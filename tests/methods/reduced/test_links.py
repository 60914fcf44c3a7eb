"""The errors of the imports, against their scatter over seeds."""

import numpy as np
import pytest

from benchmarks.modular.layout import Blueprint, Group
from fadeout.infection.communities.metapopulation import Communities
from fadeout.methods.reduced.links import Links
from fadeout.verdict.budget import Budget
from fadeout.verdict.settings import Settings


@pytest.mark.slow
@pytest.mark.parametrize("back", [1e-4, 1e-6])
@pytest.mark.parametrize("feed", [0.003, 0.01, 0.3])
def test_a_link_between_seldom_infected_nodes_has_an_honest_error(feed, back):
    groups = [Group(1, 14, 0.3), *[Group(1)] * 2, Group(1, 14, 0.3)]
    rates = np.diag([feed / 14, 1e-4, feed / 14], 1) + np.diag([feed / 14, back, feed / 14], -1)
    communities = Communities(Blueprint(groups, rates).problem().process, np.arange(30) // 15)
    counts = [Links.count(communities, Budget(Settings()), seed) for seed in range(30)]
    found, errors = np.array(
        [(links.imports[0, 1], np.hypot(links.noise, links.bias)[0, 1]) for links in counts]
    ).T
    assert np.abs(np.log(found / found.mean()) / errors).max() < 3.5
