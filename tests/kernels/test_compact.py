import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.graphs import blocks
from benchmarks.problem import estimate
from fadeout.kernels.compact import compact, expand
from fadeout.methods.problem import Execution
from fadeout.methods.samplers import weighted_ensemble
from fadeout.verdict.settings import Settings


@given(st.sets(st.integers(0, 3 * 512 - 1) | st.sampled_from([0, 254, 255, 256, 510, 511])))
def test_replicas_come_back_as_they_were(infected):
    rows = np.packbits(np.isin(np.arange(3 * 512), list(infected)), bitorder="little")
    rows = rows.view(np.uint64).reshape(3, 8)
    assert (expand(compact(rows), 3, 8) == rows).all()


def test_compact_storage_changes_no_number(monkeypatch):
    arguments = ("we", blocks((20, 800), (0.12, 0, 0)), Settings(error=0.5), Execution())
    plain, simulator = estimate(*arguments), []
    monkeypatch.setattr(weighted_ensemble, "_COMPACT_BYTES", 0)
    monkeypatch.setattr(
        weighted_ensemble, "compact", lambda rows: simulator.append(1) or compact(rows)
    )
    assert estimate(*arguments).ln_mte == plain.ln_mte
    assert simulator
