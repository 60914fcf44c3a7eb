import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fadeout.errors import InputError
from fadeout.readers.read import read_network

EXPECTED = [[0, 0.25, 0], [0.5, 0, 0.1], [0, 0.4, 0]]


def read(folder, text):
    path = folder / "matrix.csv"
    path.write_text(text, encoding="utf-8")
    return read_network(path, format="matrix")[0]


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("0.75 0.25 0\n0.5 0.4 0.1\n0 0.4 0.6\n", "123"),
        (",a,b,c\na,0,.25,0\nb,.5,0,.1\nc,0,.4,0\n", "abc"),
        ("Trips in 2020\nfrom/to;c;a;b\nb;0,1;0,5;0\nc;0;0;0,4\na;0;0;0,25\n", "abc"),
        ('"a" "b" "c"\n"a" 0 .25 0\n"b" .5 0 .1\n"c" 0 .4 0\n', "abc"),
        ("a,b,c\n0,.25,0\n.5,0,.1\n0,.4,0\n", "abc"),
        ("a,0,.25,0\nb,.5,0,.1\nc,0,.4,0\n", "abc"),
        (",0,1,2\n0,0,.25,0\n1,.5,0,.1\n2,0,.4,0\n", "012"),
    ],
)
def test_ways_to_write_one_matrix(tmp_path, text, labels):
    network = read(tmp_path, text)
    assert network.directed
    assert list(network.labels) == list(labels)
    np.testing.assert_array_equal(network.rate_matrix().toarray(), EXPECTED)


@given(nodes=st.integers(2, 12), seed=st.integers(0, 2**32), separator=st.sampled_from(",\t"))
def test_a_shuffled_data_frame_round_trips(tmp_path_factory, nodes, seed, separator):
    rng = np.random.default_rng(seed)
    matrix = rng.random((nodes, nodes)) * (1 - np.eye(nodes))
    names = [f"town {node:02}" for node in range(nodes)]
    frame = pd.DataFrame(matrix, names, names).iloc[rng.permutation(nodes), rng.permutation(nodes)]
    network = read(tmp_path_factory.mktemp("square"), frame.to_csv(sep=separator))
    np.testing.assert_array_equal(network.rate_matrix().toarray(), matrix)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0,1,0,0\n1,0,1,0\n", "not square"),
        ("0,.25,.5\n.5,0,.1\n", "not square"),
        ("0,1,2\n3,0,1\n", "not square"),
        (",a,b\na,0,1\nb,2,0\nTotal,2,1\n", "not square"),
        (",a,b\na,0,1\nc,1,0\n", "0 rows named 'b'"),
        (",a,b\na,0,\nb,1,0\n", "line 2: a cell is empty"),
        (",a,b\na,0,x\nb,1,0\n", "line 2: the entry 'x'"),
        (",a,b\na,0,-1\nb,1,0\n", "'a' to 'b' has the weight -1"),
        (",a,b,Total\na,0,1,1\nb,2,0,2\nTotal,2,1,3\n", "named 'Total'"),
    ],
)
def test_broken_tables_are_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)
