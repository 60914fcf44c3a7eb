import pytest

from fadeout import read_network


class Reading:
    """A network as plain values, with the reader's report."""

    def __init__(self, network, notes):
        self.network = network
        self.report = "\n".join(notes)
        self.nodes = set(network.labels)
        matrix = network.with_node_rates(None, None).rate_matrix().tocoo()
        named = zip(matrix.row, matrix.col, matrix.data, strict=True)
        arcs = {(network.labels[u], network.labels[v]): weight for u, v, weight in named}
        self.edges = {ends: w for ends, w in arcs.items() if network.directed or ends[0] < ends[1]}


@pytest.fixture(scope="session")
def read_source():
    return lambda source, **options: Reading(*read_network(source, **options))


@pytest.fixture(scope="session")
def read(tmp_path_factory, read_source):
    """Save text or bytes under a name, and read it."""
    folder = tmp_path_factory.mktemp("files")

    def save_and_read(content, name="contacts.csv", **options):
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_source(folder / name, **options)

    return save_and_read
