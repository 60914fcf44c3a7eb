from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from fadeout.infection.communities.structure import Structure
from fadeout.infection.process import Process
from fadeout.methods.auto import auto
from fadeout.methods.passes import integration as integration
from fadeout.methods.passes.forecast import forecast
from fadeout.methods.passes.method import integrate
from fadeout.methods.problem import Execution
from fadeout.methods.registry import apply
from fadeout.methods.result import judged
from fadeout.networks.network import Network
from fadeout.simulation.pilot import Pilot
from fadeout.verdict.reasons import Place, Reason
from fadeout.verdict.settings import Settings


def process_on(graph, beta):
    return Process.of(Network.from_edges(len(graph), *np.array(graph.edges).T), beta)


CLIQUE = process_on(nx.complete_graph(60), 0.05)
#: From 50 nodes to 200 at one rate, and back at a quarter of it.
BIPARTITE = process_on(nx.complete_bipartite_graph(50, 200), 0.01).scaled(
    np.repeat([1.0, 4.0], [50, 200])
)


def passes(process, execution=None, **settings):
    return apply("passes", process, Settings(**settings), execution or Execution())


def exactly(process):
    return apply("master", process, Settings(), Execution())


def numbers(result):
    return result.ln_mte, result.ln_mte_se, result.prevalence, result.events


@pytest.mark.parametrize(("process", "error"), [(CLIQUE, 0.1), (BIPARTITE, 0.4)])
def test_the_time_its_curve_and_the_prevalence_are_right(process, error):
    result, exact = passes(process, error=error), exactly(process)
    assert result.converged
    assert abs(result.ln_mte - exact.ln_mte) < 4 * result.ln_mte_se <= 4 * error
    assert abs(result.prevalence - exact.prevalence) < 4 * result.prevalence_se < 0.05
    ratios, values, errors = (
        result.details["curve"][key] for key in ("beta_ratio", "ln_mte", "ln_mte_se")
    )
    assert (ratios[-1], values[-1], errors[-1]) == (1, result.ln_mte, result.ln_mte_se)
    assert abs(values[10] - exactly(process.scaled(ratios[10])).ln_mte) < 4 * errors[10]


def test_a_barbell_is_right():
    result = passes(process_on(nx.barbell_graph(30, 0), 0.1), error=0.2)
    assert result.converged
    assert abs(result.ln_mte - 20.01842) < 4 * result.ln_mte_se


def test_a_long_barbell_is_flagged():
    result = passes(process_on(nx.barbell_graph(30, 4), 0.1))
    assert Reason.SLOW_COMMUNITIES in result.reasons
    assert result.details["unsuited"]


@pytest.mark.parametrize("beta", [1e-9, 0.01, 0.02])
def test_frequent_extinction_ends_at_once(beta):
    result = passes(process_on(nx.complete_graph(60), beta))
    assert result.reasons == (Reason.NOT_RARE,)
    assert result.ln_mte is None
    assert result.events < 2e6


def test_threads_change_nothing():
    alone = passes(CLIQUE, error=0.3)
    assert numbers(passes(CLIQUE, Execution(threads=3), error=0.3)) == numbers(alone)
    assert numbers(passes(CLIQUE, Execution(seed=1), error=0.3)) != numbers(alone)


@pytest.mark.parametrize("error", [0.3, 0.15])
def test_a_resumed_run_gives_the_same_numbers(tmp_path, error):
    whole, execution = passes(CLIQUE, error=error), Execution(checkpoint=tmp_path / "run")
    for share in (0.01, 0.1, 0.3, 0.5):
        cut = passes(CLIQUE, execution, error=error, max_events=share * whole.events)
        assert Reason.MAX_EVENTS in cut.reasons
    assert numbers(passes(CLIQUE, execution, error=error)) == numbers(whole)


def test_a_run_that_meets_a_limit_gives_what_it_measured():
    result = passes(CLIQUE, error=0.001, max_events=5e6)
    assert result.reasons == (Reason.MAX_EVENTS, Reason.ERROR_TOO_LARGE)
    assert abs(result.ln_mte - exactly(CLIQUE).ln_mte) < 4 * result.ln_mte_se < 4


def test_a_run_with_no_time_gives_no_value():
    result = passes(CLIQUE, max_time=1e-9)
    assert result.reasons == (Reason.MAX_TIME, Reason.NO_ESTIMATE)
    assert result.ln_mte is None


def test_doubts_about_the_anchor_are_passed_on():
    def doubtful(process, settings, execution):
        exact = auto.solve_part(process, settings, execution)
        return judged("we", (Reason.DRIFT(),), ln_mte=exact.ln_mte, ln_mte_se=0.01)

    result = integrate(Structure(CLIQUE), doubtful, Settings(error=0.2), Execution())
    assert not result.converged
    assert Reason.DRIFT().about(Place.ANCHOR) in result.remarks


def test_chains_that_take_turns_to_save_memory_are_right(monkeypatch):
    monkeypatch.setattr(integration, "_MOST_BYTES", 0)
    result = passes(CLIQUE, error=0.3)
    assert result.converged
    assert abs(result.ln_mte - exactly(CLIQUE).ln_mte) < 4 * result.ln_mte_se


def test_the_forecast_grows_with_precision_and_is_endless_where_flagged():
    pilot = Pilot(np.empty(0), settled=True, mean=44, deviation=5, relaxation=0.5, infected=40)
    loose, tight = (forecast(Structure(CLIQUE), pilot, Settings(error=e)) for e in (0.3, 0.03))
    assert 0 < 10 * loose < tight < np.inf
    assert forecast(Structure(CLIQUE), replace(pilot, death_rate=0.1), Settings()) == np.inf
    barbell = Structure(process_on(nx.barbell_graph(30, 4), 0.1))
    assert forecast(barbell, pilot, Settings()) == np.inf
