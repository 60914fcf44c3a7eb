"""Binary formats that fadeout does not read, named for what they are."""

import re

from fadeout.errors import InputError

_EXPORT = "Export the edges as CSV."
_FROM_R = "In R, save the edges with write.csv, or a graph with igraph's write_graph as GraphML."
_UNPACK = "Unpack it and give the file inside."
_PICKLE = (
    "a Python pickle, which can run code when it is loaded",
    "If you trust it, load it in Python and give the object to fadeout, or save it as CSV.",
)
_FORMATS = {
    rb"\xd0\xcf\x11\xe0": ("an old or encrypted Excel workbook", "Save it as .xlsx or CSV."),
    rb"\x80[\x02-\x05]|\(lp\d+\n|ccopy_reg\n": _PICKLE,
    rb"RD[ABX][23]\n|[XB]\n\0\0\0[\x02\x03]": ("an R data file", _FROM_R),
    rb"MATLAB 7\.3": ("a MATLAB 7.3 file", "In MATLAB, save it again with save(..., '-v7')."),
    rb"\x89HDF\r\n": ("an HDF5 file", _EXPORT),
    rb"PAR1\x15": ("a Parquet file", f"{_EXPORT} In Python, a DataFrame will do."),
    rb"ARROW1\0|FEA1\0": ("an Arrow or Feather file", f"{_EXPORT} In Python, a DataFrame will do."),
    rb"SQLite format 3\0": ("an SQLite database", _EXPORT),
    rb"<stata_dta>|[\x71-\x73][\x01\x02]\x01\0": ("a Stata file", _EXPORT),
    rb"\$FL[23]@": ("an SPSS file", _EXPORT),
    rb"\0{12}\xc2\xea\x81\x60": ("a SAS file", _EXPORT),
    rb"\xe2\x9b\xbe gt": ("a graph-tool file", "Save or download it as GraphML or CSV."),
    rb"\x28\xb5\x2f\xfd": ("compressed with Zstandard", "Unpack it with zstd -d."),
    rb"\x04\x22\x4d\x18": ("compressed with LZ4", _UNPACK),
    rb"\x1f\x9d": ("compressed with Unix compress", _UNPACK),
    rb"7z\xbc\xaf": ("a 7-Zip archive", _UNPACK),
    rb"Rar!\x1a": ("a RAR archive", _UNPACK),
    rb"%PDF-\d": ("a PDF document", "Copy its table into a CSV file."),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*": ("an image, not text", "Check the path."),
}


def refuse_binary(content: bytes) -> None:
    for signature, (name, advice) in _FORMATS.items():
        if re.match(signature, content):
            raise InputError(f"is {name}. {advice}")
