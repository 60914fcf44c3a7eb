import re
import shlex

import pytest

from fadeout import FadeoutError, read_network
from fadeout.cli import describe
from fadeout.networks.file_options import FileOptions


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


def options_in(advice):
    """The first options that a message offers, as the command line would take them."""
    value = r"""(?: (?:"[^"]*"|[\w+]+(?:\.\w+)*))?"""
    flag = rf"--(?:(?:format|where|member|[a-z]+-column){value}|[a-z-]+)"
    offer = re.search(rf"[Gg]ive ({flag}(?: {flag})*)", advice)
    assert offer, f"no options are offered: {advice}"
    given = describe.make_context("describe", shlex.split(offer[1])).params
    return {key: given[key] for key in FileOptions.model_fields if given[key] is not None}


@pytest.fixture(scope="session")
def follow(read_source):
    """Read a file, doing what each refusal says. `advised` holds the options that it took."""

    def read_as_advised(source, **options):
        advised = {}
        while True:
            try:
                reading = read_source(source, **(options | advised))
            except FadeoutError as error:
                more = options_in(str(error))
                assert not more.items() <= advised.items(), f"this does not help: {error}"
                advised |= more
            else:
                reading.advised = advised
                return reading

    return read_as_advised


@pytest.fixture
def save(tmp_path):
    def to_file(content, name="contacts.csv"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return to_file
