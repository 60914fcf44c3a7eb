"""An input past a limit is refused before it is parsed, and one within it is not inflated."""

import io
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.io import savemat

from fadeout import FadeoutError, read_network
from fadeout.support import limits


@pytest.fixture
def small_limits(monkeypatch):
    monkeypatch.setattr(limits, "MAX_NODES", 10)
    monkeypatch.setattr(limits, "MAX_EDGES", 20)


# Each is damaged further on, which only a parser would find.
@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("<gexf><graph><nodes>" + '<node id="1"/>' * 11, "11 nodes, and the limit is 10"),
        ("<graphml><graph>" + '<edge\nsource="1"/>' * 21, "21 edges, and the limit is 20"),
        ("graph [" + " node [ id 1 ]" * 11, "11 nodes, and the limit is 10"),
        ("*Vertices 11\n*Nonsense\n", "11 nodes, and the limit is 10"),
        ("1 2\n" * 2000 + '"', "2,000 lines, and the limit is 20 edges"),
        ("".join(f"0 {n}\n" for n in range(1, 10)) + "0 NA\n", "11 nodes, and the limit is 10"),
    ],
    ids=["gexf", "graphml", "gml", "pajek", "lines", "names"],
)
def test_text_is_counted_first(read, small_limits, content, message):
    with pytest.raises(FadeoutError, match=message):
        read(content)


def peak_bytes(action):
    tracemalloc.start()
    try:
        action()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("wrap", [np.asarray, lambda rows: pd.DataFrame(rows, copy=False)])
def test_a_long_array_of_edges_is_not_converted(wrap):
    rows = wrap(np.broadcast_to(np.array([1, 2], np.int32), (201_000_000, 2)))
    with pytest.raises(FadeoutError, match="201,000,000 edges, and the limit is 200,000,000"):
        read_network(rows)


def test_a_tiny_file_cannot_claim_a_huge_matrix(read):
    content = io.BytesIO()
    savemat(content, {"A": sparse.csc_array(([1.0], ([4], [1])), shape=(2 * 10**9, 3))})
    with pytest.raises(FadeoutError, match="2,000,000,000 nodes, and the limit is 10,000,000"):
        read(content.getvalue(), "a.mat")


@pytest.mark.parametrize("order", "CF")
def test_a_boolean_matrix_does_not_become_floats(read_source, tmp_path, order):
    matrix = np.zeros((5000, 5000), bool, order)
    matrix[3, 7] = True
    np.save(tmp_path / "a.npy", matrix)
    assert read_source(tmp_path / "a.npy").edges == {("3", "7"): 1}
    assert peak_bytes(lambda: read_network(tmp_path / "a.npy")) < 4 * matrix.nbytes


def test_a_cap_on_the_process_counts_as_its_memory(monkeypatch):
    resource = pytest.importorskip("resource")
    monkeypatch.setattr(resource, "getrlimit", lambda kind: (2**30, 2**30))
    with pytest.raises(FadeoutError, match="this process is limited to 1 GB"):
        limits.check_memory(2**31, "It")
