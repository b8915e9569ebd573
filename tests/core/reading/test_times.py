"""Finding the time axis, and putting rows in its order."""

import numpy as np
import pandas as pd
import pytest

from tsboot_core import InputError
from tsboot_core.reading import read_file, read_series

VALUES = np.random.default_rng(0).normal(20, 5, 400).round(1).tolist()


def table(times, header="when;x", separator=";"):
    rows = [f"{time};{value}" for time, value in zip(times, VALUES, strict=False)]
    return "\n".join([header] * bool(header) + [*rows, ""]).replace(";", separator).encode()


def noted(series, words):
    return any(words in note for note in series.notes)


SPELLINGS = {
    "D": "%Y-%m-%d|%d.%m.%Y|%m/%d/%Y|%d/%m/%Y|%d/%m/%y|%m/%d/%y|%y-%m-%d|%Y/%m/%d|%Y%m%d"
    "|%d-%b-%y|%d %B %Y|%b %d, %Y|%A, %B %d, %Y|%d%b%Y|%Y年%m月%d日"
    "|%Y-%m-%d 00:00:00|%Y-%m-%dT00:00:00Z|%Y.%m.%d",
    "h": "%Y-%m-%d %H:%M|%Y-%m-%dT%H:%M:%S.000+01:00|%d.%m.%Y %H:%M|%m/%d/%Y %I:%M:%S %p|%Y%m%d%H|%Y%m%d%H%M"
    "|%a %b %d %H:%M:%S %Y|%Y-%m-%d %H:%M UTC|%d.%m.%Y %H:%M - %d.%m.%Y %H:59 (CET)"
    "|%Y%m%d:%H%M|%Y%m%dT%H%M%S",
    "MS": "%Y-%m|%m/%Y|%b %Y|%b-%y|%Y %b|%YM%m|%Y%m|%m.%Y|%B %Y|%d/%m/%Y|%m/%d/%Y",
}


@pytest.mark.parametrize(
    ("step", "spelling"), [(step, form) for step, forms in SPELLINGS.items() for form in forms.split("|")]
)
def test_dates_in_any_common_spelling(step, spelling):
    times = pd.date_range("1999-12-01", periods=60, freq=step)
    for header in ("when;x", ""):
        series = read_series(table(times.strftime(spelling), header))
        assert series.values.tolist() == VALUES[:60]
        assert series.time.tolist() == times.tolist()


@pytest.mark.parametrize(
    ("written", "first", "last"),
    [
        (["1990Q4", "1991Q1", "1991Q2"], "1990-10-01", "1991-04-01"),
        (["Q4 1990", "Q1 1991", "Q2 1991"], "1990-10-01", "1991-04-01"),
        (["4Q99", "1Q00", "2Q00"], "1999-10-01", "2000-04-01"),
        (["2020-S1", "2020-S2", "2021-S1"], "2020-01-01", "2021-01-01"),
        (["2020-W52", "2020-W53", "2021-W01"], "2020-12-21", "2021-01-04"),
        (["2010/11", "2011/12", "2012/13"], "2010-01-01", "2012-01-01"),
        (["Februar 2020", "März 2020", "April 2020"], "2020-02-01", "2020-04-01"),
        (["31 janv. 2020", "1er févr. 2020", "2 févr. 2020"], "2020-01-31", "2020-02-02"),
        (["2020-01-30", "31 Jan 2020", "2020/02/01"], "2020-01-30", "2020-02-01"),
        (["1600000000", "1600000060", "1600000120"], "2020-09-13 12:26:40", "2020-09-13 12:28:40"),
        (["1600000000000", "1600000060000", "1600000120000"], "2020-09-13 12:26:40", "2020-09-13 12:28:40"),
        (["43831", "43832", "43833"], "2020-01-01", "2020-01-03"),
        (
            ["2020-01-01 23:00", "2020-01-01 24:00", "2020-01-02 01:00"],
            "2020-01-01 23:00",
            "2020-01-02 01:00",
        ),
        (
            ["2020-03-06 00:00-05:00", "2020-03-09 00:00-04:00", "2020-03-10 00:00-04:00"],
            "2020-03-06",
            "2020-03-10",
        ),
    ],
)
def test_periods_and_stamps(written, first, last):
    series = read_series(table(written, "date;x"))
    assert series.values.tolist() == VALUES[:3]
    assert (series.time[0], series.time[-1]) == (pd.Timestamp(first), pd.Timestamp(last))


@pytest.mark.parametrize("header", ["t;x", "", "anything;x"])
@pytest.mark.parametrize(
    "times", [range(1821, 1851), np.arange(30) * 0.02, (1990 + np.arange(30) / 12).round(2)]
)
def test_numbers_that_count_time_are_the_axis_and_not_the_values(header, times):
    series = read_series(table(times, header))
    assert series.values.tolist() == VALUES[:30]
    assert series.time.tolist() == list(times)


@pytest.mark.parametrize(
    ("header", "spelling", "step"),
    [
        ("Year;Month;x", "%Y;%m", "MS"),
        ("Month;Year;x", "%B;%Y", "MS"),
        ("Year;Period;x", "%Y;M%m", "MS"),
        ("", "%Y;%m", "MS"),
        ("", "%Y;%m;%Y.%m5", "MS"),
        ("year;month;decimal date;x", "%Y;%m;%Y.%m5", "MS"),
        ("YEAR;MO;DY;x", "%Y;%m;%d", "D"),
        ("YEAR;DOY;x", "%Y;%j", "D"),
        ("", "%d;%b;%Y", "D"),
        ("year;week;x", "%G;%V", "W-MON"),
        ("#YY;MM;DD;hh;mm;x", "%Y;%m;%d;%H;%M", "30min"),
        ("Date;Time;x", "%d/%m/%Y;%H:%M", "h"),
        ("Date;Hour;x", "%Y-%m-%d;%H", "h"),
        ("stamp;x", "%Y-%m-%d;%H:%M:%S", "h"),
    ],
)
@pytest.mark.parametrize("separator", [",", " "])
def test_a_date_in_several_columns(header, spelling, step, separator):
    times = pd.date_range("1999-11-01", periods=60, freq=step)
    header = header.replace(" ", "_")
    series = read_series(table(times.strftime(spelling), header, separator))
    assert series.values.tolist() == VALUES[:60]
    assert series.time.tolist() == times.tolist()


def test_a_year_written_once_holds_for_its_quarters():
    series = read_series(table(["2020;Q3", ";Q4", "2021;Q1", ";Q2", ";Q3"], "Year;Quarter;x"))
    assert series.values.tolist() == VALUES[:5]
    assert series.time[-1] == pd.Timestamp("2021-07-01")


def test_times_of_day_run_past_midnight():
    series = read_series(table(["23:59:58", "23:59:59", "00:00:00", "00:00:01"]))
    assert series.values.tolist() == VALUES[:4]
    assert np.diff(series.time).tolist() == [1, 1, 1]


def test_days_without_a_year_and_names_of_months_keep_the_order_of_the_file():
    days = pd.date_range("2021-12-10", periods=40)
    for labels in (days.strftime("%d-%b"), pd.date_range("2021", periods=40, freq="MS").strftime("%b")):
        assert read_series(table(labels)).values.tolist() == VALUES[:40]


def test_two_digit_years_run_through_a_century():
    times = pd.date_range("1921-01-31", periods=100, freq="YE-JAN")
    assert read_series(table(times.strftime("%d/%m/%y"))).time.tolist() == times.tolist()


def test_a_measured_duration_is_no_time_axis():
    text = "reaction time,score\n" + "".join(f"{a},{b}\n" for a, b in zip(VALUES, VALUES[::-1], strict=True))
    series = read_series(text)
    assert (series.time, series.values.tolist()) == (None, VALUES)


def test_the_time_column_can_be_given_or_refused():
    text = "a,b\n3,10\n1,30\n2,25\n7,5\n"
    assert read_series(text, time_column="a").values.tolist() == [30, 25, 10, 5]
    assert read_series("year,b\n2003,10\n2002,30\n2001,25\n", "b", time_column="none").values.tolist() == [
        10,
        30,
        25,
    ]


def test_day_and_month_that_stay_ambiguous_are_noted_and_can_be_set():
    data = table(["01/02/2020", "03/05/2020", "08/11/2020"])
    assert noted(read_series(data), "ambiguous")
    assert read_series(data, date_order="dmy").time[0] == pd.Timestamp("2020-02-01")
    assert read_series(data, date_order="mdy").time[0] == pd.Timestamp("2020-01-02")
    assert read_file(table(["30/01/2020", "31/01/2020"])).used.date_order == "dmy"
    with pytest.raises(InputError, match="date order"):
        read_series(table(["30/01/2020", "31/01/2020"]), date_order="mdy")


@pytest.mark.parametrize("times", [range(1990, 2020), pd.date_range("2020", periods=30).strftime("%d/%m/%Y")])
@pytest.mark.parametrize("header", ["year;x", ""])
def test_rows_are_put_in_time_order(times, header):
    rows = table(times, "").splitlines()
    shuffled = [rows[row] for row in np.random.default_rng(1).permutation(30)]
    for lines, note in ((rows[::-1], "newest"), (shuffled, "sorted")):
        series = read_series(b"\n".join([header.encode(), *lines]))
        assert series.values.tolist() == VALUES[:30]
        assert noted(series, note)


def test_repeated_and_uneven_times_are_noted():
    assert noted(read_series(table([2001, 2002, 2002, 2003, 2004, 2005], "year;x")), "repeated")
    assert noted(read_series(table([2001, 2002, 2003, 2007, 2008], "year;x")), "from 2003 to 2007")


def test_weekends_and_month_ends_are_no_faults():
    for step in ("B", "ME"):
        assert read_series(table(pd.date_range("2020", periods=50, freq=step))).notes == ()


@pytest.mark.parametrize("start", ["2021-03-27", "2021-10-30"])
@pytest.mark.parametrize("spelling", ["%d.%m.%Y %H:%M", "%Y-%m-%dT%H:%M%z"])
def test_a_change_of_clocks_is_no_fault(start, spelling):
    times = pd.date_range(start, periods=300, freq="15min", tz="Europe/Berlin")
    series = read_series(table(times.strftime(spelling)))
    assert series.values.tolist() == VALUES[:300]
    assert (np.diff(series.time) == np.timedelta64(15, "m")).all()
    assert not any(noted(series, fault) for fault in ("uneven", "repeated", "sorted"))


def test_a_mistyped_date_loses_no_value():
    series = read_series(table(["2020-01-01", "2020-01-02", "2020-01-93", "2020-01-04", "", "2020-01-06"]))
    assert series.values.tolist() == VALUES[:6]
    assert noted(series, "line 4")


def test_years_and_quarters_stacked_above_months_are_left_out():
    months = pd.date_range("2019", periods=24, freq="MS").strftime("%Y %b").str.upper().tolist()
    series = read_series(table(["2019", "2020", "2019 Q1", "2019 Q2", *months]))
    assert series.values.tolist() == VALUES[4:28]
    assert noted(series, "Left out 4 rows")
