"""From bytes in any encoding to UTF-8 with plain line ends."""

from __future__ import annotations

import codecs

from tsboot_core.errors import InputError
from tsboot_core.reading.formats.code_pages import guess_code_page

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROLS = bytes([*range(9), *range(14, 26), *range(28, 32)])
_INVISIBLE = ("\ufeff", "\u200b", "\u200e", "\u200f")
_SAMPLE = 1 << 16


def to_utf8(data: bytes, encoding: str | None) -> tuple[bytes, str, list[str]]:
    """The text as UTF-8, the encoding it had, and a note if that was a guess."""
    notes = []
    if encoding is None and (encoding := _evident_encoding(data)) is None:
        data = data.removeprefix(codecs.BOM_UTF8)
        encoding = guess_code_page(data)
        notes.append(
            f"The file is not UTF-8 and was read as {encoding}. If words look wrong, set the encoding."
        )
    if encoding != "ascii" or not data.isascii():
        data = _recode(data, encoding)
    data = data.rstrip(b"\x00\x1a")
    head = data[:_SAMPLE]
    if len(head) - len(head.translate(None, _CONTROLS)) > len(head) / 100:
        raise InputError("The file is not text, a workbook or Parquet. Export the data as CSV or .xlsx.")
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data, "utf-8" if encoding == "ascii" else encoding, notes


def _recode(data: bytes, encoding: str) -> bytes:
    try:
        text = data.decode(encoding)
        for mark in _INVISIBLE:
            text = text.replace(mark, "")
        return text.encode()
    except UnicodeDecodeError as error:
        if error.end >= len(data):
            raise InputError("The file is truncated: it ends inside a character. Save it again.") from error
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"Line {line:,} is not valid {encoding}. Set another encoding.") from error
    except (LookupError, ValueError) as error:
        raise InputError(f"{encoding!r} is not a text encoding. Give one such as utf-8 or cp1252.") from error


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 40:
        return "utf-16-le" if odd > even else "utf-16-be"
    if data.isascii():
        return "ascii"
    try:
        data.decode()
    except UnicodeDecodeError:
        return None
    return "utf-8"
