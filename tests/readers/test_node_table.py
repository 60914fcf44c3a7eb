import pytest

from fadeout import FadeoutError
from fadeout.infection.names import Names
from fadeout.infection.vaccinating.node_lists import read_node_list

ROWS = "Zoë,1.5,2\nAl,0.5,1\nBo,1,0.25\n"
TABLE = "node,infectiousness,susceptibility\n" + ROWS


@pytest.fixture
def read_table(read, tmp_path):
    def with_table(content):
        path = tmp_path / "people.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read("Al,Bo\nBo,Zoë\n", node_table=path)

    return with_table


@pytest.mark.parametrize(
    "content",
    [
        TABLE,
        ROWS,
        TABLE.encode("utf-16"),
        TABLE.encode("cp1252"),
        "List of nodes\n\n" + TABLE.replace(",", ";").replace(".", ","),
        TABLE.replace("node", "person") + "Al,0.5,1\n",
        "Susceptibility,Id,Label,INFECTIOUSNESS\n2,1,Zoë,1.5\n1,2,Al,0.5\n0.25,3,Bo,1\n",
    ],
)
def test_rates_reach_the_right_nodes(read_table, content):
    network = read_table(content).network
    assert network.labels == ["Al", "Bo", "Zoë"]
    assert network.infectiousness.tolist() == [0.5, 1, 1.5]
    assert network.susceptibility.tolist() == [1, 0.25, 2]


def test_a_node_with_no_edge_is_kept_and_reported(read_table):
    reading = read_table("name,susceptibility,age\nCy,9,1\nAl,1,1\nBo,2,1\nZoë,3,1\n")
    assert reading.network.susceptibility.tolist() == [1, 2, 3, 9]
    assert reading.network.infectiousness is None
    assert reading.network.rate_matrix().shape == (4, 4)
    assert "1 isolated node: 'Cy'" in reading.report and "column 'age'" in reading.report


def test_a_plain_list_of_names_declares_nodes(read_table):
    assert read_table("node\nAl\nBo\nCy\nZoë\n").nodes == {"Al", "Bo", "Cy", "Zoë"}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (TABLE.replace("Bo", "Bob"), "no row for 1 node of the network: 'Bo'.*'Bob'"),
        (TABLE.replace("0.25", "-1"), "line 4: the susceptibility is -1"),
        (TABLE.replace("0.25", ""), "line 4: the susceptibility '' is not a number"),
        (TABLE + "Al,9,1\n", "line 5: this node had another infectiousness"),
        (TABLE + "Total,3,3.25\n", "'Total', which is not a node"),
        (TABLE.replace("infectiousness", "infectivity"), "Did you mean 'infectiousness'"),
        ("Al,1\nBo,2\nZoë,3\n", "line 1: .* Add a header"),
    ],
)
def test_refusals_name_the_table(read_table, content, message):
    with pytest.raises(FadeoutError, match=rf"people\.csv: .*{message}"):
        read_table(content)


@pytest.mark.parametrize("content", ["node\n", "# nobody\n"])
def test_an_empty_vaccination_list_gets_a_warning(read, save, content):
    notes = []
    chosen = read_node_list(save(content), Names(read("Al,Bo\n").network), notes)
    assert len(chosen) == 0 and "nobody is vaccinated" in notes[0]
