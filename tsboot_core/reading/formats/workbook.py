"""Workbooks: finding the sheet that holds the data, and loading it within bounds."""

from __future__ import annotations

import datetime as dt
import html
import io
import pickle
import re
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import IO, Any

import numpy as np

from tsboot_core.errors import InputError
from tsboot_core.limits import MAX_COLUMNS, MIN_VALUES
from tsboot_core.reading.formats import sheet_process
from tsboot_core.reading.formats.delimited import find_separator, split_text
from tsboot_core.reading.formats.source import DAMAGE, check_unpacked_size, damaged
from tsboot_core.reading.formats.wide import from_wide_rows
from tsboot_core.reading.options import ONE_COLUMN
from tsboot_core.reading.parsing import is_data
from tsboot_core.reading.table import MAX_CELLS, CellTable, cell_text, check_size, find_name, from_rows
from tsboot_core.text.phrases import counted, listed, quoted
from tsboot_core.types import Array

Sheet = dict[str, Any]

_ABOUT = re.compile(r"read ?me|notes?\b|meta|about|info|contents|cover|legend|summary", re.IGNORECASE)
_SECONDS, _SECONDS_A_MEGABYTE = 60, 10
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


def read_workbook(data: bytes, wanted: str | int | None) -> CellTable:
    """The cells of one sheet."""
    try:
        surveys = _survey(data)
    except InputError:
        raise
    except (*DAMAGE, KeyError) as error:
        raise damaged("workbook") from error
    refusals = {name: found.refusal for name, found in surveys.items() if found.refusal}
    sheets = _load(data, None, list(refusals))
    names = tuple(sheet["name"] for sheet in sheets)
    if not names:
        raise InputError("The workbook holds no sheet of cells. Choose one that holds a series.")
    if wanted is not None:
        sheets = [sheets[find_name(names, wanted, "sheet")]]
    visible = [sheet for sheet in sheets if sheet["visible"]] or sheets
    scores = {sheet["name"]: _score(sheet) if len(visible) > 1 else 1.0 for sheet in visible}
    refusals = {name: refusal for name, refusal in refusals.items() if name in scores}
    while scores := {name: score for name, score in scores.items() if name not in refusals}:
        name = next(name for name, score in scores.items() if score >= max(scores.values()) / 2)
        if refusals and scores[name] < MIN_VALUES:  # the data are probably on the sheet that was refused
            break
        try:
            table = _table(data, next(sheet for sheet in visible if sheet["name"] == name))
        except InputError as refusal:
            refusals[name] = refusal
            continue
        notes = [f"Passed over the sheet {quoted(other)}. {refusal}" for other, refusal in refusals.items()]
        if wanted is None and len(names) > 1:
            others = listed([other for other in names if other != name])
            notes.insert(0, f"Read the sheet {quoted(name)}; the workbook also has {others}.")
        found = surveys.get(name, Survey())
        table = replace(table, sheets=names, shows_per_cent=found.shows_per_cent).noting(*notes, sheet=name)
        return _with_formulas(table, found.uncomputed)
    name = next(iter(refusals))
    raise InputError(f"The sheet {quoted(name)} cannot be read. {refusals[name]}")


def _load(data: bytes, wanted: str | None, skipped: list[str]) -> list[Sheet]:
    seconds = _SECONDS + _SECONDS_A_MEGABYTE * len(data) // 10**6
    request = pickle.dumps((data, wanted, skipped, MAX_CELLS))
    try:
        command = [sys.executable, "-P", sheet_process.__file__]
        done = subprocess.run(command, input=request, capture_output=True, timeout=seconds)
    except subprocess.TimeoutExpired as error:
        raise InputError(
            f"The workbook was not read within {seconds} seconds. Save its data as CSV."
        ) from error
    answer = pickle.loads(done.stdout) if done.returncode == 0 else "MemoryError"
    if isinstance(answer, list):
        return answer
    if answer == "MemoryError":
        raise InputError(
            f"The workbook is damaged, or needs more than the limit of {sheet_process.MOST_MEMORY // 10**9} "
            "GB of memory. Save the sheet that you need as CSV."
        )
    if "Password" in answer:
        raise InputError("The workbook is protected by a password. Save a copy without it.")
    if "WordDocument".encode("utf-16-le") in data:
        raise InputError("The file is a Word document. Copy its table and paste it instead.")
    if answer in ("ImportError", "ModuleNotFoundError"):
        raise InputError("Workbooks need the package python-calamine. Install it, or save the data as CSV.")
    raise damaged("workbook")


def _score(sheet: Sheet) -> float:
    """The number of rows with a number or a date; far fewer for a sheet that is named as notes."""
    rows = sheet.get("rows", ())[: sheet_process.FIRST_ROWS]
    count = sum(any(is_data(cell_text(cell)) for cell in row[:MAX_COLUMNS] if cell != "") for row in rows)
    if sheet.get("width", 0) > MAX_COLUMNS:
        count = max(count, MIN_VALUES)  # its series may run across
    return (count + 0.01 * ("top" in sheet)) / (10 if _ABOUT.search(sheet["name"]) else 1)


def _table(data: bytes, sheet: Sheet) -> CellTable:
    if "top" not in sheet:
        raise InputError("It is empty, or has only formulas with no stored value. Fill it and save it again.")
    is_wide = sheet["width"] > MAX_COLUMNS and "rows" in sheet
    check_size(sheet["height"], 3 if is_wide else sheet["width"])
    if len(sheet["rows"]) < sheet["height"]:
        sheet = next(whole for whole in _load(data, sheet["name"], []) if whole["name"] == sheet["name"])
    if b"styles.xml" not in data and _lost_its_dates(sheet["rows"]):
        raise InputError(
            "Its dates lie before 1900, which this kind of workbook cannot give. Save it as .xlsx or CSV."
        )
    rows = [[cell_text(cell) for cell in row] for row in sheet["rows"]]
    table = from_wide_rows(rows, sheet["width"]) if is_wide else from_rows(rows)
    if sheet["width"] == 1 and find_separator(table.columns[0][:200].to_pylist())[0] not in (ONE_COLUMN, " "):
        # A CSV that was opened with the wrong separator has each line in one cell.
        text = "\n".join([*table.columns[0].to_pylist(), ""]).encode()
        table = split_text(text, None, [])
    return replace(table, lines=table.lines + sheet["top"], place="row", text=None)


def _lost_its_dates(rows: list[list[Any]]) -> bool:
    """In .xls and .xlsb they come as one time of day, with no date beside it."""
    undated = (row for row in rows if not any(isinstance(c, dt.date | str) and is_data(str(c)) for c in row))
    times = [cell for row in undated for cell in row[:2] if isinstance(cell, dt.time)]
    return len(times) > 2 and len(set(times)) == 1


def _with_formulas(table: CellTable, uncomputed: int) -> CellTable:
    if not uncomputed:
        return table
    cause = (
        f"The sheet has {counted(uncomputed, 'formula')} with no stored value. "
        "Open the workbook in a spreadsheet program and save it again, so that they are computed."
    )
    return replace(table, fault=cause).noting(cause)


@dataclass
class Survey:
    refusal: InputError | None = None  # the limit that the sheet is past
    uncomputed: int = 0  # its formulas with no stored value
    shows_per_cent: bool = False


def _survey(data: bytes) -> dict[str, Survey]:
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
        links = _tags(archive.read("xl/_rels/workbook.xml.rels"), "Relationship")
        targets = {tag.get("Id"): re.sub("^/?(xl/)?", "xl/", tag.get("Target", "")) for tag in links}
        sheets = {tag.get("name", ""): targets.get(tag.get("id"), "") for tag in _tags(book, "sheet")}
        never_computed = b"fullCalcOnLoad" in book
        present = set(sheets.values()) & set(members)
        found = {member: _survey_xlsx(archive.open(member), lengths, never_computed) for member in present}
        styles = archive.read("xl/styles.xml") if "xl/styles.xml" in members else b""
        shares = bool(re.search(rb'numFmtId="(9|10)"|formatCode="[^"]*0 ?%', styles))
        return {name: replace(found[m], shows_per_cent=shares) for name, m in sheets.items() if m in found}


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
                last = max(set(letters), key=lambda name: (len(name), name.upper())).upper()
                columns = max(columns, sum((c - 64) * 26**i for i, c in enumerate(last[:8][::-1])))
            if rows * columns > MAX_CELLS:
                check_size(rows, columns)
            shared = np.array(_SHARED_TEXT.findall(text), "S9").astype(int)
            size += int(lengths.take(shared, mode="clip").sum())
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
                sheet.shows_per_cent |= b"percentage" in attributes
                sheet.uncomputed += b"formula" in attributes and b"value=" not in attributes and not content
                if b"value" in attributes:
                    widest = max(widest, column)
                    if row * widest > MAX_CELLS // 5:
                        check_size(row, widest)
                    check_unpacked_size(size := size + repeat * height * len(content))
    return sheets
