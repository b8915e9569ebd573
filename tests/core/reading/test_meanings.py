"""What a file's cells mean: times that are no measurements, events, sections, units, clocks and guesses."""

import datetime as dt
import io
import json

import numpy as np
import pandas as pd
import pytest
import xlsxwriter
import xlwt

import tsboot_core as tb
from tests.core.reading.test_workbooks import workbook
from tsboot_core.reading import read_each, read_file, read_series

RANDOM = np.random.default_rng(0)
X, Y = RANDOM.normal([[15], [40]], 1.5, (2, 24)).round(2).tolist()
DAYS = pd.date_range("2021-03-01", periods=48).strftime("%F").tolist()
MONTHS = pd.date_range("2004", periods=24, freq="MS")


def rows(*columns, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in zip(*columns, strict=False))


LATE = np.arange(24) * 120 + RANDOM.integers(0, 700, 24)


@pytest.mark.parametrize(
    ("name", "times"),
    [
        ("timeStamp", 1_700_000_000_000 + LATE),
        ("sent", 1_700_000_000 + LATE),
        ("created_at", (1_700_000_000 + LATE * 1e4)[::-1].astype(int)),
        ("time", LATE / 10),
        ("Paid at", 45_000 + np.sort(LATE) / 100),
        ("obs", 2_459_000 + np.sort(LATE) / 100),
    ],
)
def test_times_slightly_out_of_order_are_the_axis(name, times):
    series = read_series(f"{name},took\n" + rows(times, X))
    assert series.values.tolist() == np.array(X)[np.argsort(times, kind="stable")].tolist()


def test_a_second_stamp_is_not_the_measurement_but_a_population_is():
    stamps = 1_700_000_000 + 60 * np.arange(24)
    assert read_series("start,finished,size\n" + rows(stamps, stamps + LATE, X)).name == "size"
    people = (1.2e9 * 1.01 ** np.arange(24)).astype(int)
    assert read_series("year,people,rain\n" + rows(range(2000, 2024), people, X)).name == "people"


@pytest.mark.parametrize("header", ["stamp,depth", "depth", "# stamp depth", "#   stamp  depth", ""])
def test_a_short_header_never_makes_a_time_the_measurement(header):
    decimal = (MONTHS.year + (MONTHS.month - 0.5) / 12).to_numpy().round(3)
    separator = "   " if "#" in header else ","
    series = read_series(f"{header}\n" + rows(MONTHS.year, MONTHS.month, decimal, X, separator=separator))
    assert (series.values.tolist(), series.time.tolist()) == (X, MONTHS.tolist())


@pytest.mark.parametrize(
    "spelling",
    [
        "{0:%Y %b}-{1:%b}",
        "{0:%b}-{1:%b %Y}",
        "{0:%b} to {1:%b} {0:%Y}",
        "{0:%b %Y}-{1:%b %Y}",
        "{0:%Y,%b}-{1:%b}",
    ],
)
def test_spans_of_months_keep_their_order_whichever_end_the_year_names(spelling):
    ends = MONTHS + pd.DateOffset(months=2)
    header = "year,period,x\n" if "," in spelling else "period,x\n"
    series = read_series(header + rows(map(spelling.format, MONTHS, ends), X))
    assert (series.values.tolist(), series.time.tolist()) == (X, ends.tolist())


@pytest.mark.parametrize(("name", "factor", "is_asked"), [("pace", 1, 0), ("sleep", 60, 0), ("took", 60, 1)])
def test_two_fields_of_a_duration_follow_its_name_or_are_asked_about(name, factor, is_asked):
    seconds = (np.array(X) * 25).astype(int)
    text = f"day,{name}\n" + rows(DAYS, (f"{s // 60}:{s % 60:02}" for s in seconds))
    reading = read_file(text)
    assert (reading.series.values.tolist(), reading.series.unit) == ((seconds * factor).tolist(), "s")
    assert [guess.figures["instead"] for guess in reading.guesses] == [{"durations": "minutes"}] * is_asked
    assert read_series(text, durations="minutes").values.tolist() == seconds.tolist()


PAIRS = {name: [[1_700_000_000 + 60 * t, x] for t, x in enumerate(xs)] for name, xs in (("a", X), ("b", Y))}


@pytest.mark.parametrize(
    "document",
    [
        PAIRS,
        [{"target": name, "datapoints": [pair[::-1] for pair in pairs]} for name, pairs in PAIRS.items()],
        {
            "series": [
                {"id": 7, "tags": {"k": n}, "columns": ["time", "x"], "values": p} for n, p in PAIRS.items()
            ]
        },
        [{"name": n, "data": [{"time": t, "y": y} for t, y in pairs]} for n, pairs in PAIRS.items()],
        {"series": [{"name": "a", "data": X}, {"name": "b", "data": Y}]},
    ],
)
def test_series_in_one_json_file_are_groups(document):
    data = json.dumps(document).encode()
    assert {name: one.values.tolist() for name, one in read_each(data, "group").items()} == {"a": X, "b": Y}
    assert "read “a” alone" in " ".join(read_series(data).notes)


WHEN = pd.Timestamp("2024") + pd.to_timedelta(np.sort(RANDOM.integers(0, 20 * 86_400, 120)), "s")
COUNTRIES, AMOUNTS = RANDOM.choice(["AT", "BE", "CH"], 120), RANDOM.gamma(4, 10, 120).round(2)


@pytest.mark.parametrize("spelling", ["%F %T", "%F", "%F,%T"])
def test_every_event_is_read_with_or_without_a_number(spelling):
    times, header = WHEN.strftime(spelling), "date,time" if "," in spelling else "placed"
    text = f"{header},country,amount\n" + rows(times, COUNTRIES, AMOUNTS)
    assert read_series(text).values.tolist() == AMOUNTS.tolist()
    assert read_series(text, group="BE").values.tolist() == AMOUNTS[COUNTRIES == "BE"].tolist()
    numbers = 5000 + np.cumsum(RANDOM.integers(1, 4, 120))
    for rest, cells in (("", []), (",order", [map("A{}".format, numbers)]), (",order_id", [numbers])):
        reading = read_file(text := f"{header}{rest}\n" + rows(times, *cells))
        assert reading.series.values.tolist() == [1] * 120 and reading.series.noted("events")
        assert (reading.series.time.normalize() == WHEN.normalize()).all()
        assert len(read_series(text, reading.used.column)) == 120


def test_beside_events_a_count_is_a_measurement_and_an_orders_number_is_not():
    visitors = RANDOM.integers(1, 90, 120)
    for name in ("order", "number of visitors"):
        assert read_series(f"time,{name}\n" + rows(WHEN, visitors)).name == name
    text = "Order,store,time,paid\n" + rows(np.cumsum(visitors), visitors % 3, WHEN, AMOUNTS)
    assert read_series(text).values.tolist() == AMOUNTS.tolist()
    assert read_series("ts\n" + rows(WHEN.as_unit("s").asi8)).noted("events")


def test_a_list_of_channels_and_a_short_section_leave_the_data_alone():
    channels, data = rows(range(12), "abcdefghijkl", Y), rows(range(240), X * 10)
    text = f"[Channels]\n{channels}[Data]\nt,v\n{data}[Events]\nt,v\n{rows(range(240, 249), Y)}"
    assert read_series(text).values.tolist() == X * 10


LABELS = "Countries\ncountry,users\n" + rows((f"Land {a}{b}" for a in "ABCDEFG" for b in "abcdefg"), X + Y)
FIRST, SECOND = rows(DAYS, X), rows(DAYS[24:], Y)
SECTIONS = {
    "labels first": f"{LABELS}\nDaily\nday,users\n{FIRST}",
    "labels before a counter": f"{LABELS}\nDaily\nNth day,users\n{rows(range(24), X)}",
    "a histogram first": f"[Bins]\nbin,count\n{rows(range(48), X + Y)}\n[Days]\nday,x\n{FIRST}",
    "titles alike": f"Site A\nday,x\n{FIRST}Site B\nday,x\n{SECOND}",
    "titles unlike": f"Oslo\nday,x\n{FIRST}Bergen\nday,x\n{SECOND}",
    "numbered titles": f"Sensor 1\nday,x\n{FIRST}\nSensor 2\nday,x\n{SECOND}",
    "titles in comments": f"# Site A\nday,x\n{FIRST}# Site B\nday,x\n{SECOND}",
    "titles and no names": f"[wet]\n{FIRST}[dry]\n{SECOND}",
    "unlike titles and no names": f"Oslo\n{FIRST}\nBergen\n{SECOND}",
    "one header under the first title": f"Oslo\nday,x\n{FIRST}\nBergen\n{SECOND}",
    "one header over the titles": f"day,x\nOslo\n{FIRST}\nUpper reach\n{SECOND}",
    "one header and no times": f"x,y\n{rows(X, Y)}\nTreated\n{rows(Y, X)}",
    "lone columns under comments": f"# run A\n{rows(X)}\n# run B\n{rows(Y)}",
    "lone columns": f"Before\n{rows(X)}\nAfter\n{rows(Y)}",
    "lone columns with names": f"Run 1\nlevel\n{rows(X)}Run 2\nlevel\n{rows(Y)}",
    "no times": f"Control\nx,y\n{rows(X, Y)}\nTreated\nx,y\n{rows(Y, X)}",
}


@pytest.mark.parametrize("form", SECTIONS)
def test_the_section_with_the_series_is_read_alone_and_the_other_is_offered(form):
    reading = read_file(SECTIONS[form])
    assert reading.series.values.tolist() == X
    (other,) = (line for line, _ in reading.sections if line != reading.used.header_row)
    again = read_file(SECTIONS[form], header_row=other)
    assert again.series.values.tolist() in (Y, X + Y) and len(again.sections) == 2


@pytest.mark.parametrize("form", [form for form in SECTIONS if form.startswith("one header")])
def test_naming_the_shared_header_does_not_join_the_sections(form):
    first, *_ = (line for line, _ in read_file(SECTIONS[form]).sections)
    assert read_file(SECTIONS[form], header_row=first).series.values.tolist() == X


@pytest.mark.parametrize("title, remark", [("", "Sensor replaced"), ("Oslo\n", "The sensor was replaced.")])
def test_a_remark_between_rows_starts_no_section(title, remark):
    assert read_file(f"{title}day,x\n{FIRST}\n{remark}\n{SECOND}").series.values.tolist() == X + Y


@pytest.mark.parametrize(
    "blanks", [[0], [5, 6], [23], range(0, 24, 2), [0, 3, 4, 7, 8, 11, 12, 15, 16, 19, 20, 23]]
)
@pytest.mark.parametrize("order", [1, -1])
def test_an_empty_value_beside_a_label_is_missing(blanks, order):
    cells = ["" if row in blanks else x for row, x in enumerate(X)]
    series = read_series(rows(*[["value", *cells], ["kind", *"abba" * 6]][::order]), "value")
    assert (series.values.tolist(), series.n_missing) == ([x for x in cells if x], len(blanks))


@pytest.mark.parametrize(
    ("header", "cell", "unit"),
    [
        ("x", "{}%", "%"),
        ("x", "${}", "$"),
        ("x", "{} €", "€"),
        ("x", "EUR {}", "EUR"),
        ("x (%)", "{}", "%"),
        ("cost_usd", "{}", "USD"),
        ("x\n,[%]", "{}", "%"),
        ("x", "{} p", None),
    ],
)
def test_a_unit_in_the_cells_or_the_name_is_kept(header, cell, unit):
    text = f"day,{header}\n" + rows(DAYS, map(cell.format, X))
    assert (read_series(text).values.tolist(), read_series(text).unit) == (X, unit)
    assert [one for one, _ in tb.read_table(text).attrs.get("units", {}).values()] == [unit] * bool(unit)


def test_a_workbooks_shares_are_not_taken_for_percentages():
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        cells = ["Return (%)", *np.divide(X, 1000)]
        book.add_worksheet().write_column(0, 0, cells, book.add_format({"num_format": "0.00%"}))
    assert read_series(file).unit is None


def test_mixed_currencies_are_no_unit():
    series = read_series("x\n$1.5\n€2.5\n$3.5\n")
    assert series.unit is None and "different units" in series.notes[0]


def test_dates_settle_the_decimal_mark_or_the_answer_carries_the_doubt():
    cells = [f"{x / 7:.3f}".replace(".", ",") for x in X]
    settled = read_file("Datum\tx\n" + rows(MONTHS.strftime("%d.%m.%Y"), cells, separator="\t"))
    assert settled.series.values.max() < 3 and not settled.guesses
    assert settled.series.calendar.date_order == "dmy"
    doubted = read_file(text := "day\tx\n" + rows(DAYS, cells, separator="\t"))
    warnings = tb.bootstrap(doubted.series, n_resamples=50, rng=0).warnings
    assert "ambiguous_numbers" in [warning.kind for warning in warnings]
    undone = read_file(text, **doubted.guesses[0].figures["instead"])
    assert undone.series.values.max() < 3 and not undone.guesses
    assert read_file(workbook(Data=[["x", "y"], *zip(cells, Y, strict=True)])).guesses


ZONED = pd.date_range("2021-10-30 12:00", periods=24, freq="h", tz="Europe/Berlin")


@pytest.mark.parametrize(
    "data",
    [
        "t,x\n" + rows(ZONED, X),
        "t,x\n" + rows(ZONED[::-1], X[::-1]),
        "t,x\n" + rows(ZONED.tz_localize(None), X),
        pd.DataFrame({"t": ZONED, "x": X}).to_parquet(),
    ],
    ids=["offsets", "newest first", "local", "Parquet"],
)
def test_a_change_of_clocks_is_kept(data):
    series = read_series(data)
    assert series.values.tolist() == X and series.time[0] == pd.Timestamp("2021-10-30 12:00")
    assert series.calendar.clock_changes == ((pd.Timestamp("2021-10-31 03:00").timestamp(), -3600),)


def test_one_offset_throughout_is_no_change_of_zone():
    times = [*ZONED[:5], "", *ZONED[6:12]]
    series = read_series("t,x\n" + rows(times, X))
    assert not series.calendar.clock_changes and (np.diff(series.time) == np.timedelta64(1, "h")).all()


def test_workbook_dates_before_1900_are_read_or_refused_with_that_cause():
    days = [dt.datetime(1885 + year, 7, 1) for year in range(24)]
    series = read_series(workbook(Data=[["date", "x"], *zip(days, X, strict=True)]))
    assert (series.values.tolist(), series.time.tolist()) == (X, days)
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet, style = book.add_sheet("Data"), xlwt.easyxf(num_format_str="DD/MM/YYYY")
    for row, (day, x) in enumerate(zip(days, X, strict=True)):
        sheet.write(row, 0, (day - dt.datetime(1899, 12, 30)).days, style)
        sheet.write(row, 1, x)
    book.save(file)
    with pytest.raises(tb.InputError, match="before 1900"):
        read_series(file)


def test_a_web_page_keeps_its_spans_and_loads_no_entity(tmp_path):
    (secret := tmp_path / "own.txt").write_text("777")
    cells = [
        f"<tr>{f'<td rowspan=12>{t.year}' * (t.month == 1)}<td>{t:%b}<td><b>{x}</b>"
        for t, x in zip(MONTHS, X, strict=True)
    ]
    page = f'<!DOCTYPE html [<!ENTITY e SYSTEM "{secret.as_uri()}">]><table><tr><th>Year<th>Month<th>x &e;'
    series = read_series((page + "".join(cells)).encode())
    assert (series.values.tolist(), series.time.tolist(), series.name) == (X, MONTHS.tolist(), "x &e;")
    row = '<Row><Cell><Data>{}</Data></Cell><Cell/><Cell ss:Index="4"><Data>{}</Data></Cell></Row>'
    excel = f'<?xml version="1.0"?><Workbook><Table>{"".join(map(row.format, DAYS, X))}</Table></Workbook>'
    assert read_series(excel.encode()).values.tolist() == X
