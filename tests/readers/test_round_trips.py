"""Random graphs come back unchanged, whether fadeout or another program wrote the file."""

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.io import mmwrite

from fadeout import FadeoutError, read_network
from fadeout.readers.write import write_network

NAMES = st.from_regex(r"[A-Zé][a-zøя]{2,9}( [A-Z][a-z]{1,3}|, Jr|'s|;x)?", fullmatch=True)
WEIGHTS = st.floats(1e-9, 1e9).filter(lambda weight: weight != 1)


@st.composite
def graphs(draw, directed=None, weights=WEIGHTS, named=True, rates=False):
    size = draw(st.integers(2, 9))
    names = [str(number) for number in range(1, size + 1)]
    if named and draw(st.booleans()):
        names = draw(st.lists(NAMES, min_size=size, max_size=size, unique=True))
    graph = nx.DiGraph() if directed is None and draw(st.booleans()) else nx.Graph()
    for name in names:
        graph.add_node(name, **({"infectiousness": draw(WEIGHTS)} if rates else {}))
    weighted = draw(st.booleans())
    pairs = [(u, v) for u in names for v in names if u != v]
    for u, v in draw(st.lists(st.sampled_from(pairs), min_size=1, max_size=15)):
        graph.add_edge(u, v, **({"weight": draw(weights)} if weighted else {}))
    return graph


def has_one_way_edge(graph):
    """Matrix Market cannot tell a symmetric digraph from an undirected graph."""
    return not graph.is_directed() or any(not graph.has_edge(v, u) for u, v in graph.edges)


def assert_same(reading, graph, isolated_too=True):
    ordered = tuple if graph.is_directed() else lambda ends: tuple(sorted(ends))
    edges = {ordered((u, v)): weight for u, v, weight in graph.edges(data="weight", default=1)}
    assert reading.network.directed == graph.is_directed()
    assert reading.edges == edges
    assert reading.nodes == {node for node in graph if isolated_too or graph.degree(node)}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("round trips")


OWN_FORMATS = {
    "a.edges": graphs(),
    "a.csv": graphs(),
    "a.tsv.gz": graphs(),
    "a.net": graphs(),
    "a.graph": graphs(directed=False, weights=st.integers(2, 99), named=False),
    "a.mtx.bz2": graphs(named=False).filter(has_one_way_edge),
    "a.graphml": graphs(rates=True),
    "a.gml": graphs(rates=True),
}


@pytest.mark.parametrize("name", OWN_FORMATS)
@given(data=st.data())
def test_own_files(read_source, folder, name, data):
    graph = data.draw(OWN_FORMATS[name])
    write_network(read_network(graph)[0], folder / name)
    reading = read_source(folder / name)
    assert_same(reading, graph)
    if rates := nx.get_node_attributes(graph, "infectiousness"):
        network = reading.network
        assert dict(zip(network.labels, network.infectiousness, strict=True)) == rates


def write_matrix(graph, path):
    mmwrite(path, nx.to_scipy_sparse_array(graph, dtype=float), precision=17)


@pytest.mark.parametrize(
    ("name", "write", "strategy"),
    [
        ("b.graphml", nx.write_graphml, graphs()),
        ("b.gml.gz", nx.write_gml, graphs()),
        ("b.net", nx.write_pajek, graphs()),
        ("b.mtx", write_matrix, graphs(named=False).filter(has_one_way_edge)),
    ],
)
@given(data=st.data())
def test_other_programs_files(read_source, folder, name, write, strategy, data):
    graph = data.draw(strategy)
    write(graph, str(folder / name))
    assert_same(read_source(folder / name), graph)


@given(
    graph=graphs(),
    separator=st.sampled_from(",;\t"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    index=st.booleans(),
    workbook=st.booleans(),
)
def test_pandas_tables(read_source, folder, graph, separator, encoding, index, workbook):
    table = nx.to_pandas_edgelist(graph)
    options = {"directed": graph.is_directed(), "weighted": "weight" in table, "decimal": "point"}
    if workbook:
        for _, _, data in graph.edges(data=True):
            # openpyxl writes 16 digits.
            data.update({key: float(f"{value:.16g}") for key, value in data.items()})
        table.to_excel(path := folder / "c.xlsx", index=index)
    else:
        table.to_csv(path := folder / "c.csv", sep=separator, encoding=encoding, index=index)
    assert_same(read_source(path, **options), graph, isolated_too=False)


def with_rate():
    graph = nx.path_graph(2)
    graph.nodes[0]["susceptibility"] = 2
    return graph


@pytest.mark.parametrize(
    ("name", "graph", "message"),
    [
        ("a.graph", nx.DiGraph([(1, 2)]), "METIS holds no direction"),
        ("a.graph", nx.Graph([(1, 2, {"weight": 0.5})]), "whole weights"),
        ("a.mtx", nx.DiGraph([(1, 2), (2, 1)]), "would not read back"),
        ("a.csv", nx.Graph([("=1+1", "b")]), "as a formula"),
        ("a.csv", nx.Graph([("a", "a ")]), "would not read back"),
        ("a.csv", with_rate(), "cannot hold the nodes' rates"),
        ("a.json", nx.Graph([(1, 2)]), "end the name in one of"),
    ],
)
def test_a_file_that_would_read_back_differently_is_not_written(tmp_path, name, graph, message):
    (tmp_path / name).write_text("earlier")
    with pytest.raises(FadeoutError, match=message):
        write_network(read_network(graph)[0], tmp_path / name)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]


@given(
    name=st.sampled_from(["a.csv", "a.net", "a.graph", "a.mtx", "a.graphml", "a.gml"]),
    cut=st.tuples(st.integers(0, 600), st.integers(0, 6)),
    typed=st.text('012 ,;\t\n"*-.#<[x', max_size=3),
)
def test_a_damaged_file_is_read_or_refused_but_never_crashes(read, folder, name, cut, typed):
    write_network(read_network(nx.Graph([(1, 2, {"weight": 2}), (2, 3)]))[0], folder / name)
    text = (folder / name).read_text()
    start = cut[0] % len(text)
    try:
        assert read(text[:start] + typed + text[start + cut[1] :], name).network.edges > 0
    except FadeoutError as error:
        assert name in str(error)
