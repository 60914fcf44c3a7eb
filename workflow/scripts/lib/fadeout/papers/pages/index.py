"""results/index.html: every figure in the results folder, with its caption and verdicts.

Figures that an earlier run left there are shown too, and marked, so that running one study does
not empty the page. The report's front page is a summary of the same.
"""

from base64 import b64encode
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cached_property
from io import BytesIO
from pathlib import Path
from typing import Any

import pandas as pd
from PIL import Image

from fadeout.papers.citations import CITATIONS, Citation
from fadeout.papers.pages.render import claim_entries, write_page
from fadeout.studies.analysis.captions import method_sentence
from fadeout.studies.config.catalogue import Exhibit, catalogue
from fadeout.studies.engine import layout
from fadeout.studies.engine.jobs.analyses import read_caption
from fadeout.support.tables import read_table

#: More than this many notes on doubtful points are left to the study's table.
_MOST_NOTES = 5
_THUMBNAIL_PIXELS = (420, 180)
_POOLED = "Samples are pooled: a chance by its mean, and all else by the median and 95% range. "


@dataclass
class Entry:
    """A paper's figure or table, or the plot of a user's study."""

    #: Its path under figures/, without the ending.
    name: str
    title: str
    caption: str
    links: dict[str, Path]
    is_current: bool
    #: The picture's pixels, so that the page does not jump as it loads. None for a table.
    size: tuple[int, int] | None = None
    table: pd.DataFrame | None = None
    claims: list[dict[str, Any]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


@dataclass
class Section:
    name: str
    citation: Citation | None
    entries: list[Entry]

    @property
    def counts(self) -> Counter[str]:
        return Counter(claim["verdict"] for entry in self.entries for claim in entry.claims)

    @cached_property
    def thumbnail(self) -> str | None:
        """The first figure as a data URI, because the report is sent as one file."""
        first = next((entry.name for entry in self.entries if entry.size), None)
        if first is None:
            return None
        small = BytesIO()
        with Image.open(layout.figure_path(first, "png")) as picture:
            picture.thumbnail(_THUMBNAIL_PIXELS)
            picture.save(small, "png")
        return f"data:image/png;base64,{b64encode(small.getvalue()).decode()}"


def write_index(current: Collection[str], remarks: list[str], smoke: bool) -> None:
    """`current` names the figures and studies that this run's config asks for."""
    exhibits = [e for e in catalogue() if layout.caption_path(e.name).exists() and _is_built(e)]
    papers = dict.fromkeys([*CITATIONS, *(exhibit.paper for exhibit in exhibits)])
    pictures = sorted(layout.figure_path("*", "png").parent.glob("[!.]*.png"))
    studies = [path.stem for path in pictures if layout.table_path(path.stem).exists()]
    sections = [
        Section("Your studies", None, [_study(name, name in current) for name in studies]),
        *(_paper(name, [e for e in exhibits if e.paper == name], current) for name in papers),
    ]
    filled = [section for section in sections if section.entries]
    write_page("index.jinja", layout.INDEX, sections=filled, remarks=remarks, smoke=smoke)
    write_page("front_page.jinja", layout.FRONT_PAGE, sections=filled)


def _is_built(exhibit: Exhibit) -> bool:
    return layout.figure_path(exhibit.name, "png" if exhibit.drawing else "csv").exists()


def _paper(paper: str, exhibits: list[Exhibit], current: Collection[str]) -> Section:
    verdicts = layout.verdicts_path(paper)
    claims = claim_entries(read_table(verdicts)) if verdicts.exists() else []
    entries = []
    for exhibit in exhibits:
        name = exhibit.name
        entry = Entry(name, exhibit.title, read_caption(name), _links(name), name in current)
        entry.claims = [claim for claim in claims if claim["figure"] == exhibit.figure]
        if exhibit.drawing:
            entry.size = _size(name)
        else:
            entry.table = read_table(layout.figure_path(name, "csv")).round(4).fillna("")
        entries.append(entry)
    return Section(paper.replace("_", " ").capitalize(), CITATIONS.get(paper), entries)


def _study(name: str, is_current: bool) -> Entry:
    table = read_table(layout.table_path(name))
    statuses = ", ".join(f"{n} {status}" for status, n in table["status"].value_counts().items())
    pooled = _POOLED if "sample" in table else ""
    caption = f"Averaged over realisations. {pooled}Points: {statuses}. {method_sentence(table)}"
    links = _links(name) | {"Every point": layout.table_path(name).relative_to(layout.RESULTS)}
    notes = table.loc[table["status"] != "ok", "notes"].dropna().unique()[:_MOST_NOTES]
    return Entry(name, name, caption, links, is_current, _size(name), notes=list(notes))


def _links(name: str) -> dict[str, Path]:
    files = {"PDF": layout.figure_path(name, "pdf"), "Table": layout.figure_path(name, "csv")}
    return {text: path.relative_to(layout.RESULTS) for text, path in files.items() if path.exists()}


def _size(name: str) -> tuple[int, int]:
    with Image.open(layout.figure_path(name, "png")) as picture:
        return picture.size
