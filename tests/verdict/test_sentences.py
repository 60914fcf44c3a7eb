"""Every kind of remark has words, and no number or fingerprint depends on them."""

import ast
import inspect
import shutil
from pathlib import Path
from string import Formatter

import pytest

import fadeout
from fadeout.studies.engine import editions
from fadeout.support import fingerprint
from fadeout.verdict import sentences
from fadeout.verdict.reasons import Choice, Note, Place, Reason
from tests.numerics.seal import modules_by_name

PACKAGE = Path(fadeout.__file__).parent
WORDINGS = {Reason: sentences._REASONS, Note: sentences._NOTES, Choice: sentences._CHOICES}


def quoted_facts(wording):
    if isinstance(wording, str):
        return {name for _, name, _, _ in Formatter().parse(wording) if name}
    parameters = inspect.signature(wording).parameters.values()
    return {p.name for p in parameters if p.default is p.empty and p.kind != p.VAR_KEYWORD}


def test_every_kind_and_place_has_a_sentence():
    for kinds, wordings in (*WORDINGS.items(), (Place, sentences._PLACES)):
        assert set(wordings) == set(kinds)
    # Kinds compare as their codes, so one code in two classes would take the wrong sentence.
    codes = [kind.value for kinds in WORDINGS for kind in kinds]
    assert len(set(codes)) == len(codes)


def test_every_remark_in_the_source_gives_the_facts_that_its_sentence_quotes():
    classes, checked = {kinds.__name__: kinds for kinds in WORDINGS}, 0
    for path in PACKAGE.rglob("*.py"):
        source = path.read_text(encoding="utf-8")
        for node in ast.walk(ast.parse(source if "fadeout.verdict.reasons" in source else "")):
            match node:
                case ast.Call(ast.Attribute(ast.Name(name), member)) if name in classes:
                    given = {keyword.arg for keyword in node.keywords}
                    wording = WORDINGS[classes[name]][classes[name][member]]
                    assert None in given or quoted_facts(wording) <= given, (path, member)
                    checked += 1
    assert checked > 40


@pytest.fixture
def forget_sources():
    def forget():
        for function in vars(fingerprint).values():
            getattr(function, "cache_clear", lambda: None)()

    yield forget
    forget()


def test_rewording_outdates_no_result(tmp_path, monkeypatch, forget_sources):
    modules = {name: modules_by_name()[name] for name in ("auto", "outbreak")}
    before = {name: editions.syntax(name, used) for name, used in modules.items()}
    copy = shutil.copytree(PACKAGE, tmp_path / "fadeout", ignore=shutil.ignore_patterns("__*__"))
    for file, old, new in [
        ("verdict/sentences.py", "The time limit ended the run", "Late."),
        ("verdict/sentences.py", "    return f", "    shape = 1\n    return f"),
        ("questions/fitting/search.py", "No infection rate gives", "No rate at all gives"),
        ("infection/request.py", "basic reproduction number", "reproduction number"),
    ]:
        source = (copy / file).read_text(encoding="utf-8")
        assert old in source
        (copy / file).write_text(source.replace(old, new, 1), encoding="utf-8")
    monkeypatch.setattr(fingerprint, "_LIBRARY", tmp_path)
    forget_sources()
    assert {name: editions.syntax(name, used) for name, used in modules.items()} == before
