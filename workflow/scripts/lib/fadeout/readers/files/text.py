"""From bytes to clean text: encodings, line ends and invisible characters."""

import codecs
import re
import string
import unicodedata
from typing import Any

import numpy as np

from fadeout.errors import InputError
from fadeout.readers.files.binary import refuse_binary
from fadeout.support.wording import line_error, quoted

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_XML_ENCODING = re.compile(rb"\s*<\?xml[^>]*encoding=[\"']([\w-]+)")
# Invisible characters, spaces of other widths, the curly apostrophe and full-width characters.
_LOOK_ALIKES = (
    dict.fromkeys("\ufeff\u200b\u200e\u200f\u2060\u00ad", "")
    | dict.fromkeys("\u00a0\u2007\u2009\u202f\u3000", " ")
    | {"’": "'"}
    | {chr(ord(plain) + 0xFEE0): plain for plain in string.ascii_letters + string.digits + "."}
)
_LOOK_ALIKE = re.compile(f"[{''.join(_LOOK_ALIKES)}]")


def decode(content: bytes, encoding: str | None, notes: list[str]) -> str:
    """Text with plain line ends, composed accents and no invisible characters."""
    refuse_binary(content)
    encoding = _marked_encoding(content) or encoding or _evident_encoding(content)
    text = _decode_as(content, encoding) if encoding else _decode_unmarked(content, notes)
    if "\0" in text:
        raise line_error(
            text.count("\n", 0, text.index("\0")) + 1,
            "a zero byte, so this is not text, nor a binary format that fadeout knows. Export "
            "the edges as CSV in UTF-8.",
        )
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return tidy(text.removesuffix("\x1a"))


def tidy(text: str) -> str:
    """Spell alike the names that look alike."""
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", _LOOK_ALIKE.sub(lambda found: _LOOK_ALIKES[found[0]], text))


def as_text(value: Any) -> str:
    """A Python value as a cell of a CSV file would hold it."""
    if isinstance(value, float | np.floating):
        # Past 2⁵³ a float stays one, so that it is refused where it stands for an id.
        is_whole = value.is_integer() and abs(float(value)) < 2**53
        return "" if value != value else str(int(value)) if is_whole else str(value)
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    text = value.decode(errors="backslashreplace") if isinstance(value, bytes) else str(value)
    # Byte arrays cannot hold a zero, so it is left to be refused as another control character.
    return tidy(text).replace("\0", "\x01")


def _marked_encoding(content: bytes) -> str | None:
    if content.startswith(codecs.BOM_UTF8):
        return "utf-8"
    return next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)


def _evident_encoding(content: bytes) -> str | None:
    """What XML declares, or UTF-16 without its mark, which has zeros in every other byte."""
    declared = _XML_ENCODING.match(content)
    if declared and not declared[1].lower().startswith(b"utf"):
        return declared[1].decode()
    even, odd = content[0:4096:2].count(0), content[1:4096:2].count(0)
    if max(even, odd) > 10 * min(even, odd) + min(len(content), 4096) / 16:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decode_as(content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except LookupError:
        raise InputError(
            f"the encoding {quoted(encoding)} is unknown. Use a name such as utf-8 or cp1252."
        ) from None
    except UnicodeDecodeError as error:
        line = content[: error.start].decode(encoding, "replace").count("\n") + 1
        raise line_error(line, f"this is not {encoding} text. Save the file as UTF-8.") from None


def _decode_unmarked(content: bytes, notes: list[str]) -> str:
    """UTF-8, with other bytes taken as Windows-1252.

    A wrong code page misspells names but keeps them distinct, so the network is the same.
    """
    try:
        return content.decode()
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
    notes.append(
        f"Line {line} is not UTF-8, so accents were read as Windows-1252. "
        "If names look wrong, give --encoding."
    )
    escaped = content.decode(errors="surrogateescape")
    return escaped.translate(
        {0xDC00 + b: bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(128, 256)}
    )
