"""Where τ is a few cycles or less, the mean lifetime and the time of death are measured apart."""

import math

import networkx as nx
import numpy as np
import pytest
from click.testing import CliRunner

import fadeout
from benchmarks.trial.population import clique
from fadeout.cli import main
from fadeout.verdict.reasons import Note
from tests.judging import judged, two_cliques

SEASONS = {"r0": 2, "period_days": 3, "season": 1, "cycle": 365}


def test_the_exact_mean_lifetime_is_the_area_under_the_survival_curve():
    club, times = nx.complete_graph(60), np.arange(0.5, 365)
    answer = fadeout.mte(club, **SEASONS)
    extinct = fadeout.survival(club, start="endemic", times=times, **SEASONS).extinct
    assert answer.mean_time == pytest.approx((1 - extinct).sum(), abs=0.05)
    assert answer.mean_time > 10 * math.exp(answer.ln_mte_days) and answer.mean_time_se == 0
    first, last = np.interp(answer.dies_between, times, extinct)
    assert 0.5 <= last - first < 0.65


@pytest.mark.slow
@pytest.mark.parametrize("method", ["kmc", "we"])
@pytest.mark.parametrize(
    ("population", "options"),
    [
        (clique(40, 0.05), {"season": 1, "cycle": 30}),
        (clique(40, 0.05), {"treat": 0.95, "treat_every": 35, "period_days": 7}),
        (clique(40, 0.1), {"schedule": [[0, 1], [8, 0]], "cycle": 12, "immunity": 0.5}),
        (two_cliques([25, 20], [2.5, 2], 0.02, 0), {"season": 0.9, "cycle": 25}),
    ],
)
def test_simulation_gives_it_too_and_a_qsd_that_counts_the_deadly_season(
    population, options, method
):
    answer, scores = judged("mte", population, method=method, **options)
    assert {"mean_time", "dies_between, share"} <= {score.kind for score in scores}
    assert Note.FEW_CYCLES() in answer.remarks and answer.mean_time_se < 0.11 * answer.mean_time
    if answer.ln_qsd is not None and "immunity" not in options:
        cases = np.exp(answer.ln_qsd) @ np.arange(len(answer.ln_qsd))
        assert cases / sum(population.sizes) == pytest.approx(answer.prevalence, rel=0.01)


def test_draws_of_who_is_vaccinated_average_it():
    asked = {"beta": 0.6, "season": 1, "cycle": 30, "vaccinate": 0.25, "draws": 20}
    hub_lost, hub_kept = (
        fadeout.mte(nx.star_graph(11), beta=0.6, season=1, cycle=30, vaccinate_list=names).mean_time
        for names in ([0, 1, 2], [1, 2, 3])
    )
    answer = fadeout.mte(nx.star_graph(11), **asked)
    share = (hub_kept - answer.mean_time) / (hub_kept - hub_lost)
    assert 0 < share < 1 and 20 * share == pytest.approx(round(20 * share), abs=1e-3)


def test_an_infection_that_outlasts_many_cycles_has_none():
    answer = fadeout.mte(nx.complete_graph(60), r0=2, season=0.1, cycle=10)
    assert answer.mean_time is None and answer.dies_between
    assert Note.FEW_CYCLES() not in answer.remarks


def test_the_command_leads_with_it():
    command = "mte --family complete --nodes 60 --r0 2 --period-days 3 --season 1 --cycle 365"
    output = CliRunner().invoke(main, command.split()).stdout
    assert output.startswith("mean time   138.8 days") and "between 133 and 144 days" in output
