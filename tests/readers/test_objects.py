import subprocess
import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fadeout import FadeoutError, describe, read_network, survival
from fadeout.readers.tables import labels, table

GRAPH = nx.Graph([(1, 2, {"weight": 0.5}), (2, 3, {"weight": 2}), (3, 4, {"weight": 3}), (4, 5)])
EDGES = {("1", "2"): 0.5, ("2", "3"): 2, ("3", "4"): 3, ("4", "5"): 1}
TRIPLES = list(GRAPH.edges(data="weight", default=1))
FRAME = pd.DataFrame(TRIPLES, columns=["source", "target", "weight"])


@pytest.mark.parametrize(
    "source",
    [
        TRIPLES,
        set(TRIPLES),
        GRAPH.edges(data=True),
        np.array(TRIPLES),
        np.array(TRIPLES, object),
        FRAME,
        FRAME[["weight", "target", "source"]],
        FRAME.convert_dtypes(),
        FRAME.astype({"source": "category", "target": float}),
        FRAME.groupby(["source", "target"]).sum(),
        FRAME.to_records(index=False),
        pd.DataFrame(TRIPLES),
        nx.to_pandas_adjacency(GRAPH),
        nx.to_pandas_adjacency(GRAPH).iloc[::-1],
    ],
    ids=lambda source: type(source).__name__,
)
def test_one_network_in_many_objects(read_source, source):
    assert read_source(source, weighted=True).edges == EDGES


def test_pairs_from_a_generator_keep_any_name(read_source):
    pairs = [("# 1", "from"), ("from", "to"), ((0, 1), 'a "b", c')]
    assert read_source(iter(pairs)).nodes == {"# 1", "from", "to", "(0, 1)", 'a "b", c'}


@pytest.mark.parametrize("form", [np.array, pd.DataFrame, lambda rows: np.array(rows, bool)])
def test_a_square_array_is_a_matrix(read_source, form):
    reading = read_source(form([[0, 1, 0], [0, 0, 1], [0, 0, 0]]))
    assert set(reading.edges) == {("0", "1"), ("1", "2")} and reading.network.directed


def test_a_small_square_that_may_be_either_is_asked_about(read_source):
    array = np.array([[1, 2], [2, 3]])
    with pytest.raises(FadeoutError, match="--format matrix or --format edges"):
        read_source(array)
    assert read_source(array, format="edges").network.edges == 2
    assert read_source(array, format="matrix").edges == {("0", "1"): 2}


def test_a_frame_is_filtered_and_judged_like_a_file(read_source):
    frame = pd.DataFrame(
        {
            "time": pd.to_datetime(["2024-03-01", "2024-03-02", "2024-03-02"]),
            "id1": [1, 2, 3],
            "id2": [2, 3, None],
        }
    )
    reading = read_source(frame, where="time >= 2024-03-02", skip_unpaired=True)
    assert set(reading.edges) == {("2", "3")}


def test_igraph(read_source):
    igraph = pytest.importorskip("igraph", reason="igraph is not installed")
    graph = igraph.Graph(3, [(1, 0), (1, 0)], directed=True)
    assert read_source(graph, repeats="sum").edges == {("1", "0"): 2}
    graph.vs["name"], graph.vs["susceptibility"] = list("abc"), [2, None, 3]
    graph.es["weight"] = [4, 5]
    reading = read_source(graph, repeats="max")
    assert reading.edges == {("b", "a"): 5}
    assert reading.network.susceptibility.tolist() == [2, 1, 3]
    assert describe(igraph.Graph.Famous("Zachary"))["edges"] == 78


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        ([], {}, "is empty"),
        (FRAME[:0], {}, "is empty"),
        (["ab", "bc"], {}, "item 1 is 'ab'"),
        ([(1, 2), (3,)], {}, "item 2"),
        ({1: [2]}, {}, "is a dict"),
        (np.arange(4), {}, "square"),
        (np.ones((5, 7)), {}, "square"),
        (np.full((5, 3), 0.5), {}, "square"),
        (np.array([[0, 1, 2], [1, 2, 3]]).repeat(2, axis=1), {}, "Transpose"),
        ([[0, 1, 1], [1, 0, 0], [1, 0, 0]], {}, "--format matrix"),
        (np.array([[0, np.nan], [1, 0]]), {}, "--missing-as-zero"),
        (np.ma.masked_equal([[0, 9], [1, 0]], 9), {}, "--missing-as-zero"),
        (np.eye(5, k=1), {"where": "weight > 1"}, "Leave out --where"),
        ([(1, 2), (2, None)], {}, "--skip-unpaired"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(read_source, source, options, message):
    with pytest.raises(FadeoutError, match=f"The network: .*{message}"):
        read_source(source, **options)


def test_a_small_file_is_read_without_the_slow_imports(save):
    path = save("".join(f"{20 * n} {n % 7} {7 + n % 5} 1\n" for n in range(50)))
    script = (
        "import sys, fadeout; fadeout.read_network(sys.argv[1], source_column=2, target_column=3);"
        "print(*{'pandas', 'networkx', 'numba', 'scipy.io'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", script, path], capture_output=True, check=True)
    assert done.stdout.strip() == b""


CELLS = st.sampled_from(["1", "2", "30", "é", " b", "c ", '"d e"', '"f,g"', '"h""i"', "", "x" * 20])


@given(
    rows=st.lists(st.lists(CELLS, min_size=2, max_size=3), min_size=1, max_size=6),
    separator=st.sampled_from(",\t "),
)
def test_the_parsers_of_small_and_of_large_files_agree(read, rows, separator):
    def outcome():
        try:
            reading = read("\n".join(map(separator.join, rows)), skip_unpaired=True)
        except FadeoutError as error:
            return str(error)
        return reading.edges, reading.report

    small = outcome()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(table, "_MOST_BYTES_WITHOUT_PANDAS", 0)
        patch.setattr(labels, "_MOST_CELLS_TO_SORT", 0)
        assert outcome() == small


@pytest.mark.parametrize("dtype", ["Int64", "UInt64", "category", object])
def test_a_gap_in_a_column_does_not_round_long_ids(read_source, dtype):
    a, b, c = (2**53 + n for n in (1, 3, 5))
    targets = pd.Series([b, c, None], dtype="Int64").astype(dtype)
    frame = pd.DataFrame({"source": [a, b, c], "target": targets})
    assert read_source(frame, skip_unpaired=True).nodes == set(map(str, (a, b, c)))


@pytest.mark.parametrize("long_id", [2**53 + 1, 10**18 + 1])
def test_ids_that_a_float_has_already_rounded_are_refused(read, read_source, long_id):
    frame = pd.DataFrame({"source": [long_id, 2], "target": [2, float(long_id)]})
    for reader, source in ((read_source, frame), (read, frame.to_csv(index=False))):
        with pytest.raises(FadeoutError, match="too long for the float"):
            reader(source)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_the_edges_of_a_graph(read_source, kind):
    graph = kind([(1, 2, {"weight": 3}), (3, 2, {"weight": 4})])
    assert read_source(graph.edges, weighted=True).edges == read_source(graph).edges


@pytest.mark.parametrize(
    "call",
    [
        lambda many: read_network([(1, 2)], where=" ".join(map(str, many))),
        lambda many: read_network(
            [(1, 2)], source_column=1, target_column=str(many).replace(",", "")
        ),
        lambda many: survival([(1, 2)], beta=1, times=[1], vaccinate=many),
    ],
)
def test_a_refusal_does_not_echo_thousands_of_values(call):
    with pytest.raises(FadeoutError) as refusal:
        call(list(range(5000)))
    assert len(str(refusal.value)) < 500
