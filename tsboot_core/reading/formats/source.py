"""Getting a file's bytes within the limits, and telling its kind from them and not from its name."""

import bz2
import gzip
import io
import lzma
import os
import re
import zipfile
import zlib
from pathlib import Path
from typing import Any, Literal

from tsboot_core.errors import InputError
from tsboot_core.limits import MAX_FILE_BYTES, MAX_UNPACKED_BYTES
from tsboot_core.text.phrases import quoted

Kind = Literal["workbook", "parquet", "text"]

DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError, RuntimeError)
_CHUNK = 1 << 22
_NOT_TABLES = {
    rb"%PDF-": "a PDF document",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*|RIFF....WEBP|BM....\x00{4}|....ftyp": "a picture",
    rb"RIFF....(WAVE|AVI )|ID3[\x02-\x04]|OggS\x00|fLaC\x00": "a sound or video recording",
    rb"\x89HDF|CDF[\x01\x02\x05]": "a NetCDF or HDF file",
    rb"SQLite format": "a database",
    rb"\x93NUMPY|MATLAB \d.\d MAT|RDX\d\n|<stata_dta>|\$FL[23]@": "a statistics program's own file",
    rb"\{\\rtf": "a word processor's document",
    rb"7z\xbc\xaf|Rar!\x1a": "an archive other than zip or gzip",
}
_NO_TABLE = re.compile(r"__MACOSX|\.(pdf|png|html?|docx?)$")
_PACKERS: dict[bytes, Any] = {rb"\x1f\x8b": gzip, rb"BZh\d1AY": bz2, rb"\xfd7zXZ": lzma}


def load_bytes(source: Any) -> bytes:
    """The bytes of a path, of an open file, or of pasted text (a string of several lines)."""
    if isinstance(source, str) and ("\n" in source or "\r" in source):
        data: Any = source
    elif isinstance(source, str | os.PathLike):
        data = _read_path(source)
    elif isinstance(source, bytes | bytearray | memoryview):
        data = source
    elif hasattr(source, "read"):
        try:
            if isinstance(source, io.BytesIO | io.StringIO):
                source.seek(0)  # an upload may have been read before
            data = source.read(MAX_FILE_BYTES + 1)
        except (OSError, ValueError) as error:
            raise InputError(f"The open file cannot be read ({error}). Open it in binary mode.") from error
    else:
        raise InputError(f"A {type(source).__name__} cannot be read. Give a path, bytes or an open file.")
    _check_file_size(len(data))
    return data.encode(errors="replace") if isinstance(data, str) else bytes(data)


def _read_path(source: Any) -> bytes:
    try:
        path = Path(source).expanduser()
        _check_file_size(path.stat().st_size)
        with path.open("rb") as file:
            return file.read(MAX_FILE_BYTES + 1)
    except InputError:
        raise
    except (OSError, ValueError, RuntimeError) as error:
        cause = getattr(error, "strerror", None) or "not a valid path"
        raise InputError(f"The file “{source}” cannot be opened: {cause.lower()}. Check its name.") from error


def _check_file_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(
            f"The file is larger than the limit of {MAX_FILE_BYTES // 10**6} MB. "
            "Keep only the columns you need, or compress it."
        )


def check_unpacked_size(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise InputError(
            f"The file unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB. "
            "Keep only the sheet and the columns you need."
        )


def damaged(kind: str) -> InputError:
    return InputError(f"The {kind} is truncated or damaged. Download or save it again.")


def unpack(data: bytes) -> tuple[bytes, list[str]]:
    """The content of a compressed file, or the bytes as they are, with any note."""
    try:
        for signature, packer in _PACKERS.items():
            if re.match(signature, data):
                size = 0
                with packer.open(io.BytesIO(data)) as stream:  # measured first, so that nothing is held
                    while chunk := stream.read(_CHUNK):
                        check_unpacked_size(size := size + len(chunk))
                return packer.decompress(data), []
        if data.startswith(b"PK\x03\x04"):
            return _unzip(data)
    except InputError:
        raise
    except DAMAGE as error:
        raise damaged("workbook or archive") from error
    return data, []


def _unzip(data: bytes) -> tuple[bytes, list[str]]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_unpacked_size(sum(member.file_size for member in archive.infolist()))
        names = archive.namelist()
        is_ods = "mimetype" in names and b"spreadsheet" in archive.open("mimetype").read(100)
        if is_ods or {"xl/workbook.xml", "xl/workbook.bin"} & set(names):
            return data, []
        if {"[Content_Types].xml", "mimetype", "Index/Document.iwa"} & set(names):
            raise InputError("The file is an office document of another kind. Save it as .xlsx or CSV.")
        files = [one for one in archive.infolist() if one.file_size and not _NO_TABLE.search(one.filename)]
        if not files:
            raise InputError("The archive holds no table. Choose another file.")
        largest = max(files, key=lambda file: ("metadata" not in file.filename.lower(), file.file_size))
        with archive.open(largest) as stream:
            content = stream.read(largest.file_size)
        if content.startswith(b"PK\x03\x04"):
            with zipfile.ZipFile(io.BytesIO(content)) as inner:
                check_unpacked_size(sum(member.file_size for member in inner.infolist()))
        return content, [f"Read {quoted(largest.filename)} from the archive."]


def kind_of(data: bytes) -> Kind:
    if not data or data.isspace():
        raise InputError("The file is empty. Choose one that holds a series.")
    for signature, kind in _NOT_TABLES.items():
        if re.match(signature, data, re.DOTALL):
            raise InputError(f"The file is {kind}, whatever its name says. Export the data as CSV or .xlsx.")
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return "workbook"
    return "parquet" if data.startswith(b"PAR1\x15") else "text"
