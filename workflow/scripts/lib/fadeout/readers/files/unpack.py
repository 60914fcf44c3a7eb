"""The one network in a file, from under any compression or archive. Nothing is put on disk."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath
from typing import IO, Any

from fadeout.errors import InputError
from fadeout.readers.files.text import decode
from fadeout.readers.files.workbook import sheet_text
from fadeout.support import limits
from fadeout.support.wording import LONGEST_NAME, quoted, some

COMPRESSORS: dict[str, Any] = {".gz": gzip, ".bz2": bz2, ".xz": lzma}
EDGE_TABLES = ("edges", "links")
NODE_TABLES = ("nodes", "vertices")

_SIGNATURES = {rb"\x1f\x8b": ".gz", rb"BZh\d(1AY&SY|\x17rE8P)": ".bz2", rb"\xfd7zXZ": ".xz"}
_ZIP_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06")
#: A compressed member of a compressed archive takes three. A zip can also hold itself for ever.
_MOST_LAYERS = 4
# What macOS adds, documents, and the notes that KONECT and Netzschleuder pack with a network.
_NOT_DATA = re.compile(
    r"(.*/)?(__MACOSX/.*|\.[^/]*|thumbs\.db|desktop\.ini|gprops\.csv|meta\.[^/]*|read_?me[^/]*"
    r"|(licen[cs]e|copying|(?-i:CITATION))(?![a-z])[^/]*(?<!\.[ct]sv)|citation"
    r"|[^/]*\.(md|pdf|html?|bib|cff|png|jpe?g|docx?))",
    re.IGNORECASE,
)
#: These may be notes or the network, so they are passed over only for a file named like one.
_MAYBE_NOTES = re.compile(r"(.*/)?((ent|rel)\.|citation|licen[cs]e|copying)[^/]*", re.IGNORECASE)
_NETWORK_WORDS = {
    *EDGE_TABLES,
    "out",
    "edgelist",
    "contacts",
    "graphml",
    "gml",
    "gexf",
    "mtx",
    "net",
}
_DAMAGE = (OSError, EOFError, ValueError, zlib.error, lzma.LZMAError)


@dataclass(frozen=True)
class Content:
    """A file, or the chosen member of an archive."""

    name: str
    data: bytes
    is_member: bool = False
    #: The table of nodes that an archive holds beside its edges.
    nodes: "Content | None" = None

    @property
    def is_npz(self) -> bool:
        return self.data.startswith(_ZIP_SIGNATURES) and _holds_arrays(_zip_names(self.data))

    def text(
        self,
        usual_sheets: tuple[str, ...],
        notes: list[str],
        encoding: str | None = None,
        sheet: str | int | None = None,
    ) -> tuple[str, str | None]:
        """Its text, and its separator where that is known."""
        if self.data.startswith(_ZIP_SIGNATURES):
            return sheet_text(self.data, sheet, usual_sheets, notes), "\t"
        if sheet is not None:
            raise InputError("is not a workbook. Leave out --sheet.")
        text = decode(self.data, encoding, notes)
        if not text or text.isspace():
            raise InputError("is empty. Check that it is the right file.")
        return text, None


def unpack(
    path: Path, usual_names: tuple[str, ...], notes: list[str], member: str | None = None
) -> Content:
    """Compression and archives are known by their content, whatever the name says."""
    try:
        with path.open("rb") as file:
            limits.check_file_size(path.stat().st_size)
            content = Content(path.name, _read_within_limit(file))
    except OSError as error:
        raise InputError(f"cannot be opened ({error.strerror}). Check the path.") from error
    for _ in range(_MOST_LAYERS):
        content = _decompressed(content)
        inner = _from_archive(content.data, usual_names, member, notes)
        if inner is None:
            return content
        content, member = inner, None
    raise InputError("holds archives within archives. Unpack it and give the network file.")


def _decompressed(content: Content) -> Content:
    for signature, suffix in _SIGNATURES.items():
        if re.match(signature, content.data):
            try:
                with COMPRESSORS[suffix].open(io.BytesIO(content.data)) as file:
                    return replace(content, data=_read_within_limit(file))
            except InputError:
                raise
            except _DAMAGE as error:
                message = f"is a damaged or cut-off {suffix} file. Copy it again."
                raise InputError(message) from error
    return content


def _from_archive(
    data: bytes, usual_names: tuple[str, ...], member: str | None, notes: list[str]
) -> Content | None:
    """None if this is no archive. Workbooks and .npz files are zips, but are read whole."""
    try:
        if data.startswith(_ZIP_SIGNATURES):
            names = _zip_names(data)
            if _holds_arrays(names) or _is_workbook(names):
                return None
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                return _take(names, archive.open, usual_names, member, notes)
        if data[257:262] == b"ustar" and b"\0" in data[:257]:
            with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as tar:
                files = {each.name: each for each in tar if each.isfile()}
                return _take(
                    list(files),
                    lambda name: tar.extractfile(files[name]),
                    usual_names,
                    member,
                    notes,
                )
    except InputError:
        raise
    except RuntimeError as error:  # Also the NotImplementedError of a rare method of compression.
        raise InputError(
            "is an archive with a password or an unusual compression. Unpack it first."
        ) from error
    except (*_DAMAGE, zipfile.BadZipFile, tarfile.TarError) as error:
        raise InputError("is a damaged or cut-off archive. Copy it again.") from error
    return None


def _zip_names(data: bytes) -> list[str]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return [name for name in archive.namelist() if not name.endswith("/")]
    except (*_DAMAGE, zipfile.BadZipFile, NotImplementedError) as error:
        raise InputError(
            "is a cut-off zip archive or a damaged workbook. Copy it again."
        ) from error


def _holds_arrays(names: list[str]) -> bool:
    return bool(names) and all(name.endswith(".npy") for name in names)


def _is_workbook(names: list[str]) -> bool:
    if {"mimetype", "content.xml"} <= set(names):
        raise InputError("is an OpenDocument file. Save it as .xlsx or CSV.")
    if "word/document.xml" in names or "xl/workbook.bin" in names:
        raise InputError("is a Word document or a binary workbook. Save the table as .xlsx or CSV.")
    return "[Content_Types].xml" in names


def _take(
    names: list[str],
    open_member: Callable[[str], Any],
    usual_names: tuple[str, ...],
    asked: str | None,
    notes: list[str],
) -> Content:
    def read(name: str) -> Content:
        with open_member(name) as file:
            return Content(name, _read_within_limit(file), is_member=True)

    name, nodes = _choose(names, usual_names, asked)
    others = [other for other in names if other not in (name, nodes)]
    instead = f", not {some(others)}" if others else ""
    notes.append(f"Read {quoted(name, LONGEST_NAME)} from the archive{instead}.")
    return replace(read(name), nodes=_decompressed(read(nodes)) if nodes else None)


def _choose(
    names: list[str], usual_names: tuple[str, ...], asked: str | None
) -> tuple[str, str | None]:
    """The member to read, and the table of its nodes if there is one."""
    data = [name for name in names if not _NOT_DATA.fullmatch(name)]
    members = some(data, 20, LONGEST_NAME)
    if asked is not None:
        found = [n for n in names if n == asked] or [n for n in data if n.endswith(f"/{asked}")]
        if len(found) != 1:
            raise InputError(
                f"has no single member {quoted(asked)}. Give --member as one of {members}."
            )
        return found[0], None
    rest = [name for name in data if not _MAYBE_NOTES.fullmatch(name)]
    if any(_NETWORK_WORDS.intersection(_words(name)) for name in rest):
        data = rest
    if not data:
        raise InputError(f"is an archive with no network in it, only {some(names) or 'folders'}.")
    if len(data) == 1:
        return data[0], None
    nodes = [name for name in data if set(_words(name)) & set(NODE_TABLES)]
    rest = [name for name in data if name not in nodes]
    if len(nodes) == 1 and usual_names == NODE_TABLES:
        return nodes[0], None
    if len(nodes) == len(rest) == 1:
        return rest[0], nodes[0]
    raise InputError(
        f"holds several files: {members}. Choose the network with --member, or unpack it."
    )


def _words(name: str) -> list[str]:
    return re.findall("[a-z]+", PurePosixPath(name).name.lower())


def _read_within_limit(file: IO[bytes]) -> bytes:
    content = io.BytesIO()
    while block := file.read(2**24):
        content.write(block)
        limits.check_file_size(content.tell())
    return content.getvalue()
