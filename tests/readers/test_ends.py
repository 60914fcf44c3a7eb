"""Which columns are the ends: a table is read rightly or asked about, and never misread."""

import networkx as nx
import numpy as np
import pytest

from fadeout import FadeoutError

SIZES = (5, 6, 8, 12, 20, 50, 200, 1000, 5000)


def text(*columns, separator=" "):
    return "".join(separator.join(map(str, row)) + "\n" for row in zip(*columns, strict=True))


def edges(sources, targets):
    return {tuple(sorted((str(u), str(v)))) for u, v in zip(sources, targets, strict=True)}


def contacts(rng, rows):
    """Times and pairs. The times run over the ids' own values."""
    people = int(rng.choice([6, 15, 40, 300]))
    first = rng.integers(people, size=rows)
    pairs = np.c_[first, (first + rng.integers(1, people, rows)) % people]
    if rng.random() < 0.5:  # Friends meet again and again.
        pairs = pairs[rng.integers(max(rows // 3, 5), size=rows)]
    if rng.random() < 0.5:
        pairs.sort(axis=1)
    lowest = int(rng.choice([0, 1, 100]))
    step = int(rng.choice([1, 1, 20]))
    times = lowest + step * np.sort(rng.integers(max(people // step, rows // 4, 3), size=rows))
    return times, *(pairs + lowest).T


def weighted_edges(rng, rows):
    people = max(rows // int(rng.choice([1, 3])), int((2 * rows) ** 0.5) + 2)
    pairs = np.array(nx.gnm_random_graph(people, rows, int(rng.integers(2**31))).edges) + 1
    if rng.random() < 0.5:
        rng.shuffle(pairs)
    weights = rng.geometric(0.3, rows) if rng.random() < 0.5 else rng.integers(1, people, rows)
    return *pairs.T, weights


def generated(layout, rng, rows):
    """The table's columns, and the position of the first end."""
    if layout == "i j weight":
        return weighted_edges(rng, rows), 0
    times, sources, targets = contacts(rng, rows)
    return ((times, sources, targets), 1) if layout == "t i j" else ((sources, targets, times), 0)


@pytest.mark.slow
@pytest.mark.parametrize("layout", ["t i j", "i j t", "i j weight"])
@pytest.mark.parametrize("rows", SIZES)
def test_no_list_is_silently_misread(read, layout, rows):
    tables = 40 if rows < 1000 else 6
    unasked = 0
    for seed in range(tables):
        columns, first = generated(layout, np.random.default_rng([rows, seed]), rows)
        content = text(*columns, separator=" ,\t"[seed % 3])
        try:
            reading = read(content)
            unasked += 1
        except FadeoutError as error:
            assert f"--source-column {first + 1} --target-column {first + 2}" in str(error)
            reading = read(content, source_column=first + 1, target_column=first + 2)
        assert set(reading.edges) == edges(*columns[first : first + 2]), content
    if rows >= 200:
        # Times that are spread just like the ids of people who seldom meet twice stay unclear.
        assert unasked >= (0.5 if layout == "t i j" else 0.9) * tables


@pytest.fixture(scope="module")
def log():
    """A day in a school: 300 contacts among 30 pupils in 3 classes."""
    rng = np.random.default_rng(1)
    friends = np.array(nx.gnm_random_graph(30, 80, 1).edges)
    i, j = friends[rng.integers(80, size=300)].T + 1
    return {
        "i": i,
        "j": j,
        "step": np.sort(rng.integers(1, 60, 300)),
        "metres": rng.integers(1, 30, 300),
        "class": np.array(["A", "B", "C"])[np.arange(31) % 3],
        "name": np.array([f"{a}{b}" for a in "BDKLMS" for b in ("al", "en", "im", "o", "ut", "y")]),
    }


LAYOUTS = {
    "steps": lambda d: [d["step"], d["i"], d["j"], d["metres"]],
    "classes": lambda d: [20 * d["step"], d["i"], d["j"], d["class"][d["i"]], d["class"][d["j"]]],
    "newest first": lambda d: [99 - d["step"], d["i"], d["j"]],
    "two days": lambda d: [np.r_[d["step"][::2], d["step"][1::2]], d["i"], d["j"]],
    "Unix milliseconds": lambda d: [1_600_000_000_000 + 7 * d["step"], d["i"], d["j"]],
    "fractions": lambda d: [d["step"] / 8, d["i"], d["j"]],
    "dates": lambda d: [[f"2024-03-01T08:{s:02}" for s in d["step"]], d["i"], d["j"]],
    "row numbers": lambda d: [range(300), d["i"], d["j"]],
}
DOUBTFUL_LAYOUTS = {
    "times out of order": lambda d: [d["metres"], d["i"], d["j"]],
    "day and time": lambda d: [1 + d["step"] // 30, 20 * d["step"], d["i"], d["j"]],
    "start and end": lambda d: [20 * d["step"], 20 * d["step"] + 40, d["i"], d["j"]],
    "date and time": lambda d: [
        ["2024-03-01"] * 300,
        [f"08:{step:02}" for step in d["step"]],
        d["i"],
        d["j"],
    ],
    "a place first": lambda d: [d["class"][d["metres"]], d["i"], d["j"]],
    "classes between": lambda d: [d["i"], d["class"][d["i"]], d["j"], d["class"][d["j"]]],
    "a relation between": lambda d: [d["i"], ["meets"] * 300, d["j"]],
}
USUAL_LAYOUTS = {
    "classes": lambda d: [d["i"], d["j"], d["class"][d["i"]], d["class"][d["j"]]],
    "start and end": lambda d: [d["i"], d["j"], d["step"], d["step"] + 2],
    "a flag": lambda d: [d["i"], d["j"], d["metres"] % 2],
    "signs": lambda d: [d["i"], d["j"], 1 - 2 * (d["metres"] % 2)],
    "a gap in the middle": lambda d: [d["i"], d["j"], np.where(d["step"] % 5, "", "x"), d["step"]],
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_time_in_front_is_recognised_and_reported(read, log, layout):
    reading = read(text(*LAYOUTS[layout](log)))
    assert set(reading.edges) == edges(log["i"], log["j"])
    assert "Took the rows as time, node, node" in reading.report


@pytest.mark.parametrize("layout", DOUBTFUL_LAYOUTS)
@pytest.mark.parametrize("named", [False, True])
def test_other_layouts_are_reached_by_following_the_advice(follow, save, log, layout, named):
    columns = DOUBTFUL_LAYOUTS[layout](log)
    names = log["name"] if named else np.arange(31)
    columns = [names[each] if each is log["i"] or each is log["j"] else each for each in columns]
    assert set(follow(save(text(*columns))).edges) == edges(names[log["i"]], names[log["j"]])


@pytest.mark.parametrize("layout", USUAL_LAYOUTS)
def test_what_follows_the_ends_raises_no_question(read, log, layout):
    content = text(*USUAL_LAYOUTS[layout](log), separator=",")
    assert set(read(content).edges) == edges(log["i"], log["j"])


@pytest.mark.parametrize(
    ("header", "layout"),
    [
        ("V1,V2,V3,V4", LAYOUTS["steps"]),
        ("step,who,whom,metres", LAYOUTS["steps"]),
        ("t,id,met,class1,class2", LAYOUTS["classes"]),
        ("t,id1,id2,class1,class2", LAYOUTS["classes"]),
        ("id,met,metres", lambda d: [d["i"], d["j"], d["metres"]]),
        (",0,1,2", lambda d: [range(300), d["step"], d["i"], d["j"]]),
        ("from,to,who,whom", DOUBTFUL_LAYOUTS["date and time"]),
        ("who,whom,class1,class2", USUAL_LAYOUTS["classes"]),
        ("Unnamed: 0,0,1", LAYOUTS["row numbers"]),
        (",0,1", LAYOUTS["row numbers"]),
        ("0,1", lambda d: [d["i"] + 10, d["j"] + 10]),
    ],
)
def test_a_header_that_misleads(follow, save, log, header, layout):
    shift = 10 * (header == "0,1")
    reading = follow(save(f"{header}\n{text(*layout(log), separator=',')}"))
    assert set(reading.edges) == edges(log["i"] + shift, log["j"] + shift)


def test_a_large_list_is_judged_by_rows_from_all_through_it(read):
    """The first 12,000 rows are one hub's, and alone would say nothing."""
    rng = np.random.default_rng(2)
    sources = np.r_[np.ones(12_000, int), np.sort(rng.integers(2, 12_000, 60_000))]
    targets = np.r_[np.arange(2, 12_002), sources[12_000:] + rng.integers(1, 900, 60_000)]
    reading = read(text(sources, targets, rng.integers(1, 12_000, 72_000)))
    assert set(reading.edges) == edges(sources, targets)


def test_sorted_ratings_of_items_by_users_are_not_times(read):
    rng = np.random.default_rng(3)
    pairs = np.argwhere(rng.random((30, 40)) < 0.2) + np.array([1, 101])
    assert set(read(text(*pairs.T, rng.integers(1, 6, len(pairs)))).edges) == edges(*pairs.T)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("1 101 102\n2 102 103\n3 101 103\n", edges([101, 102, 101], [102, 103, 103])),
        ("a pp b\nb pp c\nc pd a\n", edges("abc", "bca")),
        ("1,2,7\n2,3,\n3,4,8\n", edges("123", "234")),
        ("1 2 3\n2 3 1\n3 1 2\n", edges("123", "231")),
    ],
)
def test_tables_of_three_rows(follow, save, content, expected):
    assert set(follow(save(content)).edges) == expected


def test_asking_for_weights_settles_a_short_list(read):
    content = "1 2 5\n1 3 2\n2 3 4\n3 4 1\n4 5 2\n"
    assert read(content, weighted=True).edges["1", "2"] == 5


def test_a_time_is_not_taken_for_the_weight(read, log):
    with pytest.raises(FadeoutError, match=r"column 1 rises like a time.*--repeats sum"):
        read(text(*LAYOUTS["steps"](log)), weighted=True)


HOUSEHOLDS = [("A", 1, "A", 2), ("A", 2, "A", 3), ("B", 1, "B", 2), ("A", 1, "B", 1)]
MEMBERS = {("A_1", "A_2"), ("A_2", "A_3"), ("B_1", "B_2"), ("A_1", "B_1")}


@pytest.mark.parametrize(
    ("header", "order"),
    [
        ("h1,m1,h2,m2\n", (0, 1, 2, 3)),
        ("house_a,house_b,member_a,member_b\n", (0, 2, 1, 3)),
        ("", (0, 1, 2, 3)),
    ],
)
def test_nodes_named_by_two_columns_are_advised(follow, save, header, order):
    columns = np.array(HOUSEHOLDS).T[list(order)]
    assert set(follow(save(header + text(*columns, separator=","))).edges) == MEMBERS


@pytest.mark.parametrize("ends", [("1+2", "3+4"), ("1,2", "3, 4"), ([1, 2], (3, 4))])
def test_ways_to_join_columns(read, ends):
    content = text(*np.array(HOUSEHOLDS).T).replace("A 2 A", "A 2.0 A")
    assert set(read(content, source_column=ends[0], target_column=ends[1]).edges) == MEMBERS


@pytest.mark.parametrize(
    ("content", "target", "message"),
    [
        ("a_b,c,a,b_c\n", "3+4", "two different nodes get one name"),
        ("A,1,A,2\nA,NA,B,1\n", "3+4", "line 2: a part of a node's name is missing"),
        ("A,1,A,2\n", "3", "equally many"),
    ],
)
def test_joined_names_that_would_merge_nodes_are_refused(read, content, target, message):
    with pytest.raises(FadeoutError, match=message):
        read(content, source_column="1+2", target_column=target)


@pytest.mark.parametrize(
    "rows", ["1 2 5/1 3 2/2 3 4/3 4 1/4 5 2", "1 2 3/2 3 1/3 4 2/4 5 1/5 6 2/6 1 4"]
)
def test_a_short_list_with_whole_weights_needs_no_option(read, rows):
    reading = read(rows.replace("/", "\n"))
    assert set(reading.edges) == edges(*np.array([row.split() for row in rows.split("/")]).T[:2])
    assert "Took the first two columns as the nodes" in reading.report


@pytest.mark.parametrize("ends", ["tail,head", "head,tail", "vertex.tail,vertex.head"])
def test_tail_and_head_are_ends_in_the_order_given(read, ends):
    reading = read(f"onset,terminus,{ends}\n1,2,7,8\n2,3,9,8\n", directed=True)
    assert set(reading.edges) == {("7", "8"), ("9", "8")}
