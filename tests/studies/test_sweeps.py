"""Sweeps over a generator's arguments and over a table of samples, and what they store."""

from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import fadeout
from fadeout.errors import InputError
from fadeout.studies.analysis.average import average
from fadeout.studies.engine.jobs.study_summary import summarise
from tests.studies.support import run_jobs

K30 = "network: {family: complete, nodes: 30}"
SMALL_WORLD = "generator: watts_strogatz_graph, arguments: {n: 40, k: 4, p: [0.1, 0.5]}"
R0S = [1.2, 1.5, 1.5, 2, 3]


@pytest.fixture
def posterior():
    pd.DataFrame({"R0": R0S}).to_csv("posterior.csv")
    return "samples: posterior.csv"


def summary_of(plan):
    run_jobs(plan)
    return summarise(plan.plotted["s"])[0]


def test_each_realisation_has_a_graph_of_its_own_and_arguments_are_columns(table_of):
    table = table_of(f"model: network, network: {{{SMALL_WORLD}}}, realizations: 2")
    assert table[["n", "k", "p"]].values.tolist() == [[40, 4, 0.1]] * 2 + [[40, 4, 0.5]] * 2
    assert table["realized_spectral_radius"].nunique() == 4


def test_arguments_merge_in_cases_and_only_whole_ones_are_rounded(points_of):
    ranges = "n: {from: 10, to: 100, count: 3, log: true}, radius: {from: 1, to: 2, count: 3}"
    network = "generator: random_geometric_graph, arguments: {dim: 3, n: 5}"
    points = points_of(
        f"network: {{{network}}}, r0: 2, cases: {{network: {{arguments: {{{ranges}}}}}}}"
    )
    asked = pd.DataFrame(point.requested() for point in points)
    assert [set(asked[key]) for key in ("dim", "n", "radius")] == [{3}, {10, 32, 100}, {1, 1.5, 2}]


def test_an_argument_never_takes_the_column_of_a_parameter(points_of):
    (point,) = points_of(
        "network: {generator: waxman_graph, arguments: {n: 9, beta: 0.7}}, beta: 2"
    )
    assert (point.requested()["beta"], point.requested()["argument_beta"]) == (2, 0.7)


def test_the_stored_path_integrates_to_the_rows_action(table_of):
    study = "network: {family: bimodal, nodes: 400, cv: [0.2, 0.8]}, r0: 2, methods: hamiltonian"
    for row in table_of(study).itertuples():
        stored = fadeout.Results().arrays(row)
        parts = np.trapezoid(stored["path_momentum"], stored["path_prevalence"])
        assert stored["path_share"] @ parts == pytest.approx(row.action, rel=2e-4)


def test_every_sample_keeps_its_row_and_ln_mte_is_pooled_by_the_median(plan_of, posterior):
    (pooled,) = summary_of(plan_of(f"{K30}, {posterior}")).itertuples()
    table = fadeout.Results().table("s")
    assert table["sample"].tolist() == [1, 2, 3, 4, 5] and table["point"].nunique() == 4
    exact = [fadeout.mte(nx.complete_graph(30), r0=r0).ln_mte for r0 in R0S]
    found = pooled.ln_mte_low, pooled.ln_mte, pooled.ln_mte_high
    assert found == pytest.approx(np.quantile(exact, [0.025, 0.5, 0.975])) and pooled.samples == 5


def test_a_chance_is_pooled_by_the_mean_at_each_value_of_an_axis(plan_of, posterior):
    summary = summary_of(plan_of(f"model: survival, {K30}, {posterior}, times: [5, 50]"))
    exact = [fadeout.survival(nx.complete_graph(30), r0=r0, times=[5, 50]).extinct for r0 in R0S]
    assert summary["extinct"].tolist() == pytest.approx(np.mean(exact, axis=0))
    assert summary["extinct_se"].tolist() == pytest.approx(np.std(exact, 0, ddof=1) / 5**0.5)


def test_samples_are_not_pooled_along_their_own_column(plan_of, posterior):
    assert summary_of(plan_of(f"{K30}, {posterior}, plot: {{x: r0}}"))["r0"].tolist() == R0S


def test_a_sampled_case_is_pooled_beside_a_fixed_one(plan_of, posterior):
    cases = f"cases: [{{label: fit, {posterior}}}, {{label: guess, r0: 2}}]"
    summary = summary_of(plan_of(f"{K30}, {cases}, plot: {{x: label}}"))
    assert summary["ln_mte_low"].notna().tolist() == [True, False]


def test_samples_may_give_keys_of_the_network_and_arguments(points_of):
    Path("draws.csv").write_text("p,weight_cv,immunity\n0.2,1,3\n")
    network = "generator: gnp_random_graph, arguments: {n: 20}"
    (point,) = points_of(f"network: {{{network}}}, r0: 2, samples: draws.csv")
    assert point.requested().items() >= {"n": 20, "p": 0.2, "weight_cv": 1, "immunity": 3}.items()


@pytest.mark.parametrize(
    ("text", "keys", "message"),
    [
        ("r0\n2\n-1\n", "", r"line 3 of draws.csv\).r0: should be greater than 0"),
        ("r0\n2\n", "r0: 3,", "r0 is given both here and as a column of draws.csv"),
        ("r0,gamma\n2,1\n", "", "draws.csv.*unknown column 'gamma'"),
        *((f"r0,{key}\n2,9\n", "", f"column '{key}'") for key in ("duration", "step", "error")),
        ("r0\n2\n", "plot: {hue: r0},", "r0 differs in every sample"),
    ],
)
def test_faults_in_samples_are_placed(plan_of, text, keys, message):
    Path("draws.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        plan_of(f"{K30}, {keys} samples: draws.csv")


def test_repeated_samples_do_not_shrink_the_error_and_an_absent_one_is_doubted():
    rows = {"sample": range(100), "realization": 0, "extinct": 0.5, "extinct_se": 0.01}
    table = pd.DataFrame(rows).assign(status="ok")
    assert average(table, [], ["extinct"])["extinct_se"][0] == pytest.approx(0.01)
    table.loc[0, ["extinct", "status"]] = None, "unreachable"
    assert not average(table, [], ["extinct"])["converged"][0]


@pytest.mark.parametrize(
    "study",
    [
        "model: survival, network: {family: complete, nodes: [40, 60, 80, 100]}, times: [9, 99]",
        "network: {family: complete, nodes: {from: 100, to: 1500, count: 8}}, methods: master",
        "network: {family: complete, nodes: [40, 60, 80, 100]}, immunity: [0.5, 1]",
    ],
)
def test_a_small_exact_sweep_is_at_most_two_jobs(plan_of, study):
    assert len(plan_of(f"{study}, r0: {{from: 1.2, to: 2, count: 15}}").points) <= 2
