"""The prevalence and the QSD count all that the longest-lived part keeps infecting."""

import networkx as nx
import pytest

import fadeout
from benchmarks.trial.population import Population
from fadeout.verdict.reasons import Note
from tests.judging import judged, two_cliques

SHORT_LIVED = two_cliques([30, 24], [2.03, 1.61], 0.07, 0)


@pytest.mark.parametrize("method", ["we", "kmc", "auto"])
def test_a_sampler_gives_the_whole_qsd_if_the_part_downstream_is_short_lived(method):
    answer, _ = judged("mte", SHORT_LIVED, method=method, qsd=True, error=0.04)
    assert answer.ln_qsd is not None and answer.prevalence_se < 0.005


@pytest.mark.parametrize(
    ("r0s", "onward"),
    [
        ([3, 1.5], 0.01),
        ([3, 2.2], 0.01),
        ([3, 2.2], 1e-7),
        ([3, 2.2], 1e-12),
        ([3, 2.95], 1e-3),
        ([2.4, 3], 0.01),
    ],
)
def test_the_prevalence_is_right_however_long_the_parts_last_and_are_fed(r0s, onward):
    answer, _ = judged("mte", two_cliques([40, 40], r0s, onward, 0), error=0.3)
    assert answer.prevalence is not None


@pytest.mark.parametrize(("onward", "given"), [(3e-5, False), (0.02, True)])
def test_the_width_is_left_out_where_the_prevalence_is_only_rough(onward, given):
    """Seldom reinfected, the second part is alive for a share of the time that is hard to tell."""
    answer, _ = judged("mte", two_cliques([43, 35], [2.4, 2], onward, 0), method="we", error=0.2)
    assert (answer.prevalence_sd is not None) == given


@pytest.mark.parametrize("method", ["guided", "learned", "passes"])
def test_methods_that_give_no_qsd_count_them_too(method):
    answer, _ = judged("mte", two_cliques([70, 60], [3, 2.5], 0.01, 0), method=method, error=0.3)
    assert answer.prevalence > 0.6


def test_nodes_that_cannot_hold_the_infection_count_too():
    """A second part, which nothing feeds, makes the samplers take the network apart."""
    rates = [[0.12, 0.05, 0], [0, 0, 0], [0, 0, 0.2]]
    answer, _ = judged("mte", Population([25, 12, 12], rates), error=0.2)
    assert answer.prevalence_se < 0.005


def test_a_qsd_that_forms_too_slowly_is_left_out_and_that_is_said():
    answer, _ = judged("mte", two_cliques([40, 40], [3, 2.2], 0.01, 0), method="we", error=0.3)
    assert answer.ln_qsd is None and Note.NO_QSD_DOWNSTREAM() in answer.remarks


def test_lifetimes_beyond_the_range_of_a_double_leave_both_parts_alive():
    graph = nx.disjoint_union(*(nx.complete_graph(size, nx.DiGraph) for size in (330, 290)))
    graph.add_edge(0, 330)
    answer = fadeout.mte(graph, beta=0.1, method="guided", error=5)
    assert answer.ln_mte > 709
    assert answer.prevalence == pytest.approx(1 - 20 / 620, abs=0.003)
