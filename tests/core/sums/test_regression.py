import numpy as np
import pandas as pd
import pytest
from pytest import approx

import tsboot_core as tb
from tests.core.sums.made_up import DAYS, MONTHS, SHORT, E, F, G, N, T, kinds, numbers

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
