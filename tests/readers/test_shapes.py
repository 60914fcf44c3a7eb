"""Matrices and adjacency lists, which must not pass for edge lists."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from fadeout import FadeoutError


def edges(graph):
    return {tuple(sorted(map(str, ends))) for ends in graph.edges}


@pytest.mark.parametrize("nodes", [3, 4, 9, 230])
@pytest.mark.parametrize("names", ["id{}", "V{}", "{}"])
@pytest.mark.parametrize("diagonal", [0, 1, np.nan])
@pytest.mark.parametrize("index", [True, False])
def test_a_matrix_is_named_as_one(follow, save, nodes, names, diagonal, index):
    graph = nx.relabel_nodes(nx.path_graph(nodes), lambda node: names.format(node + 1))
    matrix = nx.to_numpy_array(graph)
    np.fill_diagonal(matrix, diagonal)
    frame = pd.DataFrame(matrix, list(graph), list(graph))
    header = index or names != "{}"
    reading = follow(save(frame.to_csv(index=index, header=header, na_rep="NA", float_format="%g")))
    assert set(reading.edges) == edges(graph)


@pytest.mark.parametrize(
    "content",
    [
        ",a,b,c\na,0,1,NA\nb,NA,NA,2\nc,0,0,0\n",
        ",a,b,c\na,,1,\nb,,,2\nc,,,\n",
        '"a" "b" "c"\n"a" NA 1 NA\n"b" 0 NA 2\n"c" NA NA NA\n',
    ],
)
def test_missing_entries_are_zero_only_when_the_user_says_so(follow, read, save, content):
    assert follow(save(content)).edges == {("a", "b"): 1, ("b", "c"): 2}
    with pytest.raises(FadeoutError, match=r"line 2: .*--missing-as-zero"):
        read(content, format="matrix")


def test_a_matrix_under_a_header_of_numbers(follow, save):
    path = save('"7","8","9"\n0,1,0\n1,0,1\n0,1,0\n')
    assert set(follow(path).edges) == {("7", "8"), ("8", "9")}


def test_a_logical_matrix(follow, save):
    content = ",a,b,c\na,FALSE,TRUE,FALSE\nb,TRUE,FALSE,TRUE\nc,FALSE,TRUE,FALSE\n"
    assert set(follow(save(content)).edges) == {("a", "b"), ("b", "c")}


def test_an_unnamed_triangle_is_not_shifted(read):
    with pytest.raises(FadeoutError, match="no names and an empty column"):
        read(",1,1,0\n,,1,0\n,,,1\n,,,\n", format="matrix", missing_as_zero=True)


@pytest.mark.parametrize("header", ["", "person,e1,e2,e3\n"])
def test_a_table_of_attendance_is_not_an_edge_list(read, header):
    with pytest.raises(FadeoutError, match="not square"):
        read(header + "Al,1,0,1\nBo,0,1,1\nCy,1,1,0\nDi,0,0,1\nEd,1,0,0\n")


GRAPHS = {
    "random": nx.gnm_random_graph(12, 20, 1),
    "large": nx.gnm_random_graph(400, 1200, 2),
    "regular": nx.random_regular_graph(3, 10, 3),
    "ring": nx.cycle_graph(7),
    "star": nx.star_graph(5),
    "path": nx.path_graph(5),
}
STYLES = {
    "each edge once": lambda g: "\n".join(nx.generate_adjlist(g)),
    "both ways": lambda g: "\n".join(" ".join(map(str, [u, *g[u]])) for u in g),
    "colons": lambda g: "\n".join(f"{u}: {', '.join(map(str, g[u]))}" for u in g),
    "padded": lambda g: "\n".join(
        ",".join(map(str, [u, *g[u]])) + "," * (max(d for _, d in g.degree) - len(g[u])) for u in g
    ),
}


@pytest.mark.parametrize("graph", GRAPHS)
@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("name", ["{}", "P{}"])
def test_an_adjacency_list_is_reached_by_following_the_advice(follow, save, graph, style, name):
    graph = nx.relabel_nodes(GRAPHS[graph], name.format)
    reading = follow(save(STYLES[style](graph)))
    assert (set(reading.edges), reading.nodes) == (edges(graph), set(map(str, graph)))


def test_nominations_in_a_survey(follow, save):
    content = "pupil,friend1,friend2,friend3\nAl,Bo,Cy,Di\nBo,Al,NA,NA\nCy,Di,Al,\nDi,Cy,,\n"
    reading = follow(save(content), directed=True)
    assert reading.network.edges == 7
    assert reading.nodes == {"Al", "Bo", "Cy", "Di"}


@pytest.mark.parametrize("title", ["", "Friends\n\n", "Friends in class 3\n"])
def test_a_title_above_the_header_of_an_adjacency_list(read, title):
    reading = read(f"{title}pupil,friend1,friend2\nAl,Bo,Cy\nBo,Di\n", "a.adjlist", header=True)
    assert reading.nodes == {"Al", "Bo", "Cy", "Di"}


def test_networkx_declares_its_adjacency_lists(read_source, tmp_path):
    graph = nx.gnm_random_graph(9, 14, 4, directed=True)
    nx.write_adjlist(graph, tmp_path / "a.txt")
    reading = read_source(tmp_path / "a.txt", directed=True)
    assert set(reading.edges) == {(str(u), str(v)) for u, v in graph.edges}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1 2 3\n2 3,4\n3 1\n4 1\n", "line 2: '3,4' is not one node"),
        ("1 2 0.5\n2 3\n", "'0.5' is not one node"),
        ("a,b,c\n,c\n", "line 2: the row's own node is missing"),
        ("a,b,c,ok\nb,a,c,ok\nc,a,b,d,ok\nd,c,ok\n", "'ok' is in nearly every row"),
        ("id,age,pal1,pal2\n1,30,2,3\n2,41,1,3\n", "line 1: the columns 'age' do not"),
        ("Friends\na b c\nb c\n", "line 1: 'Friends' may be a title"),
        ("1\n2\n", "lists no neighbours"),
    ],
)
def test_a_broken_adjacency_list_is_refused(read, content, message):
    with pytest.raises(FadeoutError, match=message):
        read(content, "a.adjlist")
