import numpy as np
import pandas as pd
import pytest
from pytest import approx

import tsboot_core as tb
from tests.core.sums.made_up import DAYS, MONTHS, SHORT, E, F, G, N, T, kinds, numbers, width
from tsboot_core.questions.sums import narrowing

WAVE = 5 * np.sin(T * np.pi / 6)


def test_ozone_rises_by_2_429_a_degree(published):
    path = published / "real/r_write_csv_airquality.csv"
    table = tb.read_table(path)
    by_table = tb.regression(table["Ozone"], on=table[["Temp"]])
    by_series = tb.regression(tb.read_series(path, column="Ozone"), on=tb.read_series(path, column="Temp"))
    for fit in (by_table, by_series):
        assert (fit["Temp"].estimate, fit.n, fit.n_dropped) == (approx(2.429, abs=5e-4), 116, 37)


def test_lags_trend_season_and_missing_cells_agree_with_statsmodels():
    from statsmodels.regression.linear_model import OLS

    table = pd.DataFrame({"y": 2 * F - np.roll(G, 1) + T / 9 + WAVE + E, "f": F, "g": G}, MONTHS)
    table.iloc[[5, 40], 0], table.iloc[70, 1] = np.nan, np.nan
    fit = tb.regression(table.y, on=table[["f", "g"]].drop(MONTHS[90]), lags=1, trend=True, season=True)

    table.loc[MONTHS[90], ["f", "g"]] = np.nan
    design = table[["f", "g"]].join(table[["f", "g"]].shift().add_suffix(" (lag 1)")).assign(trend=T / 12)
    months = pd.get_dummies(pd.Series(MONTHS.month, MONTHS), dtype=float)
    theirs = OLS(table.y, design.join(months), missing="drop").fit()
    assert [fit[name].estimate for name in design] == approx(list(theirs.params[design.columns]))
    assert fit["g (total)"].estimate == approx(theirs.params[["g", "g (lag 1)"]].sum())
    assert (fit.n, fit.n_dropped, fit.r_squared) == (theirs.nobs, 7, approx(theirs.rsquared))


def test_spread_that_follows_the_regressor_is_allowed_for():
    from statsmodels.regression.linear_model import OLS

    x, noise = np.random.default_rng(5).normal(size=(2, 3000))
    y = x + np.abs(x) * noise
    white = OLS(y, np.column_stack([x, np.ones(len(x))])).fit(cov_type="HC3").bse[0]
    assert tb.regression(y, on=x, scheme=SHORT)["x"].standard_error == approx(white, rel=0.1)
    assert white > 1.5 * (y - x).std() / np.sqrt(len(x))


def test_columns_are_lined_up_by_time():
    y, x = pd.Series(F + E, DAYS), pd.Series(F, DAYS, name="x")
    expected = numbers(tb.regression(y[10:], on=x[10:])["x"])
    assert numbers(tb.regression(y, on=x[10:].sample(frac=1, random_state=0))["x"]) == approx(expected)
    assert numbers(tb.regression(y[10:][::-1], on=F[10:][::-1])["x"]) == approx(expected)


def test_columns_of_a_file_with_no_times_are_lined_up_by_row_or_refused():
    content = pd.DataFrame({"y": np.where(T < 3, np.nan, F + E), "x": F}).to_csv(index=False).encode()
    y, x = (tb.read_series(content, column=name) for name in "yx")
    assert tb.regression(y, on=x)["x"].estimate == approx(np.polyfit(F[3:], (F + E)[3:], 1)[0])
    with pytest.raises(tb.InputError, match="columns of one table"):
        tb.regression(tb.prepare(y, tb.Difference()), on=tb.prepare(x, tb.Difference()))


@pytest.mark.parametrize(
    ("y", "on", "expected"),
    [
        (F + E, {"f": F, "g": G}, []),
        (F + E, {"f": F, "g": F + G / 20}, ["collinear"]),
        (E + F.cumsum(), F.cumsum(), []),
        (E + T / 10, F + T / 10, ["trend"]),
        (E + WAVE, F + WAVE, ["season"]),
    ],
)
def test_warnings(y, on, expected):
    assert kinds(tb.regression(y, on=on, scheme=SHORT)) == expected


def test_wandering_series_are_warned_of_and_pointed_to_their_changes():
    warning = tb.regression(E.cumsum(), on=F.cumsum()).warnings[0]
    assert (warning.kind, warning.remedy) == ("wander", tb.Difference())


@pytest.mark.parametrize(("shared", "cure"), [(T / 10, "trend"), (4 * WAVE, "season")])
def test_the_advice_of_a_warning_removes_a_false_link(shared, cure):
    assert tb.regression(E + shared, on=F + shared)["x"].low > 0
    cured = tb.regression(E + shared, on=F + shared, **{cure: True})
    assert cured["x"].low < 0 < cured["x"].high and cure not in kinds(cured)


@pytest.mark.parametrize(
    ("on", "options", "message"),
    [
        (np.ones(N), {}, "“x” is constant.*Leave it out"),
        ({"f": F, "twice": 2 * F}, {}, "collinear.*Leave one of them out"),
        (pd.Series(F, DAYS), {}, "share no times.*overlap"),
        (F[:100], {}, "“x” has 100 values"),
        ({"kind": ["a"] * 120}, {}, "“kind” is constant"),
        ({"id": list(map(str, T))}, {}, "119 terms.*Each label"),
        (F, {"baseline": "wobbly"}, "Choose one of: fixed, moving"),
        (F, {"log": True}, "needs positive values"),
        (T, {"baseline": "moving"}, "follows exactly from the baseline's drift"),
        (F > 0, {"curve": True}, "three values or more"),
        ({"f": F}, {"curve": "g"}, "“g” is no column.*Choose from “f”"),
        (F, {"lags": -1}, "lags"),
        ({}, {}, "Give at least one"),
    ],
)
def test_errors(on, options, message):
    with pytest.raises(tb.InputError, match=message):
        tb.regression(pd.Series(E, MONTHS), on=on, **options)


def test_an_unknown_coefficient_lists_the_known():
    with pytest.raises(KeyError, match="“f” and “intercept”"):
        tb.regression(E, on={"f": F})["g"]


def test_a_moving_baseline_is_narrower_about_a_wandering_level():
    y = 2 * F + 3 * G.cumsum() + E / 3
    fixed, moving = (tb.regression(y, F, baseline=one) for one in ("fixed", "moving"))
    assert moving["x"].low < 2 < moving["x"].high and kinds(moving) == []
    assert narrowing(fixed, moving) < 0.6 and moving.names == ("x",)
    assert narrowing(tb.regression(F + E, F), tb.regression(F + E, F, baseline="moving")) is None


def test_the_baselines_disagree_when_quick_changes_are_measurement_error():
    error, noise = np.random.default_rng(2).normal(size=(2, 2000))
    true = tb.processes.AR1(0.95).simulate(2000, rng=3)
    found = tb.regression(true + noise / 3, true + error, baseline="moving")
    assert kinds(found) == ["baselines_disagree"] and found["x"].high < 0.5


def test_words_are_categories():
    sky = pd.Series(np.where(G > 1, "snow", np.where(G > 0.3, "rain", "dry")), DAYS).mask(T == 5)
    y = pd.Series(F + E + 3 * (G > 1), DAYS)
    found = tb.regression(y, pd.DataFrame({"sky": sky, "f": F}))
    by_hand = tb.regression(y.mask(T == 5), {"rain": sky == "rain", "snow": sky == "snow", "f": F})
    assert (found.drivers, found.references) == (("sky: rain", "sky: snow", "f"), {"sky": "dry"})
    assert numbers(found["sky: snow"]) == approx(numbers(by_hand["snow"]))


def test_effects_in_per_cent():
    assert tb.regression(1.2**F * np.exp(E / 99), F, log=True).relative["x"].estimate == approx(
        0.2, abs=0.005
    )
    y, x = (tb.prepare(np.exp(one), tb.Log()) for one in (E / 99 - 2 * F, F))
    assert tb.regression(y, x).relative["x"].estimate == approx(1.01**-2 - 1, rel=0.01)


def test_the_lead_is_the_lag_that_clearly_acts():
    assert tb.regression(E + np.roll(F, 2), {"f": F, "g": G}, lags=3).leads == {"f (total)": 2}


@pytest.mark.parametrize("baseline", ["fixed", "moving"])
@pytest.mark.parametrize("shape", [np.square, lambda x: 4 * np.tanh(x + 1), lambda x: 4 * np.maximum(x, 0)])
def test_a_curve_is_warned_of_and_fitted(shape, baseline):
    y, on = shape(F) + G + E / 2, {"f": F, "g": G}
    (warning,) = tb.regression(y, on, baseline=baseline).warnings
    assert (warning.kind, warning.subjects) == ("curved", ("f",))
    found = tb.regression(y, on, baseline=baseline, curve=True)
    assert (found.drivers, kinds(found)) == (("f (low)", "f (high)", "g"), [])
    curve = found.curves["f"]
    assert np.corrcoef(np.interp(F, curve.x, curve.estimate), shape(F))[0, 1] > 0.98


def test_the_curve_and_its_band_are_those_of_a_natural_spline():
    from scipy.interpolate import CubicSpline

    x, noise = np.random.default_rng(4).normal(size=(2, 3000))
    knots, y = np.quantile(x, [0.05, 0.275, 0.5, 0.725, 0.95]), x**2 + 3 * noise
    spline = CubicSpline(knots, np.eye(5)[:, 1:], bc_type="natural")

    def basis(at):
        inside = np.clip(at, knots[0], knots[-1])
        return spline(inside) + (at - inside)[:, None] * spline(inside, 1)

    curve = tb.regression(y, x, curve=True, scheme=SHORT).curves["x"]
    weights = (basis(curve.x) - basis(x).mean(axis=0)) @ np.linalg.pinv(basis(x) - basis(x).mean(axis=0))
    assert curve.estimate == approx(weights @ y)
    assert curve.high - curve.estimate == approx(1.96 * 3 * np.linalg.norm(weights, axis=1), rel=0.25)


def test_a_square_beside_its_column_is_not_collinear():
    x = 20 + 3 * F
    assert kinds(tb.regression(F**2 + E, {"x": x, "square": x**2})) == []
    assert kinds(tb.regression(F**2 + E, {"x": x, "square": x**2, "twin": x + G / 9})) == ["collinear"]


@pytest.mark.parametrize(("days", "minutes"), [(6, 1), (15, 2), (28, 5)])
def test_a_shared_day_and_weekend_are_no_link(days, minutes):
    time = pd.date_range("2024-01-03 07:00", periods=days * 1440 // minutes, freq=f"{minutes}min")
    hour, weekend = np.array(time.hour + time.minute / 60), np.array(time.day_of_week > 4)
    noise = np.random.default_rng(days).normal(size=(2, len(time)))
    for shared in (3 * np.sin(hour * np.pi / 12) + 4 * weekend, 3.0 * ((hour > 9) & (hour < 17) & ~weekend)):
        found = tb.regression(*(pd.Series(shared + one, time) for one in noise), season=True)
        assert found.p_value(0) > 0.01 and width(found["x"]) < 0.08
        assert (found.season, kinds(found)) == ("a daily and a weekly season", [])
