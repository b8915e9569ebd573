"""The statistics of returns, tails and ratios, each against an independent value."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import tsboot_core as tb
from tsboot_core.statistics.blocks import Blocks
from tsboot_core.studies.truth import true_value

R = np.random.default_rng(0).standard_t(5, 250) / 100 + 0.001
PAIR = np.column_stack([3 + 100 * R, 2 + 50 * np.roll(R, 1)])


def shortfall(x, share):
    """The quantile function's integral, on a grid fine enough to be exact."""
    return np.repeat(np.sort(x), 100)[: round(100 * share * len(x))].mean()


def drawdown(wealth):
    return min(wealth[j] / wealth[i] - 1 for j in range(len(wealth)) for i in range(j + 1))


BY_HAND = [
    (tb.SharpeRatio(0.02, periods_per_year=252), R, lambda x: 252**0.5 * (x.mean() - 0.02 / 252) / x.std()),
    (tb.Skewness(), R, stats.skew),
    (tb.ExpectedShortfall(0.05), R, lambda x: shortfall(x, 0.05)),
    (tb.ExpectedShortfall(0.1, tail="upper"), R, lambda x: -shortfall(-x, 0.1)),
    (tb.ShareAbove(R[7]), R, lambda x: sum(value > R[7] for value in x) / len(x)),
    (tb.RatioOfMeans(), PAIR, lambda x: x[:, 0].sum() / x[:, 1].sum()),
    (tb.MaxDrawdown("returns"), R, lambda x: drawdown(np.cumprod(np.r_[1, 1 + x]))),
]


def kinds(result):
    return {warning.kind for warning in result.warnings}


@pytest.mark.parametrize(("statistic", "x", "by_hand"), BY_HAND)
def test_the_value_and_a_resample_are_those_worked_out_by_hand(statistic, x, by_hand):
    assert statistic.value(x) == pytest.approx(by_hand(x))
    rows, blocks = statistic.on(x).rows, Blocks(np.arange(0, 250, 10)[None] ** 2 % 250, 10, 250, 10)
    change = by_hand(x[blocks.positions(250)[0]]) - by_hand(x)
    assert rows.of_blocks(blocks)[0] - rows.value == pytest.approx(change)


@pytest.mark.parametrize(("statistic", "x", "by_hand"), BY_HAND[:-1])
def test_the_influence_is_the_effect_of_one_more_copy_of_a_value(statistic, x, by_hand):
    many, influence = np.repeat(x, 100, axis=0), statistic.influence(x)
    for row in (np.argmin(R), 3, np.argmax(R)):
        effect = (statistic.value(np.concatenate([many, x[[row]]])) - by_hand(x)) * len(many)
        assert influence[row] == pytest.approx(effect, rel=0.02, abs=0.01 * influence.std())


def test_the_shortfall_of_a_long_series_is_counted_exactly():
    x = np.random.default_rng(1).standard_normal(20_000)
    blocks = Blocks(np.random.default_rng(2).integers(20_000, size=(20, 100)), 200, 20_000, 200)
    for statistic in (tb.ExpectedShortfall(0.0333), tb.ExpectedShortfall(0.2, tail="upper")):
        rows = statistic.on(x).rows
        laid_out = statistic.estimates(x[blocks.positions(20_000)]) - statistic.value(x)
        assert rows.of_blocks(blocks) - rows.value == pytest.approx(laid_out, abs=1e-10)


def test_standard_errors_are_those_of_normal_theory():
    x = np.random.default_rng(3).normal(0.5, 1, 40_000)
    for statistic, variance in [(tb.SharpeRatio(), 1 + 0.5**2 / 2), (tb.Skewness(), 6)]:  # the first: Lo 2002
        result = tb.bootstrap(x, statistic, scheme=tb.Automatic("short"), rng=0)
        assert result.standard_error == pytest.approx(np.sqrt(variance / len(x)), rel=0.08)


@pytest.mark.parametrize(
    ("index", "periods"),
    [
        (pd.bdate_range("2020", periods=260).delete(range(0, 260, 26)), 252),
        (pd.date_range("2020", periods=250), 365),
        (pd.date_range("2020", periods=250, freq="W"), 52),
        (pd.date_range("2000", periods=250, freq="BME"), 12),
        (pd.period_range("1950", periods=250, freq="Q"), 4),
        (pd.date_range("2020", periods=250, freq="h", tz="Europe/Paris"), 24 * 365),
        (pd.date_range("2020-01-06 09:00", periods=250, freq="bh"), 8 * 252),
        (pd.Index(1990 + np.arange(250) / 12), 12),
        (pd.RangeIndex(250), None),
    ],
)
def test_the_sharpe_ratio_is_annualised_from_the_times(index, periods):
    result = tb.bootstrap(pd.Series(R, index), tb.SharpeRatio(), n_resamples=200, rng=0)
    assert result.statistic.periods_per_year == periods
    assert result.estimate == pytest.approx(R.mean() / R.std() * np.sqrt(periods or 1))
    assert ("annualised" in result.estimates[0].name) == bool(periods)


def test_a_drawdown_is_the_same_however_the_returns_came():
    prices = 50 * np.cumprod(np.r_[1, 1 + R])
    for x in [
        R,
        pd.Series(100 * R, name="Return"),
        pd.Series(np.log1p(R), name="log_return"),
        tb.prepare(prices, tb.Returns("log")),
        tb.prepare(prices, [tb.Log(), tb.Difference()]),
    ]:
        assert tb.MaxDrawdown().value(x) == pytest.approx(drawdown(prices))
    fall = (prices - np.maximum.accumulate(prices)).min()
    assert tb.MaxDrawdown().value(tb.prepare(prices, tb.Difference())) == pytest.approx(fall)


def test_a_study_aims_at_the_expected_drawdown_of_its_length():
    # Brownian motion's is √(πn/2) (Magdon-Ismail and others 2004); steps miss 0.5826 at each end.
    expected = np.sqrt(np.pi * 400 / 2) - 2 * 0.5826
    assert true_value(tb.processes.WhiteNoise(), tb.MaxDrawdown(), 400) == pytest.approx(-expected, rel=0.015)


def test_data_that_do_not_suit_are_refused_or_warned_of():
    prices = 50 * np.cumprod(1 + R)
    for statistic in (tb.MaxDrawdown(), tb.SharpeRatio()):
        for data in (prices, prices / 50, np.c_[R, prices]):
            with pytest.raises(tb.InputError, match=r"look like prices.*take returns"):
                tb.bootstrap(data, statistic)
    with pytest.raises(tb.InputError, match="more than everything"):
        tb.bootstrap(100 * R, tb.MaxDrawdown("returns"))
    with pytest.raises(tb.InputError, match="two numeric columns"):
        tb.bootstrap(R, tb.RatioOfMeans())
    for rates in (prices / 1000, pd.Series(prices / 10, name="bill rate"), 5 + R):
        assert "not_returns" in kinds(tb.bootstrap(rates, tb.SharpeRatio(), n_resamples=200, rng=0))
    assert "denominator_near_zero" in kinds(tb.bootstrap(PAIR - [0, 2], tb.RatioOfMeans(), rng=0))
    assert not tb.bootstrap(PAIR, tb.RatioOfMeans(), rng=0).warnings
    never = tb.bootstrap(R, tb.ShareAbove(1), rng=0)
    assert "few_beyond" in kinds(never) and never.low == 0 and 3 / 250 < never.high < 0.1


def test_a_drawdown_can_go_to_another_process():
    result = tb.bootstrap(
        np.random.default_rng(0).normal(0, 0.01, 100), tb.MaxDrawdown(), n_resamples=200, rng=0
    )
    assert pickle.loads(pickle.dumps(result)).to_frame().equals(result.to_frame())
