"""Workbooks: finding the sheet that holds the data, and loading it within bounds."""

from __future__ import annotations

import datetime as dt
import pickle
import re
import subprocess
import sys
from dataclasses import replace
from typing import Any

from tsboot_core.errors import InputError
from tsboot_core.limits import MAX_COLUMNS, MIN_VALUES
from tsboot_core.reading.formats import sheet_process
from tsboot_core.reading.formats.delimited import split_text
from tsboot_core.reading.formats.separators import find_separator
from tsboot_core.reading.formats.sheet_survey import Survey, survey
from tsboot_core.reading.formats.source import DAMAGE, damaged
from tsboot_core.reading.formats.wide import from_wide_rows
from tsboot_core.reading.options import ONE_COLUMN
from tsboot_core.reading.parsing.kinds import is_data
from tsboot_core.reading.table import MAX_CELLS, CellTable, cell_text, check_size, find_name, from_rows
from tsboot_core.text.phrases import counted, listed, quoted

Sheet = dict[str, Any]

_ABOUT = re.compile(r"read ?me|notes?\b|meta|about|info|contents|cover|legend|summary", re.IGNORECASE)
_SECONDS, _SECONDS_A_MEGABYTE = 60, 10


def read_workbook(data: bytes, wanted: str | int | None) -> CellTable:
    """The cells of one sheet."""
    try:
        surveys = survey(data)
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
    scores = (
        {sheet["name"]: _score(sheet) for sheet in visible} if len(visible) > 1 else {visible[0]["name"]: 1.0}
    )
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
        table = replace(table, sheets=names).noting(*notes, sheet=name)
        return _with_formulas(table, surveys.get(name, Survey()).uncomputed)
    name = next(iter(refusals))
    raise InputError(f"The sheet {quoted(name)} cannot be read. {refusals[name]}")


def _load(data: bytes, wanted: str | None, skipped: list[str]) -> list[Sheet]:
    seconds = _SECONDS + _SECONDS_A_MEGABYTE * len(data) // 10**6
    request = pickle.dumps((data, wanted, skipped, MAX_CELLS))
    try:
        done = subprocess.run(
            [sys.executable, "-P", sheet_process.__file__],
            input=request,
            capture_output=True,
            timeout=seconds,
        )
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
    if _lost_its_dates(sheet["rows"]):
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
    """Outside .xlsx they come as one time of day, with no date beside it."""
    undated = (row for row in rows if not any(isinstance(cell, dt.date) for cell in row[:5]))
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
