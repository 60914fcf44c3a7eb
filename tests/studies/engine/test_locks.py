import errno
import os
import sys
import threading
from pathlib import Path
from types import SimpleNamespace

import pytest

from fadeout.errors import StorageError
from fadeout.studies.engine.jobs import job
from fadeout.studies.engine.jobs.points import compute_points
from fadeout.studies.engine.jobs.warm_up import warm_up
from fadeout.studies.engine.layout import POINTS, lock_path
from fadeout.studies.engine.run import start_run
from fadeout.support import locks
from tests.studies.support import run_jobs

STUDY = "network: {family: complete, nodes: 20}, r0: 2, methods: master"


def test_a_second_run_in_one_folder_is_refused():
    start_run()
    with pytest.raises(StorageError, match="Another run is writing"):
        start_run()


def test_a_job_waits_for_the_one_that_a_killed_run_left(plan_of, monkeypatch):
    (batch,) = plan_of(STUDY).points.values()
    waiting = threading.Event()
    monkeypatch.setattr(job.log, "warning", lambda text: waiting.set())
    rerun = threading.Thread(target=compute_points, args=(batch, 1, 60))
    with locks.in_turn(lock_path(batch.name), pytest.fail):
        rerun.start()
        assert waiting.wait(timeout=600) and not POINTS.exists()
    rerun.join()
    assert Path(batch.receipt).exists()


def test_only_the_first_job_compiles():
    calls = []
    for _ in range(2):
        warm_up(("fadeout.kernels.bits",), lambda: calls.append("compiled"))
    assert calls == ["compiled"]


@pytest.mark.parametrize("code", [errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP])
def test_a_file_system_without_locks_gets_a_warning_and_its_results(
    plan_of, monkeypatch, capsys, code
):
    def flock(*_):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr("fcntl.flock", flock)
    start_run()
    assert "has no locks" in capsys.readouterr().err
    assert len(run_jobs(plan_of(STUDY))) == 1


def test_windows_locks_without_fcntl(monkeypatch):
    held = []

    def locking(descriptor, mode, length):
        if held:
            raise PermissionError
        held.append(descriptor)

    monkeypatch.setattr(locks, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setitem(sys.modules, "fcntl", None)
    monkeypatch.setitem(sys.modules, "msvcrt", SimpleNamespace(locking=locking, LK_NBLCK=2))
    start_run()
    with pytest.raises(StorageError, match="Another run is writing"):
        start_run()
