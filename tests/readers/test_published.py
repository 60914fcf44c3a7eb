"""Real contact data as it is downloaded, and small files that stand for kinds of it."""

import pytest

from fadeout import FadeoutError


@pytest.fixture(scope="module")
def shared(shared_networks):
    return shared_networks.parent


@pytest.mark.parametrize(
    ("name", "nodes", "edges", "advised"),
    [
        ("hospital_lyon_contacts.dat", 75, 1139, False),
        ("primaryschool.csv", 242, 8317, False),
        ("highschool_2012.csv", 180, 2220, False),
        ("HighSchool2013_proximity_net.csv", 327, 5818, False),
        ("workplace_InVS15_tij.dat", 217, 4274, False),
        ("ht2009_contact_list.dat", 113, 2196, False),
        ("salathe_school.txt", 788, 118291, False),
        ("tnet_malawi_pilot.csv", 86, 347, False),
        ("out.sociopatterns-infectious", 410, 2765, False),
        ("Kissler_DataS1.csv", 469, 8277, False),
        ("fb_friends.csv", 800, 6418, False),
        ("Network_517.graphml", 255, 929, False),
        ("Network_743.graphml", 280, 2792, False),
        ("CA-GrQc.txt", 5242, 2 * 14484, False),  # It declares itself directed.
        ("facebook_combined.txt", 4039, 88234, False),
        ("routes.dat", 3425, 37594, True),
    ],
)
def test_contact_data(follow, shared, name, nodes, edges, advised):
    reading = follow(shared / "contacts" / f"{name}.gz")
    assert (reading.network.nodes, reading.network.edges) == (nodes, edges)
    assert bool(reading.advised) == advised


@pytest.mark.parametrize(
    ("name", "nodes", "edges"),
    [
        ("steps_first.csv", 6, 6),
        ("time_equals_id.txt", 4, 5),
        ("sentinel_ids.csv", 4, 3),
        ("every_pair_with_tie.csv", 4, 3),
        ("matrix_with_header.csv", 4, 4),
        ("matrix_with_na.csv", 3, 3),
        ("default_weight.graphml", 3, 2),
        ("directed_as_1.graphml", 3, 2),
        ("ucinet.dl", 4, 4),
        ("empty_cells.csv", 4, 4),
        ("pandas_index.csv", 4, 4),
        ("adjacency_list.txt", 4, 4),
        ("two_column_names.csv", 6, 4),
        ("pair.gexf", 2, 1),
        ("nan_attribute.gml", 2, 1),
        ("comment.gml", 2, 1),
        ("unsigned.mtx", 2, 1),
        ("some_pairs_with_tie.txt", 20, 15),
        ("gephi_1_0.gexf", 3, 2),
        ("mixed_attribute.gexf", 3, 2),
        ("attribute_named_key.gexf", 3, 2),
        ("mutual_edge.gexf", 3, 3),
        ("labels_equals.dl", 3, 2),
        ("statnet_spells.csv", 6, 5),
        ("names_and_minus_one.csv", 4, 5),
    ],
)
def test_small_files(follow, shared, name, nodes, edges):
    network = follow(shared / "faults" / name).network
    assert (network.nodes, network.edges) == (nodes, edges)


def test_airport_numbers_have_gaps_that_are_not_one_airport(read_source, shared):
    with pytest.raises(FadeoutError, match=r"N' is not a node.*--skip-unpaired"):
        read_source(shared / "contacts/routes.dat.gz", source_column=4, target_column=6)
