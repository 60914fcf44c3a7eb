import gzip
import io

import networkx as nx
import numpy as np
import openpyxl
import pytest
from scipy import sparse

from fadeout import FadeoutError, describe
from fadeout.support import limits

BANNER = "%%MatrixMarket matrix coordinate"


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("PGPgiantcompo.net", {"nodes": 10680, "edges": 24316, "assortativity": 0.23821}),
        ("PGPgiantcompo.graph", {"nodes": 10680, "edges": 24316, "assortativity": 0.23821}),
        ("polblogs.graph", {"nodes": 1490, "edges": 16715, "assortativity": -0.22123}),
        ("chesapeake.mtx", {"nodes": 39, "edges": 170, "spectral_radius": 11.49585}),
        ("foodweb-baydry.konect", {"nodes": 128, "edges": 2137, "directed": 1, "weighted": 1}),
    ],
)
def test_public_files(shared_networks, name, expected):
    expected = {"directed": 0, "weighted": 0} | expected
    found = describe(shared_networks / name)
    assert {key: float(found[key]) for key in expected} == pytest.approx(expected, abs=5e-6)


def test_polblogs_keeps_its_isolated_nodes(shared_networks):
    found = describe(shared_networks / "polblogs.graph")
    assert "266 isolated nodes" in found["notes"][-1]
    assert found["spectral_radius"] == pytest.approx(74.0820, abs=5e-5)


@pytest.mark.parametrize(
    ("name", "content", "nodes", "directed", "edges"),
    [
        (
            "a.net",
            '*Vertices 3\n1 "a b" 0.1\n2 c\n*Arcs\n*Edges\n1 2 2 c Blue',
            3,
            False,
            {("a b", "c"): 2},
        ),
        ("a.txt", "*Network x\n*vertices 2\n*arcs\n2 1 c Red\n", 2, True, {("2", "1"): 1}),
        (
            "a.net",
            "*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3",
            3,
            True,
            dict.fromkeys(map(tuple, ["12", "23", "32"]), 1),
        ),
        ("a.net", "*Vertices 3\n*Edgeslist\n1 2 3\n", 3, False, {("1", "2"): 1, ("1", "3"): 1}),
        ("a.net", "*Vertices 2\n*Matrix\n0 0\n1,5 0\n", 2, True, {("2", "1"): 1.5}),
        ("a.net", "*Vertices 3 1\n*Matrix\n0 1\n", 3, False, {("1", "3"): 1}),
        ("a.net", "*Vertices 2\n1 x\n2 x\n*Edges\n1 2\n", 2, False, {("1", "2"): 1}),
        (
            "a.paj",
            "*Vertices 2\n*Edges\n1 2\n*Partition p\n*Vertices 2\n1\n1",
            2,
            False,
            {("1", "2"): 1},
        ),
        ("a.graph", "% c\n4 1\n\n3\n% c\n2\n", 4, False, {("2", "3"): 1}),
        ("a.graph", "2 1 011 2\n7 7 2 5\n8 8 1 5\n", 2, False, {("1", "2"): 5}),
        ("a.mtx", f"{BANNER} real general\n3 3 1\n2 1 0.5\n", 3, True, {("2", "1"): 0.5}),
        ("a.mtx", f"{BANNER} integer general\n2 2 2\n2 1 3\n1 2 3\n", 2, False, {("1", "2"): 3}),
        ("a.txt", f"{BANNER[1:]} pattern symmetric\n2 2 1\n2 1\n", 2, False, {("1", "2"): 1}),
        (
            "a.mtx",
            "%%MatrixMarket matrix array real general\n2 2\n0\n4\n0\n0\n",
            2,
            True,
            {("2", "1"): 4},
        ),
        (
            "a.gml",
            'Creator "x"\ngraph\n[ directed 1 node [ id 1 label "é 1e5" ] node [ id 2 label "b" ]\n'
            "edge [ source 2 target 1 weight 1e-05 ] edge [ source 2 target 1 weight 1e-05 ] ]",
            2,
            True,
            {("b", "é 1e5"): 1e-5},
        ),
        (
            "a.xml",
            '<?xml version="1.0" encoding="ISO-8859-2"?><graphml><key id="w" for="edge" '
            'attr.name="Weight" attr.type="double"><default>3</default></key><graph '
            'edgedefault="undirected"><node id="a"/><node id="ł"/><node id="c"/>'
            '<edge source="a" target="ł"/></graph></graphml>'.encode("iso-8859-2"),
            3,
            False,
            {("a", "ł"): 3},
        ),
    ],
)
def test_each_format_as_other_programs_write_it(read, name, content, nodes, directed, edges):
    reading = read(content, name)
    assert (reading.network.nodes, reading.network.directed) == (nodes, directed)
    assert reading.edges == edges


def test_another_attribute_is_a_weight_only_when_named(read):
    text = "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 value 4 ] ]"
    assert "Did not use the edge attributes 'value'" in read(text, "a.gml").report
    assert read(text, "a.gml", weight_column="value").edges == {("1", "2"): 4}


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.net", "1 2\n", r"no \*Vertices"),
        ("a.net", "*Vertices 2\n*Edges\n0 1\n", "line 3: '0' is not a node number from 1 to 2"),
        ("a.net", "*Vertices 2\n*Edges\n1 2 heavy\n", "line 3: the weight 'heavy'"),
        ("a.net", "*Vertices 2\n*Edges\n1 2\n*Vertices 3\n", "line 4: a second network"),
        ("a.net", "*Vertices 2\n*Egdes\n1 2\n", "line 2: .* not expected"),
        ("a.net", "*Vertices 2\n", "no edge"),
        ("a.net", "*Vertices 99999999999\n", "limit is 10,000,000"),
        ("a.graph", "3 1\n3\n1\n", "line 2: .* not listed from its other end"),
        ("a.graph", "2 1\n2\n\n1\n", "line 4: more rows"),
        ("a.graph", "2 5\n2\n1\n", "line 1: 5 edges are declared, but 1 listed"),
        ("a.graph", "2 1 1\n2 4\n1 5\n", "line 2: .* another weight"),
        ("a.graph", "a b\n", "line 1: .* --format edges"),
        ("a.graph", "2 999999999999\n", "limit is"),
        ("a.mtx", f"{BANNER} real general\n2 3 1\n1 3 1\n", "square"),
        ("a.mtx", f"{BANNER} real general\n2 2 1\n1 2 1,5\n", "line 3: not a real entry"),
        ("a.mtx", f"{BANNER} pattern general\n2 2 1\n1 2 7\n", "line 3: not a pattern entry"),
        ("a.mtx", f"{BANNER} real general\n2 2 2\n1 2 1\n", "not valid Matrix Market"),
        ("a.mtx", f"{BANNER} real general\n2 2 1\n0 1 1\n", "Line 3"),
        ("a.mtx", f"{BANNER} real general\n2 2 1\n1 2 -1\n", "weight -1"),
        ("a.gml", "graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "not valid GML"),
        ("a.graphml", "<graphml>\n<graph>\n</graphml>", "not valid GraphML.*line 3"),
        ("a.graphml", "<graphml><graph></graph><graph></graph></graphml>", "several"),
        ("a.xlsx", b"PK\x03\x04 and no more", "damaged workbook"),
        ("a.xls", b"\xd0\xcf\x11\xe0", "Save it as .xlsx"),
    ],
)
def test_broken_files_are_refused(read, name, content, message):
    with pytest.raises(FadeoutError, match=f"{name}: .*{message}"):
        read(content, name)


def test_a_missing_file_is_named(read_source, tmp_path):
    with pytest.raises(FadeoutError, match=r"absent\.csv: cannot be opened"):
        read_source(tmp_path / "absent.csv")


def test_the_size_limit_applies_to_the_unpacked_file(read, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 1000)
    with pytest.raises(FadeoutError, match="larger, unpacked, than the limit"):
        read(gzip.compress(b"1 2\n" * 1000), "a.gz")


def test_work_beyond_the_machines_memory_is_refused():
    with pytest.raises(FadeoutError, match="needs about 1,048,576 GB"):
        limits.check_memory(2**50, "It")


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def test_a_workbook_with_a_title_and_a_sheet_of_remarks(read):
    rows = [["Ward 3"], [], [None, "To", "From", "Weight"], [None, 1.0, "A, B", 1.234]]
    content = workbook(About=[["Collected in March"]], Data=rows)
    assert read(content, "a.xlsx", weighted=True, directed=True).edges == {("A, B", "1"): 1.234}


def test_one_of_several_sheets_must_be_chosen(read):
    content = workbook(May=[["a", "b"]], June=[["c", "d"]])
    with pytest.raises(FadeoutError, match=r"'May', 'June'.*--sheet"):
        read(content, "a.xlsx")
    assert read(content, "a.xlsx", sheet="june").nodes == {"c", "d"}


def test_one_workbook_holds_edges_and_nodes(read_source, tmp_path):
    path = tmp_path / "a.xlsx"
    nodes = [["node", "susceptibility"], ["a", 2], ["b", 3]]
    path.write_bytes(workbook(Nodes=nodes, Edges=[["a", "b"]]))
    assert read_source(path, node_table=path).network.susceptibility.tolist() == [2, 3]


def test_a_graph_keeps_weights_rates_and_isolated_nodes(read_source):
    graph = nx.DiGraph([("a", (0, 1), {"weight": 2})])
    graph.add_node("c", infectiousness=3)
    reading = read_source(graph)
    assert reading.edges == {("a", "(0, 1)"): 2}
    assert reading.network.infectiousness.tolist() == [1, 1, 3]
    assert read_source(graph, weighted=False).network.weights is None


@pytest.mark.parametrize("kind", [sparse.csr_array, sparse.csc_matrix, sparse.lil_array])
def test_a_sparse_matrix_is_directed_unless_symmetric(read_source, kind):
    matrix = np.array([[0, 2, 0], [0, 0, 0], [0, 0, 0]])
    assert read_source(kind(matrix)).network.directed
    assert read_source(kind(matrix)).edges == {("0", "1"): 2}
    assert not read_source(kind(matrix + matrix.T)).network.directed


def test_repeated_entries_of_a_sparse_matrix_add_up_as_in_scipy(read_source):
    matrix = sparse.coo_array(([1.0, 1.0], ([0, 0], [1, 1])), shape=(2, 2))
    assert read_source(matrix).edges == {("0", "1"): 2}
    assert matrix.nnz == 2
