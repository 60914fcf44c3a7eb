"""The workflow as a module that git provides, and with only Snakemake beside it."""

import os
import shutil
import site
import subprocess
import sys
import venv

import pytest

from fadeout import __version__
from fadeout.studies.config.file_check import check_files_fit_methods
from fadeout.studies.engine.plan import make_plan
from fadeout.support.tables import read_table
from tests.workflow.support import ROOT, snakemake

STUDY = {"network": {"family": "complete", "nodes": 20}, "r0": [2, 3], "methods": "hamiltonian"}
MODULE = """
module fadeout:
    snakefile: gitfile({repository!r}, path={path!r}, tag="v1")
    config: {config!r}

use rule * from fadeout as fadeout_*
"""


def deploy(folder, path, version=__version__):
    """Tag a copy of the working tree, and name it in the Snakefile of `folder`."""
    repository = folder / "the repository"
    for name in ("config", "envs", "workflow"):
        shutil.copytree(ROOT / name, repository / name, ignore=shutil.ignore_patterns("*.pyc"))
    shutil.copy(ROOT / "Snakefile", repository)
    (repository / "pyproject.toml").write_text(f'project.version = "{version}"')
    git = ["git", "-c", "user.name=a", "-c", "user.email=a@example.org", "-C", repository]
    for step in ("init -q", "add .", "commit -q --no-gpg-sign -m first", "tag --no-sign v1"):
        subprocess.run([*git, *step.split()], check=True)
    config = {"studies": {"s": STUDY}}
    text = MODULE.format(repository=str(repository), path=path, config=config)
    (folder / "Snakefile").write_text(text)
    return ["--snakefile", "Snakefile"]


@pytest.mark.slow
def test_a_remote_module_brings_its_own_package(tmp_path):
    # Through PYTHONPATH it has the libraries, but not the file that installs fadeout.
    venv.create(tmp_path / "bare", symlinks=True)
    python = tmp_path / "bare/bin/python"
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(site.getsitepackages())}
    arguments = ["results/tables/s.csv", "--cores", "1", *deploy(tmp_path, "workflow/Snakefile")]
    done = subprocess.run(
        [python, "-m", "snakemake", *arguments], cwd=tmp_path, env=environment, capture_output=True
    )
    assert done.returncode == 0, done.stderr.decode()
    assert list(read_table(tmp_path / "results/tables/s.csv")["status"]) == ["ok", "ok"]


def test_another_release_than_the_installed_one_is_refused(tmp_path):
    output = snakemake(tmp_path, "-n", *deploy(tmp_path, "Snakefile", "0.0.1"), succeeds=False)
    assert f"this workflow is fadeout 0.0.1, but fadeout {__version__} is installed" in output


def test_without_numpy_a_file_is_left_for_the_jobs_to_check(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "ring.txt").write_text("".join(f"{n} {(n + 1) % 200}\n" for n in range(200)))
    study = {"network": {"file": "ring.txt"}, "r0": 2, "methods": "master"}
    plan = make_plan({"studies": {"s": study}, "run": "s"})
    with monkeypatch.context() as patch:
        patch.setitem(sys.modules, "numpy", None)
        check_files_fit_methods(plan)
    with pytest.raises(ValueError, match="master cannot take"):
        check_files_fit_methods(plan)
