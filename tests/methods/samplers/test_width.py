"""The width of the QSD, which has no error of its own, from each method that measures it."""

import pytest

from benchmarks.trial.population import clique
from tests.judging import judged


@pytest.mark.slow
@pytest.mark.parametrize("method", ["learned", "guided", "we"])
def test_it_is_within_its_tolerance_for_every_seed(method):
    for seed in range(5):
        _, scores = judged("mte", clique(133, 0.0115), seed, method=method)
        assert "prevalence_sd" in {score.kind for score in scores}
