import zipfile
from pathlib import Path

import pytest

from fadeout import numerics

_FIRST = "auto", "we", "we_published", "guided", "kmc"
#: Each release's numerics versions. A method that is not listed had version 1.
VERSIONS = {
    "v0_1": {},
    "v0_2": dict.fromkeys(_FIRST, 2),
    "v0_3": dict.fromkeys(_FIRST, 3) | dict.fromkeys(("learned", "communities", "outbreak"), 2),
}


@pytest.fixture(params=VERSIONS)
def release(request):
    """A test that holds for some releases alone parametrizes this name itself."""
    return request.param


@pytest.fixture(autouse=True)
def released_run(release, tmp_path, monkeypatch):
    """Work in a folder where the release ran its config.yaml, and left its checkpoints."""
    monkeypatch.chdir(tmp_path)
    for name in ("store.zip", "checkpoints.zip"):
        with zipfile.ZipFile(Path(__file__).parent / release / name) as archive:
            archive.extractall()


@pytest.fixture
def changes_since(release):
    """For each method, the reasons that later releases give for computing it again."""
    return {
        name: reasons[VERSIONS[release].get(name, 1) - 1 :]
        for name, reasons in numerics.CHANGES.items()
    }


@pytest.fixture
def same_versions(release, monkeypatch):
    """As if no later release had changed any numbers."""
    changes = {name: numerics.CHANGES[name][: n - 1] for name, n in VERSIONS[release].items()}
    monkeypatch.setattr(numerics, "CHANGES", changes)
