"""fadeout as a user installs it: from a wheel or a git URL, read-only, with a space in the path.

To stay offline, each new environment borrows this one's dependencies, but not its fadeout.
"""

import csv
import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
SOURCES = ("pyproject.toml", "README.md", "Snakefile", "config", "envs", "profiles", "workflow")
CONFIG = """
studies:
  mine:
    network: {file: my contacts.csv}
    r0: [2, 3]
    methods: [hamiltonian]
"""


def run(*command, cwd=None):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, timeout=900)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def sources(tmp_path_factory):
    folder = tmp_path_factory.mktemp("the sources")
    for name in SOURCES:
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("*.pyc"))
        else:
            shutil.copy(ROOT / name, folder)
    return folder


def install(requirement, folder):
    """Returns the command and the package's folder."""
    venv.create(folder, symlinks=True)
    packages = next(folder.glob("lib/python*/site-packages"))
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    offline = ["--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed"]
    run(folder / "bin/python", "-m", "pip", "install", *offline, requirement)
    return folder / "bin/fadeout", packages / "fadeout"


@pytest.fixture(scope="module")
def from_wheel(sources, tmp_path_factory):
    folder = tmp_path_factory.mktemp("from a wheel")
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, sources)
    return install(next(folder.glob("*.whl")), folder / "env")


@pytest.fixture
def without_write_access(from_wheel):
    """Makes the package read-only, and gives the prefix that holds even root to that."""
    _, package = from_wheel
    prefix = []
    if os.geteuid() == 0:
        if not shutil.which("setpriv"):
            pytest.skip("root can write anywhere, and setpriv is not there to prevent it")
        prefix = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"]
    run("chmod", "-R", "a-w", package)
    attempt = subprocess.run([*prefix, "touch", package / "new"], capture_output=True)
    assert attempt.returncode != 0
    yield prefix
    run("chmod", "-R", "u+w", package)


@pytest.mark.slow
def test_a_read_only_wheel_works_in_an_empty_folder(from_wheel, without_write_access, tmp_path):
    command = [*without_write_access, from_wheel[0]]
    folder = tmp_path / "my work"
    folder.mkdir()
    (folder / "my contacts.csv").write_text("a,b\nb,c\nc,a\n")
    (folder / "my.yaml").write_text(CONFIG)

    options = ["--r0", "2", "--method", "hamiltonian", "--json"]
    answer = json.loads(run(*command, "mte", "my contacts.csv", *options, cwd=folder))
    run(*command, "run", "--cores", "1", "--configfile", "my.yaml", cwd=folder)

    with (folder / "results/tables/mine.csv").open() as table:
        actions = [float(row["action"]) for row in csv.DictReader(table)]
    # Alike nodes have the action ln R0 + 1/R0 − 1.
    assert [answer["action"], *actions] == pytest.approx([0.1931472, 0.1931472, 0.4319456])
    assert (folder / "results/figures/mine.png").exists()


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_a_git_url_installs_the_same_files(sources, from_wheel, tmp_path):
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for arguments in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Sources"]):
        run("git", *identity, *arguments, cwd=sources)
    command, package = install(f"git+{sources.as_uri()}", tmp_path / "from git")

    def files(folder):
        found = (path for path in folder.rglob("*") if path.is_file() and path.suffix != ".pyc")
        return {path.relative_to(folder): path.read_bytes() for path in found}

    assert files(package) == files(from_wheel[1])
    assert Path("pipeline/profiles/slurm/config.yaml") in files(package)
    assert run(command, "--version", cwd=tmp_path).startswith("fadeout, version")
