"""An xlsx sheet as tab-separated text, so that it is read like any other table."""

import csv
import io
import warnings
import zipfile
import zlib
from typing import Any

from fadeout.errors import InputError
from fadeout.readers.files.text import tidy
from fadeout.support import limits
from fadeout.support.wording import quoted, some


def sheet_text(
    content: bytes, sheet: str | int | None, usual_names: tuple[str, ...], notes: list[str]
) -> str:
    """One line per row. Of several sheets, take the one asked for or the one with a usual name."""
    import openpyxl  # Slow to import, and most files are not workbooks.

    text = io.StringIO()
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            limits.check_file_size(sum(member.file_size for member in archive.infolist()))
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            for each in book.worksheets:
                # Some programs record a range that is too small, which would cut rows off.
                each.reset_dimensions()
            filled = [each.title for each in book.worksheets if any(map(_is_row, each.values))]
            title = _choose(book.sheetnames, filled, sheet, usual_names)
            rows = ([_cell_text(value) for value in row] for row in book[title].values)
            csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, KeyError, OSError, SyntaxError, ValueError) as error:
        raise InputError("is a damaged workbook. Save it again as .xlsx or CSV.") from error
    if len(book.sheetnames) > 1:
        notes.append(f"Read the sheet {quoted(title)}, of {some(book.sheetnames)}.")
    return tidy(text.getvalue())


def _choose(
    titles: list[str], filled: list[str], sheet: str | int | None, usual_names: tuple[str, ...]
) -> str:
    if sheet is not None:
        wanted = str(sheet).casefold()
        found = [title for title in titles if title.casefold() == wanted] or [
            title for position, title in enumerate(titles, 1) if str(position) == wanted
        ]
        if not found:
            raise InputError(
                f"has no sheet {sheet!r:.60}. Give --sheet as one of {some(titles, 20)}."
            )
        return found[0]
    usual = [title for title in titles if title.strip().casefold() in usual_names]
    candidates = usual or filled or titles[:1]
    if len(candidates) > 1:
        raise InputError(
            f"has the sheets {some(filled, 20)}. Name the right one {usual_names[0]!r}, "
            "or choose the network's with --sheet."
        )
    return candidates[0]


def _is_row(values: tuple[Any, ...]) -> bool:
    """A sheet of remarks has no two cells side by side."""
    return sum(value is not None for value in values) > 1


def _cell_text(value: Any) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return "" if value is None else " ".join(str(value).splitlines())
