import bz2
import gzip
import lzma

import pytest

from fadeout import FadeoutError

NAMED = {("José", "Mary Ann"): 1.5, ("Mary Ann", "Zoë"): 2000.25, ("José", "Zoë"): 3.0}
ROWS = "José,Mary Ann,1.5\nMary Ann,Zoë,2000.25\nZoë,José,3\n"
CSV = "source,target,weight\n" + ROWS
NUMBERED = {("1", "2"): 0.5, ("2", "30"): 1.5, ("1", "30"): 2.0}

SAVED_WITH_NAMES = {
    "plain": CSV,
    "no header": ROWS,
    "no last line end": CSV.strip(),
    "CRLF": CSV.replace("\n", "\r\n"),
    "CR": CSV.replace("\n", "\r"),
    "byte-order mark": CSV.encode("utf-8-sig"),
    "UTF-16": CSV.encode("utf-16"),
    "UTF-16 unmarked": CSV.encode("utf-16-be"),
    "UTF-32": CSV.encode("utf-32"),
    "Windows-1252": CSV.encode("cp1252"),
    "two encodings": CSV.encode().replace("Zoë,J".encode(), "Zoë,J".encode("cp1252")),
    "decomposed accent": CSV.replace("é", "e\u0301", 1),
    "no-break space": CSV.replace(" ", "\u00a0", 1),
    "gzip": gzip.compress(CSV.encode(), mtime=0),
    "bzip2": bz2.compress(CSV.encode()),
    "xz": lzma.compress(CSV.encode("utf-16")),
    "tabs": CSV.replace(",", "\t"),
    "padded": CSV.replace(",", " , "),
    "decimal commas": CSV.replace(",", ";").replace(".", ","),
    "grouped thousands": CSV.replace(",", ";").replace(".", ",").replace("2000", "2.000"),
    "separator hint": "sep=;\n" + CSV.replace(",", ";"),
    "title": "Contacts of ward 3, March\n\n" + CSV,
    "padded title": "Contacts,,\n,,\n" + CSV,
    "title and no header": "Contacts\n" + ROWS,
    "comments": "# one\n" + CSV.replace("\nZoë", "\n% two, with commas, many,,,\nZoë"),
    "commented header": "#to,weight,from\nMary Ann,1.5,José\nZoë,2000.25,Mary Ann\nJosé,3,Zoë",
    "blank rows": CSV.replace("\n", "\n\n,,\n  \n"),
    "trailing commas": CSV.replace("\n", ",,\n"),
    "empty first column": "," + CSV.replace("\n", "\n,"),
    "header twice": CSV.replace("\nZoë", "\nsource,target,weight\nZoë"),
    "unknown names": "nurse,patient,doses\n" + ROWS,
    "paired names": "Person A,Person B,Minutes\n" + ROWS,
    "other order": "WEIGHT,To,From\n1.5,Mary Ann,José\n2000.25,Zoë,Mary Ann\n3,José,Zoë\n",
    "pandas index": ",source,target,weight\n0,José,Mary Ann,1.5\n1,Mary Ann,Zoë,2000.25\n"
    "2,Zoë,José,3\n",
    "R write.table": '"a1" "a2" "w"\n"1" "José" "Mary Ann" 1.5\n"2" "Mary Ann" "Zoë" 2000.25\n'
    '"3" "Zoë" "José" 3\n',
    "remark over two lines": 'from,to,weight,note\nJosé,Mary Ann,1.5,"a\nb"\nMary Ann,Zoë,2000.25\n'
    "Zoë,José,3,c\n",
    "code fence": f"```csv\n{CSV}```\n",
}
SAVED_WITH_NUMBERS = {
    "spaces": "1 2 0.5\n2 30 1.5\n30 1 2\n",
    "aligned": "  1   2  0.5 \n  2  30  1.5\n 30   1  2\n",
    "tabs and spaces": "1 2\t0.5\n2\t30 1.5\n30\t1\t2\n",
    "decimal commas": "1 2 0,5\n2 30 1,5\n30 1 2\n",
    "trailing comment": "1 2 0.5 # first, and best\n2 30 1.5\n30 1 2\n",
    "float ids": "1,2.0,0.5\n2,30.0,1.5\n30,1.0,2\n",
    "numpy savetxt": "1.0e+00 2.0e+00 5e-01\n2.0e+00 3.0e+01 1.5\n3.0e+01 1.0e+00 2\n",
    "networkx": "1 2 {'weight': 0.5}\n2 30 {'day': 1, 'weight': 1.5}\n30 1 {'weight': 2}\n",
    "title": "Edges of my network\n1 2 0.5\n2 30 1.5\n30 1 2\n",
    "wide title": "Contacts, ward 3, May\nwho,whom,value\n1,2,0.5\n2,30,1.5\n30,1,2\n",
    "Markdown": "| from | to | w |\n|---|---|\n| 1 | 2 | .5 |\n| 2 | 30 | 1.5 |\n| 30 | 1 | 2 |",
    "late trailing commas": "1,2,0.5\n" * 300 + "2,30,1.5,,,,\n30,1,2\n",
    "time first": "t i j w\n20 1 2 0.5\n40 2 30 1.5\n60 30 1 2\n",
    "full-width digits": "１ 2 0.5\n2 30 １．５\n30 1 2\n",
}


@pytest.mark.parametrize("form", SAVED_WITH_NAMES)
def test_names_read_the_same_however_they_were_saved(read, form):
    reading = read(SAVED_WITH_NAMES[form], weighted=True)
    assert reading.edges == NAMED
    assert reading.network.nodes == 3


@pytest.mark.parametrize("form", SAVED_WITH_NUMBERS)
def test_numbers_are_labels_and_leave_no_phantom_nodes(read, form):
    reading = read(SAVED_WITH_NUMBERS[form], weighted=True)
    assert reading.edges == NUMBERED
    assert reading.network.labels == ["1", "2", "30"]


@pytest.mark.parametrize(
    ("content", "options", "edges"),
    [
        ("a b\n", {}, ["ab"]),
        ("a,b\nc,d\nd,e\n", {}, ["ab", "cd", "de"]),
        ("a b {}\nb c {}\n", {}, ["ab", "bc"]),
        ("i j\nj k\n", {}, ["ij", "jk"]),
        ("i j\n1 2\n", {}, ["12"]),
        ("n1 n2\nn3 n4\n", {}, [("n1", "n2"), ("n3", "n4")]),
        ("x y\np1 p2\nq r\n", {}, ["xy", ("p1", "p2"), "qr"]),
        ("who,whom\nP1,P2\n", {}, [("P1", "P2")]),
        ("who,whom\na,b\n", {"header": True}, ["ab"]),
        ("from,to\na,b\n", {"header": False}, [("from", "to"), "ab"]),
        ("9 a b\n9 b c\n", {"source_column": 2, "target_column": "3"}, ["ab", "bc"]),
        ("x,y,z\na,b,c\n", {"source_column": "Z", "target_column": "x"}, ["ac"]),
        ('"#a",b\n"Lee, Al",b\n', {}, [("#a", "b"), ("Lee, Al", "b")]),
        ("Ann Lee\t5\nBo Li\t5\n", {}, [("5", "Ann Lee"), ("5", "Bo Li")]),
        ("Иван,Пётр\n".encode("cp1251"), {"encoding": "cp1251"}, [("Иван", "Пётр")]),
    ],
)
def test_which_cells_are_nodes(read, content, options, edges):
    assert set(read(content, **options).edges) == set(map(tuple, edges))


def test_a_long_name_far_down_the_file_is_not_cut(read):
    rows = "".join(f"{n} {n + 1}\n" for n in range(500))
    long_names = {"x" * 40 + "a", "x" * 40 + "b"}
    assert long_names < read(rows + " ".join(long_names)).nodes


def test_the_order_of_rows_does_not_change_the_numbering(read):
    forward, backward = read("b a\nb c\nc d\n").network, read("d c\nc b\na b\n").network
    assert forward.labels == backward.labels
    assert forward.indices.tolist() == backward.indices.tolist()


@pytest.mark.parametrize("header", ["", "source,target,weight\n"])
def test_a_third_column_is_a_weight_only_when_asked(read, header):
    reading = read(header + ROWS)
    assert reading.network.weights is None
    assert "Did not use column" in reading.report and "--weighted" in reading.report


@pytest.mark.parametrize(("repeats", "weight"), [("sum", 6.0), ("mean", 2.0), ("max", 3.0)])
def test_repeated_weights_merge_as_asked(read, repeats, weight):
    reading = read("a b 1\nb a 2\na b 3\n", weighted=True, repeats=repeats)
    assert reading.edges == {("a", "b"): weight}


def test_a_list_of_both_directions_does_not_double_its_weights(read):
    assert read("a b 2\nb a 2\n", weighted=True).edges == {("a", "b"): 2}


def test_contacts_can_be_counted(read):
    assert read("a b\nb a\nb c\n", repeats="sum").edges == {("a", "b"): 2, ("b", "c"): 1}


@pytest.mark.parametrize(
    ("content", "options", "phrases"),
    [
        (
            "a b\nb a\na b\nc c\nd e\nf\n",
            {},
            ["1 loop", "2 duplicate edges (1 pair", "4 connected components (2 isolated", "line 6"],
        ),
        ("a b\nb c\n", {}, ["Undirected. Give --directed", "Unweighted", "1 connected"]),
        ("a b\nb c\n", {"directed": True}, ["Directed", "3 strongly connected"]),
        ("a b 0\nb c 2\n", {"weighted": True}, ["1 edge of weight 0", "from 2 to 2"]),
        ("a b 1700000000\n", {"weighted": True}, ["look like timestamps"]),
        ("nurse,patient\nAl,Bo\nBo,Cy\n", {}, ["Line 1 was read as an edge"]),
        ("4 3\n1 2\n2 3\n3 4\n", {}, ["numbers of nodes and edges"]),
        ("Al,Bo\nbo,Cy\nAl,Cy\n", {}, ["look alike", "'Bo', 'bo'"]),
        ("7 8\n007 8\n", {}, ["look alike"]),
        ("ZA,NA\nZA,BW\n", {}, ["'NA' (line 1) was read as a node's name"]),
        ("1,2\n2,3\n3,4\nTotal,9\n", {}, ["except 'Total' (line 4)"]),
        ("1 2\n#2 3\n3 4\n", {}, ["1 comment (line 2)"]),
        ("a,é\n".encode("cp1252"), {}, ["Line 1 is not UTF-8"]),
        ("# Nodes: 4 Edges: 3\n1 2\n", {}, ["announces 3 edges but lists 1"]),
    ],
)
def test_nothing_is_silent(read, content, options, phrases):
    report = read(content, **options).report
    assert [phrase for phrase in phrases if phrase not in report] == []


WEIGHTED = {"weighted": True}


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("", {}, "is empty"),
        ("# a\n", {}, "has no data"),
        ("source,target\n", {}, "no rows"),
        ("a\nb\n", {}, "line 1: an edge needs two nodes"),
        ("V1,V2,V3\n1,,\n", {}, "line 2: an edge needs two nodes"),
        ("a a\n", {}, "no edge between two different"),
        ("1 2\n\n2 3\n3\n", {}, "line 4: '3' has no partner"),
        ("a,b\nb,c\n,c\n", {}, "line 3: a node is missing"),
        ("a,b\nb,c\nc;d\n", {}, "line 3: .* one separator"),
        ("Al Bo\nBo Cy\nMary Ann Bo\n", {}, "line 3: 3 columns.*quotes"),
        ("from,to,weight\na,b,1\nb,c,1,5\n", {}, "line 3: more than 3 columns"),
        ("1 2\n" * 300 + "1 2 3 4 5\n", {}, "line 301: more than 2 columns"),
        ('a,b\n"b,c\nc,d\n', {}, "line 2: a quote is not closed"),
        ('from,to,note\na,b,"x\nb,c,y\nc,d,"z\n', {}, "line 2: a quote is not closed"),
        ("1,2\n2,NA\n", {}, "line 2: 'NA' is not a node"),
        ("a,b\n#REF!,b\n", {}, "line 2: '#REF!' is not a node"),
        ("1.23457E+11,2\n2,3\n", {}, "line 1: .* rounded"),
        ("0,1,1,0\n1,0,1,0\n1,1,0,1\n0,0,1,0\n", {}, "--format matrix"),
        (",a,b,c\na,0,1,1\nb,1,0,0\nc,1,0,0\n", {}, "--format matrix"),
        (
            "31220 15 16\n31240 16 17\n",
            {},
            "line 1: column 3 seems to hold nodes.*--source-column 2",
        ),
        ("Mary Ann Lee Bo\nLee Bo Al Li\n", {}, "column 3 seems to hold nodes.*quotes"),
        ("Mary Ann Bo\nAl Bo\nBo Cy\n", {}, "line 1: 3 columns"),
        ("from,to\n1,2,5\n2,3,5\n", {}, "line 2: more than 2 columns"),
        ("(1, 2)\n(2, 3)\n", {}, "line 1: .* piece of a tuple"),
        ("1 2\n3,4\n", {}, "line 1: .* one separator"),
        ("ward,nurse,patient\n1,2,3\n", {}, "unclear which .* --source-column"),
        ("from,to,time\na,b,20\n", WEIGHTED, "unclear which .* --weight-column"),
        ("a b\n", WEIGHTED, "no column of weights"),
        (CSV, {"weight_column": "minutes"}, "no single column 'minutes'"),
        (CSV, {"source_column": 1}, "both --source-column and --target-column"),
        ("a b 1\nb c x\n", WEIGHTED, "line 2: the weight 'x' is not a number"),
        ("a b 1\nb c -1\n", WEIGHTED, "line 2: .* weight -1"),
        ("a b 1\nb c nan\n", WEIGHTED, "line 2: .* weight nan"),
        ("a b 1\nb a 2\n", WEIGHTED, "line 2: .* weight 2, but 1 earlier.*--repeats"),
        ("a;b;1,234\n", WEIGHTED, "line 1: .* --decimal"),
        ("a;b;1.234\n", WEIGHTED, "line 1: .* --decimal"),
        ("a;b;1,5\nb;c;2,5\nc;d;2.5\n", WEIGHTED, "line 3: .* lacks the decimal comma"),
        ("% sym unweighted\n1 2\n", {"directed": True}, "undirected by its own account"),
        ("% sym dynamic\n1 2 -1 5\n", {}, "dynamic"),
        ('{"nodes": []}', {}, "looks like JSON"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), {}, "not text"),
        (gzip.compress(CSV.encode(), mtime=0)[:-9], {}, "damaged or cut-off"),
        (CSV, {"encoding": "klingon"}, "encoding 'klingon' is unknown"),
        (CSV, {"encoding": "ascii"}, "line 2: this is not ascii"),
    ],
)
def test_refusals_name_the_file_the_line_and_the_fix(read, content, options, message):
    with pytest.raises(FadeoutError, match=rf"contacts\.csv: .*{message}"):
        read(content, **options)


@pytest.mark.parametrize(("decimal", "weight"), [("comma", 1.234), ("point", 1234)])
def test_an_ambiguous_decimal_mark_can_be_named(read, decimal, weight):
    assert read("a;b;1,234\n", weighted=True, decimal=decimal).edges == {("a", "b"): weight}


def test_snap_declares_direction(read):
    text = "# Directed graph: x.txt\n# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n5\t0\n5\t9\n"
    assert set(read(text).edges) == {("5", "0"), ("5", "9")}
    assert "although the input declares" in read(text, directed=False).report


def test_gephi_declares_direction(read):
    assert set(read("Source,Target,Type,Id\nb,a,Directed,0\n").edges) == {("b", "a")}


def test_konect_declares_weights_and_isolated_nodes(read):
    reading = read("% asym posweighted\n% 2 4 4\n2 1 0.5 1200000000\n2 3 2 1200000001\n")
    assert reading.edges == {("2", "1"): 0.5, ("2", "3"): 2}
    assert reading.network.nodes == 4


def test_konect_signs_are_not_weights(read):
    assert read("% sym signed\n1 2 -1\n").edges == {("1", "2"): 1}


def test_konect_two_mode_sides_are_different_nodes(read):
    reading = read("% bip unweighted\n% 3 2 3\n1 1\n1 2\n2 1\n")
    assert set(reading.edges) == {("L1", "R1"), ("L1", "R2"), ("L2", "R1")}
    assert reading.nodes == {"L1", "L2", "R1", "R2", "R3"}
