"""Join the papers' verdicts into one table, and into a page for the report."""

from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from fadeout.papers.pages.render import claim_entries, write_page
from fadeout.studies.engine.jobs.job import log
from fadeout.support.tables import read_table, write_table


def join_claims(papers: Iterable[Path], table: Path, page: Path) -> None:
    claims = pd.concat(map(read_table, papers), ignore_index=True)
    write_table(claims, table)
    write_page("claims.jinja", page, claims=claim_entries(claims))
    counts = claims["verdict"].value_counts().items()
    log.warning(f"Claims in {table}: " + (", ".join(f"{n} {word}" for word, n in counts) or "none"))
