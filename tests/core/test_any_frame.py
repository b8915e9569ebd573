"""Every step and question is right with rows dropped, in another zone, and for any kind of data frame."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr

import tsboot_core as tb
from tsboot_core.series.prepare import STEPS

FEW = {"n_resamples": 60, "rng": 0}
HOURS = pd.date_range("2024-03-24", periods=24 * 12, freq="h", name="time")  # over a change of clocks


def table(seed=0):
    noise = np.random.default_rng(seed).standard_normal((2, len(HOURS)))
    y = 50 + 0.05 * np.arange(len(HOURS)) + 2 * noise[1] + noise[0]
    arm = np.where(np.arange(len(HOURS)) // 7 % 2, "on", "off")
    return pd.DataFrame({"y": y, "x": 20 + noise[1], "arm": arm}, HOURS)


def from_xarray(frame):
    return frame.to_xarray() if frame.shape[1] > 1 else frame.iloc[:, 0].to_xarray()


KINDS = {
    "a column of dates": lambda frame: frame.reset_index(),
    "polars": lambda frame: pl.from_pandas(frame.reset_index()),
    "lazy polars": lambda frame: pl.from_pandas(frame.reset_index()).lazy(),
    "Arrow": lambda frame: pa.Table.from_pandas(frame.reset_index()),
    "xarray": from_xarray,
}
# Each takes a function that gives the named columns, in the kind of frame that is being tried.
QUESTIONS = {
    "bootstrap": lambda of: tb.bootstrap(of("x"), **FEW),
    "two columns": lambda of: tb.bootstrap(of("y", "x"), tb.Correlation(), **FEW),
    "a function": lambda of: tb.bootstrap(
        of("y", "x"),
        lambda rows: rows["y"].mean() / rows["x"].mean(),
        scheme=tb.Circular(8),
        interval="basic",
        **FEW,
    ),
    "bootstrap_each": lambda of: tb.bootstrap_each(of("y", "x"), **FEW),
    "compare_groups": lambda of: tb.compare_groups({"y": [of("y")], "x": [of("x")]}, **FEW),
    "compare_paired": lambda of: tb.compare_paired(of("y"), of("x"), **FEW),
    "runs": lambda of: tb.bootstrap(tb.Runs(of("y", "x")), **FEW),
    "acf_band": lambda of: tb.acf_band(of("x"), **FEW),
    "spectrum_band": lambda of: tb.spectrum_band(of("x"), **FEW),
    "trend_test": lambda of: tb.trend_test(of("y"), **FEW),
    "slope": lambda of: tb.slope(of("y"), per="day", **FEW),
    "change": lambda of: tb.change(of("y"), at="2024-04-02", baseline="average", **FEW),
    "regression": lambda of: tb.regression(of("y"), on=of("x"), **FEW),
    "controls": lambda of: tb.change(of("y"), at="2024-04-02", controls=of("x"), **FEW),
    "labels": lambda of: tb.regression(of("y"), on=of("x", "arm"), **FEW),
    "experiment": lambda of: tb.experiment(of("y"), of("arm"), **FEW),
    "futures": lambda of: tb.futures(of("y"), 5, **FEW),
}


def numbers(result):
    return np.array([[row.estimate, row.low, row.high] for row in result.estimates])


@pytest.mark.parametrize("question", QUESTIONS)
def test_every_question_gives_one_answer_for_any_frame_newest_first(question):
    ask, frame = QUESTIONS[question], table()
    wanted = ask(lambda *names: frame[list(names)])
    for kind, make in KINDS.items():
        found = ask(lambda *names, make=make: make(frame[list(names)][::-1]))
        np.testing.assert_allclose(numbers(found), numbers(wanted), rtol=1e-9, err_msg=kind)
        if question != "runs":
            assert [row.name for row in found.estimates] == [row.name for row in wanted.estimates], kind


@pytest.mark.parametrize("question", QUESTIONS)
def test_every_question_keeps_its_answer_in_another_zone(question):
    # The same instants, and the same local midnight on the day of the change.
    ask, frame = QUESTIONS[question], table()
    zoned = frame.tz_localize("Etc/GMT-2").tz_convert("Europe/Berlin")
    found, wanted = (ask(lambda *names, one=one: one[list(names)]) for one in (zoned, frame))
    np.testing.assert_allclose(numbers(found), numbers(wanted), rtol=1e-9)


@pytest.mark.parametrize("question", QUESTIONS)
def test_every_question_takes_a_dropped_row_as_a_missing_value(question):
    ask, frame = QUESTIONS[question], table()
    kept = np.random.default_rng(1).random(len(frame)) > 0.1
    kept[[0, -1]], kept[100:130] = True, False
    found = ask(lambda *names: frame[list(names)][kept])
    wanted = ask(lambda *names: frame[list(names)][kept].reindex(HOURS))
    np.testing.assert_allclose(numbers(found), numbers(wanted), rtol=1e-9)
    if question == "slope":
        assert found.low < 0.05 * 24 < found.high
    if question == "futures":
        assert found.times[0] == HOURS[-1] + pd.Timedelta(hours=1)


def less_a_line(y):
    hours = np.flatnonzero(y.notna())
    return y.dropna() - np.polyval(np.polyfit(hours, y.dropna(), 1), hours)


def whole_days(y):
    days = y.groupby(y.index.tz_localize(None).normalize())
    first, last = y.index[[0, -1]].hour
    return days.sum()[days.count() == days.size()].drop(
        days.sum().index[[0, -1]][[first > 0, last < 23]], errors="ignore"
    )


# The right answer of each step, by pandas, from a frame that has NaN in place of each dropped row.
STEPS_BY_PANDAS = {
    "window": (tb.Window("2024-03-30", "2024-04-01"), lambda f: f.y["2024-03-30":"2024-04-01"]),
    "fill_gaps": (tb.FillGaps(), lambda f: f.y.interpolate()),
    "aggregate": (tb.Aggregate("day", "sum"), lambda f: whole_days(f.y)),
    "divide": (tb.Divide(), lambda f: f.y / f.x),
    "log": (tb.Log(), lambda f: np.log(f.y)),
    "box_cox": (tb.BoxCox(0.5), lambda f: 2 * (np.sqrt(f.y) - 1)),
    "difference": (tb.Difference(24), lambda f: f.y.diff(24)),
    "returns": (tb.Returns(), lambda f: f.y / f.y.shift() - 1),
    "detrend": (tb.Detrend(), lambda f: less_a_line(f.y)),
    "remove_season": (tb.RemoveSeason(24), lambda f: f.y - 200 * ((f.index.hour == 18) - 1 / 24)),
}


@pytest.mark.parametrize("key", STEPS)
def test_every_step_agrees_with_pandas_for_any_rows_zone_and_frame(key):
    (step, right), rng = STEPS_BY_PANDAS[key], np.random.default_rng(2)
    for seed in range(15):
        zone = [None, "Europe/Berlin", "Asia/Kolkata", "America/St_Johns"][rng.integers(4)]
        frame = table(seed) if zone is None else table(seed).tz_localize("UTC").tz_convert(zone)
        frame = frame[["y", "x"]].assign(y=frame["y"] + 200 * (frame.index.hour == 18))
        kept = ~np.isin(np.arange(len(frame)), rng.integers(1, len(frame) - 1, rng.integers(8)))
        make = list(KINDS.values())[seed % len(KINDS)]
        found = tb.prepare(make(frame[kept].sample(frac=1, random_state=seed)), step)
        wanted = right(frame[kept].reindex(frame.index)).dropna()
        assert list(found.time) == list(wanted.index), (seed, zone)
        # A season is estimated, but one that is an hour out would leave errors of 100.
        np.testing.assert_allclose(found.values, wanted, atol=12 if key == "remove_season" else 1e-9)
        assert found.name.startswith("y")


def test_a_column_without_dates_is_sorted_with_the_frame_that_has_them():
    wanted, newest_first = tb.regression(table()["y"], on=table()[["x"]], **FEW), table()[::-1].reset_index()
    for frame in (newest_first, pl.from_pandas(newest_first)):
        for y, on in [(frame["y"], frame[["time", "x"]]), (frame[["time", "y"]], {"x": frame["x"]})]:
            np.testing.assert_allclose(numbers(tb.regression(y, on=on, **FEW)), numbers(wanted))


@pytest.mark.parametrize("labels", [np.arange(60, 0, -1), np.arange(2020, 1960, -1), np.linspace(9, 1, 60)])
def test_an_array_is_put_in_the_order_of_any_labels(labels):
    values = labels + np.random.default_rng(0).normal(0, 0.1, 60)
    assert tb.slope(xr.DataArray(values, {"t": labels}), **FEW).estimate == pytest.approx(1, abs=0.02)


def test_an_array_gives_its_unit_and_finds_time_in_any_dimension():
    array = xr.DataArray(
        table()[["y", "x"]].to_numpy().T, {"site": ["a", "b"], "time": HOURS}, attrs={"units": "K"}
    )
    series = tb.prepare(array, [])
    assert (series.names, series.units, len(series)) == (("a", "b"), ("K", "K"), len(HOURS))
    with pytest.raises(tb.InputError, match="dimensions"):
        tb.prepare(array.expand_dims(depth=3), [])


def test_runs_lie_the_way_that_their_labels_say():
    chains = np.random.default_rng(0).standard_normal((12, 10))
    array = xr.DataArray(chains, dims=("chain", "draw"), name="mu")
    long = array.to_dataframe()
    forms = [array, array.T, array.to_dataset(), array.to_pandas(), array.T.to_pandas(), long]
    for form in (*forms, pl.from_pandas(long.reset_index()[::-1])):
        np.testing.assert_array_equal([run.values for run in tb.Runs(form).series], chains)
