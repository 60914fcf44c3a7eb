import json

import networkx as nx
import pytest
from click.testing import CliRunner

from fadeout import FadeoutError, read_network
from fadeout.cli import main
from fadeout.readers.load import network_of
from fadeout.studies.config.study import expand_study

TABLE = "Recovery rate,node,infectiousness\n2,Cy,1\n0.5,Al,3\n1,Bo,1\n"


@pytest.fixture
def edges(save):
    return save("Al,Bo\nBo,Cy\n", "edges.csv")


def graph(**rates):
    made = nx.path_graph(["Al", "Bo", "Cy"])
    nx.set_node_attributes(made, rates, "gamma")
    return made


def test_rates_come_from_a_table_only_when_asked(read_source, edges, save):
    unasked = read_source(edges, node_table=save(TABLE))
    assert unasked.network.recovery is None
    assert "give --recovery-column 'Recovery rate'" in unasked.report
    network = read_source(edges, node_table=save(TABLE), recovery_column="Recovery rate").network
    assert network.recovery.tolist() == [0.5, 1, 2]
    assert network.infectiousness.tolist() == [3, 1, 1]


def test_rates_come_from_a_graph_only_when_asked(read_source, save):
    source = graph(Al=0.5, Bo=1, Cy=2)
    assert read_source(source).network.recovery is None
    assert "give --recovery-column gamma" in read_source(source).report
    table = save("node,susceptibility\nAl,1\nBo,2\nCy,3\n")
    network = read_source(source, recovery_column="gamma", node_table=table).network
    assert (network.recovery.tolist(), network.susceptibility.tolist()) == ([0.5, 1, 2], [1, 2, 3])


def test_a_length_of_time_is_pointed_out(read_source, edges, save):
    table = save("who,infectious_period\nAl,5\nBo,7\nCy,9\n")
    reading = read_source(edges, node_table=table, recovery_column="infectious_period")
    assert "give 1 over it" in reading.report


@pytest.mark.parametrize("rate", ["0", "-1", "inf", "nan"])
def test_a_rate_must_be_above_zero(edges, save, rate):
    table = save(TABLE.replace("0.5", rate))
    with pytest.raises(FadeoutError, match=f"line 3: the recovery rate is {rate}.*above 0"):
        read_network(edges, node_table=table, recovery_column="recovery_rate")
    with pytest.raises(FadeoutError, match=f"node 'Bo' has the recovery rate {rate}.*above 0"):
        read_network(graph(Al=1, Bo=float(rate), Cy=1), recovery_column="gamma")


def test_no_node_is_given_a_rate_silently(edges, save):
    for source, table, message in [
        (edges, None, "needs a --node-table"),
        (edges, TABLE, "no single column 'gamma'"),
        (edges, "Al,1,1\nBo,1,1\nCy,1,1\n", "add a header"),
        (graph(), None, "no attribute 'gamma'"),
        (graph(Al=1, Bo=1), None, "node 'Cy' has no gamma"),
        (graph(Al=1, Bo=1, Cy=1), "node\nAl\nBo\nCy\nDi\n", "'Di', which have no recovery"),
    ]:
        with pytest.raises(FadeoutError, match=message):
            read_network(source, recovery_column="gamma", node_table=table and save(table))


@pytest.mark.parametrize("name", ["a.graphml", "a.gml"])
def test_a_written_network_keeps_them(edges, save, tmp_path, name):
    options = [str(edges), "--node-table", str(save(TABLE)), "--recovery-column", "recovery rate"]
    out = str(tmp_path / name)
    result = CliRunner().invoke(main, ["network", *options, "--out", out])
    assert "--recovery-column recovery" in result.stderr
    radii = [
        json.loads(CliRunner().invoke(main, ["describe", *each, "--json"]).stdout)[
            "spectral_radius"
        ]
        for each in (options, [out, "--recovery-column", "recovery"])
    ]
    # Al infects at 3 for 2 units of time, and Cy at 1 for half a unit.
    assert radii == pytest.approx([6.5**0.5] * 2)


def test_a_format_that_would_lose_them_is_refused(edges, save, tmp_path):
    table = save("node,gamma\nAl,1\nBo,2\nCy,3\n")
    options = [str(edges), "--node-table", str(table), "--recovery-column", "gamma"]
    result = CliRunner().invoke(main, ["network", *options, "--out", str(tmp_path / "a.net")])
    assert "cannot hold the nodes' rates" in result.stderr


def test_a_config_sweeps_the_column(edges, save):
    save("node,slow,fast\nAl,1,4\nBo,2,5\nCy,3,6\n", "people.csv")
    block = {"file": "edges.csv", "node_table": "people.csv", "recovery_column": ["slow", "fast"]}
    study = expand_study("rates", {"network": block, "r0": 2}, 0, [edges.parent])
    assert [network_of(point.spec, 0).recovery[0] for point in study.points] == [1, 4]
