"""What a workbook's XML says of its sheets, before any is loaded."""

from __future__ import annotations

import html
import io
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO

import numpy as np

from tsboot_core.errors import InputError
from tsboot_core.reading.formats.source import check_unpacked_size
from tsboot_core.reading.table import MAX_CELLS, check_size
from tsboot_core.types import Array

_CHUNK = 1 << 22
_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Za-z]+)(\d{1,18})["'][^<>]*(?<!/)>""")
_SHARED_TEXT = re.compile(rb"""t=["']s["'][^<>]*>\s*<(?:\w+:)?v>\s*(\d{1,9})""")
_NO_VALUE = re.compile(
    rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f\b[^<>]*/>)\s*(?:<(?:\w+:)?v ?/>|<v>(0?)</v>)?\s*</(?:\w+:)?c>"
)
_ODS_TAG = re.compile(
    rb"<table:(table|table-row|table-cell|covered-table-cell)(\s[^<>]*|/)?>([^<]*(?:<text:p>[^<]*)?)"
)
_ODS_REPEAT = re.compile(rb"""-repeated=["'](\d{1,18})""")


@dataclass
class Survey:
    refusal: InputError | None = None  # the limit that the sheet is past
    uncomputed: int = 0  # its formulas with no stored value


def survey(data: bytes) -> dict[str, Survey]:
    """A sheet is loaded as a full rectangle of its own texts, so a tiny file could take all the memory."""
    if not data.startswith(b"PK"):
        return {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.namelist()
        if "content.xml" in members:
            return _survey_ods(archive.open("content.xml"))
        if "xl/workbook.xml" not in members:
            return {}
        shared = next((member for member in members if member.lower() == "xl/sharedstrings.xml"), None)
        lengths = _text_lengths(archive.open(shared)) if shared else np.zeros(1, int)
        book = archive.read("xl/workbook.xml")
        targets = {
            tag.get("Id"): tag.get("Target", "")
            for tag in _tags(archive.read("xl/_rels/workbook.xml.rels"), "Relationship")
        }
        sheets = {
            tag.get("name", ""): "xl/" + targets.get(tag.get("id"), "").removeprefix("/").removeprefix("xl/")
            for tag in _tags(book, "sheet")
        }
        never_computed = b"fullCalcOnLoad" in book
        found = {
            m: _survey_xlsx(archive.open(m), lengths, never_computed)
            for m in set(sheets.values()) & set(members)
        }
        return {name: found[member] for name, member in sheets.items() if member in found}


def _tags(xml: bytes, name: str) -> Iterator[dict[str, str]]:
    for tag in re.findall(rf"""<(?:\w+:)?{name}\s((?:[^<>"]|"[^"<]*")*)>""", xml.decode(errors="replace")):
        yield {key: html.unescape(value) for key, _, value in re.findall(r"""\b(\w+)=(["'])(.*?)\2""", tag)}


def _whole_tags(stream: IO[bytes], ending: bytes = b"<") -> Iterator[bytes]:
    rest = b""
    while chunk := stream.read(_CHUNK):
        text = rest + chunk
        cut = text.rfind(ending)
        cut = cut if cut > len(text) - _CHUNK // 2 and cut > 0 else len(text)
        rest = text[cut:]
        yield text[:cut]
    yield rest


def _text_lengths(stream: IO[bytes]) -> Array:
    """The bytes that each shared text takes, markup included."""
    ends, offset = [0], 0
    for text in _whole_tags(stream):
        ends += [offset + found.end() for found in re.finditer(rb"</(?:\w+:)?si>|<(?:\w+:)?si ?/>", text)]
        offset += len(text)
    return np.diff([*ends, ends[-1]])


def _survey_xlsx(stream: IO[bytes], lengths: Array, never_computed: bool) -> Survey:
    rows = columns = size = formulas = empty = zeros = 0
    try:
        for text in _whole_tags(stream, b"<c "):
            if found := _CELL.findall(text):
                letters, numbers = zip(*found, strict=True)
                rows = max(rows, *map(int, set(numbers)))
                for name in set(letters):
                    columns = max(
                        columns, sum((c - 64) * 26**i for i, c in enumerate(name.upper()[:8][::-1]))
                    )
            if rows * columns > MAX_CELLS:
                check_size(rows, columns)
            size += int(
                lengths.take(np.array(_SHARED_TEXT.findall(text), "S9").astype(int), mode="clip").sum()
            )
            check_unpacked_size(size)
            if b"<f" in text or b":f" in text:
                stored = _NO_VALUE.findall(text)
                formulas += len(re.findall(rb"<(?:\w+:)?f[\s>/]", text))
                empty, zeros = empty + stored.count(b""), zeros + stored.count(b"0")
    except InputError as refusal:
        return Survey(refusal)
    # Some writers store 0 for every formula, and ask for all to be computed when the file is opened.
    return Survey(uncomputed=empty + zeros * (never_computed and empty + zeros == formulas))


def _survey_ods(stream: IO[bytes]) -> dict[str, Survey]:
    """All the sheets of this format are loaded at once, so one past a limit refuses the file."""
    sheets: dict[str, Survey] = {}
    sheet, row, column, widest, height, size = Survey(), 0, 0, 0, 1, 0
    for text in _whole_tags(stream, b"<table:"):
        for tag, attributes, content in _ODS_TAG.findall(text):
            repeat = int(found[1]) if (found := _ODS_REPEAT.search(attributes)) else 1
            if tag == b"table":
                name = next(_tags(b"<t" + attributes + b">", "t"), {}).get("name", "")
                sheet, row, widest = sheets.setdefault(name, Survey()), 0, 0
            elif tag == b"table-row":
                row, column, height = row + repeat, 0, repeat
            else:
                column += repeat
                sheet.uncomputed += (
                    b"formula" in attributes and not re.search(rb"value=", attributes) and not content
                )
                if b"value" in attributes:
                    widest = max(widest, column)
                    if row * widest > MAX_CELLS // 5:
                        check_size(row, widest)
                    check_unpacked_size(size := size + repeat * height * len(content))
    return sheets
