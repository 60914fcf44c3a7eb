import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fadeout.kernels.resample import equalise_bins, split_and_merge

WALKERS = st.lists(st.tuples(st.floats(0, 6), st.floats(-2000, 0)), min_size=1, max_size=60)


def equalise(place, ln_weights, rng):
    return equalise_bins(np.array(place), np.array(ln_weights), np.zeros((5, 2)), rng)


@given(WALKERS, st.integers(0, 100))
def test_every_bin_keeps_its_weight(walkers, seed):
    place, ln_weights = np.array(walkers).T.copy()
    parents, new = equalise(place, ln_weights, np.random.default_rng(seed))
    bins = np.minimum(place.astype(int), 4)
    for number in np.unique(bins):
        kept = np.logaddexp.reduce(new[bins[parents] == number])
        assert kept == pytest.approx(np.logaddexp.reduce(ln_weights[bins == number]), abs=1e-9)
    assert np.ptp(np.bincount(bins[parents])[np.unique(bins)]) <= 1


def test_the_dead_are_dropped_and_a_lone_walker_is_split():
    ln_weights = [-np.inf, np.log(0.2), np.log(0.4), np.log(0.4)]
    parents, new = equalise([0.0, 1.5, 3.1, 3.9], ln_weights, np.random.default_rng(0))
    assert parents.tolist() == [1, 1, 2, 3]
    assert np.exp(new) == pytest.approx([0.1, 0.1, 0.4, 0.4])


def test_the_published_rule_halves_the_heaviest_and_merges_the_lightest():
    rng = np.random.default_rng(0)
    parents, new = split_and_merge(np.log([0.8, 0.15]), 4, rng)
    assert sorted(np.exp(new[parents == 0])) == pytest.approx([0.2, 0.2, 0.4])
    parents, new = split_and_merge(np.log([0.6, 0.1, 0.25, 0.05]), 3, rng)
    assert sorted(np.exp(new)) == pytest.approx([0.15, 0.25, 0.6])


@pytest.mark.parametrize(
    "resample",
    [
        lambda ln_weights, rng: equalise([0.1, 0.9, 0.5, 0.3, 2.0], ln_weights, rng),
        lambda ln_weights, rng: split_and_merge(ln_weights, 2, rng),
    ],
)
def test_each_walker_keeps_its_weight_on_average(resample):
    weights, rng = np.array([0.5, 0.05, 0.25, 0.1, 0.1]), np.random.default_rng(1)
    mean = np.zeros(5)
    for _ in range(4000):
        parents, new = resample(np.log(weights), rng)
        mean += np.bincount(parents, np.exp(new), 5) / 4000
    assert mean == pytest.approx(weights, abs=0.012)
