"""Workbooks, Parquet, JSON, FASTA and web pages; files that are refused; the limits; the real files."""

import gzip
import io
import json
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from tsboot_core import InputError
from tsboot_core.reading import read_each, read_file, read_series
from tsboot_core.reading.formats import source

VALUES = [3.25, 1.125, 4.75, -1.0, 5.5, 9.25, 2.0, 6.5, 5.0, 3.5]
FRAME = pd.DataFrame({"date": pd.date_range("2021-03-01", periods=10), "level": VALUES})
REAL = Path(__file__).parents[4] / "shared" / "data" / "real"
EXPECTED = json.loads((REAL / "expected.json").read_text()) if REAL.is_dir() else []


def assert_is_the_frame(data):
    series = read_series(data)
    assert (series.values.tolist(), series.name) == (VALUES, "level")
    assert series.time.tolist() == FRAME["date"].tolist()


def workbook(engine="openpyxl"):
    file = io.BytesIO()
    with pd.ExcelWriter(file, engine=engine) as writer:
        pd.DataFrame({"About": ["Made on", 2024]}).to_excel(writer, sheet_name="README", index=False)
        FRAME.to_excel(writer, sheet_name="Daily", index=False, startrow=2, startcol=1)
        pd.DataFrame({"rain": [1, 2, 4]}).to_excel(writer, sheet_name="Other", index=False)
    return file.getvalue()


def old_workbook():
    import xlwt

    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Daily")
    for row, (date, level) in enumerate([FRAME.columns, *FRAME.to_numpy()]):
        sheet.write(row, 0, date, xlwt.easyxf(num_format_str="DD/MM/YY"))
        sheet.write(row, 1, level)
    book.save(file)
    return file.getvalue()


def rewritten(data, member, old, new):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as original, zipfile.ZipFile(file, "w") as changed:
        assert old in original.read(member)
        for name in original.namelist():
            content = original.read(name)
            changed.writestr(name, content.replace(old, new) if name == member else content)
    return file.getvalue()


@pytest.mark.parametrize("engine", ["openpyxl", "odf"])
def test_the_sheet_with_the_data_is_found(engine):
    data = workbook(engine)
    assert_is_the_frame(data)
    reading = read_file(data)
    assert (reading.used.sheet, reading.used.header_row) == ("Daily", 3)
    assert reading.sheets == ("README", "Daily", "Other")
    assert "Daily" in reading.series.notes[0]
    assert (
        read_series(data, sheet="Other").values.tolist()
        == read_series(data, sheet=2).values.tolist()
        == [1, 2, 4]
    )


def test_old_workbooks_and_web_pages_that_pass_for_them():
    assert_is_the_frame(old_workbook())
    assert_is_the_frame(FRAME.to_html(index=False))


def test_a_number_in_a_workbook_is_not_reread_in_the_habit_of_its_neighbours():
    file = io.BytesIO()
    pd.DataFrame({"x": ["1,5", 1.234, "2,5"]}).to_excel(file, index=False)
    assert read_series(file).values.tolist() == [1.5, 1.234, 2.5]


def test_parquet():
    assert_is_the_frame(FRAME.to_parquet())
    assert_is_the_frame(FRAME.set_index("date").tz_localize("UTC").to_parquet())


@pytest.mark.parametrize("orient", ["records", "columns", "index", "split", "table"])
def test_json_as_pandas_writes_it(orient):
    assert_is_the_frame(FRAME.to_json(orient=orient, date_format="iso").encode())


def test_json_as_services_write_it():
    days = FRAME["date"].dt.strftime("%F").tolist()
    records = [{"date": day, "level": str(value)} for day, value in zip(days, VALUES, strict=True)]
    assert_is_the_frame("\n".join(map(json.dumps, records)))
    for document in (
        {"count": 10, "observations": records},
        [{"page": 1}, records],
        {"units": {"level": "m"}, "date": days, "level": VALUES},
        [["date", "level"], *zip(days, VALUES, strict=True)],
    ):
        assert_is_the_frame(json.dumps(document, indent=1))
    quotes = {"result": [{"timestamp": [1.6e9 + 60 * t for t in range(10)], "quote": [{"close": VALUES}]}]}
    assert read_series(json.dumps(quotes).encode()).values.tolist() == VALUES
    assert read_series(json.dumps(VALUES).encode()).values.tolist() == VALUES


def test_fasta_records_are_never_joined():
    data = b">one a|b, c\r\nACGT\r\nacgn\r\n>two\r\nGGCC\r\n"
    assert "".join(read_series(data).values) == "ACGTACGN"
    assert "".join(read_series(data, group="two").values) == "GGCC"
    assert list(read_each(data, "group")) == ["one", "two"]
    assert len(read_series(b"ACGT" * 30)) == 120


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (b",,\n,,\n", "empty"),
        (b"date,level\n", "no numbers"),
        (b"Dear all,\nhere is no data.\nBest wishes\n", "no numbers"),
        (b"date,level\n2020-01-01,NA\n2020-01-02,NA\n", "no numbers"),
        (b"2020-01-01\n2020-01-02\n", "no numbers"),
        (b"%PDF-1.7\n1 0 obj\n", "PDF"),
        (b"\x89PNG\r\n\x1a\n" + bytes(50), "picture"),
        (b"\xff\xd8\xff\xe0" + bytes(50), "picture"),
        (bytes(range(256)) * 4, "not text"),
        (b"<!DOCTYPE html><html><body>404</body></html>", "web page"),
        (b'[{"a": 1},\n{"a": 2},\n{"a"', "truncated.*line 3"),
        (b'year,x\n2001,"1"\n2002,"2', "truncated.*line 3"),
        (b"year,x,y\n2001,1,2\n2002,3,4\n2003,5,6\n2004,7", "truncated.*line 5"),
        (b"year,x,y\n2001,1,2\n2002,3,400,4\n2003,5,6\n", "Line 3 has more fields"),
        (gzip.compress(b"1\n2\n" * 99)[:-9], "truncated"),
        ("x\n1\n2\n".encode("utf-16")[:-1], "truncated"),
        ("no such file.csv", "cannot be opened"),
        (7, "Give a path"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_names_its_cause(data, cause):
    with pytest.raises(InputError, match=cause):
        read_series(data)


def test_truncated_binary_files():
    for data in (workbook(), old_workbook(), FRAME.to_parquet()):
        with pytest.raises(InputError, match="truncated or damaged"):
            read_series(data[: len(data) // 2])


@pytest.mark.parametrize(
    "options",
    [{"layout": "wide"}, {"header_row": -1}, {"separator": "ab"}, {"encoding": "hex"}, {"column": 9}],
)
def test_a_bad_option_is_refused(options):
    with pytest.raises(InputError):
        read_series(b"x\n1\n2\n", **options)


def test_a_large_file_is_refused_unread(tmp_path):
    with (tmp_path / "large.csv").open("wb") as file:
        file.truncate(100_000_001)
    with pytest.raises(InputError, match="100 MB"):
        read_series(tmp_path / "large.csv")


def test_the_unpacked_size_is_limited(monkeypatch):
    monkeypatch.setattr(source, "MAX_UNPACKED_BYTES", 1000)
    for data in (gzip.compress(b"1\n" * 1000), workbook(), pd.DataFrame({"x": ["a" * 99] * 99}).to_parquet()):
        with pytest.raises(InputError, match="unpacks to more than"):
            read_series(data)


@pytest.mark.parametrize(
    ("make", "limit"),
    [
        (lambda: (b"1," * 1000 + b"1\n") * 3, "1,000"),
        (lambda: b"1\n" * 2_000_001, "2,000,000"),
        (lambda: b"1\n" * 9_000_000, "2,000,000"),
        (lambda: b">x\n" + b"A" * 2_000_001, "2,000,000"),
        (lambda: b"[" + b"1," * 2_000_000 + b"1]", "2,000,000"),
        (lambda: "".join(f"{a}{b}x\n" for a in "abcdefgh" for b in "ijklmno") * 3, "50"),
        (lambda: rewritten(workbook(), "xl/worksheets/sheet2.xml", b'r="C13"', b'r="XFD1048576"'), "1,000"),
        (
            lambda: rewritten(workbook(), "xl/worksheets/sheet2.xml", b'r="C13"', b'r="ZZ1048576"'),
            "50,000,000",
        ),
        (
            lambda: rewritten(
                workbook("odf"),
                "content.xml",
                b"<table:table-row>",
                b'<table:table-row table:number-rows-repeated="9999999">',
            ),
            "2,000,000",
        ),
    ],
)
def test_a_limit_is_named(make, limit):
    with pytest.raises(InputError, match=f"limit of {limit}"):
        read_series(make())


@pytest.mark.parametrize("expected", EXPECTED, ids=lambda expected: expected["file"])
def test_files_as_published(expected):
    values = read_series(REAL / expected["file"], **expected["arguments"]).values
    assert (len(values), values[0], values[-1]) == (expected["count"], expected["first"], expected["last"])
    assert expected["mean"] is None or np.mean(values) == pytest.approx(expected["mean"], rel=1e-9)
