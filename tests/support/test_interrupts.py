import subprocess
import sys

import pytest

INTERRUPTED_RUNS = """
import os, signal, threading
import networkx as nx
import fadeout

signal.signal(signal.SIGINT, signal.default_int_handler)
graph = nx.petersen_graph()
stopped = 0
for attempt in range(40):
    timer = threading.Timer(attempt / 2000, os.kill, (os.getpid(), signal.SIGINT))
    start_once = lambda fraction, text: timer.ident or timer.start()
    try:
        fadeout.mte(graph, beta=50, method="kmc", max_time=60, progress=start_once)
    except KeyboardInterrupt:
        stopped += 1
print(stopped)
"""


@pytest.mark.slow
def test_ctrl_c_at_any_moment_is_a_keyboard_interrupt_and_not_a_crash():
    done = subprocess.run([sys.executable, "-c", INTERRUPTED_RUNS], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "40\n"), done.stderr
