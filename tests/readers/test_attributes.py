import networkx as nx
import numpy as np
import pytest

from fadeout import FadeoutError, read_network
from fadeout.readers.attributes import column, matching

PUPILS = [(11, 12), (12, 13), (13, 14)]
METADATA = "13\t5B\tF\n11\t5B\tM\n12\t1A\tF\n14\tTeachers\tUnknown\n"


@pytest.fixture
def school(tmp_path):
    def with_table(content, edges=PUPILS):
        (tmp_path / "people.txt").write_text(content)
        return read_network(edges, node_table=tmp_path / "people.txt")

    return with_table


def chosen(network, where):
    return np.array(network.labels)[matching(network, where)].tolist()


def test_published_metadata_has_columns_by_position(school):
    network, _ = school(METADATA + "99\t1A\tM\n")
    assert network.infectiousness is None and network.susceptibility is None
    assert column(network, 2) == column(network, "column 2") == ("5B", "1A", "5B", "Teachers", "1A")
    assert chosen(network, "column 2 = 5B and column 3 = F") == ["13"]


def test_a_header_names_the_columns_and_rates_still_count(school):
    network, _ = school("Age;id;susceptibility\n7,5;11;1\n12;12;2\n;13;3\n40;14;4\n")
    assert network.susceptibility.tolist() == [1, 2, 3, 4]
    assert column(network, "age") == column(network, 1) == ("7,5", "12", "", "40")
    assert chosen(network, "7 < age < 18") == ["11", "12"]


@pytest.mark.parametrize("header", ["", "pupil,group\n"])
@pytest.mark.parametrize("groups", [("Staff", "5B", "1A"), ("red", "blue", "blue")])
def test_the_names_tell_a_header_from_a_first_row(school, header, groups):
    rows = "Al,{}\nBo,{}\nCy,{}\n".format(*groups)
    network, _ = school(header + rows, [("Al", "Bo"), ("Bo", "Cy")])
    assert column(network, "group" if header else 2) == groups


def test_a_separator_at_the_end_adds_no_column(school):
    assert list(school("id,class,\n11,5B,\n12,1A,\n")[0].attributes) == ["id", "class"]


def test_a_node_with_no_row_or_two_has_an_empty_cell(school):
    network, notes = school("id,class\n11,5B\n12,1A\n13,5B\n13,1A\n")
    assert column(network, "class") == ("5B", "1A", "", "")
    assert "no row for 1 node: '14'" in str(notes) and "disagree" in str(notes)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("id,class\np11,5B\np12,1A\n", "no row for 4 nodes.*'p11'"),
        ("11,1,1\n12,l,1\n13,1,2\n14,2,1\n", "line 2: the infectiousness 'l' is not a number"),
    ],
)
def test_a_faulty_table_does_not_pass_as_metadata(school, content, message):
    with pytest.raises(FadeoutError, match=message):
        school(content)


def test_a_graph_brings_its_own_attributes(tmp_path):
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: "ICU", 2: "east"}, "ward")
    nx.set_node_attributes(graph, {0: 30.0, 1: 7.5}, "age")
    nx.write_graphml(graph, tmp_path / "ward.graphml")
    nx.set_node_attributes(graph, (0, 1), "position")
    expected = {"ward": ("ICU", "", "east"), "age": ("30", "7.5", "")}
    for source in (graph, tmp_path / "ward.graphml"):
        assert read_network(source)[0].attributes == expected


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ("form = 5B", "no single column 'form'. Give one of 'id', 'class', 'sex'"),
        ("class = 6C", "no row has the filter's value '6C'. That column holds '1A', '5B'"),
        ("class = 1A and sex = M", "no row is left"),
        ("class > 3", "node '11': the filtered value '5B' is not a number"),
        ("class", "not understood"),
    ],
)
def test_refusals(school, where, message):
    with pytest.raises(FadeoutError, match=message):
        matching(school(f"id\tclass\tsex\n{METADATA}")[0], where)


def test_a_filter_needs_a_table():
    with pytest.raises(FadeoutError, match="Give one with --node-table"):
        matching(read_network(PUPILS)[0], "class = 5B")
