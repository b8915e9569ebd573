import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.stats import linregress, theilslopes

import tsboot_core as tb
from tests.core.sums.made_up import DAYS, MONTHS, SHORT, E, N, T, kinds, numbers, width


def test_nasa_warms_by_0_0724_a_decade(published):
    rate = tb.slope(tb.read_series(published / "real/nasa_gistemp_wide_year_by_month.csv"), per="decade")
    assert rate.estimate == approx(0.0724, abs=5e-5) and rate.low > 0 and "bend" in kinds(rate)


def test_uneven_times_keep_their_meaning():
    days = np.sort(np.random.default_rng(0).choice(4000, N, replace=False))
    y = pd.Series(0.01 * days + E, pd.Timestamp("2001") + pd.to_timedelta(days, "D"))
    daily = linregress(days, y).slope
    for per, length in {"day": 1, "week": 7, "year": 365.25, "decade": 3652.5}.items():
        assert tb.slope(y, per=per).estimate == approx(daily * length)


def test_a_gap_is_the_same_however_it_is_written():
    y = pd.Series(0.1 * T + E, DAYS).where((T < 30) | (T > 70))
    forms = y, y.dropna(), y.to_numpy(), y.dropna()[::-1], tb.read_series(y.to_csv().encode())
    results = [tb.slope(form, season=False) for form in forms]
    assert results[0].estimate == approx(linregress(T[y.notna()], y.dropna()).slope)
    assert [numbers(result) for result in results] == [approx(numbers(results[0]))] * len(forms)
    assert results[0].n_dropped == 41


def test_the_unit_follows_the_times():
    assert tb.slope(pd.Series(E, MONTHS)).per == "year"
    assert tb.slope(pd.Series(E, range(1900, 1900 + N))).per == "year"
    untimed = tb.slope(E, per="decade")
    assert untimed.per == "observation" and "no_times" in kinds(untimed)


def test_per_cent_growth_is_the_same_by_switch_or_by_step():
    y = pd.Series(50 * 1.03 ** (T / 12) * np.exp(E / 100), MONTHS)
    rate = tb.slope(y, log=True)
    assert rate.growth == approx(np.expm1(linregress(T / 12, np.log(y)).slope))
    assert rate.growth_low < 0.03 < rate.growth_high
    assert numbers(tb.slope(tb.prepare(y, tb.Log())).estimates[1]) == approx(numbers(rate.estimates[1]))
    assert tb.slope(y).growth is None


def test_a_season_is_fitted_and_costs_no_width():
    plain = pd.Series(0.02 * T + E, MONTHS)
    seasonal = tb.slope(plain + 20 * np.sin(T * np.pi / 6), per="month", scheme=SHORT)
    design = np.column_stack([T, T[:, None] % 12 == np.arange(12)])
    assert seasonal.estimate == approx(np.linalg.lstsq(design, plain)[0][0])
    assert seasonal.season == "a yearly season"
    assert width(seasonal) < 1.15 * width(tb.slope(plain, per="month", scheme=SHORT))


@pytest.mark.parametrize("n", [N, 2100])
def test_theil_sen_agrees_with_scipy_and_resists_a_wild_value(n):
    y = 0.1 * np.arange(n) + np.random.default_rng(2).normal(size=n)
    y[-2] = 9999
    rate, theirs = tb.slope(y, robust=True, scheme=SHORT), theilslopes(y)
    assert rate.estimate == approx(theirs.slope, abs=width(rate) / 100)
    assert width(rate) == approx(theirs.high_slope - theirs.low_slope, rel=0.3)
    assert kinds(rate) == [] and "outlier" in kinds(tb.slope(y))


def test_the_band_holds_the_line_and_flares_as_the_slope_allows():
    rate = tb.slope(0.1 * T + E)
    assert rate.line == approx(np.polyval(np.polyfit(T, 0.1 * T + E, 1), T))
    reach = rate.line_high - rate.line
    assert reach.argmin() in (59, 60) and reach[-1] > (rate.high - rate.estimate) * T[-1] / 2


@pytest.mark.parametrize(
    ("y", "expected"),
    [
        (0.1 * T + E, []),
        (0.3 * np.maximum(T - 60, 0) + E, ["bend"]),
        (6 * (T >= 60) + E, ["shift"]),
        (T, ["no_width"]),
    ],
)
def test_warnings(y, expected):
    assert kinds(tb.slope(y, scheme=SHORT)) == expected


def test_most_random_walks_are_warned_of():
    walks = np.random.default_rng(0).normal(size=(30, N)).cumsum(axis=1)
    assert sum("wander" in kinds(tb.slope(walk, season=False)) for walk in walks) >= 24


def test_steady_growth_is_a_clear_rise_and_points_to_logarithms():
    rate = tb.slope(np.exp(T / 20 + E / 10))
    assert rate.low > 0 and (rate.warnings[0].kind, rate.warnings[0].remedy) == ("bend", tb.Log())
    assert "bend" not in kinds(tb.slope(np.exp(1.5 * E)))


def test_a_trend_that_was_removed_is_pointed_out():
    assert "detrended" in kinds(tb.slope(tb.prepare(T + E, tb.Detrend())))


@pytest.mark.parametrize(
    ("y", "options", "message"),
    [
        (E, {"log": True}, "needs positive values.*own units"),
        (E, {"per": "fortnight"}, "Choose one of: second"),
        (E, {"season": 100}, "two whole cycles"),
        (E, {"robust": "yes"}, "Give True or False"),
        (E[:5], {}, "At least 8"),
        (np.ones(N), {}, "constant"),
        (np.column_stack([E, T]), {}, "must be one column"),
        (pd.Series(E, [DAYS[0]] * N), {}, "same time"),
    ],
)
def test_errors(y, options, message):
    with pytest.raises(tb.InputError, match=message):
        tb.slope(y, **options)


@pytest.mark.parametrize(
    ("shape", "pace"),
    [
        (T**2 / 200, "speeding up"),
        (-((T - N) ** 2) / 200, "slowing"),
        ((T - 50) ** 2 / 200, "turning"),
        (T, None),
    ],
)
def test_a_bend_has_a_pace(shape, pace):
    found = tb.slope(shape + E)
    assert found.pace == pace
    if pace:
        halves = [np.polyfit(T[rows], shape[rows], 1)[0] for rows in (slice(60), slice(60, None))]
        assert found.halves == approx(halves, abs=0.02)


def test_a_weekend_step_in_two_weeks_of_minutes_gets_a_level_a_day():
    time = pd.date_range("2024-01-03 07:00", periods=15 * 288, freq="5min")
    noise = np.random.default_rng(0).normal(size=len(time))
    y = pd.Series(noise + 6 * (time.day_of_week > 4), time)
    assert np.std(tb.slope(y).adjusted) == approx(1, abs=0.05)
    ahead = tb.futures(y, 4 * 288, n_resamples=50, rng=0)  # from a Thursday morning
    middle = np.array([row.estimate for row in ahead.estimates])
    assert middle[[288, 3 * 288]] == approx([0, 6], abs=1)
