"""The clocks are driven by hand here, so nothing depends on real time."""

import threading

import pytest

from fadeout.kernels.jit import inline
from fadeout.support import clock


class Source:
    now = 0.0

    def __call__(self):
        return self.now


@pytest.fixture
def source(monkeypatch):
    source = Source()
    monkeypatch.setattr(clock, "_wall", clock._Clock(source))
    monkeypatch.setattr(clock, "_cpu", clock._Clock(source))
    return source


def elsewhere(work):
    results = []
    thread = threading.Thread(target=lambda: results.append(work()))
    thread.start()
    thread.join()
    return results[0]


def test_nested_and_overlapping_stops_are_left_out_once(source):
    source.now = 1
    clock.stop()
    clock.stop()
    source.now = 3
    clock.resume()
    elsewhere(lambda: (clock.stop(), clock.resume()))
    source.now = 5
    assert elsewhere(clock.wall) == 1
    clock.resume()
    source.now = 7
    assert (clock.wall(), clock.cpu()) == (3, 3)


def test_a_lost_resume_does_not_stop_the_clocks_for_good(source):
    clock.stop()
    source.now = 2
    assert clock.wall() == 0
    source.now = 5
    assert clock.wall() == 3


def test_the_clocks_stand_while_numba_compiles(source):
    from numba.core import event

    class Slow(event.Listener):
        def on_start(self, event):
            source.now += 100

        def on_end(self, event):
            pass

    with event.install_listener("numba:compile", Slow()):
        assert inline(lambda value: value + 1)(1) == 2
    assert source.now >= 100
    assert (clock.wall(), clock.cpu()) == (0, 0)
