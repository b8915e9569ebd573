"""Series that do not simply run down one column, and the choice among columns."""

import calendar

import pandas as pd
import pytest

from tsboot_core import InputError
from tsboot_core.reading import read_each, read_file, read_series

VALUES = [(7 * step) % 31 + 0.5 for step in range(36)]
MONTHS = list(calendar.month_abbr[1:])
YEARS = [VALUES[:12], VALUES[12:24], VALUES[24:]]


def text(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def noted(series, words):
    return any(words in note for note in series.notes)


def by_year(*extra):
    return [[2001 + year, *values, *extra] for year, values in enumerate(YEARS)]


@pytest.mark.parametrize(
    "written",
    [
        text([["Year", *MONTHS, "J-D", "DJF"], *by_year(9.9, "***")]),
        text([["A title"], ["", *calendar.month_name[1:]], *by_year()[::-1], ["Mean", *VALUES[:12]]], ";"),
        text([["year", *range(1, 13), "annual"], *by_year(9.9)]),
        text([MONTHS, *by_year()], "  "),
        text([[2001, 2003], *by_year(), [-99.99], ["Made by a climate centre"]], "  "),
        text([["Month", 2001, 2002, 2003], *zip(MONTHS, *YEARS, strict=True)]),
    ],
)
def test_a_calendar_is_one_monthly_series(written):
    reading = read_file(written)
    assert reading.series.values.tolist() == VALUES
    assert reading.series.time.tolist() == pd.date_range("2001", periods=36, freq="MS").tolist()
    assert reading.used.layout == "calendar"


def test_one_column_of_a_calendar_can_be_asked_for():
    written = text([["Year", *MONTHS], *by_year()])
    assert read_series(written, "Feb").values.tolist() == VALUES[1::12]
    assert read_series(written, layout="columns").values.tolist() == VALUES[::12]


def test_quarters_hours_and_years_from_july_across():
    quarters = [["Year", "Q1", "Q2", "Q3", "Q4"], [2001, *VALUES[:4]], [2002, *VALUES[4:8]]]
    assert read_series(text(quarters)).values.tolist() == VALUES[:8]
    hours = [["Date", *range(1, 25)], ["2021-01-01", *VALUES[:24]], ["2021-01-02", *VALUES[12:]]]
    assert read_series(text(hours)).values.tolist() == VALUES[:24] + VALUES[12:]
    series = read_series(text([["Year", *MONTHS[6:], *MONTHS[:6]], *by_year()]))
    assert (series.values.tolist(), series.time[-1]) == (VALUES, pd.Timestamp("2004-06-01"))


def test_a_wrapped_series_is_offered_and_read_on_request():
    written = text([VALUES[start : start + 8] for start in range(0, 36, 8)], " ")
    assert noted(read_series(written), "wrapped")
    series = read_series(written, layout="wrapped")
    assert (series.values.tolist(), series.n_missing) == (VALUES, 0)


def test_time_across_as_statistical_offices_write_it():
    years = list(range(2001, 2013))
    bank = text(
        [
            ['"Data Source"', '"Indicators"', ""],
            [],
            ['"Last Updated Date"', '"2024-06-28"', ""],
            [],
            ["Country Name", "Country Code", "Indicator Name", *years, ""],
            ["Nowhere", "NOW", '"GDP, real"', *[""] * 13],
            ["Aruba", "ABW", '"GDP, real"', *YEARS[0], ""],
            ["Chad", "TCD", '"GDP, real"', "", *YEARS[1][1:], ""],
        ]
    )
    assert read_series(bank).values.tolist() == YEARS[0]
    for options in ({"group": "Chad"}, {"group": "TCD"}, {"column": "Chad"}):
        series = read_series(bank, **options)
        assert (series.values.tolist(), series.time.tolist()) == (YEARS[1][1:], years[1:])
    flagged = [f"{value} p" for value in YEARS[1]]
    office = text(
        [["unit,geo\\TIME_PERIOD", *years], ["PC,AT", ": ", *YEARS[0][1:]], ["PC,BE", *flagged]], "\t"
    )
    assert read_series(office, group="PC,BE").values.tolist() == YEARS[1]


def long_rows(label=lambda group: [group], names=("a", "b", "c")):
    return [[2001 + t, *label(name), YEARS[g][t]] for t in range(12) for g, name in enumerate(names)]


@pytest.mark.parametrize(
    ("header", "rows", "second"),
    [
        (["year", "kind", "x"], long_rows(), "b"),
        (["year", "kind", "x"], sorted(long_rows(), key=lambda row: row[1]), "b"),
        (["year", "station", "x"], long_rows(names=(101, 205, 307)), "205"),
        (["year", "k", "x"], long_rows(names=(1, 2, 3)), "2"),
        (["year", "geo", "sex", "x"], long_rows(str.split, ("AT F", "AT M", "BE F")), "AT / M"),
        (["kind", "x"], sorted((row[1:] for row in long_rows()), key=lambda row: row[0]), "b"),
        (["t", "sensor", "x"], [[t, *row[1:]] for t, row in enumerate(long_rows())], "b"),
    ],
)
def test_a_long_table_gives_one_group_and_never_all(header, rows, second):
    written = text([header, *rows])
    reading = read_file(written)
    assert reading.series.values.tolist() == YEARS[0]
    assert noted(reading.series, "3 groups")
    assert reading.groups[1] == second
    assert read_series(written, group=second).values.tolist() == YEARS[1]
    assert [series.values.tolist() for series in read_each(written, "group").values()] == YEARS
    assert len(read_series(written, "x", group_column="none")) == 36
    with pytest.raises(InputError, match="Choose one of"):
        read_series(written, group="elsewhere")


def test_a_column_of_flags_is_no_group():
    rows = [[2001 + t, x, "final" if t < 24 else "provisional"] for t, x in enumerate(VALUES)]
    assert read_series(text([["year", "x", "status"], *rows])).values.tolist() == VALUES


def test_the_default_column_is_a_measurement():
    rows = [[7, 52.1, f"2021-01-{day + 1:02}", day % 7, VALUES[day], day % 5 + 0.25] for day in range(20)]
    written = text([["station id", "lat", "date", "weekday", "rain", "wind"], *rows])
    series = read_series(written)
    assert series.name == "rain"
    assert noted(series, "Chose the column “rain”")
    assert read_series(written, 5).name == read_series(written, "WIND").name == "wind"
    assert {"rain", "wind"} <= read_each(written, "column").keys()
    with pytest.raises(InputError, match="“rain”"):
        read_series(written, "snow")


@pytest.mark.parametrize("header", ["year,days", "year,day", "year,min,max", "year,hours,wind"])
def test_a_measurement_with_the_name_of_a_time(header):
    counts = [int(value) + 1 for value in VALUES]
    rows = [[2001 + t, count, 40.5 + t % 3][: header.count(",") + 1] for t, count in enumerate(counts)]
    assert read_series(text([[header], *rows])).values.tolist() == counts


@pytest.mark.parametrize("separator", [",", " "])
def test_a_month_and_a_count_are_not_a_date(separator):
    counts = [int(value) + 30 for value in VALUES]
    assert read_series(text(zip(MONTHS * 3, counts, strict=True), separator)).values.tolist() == counts


def test_a_calendar_as_r_prints_it():
    cells = [["", *MONTHS], [2001, "", "", *VALUES[2:12]], *by_year()[1:], [2004, 1.5]]
    series = read_series(text([[f"{cell:>4}" for cell in row] for row in cells], " "))
    assert (series.values.tolist(), series.time[0].month) == ([*VALUES[2:], 1.5], 3)


def test_categories_along_a_line_or_wrapped():
    flips = list("HTTHHTHTTTHHTHTHHTTHHHTT")
    for written in ("".join(flips), " ".join(flips), ",".join(flips)):
        assert read_series(written + "\n").values.tolist() == flips
    assert (
        read_series(text([flips[:9], flips[9:18], flips[18:]], " "), layout="wrapped").values.tolist()
        == flips
    )


def test_prices_default_to_the_close():
    written = 'Date,Open,High,Close,Volume\n"Jan 3, 2024",2,4,3,"1,000"\n"Jan 2, 2024",1,3,2.5,"2,000"\n'
    assert read_series(written).values.tolist() == [2.5, 3]
