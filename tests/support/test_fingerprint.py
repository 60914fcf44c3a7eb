import pytest

from fadeout.support import fingerprint

SOURCES = {
    "method": "from fadeout.kernel import step\nimport fadeout.rates\nrun = step\n",
    "kernel": 'def step(x, *, a=1, b):\n    """Double."""\n    return 2 * x\n',
    "rates": "from numpy import exp\nRATE = 1.0\n",
    "drawing": "COLOUR = 1\n",
}


@pytest.fixture
def hashes(tmp_path_factory, monkeypatch):
    """The source hash and the syntax hash of a small library's module `method`."""

    def forget():
        for function in vars(fingerprint).values():
            getattr(function, "cache_clear", lambda: None)()

    def after(old="", new="", rename=("", "")):
        library = tmp_path_factory.mktemp("library")
        for name, source in SOURCES.items():
            path = library / "fadeout" / f"{name.replace(*rename)}.py"
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(source.replace(old, new).encode())
        monkeypatch.setattr(fingerprint, "_LIBRARY", library)
        forget()
        root = "fadeout.method"
        return fingerprint.source_hash(root), fingerprint.syntax_hash((root,))

    yield after
    forget()


@pytest.mark.parametrize(
    "edit",
    [
        ("2 * x", "2 * x  # twice"),
        ("Double.", "Twice x."),
        ("2 * x", "(\n        2*x\n    )"),
        ("run = step", '"""Why."""\n\nrun = step'),
        ("fadeout.kernel", "fadeout.fast.kernel", ("kernel", "fast/kernel")),
    ],
)
def test_wording_and_moves_change_the_source_hash_alone(hashes, edit):
    (source, syntax), (new_source, new_syntax) = hashes(), hashes(*edit)
    assert new_source != source and new_syntax == syntax


@pytest.mark.parametrize(
    "edit",
    [
        ("2 * x", "3 * x"),
        ("2 * x", "2 + x"),
        ("a=1, b", "a, b=1"),
        ("1.0", "1"),
        ("numpy", "math"),
        ("import step", "import step as run"),
    ],
)
def test_any_edit_to_imported_code_changes_the_syntax_hash(hashes, edit):
    assert hashes()[1] != hashes(*edit)[1]


@pytest.mark.parametrize("edit", [("COLOUR = 1", "COLOUR = 2"), ("\n", "\r\n")])
def test_other_modules_and_line_endings_change_neither(hashes, edit):
    assert hashes() == hashes(*edit)
