"""Every example in the manual is run, each page in an empty folder: see manual/examples.py."""

import re

import pytest

from fadeout.cli import main
from fadeout.methods.registry import METHODS
from fadeout.verdict.reasons import Reason
from manual import PAGES, ROOT
from manual.examples import FENCE, follow_page
from manual.outputs import agree, refreshed
from manual.reference import commands, config


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_every_example_works_and_every_link_leads_somewhere(page):
    text = page.read_text(encoding="utf-8")
    for block, printed in follow_page(text):
        assert agree(block["body"], printed), f"Run `make examples`. It now prints:\n{printed}"
    links = re.findall(r"\]\((?!\w+:)([^)#]+)", FENCE.sub("", text))
    links += re.findall(r'<img src="([^"]+)"', text)
    assert [link for link in links if not (page.parent / link).exists()] == []


@pytest.mark.parametrize(
    "example",
    [
        "```sh\nfadeout describe absent.csv\n```",
        "```sh\nmake figurs\n```",
        "```sh\nfrobnicate\n```",
        "```yaml\nstudies: {a: {netwrok: {}}}\n```",
        "```text\nfadeout describe absent.csv\n```",
        "```\nfadeout\n```",
        "<!-- output -->\n```text\n3\n```",
        "```python\nprint(3)\n```\n<!-- outputs -->\n```text\n3\n```",
    ],
)
def test_a_wrong_example_is_caught(example):
    with pytest.raises((AssertionError, ValueError)):
        follow_page(example)


def test_only_the_marked_outputs_are_written_again():
    page = "```python\nprint('a\\nb')\n```\n```text\nold\n```\n"
    page += "<!-- output -->\n```text\n{}```\n- x\n  <!-- output: 1 line -->\n  ```text\n{}  ```\n"
    assert refreshed(page.format("old\n", "")) == page.format("a\nb\n", "  a\n")


@pytest.mark.parametrize(
    ("shown", "printed", "same"),
    [
        ("ln τ  3.1415927 (exact)", "ln τ   3.1415926 (exact)", True),
        ("ln τ 3.1415927 (exact)", "ln τ 3.15 (exact)", False),
        ("τ 2.0e+4\nln τ 9.90 ± 0.10", "τ 24,000\nln τ 10.09 ± 0.07", True),
        ("τ 2.0e+4\nln τ 9.90 ± 0.10", "τ 9.0e+4\nln τ 9.90 ± 0.10", False),
        ("ln τ 9.90 ± 0.10", "ln τ 10.60 ± 0.10", False),
        ('{"ln_mte": 9.9, "ln_mte_se": 0.1}', '{"ln_mte": 10.6, "ln_mte_se": 0.1}', False),
        ('{"a": 9.9, "a_se": 0.1, "events": 5}', '{"a": 10, "a_se": 0.1, "events": 90}', True),
        ("cost 0.12 CPU seconds, 1e+06 events", "cost 9.00 CPU seconds, 3e+07 events", True),
        ("method KMC", "method WE", False),
        ("take 41: 0.9688 ± 0.0008; 40 may do", "take 40: 0.9594 ± 0.0009", True),
        ("take 41: 0.9688 ± 0.0008", "take 50: 0.9688 ± 0.0008", False),
    ],
)
def test_an_output_may_differ_by_chance_and_in_its_cost_alone(shown, printed, same):
    assert agree(shown, printed) == same


def test_the_reference_has_every_option_and_a_meaning_for_every_key():
    listed = "\n".join(commands.page())
    for command in main.commands.values():
        flags = [flag for option in command.params for flag in option.opts if flag[0] == "-"]
        assert [flag for flag in flags if flag not in listed] == []
    page = "\n".join(config.page())
    keys = set(re.findall(r"`(\w+)`", page))
    assert {"seed", "realizations", "mean_degree", "methods", "within", "kappa"} <= keys
    assert re.findall(r"(?m)^- `(\w+)`(?!: [^\s\[])", page) == []


def test_every_reason_has_one_entry_with_advice():
    page = (ROOT / "docs/not-converged.md").read_text(encoding="utf-8")
    assert sorted(re.findall(r"(?m)^### `(\w+)`\n\n[^#\s]", page)) == sorted(Reason)


def test_every_method_is_described():
    page = (ROOT / "docs/methods.md").read_text(encoding="utf-8")
    assert [method for method in METHODS if f"`{method}`" not in page] == []
