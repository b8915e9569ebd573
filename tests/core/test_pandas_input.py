import io

import numpy as np
import pandas as pd
import pytest

import tsboot_core as tb

NAN = np.nan
DAYS = pd.date_range("2021-01-04", periods=140)
VALUES = 50 + np.random.default_rng(0).normal(size=140).cumsum()
SHUFFLED = np.random.default_rng(1).permutation(140)
MONTHS = pd.period_range("2020-01", periods=140, freq="M")


def kinds(notes):
    return [note.kind for note in notes if note.severity == "warning"]


def test_prices_with_the_newest_first_give_the_return_that_was_earned():
    prices = pd.Series(100 * 1.01 ** np.arange(140), DAYS)[::-1]
    assert tb.prepare(prices, tb.Returns()).values == pytest.approx(0.01)


@pytest.mark.parametrize(
    "index",
    [
        DAYS,
        DAYS.tz_localize("Europe/Berlin"),
        MONTHS,
        pd.period_range("1500", periods=140, freq="Y"),
        pd.Index(DAYS.date),
        DAYS.strftime("%Y-%m-%d"),
        DAYS.strftime("%d.%m.%Y"),
        DAYS - DAYS[0],
        pd.Index(np.arange(1850, 1990)),
        pd.Index(np.arange(140), name="step"),
        pd.Index(np.arange(140) / 4),
        pd.MultiIndex.from_product([["ACME"], DAYS]),
    ],
    ids=lambda index: type(index).__name__,
)
@pytest.mark.parametrize("order", [SHUFFLED, np.arange(140)[::-1]], ids=["shuffled", "reversed"])
def test_an_index_of_times_is_sorted_noted_and_kept(index, order):
    series = tb.prepare(pd.Series(VALUES, index).iloc[order], [])
    assert series.values.tolist() == VALUES.tolist()
    assert series.time.is_monotonic_increasing and kinds(series.notes) == ["reordered"]


def test_a_result_is_that_of_the_sorted_series_and_says_so():
    given = pd.Series(VALUES, DAYS)
    plain, mixed = (tb.bootstrap(x, scheme=tb.Circular(10), rng=0) for x in (given, given.iloc[SHUFFLED]))
    assert (mixed.low, mixed.high) == (plain.low, plain.high)
    weekly = tb.prepare(given.iloc[SHUFFLED], tb.Aggregate("week"))
    assert weekly.values == pytest.approx(VALUES.reshape(-1, 7).mean(axis=1))


def test_row_labels_left_by_sorting_are_not_times():
    series = tb.prepare(pd.Series(VALUES, SHUFFLED), [])
    assert series.time is None and series.values.tolist() == VALUES.tolist()


@pytest.mark.parametrize("dates", [DAYS, DAYS.strftime("%Y-%m-%d")])
def test_a_data_frames_column_of_dates_is_its_time_axis(dates):
    series = tb.prepare(pd.DataFrame({"day": dates, "flow": VALUES}).iloc[SHUFFLED], [])
    assert series.name == "flow" and series.values.tolist() == VALUES.tolist()
    assert (series.time == DAYS).all()


def test_repeated_times_are_kept_and_warned_of_and_missing_ones_refused():
    twice = tb.prepare(pd.Series(VALUES, DAYS[:70].repeat(2)), [])
    assert twice.values.tolist() == VALUES.tolist() and kinds(twice.notes) == ["repeated_times"]
    panel = pd.Series(VALUES, pd.MultiIndex.from_product([["a", "b"], DAYS[:70]]))
    assert kinds(tb.prepare(panel, []).notes) == ["repeated_times"]
    with pytest.raises(tb.InputError, match="missing in 1 row"):
        tb.prepare(pd.Series(VALUES, DAYS.where(DAYS[5] != DAYS)), [])


@pytest.mark.parametrize("start", ["2021-03-26", "2021-10-29"])
@pytest.mark.parametrize("step", ["h", "D"])
def test_a_change_of_clocks_is_neither_a_gap_nor_a_repeat(start, step):
    whole = pd.Series(np.arange(140.0), pd.date_range(start, periods=140, freq=step, tz="Europe/Berlin"))
    assert tb.prepare(whole, []).notes == ()
    filled = tb.prepare(whole.drop(whole.index[[3, 90]]), tb.FillGaps())
    assert filled.values.tolist() == whole.tolist() and (filled.time == whole.index).all()
    if step == "h":
        assert (
            tb.prepare(whole, tb.Aggregate("day")).values.tolist() == whole.resample("D").mean()[:5].tolist()
        )


@pytest.mark.parametrize(
    ("method", "expected"),
    [("interpolate", [1, 2, 3, 4]), ("previous", [1, 1, 1, 4, 4]), ("zero", [0, 1, 0, 0, 4, 0])],
)
@pytest.mark.parametrize("wrap", [list, np.array, lambda x: pd.Series(x, DAYS[:6], dtype="Float64")])
def test_fill_gaps_fills_nan(method, expected, wrap):
    assert tb.prepare(wrap([NAN, 1, NAN, NAN, 4, NAN]), [tb.FillGaps(method)]).values.tolist() == expected


def test_nan_is_filled_column_by_column_by_time_and_after_other_steps():
    table = pd.DataFrame({"a": [1, NAN, 3, 4], "b": [1, 7, NAN, 9]})
    filled = tb.prepare(table, tb.FillGaps())
    assert filled.values.tolist() == [1, 2, 3, 4] and filled.second.tolist() == [1, 7, 8, 9]
    uneven = pd.Series([0, NAN, 10, 11], [0.0, 0.7, 1.0, 1.1])
    assert tb.prepare(uneven, tb.FillGaps()).values == pytest.approx([0, 7, 10, 11])
    assert np.exp(tb.prepare([1, NAN, 100], [tb.Log(), tb.FillGaps()]).values) == pytest.approx([1, 10, 100])
    assert tb.prepare([1, NAN, 3, 4], [tb.BoxCox(1), tb.FillGaps()]).values == pytest.approx([0, 1, 2, 3])


@pytest.mark.parametrize(
    ("data", "steps", "cause"),
    [
        ([1, np.inf, 3], [tb.FillGaps()], "infinite"),
        ([NAN, NAN], [tb.FillGaps()], "no values"),
    ],
)
def test_what_cannot_be_filled_is_refused(data, steps, cause):
    with pytest.raises(tb.InputError, match=cause):
        tb.prepare(data, steps)


def parquet(frame):
    frame.to_parquet(file := io.BytesIO())
    return tb.read_series(file)


@pytest.mark.parametrize("step", ["M", "Q", "Y", "W", "D", "h"])
def test_parquet_periods_are_dates(step):
    periods = pd.period_range("2020-01", periods=140, freq=step)
    for frame in (pd.DataFrame({"v": VALUES}, periods), pd.DataFrame({"when": periods, "v": VALUES})):
        series = parquet(frame)
        assert (series.time == periods.to_timestamp()).all() and series.values.tolist() == VALUES.tolist()


def test_parquet_bytes_are_skipped_and_durations_and_ranges_are_times():
    frame = pd.DataFrame({"hash": [bytes([255, row]) for row in range(140)], "v": VALUES})
    series = parquet(frame.set_axis(pd.RangeIndex(1850, 1990, name="year")))
    assert series.values.tolist() == VALUES.tolist() and series.time[0] == 1850
    assert any("Skipped “hash”" in note for note in series.notes)
    assert parquet(pd.DataFrame({"time": DAYS - DAYS[0], "v": VALUES})).time[1] == 86_400
