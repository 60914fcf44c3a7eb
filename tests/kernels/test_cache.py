import errno
import os
import signal
import threading

import pytest
from numba.core.dispatcher import Dispatcher

from fadeout.kernels import cache
from fadeout.kernels.jit import kernel
from fadeout.support import locks
from fadeout.support.interrupts import safe_interrupts


def double(value):
    return 2 * value


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Each `kernel(double)` knows only what is on disk there, like a new process."""
    monkeypatch.setattr("fadeout.kernels.jit.cache_folder", lambda module: tmp_path)
    return tmp_path


def was_loaded():
    doubled = kernel(double)
    assert doubled(2) == 4
    return bool(doubled.stats.cache_hits)


@pytest.mark.parametrize("code", [errno.ENOSPC, errno.EDQUOT])
@pytest.mark.parametrize("failing", ["replace", "open", "makedirs"])
def test_a_full_disk_costs_only_the_cache(failing, code, monkeypatch, caplog):
    def full(*_, **__):
        raise OSError(code, os.strerror(code))

    with monkeypatch.context() as patch:
        patch.setattr(os, failing, full)
        assert not was_loaded()
    if failing == "replace":
        assert caplog.text.count(os.strerror(code)) == 1
    assert not was_loaded() and was_loaded()


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
def test_a_file_that_was_cut_short_is_replaced(ending, folder):
    assert not was_loaded()
    (path,) = folder.rglob(f"*.{ending}")
    path.write_bytes(path.read_bytes()[:50])
    assert not was_loaded() and was_loaded()


def test_the_code_of_other_types_is_never_taken(folder):
    doubled = kernel(double)
    assert (doubled(1), doubled(0.25)) == (2, 0.5)
    for_integers, for_floats = sorted(folder.rglob("*.nbc"))
    for_floats.write_bytes(for_integers.read_bytes())
    assert kernel(double)(0.25) == 0.5


def test_a_second_compiler_waits_and_then_loads_the_work_of_the_first(folder, monkeypatch):
    assert not was_loaded()
    (index,) = folder.rglob("*.nbi")
    aside, waiting, loaded = index.rename(folder / "aside"), threading.Event(), []
    monkeypatch.setattr(cache.log, "info", lambda *_: waiting.set())
    second = threading.Thread(target=lambda: loaded.append(was_loaded()))
    with locks.in_turn(folder / "double.lock", pytest.fail):
        second.start()
        assert waiting.wait(timeout=600)
        aside.rename(index)
    second.join()
    assert loaded == [True]


def test_loading_waits_for_nobody(folder, monkeypatch):
    assert not was_loaded()
    monkeypatch.setattr(cache.log, "info", pytest.fail)
    with locks.in_turn(folder / "double.lock", pytest.fail):
        assert was_loaded()


def test_ctrl_c_while_compiling_leaves_no_lock_held(folder, monkeypatch):
    plain = Dispatcher.add_overload

    def interrupted(*arguments):
        signal.raise_signal(signal.SIGINT)
        plain(*arguments)

    monkeypatch.setattr(Dispatcher, "add_overload", interrupted)
    doubled = kernel(double)
    with pytest.raises(KeyboardInterrupt), safe_interrupts():
        doubled(2)
    assert locks.try_lock(locks.open_lock(folder / "double.lock"))
