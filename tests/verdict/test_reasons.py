"""Each reason's code is raised by a real input that has its cause. Nothing here is mocked."""

from functools import partial

import networkx as nx
import numpy as np
import pytest

from fadeout import eliminate, mte, nodes
from fadeout.verdict.budget import Budget
from fadeout.verdict.measurement import Measurement
from fadeout.verdict.reasons import Place, Reason
from fadeout.verdict.sampling import concluded
from fadeout.verdict.settings import Settings

clique = nx.complete_graph


def two_groups(sizes, rates):
    """`rates[a][b]` is that from a node of group a to one of group b."""
    group = np.repeat([0, 1], sizes)
    return np.array(rates)[group][:, group] * (1 - np.eye(len(group)))


def two_towns(between):
    return two_groups([20, 22], [[0.2, between], [between, 0.2]])


def feeding_a_fast_group():
    """The second group keeps flickering, so most events bring extinction no nearer."""
    graph = nx.DiGraph(two_groups([8, 12], [[1, 200], [0, 200]]))
    nx.set_node_attributes(graph, {node: 1 if node < 8 else 2000 for node in graph}, "rate")
    return graph


_rare = partial(mte, clique(100), r0=3)
_starved = partial(_rare, method="we", step=0.2, walkers=2, max_events=3e7)
_path = partial(mte, nx.star_graph(30), method="hamiltonian")
CAUSES = {
    Reason.MAX_TIME: partial(_rare, method="we", max_time=1e-9),
    Reason.MAX_EVENTS: partial(_rare, method="we", max_events=1),
    Reason.ERROR_TOO_LARGE: partial(_rare, method="guided", error=1e-3, max_events=1e7),
    Reason.NO_ESTIMATE: partial(_rare, method="kmc", max_events=1),
    Reason.NOT_RARE: partial(mte, clique(100), r0=0.8, method="guided"),
    Reason.TOO_RARE: partial(_rare, method="kmc", duration=50),
    Reason.UNSETTLED: partial(_rare, method="we", max_events=5e6),
    Reason.RUNS_TOO_SHORT: partial(
        mte,
        clique(200),
        r0=1.5,
        method="we_published",
        walkers=50,
        step=0.4,
        steps=6,
        max_events=1e7,
    ),
    Reason.HEAVY_TAILED: _starved,
    Reason.UNEVEN_WEIGHTS: partial(mte, nx.cycle_graph(60), beta=3, method="guided", walkers=4),
    Reason.DRIFT: _starved,
    Reason.STALLED: partial(
        mte,
        feeding_a_fast_group(),
        beta=1,
        recovery_column="rate",
        method="guided",
        error=3,
        walkers=4,
    ),
    Reason.LOCALISED: partial(mte, nx.star_graph(200), beta=0.4, method="guided", error=3),
    Reason.SLOW_COMMUNITIES: partial(mte, two_towns(1e-7), beta=1, method="learned"),
    Reason.CLOSE_COMMUNITIES: partial(mte, two_towns(0.004), beta=1, method="communities"),
    Reason.START_NOT_FORGOTTEN: partial(
        mte, two_towns(3e-4), prevalence=0.6, method="kmc", max_events=1
    ),
    Reason.NO_ONE_ENDEMIC_STATE: partial(nodes, two_groups([4, 4], np.eye(2) * 1.3), beta=1),
    Reason.SEARCH_UNFINISHED: partial(
        eliminate, clique(30), r0=3, within=10, strategy="degree", method="master", max_time=1e-9
    ),
    Reason.SOLVER_UNSETTLED: partial(_path, beta=150),
    Reason.NO_PATH: partial(_path, beta=1e4),
    # Hardly more than one case, where the prevalence barely moves with β.
    Reason.PREVALENCE_NOT_FITTED: partial(
        mte, clique(40), prevalence=0.026, method="kmc", max_events=1
    ),
}


def test_every_code_has_a_cause():
    assert set(CAUSES) == set(Reason), "Add an input that raises the new code to CAUSES."


@pytest.mark.parametrize("reason", CAUSES)
def test_a_code_is_raised_by_its_cause(reason):
    answer = CAUSES[reason]()
    assert reason in answer.reasons and not answer.converged and answer.notes
    assert getattr(answer, "ln_mte", None) is None or Reason.NO_ESTIMATE not in answer.reasons


@pytest.mark.parametrize(
    ("method", "asked", "most_events"),
    [
        ("passes", {"r0": 3, "error": 0.1}, 3e7),
        *((method, {"r0": 2}, 1e7) for method in ("we", "we_published", "guided", "learned")),
        ("kmc", {"r0": 1.5}, 1e7),
        ("guided", {"r0": 2.5, "vaccinate": 0.1, "draws": 4}, 1e7),
    ],
)
def test_a_run_stopped_at_any_point_has_a_value_or_says_that_it_has_none(
    method, asked, most_events
):
    graph = nx.random_regular_graph(20, 50, seed=1)
    for events in np.geomspace(most_events / 100, most_events, 9):
        answer = mte(graph, method=method, max_events=events, **asked)
        assert (answer.ln_mte is None) == (Reason.NO_ESTIMATE in answer.reasons), events


def test_an_end_of_a_survey_with_no_value_does_not_deny_the_answers_own():
    answer = mte(clique(40), prevalence="4/10", method="kmc", error=0.3, max_events=1e8)
    assert answer.ln_mte is not None and answer.survey_ends[1].ln_mte is None
    assert Reason.NO_ESTIMATE in answer.survey_ends[1].reasons
    assert Reason.MAX_EVENTS in answer.reasons and Reason.NO_ESTIMATE not in answer.reasons


@pytest.mark.parametrize("place", Place)
def test_a_piece_with_no_value_leaves_a_doubt_but_not_its_code(place):
    budget, lacking = Budget(Settings()), Reason.NO_ESTIMATE().about(place)
    late = Reason.MAX_TIME().about(place)

    def doubts(value, *given):
        return concluded(Measurement(value, {"runs": 0.0}, given), budget).doubts

    assert doubts(5.0, late, lacking) == (late,)
    assert doubts(5.0, lacking) == (Reason.UNSETTLED().about(place),)
    assert lacking in doubts(None, lacking)


@pytest.mark.parametrize(
    ("error", "ln_mte", "advised"), [(0.1, 50, True), (0.1, 5, False), ("0.1%", 50, False)]
)
def test_a_relative_error_is_advised_only_where_it_asks_for_less(error, ln_mte, advised):
    found = Measurement(ln_mte, {"runs": 1.0}, target=0.1)
    (doubt,) = concluded(found, Budget(Settings(error=error))).doubts
    assert doubt.facts["share"] == advised
