import subprocess
import sys

import pytest

#: Two of the smallest kernels, so that compiling them takes little time.
CALLS = """
import numpy as np
from fadeout.kernels.sis import measure
from fadeout.terminal.progress import compiling_notice

with compiling_notice():
    measure(np.ones(2, np.uint64), np.ones(2, np.uint32))
    measure(np.ones(2, np.uint64), np.ones(2, np.int64))
"""


@pytest.mark.slow
def test_compiling_is_announced_once_and_loading_never(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    first, second = (
        subprocess.run([sys.executable, "-c", CALLS], capture_output=True, text=True, check=True)
        for _ in range(2)
    )
    assert first.stderr.count("Compiling") == 1
    assert second.stderr == ""
