"""A script that reads a workbook's sheets in a process of its own. It imports nothing of tsboot.

The library that reads workbooks allocates whatever a file asks for, and ends the process if it cannot. Here a
crafted or damaged file can take no more than a set amount of memory, and brings nothing else down.
"""

import contextlib
import datetime as dt
import io
import pickle
import re
import sys
import zipfile
from itertools import islice
from typing import Any

MOST_MEMORY = 3_000_000_000
FIRST_ROWS = 2_000
_STYLES = "xl/styles.xml"


def sheets_of(data: bytes, wanted: str | None, skipped: list[str], most_cells: int) -> list[dict[str, Any]]:
    """Each sheet's size and rows: all those of the one wanted or the only one, else the first few of each."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    listed = [about for about in book.sheets_metadata if about.typ == SheetTypeEnum.WorkSheet]
    sheets = []
    for about in listed:
        found: dict[str, Any] = {"name": about.name, "visible": about.visible == SheetVisibleEnum.Visible}
        if about.name not in skipped and wanted in (None, about.name):
            sheet = book.get_sheet_by_name(about.name)
            if sheet.start is not None:
                found |= {"top": sheet.start[0], "height": sheet.height, "width": sheet.width}
            if sheet.start is not None and sheet.height * sheet.width <= most_cells:
                if wanted or len(listed) == 1 or sheet.height <= FIRST_ROWS:
                    found["rows"] = sheet.to_python()
                else:
                    top = sheet.start[0]
                    found["rows"] = list(islice(sheet.iter_rows(), top, top + FIRST_ROWS - 1))
        if any(dt.time in set(map(type, row)) for row in found.get("rows", ())):
            _mend_old_dates(data, about.name, found["rows"])
        sheets.append(found)
    return sheets


def _mend_old_dates(data: bytes, name: str, rows: list[list[Any]]) -> None:
    """A date before 1900 is a negative number, of which the library keeps only the time of day.

    In a copy of an .xlsx file that has no formats, it gives the number itself.
    """
    from python_calamine import CalamineWorkbook

    if not data.startswith(b"PK") or _STYLES not in (book := zipfile.ZipFile(io.BytesIO(data))).namelist():
        return
    with zipfile.ZipFile(bare := io.BytesIO(), "w") as copy:
        for member in book.namelist():
            copy.writestr(member, b"<styleSheet></styleSheet>" if member == _STYLES else book.read(member))
    is_mac = re.search(rb'date1904="(1|true)"', book.read("xl/workbook.xml"))
    origin = dt.datetime(1904, 1, 1) if is_mac else dt.datetime(1899, 12, 30)
    numbers = CalamineWorkbook.from_filelike(io.BytesIO(bare.getvalue())).get_sheet_by_name(name).to_python()
    for column in range(len(rows[0])):
        days: Any = {r: numbers[r][column] for r, row in enumerate(rows) if isinstance(row[column], dt.time)}
        if -690_000 < min(days.values(), default=0) <= -1:
            for r, day in days.items():
                rows[r][column] = origin + dt.timedelta(seconds=round(day * 86_400))


if __name__ == "__main__":
    with contextlib.suppress(ImportError, ValueError, OSError):  # not every system can set limits
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))
    try:
        answer: Any = sheets_of(*pickle.load(sys.stdin.buffer))
    except BaseException as error:  # the library's panics are not Exceptions
        answer = type(error).__name__
    pickle.dump(answer, sys.stdout.buffer)
