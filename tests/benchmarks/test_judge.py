"""The trial's judge, against values from separately written solvers."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from benchmarks.trial.judge.truth import Truth
from benchmarks.trial.listed import once_wrong_or_slow, other_models
from benchmarks.trial.population import Population, bipartite, clique

K60, K200 = clique(60, 0.025), clique(200, 0.01)
LISTED = [*other_models(), *once_wrong_or_slow()]


@pytest.fixture(autouse=True)
def no_stored_values(tmp_path, monkeypatch):
    monkeypatch.setenv("FADEOUT_TRIAL_CACHE", str(tmp_path))


def first(count):
    return [str(node) for node in range(count)]


def listed(name, **options):
    return next(
        row for row in LISTED if row.name == name and options.items() <= row.options.items()
    )


@pytest.mark.parametrize(
    ("population", "options", "ln_mte", "prevalence"),
    [
        (bipartite(50, 200, 0.02), {}, 34.81426, 0.41691),
        (bipartite(1, 400, 0.3), {}, 19.94448, 0.22578),
        (Population([100, 150], [[0.008] * 2] * 2, [0.6, 2]), {}, 34.46415, 0.3953),
        (Population([80, 80], [[0.025, 1e-10], [1e-10, 0.025]]), {}, 15.23959, None),
        (Population([50, 70], [[0.05, 1e-4], [1e-8, 0.03]]), {}, 18.20344, None),
        (K200, {"stages": 2}, 37.40001, 0.49484),
        (K200, {"latent": 7, "period_days": 7}, 38.30877, 0.24690),
        (K200, {"immunity": 5}, 4.19778, 0.07779),
        (K200, {"vaccinate": 0.2}, 15.13550, None),
        (K200, {"vaccinate_list": first(100), "efficacy": 0.6}, 9.42195, 0.23519),
        (K200, {"treat": 0.5, "treat_every": 5}, 22.83448, None),
    ],
)
def test_the_long_run(population, options, ln_mte, prevalence):
    found = Truth(population, options).long_run()
    assert found["ln_mte"] == pytest.approx(ln_mte, abs=2e-5)
    assert prevalence is None or found["prevalence"] == pytest.approx(prevalence, abs=5e-5)


@pytest.mark.parametrize(
    "row",
    [
        listed("K200", season=0.3, cycle=20),
        listed("K200", season=0.3, cycle=2),
        listed("K200", cycle=36),
        listed("K80"),
        listed("K250"),
        listed("K300"),
        listed("K200", treat=0.8),
        listed("six nodes, timed"),
    ],
    ids=lambda row: f"{row.name} {row.options}",
)
def test_rates_that_repeat(row):
    found = Truth(row.population, row.options).long_run()
    assert found["ln_mte"] == pytest.approx(row.right, abs=5e-4)


def test_a_part_that_is_fed_counts_in_the_prevalence():
    row = listed("30 feed 24")
    assert Truth(row.population, {}).long_run()["prevalence"] == pytest.approx(0.54519, abs=1e-5)


def test_an_infection_that_dies_in_its_first_low_season():
    row = listed("plain K60")
    found = Truth(row.population, row.options).long_run()
    quartiles = np.interp([0.25, 0.75], found["dead_by_phase"], np.linspace(0, 365, 481))
    assert [found["mean_time"], *quartiles] == pytest.approx([139, 133, 144], abs=0.7)


@pytest.mark.parametrize(
    ("start", "chances"),
    [
        (first(1), [0.56628, 0.72368, 0.89610]),
        ("random", [0.56628, 0.72368, 0.89610]),
        (first(3), [0.18731, 0.40981, 0.77804]),
        ("all", [0.0, 0.06030, 0.64640]),
        ("endemic", [0.01080, 0.10293, 0.66249]),
    ],
)
def test_survival_from_each_start(start, chances):
    assert Truth(K60, {"start": start}).extinct([2, 20, 200]) == pytest.approx(chances, abs=1e-5)


def test_programmes():
    treated = Truth(K200, {"start": "endemic", "treat": 0.9, "treat_every": 1})
    chances = [treated.given(rounds=rounds).extinct([20])[0] for rounds in (1, 2, 6)]
    assert chances == pytest.approx([0.00805, 0.36959, 0.99606], abs=1e-5)
    everyone = Truth(K200, {"start": "all"})
    chances = [everyone.given(vaccinate=count / 200).extinct([100])[0] for count in (84, 85)]
    assert chances == pytest.approx([0.9350, 0.9520], abs=1e-4)


@pytest.mark.parametrize("vaccine", [{}, {"efficacy": 0.6}])
def test_random_vaccination_is_the_same_however_a_clique_is_split(vaccine):
    options = {"start": "endemic", "vaccinate": 0.3} | vaccine
    whole, split = clique(10, 0.4), Population([4, 6], [[0.4] * 2] * 2)
    expected = Truth(whole, options).extinct([1, 10])
    assert Truth(split, options).extinct([1, 10]) == pytest.approx(expected, abs=1e-7)


def test_late_times_with_slow_communities_decay_at_the_rate_of_the_long_run():
    pair = Population([12, 14], [[0.4, 1e-7], [1e-7, 0.35]])
    truth = Truth(pair, {"start": "endemic", "season": 0.3, "cycle": 5})
    decay = np.exp(-truth.long_run()["ln_mte"])
    assert truth.extinct([20_000]) == pytest.approx([-np.expm1(-20_000 * decay)], abs=1e-6)


def test_node_values():
    found = Truth(Population([50, 200], [[0, 0.04], [0.01, 0]]), {}).node_values()
    assert found["prevalence"] == pytest.approx([0.49563] * 250, abs=1e-5)
    assert found["takeoff"] == pytest.approx([0.66128] * 50 + [0.24798] * 200, abs=1e-5)


@pytest.mark.parametrize("row", [row for row in LISTED if row.question == "nodes"])
def test_takeoff_without_duality(row):
    found = Truth(row.population, row.options).node_values()
    assert found["takeoff"][0] == pytest.approx(row.right["takeoff"][0], abs=1e-5)


def test_takeoff_in_a_cycle_is_survival_beside_that_of_the_endemic_state():
    options = {"immunity": 0.5, "season": 0.5, "schedule": [[0, 1], [3, 0.4]], "cycle": 4}
    truth = Truth(clique(20, 0.25), options)
    single, endemic = (1 - truth.given(start=s).extinct([40])[0] for s in (first(1), "endemic"))
    assert truth.node_values()["takeoff"][0] == pytest.approx(single / endemic, abs=1e-6)


def test_the_judge_imports_nothing_from_fadeout():
    code = "import sys, benchmarks.trial.judge.truth; print('fadeout' in sys.modules)"
    root = Path(__file__).parents[2]
    assert subprocess.check_output([sys.executable, "-c", code], cwd=root, text=True) == "False\n"
