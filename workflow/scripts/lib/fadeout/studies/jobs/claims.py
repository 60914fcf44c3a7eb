"""Join the papers' verdicts into one table, and into a page for the report."""

from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from fadeout.storage import atomic_path
from fadeout.studies.jobs.job import log
from fadeout.tables import read_table, write_table

_PAGE = """<meta charset="utf-8">
<style>
.claims {{ border-collapse: collapse; font: 12px sans-serif; margin: 1em 0 }}
.claims td, .claims th {{ border-bottom: 1px solid #ccc; padding: 4px 8px; text-align: left }}
</style>
{table}
"""


def join_claims(papers: Iterable[Path], table: Path, page: Path) -> None:
    claims = pd.concat(map(read_table, papers), ignore_index=True)
    write_table(claims, table)
    html = claims.to_html(
        index=False, na_rep="", float_format="{:.4g}".format, classes="claims", border=0
    )
    with atomic_path(page) as scratch:
        scratch.write_text(_PAGE.format(table=html), encoding="utf-8")
    counts = claims["verdict"].value_counts().items()
    log.warning(f"Claims in {table}: " + (", ".join(f"{n} {word}" for word, n in counts) or "none"))
