from itertools import permutations

import pytest

from fadeout import FadeoutError

STAR = {("1", "2"): 1, ("1", "3"): 1}
NAMED = {("Al", "Bo B"): 2, ("Bo B", "Cy"): 0.5}


@pytest.mark.parametrize(
    ("content", "nodes", "directed", "edges"),
    [
        ("DL N = 3\nData:\n0 1 1\n1 0 0\n1 0 0\n", 3, False, STAR),
        ("dl n 3, format fm data: 0 1 1 0 0\n0 0 0 0", 3, True, STAR),
        ("dl n=3 diagonal=absent\ndata:\n1 1\n1 0\n1 0\n", 3, False, STAR),
        ("dl n=3 format=lowerhalf\ndata:\n0\n1 0\n1 0 0\n", 3, False, STAR),
        ("dl n=3 format=uh diagonal absent\ndata:\n1 1\n0\n", 3, False, STAR),
        ("DL\nN=4\nFORMAT=NODELIST1\nDATA:\n1 2 3\n2 1\n3 1\n4\n", 4, False, STAR),
        ("dl n=3 format=nodelist1b\ndata:\n2 2 3\n1 1\n1 1\n", 3, False, STAR),
        ("dl n=5 format=edgelist1\ndata:\n1 2\n1,3\n", 5, False, STAR),
        ("dl n=3 format=el\ndata:\n1 2 4\n2 1 5\n", 3, True, {("1", "2"): 4, ("2", "1"): 5}),
        ('dl n=3\nlabels:\nAl,"Bo B"\nCy\ndata:\n0 2 0\n0 0 .5\n0 0 0', 3, True, NAMED),
        (
            'DL\nN=3\nFORMAT = FULLMATRIX DIAGONAL PRESENT\nROW LABELS:\n"Al"\n"Bo B"\n"Cy"\n'
            'COLUMN LABELS:\n"Al"\n"Bo B"\n"Cy"\nLEVEL LABELS:\n"met"\nDATA:\n0 2 0 2 0 .5 0 .5 0',
            3,
            False,
            NAMED,
        ),
        (
            'dl n=3 labels embedded\ndata:\nAl "Bo B" Cy\nAl 0 2 0\n"Bo B" 0 0 .5\nCy 0 0 0',
            3,
            True,
            NAMED,
        ),
        (
            'dl n=5 format=edgelist1\nlabels embedded:\ndata:\nAl "Bo B" 2\n"Bo B" Cy .5\nEd\n',
            5,
            True,
            NAMED,
        ),
        (
            'dl n=3 format=el1 labels embedded data:\nAl "Bo B" 2\n"BO B" Cy .5\n',
            3,
            True,
            NAMED,
        ),
        ("dl n=3 format=el\ndata:\n1 2\n1 3\n!\n", 3, False, STAR),
        ("dl n=2 labels: Al = Bo data: 0 1 1 0", 2, False, {("Al", "Bo"): 1}),
        ("dl n=2 labels: a=1 b=2 data: 0 1 1 0", 2, False, {("a=1", "b=2"): 1}),
        ("dl nr=1, nc=2\ndata:\n0 3\n", 3, False, {("L1", "R2"): 3}),
        ("dl nr=2 nc=2 format=edgelist2\ndata:\n1 1\n", 4, False, {("L1", "R1"): 1}),
    ],
)
def test_each_layout(read, content, nodes, directed, edges):
    reading = read(content, "a.txt")
    assert (reading.network.nodes, reading.network.directed) == (nodes, directed)
    assert reading.edges == edges


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("dl n=3\ndata:\n0 1 1\n1 0 0\n", "6 cells .* calls for 9"),
        ("dl n=2\ndata:\n0 1,5\n1,5 0\n", "decimal points"),
        ("dl n=2 format=el1\ndata:\n1 2 1,5\n", "line 3: .*decimal points"),
        ("dl n=2 format=el1\ndata:\n0 1\n", "line 3: '0' is not a node number"),
        ("dl n=2 format=el1 labels embedded\ndata:\na b\nb c\n", "names 3 nodes, but declares 2"),
        ("dl n=2 nm=2\ndata:\n0 1 1 0 0 1 1 0\n", "2 relations"),
        ("dl n=2 format=blockmatrix\ndata:\nrows all\n", "FULLMATRIX or EDGELIST1"),
        ("dl n=2\nlabels:\na b c\ndata:\n0 1 1 0", "3 different labels for 2"),
        ("dl n=2 labels embedded data:\na b\nb 0 1\na 0 0\n", "rows and columns differently"),
        ("dl n=2\ncolour=red\ndata:\n0 1 1 0", "line 2: 'colour=red'"),
        ("dl format=el1\ndata:\n1 2\n", "how many nodes"),
        ("dl n=99999999999\ndata:\n", "limit is"),
        ("dl n=2\n1 2\n", "DATA:"),
        ("dl n=4 format=nl\ndata:\n1 2 3\n!\n\n4 1\n!\n", "line 6: a second relation"),
    ],
)
def test_refusals(read, content, message):
    with pytest.raises(FadeoutError, match=f"a.dl: .*{message}"):
        read(content, "a.dl")


def test_a_node_may_be_called_dl(read):
    assert read("DL N\nN AA\n").nodes == {"DL", "N", "AA"}


@pytest.mark.parametrize("rows", list(permutations(["Al Bo", "Al Cy", "Cy Di"])))
def test_the_order_of_named_ties_does_not_decide_their_direction(read, rows):
    reading = read("\n".join(["dl n=4 format=el labels embedded data:", *rows]))
    assert reading.network.directed and "give --undirected" in reading.report
    assert set(reading.edges) == {tuple(row.split()) for row in rows}


@pytest.mark.parametrize("mark", ["NA", ".", "1.0E+38"])
@pytest.mark.parametrize("layout", ["data:\n{0} 2 {0} 0", "format=el data:\n1 2 2\n2 1 {0}"])
def test_a_missing_value_is_asked_about(follow, save, layout, mark):
    reading = follow(save(f"dl n=2 {layout.format(mark)}"))
    assert (reading.edges, reading.advised) == ({("1", "2"): 2}, {"missing_as_zero": True})


def test_a_dot_in_a_pajek_matrix_is_no_zero_either(read):
    with pytest.raises(FadeoutError, match=r"line 4: the weight '\.' is not a number"):
        read("*Vertices 2\n*Matrix\n0 1\n. 0\n")
