"""`auto` neither starts again nor takes a network apart where that would save no work."""

import math

import numpy as np
import pytest
from scipy import sparse

from benchmarks.graphs import like
from fadeout.infection.process import Process
from fadeout.methods.auto import auto, choosing
from fadeout.methods.problem import Execution
from fadeout.methods.samplers.guided.splitting import GuidedSplitting
from fadeout.methods.samplers.kmc import KineticMonteCarlo
from fadeout.methods.samplers.learned.splitting import LearnedSplitting
from fadeout.methods.samplers.weighted_ensemble import WeightedEnsemble
from fadeout.networks.describe import beta_for
from fadeout.verdict.reasons import Choice
from fadeout.verdict.settings import Settings


@pytest.mark.parametrize(("rival", "hands_over"), [(0.28, False), (0.1, True)])
def test_a_rough_early_error_on_hubs_is_no_reason_to_hand_over(rival, hands_over, monkeypatch):
    """After 0.2 nominal seconds, `guided` seems to need 1 more. In fact it has almost finished."""
    forecasts = {GuidedSplitting: 0.01, LearnedSplitting: rival}
    for kind in (KineticMonteCarlo, GuidedSplitting, LearnedSplitting, WeightedEnsemble):
        monkeypatch.setattr(kind, "forecast", lambda each: forecasts.get(type(each), math.inf))
    monkeypatch.setattr(choosing, "passes_forecast", lambda *_: math.inf)
    hubs = like("hubs", 0.03)
    process = Process.of(hubs, beta_for(hubs, 1.6, "spectral"))
    result = auto.sample(process, Settings(error=0.07, max_events=1e9), Execution(seed=2))
    assert (Choice.OTHER_SLOWER(method="guided") in result.remarks) == hands_over
    assert result.converged


@pytest.mark.parametrize(("hamlet", "rate", "reduced"), [(9, 0.32, False), (12, 0.3, True)])
def test_a_hamlet_is_split_off_only_if_the_rest_then_has_a_shorter_wait(hamlet, rate, reduced):
    """At this error the two towns must be solved together, and they wait 32 periods."""
    group = np.repeat([0, 1, 2], [60, 60, hamlet])
    rates = np.array([[0.05, 2e-5, 1e-8], [2e-5, 0.05, 0], [1e-8, 0, rate]])[group][:, group]
    np.fill_diagonal(rates, 0)
    process = Process(sparse.csr_array(rates), np.ones(len(group)), symmetric=True)
    result = auto.sample(process, Settings(error=0.005, max_events=1), Execution())
    assert (Choice.RARE_IMPORTS() in result.remarks) == reduced
