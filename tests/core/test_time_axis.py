"""Steps and questions count time, not rows. The right values come from pandas' own calendar."""

import datetime

import numpy as np
import pandas as pd
import pytest

import tsboot_core as tb


def noisy(time, level=100.0, seed=0):
    return pd.Series(level + np.random.default_rng(seed).standard_normal(len(time)), time, name="y")


def as_file(series, spelling="%Y-%m-%d"):
    return ("Date,y\n" + "".join(f"{time:{spelling}},{value}\n" for time, value in series.items())).encode()


def shop_hours(first="2024-03-04", weeks=8, zone=None, saturday=13):
    time = pd.date_range(first, periods=weeks * 168, freq="h", tz=zone)
    closing = np.select([time.day_of_week < 5, time.day_of_week == 5], [17, saturday], 0)
    return time[(time.hour >= 9) & (time.hour <= closing)]


def assert_same(series, expected):
    assert list(series.time) == list(expected.index)
    np.testing.assert_allclose(series.values, expected.to_numpy(float))


MONTHS = noisy(pd.date_range("1990", periods=60, freq="MS"))
DAYS = noisy(pd.date_range("2024-01-01", periods=120))
METER = noisy(pd.date_range("2023-03-20", "2023-11-05 23:30", freq="30min", tz="Europe/London"), 5)


@pytest.mark.parametrize("absent", ["dropped", "NaN", "no times"])
def test_differences_and_returns_are_a_lag_apart_or_missing(absent):
    holed = MONTHS.mask(np.isin(np.arange(60), [20, 33]))
    data = {"dropped": holed.dropna(), "NaN": holed, "no times": holed.to_numpy()}[absent]
    yearly, returns = tb.prepare(data, tb.Difference(12)), tb.prepare(data, tb.Returns())
    np.testing.assert_allclose(yearly.values, holed.diff(12).dropna())
    np.testing.assert_allclose(returns.values, (holed / holed.shift() - 1).dropna())
    rows = tb.prepare(data, eval(repr(tb.Returns(across_gaps=True)), vars(tb)))
    np.testing.assert_allclose(rows.values, holed.dropna().pct_change().dropna())
    assert rows.steps == ("Took returns, from row to row across 2 gaps",)
    assert "leaving out 2 whose earlier value is missing" in yearly.steps[0]


def test_a_stray_or_repeated_time_does_not_shift_the_lag():
    extra = pd.Series(0.0, pd.DatetimeIndex(["2024-02-03 12:00", "2024-03-05"]))
    assert_same(tb.prepare(pd.concat([DAYS, extra]), tb.Difference(7)), DAYS.diff(7).dropna())


def test_a_return_reaches_over_nights_weekends_and_holidays_but_not_over_a_month():
    days = pd.bdate_range("2024-01-01", periods=400)
    prices = noisy(days.delete([30, 90, 91, *range(200, 220)]))
    assert_same(tb.prepare(prices, tb.Returns()), prices.pct_change().dropna().drop(days[220]))
    hours = shop_hours()
    sales = noisy(hours[hours.normalize() != "2024-03-29"])
    assert_same(tb.prepare(sales, tb.Difference()), sales.diff().dropna())
    assert_same(tb.prepare(sales, tb.Difference(168)), (sales - sales.shift(freq="7D")).dropna())


def test_incomplete_periods_are_left_out_and_counted():
    holed = DAYS.drop(DAYS.index[[15, 16, 17, 18, 19, 20, 44, *range(70, 77)]])
    weeks = holed.resample("W-MON", closed="left", label="left")
    sums = tb.prepare(holed, tb.Aggregate("week", "sum"))
    assert_same(sums, weeks.sum()[weeks.count() == 7])
    assert sums.steps[0].endswith("leaving out 4 incomplete")
    assert_same(tb.prepare(holed, tb.Aggregate("week")), weeks.mean()[weeks.count() >= 6])
    assert_same(tb.prepare(holed, tb.Aggregate(7, "sum")), weeks.sum()[weeks.count() == 7])
    with pytest.raises(tb.InputError, match="lacks values") as refusal:
        tb.prepare(holed, tb.Aggregate("month", "sum"))
    assert len(tb.prepare(holed, [refusal.value.remedy, tb.Aggregate("month", "sum")])) == 3


def test_closed_hours_and_holidays_leave_a_period_complete():
    sales = noisy(shop_hours(zone="Europe/Berlin"))
    days = sales.tz_localize(None).resample("D").sum()
    assert_same(tb.prepare(sales, tb.Aggregate("day", "sum")), days[days > 0])
    assert len(tb.prepare(sales.drop(sales.index[50]), tb.FillGaps())) == len(sales)
    volumes = noisy(pd.bdate_range("2024-01-01", periods=100).delete([30, 61, 62, 63, 64]))
    weekly = tb.prepare(volumes, tb.Aggregate("week", "sum"))
    assert len(weekly) == 19 and "1 day without a value as holidays" in weekly.steps[0]


@pytest.mark.parametrize("form", ["zone", "offsets", "local clock", "table"])
def test_days_are_local_across_a_change_of_clocks(form):
    spelling = "%Y-%m-%d %H:%M" if form == "local clock" else "%Y-%m-%dT%H:%M:%S%z"
    read = tb.read_table if form == "table" else tb.read_series
    data = METER if form == "zone" else read(as_file(METER, spelling))
    days = METER.resample("D").sum().tz_localize(None)
    assert_same(tb.prepare(data, tb.Aggregate("day", "sum")), days)
    assert_same(tb.prepare(data, [tb.Aggregate("hour", "sum"), tb.Aggregate("day", "sum")]), days)
    for day in ("2023-03-26", "2023-07-01", "2023-10-29"):
        np.testing.assert_allclose(tb.prepare(data, tb.Window(day, day)).values, METER[day])


@pytest.mark.parametrize("form", ["zone", "offsets"])
def test_seasons_and_the_date_of_a_change_go_by_the_local_clock(form):
    load = noisy(pd.date_range("2023-03-12", "2023-04-09", freq="h", tz="Europe/London"))
    load += 30 * (load.index.hour == 18)
    data = load if form == "zone" else tb.read_series(as_file(load, "%Y-%m-%dT%H:%M:%S%z"))
    assert tb.prepare(data, tb.RemoveSeason(24)).values.std() < 1.1
    assert tb.futures(data, 24, n_resamples=100, rng=0).estimate.argmax() == 17  # it starts at 01:00
    found = tb.change(data, at="2023-04-01", until="2023-04-02", baseline="average", n_resamples=100, rng=0)
    assert (found.n_before, len(found.adjusted) - found.n_before) == (len(load[:"2023-03-31"]), 48)
    assert found.at.tz_localize(None) == pd.Timestamp("2023-04-01")


@pytest.mark.parametrize(
    ("spelling", "start", "end"),
    [
        ("%d/%m/%Y", "01/02/2024", "04/03/2024"),
        ("%d.%m.%Y", "1.2.24", "4.3.24"),
        ("%m/%d/%Y", "02/01/2024", "03/04/2024"),
        ("%d/%m/%Y", "2024-02-01", datetime.date(2024, 3, 4)),
        ("%Y-%m-%d", "1 Feb 2024", "March 4, 2024"),
    ],
)
def test_typed_dates_are_read_as_the_file_spells_them(spelling, start, end):
    for data in (tb.read_series(as_file(DAYS, spelling)), DAYS.set_axis(DAYS.index.strftime(spelling))):
        kept = tb.prepare(data, tb.Window(start, end))
        assert (len(kept), kept.steps) == (33, ("Kept from 1 February 2024 to 4 March 2024",))
        found = tb.change(data, at=start, until=end, baseline="average", n_resamples=100, rng=0)
        assert (found.n_before, len(found.adjusted) - found.n_before) == (31, 33)


def test_a_date_that_the_file_cannot_settle_is_not_taken_silently():
    assert tb.prepare(DAYS, tb.Window("01/02/2024")).noted("ambiguous_dates")
    with pytest.raises(tb.InputError, match="day first or month first"):
        tb.change(DAYS, at="01/02/2024")


@pytest.mark.parametrize("offset", [0, 0.5])
@pytest.mark.parametrize(
    ("start", "end", "count"),
    [(1992, 1995, 48), ("1992", "1995", 48), ("1992-02", "1992-08", 7), (1992.49, 1992.99, 6)],
)
def test_a_window_on_decimal_years_keeps_whole_years_and_months(offset, start, end, count):
    years = noisy(np.round(1990 + (np.arange(120) + offset) / 12, 2))
    assert len(tb.prepare(years, tb.Window(start, end))) == count


@pytest.mark.parametrize("zone", [None, "America/New_York"])
@pytest.mark.parametrize("saturday", [0, 13])
def test_a_forecast_keeps_the_opening_hours_and_the_noon_peak(zone, saturday):
    time = shop_hours("2024-01-15", 9, zone, saturday)
    sales = noisy(time) + 20 * (time.hour == 12)
    known = sales[:"2024-03-06 14:00"]
    fan = tb.futures(known.drop(known.index[[7, 60, 61, 200]]), 60, n_resamples=100, rng=0)
    assert list(fan.times) == list(time[len(known) :][:60])
    np.testing.assert_allclose(fan.estimate, 100 + 20 * (fan.times.hour == 12), atol=2)


@pytest.mark.parametrize("days", ["Mon Tue Wed Thu Fri Sat", "Sun Mon Tue Wed Thu", "Mon Wed Fri"])
def test_a_forecast_keeps_the_days_of_the_week(days):
    time = pd.bdate_range("2024-01-01", periods=100, freq="C", weekmask=days)
    assert list(tb.futures(noisy(time[:90]), 10, n_resamples=100, rng=0).times) == list(time[90:])


def test_values_missing_at_random_are_not_taken_for_closing_times():
    rng = np.random.default_rng(0)
    for freq, n in [("h", 100), ("h", 400), ("D", 40), ("15min", 1500)]:
        time = pd.date_range("2024-01-01", periods=n, freq=freq)
        closed = [tb.Series(np.zeros(0), time[rng.random(n) > 0.15]).axis.hours for _ in range(40)]
        assert sum(hours is not None for hours in closed) <= 2


def test_periods_a_year_follow_the_opening_hours():
    hours = pd.date_range("2023-01-01", periods=365 * 24, freq="h", tz="America/New_York")
    since_sunday = (hours.day_of_week + 1) % 7 * 24 + hours.hour
    currency = hours[(since_sunday >= 17) & (since_sunday < 137)]
    exchange = hours[(hours.day_of_week < 5) & (hours.hour >= 10) & (hours.hour <= 16)]
    for time, periods in [
        (currency, 6240),
        (currency.tz_convert(None), 6240),
        (exchange, 1764),
        (hours, 8760),
    ]:
        for kept in (time, time[np.random.default_rng(0).random(len(time)) > 0.1]):
            assert tb.SharpeRatio().resolved(tb.prepare(noisy(kept, 0), [])).periods_per_year == periods


def orders():
    rng = np.random.default_rng(0)
    counts = rng.poisson(3, 70) * (np.arange(70) % 23 != 5)
    counts[[0, -1]] = 3
    days = pd.date_range("2025-01-06", periods=70).repeat(counts)
    placed = days + pd.to_timedelta(rng.integers(9 * 3600, 20 * 3600, len(days)), "s")
    return pd.DataFrame({"placed": placed.sort_values(), "amount": rng.gamma(2, 20, len(days))})


@pytest.mark.parametrize("stamps", ["times", "dates"])
def test_events_are_counted_and_added_up_with_zeros_for_empty_periods(stamps):
    table = orders()
    table["placed"] = table["placed"].dt.normalize() if stamps == "dates" else table["placed"]
    days = table.resample("D", on="placed")["amount"]
    for data in (table, table["placed"], pd.DatetimeIndex(table["placed"]), table.assign(amount="A1")):
        assert_same(counts := tb.prepare(data, tb.Aggregate("day", "count")), days.count())
        assert not counts.notes
    assert_same(tb.prepare(table, tb.Aggregate("day", "sum")), days.sum())
    assert_same(tb.prepare(table, tb.Aggregate("day", "mean")), days.mean().dropna())
    assert len(tb.prepare(table, tb.Aggregate("week", "count"))) == 10
    cut = table[table["placed"] < "2025-03-12"]
    assert len(tb.prepare(cut, tb.Aggregate("week", "count"))) == 9


def test_times_alone_are_refused_with_the_way_to_count_them():
    series = tb.prepare(orders()["placed"], [])
    assert series.noted("events")
    for question in (tb.bootstrap, tb.slope):
        with pytest.raises(tb.InputError, match="Count the rows"):
            question(series)


def test_one_column_is_divided_by_another():
    table = pd.DataFrame({"takings ($)": [10.0, 12, 9, 8], "orders": [5.0, 0, 3, 2]}, DAYS.index[:4])
    each = tb.prepare(table, tb.Divide())
    assert_same(each, pd.Series([2, 3, 4], DAYS.index[[0, 2, 3]]))
    assert (each.names, each.unit, each.n_missing) == (("takings ($) ÷ orders",), "$", 1)
    assert tb.prepare(table, tb.Divide("takings ($)")).values.tolist() == [0.5, 0, 1 / 3, 0.25]
    with pytest.raises(tb.InputError, match="second column"):
        tb.prepare(DAYS, tb.Divide())


def test_files_that_start_on_different_clocks_are_lined_up():
    hours = METER["2023-03-20":"2023-04-20"]
    stamps = "%Y-%m-%dT%H:%M:%S%z"
    y, x = (
        tb.read_series(as_file(one, stamps))
        for one in (3 * hours + noisy(hours.index, seed=1), hours["2023-04":])
    )
    found = tb.regression(y, on={"x": x}, n_resamples=100, rng=0)
    assert found.estimates[0].estimate == pytest.approx(3, abs=0.15)


def test_an_answer_that_counts_lags_in_rows_warns_of_many_gaps():
    holed, closed = DAYS[np.random.default_rng(0).random(120) > 0.1], noisy(shop_hours())
    for series, warned in [(holed, True), (closed, False), (DAYS, False)]:
        for ask in (
            tb.acf_band,
            tb.spectrum_band,
            lambda x, **few: tb.bootstrap(x, tb.Autocorrelation(7), **few),
        ):
            kinds = [warning.kind for warning in ask(series, n_resamples=100, rng=0).warnings]
            assert ("gaps_in_lags" in kinds) == warned
