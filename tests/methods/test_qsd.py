import numpy as np
import pytest

from fadeout.methods.qsd import resolved

#: A deep lower tail, two modes with a deep valley between them, and stray walkers at the top.
LN_QSD = np.array([-np.inf, -300, -20, -1, -40, -3, -12, -30, -np.inf, -390])


@pytest.mark.parametrize("method", ["we", "we_published"])
def test_only_the_far_upper_tail_of_a_weighted_ensemble_is_left_out(method):
    assert resolved(LN_QSD, method).tolist() == LN_QSD[:7].tolist()
    assert len(resolved(np.empty(0), method)) == 0


@pytest.mark.parametrize("method", ["master", "kmc", None])
def test_other_methods_keep_all_of_it(method):
    assert resolved(LN_QSD, method).tolist() == LN_QSD.tolist()
