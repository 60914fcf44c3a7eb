import os
import shutil

import pytest

from fadeout.support.tables import read_table
from tests.workflow.support import ROOT, snakemake, stamps, write_config


@pytest.mark.slow
def test_only_what_a_change_affects_is_done_again(tmp_path):
    library, folder = tmp_path / "library", tmp_path / "a folder"
    shutil.copytree(ROOT / "workflow/scripts/lib", library)
    study = {"network": {"family": "complete", "nodes": 50}, "r0": [2, 3], "methods": "hamiltonian"}
    environment = os.environ | {"PYTHONPATH": str(library), "NUMBA_CACHE_DIR": str(tmp_path)}

    def run():
        output = snakemake(folder, *write_config(folder, study), env=environment)
        return output, stamps(folder, "store/points/*"), stamps(folder, "figures/*.png")

    def edit(module, line="# A comment."):
        with (library / "fadeout" / module).open("a") as source:
            source.write(f"{line}\n")

    _, stored, drawn = run()
    assert len(stored) == 2 and len(drawn) == 1

    output, *unchanged = run()
    assert "Nothing to be done" in output and unchanged == [stored, drawn]

    study["r0"] = [2, 2.5, 3]
    _, extended, drawn = run()
    assert stored.items() < extended.items() and len(extended) == 3
    before = read_table(folder / "results/tables/s.csv")
    assert list(before["r0"]) == [2, 2.5, 3]

    edit("figures/elements.py")
    edit("kernels/twins.py")
    edit("methods/registry.py", 'METHODS["mine"] = METHODS["master"]')
    output, stored, redrawn = run()
    assert stored == extended and redrawn != drawn and "rule hamiltonian" not in output

    edit("kernels/twins.py", "MINE = 1")
    output, stored, _ = run()
    notice = "3 hamiltonian points will be computed again. The code of hamiltonian has been edited"
    assert output.index(notice) < output.index("rule hamiltonian")
    after = read_table(folder / "results/tables/s.csv")
    assert len(stored) == 6 and set(after["point"]).isdisjoint(before["point"])
    assert list(after["seed"]) == list(before["seed"])
