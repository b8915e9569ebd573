"""Workbooks: checking their extent before they are loaded, and finding the sheet that holds the data."""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice
from typing import IO, Any

from tsboot_core.data.reading.formats.delimited import split_text
from tsboot_core.data.reading.formats.separators import find_separator
from tsboot_core.data.reading.formats.source import damaged
from tsboot_core.data.reading.options import ONE_COLUMN
from tsboot_core.data.reading.parsing.kinds import is_data
from tsboot_core.data.reading.table import Table, cell_text, check_size, find_name, from_rows, listed, quoted
from tsboot_core.errors import InputError

_CHUNK = 1 << 22
_XLSX_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Za-z]+)(\d+)["'][^<>]*(?<!/)>""")
_ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(\s[^<>]*|/)?>")
_ODS_REPEAT = re.compile(rb"""-repeated=["'](\d{1,18})""")
_ABOUT = re.compile(r"read ?me|notes?\b|meta|about|info|contents|cover|legend|summary", re.IGNORECASE)
_JUDGED_ROWS = 2_000


@contextmanager
def _as_input_error(data: bytes) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # calamine's panics are not Exceptions
        if "Password" in type(error).__name__:
            raise InputError("The workbook is protected by a password. Save a copy without it.") from error
        if "WordDocument".encode("utf-16-le") in data:
            raise InputError("The file is a Word document. Copy its table and paste it instead.") from error
        raise damaged("workbook") from error


def read_workbook(data: bytes, sheet: str | int | None) -> tuple[Table, str, tuple[str, ...]]:
    """The cells of one sheet, its name, and the names of all."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with _as_input_error(data):
        if data.startswith(b"PK"):
            _check_extent(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [about for about in book.sheets_metadata if about.typ == SheetTypeEnum.WorkSheet]
        names = tuple(about.name for about in sheets)
        notes = []
        if sheet is not None or len(names) == 1:
            name = names[find_name(names, sheet or 0, "sheet")]
        else:
            visible = [about.name for about in sheets if about.visible == SheetVisibleEnum.Visible]
            scores = {name: _score(book.get_sheet_by_name(name)) for name in visible or names}
            name = next(name for name in scores if scores[name] >= max(scores.values()) / 2)
            others = [other for other in names if other != name]
            notes.append(f"Read the sheet {quoted(name)}; the workbook also has {listed(others)}.")
        cells = book.get_sheet_by_name(name)
        if cells.start is None:
            raise InputError(f"The sheet {quoted(name)} is empty. Choose one that holds a series.")
        check_size(cells.height, cells.width)
        table = from_rows([[cell_text(cell) for cell in row] for row in cells.to_python()], place="row")
    if len(table.columns) == 1 and find_separator(table.columns[0][:200].to_pylist())[0] not in (
        ONE_COLUMN,
        " ",
    ):
        # A CSV that was opened with the wrong separator has each line in one cell.
        table = replace(
            split_text("\n".join([*table.columns[0].to_pylist(), ""]).encode(), None), place="row"
        )
    return replace(table, lines=table.lines + cells.start[0]).noting(*notes), name, names


def _score(sheet: Any) -> float:
    """The number of rows with a number or a date; far fewer for a sheet that is named as notes."""
    if sheet.start is None:
        return 0
    rows = islice(sheet.iter_rows(), sheet.start[0] + _JUDGED_ROWS)
    count = sum(any(is_data(cell_text(cell)) for cell in row) for row in rows)
    return (count + 0.01) / (10 if _ABOUT.search(sheet.name) else 1)


def _check_extent(data: bytes) -> None:
    """A sheet is loaded as a full rectangle, so one far cell in a tiny file could take all the memory."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for member in archive.infolist():
            if member.filename.endswith("workbook.bin"):
                raise InputError("The file is a binary workbook. Save it as .xlsx or CSV.")
            with archive.open(member) as stream:
                (_check_ods if member.filename == "content.xml" else _check_xlsx)(stream)


def _whole_tags(stream: IO[bytes]) -> Iterator[bytes]:
    rest = b""
    while chunk := stream.read(_CHUNK):
        whole, bracket, after = (rest + chunk).rpartition(b"<")
        rest = (bracket + after)[:_CHUNK]
        yield whole
    yield rest


def _check_xlsx(stream: IO[bytes]) -> None:
    rows = columns = 0
    for text in _whole_tags(stream):
        if found := _XLSX_CELL.findall(text):
            letters, numbers = zip(*found, strict=True)
            rows = max(rows, *map(int, set(numbers)))
            for name in set(letters):
                columns = max(columns, sum((c - 64) * 26**i for i, c in enumerate(name.upper()[:8][::-1])))
            check_size(rows, columns)


def _check_ods(stream: IO[bytes]) -> None:
    row = column = widest = 0
    for text in _whole_tags(stream):
        for tag, attributes in _ODS_TAG.findall(text):
            repeat = int(found[1]) if (found := _ODS_REPEAT.search(attributes)) else 1
            if tag == b"table":
                row = widest = 0
            elif tag == b"table-row":
                row, column = row + repeat, 0
            else:
                column += repeat
                if b"value" in attributes:
                    check_size(row, widest := max(widest, column))
