import numpy as np
import pandas as pd
import pytest
from pytest import approx

import tsboot_core as tb
from tests.core.sums.made_up import DAYS, MONTHS, SHORT, E, N, T, kinds, numbers, width

AFTER = T >= 80


def test_the_launch_raised_sign_ups_by_8_2_per_cent(published):
    signups = tb.read_series(published / "samples/made_up_signups.csv")
    step = tb.change(signups, at="2025-06-10")
    assert step.relative == approx(0.082, abs=5e-4) and step.relative_low > 0 and not step.warnings
    assert tb.change(signups, at="2025-06-10", season=False).relative == approx(0.088, abs=5e-4)


def test_the_nile_fell_by_247_78_in_1899():
    from statsmodels.datasets import nile

    flow = nile.load_pandas().data.set_index("year").volume
    given, found = tb.change(flow, at=1899), tb.change(flow, at="find")
    assert given.estimate == found.estimate == approx(-247.78, abs=0.005)
    assert found.at == 1899 and found.likely_dates[0] <= 1899 <= found.likely_dates[1]
    assert found.low < given.low < given.high < found.high < 0


def test_weekdays_are_allowed_for_and_cost_no_width():
    plain = pd.Series(100 + 8 * AFTER + E, DAYS)
    y = plain - 40 * (DAYS.day_of_week > 4)
    step = tb.change(y, at=DAYS[80], scheme=SHORT)
    design = np.column_stack([AFTER, DAYS.day_of_week.to_numpy()[:, None] == np.arange(7)])
    assert step.estimate == approx(np.linalg.lstsq(design, y)[0][0])
    assert step.raw == approx(y[AFTER].mean() - y[~AFTER].mean())
    assert step.relative == approx(step.estimate / (y[AFTER].mean() - step.estimate))
    assert width(step) < 1.15 * width(tb.change(plain, at=DAYS[80], scheme=SHORT))
    assert step.level - step.baseline == approx(step.estimate * AFTER)
    assert "not proof of its cause" in step.explanation


def test_the_relative_change_needs_a_level_above_zero_and_agrees_on_the_verdict():
    assert tb.change(E + AFTER, at=80).relative is None
    for size in np.linspace(0, 1, 6):
        step = tb.change(5 + size * AFTER + E, at=80)
        assert (step.low > 0) == (step.relative_low > 0)
    logged = tb.change(tb.prepare(np.exp(AFTER + E / 9), tb.Log()), at=80)
    assert logged.logged and logged.relative == approx(np.expm1(logged.estimate))


@pytest.mark.parametrize("trend", [0.02 * T, 0.2 * T, 3 * 10 ** (T / N), (T / 25) ** 2, 20 * np.log(T + 5)])
def test_a_trend_is_not_mistaken_for_a_step(trend):
    for noise in np.random.default_rng(3).normal(size=(3, N)):
        step = tb.change(trend + noise, at=80)
        assert step.low < 0 < step.high or "trend" in kinds(step)


def test_a_step_on_a_trend_is_measured_from_the_trend():
    y = 0.2 * T + 5 * AFTER + E
    step = tb.change(y, at=80, baseline="average")
    assert step.trend and not step.warnings
    assert step.estimate == approx(np.linalg.lstsq(np.column_stack([AFTER, T, np.ones(N)]), y)[0][0])
    assert tb.change(y, at=80, trend=False, baseline="average").estimate == approx(step.raw)


def test_a_new_slope_is_measured_from_the_earlier_trend():
    y = 0.2 * T + AFTER * (5 + 0.5 * (T - 80)) + E
    step = tb.change(y, at=80, baseline="average")
    carried_on = np.polyval(np.polyfit(T[~AFTER], y[~AFTER], 1), T[AFTER])
    assert step.estimate == approx((y[AFTER] - carried_on).mean()) and kinds(step) == ["gradual"]


def test_a_step_at_another_date_is_named():
    step = tb.change(pd.Series(6 * (T >= 100) + E, MONTHS), at="2005-01-01")
    assert kinds(step)[0] == "shift" and "2008-05-01" in step.warnings[0]


def test_an_exact_line_has_no_step():
    assert numbers(tb.change(T / 3, at=60)) == (0, 0, 0)


def test_the_date_that_is_found_is_the_best_by_brute_force():
    y = 1.5 * (T >= 47) + E
    best = min(range(12, 109), key=lambda k: k * y[:k].var() + (N - k) * y[k:].var())
    assert tb.change(y, at="find", trend=False).at == best


def test_searching_raises_no_more_false_alarms():
    noises = np.random.default_rng(4).normal(size=(50, 60))
    found = [tb.change(y, at="find", season=False, scheme=SHORT) for y in noises]
    assert sum(one.p_value(0) < 0.05 for one in found) <= 6  # a test blind to the search raises about 20


@pytest.mark.parametrize(
    "at",
    ["2005-01-01", "2005", 2005, "1 January 2005", "2004-12-15", pd.Period("2005-01"), MONTHS[60].date()],
)
def test_forms_of_a_date(at):
    step = tb.change(pd.Series(E, MONTHS.tz_localize("Europe/Paris")), at=at)
    assert (step.n_before, step.at.tz_localize(None)) == (60, MONTHS[60])


def test_a_place_counts_missing_values():
    assert tb.change(np.where(T < 10, np.nan, E), at=60).n_before == 50


@pytest.mark.parametrize(
    ("index", "at", "message"),
    [
        (MONTHS, None, "needs its date"),
        (MONTHS, "1990-01-01", "outside the series.*Choose one from 2000-05-01 to 2009-12-01"),
        (MONTHS, "2000-03-01", "Only 2 values lie before 1 March 2000.*Choose one from"),
        (MONTHS, "10/06/2005", "day first or month first"),
        (MONTHS, 60, "60 is not a date"),
        (None, "2005-01-01", "not a number.*no times"),
        (None, 500, "outside the series.*inside it"),
    ],
)
def test_errors(index, at, message):
    with pytest.raises(tb.InputError, match=message):
        tb.change(pd.Series(E, index), at=at)
