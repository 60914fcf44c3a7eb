"""From a file on disk to clean text: compression, encodings and line ends."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import string
import unicodedata
import zlib
from pathlib import Path
from typing import IO, Any

from fadeout import limits
from fadeout.errors import InputError
from fadeout.networks.readers.wording import line_error

COMPRESSORS: dict[str, Any] = {".gz": gzip, ".bz2": bz2, ".xz": lzma}

_SIGNATURES = {rb"\x1f\x8b": ".gz", rb"BZh\d(1AY&SY|\x17rE8P)": ".bz2", rb"\xfd7zXZ": ".xz"}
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


def read_bytes(path: Path) -> bytes:
    """The file's content, decompressed whatever its name says."""
    try:
        with path.open("rb") as file:
            limits.check_file_size(path.stat().st_size)
            content = _read_within_limit(file)
        for signature, suffix in _SIGNATURES.items():
            if re.match(signature, content):
                return _decompress(content, suffix)
    except OSError as error:
        raise InputError(f"cannot be opened ({error.strerror}). Check the path.") from error
    return content


def decode(content: bytes, encoding: str | None, notes: list[str]) -> str:
    """Text with plain line ends, composed accents and no invisible characters."""
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("is an old or encrypted Excel workbook. Save it as .xlsx or CSV.")
    if content[257:262] == b"ustar":
        raise InputError("is a tar archive. Unpack it and give the network file inside.")
    encoding = _marked_encoding(content) or encoding or _evident_encoding(content)
    text = _decode_as(content, encoding) if encoding else _decode_unmarked(content, notes)
    if "\0" in text:
        raise line_error(
            text.count("\n", 0, text.index("\0")) + 1,
            "a zero byte, which is not text. Save the file as UTF-8 text, or give --encoding.",
        )
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return tidy(text.removesuffix("\x1a"))


def tidy(text: str) -> str:
    """Spell alike the names that look alike."""
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", _LOOK_ALIKE.sub(lambda found: _LOOK_ALIKES[found[0]], text))


def _decompress(content: bytes, suffix: str) -> bytes:
    try:
        with COMPRESSORS[suffix].open(io.BytesIO(content)) as file:
            return _read_within_limit(file)
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise InputError(f"is a damaged or cut-off {suffix} file. Copy it again.") from error


def _read_within_limit(file: IO[bytes]) -> bytes:
    content = io.BytesIO()
    while block := file.read(2**24):
        content.write(block)
        limits.check_file_size(content.tell())
    return content.getvalue()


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
            f"the encoding {encoding!r} is unknown. Use a name such as utf-8 or cp1252."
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
