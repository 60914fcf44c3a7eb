"""The workflow as Snakemake's users meet it: rules, profiles, modules and conda."""

import re
import subprocess
import sys
from types import SimpleNamespace

import pytest
import yaml
from snakemake.scheduling.job_scheduler import JobRateLimiter
from snakemake.settings.types import MaxJobsPerTimespan

from fadeout.studies.engine import adapt
from fadeout.support.tables import read_table
from tests.workflow.support import ROOT, snakemake, write_config

STUDY = {"network": {"family": "complete", "nodes": 20}, "r0": 2, "methods": ["we", "kmc"]}
MODULE = """
module fadeout:
    snakefile: {snakefile!r}
    config: {config!r}
    {extra}

use rule * from fadeout as fadeout_*
"""


def jobs(dry_run):
    return dict(re.findall(r"^(?:local)?rule (\w+):\n((?: .*\n)+)", dry_run, re.MULTILINE))


def as_module(folder, config, *arguments, extra="", **options):
    text = MODULE.format(snakefile=str(ROOT / "Snakefile"), config=config, extra=extra)
    (folder / "Snakefile").write_text(text)
    return snakemake(folder, *arguments, "--snakefile", "Snakefile", **options)


def test_each_method_has_a_rule_that_inherits_what_a_profile_sets_for_points(tmp_path):
    (tmp_path / "mine").mkdir()
    resources = {"points": {"mem_mb": "111 * attempt", "runtime": 22}, "kmc": {"mem_mb": 333}}
    profile = {"set-resources": resources, "set-threads": {"points": 2}}
    (tmp_path / "mine/config.yaml").write_text(yaml.safe_dump(profile))
    config = write_config(tmp_path, STUDY)
    found = jobs(snakemake(tmp_path, "points", "-n", "--profile", "mine", *config, cores=2))
    assert found.keys() == {"networks", "we", "kmc", "points"}
    for rule, memory in (("we", 111), ("kmc", 333)):
        assert f"mem_mb={memory}," in found[rule] and "runtime=22" in found[rule]
        assert "threads: 2" in found[rule]


@pytest.mark.slow
def test_the_workflow_runs_as_a_module(tmp_path):
    config = {"studies": {"s": STUDY | {"methods": "master"}}}
    assert "fadeout_master" in as_module(tmp_path, config, "results/tables/s.csv")
    assert list(read_table(tmp_path / "results/tables/s.csv")["status"]) == ["ok"]


@pytest.mark.slow
def test_a_module_knows_the_papers_and_refuses_a_prefix(tmp_path):
    config = {"run": "directed/fig04"}
    assert "fadeout_draw_directed" in jobs(as_module(tmp_path, config, "-n", "fadeout_all"))
    output = as_module(tmp_path, config, "-n", extra='prefix: "elsewhere"', succeeds=False)
    assert output.endswith("Leave out the module's prefix and replace_prefix.\n")


def test_the_catalogues_entry_point_is_the_same_workflow(tmp_path):
    entry = ["--snakefile", ROOT / "workflow/Snakefile"]
    found = jobs(snakemake(tmp_path, "-n", *entry, *write_config(tmp_path, STUDY)))
    assert {"we", "kmc", "plot_study", "all"} <= found.keys()


def test_a_folder_named_default_is_not_taken_for_a_profile(tmp_path):
    (tmp_path / "default").mkdir()
    command = [sys.executable, "-c", "from fadeout.cli import main; main()", "run", "-n"]
    command += write_config(tmp_path, STUDY)
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0 and str(ROOT / "profiles/default") in done.stderr


def test_the_conda_environment_holds_the_pins_and_names_no_other_file():
    environment = yaml.safe_load((ROOT / "envs/environment.yaml").read_text())
    lines = (ROOT / "envs/requirements.txt").read_text().splitlines()
    pins = [line for line in lines if not line.startswith("#")]
    assert environment["dependencies"][-1]["pip"] == pins, "run: make envs/environment.yaml"


@pytest.mark.parametrize(
    ("rate", "local", "kept"),
    [("100/1s", True, False), ("5/1m", True, True), ("100/1s", False, True)],
)
def test_only_the_default_limit_on_local_job_starts_is_lifted(rate, local, kept, monkeypatch):
    monkeypatch.setattr("snakemake.__version__", f"{adapt.CHECKED_RELEASE}0")
    limiter = JobRateLimiter(MaxJobsPerTimespan.parse_choice(rate))
    workflow = SimpleNamespace(
        local_exec=local, scheduler=SimpleNamespace(job_rate_limiter=limiter)
    )
    adapt.stop_polling(workflow)
    assert (workflow.scheduler.job_rate_limiter is limiter) == kept


def test_the_patch_that_saves_time_was_checked_against_the_pinned_snakemake():
    assert f"snakemake=={adapt.CHECKED_RELEASE}" in (ROOT / "envs/requirements.txt").read_text()


def test_another_snakemake_is_left_as_it_is(monkeypatch):
    monkeypatch.setattr("snakemake.__version__", "9.270.0")
    limiter = JobRateLimiter(MaxJobsPerTimespan.parse_choice("100/1s"))
    scheduler = SimpleNamespace(job_rate_limiter=limiter)
    adapt.stop_polling(SimpleNamespace(local_exec=True, scheduler=scheduler))
    assert scheduler.job_rate_limiter is limiter
