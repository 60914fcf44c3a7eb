"""What today's workflow does with a store that a release made."""

import json
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest
import yaml

import fadeout
from fadeout import numerics
from fadeout.studies.engine.layout import CHECKPOINTS, POINTS, point_path
from fadeout.studies.engine.plan import make_plan
from tests.studies.support import run_jobs, spy_on_samplers

pytestmark = pytest.mark.usefixtures("unedited")
_GENERATED = ["exact", "sampled", "limited", "vaccinated"]
#: The studies whose points are all still right. Release 0.1.0 misread two of its files.
STORED = {
    "v0_1": _GENERATED,
    "v0_2": [*_GENERATED, "files", "protected", "fading", "risks", "plans"],
    "v0_3": [*_GENERATED, "files", "timed", "seasonal", "surveyed", "fading", "risks", "plans"],
}
only_the_first = pytest.mark.parametrize("release", ["v0_1"])


def plan_for(*studies, **changes):
    config = yaml.safe_load(Path("config.yaml").read_text())
    for study in studies:
        config["studies"][study] |= changes
    return make_plan(config | {"run": list(studies)})


def stored_points():
    return {path: path.read_bytes() for path in POINTS.iterdir()}


def test_every_row_opens_from_any_folder(release, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path.parent)
    results = fadeout.Results(tmp_path)
    rows = {study: list(results.table(study).itertuples()) for study in [*STORED[release], "files"]}
    assert sum(map(len, rows.values())) == {"v0_1": 13, "v0_2": 16, "v0_3": 18}[release]
    for row in (row for study in rows.values() for row in study):
        assert isinstance(results.details(row), dict)
        assert pd.isna(row.network) or results.network(row).edges == row.realized_edges
    master = rows["exact"][0]
    assert results.arrays(master)["ln_qsd"][1] == pytest.approx(-master.ln_mte)
    assert len(results.arrays(rows["vaccinated"][0])["prevalence"]) == 74


def test_a_release_that_changes_no_numbers_recomputes_nothing(release, same_versions):
    before = {study: fadeout.Results().table(study) for study in STORED[release]}
    fields = json.loads(Path("results/tables/exact.json").read_text()).keys()
    points, plan = stored_points(), plan_for(*STORED[release])
    assert "again" not in plan.summary()
    assert run_jobs(plan) == [] and stored_points() == points
    for study, table in before.items():
        pd.testing.assert_frame_equal(fadeout.Results().table(study)[table.columns], table)
    assert json.loads(Path("results/tables/exact.json").read_text()).keys() >= fields


def test_todays_versions_recompute_just_what_they_changed_and_say_why(release, changes_since):
    plan = plan_for(*STORED[release])
    for point in (point for study in plan.plotted.values() for point in study.points):
        changes = changes_since[point.variant.solver]
        changes = changes + changes_since["networks"] * bool(point.graph and not point.spec.file)
        assert point_path(point.key).exists() == (not changes)
        assert all(change in plan.summary() for change in changes)


def test_a_new_version_is_announced_and_leaves_the_old_points_whole(monkeypatch):
    monkeypatch.setattr(numerics, "CHANGES", {"master": ["It now rounds better."]})
    old, points, plan = fadeout.Results().table("exact"), stored_points(), plan_for("exact")
    assert plan.summary().count("will be computed again") == 1
    notice = "1 master point will be computed again. master now has numerics version 2. It now"
    assert notice in plan.summary()
    assert len(run_jobs(plan)) == 1 and stored_points().items() > points.items()
    new = fadeout.Results().table("exact")
    assert list(new["point"] == old["point"]) == [False, True, True]
    assert len(fadeout.Results().arrays(old.iloc[0])["ln_qsd"]) == 31


def test_a_raised_limit_keeps_the_converged_points(release, same_versions):
    old = fadeout.Results().table("sampled").query("converged").reset_index(drop=True)
    plan = plan_for("sampled", methods=list(old["method"]), max_events=1e10, max_time=900)
    assert (
        plan.summary().count("will be kept")
        == len(old)
        == {"v0_1": 4, "v0_2": 3, "v0_3": 5}[release]
    )
    assert run_jobs(plan) == []
    same = ["ln_mte", "ln_mte_se", "seed", "cpu_seconds"]
    pd.testing.assert_frame_equal(fadeout.Results().table("sampled")[same], old[same])


def test_a_killed_run_goes_on_from_its_checkpoint(same_versions, monkeypatch, caplog):
    plan, started = plan_for("killed"), spy_on_samplers(monkeypatch)
    assert "1 kmc point will go on" in plan.summary()
    saved = {path.read_bytes() for path in CHECKPOINTS.iterdir()}
    run_jobs(plan)
    used = saved - {path.read_bytes() for path in CHECKPOINTS.iterdir()}
    assert [run.checkpoint for run in started] == list(used) and "afresh" not in caplog.text
    (row,) = fadeout.Results().table("killed").itertuples()
    exact = fadeout.mte(fadeout.Results().network(row), r0=1.8, method="master").ln_mte
    assert row.converged and abs(row.ln_mte - exact) < 3 * row.ln_mte_se
    assert len(list(CHECKPOINTS.iterdir())) == len(saved) - 1


@only_the_first
def test_a_files_points_are_kept_only_if_it_still_reads_the_same(same_versions):
    old = fadeout.Results().table("files")
    plan = plan_for("files", network={"file": ["ring.txt", "weights.graphml"]})
    notice = "1 master point will be computed again. weights.graphml no longer gives the network"
    assert notice in plan.summary() and len(run_jobs(plan)) == 1
    new = fadeout.Results().table("files")
    assert list(new["point"] == old["point"][:2]) == [True, False]
    tripled = fadeout.mte(nx.complete_graph(3), beta=6, method="master")
    assert new["ln_mte"][1] == pytest.approx(tripled.ln_mte) != old["ln_mte"][1]
    assert fadeout.Results().network(old.iloc[1]).weights is None


@only_the_first
def test_a_file_that_was_misread_and_is_now_refused_stops_the_run():
    with pytest.raises(fadeout.FadeoutError, match=r"arrows\.graphml: .*directed"):
        plan_for("files")
