"""The promises about stored results. tests/released holds them to a store of release 0.1.0."""

import shutil
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest
from pydantic import create_model

from fadeout import FadeoutError, Results, numerics
from fadeout.networks.spec import NetworkSpec
from fadeout.networks.store import load_network
from fadeout.readers import load
from fadeout.studies.engine import editions, readings
from fadeout.studies.engine.layout import CHECKPOINTS, STORE, VARIANTS
from fadeout.studies.engine.points import make_points
from fadeout.studies.models.sis import SisParameters
from tests.studies.support import run_jobs, spy_on_samplers

pytestmark = pytest.mark.usefixtures("unedited")
COMPLETE = "network: {family: complete, nodes: 40}"
ENDLESS = f"{COMPLETE}, r0: 1.7, methods: kmc, error: 0.02"
FILE = "network: {file: ring.txt}, beta: 2, methods: master"
NUMBERS = ["ln_mte", "ln_mte_se", "events", "seed", "converged"]


@pytest.mark.parametrize(
    "study",
    [
        ENDLESS,
        f"{COMPLETE}, r0: 2.2, methods: we, error: 0.05",
        f"{COMPLETE}, r0: 2.2, methods: guided, error: 0.02",
    ],
    ids=["kmc", "we", "guided"],
)
def test_more_events_continue_a_point_to_the_numbers_of_a_fresh_run(
    study, table_of, plan_of, monkeypatch
):
    assert not table_of(f"{study}, max_events: 1e6")["converged"][0]
    assert "point will go on" in plan_of(f"{study}, max_events: 4e6").summary()
    saved = [path.read_bytes() for path in CHECKPOINTS.glob("*.npz")]
    started = spy_on_samplers(monkeypatch)
    continued = table_of(f"{study}, max_events: 4e6")
    assert saved and [run.checkpoint for run in started] == saved
    shutil.rmtree(STORE)
    pd.testing.assert_frame_equal(
        continued[NUMBERS], table_of(f"{study}, max_events: 4e6")[NUMBERS]
    )


def test_more_time_continues_a_point_and_then_clears_its_checkpoint(table_of, monkeypatch):
    assert table_of(f"{ENDLESS}, max_time: 1e-9")["time_limited"][0]
    started = spy_on_samplers(monkeypatch)
    assert table_of(ENDLESS)["converged"][0]
    assert started[0].checkpoint and not list(CHECKPOINTS.iterdir())


def test_the_checkpoints_of_all_parts_follow_their_point(table_of, plan_of):
    table_of(f"{ENDLESS}, max_events: 1e5")
    (whole,) = CHECKPOINTS.iterdir()
    for part in (".0", ".1.0"):
        shutil.copy(whole, f"{whole}{part}")
    (row,) = table_of(f"{ENDLESS}, max_events: 1e6").itertuples()
    names = {path.name for path in CHECKPOINTS.iterdir()}
    assert names == {f"{row.point}-{row.seed}.npz{part}" for part in ("", ".0", ".1.0")}


def test_a_lower_limit_gets_nothing_from_beyond_it(table_of):
    study = f"{COMPLETE}, r0: 1.7, methods: kmc, cases: [{{error: 0.2}}, {{error: 0.001}}]"
    assert list(table_of(f"{study}, max_events: 3e7")["converged"]) == [True, False]
    lowered = table_of(f"{study}, max_events: 1e5")
    assert not lowered["converged"].any()
    shutil.rmtree(STORE)
    pd.testing.assert_frame_equal(lowered[NUMBERS], table_of(f"{study}, max_events: 1e5")[NUMBERS])


@pytest.mark.parametrize("limit", ["max_time: 6000", "max_time: 300", "max_events: 1e12"])
def test_a_converged_point_is_kept_under_any_limit_that_it_met(table_of, plan_of, limit):
    study = f"{COMPLETE}, r0: 1.7, methods: kmc, error: 0.2"
    before, plan = table_of(study), plan_of(f"{study}, {limit}")
    assert "1 kmc point converged under other limits" in plan.summary() and run_jobs(plan) == []
    pd.testing.assert_frame_equal(Results().table("s")[NUMBERS], before[NUMBERS])


@pytest.mark.parametrize("name", ["kmc", "networks"])
def test_a_new_version_continues_no_old_work_and_says_why(table_of, plan_of, monkeypatch, name):
    table_of(f"{ENDLESS}, max_events: 1e5")
    monkeypatch.setitem(numerics.CHANGES, name, [*numerics.CHANGES[name], "Now better."])
    plan, started = plan_of(f"{ENDLESS}, max_events: 2e5"), spy_on_samplers(monkeypatch)
    version = f"{name} now has numerics version {editions.version(name)}. Now better."
    assert f"1 kmc point will be computed again. {version}" in plan.summary()
    run_jobs(plan)
    assert [run.checkpoint for run in started] == [None]


@pytest.mark.parametrize(
    "change",
    [{"directed": True}, {"labels": list("abcdef")}, {"weights": [2.0] * 12}],
    ids=lambda change: next(iter(change)),
)
def test_new_readers_keep_a_files_points_only_while_they_give_the_same_network(
    plan_of, monkeypatch, change
):
    assert len(run_jobs(plan_of(FILE))) == 1
    monkeypatch.setattr(readings, "reader_edition", lambda: "reworded")
    assert run_jobs(plan_of(FILE)) == []

    read = load.network_of
    monkeypatch.setattr(readings, "reader_edition", lambda: "corrected")
    monkeypatch.setattr(load, "network_of", lambda *given: replace(read(*given), **change))
    plan = plan_of(FILE)
    assert "computed again. ring.txt no longer gives the network" in plan.summary()
    # Each cluster job plans again, and must come to the same names without reading the file.
    monkeypatch.setattr(load, "network_of", None)
    assert plan_of(FILE).points.keys() == plan.points.keys()


def test_a_network_stored_without_attributes_gains_them_and_keeps_its_points(plan_of, monkeypatch):
    run_jobs(plan_of(FILE))
    (stored,) = STORE.glob("networks/*.npz")

    def read_with_ward(ward):
        network = load_network(stored)
        network = replace(network, attributes={"ward": (ward,) * network.nodes})
        monkeypatch.setattr(readings, "reader_edition", lambda: ward)
        monkeypatch.setattr(load, "network_of", lambda *given: network)
        return network

    network = read_with_ward("east")
    assert run_jobs(plan_of(FILE)) == []
    assert load_network(stored).attributes == network.attributes
    read_with_ward("west")
    assert "computed again" in plan_of(FILE).summary()


@pytest.mark.parametrize(
    "damage", [shutil.rmtree, lambda f: next(f.glob("*.json")).write_text("{")]
)
def test_the_list_of_variants_is_rebuilt_from_the_points(plan_of, damage):
    run_jobs(plan_of(FILE))
    damage(VARIANTS)
    assert run_jobs(plan_of(f"{FILE}, max_time: 900")) == []


def test_a_new_field_with_a_default_changes_no_name_and_no_seed():
    def names(spec, schema):
        specs = [spec(family="complete", nodes=9), spec(file=Path("ring.txt"), surrogate=True)]
        options = {"seed": 1, "realizations": 1, "label": None, "seconds": None}
        points = [make_points(each, [schema(r0=2)], **options)[0] for each in specs]
        return [(point.key, point.seed, point.graph.key, point.graph.seed) for point in points]

    schemas = (NetworkSpec, SisParameters)
    extended = [create_model("Later", __base__=schema, later=(int, 7)) for schema in schemas]
    assert names(*extended) == names(*schemas)


def test_results_name_what_they_cannot_find(table_of):
    with pytest.raises(FadeoutError, match="folder that holds results/"):
        Results().table("s")
    (row,) = table_of(f"{COMPLETE}, r0: 2, methods: master").itertuples()
    with pytest.raises(FileNotFoundError, match="Did you mean 's'"):
        Results().table("S")
    with pytest.raises(FadeoutError, match="no network"):
        Results().network(row)


def test_models_that_share_a_rule_may_have_different_limits(plan_of):
    studies = [f"{FILE}, period_days: 7, max_events: 1e9", f"{FILE}, model: survival, times: 1"]
    for study in studies:
        assert "will" not in plan_of(study).summary()
        assert len(run_jobs(plan_of(study))) == 1
