"""Node values and endemic starts among communities that seldom infect each other."""

import pytest

from benchmarks.trial.population import clique
from tests.judging import judged, two_cliques


@pytest.mark.slow
@pytest.mark.parametrize(
    "model",
    [
        {"latent": 1},
        {"immunity": 0.05},
        {"schedule": [[0, 1], [1, 0.7]], "cycle": 2},
        {},
    ],
)
def test_the_reduced_model_uses_duality_only_where_it_holds(model):
    pair = two_cliques([6, 6], [8, 8], 0.0005 / 6, 0.0005 / 6)
    answer, _ = judged("nodes", pair, method="kmc", error=0.04, **model)
    assert answer.method == "reduced model"


@pytest.mark.slow
@pytest.mark.parametrize("model", [{}, {"treat": 0.1, "treat_every": 3}])
def test_the_shorter_lived_of_two_isolated_groups_has_no_lasting_outbreaks(model):
    """It takes many times τ to be outlived, so a simulation would see nothing change."""
    pair = two_cliques([30, 30], [1.5, 1.55], 1e-8, 1e-8)
    answer, _ = judged("nodes", pair, error=0.05, **model)
    assert answer.takeoff[:30].max() < 0.02 < answer.takeoff[30:].min()


@pytest.mark.parametrize("between", [1e-8, 3e-7])
def test_an_endemic_start_has_the_communities_alive_that_the_qsd_has(between):
    """Only the first group is treated, so the chance depends on who else has the infection."""
    pair = two_cliques([40, 40], [2.5, 2.3], between, between)
    programme = {"treat": 1, "treat_every": 1, "rounds": 1, "eligible": "group = g0"}
    answer, _ = judged("survival", pair, start="endemic", times=[1], error=0.05, **programme)
    assert 0.1 < answer.extinct[0] < 0.97


def test_a_node_that_no_draw_vaccinated_gets_an_error_for_that():
    campaign = {"vaccinate": 0.35, "efficacy": 0.86, "strategy": "random", "draws": 4}
    answer, _ = judged("nodes", clique(90, 0.03), error=0.02, **campaign)
    assert answer.prevalence.max() > 1.2 * answer.prevalence.mean()
