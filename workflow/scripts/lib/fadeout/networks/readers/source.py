"""A user's file as text, whether it is a text file or a workbook."""

from pathlib import Path

from fadeout.errors import InputError
from fadeout.networks.readers.text import decode, read_bytes
from fadeout.networks.readers.workbook import sheet_text

_ZIP_SIGNATURE = b"PK\x03\x04"


def read_text(
    path: Path,
    usual_sheets: tuple[str, ...],
    notes: list[str],
    encoding: str | None = None,
    sheet: str | int | None = None,
) -> tuple[str, str | None]:
    """The file's text, and its separator where that is known."""
    content = read_bytes(path)
    if content.startswith(_ZIP_SIGNATURE):
        return sheet_text(content, sheet, usual_sheets, notes), "\t"
    if sheet is not None:
        raise InputError("is not a workbook. Leave out --sheet.")
    text = decode(content, encoding, notes)
    if not text or text.isspace():
        raise InputError("is empty. Check that it is the right file.")
    return text, None
