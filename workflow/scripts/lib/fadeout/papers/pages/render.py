"""Fill a page's template. Every value is escaped, so a user's text stays text."""

import re
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd
from markupsafe import Markup, escape

from fadeout.studies.analysis.claims import KINDS, VERDICTS
from fadeout.support.storage import atomic_path

_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).parent),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


def _prose(text: str) -> Markup:
    """Messages are written for a terminal, where backticks mark what to type."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))


_TEMPLATES.filters["prose"] = _prose


def write_page(template: str, path: Path, **values: Any) -> None:
    page = _TEMPLATES.get_template(template).render(verdicts=VERDICTS, kinds=KINDS, **values)
    with atomic_path(path) as scratch:
        scratch.write_text(page, encoding="utf-8")


def claim_entries(claims: pd.DataFrame) -> list[dict[str, Any]]:
    """The rows of a table of claims, each with its value and error as `measured`."""
    # A table from an earlier release has no kinds.
    texts = claims.reindex(columns=["kind", "note"]).astype(object).fillna("")
    filled = claims.assign(**texts)
    return [row | {"measured": _measured(row)} for row in filled.to_dict("records")]


def _measured(claim: dict[str, Any]) -> str:
    if pd.isna(claim["value"]):
        return "not measured"
    error = f" ± {claim['error']:.2g}" if claim["error"] > 0 else ""
    return f"{claim['value']:.3g}{error}".replace("-", "−")
