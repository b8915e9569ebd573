"""A unit comes from a name or a type, follows the preparing steps, and says how returns add up."""

import numpy as np
import pandas as pd
import pytest

import tsboot_core as tb

DAYS = pd.bdate_range("2023-01-02", periods=250)
SHARES = pd.Series(np.random.default_rng(0).normal(0.0002, 0.0008, 250), DAYS, name="fund")


def estimate(data, statistic):
    return tb.bootstrap(data, statistic, scheme=tb.Circular(5), n_resamples=200, rng=0)


@pytest.mark.parametrize(
    ("name", "unit"),
    {
        "Return (%)": "%",
        "growth_pct": "%",
        "Revenue ($m)": "$m",
        "Price €": "€",
        "cost_usd": "USD",
        "load [kW]": "kW",
        "flow (m3/s)": "m3/s",
        "Sales (north)": None,
        "x(t)": None,
        "eur_usd": None,
        "95% limit": None,
        "pct_change": None,
        "percentile": None,
    }.items(),
)
def test_a_name_gives_its_unit(name, unit):
    assert tb.prepare(SHARES.rename(name), []).unit == unit


@pytest.mark.parametrize(
    ("step", "unit"),
    [
        (tb.Window("2023-02"), "%"),
        (tb.FillGaps(), "%"),
        (tb.Aggregate("week"), "%"),
        (tb.RemoveSeason(5), "%"),
        (tb.Difference(), "percentage points"),
        (tb.Detrend(), "percentage points"),
        (tb.Aggregate("week", "count"), None),
        (tb.Log(), None),
        (tb.BoxCox(0.5), None),
        (tb.Returns(), None),
    ],
)
def test_the_unit_follows_each_step(step, unit):
    assert tb.prepare((5 + SHARES).rename("rate (%)"), step).unit == unit


def test_a_unit_goes_through_pandas_unless_the_values_are_rescaled():
    given = tb.Series(100 * SHARES.to_numpy(), DAYS, "fund", unit="%").to_pandas()
    assert [tb.prepare(one, []).unit for one in (given, given[50:], given / 100)] == ["%", "%", None]


@pytest.mark.parametrize("name", ["Return (%)", "fund %", "daily_pct"])
def test_returns_in_per_cent_give_the_answers_of_shares(name):
    per_cent, wealth = (100 * SHARES).rename(name), np.append(1, np.cumprod(1 + SHARES))
    worst = np.min(wealth / np.maximum.accumulate(wealth)) - 1
    assert estimate(per_cent, tb.MaxDrawdown()).estimate == pytest.approx(worst)
    sharpe = np.sqrt(252) * (SHARES.mean() - 0.03 / 252) / SHARES.std(ddof=0)
    for rate, kinds in [(3, []), (0.03, ["risk_free_share"])]:
        result = estimate(per_cent, tb.SharpeRatio(rate))
        assert result.estimate == pytest.approx(sharpe)
        assert [warning.kind for warning in result.warnings] == kinds
    fans = [tb.futures(one, 20, cumulative=True, n_resamples=100, rng=0) for one in (per_cent, SHARES)]
    np.testing.assert_allclose(fans[0].paths, fans[1].paths, atol=1e-9)


def test_small_amounts_of_money_are_added_up_and_not_compounded():
    assert estimate((100 * SHARES).rename("profit ($)"), tb.MaxDrawdown()).statistic.of == "changes"


def test_a_risk_free_return_needs_the_length_of_a_period_and_the_scale_of_the_returns():
    with pytest.raises(tb.InputError, match="Give the periods per year"):
        estimate(SHARES.to_numpy(), tb.SharpeRatio(0.03))
    with pytest.raises(tb.InputError, match=r"give 0\.03"):
        estimate(SHARES.rename("return"), tb.SharpeRatio(3))


@pytest.mark.parametrize("resolution", ["s", "ms", "ns"])
def test_durations_are_seconds_and_nat_is_missing(resolution):
    waits = pd.Series(pd.to_timedelta([90, None, 30, 60], "s")).dt.as_unit(resolution)
    for data in (waits, waits.to_frame(), waits.to_numpy()):
        series = tb.prepare(data, [])
        assert (series.values.tolist(), series.unit, series.n_missing) == ([90, 30, 60], "s", 1)
    assert tb.prepare(waits.tolist(), []).values.tolist() == [90, 30, 60]
    assert tb.prepare(pd.DataFrame({"wait": waits, "n": 1.0}), []).units == ("s", None)
