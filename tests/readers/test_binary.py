"""Archives, saved arrays, and binary formats that are only named."""

import gzip
import io
import pickle
import sqlite3
import tarfile
import zipfile

import numpy as np
import pytest
from scipy import sparse
from scipy.io import savemat

from fadeout import FadeoutError
from fadeout.support import limits

MATRIX = np.array([[0, 2, 0], [0, 0, 3], [0, 0, 0]])
LIST = "a b\nb c\n"


def written(save, *arguments, **options):
    content = io.BytesIO()
    save(content, *arguments, **options)
    return content.getvalue()


def as_bytes(content):
    return content.encode() if isinstance(content, str) else content


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def tarred(members, mode="w:bz2"):
    content = io.BytesIO()
    with tarfile.open(fileobj=content, mode=mode) as archive:
        for name, data in members.items():
            info = tarfile.TarInfo(name)
            info.size = len(as_bytes(data))
            archive.addfile(info, io.BytesIO(as_bytes(data)))
    return content.getvalue()


@pytest.mark.parametrize("pack", [zipped, tarred, lambda members: tarred(members, "w")])
@pytest.mark.parametrize(
    "members",
    [
        {"net.txt": LIST},
        {"d/net.txt": LIST, "__MACOSX/d/._net.txt": b"\0\5", "d/.DS_Store": b"\0", "d/README": "x"},
        {"k/out.k": "% sym unweighted\n" + LIST, "k/meta.k": "name: k", "k/ent.k.name": "a"},
        {"net.graph.gz": gzip.compress(b"3 2\n2\n1 3\n2\n", mtime=0), "readme.html": "<p>"},
        {"a.npy": written(np.save, MATRIX), "LICENSE.txt": "free"},
    ],
)
def test_an_archive_that_holds_one_network(read_source, save, tmp_path, pack, members):
    network = read_source(save(pack(members), "download")).network
    assert (network.nodes, network.edges) == (3, 2)
    assert [path.name for path in tmp_path.iterdir()] == ["download"]


NETZSCHLEUDER = {
    "edges.csv": "# source, target, weight\n0,1,2\n1,2,5\n",
    "nodes.csv": "# index, name, infected, _pos\n"
    + "".join(f'{n},{(n + 1) % 4},no,"array([{n}.5, 1.])"\n' for n in range(4)),
    "gprops.csv": "# prop_name, value\nname,ward\n",
}


def test_netzschleuder_keeps_its_isolated_nodes(read):
    reading = read(zipped(NETZSCHLEUDER), "ward.csv.zip", weighted=True)
    assert reading.edges == {("0", "1"): 2, ("1", "2"): 5}
    assert reading.nodes == set("0123")


def test_edges_can_be_read_without_a_faulty_table_beside_them(read):
    content = zipped({"ward_edges.csv": LIST, "ward_nodes.csv": "node\na\n"})
    with pytest.raises(FadeoutError, match=r"ward_nodes\.csv: has no row for 2 .*--member"):
        read(content)
    assert read(content, member="ward_edges.csv").network.edges == 2


def test_one_of_several_networks_must_be_chosen(read):
    content = tarred({"w/may.txt": LIST, "w/june.txt": "x y\n"})
    with pytest.raises(FadeoutError, match=r"'w/may\.txt', 'w/june\.txt'.*--member"):
        read(content)
    assert read(content, member="june.txt").nodes == {"x", "y"}


@pytest.mark.parametrize("name", ["citations.csv", "citation.txt", "licenses.csv", "rel.tsv"])
def test_a_network_named_like_a_document_is_not_passed_over(read, name):
    with pytest.raises(FadeoutError, match=f"several files: '{name}', 'firms.csv'"):
        read(zipped({name: LIST, "firms.csv": "id,year\n1,2001\n"}))
    assert read(zipped({name: LIST, "CITATION.txt": "Cite us"})).network.edges == 2
    assert read(zipped({name: "Cite us", "edges.csv": LIST})).network.edges == 2


def test_long_names_are_offered_whole(read):
    names = [f"{'long_' * 20}{day}" for day in (1, 2)]
    with pytest.raises(FadeoutError, match=f"'{names[0]}', '{names[1]}'"):
        read(tarred(dict.fromkeys(names, LIST)))
    with pytest.raises(FadeoutError, match=f"'{names[0]}', '{names[1]}'"):
        read(f"from,to,{','.join(names)}\na,b,1,2\n", weighted=True)


@pytest.mark.parametrize(
    ("content", "first"),
    [
        (written(np.save, MATRIX), 0),
        (written(np.save, np.asfortranarray(MATRIX.astype(">f2"))), 0),
        (written(np.savez_compressed, contacts=MATRIX, ages=np.arange(3)), 0),
        *(
            (written(sparse.save_npz, form(MATRIX)), 0)
            for form in (sparse.csr_array, sparse.csc_matrix, sparse.coo_array, sparse.dia_array)
        ),
        (written(savemat, {"A": MATRIX, "n": 3, "title": "ward"}), 1),
        (written(savemat, {"A": MATRIX.astype(float)}, format="4"), 1),
        (written(savemat, {"A": sparse.csc_array(MATRIX), "info": np.ones((3, 7))}), 1),
        (written(savemat, {"Problem": {"A": sparse.csc_array(MATRIX)}}, do_compression=True), 1),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else None,
)
def test_a_saved_matrix(read, content, first):
    a, b, c = map(str, range(first, first + 3))
    assert read(content, "a.mat").edges == {(a, b): 2, (b, c): 3}


def test_one_of_several_arrays_must_be_chosen(read):
    content = written(np.savez, by_age=MATRIX, edges=np.array([[1, 2], [2, 3], [3, 4], [4, 5]]))
    with pytest.raises(FadeoutError, match=r"'by_age', 'edges'.*--member"):
        read(content)
    assert read(content, member="edges").network.edges == 4


def test_an_array_of_objects_is_not_unpickled(read, monkeypatch):
    objects = np.array([{"a": 1}], object)
    contents = [written(np.save, objects), written(np.savez, a=objects), pickle.dumps([(1, 2)])]
    for name in ("load", "loads"):
        monkeypatch.setattr(pickle, name, lambda *_, **__: pytest.fail("a pickle was loaded"))
    for content in contents:
        with pytest.raises(FadeoutError, match="can run code"):
            read(content)


def test_indices_outside_a_sparse_matrix_are_refused(read):
    parts = {"data": [1.0], "indices": [10**6], "indptr": [0, 1, 1], "shape": [2, 2]}
    with pytest.raises(FadeoutError, match="damaged"):
        read(written(np.savez, format=b"csr", **parts))


@pytest.mark.parametrize("kind", [0, 8, 14, 200])
def test_a_damaged_type_in_a_mat_file_does_not_crash_scipy(read, kind):
    content = bytearray(written(savemat, {"A": MATRIX.astype(float)}))
    content[-8 * (MATRIX.size + 1)] = kind
    with pytest.raises(FadeoutError, match="damaged"):
        read(bytes(content))


BIG = np.zeros((60, 60))


@pytest.mark.parametrize(
    "content",
    [
        zipped({"a.txt": LIST * 2000}),
        tarred({"a.txt": LIST * 2000}),
        zipped({"a.gz": gzip.compress(LIST.encode() * 2000, mtime=0)}),
        written(np.savez_compressed, a=BIG),
        written(savemat, {"A": BIG}, do_compression=True),
    ],
    ids=["zip", "tar", "gzip in zip", "npz", "mat"],
)
def test_the_size_limit_applies_to_what_is_unpacked(read, monkeypatch, content):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 12_000)
    assert len(content) < 1000
    with pytest.raises(FadeoutError, match="larger, unpacked, than the limit"):
        read(content)


@pytest.mark.parametrize(
    "content",
    [
        zipped({"a.txt": LIST * 50}),
        tarred({"a.txt": LIST * 50}, "w")[:900],
        written(np.save, MATRIX),
        written(sparse.save_npz, sparse.csr_array(MATRIX)),
        written(savemat, {"A": MATRIX}, do_compression=True),
    ],
    ids=["zip", "tar", "npy", "npz", "mat"],
)
def test_a_download_that_was_cut_off_is_refused(read, content):
    for missing in (1, 7, 30, len(content) // 2):
        with pytest.raises(FadeoutError):
            read(content[:-missing])


def database():
    connection = sqlite3.connect(":memory:")
    connection.execute("create table edges (a, b)")
    content = connection.serialize()
    connection.close()
    return content


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (gzip.compress(b"RDX3\nX\n\0\0\0\3", mtime=0), "an R data file"),
        (gzip.compress(b"X\n\0\0\0\3\0\4", mtime=0), "an R data file"),
        (b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM", "MATLAB 7.3"),
        (b"\x89HDF\r\n\x1a\n\0", "HDF5"),
        (b"PAR1\x15\x04\0", "Parquet"),
        (b"\x28\xb5\x2f\xfd\0", "Zstandard"),
        (database(), "SQLite"),
        (zipped({"mimetype": "x", "content.xml": "y"}), "OpenDocument"),
        (zipped({"README.md": "x"}), "no network in it"),
        (zipped({"a": zipped({"a": zipped({"a": zipped({"a": LIST})})})}), "archives within"),
        (bytes(range(256)), "not text, nor a binary format"),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else None,
)
def test_other_formats_are_named_and_not_blamed_on_their_encoding(read, content, name):
    with pytest.raises(FadeoutError, match=name) as refusal:
        read(content)
    assert "--encoding" not in str(refusal.value)


@pytest.mark.parametrize("name", ["PAR1", "X", "RDX2", "GIF", "MATLAB"])
def test_a_node_may_be_named_like_a_signature(read, name):
    assert name in read(f"{name} b\nb c\n").nodes
