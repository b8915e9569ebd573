"""Workbooks with awkward sheets, cells and formats."""

import datetime as dt
import io
import struct
import zipfile

import openpyxl
import pytest
import xlsxwriter

from tsboot_core import InputError
from tsboot_core.reading import read_series

VALUES = [3.25, 1.125, 4.75, 1.0, 5.5, 9.25, 2.0, 6.5, 5.0, 3.5]
ROWS = [["year", "level"], *([2001 + row, value] for row, value in enumerate(VALUES))]


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def rewritten(data, old, new):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as original, zipfile.ZipFile(file, "w", 8) as changed:
        for name in original.namelist():
            changed.writestr(name, original.read(name).replace(old, new))
    return file.getvalue()


def test_a_sheet_past_a_limit_blocks_no_other():
    wide = workbook(
        Wide=[[(7 * row + column) % 11 for column in range(1100)] for row in range(25)], Data=ROWS
    )
    far = rewritten(workbook(Wide=[[1], [2], [3, 4, 5]], Data=ROWS), b'r="C3"', b'r="XFD1048576"')
    for data in (wide, far):
        series = read_series(data)
        assert series.values.tolist() == read_series(data, sheet="Data").values.tolist() == VALUES
        assert any("Passed over the sheet “Wide”" in note for note in series.notes)
        with pytest.raises(InputError, match=r"“Wide”.*limit of 1,000"):
            read_series(data, sheet="Wide")


def test_days_across_past_the_limit_on_columns_are_values():
    days = [dt.date(2020, 1, 1) + dt.timedelta(day) for day in range(1100)]
    series = read_series(workbook(Data=[["site", *days], ["A", *VALUES * 110], ["B", *VALUES[::-1] * 110]]))
    assert series.values.tolist() == VALUES * 110 and series.time[-1].date() == days[-1]


def test_a_long_sheet_among_others_is_read_whole():
    rows = [[], ["step", "level"], *([row, VALUES[row % 10]] for row in range(2100))]
    assert read_series(workbook(Notes=[["none"]], Data=rows)).values.tolist() == VALUES * 210


@pytest.mark.parametrize(
    "label", [lambda row: [], lambda row: [row + 1], lambda row: [dt.date(2020, 1, row + 1)]]
)
def test_durations_are_seconds(label):
    hours = [*VALUES[:-1], 130]
    rows = [[*label(row), dt.timedelta(hours=value)] for row, value in enumerate(hours)]
    series = read_series(workbook(Laps=[[*["when"] * len(label(0)), "lap time"], *rows]))
    assert series.values.tolist() == [3600 * value for value in hours]
    assert any("as seconds" in note for note in series.notes)


def test_formulas_with_no_stored_value_are_named_as_the_cause():
    rows = [["year", "level"], *([2001 + row, f"={value}*2"] for row, value in enumerate(VALUES))]
    with xlsxwriter.Workbook(zeros := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    for data in (workbook(Data=rows), workbook(Data=[row[1:] for row in rows]), zeros):
        with pytest.raises(InputError, match="10 formulas with no stored value"):
            read_series(data)
    series = read_series(workbook(Data=[*ROWS, [2011, "=B2"]]))
    assert series.values.tolist() == VALUES and "1 formula with no stored value" in " ".join(series.notes)


def test_one_long_text_shared_by_many_cells_is_refused_unloaded():
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        book.add_worksheet().write_column(0, 0, ["seed"] * 600)
    with pytest.raises(InputError, match="limit of 500 MB"):
        read_series(rewritten(file.getvalue(), b">seed<", b">" + b"x" * 1_000_000 + b"<"))


def binary_workbook(rows, last_row=None):
    """The fewest records that make an .xlsb file."""

    def record(kind, body=b""):
        return bytes([kind] if kind < 128 else [kind & 127 | 128, kind >> 7]) + bytes([len(body)]) + body

    def text(words):
        return struct.pack("<I", len(words)) + words.encode("utf-16-le")

    cells = b""
    for number, row in enumerate(rows):
        cells += record(
            0, struct.pack("<I", last_row if last_row and row is rows[-1] else number) + bytes(13)
        )
        for column, cell in enumerate(row):
            place = struct.pack("<II", 16_000 * column if last_row else column, 0)
            cells += (
                record(6, place + text(cell))
                if isinstance(cell, str)
                else record(5, place + struct.pack("<d", cell))
            )
    sheet = record(0x9C, bytes(8) + text("rId1") + text("Data"))
    extent = record(0x94, struct.pack("<4I", 0, len(rows) - 1, 0, 1))
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr(
            "xl/workbook.bin",
            record(0x83) + record(0x8F) + sheet + record(0x90) + record(0x9D) + record(0x84),
        )
        archive.writestr(
            "xl/_rels/workbook.bin.rels",
            '<Relationships><Relationship Id="rId1" Target="worksheets/sheet1.bin"/></Relationships>',
        )
        archive.writestr(
            "xl/worksheets/sheet1.bin", record(0x81) + extent + record(0x91) + cells + record(0x92)
        )
    return file.getvalue()


def test_a_binary_workbook():
    series = read_series(binary_workbook(ROWS))
    assert (series.values.tolist(), series.name, series.time[0]) == (VALUES, "level", 2001)


def test_a_workbook_that_asks_for_all_the_memory_brings_nothing_down():
    with pytest.raises(InputError, match="damaged"):
        read_series(binary_workbook(ROWS, last_row=1_000_000))
