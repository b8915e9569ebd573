"""A missing value means the same in an array, in a pandas series and in a file, to every function."""

import inspect
import pickle

import numpy as np
import pandas as pd
import pytest

import tsboot_core as tb
from tsboot_core.cautions import merged

N = 400
WHOLE = 10 + tb.processes.AR1(0.5).simulate(N, rng=1)
OTHER = 10 + tb.processes.AR1(0.3).simulate(N, rng=2)
ABSENT = (np.random.default_rng(0).random(N) < 0.27) | np.isin(np.arange(N), [0, 1, N - 1])
Y = np.where(ABSENT, np.nan, WHOLE)
DAYS = pd.date_range("2024-01-01", periods=N, name="day")
QUICK = {"n_resamples": 60, "rng": 0}


def beside(y):
    """A whole series on the same axis."""
    dated = isinstance(y, pd.Series) or getattr(y, "time", None) is not None
    return pd.Series(OTHER, DAYS, name="x") if dated else OTHER


CALLS = {
    "acf": lambda y: tb.acf(y, 5),
    "acf_band": lambda y: tb.acf_band(y, **QUICK),
    "autocovariance": lambda y: tb.autocovariance(y, 5),
    "bootstrap": lambda y: tb.bootstrap(y, **QUICK),
    "bootstrap_each": lambda y: tb.bootstrap_each({"y": y, "x": beside(y)}, **QUICK),
    "change": lambda y: tb.change(y, at="find", **QUICK),
    "check_stationarity": tb.check_stationarity,
    "compare_groups": lambda y: tb.compare_groups({"y": y, "x": OTHER}, **QUICK),
    "compare_paired": lambda y: tb.compare_paired(y, beside(y), **QUICK),
    "effective_sample_size": tb.effective_sample_size,
    "envelope": tb.envelope,
    "error_by_length": tb.error_by_length,
    "experiment": lambda y: tb.experiment(y, beside(y) > 10, **QUICK),
    "fit_ar": tb.fit_ar,
    "fit_process": lambda y: tb.fit_process(y).simulate(20, rng=0),
    "futures": lambda y: tb.futures(y, 3, **QUICK),
    "lag_band": lambda y: tb.lag_band(y, **QUICK),
    "oscillation_period": tb.oscillation_period,
    "pacf": lambda y: tb.pacf(y, 5),
    "periodogram": tb.periodogram,
    "prepare": lambda y: tb.prepare(y, [tb.Difference(), tb.Detrend()]),
    "regression": lambda y: tb.regression(y, beside(y), **QUICK),
    "resample": lambda y: np.asarray(tb.resample(y, scheme=tb.Moving(5), size=2, rng=0)),
    "select_block_length": tb.select_block_length,
    "slope": lambda y: tb.slope(y, **QUICK),
    "smoothed_spectrum": tb.smoothed_spectrum,
    "spectrum_band": lambda y: tb.spectrum_band(y, **QUICK),
    "stretch_test": lambda y: tb.stretch_test(y, **QUICK),
    "trend_test": lambda y: tb.trend_test(y, **QUICK),
    "variance_curve": tb.variance_curve,
    "Runs": lambda y: tb.bootstrap(tb.Runs([y, OTHER]), **QUICK),
    "a function": lambda y: tb.bootstrap(y, lambda values: values.max() - values.mean(), **QUICK),
}


def read(time=None, **columns):
    table = pd.DataFrame({**columns, "z": OTHER}, time)
    options = {"second_column": "x"} if "x" in columns else {}
    return tb.read_series(table.to_csv(index=time is not None).encode(), "y", **options)


def gist(answer):
    """Its numbers, and its kinds of warning."""
    if isinstance(answer, tb.Result):
        parts = [[row.estimate, row.low, row.high] for row in answer.estimates]
    else:
        parts = vars(answer).values() if hasattr(answer, "__dict__") else [answer]
        parts = [part for part in parts if np.asarray(part, dtype=object).size and is_numeric(part)]
    kinds = [warning.kind for warning in getattr(answer, "warnings", ())]
    return [number for part in parts for number in np.ravel(part).tolist()], kinds


def is_numeric(part):
    return (isinstance(part, int | float | np.ndarray) or type(part) is tuple) and np.asarray(
        part
    ).dtype.kind in "fi"


def assert_same(found, wanted):
    assert gist(found)[0] == pytest.approx(gist(wanted)[0], rel=1e-7, nan_ok=True)
    assert gist(found)[1] == gist(wanted)[1]


@pytest.mark.parametrize("name", CALLS)
def test_nan_gives_the_answer_of_an_empty_cell(name):
    call = CALLS[name]
    assert_same(call(Y), call(read(y=Y)))
    assert_same(call(pd.Series(Y, DAYS, name="y")), call(read(DAYS, y=Y)))


def test_every_public_function_of_a_series_is_tried():
    functions = {name for name in tb.__all__ if inspect.isfunction(getattr(tb, name))}
    take_none = {"read_each", "read_series", "read_table", "sample_bytes", "tremor_study"}
    assert functions - take_none - set(CALLS) == {"cross_spectrum_band", "fit_vlmc"}  # which follow


def test_a_row_with_a_missing_cell_is_left_out_of_both_columns():
    table, file = pd.DataFrame({"y": Y, "x": OTHER}), read(y=Y, x=OTHER)
    assert_same(tb.cross_spectrum_band(table, **QUICK), tb.cross_spectrum_band(file, **QUICK))
    assert_same(tb.bootstrap(table, tb.Correlation(), **QUICK), tb.bootstrap(file, tb.Correlation(), **QUICK))
    assert "incomplete_rows" in gist(tb.bootstrap(table, **QUICK))[1]


@pytest.mark.parametrize("blank", [None, np.nan])
def test_a_missing_category_is_no_category(blank):
    words = [blank if np.isnan(value) else "wet" if value > 10 else "dry" for value in Y]
    for given in (words, pd.Series(words, dtype="category")):
        assert tb.prepare(given, []).values.tolist() == read(y=words).values.tolist()
        assert repr(tb.fit_vlmc(given)) == repr(tb.fit_vlmc(read(y=words)))


@pytest.mark.parametrize(
    "given",
    [
        np.ma.masked_array(WHOLE, ABSENT),
        [None if absent else value for value, absent in zip(WHOLE, ABSENT, strict=True)],
        pd.Series(Y, dtype="Float64"),
        tb.Series(Y),
    ],
    ids=["masked", "None", "NA", "Series"],
)
def test_a_missing_value_is_counted_and_keeps_its_place(given):
    series = tb.prepare(given, [])
    assert series.n_missing == ABSENT.sum() and series.values.tolist() == WHOLE[~ABSENT].tolist()
    assert series.positions.tolist() == np.flatnonzero(~ABSENT).tolist()
    assert [(note.kind, note.severity) for note in series.notes] == [("missing", "note")]


def test_only_many_irregular_gaps_are_warned_of():
    def warned(y):
        return [one.figures for one in tb.bootstrap(y, **QUICK).warnings if one.kind == "gaps_closed"]

    inside = np.trim_zeros(~ABSENT)
    assert warned(Y) == [{"missing": (~inside).sum(), "rows": len(inside)}]
    assert not warned(np.where(np.arange(N) % 20 == 3, np.nan, WHOLE))
    assert not warned(pd.Series(WHOLE, DAYS).where(DAYS.day_of_week < 5))
    assert not warned(tb.prepare(Y, tb.FillGaps()))


def test_warnings_merge_by_kind_and_keep_a_remedy_that_most_need():
    trend = tb.Caution("It rises.", "trend", tb.Detrend(), {"slope": 2})
    (few,) = merged({"a": [trend], "b": [], "c": []})
    assert (few, few.subjects, few.remedy, few.figures) == ("In “a”: It rises.", ("a",), None, {"slope": 2})
    assert merged({"a": [trend], "b": [], "c": []}, repeats=True)[0].remedy == tb.Detrend()
    assert merged({"a": [trend], "b": [trend]}) == ("It rises.",)
    (most,) = merged({"a": [trend], "b": [trend.but(text="It falls.")], "c": []})
    assert (most.subjects, most.remedy, most.severity) == (("a", "b"), tb.Detrend(), "warning")
    assert vars(pickle.loads(pickle.dumps(most))) == vars(most)


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("below_limit", "y\n3\n<1\n4\n2\n"),
        ("date_order", "day,y\n13/01/2020,1\n14/01/2020,5\n"),
        ("reading", "# a remark\nyear,y\n2020,1\n2021,5\n"),
        ("repeated_rows", "year,y\n2020,1\n2021,5\n2021,3\n2022,2\n2023,9\n2024,3\n"),
        ("respelled", "y\n" + "long\nshort\n" * 30 + "LONG\n"),
        ("sorted", "year,y\n2021,1\n2020,5\n"),
        ("uneven_times", "year,y\n2020,1\n2021,5\n2022,2\n2030,3\n"),
        ("wrapped", "\n".join(" ".join(f"{one:.2f}" for one in row) for row in WHOLE.reshape(-1, 10))),
        ("zeros", "y\n51\n53\n0\n52\n50\n54\n"),
    ],
    ids=lambda text: text[:12],
)
def test_a_readers_note_has_a_kind_and_is_no_warning(kind, text):
    series = tb.read_series(text.encode())
    assert series.noted(kind) and {note.severity for note in series.notes} == {"note"}
