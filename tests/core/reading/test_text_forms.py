"""Separators, encodings, what surrounds a table, numbers and missing values."""

import gzip
import io
import zipfile

import numpy as np
import pytest

from tsboot_core.reading import read_file, read_series

VALUES = [3.25, 1.5, 4.75, -1.0, 5.5, 9.25, 2.0, 6.5, 5.0, 3.5]
DAYS = [f"2021-03-{day:02}" for day in range(1, 11)]
ROWS = [f"{day},{value}" for day, value in zip(DAYS, VALUES, strict=True)]
BODY = "\n".join(ROWS) + "\n"
CLEAN = "date,level\n" + BODY
COLUMN = "\n".join(map(str, VALUES)) + "\n"


def noted(series, words):
    return any(words in note for note in series.notes)


def dated(cells, separator=";", **options):
    rows = [f"{2000 + row}{separator}{cell}" for row, cell in enumerate(cells)]
    return read_series("\n".join([f"year{separator}x", *rows, ""]).encode(), **options)


def test_a_clean_file_needs_no_note():
    series = read_series(CLEAN.encode())
    assert (series.values.tolist(), series.name, series.notes, series.n_missing) == (VALUES, "level", (), 0)
    assert series.time.strftime("%F").tolist() == DAYS


@pytest.mark.parametrize("separator", [",", ";", "\t", "|", " ", "   ", " \t ", ", ", " ; "])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_separators_and_line_ends(separator, line_end):
    series = read_series(CLEAN.replace(",", separator).replace("\n", line_end).encode())
    assert (series.values.tolist(), series.name) == (VALUES, "level")


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *((code, "Höhe °C") for code in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        ("cp1252", "Größe €"),
        ("cp1252", "température"),
        ("cp1251", "Температура воздуха"),
        ("cp1250", "przepływ"),
        ("cp932", "平均気温の値"),
        ("mac_roman", "température"),
    ],
)
def test_encodings(encoding, name):
    series = read_series(CLEAN.replace("level", name).encode(encoding))
    assert (series.values.tolist(), series.name) == (VALUES, name)
    assert noted(series, "not UTF-8") == (not encoding.startswith("utf"))


def test_every_kind_of_source(tmp_path):
    path = tmp_path / "a.csv"
    path.write_text(CLEAN)
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as packed:
        packed.writestr("Metadata_Country.csv", "x" * 5000)
        packed.writestr("data.csv", CLEAN)
    with path.open("rb") as binary, path.open() as text:
        for source in (path, str(path), CLEAN, binary, text, archive, gzip.compress(CLEAN.encode())):
            assert read_series(source).values.tolist() == VALUES


SURROUNDED = {
    "title": ("River levels, 2021\n\n" + CLEAN, "above"),
    "padded title": ("River levels,\n,\n" + CLEAN, "above"),
    "comments": ('# gauge 7, 5" pipe\n# 1,2\n' + CLEAN, "above"),
    "settings": ("Station,1234\nLatitude,52.1\nExported,2024-01-05\n" + CLEAN, "above"),
    "a long preamble": ("".join(f"key {i},{i if i % 3 else 'text'}\n" for i in range(60)) + CLEAN, "above"),
    "a date above": ("2024-01-05\n" + CLEAN, "above"),
    "a small table above": ("latitude,longitude,height\n52.5,13.4,38\n\n" + CLEAN, "above"),
    "units": ("date,level\n,m\n" + BODY, "header has 2"),
    "units in brackets": ("date,level\n[day],[m]\n" + BODY, "header has 2"),
    "a ticker row": ("Price,level\nTicker,ACME\ndate,\n" + BODY, "header"),
    "a commented header": ("# made by a logger\n# date,level\n" + BODY, "above"),
    "a rule": ("date,level\n-----,-----\n" + BODY, ""),
    "source": (CLEAN + "\nSource: the river authority, 2021\n", "below"),
    "total": (CLEAN + "Total,40.25\n", "below"),
    "bare total": (CLEAN + ",40.25\n", "Left out"),
    "summary": (CLEAN + "\nMean,4.025\nMax,9.25\n", "below"),
    "second table": (CLEAN + "\nmonth,rain\n2021-01-01,5\n2021-02-01,7\n", "below"),
    "empty rows": (CLEAN.replace("\n2021-03-04", "\n\n,\n2021-03-04"), "empty"),
    "repeated header": (CLEAN.replace("2021-03-06", "date,level\n2021-03-06"), "repeated"),
    "comment within": (CLEAN.replace("2021-03-06", "# serviced,3\n2021-03-06"), "comments"),
    "remark within": (CLEAN.replace("2021-03-06", "\nSensor replaced,see log\n2021-03-06"), "Left out"),
    "pages": ("Page 1\n" + CLEAN.replace("2021-03-06", "\nPage 2\ndate,level\n2021-03-06"), "repeated"),
    "subtotal": (CLEAN.replace("2021-03-06", "Subtotal,14\n2021-03-06"), "Left out"),
    "row numbers": (
        '"","date","level"\n' + "".join(f'"{i}",{r}\n' for i, r in enumerate(ROWS, 1)),
        "row numbers",
    ),
    "row names": ("date,level\n" + "".join(f"{i},{row}\n" for i, row in enumerate(ROWS, 1)), "row numbers"),
    "empty columns": ("".join(f",{line},,\n" for line in CLEAN.split()), ""),
    "Excel's hint": ("sep=,\n" + CLEAN, ""),
    "lines in quotes": ("".join(f'"{line}"\n' for line in CLEAN.split()), ""),
    "a remark": (CLEAN.replace("4.75", "4.75,checked twice"), ""),
    "a remark of two lines": (CLEAN.replace("4.75", '4.75,"one\ntwo"'), ""),
    "a stray quote": (CLEAN.replace("4.75", '4.75,"ditto'), "quotation"),
    "an end-of-file mark": (CLEAN + "\x1a", ""),
}


@pytest.mark.parametrize("form", SURROUNDED)
def test_what_surrounds_the_table_is_skipped_and_no_row_is_lost(form):
    text, note = SURROUNDED[form]
    series = read_series(text.encode())
    assert (series.values.tolist(), series.name, series.n_missing) == (VALUES, "level", 0)
    assert series.time.strftime("%F").tolist() == DAYS
    assert not note or noted(series, note)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (COLUMN, "value"),
        (BODY, "column 2"),
        ("A title, with commas\n" + BODY.replace(",", " "), "column 2"),
        ("mean level\n" + COLUMN, "mean level"),
        ("Gauge 7, 2021\n\nlevel\n" + COLUMN + "\nSource: nobody\n", "level"),
        ("level\n(m)\n" + COLUMN, "level"),
        ("2021\n\nlevel\n" + COLUMN, "level"),
        ("level\n" + COLUMN.replace(".", ","), "level"),
        ("level, m\n" + COLUMN.replace(".", ","), "level, m"),
        (COLUMN.replace(".", ","), "value"),
        (COLUMN.replace("\n", "\n\n"), "value"),
        ("level\n" + COLUMN + "40.25\n", "level"),
        ("level\n" + COLUMN + "Total,40.25\n", "level"),
        (",0\n" + "".join(f"{i},{value}\n" for i, value in enumerate(VALUES)), "0"),
        ("time (s)  level (m)\n" + "".join(f"{i / 10}  {x}\n" for i, x in enumerate(VALUES)), "level (m)"),
        ("# t level\n" + "".join(f"{i / 10} {x}\n".replace(".", ",") for i, x in enumerate(VALUES)), "level"),
        (", ".join(map(str, VALUES)), "value"),
        ("level\t" + "\t".join(map(str, VALUES)), "level"),
    ],
)
def test_files_with_little_or_no_header(text, name):
    series = read_series(text.encode())
    assert (series.values.tolist(), series.name) == (VALUES, name)


def test_two_columns_of_whole_numbers_are_not_one_with_a_decimal_comma():
    assert read_series(b"1990,5\n1991,25\n1992,7\n1993,1\n").values.tolist() == [5, 25, 7, 1]
    assert read_series(b"a,b\n9,5\n2,25\n7,7\n").values.tolist() == [9, 2, 7]
    assert noted(read_series(b"9,5\n2,25\n7,7\n"), "set the separator")
    assert read_series(b"9,5\n2,25\n7,7\n", separator="comma").values.tolist() == [9, 2, 7]


def test_a_blank_cell_in_aligned_columns_does_not_shift_its_row():
    text = (
        "year   rain   wind\n2001   10.5    3.0\n2002           4.0\n2003    9.5    5.0\n2004    8.0    2.5\n"
    )
    assert read_series(text).values.tolist() == [10.5, 9.5, 8.0]
    assert read_series(text, "wind").values.tolist() == [3, 4, 5, 2.5]


def test_the_header_row_can_be_given():
    assert read_series("a,b\nc,d\n" + BODY, header_row=1).name == "b"
    assert read_series("7\n" + COLUMN, header_row=1).values.tolist() == VALUES
    assert read_series(CLEAN, header_row=0).name == "column 2"
    assert read_series(SURROUNDED["second table"][0], header_row=13).values.tolist() == [5, 7]
    assert read_file("Title\n\n" + CLEAN).used.header_row == 3


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("10.493,75", 10493.75),
        ("5,693.31", 5693.31),
        ("1 234,5", 1234.5),
        ("1\u202f234,5", 1234.5),
        ("1'234.5", 1234.5),
        ("12,34,567.5", 1234567.5),
        ("1.234.567", 1234567),
        ("-.30", -0.3),
        ("−3", -3),
        ("+3", 3),
        ("3.5-", -3.5),
        ("(12.5)", -12.5),
        ("($1,200.50)", -1200.5),
        ("4.2%", 4.2),
        ("4,2 %", 4.2),
        ("$12", 12),
        ("-$12", -12),
        ("12,50 €", 12.5),
        ("EUR 12", 12),
        ("21.5 °C", 21.5),
        ("1.5E-3", 0.0015),
        ("1,5e3", 1500),
        ("1.5D+02", 150),
        ("7.1 p", 7.1),
        ("7.1*", 7.1),
        ("'12", 12),
        ("－１２．５", -12.5),
    ],
)
def test_numbers_as_written(written, meant):
    assert dated([written, "2", written]).values.tolist() == [meant, 2, meant]
    assert read_series(f"x\n{written}\n2\n{written}\n").values.tolist() == [meant, 2, meant]


def test_a_mark_that_could_be_either_is_noted_and_can_be_set():
    cells = ["1,234", "2,500", "3,125"]
    assert dated(cells, "\t").values.tolist() == [1234, 2500, 3125]
    assert dated(cells, ";").values.tolist() == [1.234, 2.5, 3.125]
    assert noted(dated(cells, "\t"), "could be 1234 or 1.234")
    assert dated(cells, "\t", decimal=",").values.tolist() == [1.234, 2.5, 3.125]


def test_other_cells_settle_the_mark():
    assert dated(["1,234", "2,5"], "\t").values.tolist() == [1.234, 2.5]
    assert dated(["1.234;0,5", "2.500;1,5"]).values.tolist() == [1234, 2500]
    assert dated(["987", "1.012", "1.100", "1.250"]).values.tolist() == [987, 1012, 1100, 1250]


def test_commas_inside_unquoted_numbers():
    assert dated(["987.5", "1,012.25", "1,100"], ",").values.tolist() == [987.5, 1012.25, 1100]
    assert dated(["1,5", "2,25", "3"], ",").values.tolist() == [1.5, 2.25, 3]


def test_multiples():
    assert dated(["950K", "1.5M", "2B"]).values.tolist() == [950e3, 1.5e6, 2e9]
    assert dated(["290K", "291K"]).values.tolist() == [290, 291]


@pytest.mark.parametrize("mark", ["", "NA", ".", "-", "***", "#N/A", "#DIV/0!", "null", ":", "inf", "oops"])
def test_missing_values_are_counted_trimmed_and_closed(mark):
    series = dated([mark, "1", "2", mark, "5", "4", "3", mark])
    assert (series.values.tolist(), series.n_missing) == ([1, 2, 5, 4, 3], 3)
    assert series.time.tolist() == [2001, 2002, 2004, 2005, 2006]
    assert series.positions.tolist() == [0, 1, 3, 4, 5]
    assert noted(series, "3 values are missing")
    assert noted(series, "line 2") == (mark == "oops")
    alone = read_series(f"x\n1\n{mark}\n5\n4\n")
    assert (alone.values.tolist(), alone.n_missing) == ([1, 5, 4], 1)


def test_a_spoilt_first_value_is_not_taken_for_the_name():
    series = read_series("flow\nabout 12.5\n" + COLUMN)
    assert (series.name, series.values.tolist(), series.n_missing) == ("flow", VALUES, 1)


def test_gaps_are_interpolated_on_request():
    series = dated(["NA", "1", "NA", "NA", "7", "NA"], gaps="interpolate")
    assert (series.values.tolist(), series.n_missing) == ([1, 3, 5, 7], 4)
    assert series.time.tolist() == [2001, 2002, 2003, 2004]


@pytest.mark.parametrize("code", [-99.99, -9999, -999.9, -99, 9999, 999.9, -32768, 9.96921e36])
def test_a_code_far_outside_the_data_is_missing(code):
    series = dated([*VALUES[:4], code, *VALUES[4:]])
    assert (series.values.tolist(), series.n_missing) == (VALUES, 1)
    assert noted(series, "code for missing")
    assert len(dated([*VALUES, code], missing=[])) == 11


def test_nines_among_like_values_stay():
    assert len(dated([950, 999, 870, 910, 820])) == len(dated([-80, -99, -20, 30, 5])) == 5


def test_suspicious_zeros_stay_until_declared():
    cells = [312, 300, 0, 281, 295, 0, 325, 360]
    assert len(dated(cells)) == 8
    assert noted(dated(cells), "2 zeros")
    assert (dated(cells, missing=[0]).values.min(), dated(cells, missing=[0]).n_missing) == (281, 2)
    assert not dated([0, 3, 0, 1, 12, 0, 7, 2]).notes


def test_a_second_column_keeps_the_rows_that_both_have():
    series = read_series("t,a,b\n1,5,NA\n2,7,1\n3,NA,2\n4,6,3\n", "a", second_column="b")
    assert (series.values.tolist(), series.second.tolist(), series.second_name) == ([7, 6], [1, 3], "b")


@pytest.mark.parametrize("name", ["<b>x</b> *y* $z$", "=1+1"])
def test_a_name_is_kept_as_typed(name):
    assert read_series(CLEAN.replace("level", name)).name == name
    assert read_series(f"{name}\n{COLUMN}", name).name == name


def test_words_are_categories():
    words = ["sun", "light rain", "sun", "none", "NA", "sun", "light rain", "none", "sun", "sun"]
    kept = [word for word in words if word != "NA"]
    for text in ("sky\n" + "\n".join(words), "\n".join(words), "A title\n\nsky\n" + "\n".join(words)):
        assert read_series(text).values.tolist() == kept
    series = dated(words, ",")
    assert series.is_categorical
    assert (series.values.tolist(), series.n_missing) == (kept, 1)
    assert np.array_equal(read_series("flip\n" + "H\nT\nT\n" * 4).values, list("HTT" * 4))
