"""The questions in a config, against the values that tests/outbreak checks."""

from pathlib import Path

import pytest

from fadeout.errors import InputError
from fadeout.studies.engine.jobs.study_summary import summarise
from fadeout.studies.results import Results
from fadeout.support import clock
from tests.studies.support import run_jobs

K200 = "network: {family: complete, nodes: 200}, beta: 0.01"


def test_vaccination_is_swept_and_plain_studies_are_as_they_were(table_of, points_of):
    swept = f"{K200}, vaccinate: [null, 0.2]"
    table = table_of(swept)
    assert table["ln_mte"].tolist() == pytest.approx([37.61353, 15.13550], abs=1e-5)
    assert table["r0_after"][1] == pytest.approx(1.59)
    assert points_of(swept)[0].key == points_of(K200)[0].key
    assert {"vaccinate", "draws", "period_days", "r0_after"}.isdisjoint(table_of(K200))


def test_a_list_is_known_by_its_content(table_of):
    study = (
        "network: {file: ring.txt}, beta: 2, cases: [{vaccinate_list: list.txt, period_days: 7}]"
    )
    for names, count in (("0\n", 1), ("0\n3\n", 2)):
        Path("list.txt").write_text(names)
        row = table_of(study).iloc[0]
        assert row["vaccinated"] == count and row["ln_mte_days"] > row["ln_mte"] + 1.9


def test_survival_sweeps_times_and_starts(table_of):
    network = "network: {family: complete, nodes: 60}, beta: 0.025"
    table = table_of(f"model: survival, {network}, start: [1, '1,2,3'], times: [2, 200]")
    assert table["extinct"].tolist() == pytest.approx(
        [0.56628, 0.89610, 0.18731, 0.77804], abs=1e-5
    )


def test_eliminate_sweeps_strategies(table_of):
    table = table_of(f"model: eliminate, {K200}, within: 100, strategy: [degree, random]")
    assert table["vaccinated"].tolist() == [85, 85]
    assert len(Results().details(table.iloc[0])["nodes"]) == 85


@pytest.mark.parametrize(
    ("keys", "same"),
    [
        ("model: eliminate, within: 9", True),
        ("model: eliminate, within: 9, immunity: 2", False),
        ("model: survival, times: 9, immunity: 2", True),
    ],
)
def test_a_point_with_no_start_has_another_name_only_if_its_numbers_differ(points_of, keys, same):
    (default,), (given,) = (points_of(f"{K200}, {keys}{start}") for start in ("", ", start: all"))
    assert ((default.key, default.seed) == (given.key, given.seed)) == same
    # Releases left the start "all" out of a point's name.
    assert "start" not in given.recipe.parameters


def test_a_study_with_no_start_tries_both(table_of, plan_of):
    model = "network: {family: complete, nodes: 12}, r0: 4, immunity: 2"
    study = f"{model}, model: eliminate, within: 12, probability: 0.7, start: [null, all, endemic]"
    table = table_of(study)
    assert table["vaccinated"][0] == table["vaccinated"].max() and table["start"][0] == "all"
    assert "worse of the two" in table["notes"][0]
    assert len(summarise(plan_of(study).plotted["s"])[0]) == 3
    assert "The start matters" in table_of(f"{model}, model: survival, times: 1")["notes"][0]


def test_a_study_notes_an_r0_far_above_the_cases_from_one_case(table_of):
    Path("ties.csv").write_text("source,target,weight\na,b,50\nb,c,1\nc,a,1\n")
    table = table_of("network: {file: ties.csv, weighted: true}, r0: 5")
    assert "different people" in table["notes"][0]


def test_a_point_that_no_method_came_to_names_none(table_of, monkeypatch):
    def out_of_time():
        raise clock.OutOfTimeError

    monkeypatch.setattr(clock, "check", out_of_time)
    for keys in ("", ", model: survival, times: 1"):
        table = table_of(f"network: {{family: complete, nodes: 60}}, prevalence: 0.3{keys}")
        assert "no_estimate" in table["reasons"][0] and table["method_used"].isna().all()


def test_nodes_stores_a_value_for_each_node_under_a_key_of_its_own(table_of, points_of):
    study = "network: {file: ring.txt}, beta: 2, vaccinate: 0.2, strategy: degree"
    row = table_of(f"model: nodes, {study}").iloc[0]
    arrays = Results().arrays(row)
    assert arrays["node"].tolist() == list("012345") and arrays["takeoff"][0] == 0
    assert row["prevalence"] == pytest.approx(table_of(study)["prevalence"][0])
    assert row["point"] != points_of(study)[0].key


def test_a_schedule_is_known_by_its_content(table_of):
    study = "network: {file: ring.txt}, beta: 2, schedule: terms.csv, cycle: 4"
    ln_mtes = []
    for factor in (1, 0.2):
        Path("terms.csv").write_text(f"start,factor\n0,1\n3,{factor}\n")
        ln_mtes.append(table_of(study)["ln_mte"][0])
    plain = table_of("network: {file: ring.txt}, beta: 2")["ln_mte"][0]
    assert ln_mtes[0] == pytest.approx(plain, abs=1e-4) and ln_mtes[1] < plain - 0.1


def test_the_most_rounds_and_the_fewest_have_a_column_each(table_of):
    programme = "start: endemic, treat: 90%, treat_every: 1, within: 20, probability: 0.9"
    table = table_of(f"model: eliminate, {K200}, {programme}, rounds: [2, 5]")
    assert table["most_rounds"].tolist() == [2, 5]
    assert table["rounds"].isna()[0] and table["rounds"][1] == 4


def test_a_plot_shows_the_points_that_leave_an_option_out(plan_of):
    plan = plan_of("network: {file: ring.txt}, prevalence: 50%, immunity: [null, 0.2]")
    run_jobs(plan)
    table, x, _ = summarise(plan.plotted["s"])
    assert sorted(table[x]) == [0, 0.2]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("vacinate: 0.2", "Did you mean 'vaccinate'"),
        ("vaccinate: 20", r"studies\.s\.vaccinate: give a fraction"),
        ("vaccinate_list: absent.txt", "no file absent.txt"),
        ("model: survival", r"times: this key is required"),
        ("model: eliminate, within: 5, probability: 1", "impossible"),
        ("model: nodes, methods: hamiltonian", "gives no chances"),
    ],
)
def test_wrong_keys_are_refused_before_any_job(plan_of, keys, message):
    with pytest.raises(InputError, match=message):
        plan_of(f"{K200}, {keys}")
