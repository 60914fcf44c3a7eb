"""Make the table behind each of a paper's figures, and judge the paper's claims."""

import re
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

import pandas as pd

from fadeout.studies.analysis.captions import method_sentence
from fadeout.studies.analysis.claims import Claim
from fadeout.studies.config.catalogue import Exhibit
from fadeout.studies.engine.jobs.job import log
from fadeout.studies.engine.layout import caption_path, figure_path
from fadeout.studies.results import Results
from fadeout.support.storage import atomic_path
from fadeout.support.tables import read_table, write_table

_COLUMNS = [
    "paper",
    "figure",
    "claim",
    "quantity",
    "value",
    "error",
    "criterion",
    "verdict",
    "note",
    "kind",
]
_SMOKE_NOTE = "Smoke test on tiny inputs: this says nothing about the paper."


def analyse_paper(exhibits: Sequence[Exhibit], verdicts: Path, smoke: bool) -> None:
    rows = []
    for exhibit in exhibits:
        log.info(f"Analysing {exhibit.name}")
        table, claims = _analyse(exhibit)
        for claim in claims:
            rows.append(
                {column: getattr(claim, column) for column in _COLUMNS[2:]}
                | {"paper": exhibit.paper, "figure": exhibit.figure, "note": _note(claim, smoke)}
            )
        _write_caption(exhibit, table, smoke)
    write_table(pd.DataFrame(rows, columns=_COLUMNS), verdicts)


def read_caption(name: str) -> str:
    """A figure's caption as plain text."""
    return re.sub(r"\\(.)", r"\1", caption_path(name).read_text(encoding="utf-8")).strip()


def _analyse(exhibit: Exhibit) -> tuple[pd.DataFrame, list[Claim]]:
    module, results = import_module(exhibit.analysis), Results()
    path = figure_path(exhibit.name, "csv")
    write_table(module.analyse(results), path)
    # Claims are judged from the table as a reader gets it.
    table = read_table(path)
    return table, module.judge(table, results) if hasattr(module, "judge") else []


def _note(claim: Claim, smoke: bool) -> str:
    doubt = "" if claim.converged else "Some of its points did not converge."
    return " ".join(filter(None, [_SMOKE_NOTE if smoke else "", claim.note, doubt]))


def _write_caption(exhibit: Exhibit, table: pd.DataFrame, smoke: bool) -> None:
    """The report reads a caption as a Jinja template and then as reStructuredText."""
    parts = [_SMOKE_NOTE if smoke else "", exhibit.caption, method_sentence(table)]
    text = " ".join(filter(None, parts))
    with atomic_path(caption_path(exhibit.name)) as scratch:
        scratch.write_text(re.sub(r"([^\w\s]|_)", r"\\\1", text) + "\n", encoding="utf-8")
