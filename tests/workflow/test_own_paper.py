"""Asking for one file, inputs that other rules make, and the example of a paper."""

import json
import os
import re
import shutil
import sys

import pytest

import fadeout
from fadeout.studies.engine.planner import NARROWED_TO, Planner
from tests.workflow.compare import assert_same_tables
from tests.workflow.support import ROOT, snakemake, stamps, write_config

SMOKE = "--configfile", ROOT / "config/smoke.yaml"
FIGURE = "results/figures/directed/fig02.png"
OWN = "--snakefile", "Snakefile"
MAKES_INPUTS = """
import fadeout
module studies:
    snakefile: fadeout.SNAKEFILE
    config: {config!r}
use rule * from studies as fadeout_*

rule copy:
    input: "drafts/{{name}}.csv"
    output: "made/{{name}}.csv"
    shell: "cp {{input}} {{output}}"
"""


def computed(folder):
    receipts = (folder / "results/store/jobs").glob("[hkm]*/*.json")
    return [key for path in receipts for key in json.loads(path.read_text()).get("computed", [])]


@pytest.mark.slow
def test_one_figure_takes_only_its_own_points_and_the_paper_reuses_them(tmp_path):
    output = snakemake(tmp_path, FIGURE, *SMOKE)
    count, points = (
        len(fadeout.Results(tmp_path).table("directed_fig02")),
        stamps(tmp_path, "store/points/*"),
    )
    assert f"asks for {count} points" in output and len(points) == count
    assert list(stamps(tmp_path, "figures/*/*.png")) == ["fig02.png"]

    paper = *SMOKE, "--config", "run=directed/fig02,directed/fig05"
    snakemake(tmp_path, *paper)
    assert stamps(tmp_path, "store/points/*").items() > points.items()
    assert len(computed(tmp_path)) == len(stamps(tmp_path, "store/points/*"))
    assert "Nothing to be done" in snakemake(tmp_path, FIGURE, *paper)


@pytest.mark.parametrize(
    ("line", "studies"),
    [
        ("-n ./results/figures/a.pdf", "a"),
        ("results/tables/b.csv results/figures/a.png -c 1", "ab"),
        ("results/figures/a.png all", "abc"),
        ("results/figures/mine.png", "abc"),
        ("--forcerun results/tables/a.csv", "abc"),
    ],
)
def test_a_clusters_job_makes_the_plan_that_its_run_made(line, studies, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv(NARROWED_TO, "c")
    network = {"family": "complete", "nodes": 9}
    config = {"studies": {name: {"network": network, "r0": [2, ord(name)]} for name in "abc"}}
    monkeypatch.setattr(sys, "argv", ["snakemake", *line.split()])
    main = Planner(config, (), "abc", False, print).plan
    monkeypatch.setattr(sys, "argv", ["snakemake", "results/figures/c.png"])
    assert "".join(main.plotted) == studies
    assert Planner(config, (), "abc", False, None).plan.points.keys() == main.points.keys()


@pytest.mark.slow
def test_every_kind_of_input_may_come_from_a_rule_and_is_never_stale(tmp_path):
    (drafts := tmp_path / "drafts").mkdir()
    texts = {
        "edges": "source,target\na,b\nb,c\nc,a\n",
        "nodes": "node,infectiousness\na,2\nb,1\nc,1\n",
        "terms": "start,factor\n0,1\n1,0.5\n",
        "draws": "beta\n2\n3\n",
    }
    for name, text in texts.items():
        (drafts / f"{name}.csv").write_text(text)
    network = {"file": "made/edges.csv", "node_table": "made/nodes.csv"}
    study = {
        "network": network,
        "schedule": "made/terms.csv",
        "cycle": 2,
        "samples": "made/draws.csv",
    }
    (tmp_path / "Snakefile").write_text(MAKES_INPUTS.format(config={"studies": {"s": study}}))

    def run(**options):
        return snakemake(tmp_path, "results/tables/s.csv", *OWN, **options)

    def check():
        run()
        given = {"node_table": drafts / "nodes.csv", "schedule": drafts / "terms.csv", "cycle": 2}
        right = [fadeout.mte(drafts / "edges.csv", beta=beta, **given).ln_mte for beta in (2, 3)]
        assert fadeout.Results(tmp_path).table("s")["ln_mte"].tolist() == pytest.approx(right)

    check()
    assert "Nothing to be done" in run()
    (drafts / "edges.csv").write_text("source,target\na,b\nb,c\n")
    check()
    (drafts / "draws.csv").write_text("bta\n2\n")
    assert re.search("Error: made/draws.csv.*Did you mean 'beta'", run(succeeds=False))


@pytest.mark.slow
def test_the_example_builds_in_one_run_outside_the_checkout(tmp_path):
    shutil.copytree(ROOT / "examples/own_paper", folder := tmp_path / "my paper")
    snakemake(folder, *OWN, cores=2, env=os.environ | {"MPLBACKEND": "agg"})
    assert (folder / "figure1.pdf").read_bytes().startswith(b"%PDF")
    ln_mte = fadeout.Results(folder).table("clustering").groupby("label")["ln_mte"].max()
    assert 5 < ln_mte["village"] < ln_mte["random"]


@pytest.mark.slow
def test_a_generated_sweep_gives_the_same_table_on_one_core_and_on_two(tmp_path):
    network = {
        "generator": "watts_strogatz_graph",
        "arguments": {"n": 60, "k": 6, "p": [0.01, 0.1]},
    }
    study = {"network": network, "r0": 1.6, "realizations": 2, "seconds": 20}
    for cores in (1, 2):
        folder = tmp_path / str(cores)
        snakemake(folder, "results/tables/s.csv", *write_config(folder, study), cores=cores)
    assert assert_same_tables(tmp_path / "1", tmp_path / "2") == 4
