import json
import os
import random
import resource
import signal
import subprocess
import time
from contextlib import suppress

import numpy as np
import pytest

from tests.workflow.compare import assert_same_tables
from tests.workflow.support import command, snakemake, stamps, write_config

#: FADEOUT_KILLS=10 makes the long version of the test below.
KILLS = int(os.environ.get("FADEOUT_KILLS", 2))
STUDY = {
    "network": {"family": "gamma", "nodes": 400, "mean_degree": 10, "cv": 0.5},
    "r0": 1.6,
    "error": 0.001,
    "cases": [
        {"methods": "kmc", "max_events": 3e8 * KILLS, "r0": 1.25},
        {"methods": "we", "max_events": 6e7 * KILLS},
        {"methods": "guided", "max_events": 4e7 * KILLS},
    ],
}
TABLE = "results/tables/s.csv"


@pytest.fixture(scope="module")
def uninterrupted(tmp_path_factory):
    """Run on two cores, with each point in a job of its own on two threads."""
    folder = tmp_path_factory.mktemp("uninterrupted")
    config = write_config(folder, STUDY | {"seconds": 100})
    assert "threads: 2" in snakemake(folder, TABLE, *config, cores=2)
    return folder


def slices_saved(folder):
    """How far each point's checkpoint has come."""
    saved = {}
    for path in folder.glob("results/store/checkpoints/p*"):
        with suppress(FileNotFoundError), np.load(path) as checkpoint:
            saved[path.name] = json.loads(checkpoint["header"].tobytes())["state"]["slices"]
    return saved


def start_and_await_checkpoint(folder, config):
    """Start a run in a process group of its own. Returns once it has saved new work, or ended."""
    before = stamps(folder, "store/checkpoints/p*")
    with (folder / "output.txt").open("a") as output:
        run = subprocess.Popen(
            command(TABLE, *config), cwd=folder, stderr=output, start_new_session=True
        )
    while run.poll() is None and stamps(folder, "store/checkpoints/p*").items() <= before.items():
        time.sleep(0.01)
    return run


@pytest.mark.slow
def test_an_interrupted_run_on_one_core_ends_with_the_same_numbers(uninterrupted, tmp_path):
    config = write_config(tmp_path, STUDY, checkpoint_seconds=0.05)
    moments = random.Random(1)
    for stop in [signal.SIGTERM] + KILLS * [signal.SIGKILL]:
        before = slices_saved(tmp_path)
        run = start_and_await_checkpoint(tmp_path, config)
        # A sampler that had started over would by now have saved less than it had before.
        assert all(slices >= before.get(name, 0) for name, slices in slices_saved(tmp_path).items())
        # SIGTERM comes at once, or a fast machine would have ended the job that is to report it.
        time.sleep(moments.uniform(0.1, 0.3) if stop == signal.SIGKILL else 0)
        assert run.poll() is None, (tmp_path / "output.txt").read_text()
        os.killpg(run.pid, stop)
        assert run.wait() != 0
    output = (tmp_path / "output.txt").read_text()
    assert "Stopped. Finished points and checkpoints are kept" in output
    assert "Traceback" not in output and "Starting afresh" not in output

    snakemake(tmp_path, TABLE, *config)
    assert assert_same_tables(tmp_path, uninterrupted) == 3


@pytest.mark.slow
def test_a_failed_write_is_explained_and_leaves_earlier_results_whole(tmp_path):
    study = {"network": {"family": "regular", "nodes": [50], "mean_degree": 4}, "model": "network"}
    snakemake(tmp_path, TABLE, *write_config(tmp_path, study))
    table, stored = (tmp_path / TABLE).read_text(), stamps(tmp_path, "store/networks/*")

    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2**20, 2**20))

    study["network"]["nodes"].append(60_000)
    config = write_config(tmp_path, study)
    output = snakemake(tmp_path, TABLE, *config, succeeds=False, preexec_fn=limit_file_size)
    assert "Error: Cannot write results/store/networks/" in output
    assert (tmp_path / TABLE).read_text() == table
    assert stamps(tmp_path, "store/networks/*") == stored
