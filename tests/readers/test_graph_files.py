"""GraphML, GEXF, GML and Matrix Market as other programs write them."""

import networkx as nx
import numpy as np
import pytest
from scipy import sparse
from scipy.io import mmwrite

from fadeout import FadeoutError

NODES = '<node id="a"/><node id="b"/><node id="c"/>'


def graphml(edges, keys="", default="undirected"):
    return f'<graphml>{keys}<graph edgedefault="{default}">{NODES}{edges}</graph></graphml>'


def gexf(edges, graph="", attributes="", space="http://gexf.net/1.3"):
    return (
        f'<gexf xmlns="{space}" xmlns:viz="{space}/viz"><meta><creator>x</creator></meta>'
        f"<graph {graph}>{attributes}<nodes>{NODES}</nodes><edges>{edges}</edges></graph></gexf>"
    )


def edge(ends, attributes="", inside=""):
    return f'<edge source="{ends[0]}" target="{ends[1]}" {attributes}>{inside}</edge>'


@pytest.mark.parametrize("scope", ["", 'for="all"', 'for="edge"'])
@pytest.mark.parametrize("name", ['id="w" attr.name="weight"', 'id="weight"'])
def test_a_default_weight(read, scope, name):
    key = f'<key {name} {scope} attr.type="double"><default>5</default></key>'
    data = f"<data key={name.split()[0][3:]}>2</data>"
    reading = read(graphml(edge("ab", "", data) + edge("bc"), key))
    assert reading.edges == {("a", "b"): 2, ("b", "c"): 5}


def test_a_default_rate_for_all(read):
    key = '<key id="s" attr.name="susceptibility" attr.type="int"><default>3</default></key>'
    assert read(graphml(edge("ab"), key)).network.susceptibility.tolist() == [3, 3, 3]


@pytest.mark.parametrize(
    "content",
    [
        *(graphml(edge("ab", f'directed="{yes}"') + edge("bc")) for yes in ("1", "true", "True")),
        *(
            graphml(edge("ab") + edge("bc", f'directed="{no}"'), default="directed")
            for no in ("0", "false")
        ),
        gexf(edge("ab") + edge("bc", 'type="undirected"'), 'defaultedgetype="directed"'),
    ],
)
def test_edges_that_contradict_their_graph_are_asked_about(follow, save, content):
    reading = follow(save(content))
    assert set(reading.edges) == {("a", "b"), ("b", "c"), ("c", "b")}
    assert reading.advised == {"directed": True}


@pytest.mark.parametrize("wrap", [graphml, gexf])
def test_edges_that_share_an_id_all_count(read, wrap):
    assert read(wrap(2 * edge("ab", 'id="0"')), repeats="sum").edges == {("a", "b"): 2}


def test_graph_tools_vectors_do_not_matter(read):
    key = '<key id="p" for="node" attr.name="_pos" attr.type="vector_float"/>'
    assert read(graphml(edge("ab"), key)).network.edges == 1


@pytest.mark.parametrize("version", ["1.1draft", "1.2draft", "1.3"])
def test_gexf_from_networkx(read_source, tmp_path, version):
    graph = nx.DiGraph([("é", "b", {"weight": 2.5}), ("b", "c & d", {"weight": 4})])
    graph.add_node("alone", infectiousness=3.0, viz={"size": 2})
    nx.write_gexf(graph, tmp_path / "a.gexf", version=version)
    reading = read_source(tmp_path / "a.gexf")
    assert reading.edges == {("é", "b"): 2.5, ("b", "c & d"): 4}
    assert reading.network.infectiousness.tolist() == [1, 1, 1, 3]


def test_gexf_with_times_drawing_and_lists(read):
    lists = (
        '<attributes class="edge"><attribute id="0" title="tags" type="liststring"/></attributes>'
    )
    inside = '<spells><spell start="2020-01-01T10:00:00"/></spells><viz:color hex="#fff"/>'
    edges = edge("ab", 'weight="2" type="directed"', inside) + edge("cb", 'type="directed"')
    reading = read(gexf(edges, 'mode="dynamic" timeformat="datetime"', lists))
    assert reading.edges == {("a", "b"): 2, ("c", "b"): 1}
    assert "Did not use its times" in reading.report


def test_a_weight_that_changes_over_time_is_not_its_last_value(follow, save):
    values = "".join(f'<attvalue for="weight" value="{n}" start="{n}"/>' for n in (2, 3))
    reading = follow(save(gexf(edge("ab", "", f"<attvalues>{values}</attvalues>"))))
    assert (reading.edges, reading.advised) == ({("a", "b"): 1}, {"weighted": False})


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (gexf(edge("ab"))[:-20], "not valid GEXF"),
        (gexf(edge("ab", 'weight="heavy"')), "not valid GEXF.*heavy"),
        (gexf(edge("ab", 'type="sideways"')), "'sideways' is not a direction"),
        (gexf("").replace('"a"/>', '"a"><nodes><node id="x"/></nodes></node>'), "nested"),
        ("<gexf/>", "no graph"),
    ],
)
def test_broken_gexf(read, content, message):
    with pytest.raises(FadeoutError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("before", "attribute"),
    [
        ("# graph [old]\n", ""),
        ('Creator "graph [x] multigraph 0"\n', ""),
        ('# an odd " quote\n', 'colour "#ff0000"'),
        ("", "age NaN size -Inf mass +inf"),
        ("", "inf 1 nan 2"),
        ("", '_pos "1, 2"'),
    ],
)
def test_gml_that_networkx_would_refuse(read, before, attribute):
    nodes = f"node [ id 0 {attribute} ] node [ id 1 ]"
    content = f"{before}graph\n[\n{nodes}\n{2 * 'edge [ source 0 target 1 weight 2 ] '}]"
    assert read(content, "a.gml", repeats="sum").edges == {("0", "1"): 4}


def test_a_gml_weight_of_nan_is_asked_about(follow, save):
    edges = "edge [ source 0 target 1 weight 2 ] edge [ source 1 target 2 weight NaN ]"
    path = save(f"graph [ node [ id 0 ] node [ id 1 ] node [ id 2 ] {edges} ]")
    assert follow(path).advised == {"missing_as_zero": True}


@pytest.mark.parametrize("dtype", [np.uint8, np.uint32, np.uint64, np.int16, np.float32])
@pytest.mark.parametrize("form", [np.array, sparse.coo_array])
def test_matrix_market_of_any_type(read_source, tmp_path, dtype, form):
    mmwrite(tmp_path / "a.mtx", form(np.array([[0, 3], [0, 0]], dtype)))
    assert read_source(tmp_path / "a.mtx").edges == {("1", "2"): 3}


def declared(part, title, kind="string", key="0", default=""):
    attribute = f'<attribute id="{key}" title="{title}" type="{kind}">{default}</attribute>'
    return f'<attributes class="{part}">{attribute}</attributes>'


def attvalues(*values, key='for="0"'):
    inside = "".join(f'<attvalue {key} value="{value}" start="1"/>' for value in values)
    return f"<attvalues>{inside}</attvalues>"


@pytest.mark.parametrize(("key", "title"), [("weight", "Poids"), ("0", "weight"), ("0", "Weight")])
def test_a_dynamic_weight_overrides_the_static_one(read, key, title):
    edges = edge("bc", 'weight="3"') + edge("ab", 'weight="2"', attvalues(4, key=f'for="{key}"'))
    reading = read(gexf(edges, 'mode="dynamic"', declared("edge", title, "float", key)))
    assert reading.edges == {("a", "b"): 4, ("b", "c"): 3}


def test_a_gexf_default_fills_the_gaps(read):
    attribute = declared("node", "susceptibility", "float", default="<default>2</default>")
    assert read(gexf(edge("ab"), "", attribute)).network.susceptibility.tolist() == [2, 2, 2]


def test_a_value_that_changes_over_time_is_neither_filtered_nor_kept(read):
    attributes = declared("edge", "metres", "float") + declared("node", "ward")
    content = gexf(edge("ab", "", attvalues(1, 9)), "", attributes)
    content = content.replace('"a"/>', f'"a">{attvalues("east", "west")}</node>')
    assert read(content).network.attributes == {"ward": ("", "", "")}
    with pytest.raises(FadeoutError, match="'metres' of its edges changes over time"):
        read(content, where="metres > 5")


@pytest.mark.parametrize("member", [' pid="c"/>', '><parents><parent for="c"/></parents></node>'])
def test_a_group_is_not_a_person(read, member):
    with pytest.raises(FadeoutError, match="nested in groups, such as 'c'"):
        read(gexf(edge("ab")).replace('"a"/>', f'"a"{member}'))


@pytest.mark.parametrize("wrap", [graphml, gexf])
def test_an_edge_cannot_invent_a_node(read, wrap):
    with pytest.raises(FadeoutError, match=r"edge from 'b' to 'x' .* the id 'x'"):
        read(wrap(edge("ab") + edge("bx")))
    assert read(wrap(edge("bx")).replace(NODES, "")).nodes == {"b", "x"}


@pytest.mark.parametrize("title", ["key", "u_for_edge", "id", "room"])
def test_an_unused_attribute_of_any_name_or_value_does_no_harm(read, title):
    key = f'<key id="0" for="edge" attr.name="{title}" attr.type="long"/>'
    for content in (
        graphml(2 * edge("ab", "", '<data key="0">ICU</data>'), key),
        gexf(2 * edge("ab", "", attvalues("ICU")), "", declared("edge", title, "long")),
    ):
        assert read(content, repeats="sum").edges == {("a", "b"): 2}


def test_gexf_as_gephi_first_wrote_it(read):
    edges = edge("ab", 'type="dou"', attvalues(3, key='id="0"')) + edge("bc", 'type="dir"')
    content = gexf(edges, "", declared("edge", "hours", "float"), "http://www.gephi.org/gexf")
    assert read(content, weight_column="hours").edges == {
        ("a", "b"): 3,
        ("b", "a"): 3,
        ("b", "c"): 1,
    }


def test_a_mutual_edge_is_two_arcs(read):
    reading = read(gexf(edge("ab") + edge("bc", 'type="mutual"'), 'defaultedgetype="directed"'))
    assert set(reading.edges) == {("a", "b"), ("b", "c"), ("c", "b")}


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml])
def test_whole_names_stored_as_doubles_are_whole(read_source, tmp_path, write):
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: 7.0, 1: 80.0, 2: 2.5}, "name")
    write(graph, tmp_path / "a")
    assert read_source(tmp_path / "a").nodes == {"7", "80", "2.5"}


@pytest.mark.parametrize(
    ("kind", "body", "message"),
    [
        ("pattern", "% 3 3 2\n1 2\n2 3\n", "line 3: the size line is missing.*Take the % off"),
        ("integer", "%3 3 2\n1 2 1\n2 3 1\n", "line 3: the size line is missing.*Take the % off"),
        ("real", "1 2 0.5\n", "line 2: the size line is missing.*Add it"),
    ],
)
def test_matrix_market_without_its_size_line(read, kind, body, message):
    with pytest.raises(FadeoutError, match=message):
        read(f"%%MatrixMarket matrix coordinate {kind} general\n{body}")
