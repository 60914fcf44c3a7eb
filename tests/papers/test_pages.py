"""results/index.html and the claims' page, from a results folder made here."""

import re
from html import unescape
from pathlib import Path
from urllib.parse import unquote

import pandas as pd
import pytest
import yaml
from PIL import Image

from fadeout.papers.citations import CITATIONS
from fadeout.papers.pages.claims import join_claims
from fadeout.papers.pages.index import write_index
from fadeout.studies.config.catalogue import catalogue
from fadeout.studies.engine import layout
from fadeout.support.tables import read_table, write_table

TEXTS = ["=1+1", "-x", "'quoted", "NA", "<script>r</script> < 0 & {{ 7 * 7 }}"]


def plant_figure(name):
    write_table(pd.DataFrame({"x": [1]}), layout.figure_path(name, "csv"))
    for suffix in ("png", "pdf"):
        Image.new("RGB", (30, 20)).save(layout.figure_path(name, suffix))


@pytest.fixture
def page():
    """A paper's figure from an earlier release, whose claims have no kinds, and a user's study."""
    rest = {"paper": "directed", "figure": "fig02", "quantity": "q", "criterion": "c", "note": ""}
    verdicts = ["holds", "holds", "fails", "inconclusive", "fails"]
    claims = pd.DataFrame({"claim": TEXTS, "value": -0.1, "error": 0, **rest, "verdict": verdicts})
    write_table(claims, layout.verdicts_path("directed"))
    plant_figure("directed/fig02")
    layout.caption_path("directed/fig02").parent.mkdir(parents=True)
    layout.caption_path("directed/fig02").write_text("ε\\_μ \\< 0", encoding="utf-8")
    plant_figure("mine")
    points = {"status": "unconverged", "notes": TEXTS, "method_used": "kmc"}
    write_table(pd.DataFrame(points), layout.table_path("mine"))
    write_index(["mine"], [], smoke=False)
    return layout.INDEX.read_text(encoding="utf-8")


def test_text_stays_text_in_the_table_and_the_pages(page):
    join_claims([layout.verdicts_path("directed")], Path("claims.csv"), Path("claims.html"))
    assert "\n'=1+1,-0.1,0," in Path("claims.csv").read_text()
    assert list(read_table(Path("claims.csv"))["claim"]) == TEXTS
    own_study, paper = page.split("<article")[1:]
    for part in (own_study, paper, Path("claims.html").read_text(encoding="utf-8")):
        assert "<script" not in part
        assert all(text in unescape(part) for text in TEXTS)


def test_what_to_type_is_shown_as_code(page):
    write_index(["mine"], ["Fetch it with `fadeout run <this>`."], smoke=False)
    page = layout.INDEX.read_text(encoding="utf-8")
    assert "<code>fadeout run &lt;this&gt;</code>" in page and "`" not in page


def test_every_link_leads_somewhere_and_nothing_is_fetched(page):
    targets = re.findall(r'(href|src)="([^"]*)"', page)
    assert len(targets) > 10
    for attribute, target in targets:
        if target.startswith("#"):
            assert f'id="{target[1:]}"' in page
        elif not target.startswith("data:") and not (attribute == "href" and "arxiv" in target):
            assert (layout.RESULTS / unquote(target)).is_file()


def test_the_page_counts_verdicts_and_marks_what_an_earlier_run_left(page):
    summary, own_study, paper = page.split("<article")
    assert re.findall(r"<td>(\d*)</td>", summary) == ["1", "", "", "", "1", "2", "2", "1"]
    assert "earlier run" in paper and "earlier run" not in own_study
    assert "ε_μ &lt; 0" in paper
    assert "5 unconverged" in own_study and "KMC" in own_study


def test_every_paper_is_cited_alike_on_the_page_and_in_the_citation_file():
    cited = yaml.safe_load((Path(__file__).parents[2] / "CITATION.cff").read_text())["references"]
    assert set(CITATIONS) == {exhibit.paper for exhibit in catalogue()}
    for ours, theirs in zip(CITATIONS.values(), cited, strict=True):
        assert (ours.title, ours.year) == (theirs["title"], theirs["year"])
        assert theirs["url"].endswith(ours.arxiv)
        assert all(author["family-names"] in ours.authors for author in theirs["authors"])
