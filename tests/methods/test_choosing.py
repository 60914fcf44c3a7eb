"""How `auto` chooses among the samplers and the passes, and hands over between them."""

import math

import networkx as nx
import numpy as np
import pytest

from benchmarks.graphs import complete
from benchmarks.trial.listed import listed_cases
from fadeout.infection.process import Process
from fadeout.methods.auto import auto, choosing
from fadeout.methods.problem import Execution
from fadeout.methods.registry import apply
from fadeout.methods.samplers.kmc import KineticMonteCarlo
from fadeout.methods.samplers.learned.splitting import LearnedSplitting
from fadeout.methods.samplers.weighted_ensemble import WeightedEnsemble
from fadeout.networks.network import Network
from fadeout.verdict.reasons import Choice, Reason
from fadeout.verdict.settings import Settings

CLIQUE = complete(100, 0.025).process
DEEP = complete(400, 4 / 400).process


def process_on(graph, beta):
    graph = nx.convert_node_labels_to_integers(graph)
    return Process.of(Network.from_edges(len(graph), *np.array(graph.edges).T), beta)


def sampled(process, execution=None, **settings):
    return auto.sample(process, Settings(**settings), execution or Execution())


def assert_right(result, process):
    exact = apply("master", process, Settings(), Execution())
    assert abs(result.ln_mte - exact.ln_mte) < 3 * result.ln_mte_se


def numbers(result):
    return result.method, result.ln_mte, result.ln_mte_se, result.events


@pytest.fixture
def misjudged(monkeypatch):
    """WE is forecast to be far cheaper than it is, and the next method almost as cheap."""
    monkeypatch.setattr(WeightedEnsemble, "forecast", lambda _: 0.02)
    monkeypatch.setattr(LearnedSplitting, "forecast", lambda _: 0.03)


def test_a_grid_with_many_routes_goes_to_the_weighted_ensemble():
    torus = process_on(nx.grid_2d_graph(20, 20, periodic=True), 0.5)
    result = sampled(torus, error=0.2)
    assert (result.method, result.converged) == ("we", True)
    assert abs(result.ln_mte - 25.70) < 3 * math.hypot(result.ln_mte_se, 0.05)


def test_a_deep_ring_at_a_loose_error_goes_to_the_passes():
    result = sampled(process_on(nx.cycle_graph(1500), 3), error="10%", max_events=1e9)
    assert (result.method, result.converged) == ("passes", True)


def test_a_method_that_proves_slow_hands_over(misjudged):
    result = sampled(CLIQUE, error=0.05)
    assert Choice.OTHER_SLOWER(method="we") in result.remarks
    assert (result.method, result.converged) == ("learned", True)
    assert_right(result, CLIQUE)


def test_a_run_resumed_on_either_side_of_a_hand_over_gives_the_same_numbers(misjudged, tmp_path):
    whole, execution = sampled(CLIQUE, error=0.05), Execution(checkpoint=tmp_path / "run")
    cuts = [sampled(CLIQUE, execution, error=0.05, max_events=s * whole.events) for s in (0.1, 0.9)]
    assert [cut.method for cut in cuts] == ["we", "learned"]
    assert numbers(sampled(CLIQUE, execution, error=0.05)) == numbers(whole)


def test_a_checkpoint_of_another_choice_is_continued(tmp_path):
    execution = Execution(checkpoint=tmp_path / "run")
    apply("we", CLIQUE, Settings(error=0.3, max_events=1e7), execution)
    assert sampled(CLIQUE, error=0.3).method != "we"
    sampled(CLIQUE, execution, error=0.3)
    assert not list(tmp_path.glob("*unused*"))


def test_an_error_out_of_reach_ends_with_the_best_value_that_the_limits_allow():
    lines = []
    execution = Execution(progress=lambda _, text: lines.append(text))
    result = sampled(DEEP, execution, error=1e-3, max_time=100, max_events=3e7)
    assert any("--error 1%" in line for line in lines)
    assert result.method == "passes"
    assert result.reasons == (Reason.MAX_EVENTS, Reason.ERROR_TOO_LARGE)
    assert_right(result, DEEP)


def test_a_false_alarm_of_frequent_extinction_does_not_leave_it_to_plain_simulation(monkeypatch):
    monkeypatch.setattr(choosing, "passes_forecast", lambda *_: 0.0)
    monkeypatch.setattr("fadeout.verdict.calibration.PASSES_DEATHS", -1e9)
    result = sampled(CLIQUE, error=0.3)
    assert Choice.OTHER_SLOWER(method="kmc") in result.remarks
    assert (result.method, result.converged) == ("we", True)
    assert_right(result, CLIQUE)


def test_plain_simulation_is_forecast_from_the_measured_time_and_not_taken_up(monkeypatch):
    monkeypatch.setattr(WeightedEnsemble, "forecast", lambda _: 0.02)
    monkeypatch.setattr(KineticMonteCarlo, "forecast", lambda _: 0.1)
    result = sampled(CLIQUE, error=0.07, qsd=True, max_events=1e10)
    assert (result.method, result.converged) == ("we", True)
    assert not any(remark.kind is Choice.OTHER_SLOWER for remark in result.remarks)


@pytest.mark.slow
@pytest.mark.parametrize("saving", [False, True])
def test_a_paused_method_goes_on_if_its_rival_cannot_finish(saving, monkeypatch, tmp_path):
    settings = {"error": 0.15, "qsd": True}
    alone = sampled(CLIQUE, **settings)
    monkeypatch.setattr(WeightedEnsemble, "forecast", lambda _: 0.02)
    monkeypatch.setattr(KineticMonteCarlo, "work_for", lambda *_: 0.03)
    result = sampled(CLIQUE, Execution(checkpoint=tmp_path / "run" if saving else None), **settings)
    assert Choice.OTHER_SLOWER(method="kmc") in result.remarks
    assert numbers(result)[:3] == numbers(alone)[:3] and result.events > alone.events


def test_a_rough_value_is_kept_where_nothing_else_can_finish(monkeypatch):
    monkeypatch.setattr(choosing, "passes_forecast", lambda *_: 0.0)
    monkeypatch.setattr("fadeout.verdict.calibration.PASSES_LONGEST_WAIT", 0.0)
    hopeless = sampled(DEEP, error=1e-4, max_events=1e9)
    # With time enough in theory, the next method starts, and meets the limit with no value.
    cut_short = sampled(DEEP, error=1, max_events=hopeless.events + 1e6)
    for result in (hopeless, cut_short):
        assert (result.method, result.converged) == ("passes", False)
        assert_right(result, DEEP)
    assert Reason.MAX_EVENTS in set(cut_short.reasons) - set(hopeless.reasons)


@pytest.mark.slow
def test_a_rough_reduced_model_is_followed_by_simulation_where_the_time_is_short():
    """The mean field, which knows no waves, takes these communities to last for ever."""
    (row,) = (case for case in listed_cases() if case.name.startswith("row [50, 55, 60]"))
    result = row.ask(error=0.12)
    assert (result.method, result.converged) == ("kmc", True)
    assert abs(result.ln_mte - 5.43) < 3 * math.hypot(result.ln_mte_se, 0.02)
