import json

import numpy as np
import pandas as pd
import pytest
from scipy import signal, stats

import tsboot_core as tb
from tsboot_core.series.prepare import STEPS, step_from_dict, step_to_dict

DAYS = pd.date_range("2020-01-15", periods=400)
DAILY = pd.Series(np.exp(np.random.default_rng(0).normal(size=400)), DAYS, name="flow")
EVERY_STEP = [
    tb.Window("2020-02", "2020-11"),
    tb.FillGaps("previous"),
    tb.Aggregate("week", "sum"),
    tb.Log(),
    tb.BoxCox(0.5),
    tb.Difference(7),
    tb.Returns("log"),
    tb.Detrend(2),
    tb.RemoveSeason(7, "means"),
]


@pytest.mark.parametrize(
    ("step", "expected"),
    [
        (tb.Window("2020-03", "2020-04-10"), DAILY["2020-03":"2020-04-10"]),
        (tb.Log(), np.log(DAILY)),
        (tb.BoxCox(0.5), 2 * (np.sqrt(DAILY) - 1)),
        (tb.Difference(7), DAILY.diff(7).dropna()),
        (tb.Returns(), DAILY.pct_change().dropna()),
        (tb.Returns("log"), np.log(DAILY).diff().dropna()),
        (tb.Detrend(), pd.Series(signal.detrend(DAILY), DAYS)),
        *(
            (tb.Aggregate("month", how), DAILY.resample("MS").agg(how).iloc[1:-1])
            for how in ("mean", "sum", "last", "min", "max")
        ),
        (tb.Aggregate(7), DAILY.resample("7D").mean().iloc[:-1]),
    ],
    ids=lambda value: repr(value) if isinstance(value, tuple(STEPS.values())) else "",
)
def test_a_step_agrees_with_pandas_or_scipy(step, expected):
    prepared = tb.prepare(DAILY, step)
    assert prepared.values == pytest.approx(expected.to_numpy())
    assert prepared.time.tolist() == expected.index.tolist()
    assert prepared.name == "flow"


def test_box_cox_chooses_the_likeliest_power():
    power = round(stats.boxcox_normmax(DAILY + 1, method="mle"), 2)
    assert tb.prepare(DAILY + 1, tb.BoxCox()).steps == (f"Applied Box–Cox with power {power:g}",)


@pytest.mark.parametrize("step", ["D", "B", "ME", "15min"])
def test_gaps_are_filled_on_the_grid_of_the_times(step):
    whole = pd.Series(np.arange(40.0), pd.date_range("2020", periods=40, freq=step))
    holed = whole.drop(whole.index[[5, 6, 20]])
    filled = tb.prepare(holed, tb.FillGaps())
    assert (filled.values.tolist(), filled.time.tolist()) == (whole.tolist(), whole.index.tolist())
    assert tb.prepare(holed, tb.FillGaps("previous")).values[4:8].tolist() == [4, 4, 4, 7]
    assert tb.prepare(holed, tb.FillGaps("zero")).values[4:8].tolist() == [4, 0, 0, 7]


def test_gaps_that_the_reader_closed_can_be_filled_without_times():
    assert tb.prepare(tb.read_series("x\n1\nNA\n5\n2\n"), tb.FillGaps()).values.tolist() == [1, 3, 5, 2]


@pytest.mark.parametrize("method", ["stl", "means"])
def test_a_season_goes_and_the_trend_stays_even_across_a_gap(method):
    months = np.arange(240)
    trend = 10 + months / 50
    series = pd.Series(trend + np.cos(months * np.pi / 6), pd.date_range("2000", periods=240, freq="MS"))
    for kept, tolerance in ((months, 0.05), (np.delete(months, range(100, 105)), 0.1)):
        prepared = tb.prepare(series.iloc[kept], tb.RemoveSeason(method=method))
        assert prepared.values == pytest.approx(trend[kept], abs=tolerance)
        assert "season of 12" in prepared.steps[0]


@pytest.mark.parametrize("step", EVERY_STEP, ids=repr)
def test_a_step_is_saved_leaves_the_original_and_treats_both_columns_alike(step):
    assert step_from_dict(json.loads(json.dumps(step_to_dict(step)))) == step == eval(f"tb.{step!r}")
    original = tb.prepare(pd.DataFrame({"a": DAILY, "b": DAILY}), [])
    prepared = tb.prepare(original, step)
    assert np.array_equal(prepared.values, prepared.second)
    assert (original.values.tolist(), original.steps) == (DAILY.tolist(), ())


def test_a_result_names_the_steps_behind_it():
    series = tb.prepare(DAILY, [tb.Log(), tb.Difference()])
    result = tb.bootstrap(series, scheme=tb.Moving(5), n_resamples=100, rng=0)
    assert result.steps == ("Took logarithms", "Took differences")


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: tb.prepare([3, 1, -1, 2], tb.Log()), "1 of the 4 values"),
        (lambda: tb.prepare([3, 0, -1, 2], tb.BoxCox()), "2 of the 4 values"),
        (lambda: tb.prepare(DAILY, tb.Window("2030")), "No values fall"),
        (lambda: tb.prepare(DAILY, tb.Window("soon")), "must be times"),
        (lambda: tb.prepare([1, 2, 3], tb.Aggregate("month")), "needs dates"),
        (lambda: tb.prepare(DAILY, tb.Aggregate("hour")), "longer period"),
        (lambda: tb.prepare([1, 2, 3], tb.Difference(3)), "shorter lag"),
        (lambda: tb.prepare(DAILY, tb.RemoveSeason(300)), "at least 600"),
        (lambda: tb.prepare(list("abab"), tb.Log()), "categories"),
        (lambda: tb.prepare([1, np.inf], []), "1 of the values"),
        (lambda: tb.prepare([1, 2], ["log"]), "not a preparing step"),
        (lambda: tb.Detrend(4), "from 1 to 3"),
        (lambda: step_from_dict({"step": "aggregate"}), "needs the setting"),
        (lambda: step_from_dict({"step": "log", "base": 2}), "no setting"),
    ],
)
def test_a_refusal_names_its_cause(make, cause):
    with pytest.raises(tb.InputError, match=cause):
        make()
