import os
import subprocess
import sys

import pytest

from fadeout.errors import StorageError
from fadeout.studies.engine.run import check_writable
from tests.workflow.support import ROOT, snakemake, write_config


def test_a_config_error_is_one_line_and_starts_no_job(tmp_path):
    config = write_config(tmp_path, {"network": {"family": "complete", "nodes": 9}, "r0": 2})
    output = snakemake(tmp_path, *config, "--config", "studies={s: {ro: 1e1}}", succeeds=False)
    assert output.splitlines()[-1] == "Error: studies.s: unknown key 'ro'. Did you mean 'r0'?"
    assert not (tmp_path / "results").exists()


def test_a_results_folder_that_cannot_be_made_is_explained(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "results").touch()
    with pytest.raises(StorageError, match=r"Cannot write in .*results"):
        check_writable()


def test_planning_a_run_loads_no_numerical_library():
    modules = "fadeout.studies.config.file_check, fadeout.studies.engine.run"
    script = f"import sys, {modules}; print({{'numpy', 'numba', 'pandas'}} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"


@pytest.mark.slow
def test_the_published_config_passes_a_dry_run_that_fetches_nothing(tmp_path):
    output = snakemake(tmp_path, "--dry-run", "--configfile", ROOT / "config/published.yaml")
    for paper in ("weighted_ensemble", "assortativity", "directed", "vaccination"):
        assert f"rule draw_{paper}:" in output
    assert "download_pgp" not in output


def test_the_slurm_script_leaves_an_existing_installation_alone(tmp_path):
    # With nothing else on the path, the script could install nothing even if it went on.
    for program in ("sbatch", "dirname", "hostname"):
        (tmp_path / program).write_text("#!/bin/sh\n")
        (tmp_path / program).chmod(0o755)
    script = ["/bin/bash", ROOT / "tests/workflow/one_node_slurm.sh"]
    done = subprocess.run(
        script, env=os.environ | {"PATH": tmp_path}, capture_output=True, text=True
    )
    assert done.returncode == 1 and "leaves an existing Slurm alone" in done.stderr
