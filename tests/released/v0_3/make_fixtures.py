"""How the files in this folder were made. It runs on fadeout 0.3.0 (commit a6432d6) alone.

From the top of the repository: `python -m tests.released.v0_3.make_fixtures`.
"""

import contextlib
import json
import shutil
import tempfile
import zipfile
from pathlib import Path

import networkx as nx
import yaml

import fadeout
from fadeout.studies.engine.layout import checkpoint_path, point_path
from fadeout.studies.engine.plan import make_plan
from tests.released.support import UNFINISHED, pack_store, run_tables
from tests.released.v0_3.calls import answers

HERE = Path(__file__).resolve().parent
FILES = {
    "ward.csv": "source,target ann,bo ann,cy ann,di bo,cy cy,di di,ed ed,flo bo,flo",
    "people.csv": "node,role ann,nurse bo,nurse cy,patient di,patient ed,patient flo,patient",
    "visits.csv": (
        "source,target,time ann,bo,2024-03-01T08:00 bo,cy,2024-03-01T09:00 ann,cy,2024-03-01T10:00 "
        "cy,di,2024-03-01T14:00 ann,bo,2024-03-01T15:00 ann,di,2024-03-01T16:00"
    ),
    "terms.csv": "start,factor 0,1 0.3,0.5",
}
#: Enough for each run to have a value and, in `learned`, a guide. Too few for it to converge.
EVENTS = {
    "kmc": 3e6,
    "learned": 5e6,
    "passes": 3e5,
    "immune": 4e6,
    "treated": 3e7,
}


def make_store():
    shutil.copy(HERE / "config.yaml", "config.yaml")
    for name, rows in FILES.items():
        Path(name).write_text("\n".join([*rows.split(), ""]))
    config = yaml.safe_load(Path("config.yaml").read_text())
    run_tables(config["run"])

    (killed,) = make_plan(config).plotted["killed"].points
    saved = {"seed": killed.seed, "checkpoint": checkpoint_path(killed.key, killed.seed)}
    fadeout.mte(nx.complete_graph(40), r0=1.8, method="kmc", error=0.02, max_events=1e7, **saved)
    point_path(killed.key).unlink()
    for path in Path("results").rglob("killed*"):
        path.unlink()
    pack_store(HERE / "store.zip")


def make_checkpoints():
    with zipfile.ZipFile(HERE / "checkpoints.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, events in EVENTS.items():
            result = UNFINISHED[name](checkpoint=name, max_events=events)
            assert not result.converged and result.ln_mte_se is not None, result
            for path in sorted(Path().iterdir()):
                archive.write(path)
                path.unlink()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        make_checkpoints()
        make_store()
        (HERE / "answers.json").write_text(json.dumps(answers(), indent=1) + "\n")
