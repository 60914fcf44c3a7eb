import hashlib
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest

from fadeout.errors import InputError
from fadeout.studies.engine.download import download
from tests.workflow.support import snakemake

CONTENT = b"2 1\n2\n1\n"
SHA256 = hashlib.sha256(CONTENT).hexdigest()


@pytest.fixture
def server(tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    (tmp_path / "served").write_bytes(CONTENT)
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path)
    with HTTPServer(("127.0.0.1", 0), handler) as http:
        threading.Thread(target=http.serve_forever, args=[0.01], daemon=True).start()
        yield f"http://127.0.0.1:{http.server_port}"
        http.shutdown()


@pytest.mark.slow
def test_the_explicit_target_saves_the_file_in_the_data_folder(server, tmp_path):
    snakemake(
        tmp_path, "download_pgp", "--config", f"pgp_url={server}/served", f"pgp_sha256={SHA256}"
    )
    assert (tmp_path / "data/PGPgiantcompo.graph").read_bytes() == CONTENT


@pytest.mark.parametrize(("name", "message"), [("served", "has SHA-256"), ("absent", "404")])
def test_a_wrong_or_failed_download_saves_nothing(server, tmp_path, name, message):
    with pytest.raises(InputError, match=message):
        download(f"{server}/{name}", "0" * 64, tmp_path / "data/file")
    assert not (tmp_path / "data").exists()
