"""Row filters, and the rows that need one: codes for nobody, and pairs with no tie."""

import json
from itertools import combinations, product

import networkx as nx
import pytest
from click.testing import CliRunner

from fadeout import FadeoutError
from fadeout.cli import main
from fadeout.readers.load import network_of
from fadeout.studies.config.study import expand_study

LOG = """time,from,to,Distance (m),rssi,place
2024-03-01 08:00,a,b,2.5,-60,ward
2024-03-01 12:30,b,c,10,-80,day and night
2024-03-02 08:15,c,d,9,-79,ward
2024-03-03 00:00,d,e,NA,-95,
"""


@pytest.mark.parametrize(
    ("where", "edges"),
    [
        ("distance < 10", "ab cd"),
        ("distance<=1e1", "ab bc cd"),
        ("Distance (m) = 10.0", "bc"),
        ("rssi > -80", "ab cd"),
        ("rssi ≥ −80", "ab bc cd"),
        ("column 5 != -80", "ab cd de"),
        ("5 == -80", "bc"),
        ("-90 < rssi <= -79", "bc cd"),
        ("distance < 10 AND rssi < -70", "cd"),
        (["distance < 10", "rssi < -70"], "cd"),
        ("place = ward", "ab cd"),
        ("place = 'day and night'", "bc"),
        ("place != ward", "bc de"),
        ("time <= 2024-03-02", "ab bc cd"),
        ("time < 2024-03-01T12:30", "ab"),
        ("08:00 <= time < 9:00", "ab cd"),
    ],
)
def test_rows_that_are_kept(read, where, edges):
    reading = read(LOG, where=where)
    assert set(reading.edges) == set(map(tuple, edges.split()))
    assert reading.nodes == set(edges) - {" "}


def test_the_report_counts_rows_and_missing_values(read):
    assert (
        "Kept 2 of 4 rows where 'distance < 10'; 1 had no" in read(LOG, where="distance<10").report
    )


def test_decimal_commas_are_compared_as_numbers(read):
    assert set(read("a;b;9,5\nb;c;10,5\n", where="3 < 10").edges) == {("a", "b")}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"where": "distance"}, "not understood"),
        ({"where": "distance < 5 or rssi > -70"}, "not understood"),
        ({"where": "distance < 5 and"}, "not understood"),
        ({"where": "1 < distance > 5"}, "not understood"),
        ({"where": "distance < 2*5"}, "Give a number"),
        ({"where": "distance < rssi"}, "Give a number"),
        ({"where": "distance < 2,5"}, "decimal point"),
        ({"where": "len(place) < 9"}, "no single column"),
        ({"where": "place < 9"}, "line 2: the filtered value 'ward' is not a number"),
        ({"where": "rssi < 08:00"}, "line 2: '-60' is not a date"),
        ({"where": "place != Ward"}, "no row has .* 'Ward'"),
        ({"where": "distance > 99"}, "no row is left"),
        ({"where": "distance < cutoff"}, "Give both"),
        ({"where": "distance < 5", "cutoff": 3}, "Give both"),
        ({"where": "distance < 5", "format": "matrix"}, "Leave out --where"),
    ],
)
def test_a_filter_that_cannot_be_meant_is_refused(read, options, message):
    with pytest.raises(FadeoutError, match=message):
        read(LOG, **options)


def test_a_graph_is_filtered_by_its_edge_attributes(read_source):
    graph = nx.Graph([(1, 2, {"metres": 3}), (2, 3, {"metres": 30})])
    reading = read_source(graph, where="metres < 10")
    assert (set(reading.edges), reading.network.nodes) == ({("1", "2")}, 3)


def test_filters_on_the_command_line_add_up(save):
    filters = ["--where", "distance < cutoff", "--cutoff", "10", "--where", "rssi < -70"]
    result = CliRunner().invoke(main, ["describe", str(save(LOG)), *filters, "--json"])
    assert json.loads(result.stdout)["edges"] == 1


def test_a_config_sweeps_the_cutoff(save):
    network = {"file": "contacts.csv", "where": "distance < cutoff", "cutoff": [5, "1e1", 20]}
    study = expand_study("near", {"network": network, "r0": 2}, 0, [save(LOG).parent])
    assert study.axes() == ["cutoff"]
    assert len({point.key for point in study.points}) == 3
    assert [network_of(point.spec, 0).edges for point in study.points] == [1, 2, 3]


def test_a_config_with_a_wrong_filter_is_refused_at_once(save):
    block = {"network": {"file": "contacts.csv", "where": "near"}, "r0": 2}
    with pytest.raises(FadeoutError, match=r"studies\.near\.network: the filter 'near'"):
        expand_study("near", block, 0, [save(LOG).parent])


@pytest.mark.parametrize("nobody", ["", "NA", "\\N", "nan", "-1", "-99", "-1.0"])
@pytest.mark.parametrize("header", ["", "time,id1,id2\n"])
def test_rows_with_no_partner_are_asked_about_and_can_be_skipped(follow, save, header, nobody):
    rows = f"20,1,2\n20,3,{nobody}\n40,2,3\n40,4,{nobody}\n60,3,1\n80,2,{nobody}\n"
    ends = {} if header else {"source_column": 2, "target_column": 3}
    reading = follow(save(header + rows), **ends)
    assert set(reading.edges) == {("1", "2"), ("2", "3"), ("1", "3")}
    assert reading.advised


def test_a_filter_on_something_else_does_not_let_codes_in(follow, save):
    path = save("a,b,w\n1,2,-60\n1,-1,0\n2,3,-90\n3,-2,-70\n3,4,-70\n")
    reading = follow(path, where="w > -80 and b != -1")
    assert set(reading.edges) == {("1", "2"), ("3", "4")}


def test_a_code_for_an_unknown_source_is_asked_about(follow, save):
    path = save("infector,infectee\n-1,1\n-1,2\n1,3\n2,4\n3,5\n")
    assert follow(path).network.edges == 3


@pytest.mark.parametrize("nobody", ["NA", "None", "-"])
def test_a_mark_for_nobody_among_names_does_not_become_a_hub(follow, read, save, nobody):
    content = f"Al,Bo\nBo,{nobody}\nCy,{nobody}\n"
    assert follow(save(content)).nodes == {"Al", "Bo"}
    assert nobody in read(content, skip_unpaired=False).nodes


def test_namibia_is_a_country(read):
    assert "NA" in read("ZA,NA\nBW,NA\n").nodes


def test_negative_ids_can_be_nodes(read):
    assert read("".join(f"{n} {n + 1}\n" for n in range(-2, 5))).network.nodes == 8
    assert read("-7 -8\n-8 -9\n-9 1\n").network.nodes == 4
    assert read("1 -5\n2 -5\n1 2\n", where="2 >= -5").network.nodes == 3


PATH = {("1", "2"), ("2", "3"), ("3", "4"), ("4", "5")}


@pytest.mark.parametrize(
    ("header", "pairs", "yes", "no"),
    [
        ("", combinations("12345", 2), "1", "0"),
        ("Var1,Var2,Freq\n", product("12345", repeat=2), "7", "0"),
        ("from,to,knows\n", combinations("12345", 2), "TRUE", "FALSE"),
        ("from,to,weight\n", combinations("12345", 2), "0.5", "0.0"),
        ("ego,alter,tie\n", [*sorted(PATH), ("1", "5")], "1", "0"),
        ("from,to,n\n", [*combinations("12345", 2), *combinations("6789", 2)], "1", "0"),
    ],
)
def test_pairs_with_no_tie_are_asked_about(follow, read, save, header, pairs, yes, no):
    rows = [f"{u},{v},{yes if tuple(sorted((u, v))) in PATH else no}\n" for u, v in pairs]
    content = header + "".join(rows)
    ends = {"source_column": 1, "target_column": 2}
    assert set(follow(save(content), **ends).edges) == PATH
    assert read(content, weighted=False, **ends).network.edges > len(PATH)


def test_missing_weights_can_be_zero(follow, save):
    reading = follow(save("from,to,weight\na,b,2\nb,c,NA\nc,d,\n"), weighted=True)
    assert (reading.edges, reading.network.nodes) == ({("a", "b"): 2}, 4)


@pytest.mark.parametrize(
    "days",
    [
        ("2024/02/28", "2024/03/01", "2024/03/25"),
        ("28 Feb 2024", "1 Mar 2024", "25 March 2024"),
        ("28.02.2024", "01.03.2024", "25.03.2024"),
        ("2/28/24 23:59", "3/1/24 0:00", "3/25/24 8:00"),
        ('"Feb 28, 2024"', '"Friday, March 1, 2024"', "25-Mar-24"),
    ],
)
@pytest.mark.parametrize("first", ["2024-03-01", "2024/03/01", "1 Mar 2024"])
def test_dates_as_people_write_them(read, days, first):
    content = "date,from,to\n{},a,b\n{},b,c\n{},c,d\n".format(*days)
    assert set(read(content, where=f"{first} <= date < 25.03.2024").edges) == {("b", "c")}


def test_only_a_day_and_month_that_could_be_swapped_are_asked_about(read):
    content = "date,from,to\n01/03/2024 08:00,a,b\n02/04/2024 14:00,b,c\n"
    with pytest.raises(FadeoutError, match=r"line 2: .*--date-order dmy or --date-order mdy"):
        read(content, where="date > 2024-02-15")
    with pytest.raises(FadeoutError, match="in the filter, '05/03/2024' may be 5 March"):
        read(content, where="date > 05/03/2024")
    assert read(content, where="date < 05/03/2024", date_order="dmy").nodes == {"a", "b"}
    assert read(content, where="date > 12:00").nodes == {"b", "c"}
    assert read(content, where="date = 01/03/2024 08:00").nodes == {"a", "b"}
