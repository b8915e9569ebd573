"""A built-in statistic answers for each column of a table as it would for that column alone."""

import pickle

import numpy as np
import pandas as pd
import pytest

import tsboot_core as tb
from tsboot_core.dependence.cautions import series_cautions
from tsboot_core.dependence.screening import suspects

TABLE = tb.processes.AR1(0.5).simulate(203, rng=0, size=70).T + np.arange(70)


@pytest.mark.parametrize(
    ("statistic", "scheme", "interval", "columns"),
    [
        (tb.Mean(), tb.Circular(10), "percentile", 70),
        (tb.Mean(), tb.Stationary(10), "basic", 70),
        (tb.SharpeRatio(), tb.Moving(10), None, 70),
        (tb.Variance(), tb.Stationary(10), None, 40),
        (tb.Skewness(), tb.NonOverlapping(7), "bca", 3),
        (tb.Mean(), tb.IID(), "basic", 3),
        (tb.Median(), tb.Circular(), None, 2),
        (tb.Mean(), tb.ARSieve(), None, 2),
        (None, None, None, 3),
    ],
)
def test_each_column_gets_its_own_result(statistic, scheme, interval, columns):
    table = TABLE / 200  # the size of rates, since a Sharpe ratio refuses prices
    options = {"scheme": scheme, "interval": interval, "n_resamples": 300, "rng": 0}
    result = tb.bootstrap(table[:, :columns], statistic, **options)
    assert result.low.shape == (columns,) and result.replicates.shape == (columns, 300)
    for place in (0, columns - 1):
        alone = tb.bootstrap(table[:, place], statistic, **options)
        assert (result.low[place], result.high[place]) == pytest.approx((alone.low, alone.high), rel=1e-8)
        assert result.standard_error[place] == pytest.approx(alone.standard_error)
        assert result[place].p_value(alone.low) == pytest.approx(0.05)
        assert result[place].warnings == alone.warnings
    again = tb.bootstrap(table[:, :columns], result.statistic, **options | {"scheme": result.scheme})
    assert np.array_equal(again.low, result.low)


def test_a_warning_names_its_column_and_words_are_refused():
    table = pd.DataFrame({"calm": TABLE[:, 0], "rising": TABLE[:, 1] + np.arange(203) / 10})
    result = tb.bootstrap(table, scheme=tb.Circular(10), rng=0)
    assert not result["calm"].warnings and result.warnings[0].kind == "trend"
    assert "rising" in result.warnings[0] and "calm" not in result.warnings[0]
    with pytest.raises(tb.InputError, match="“kind” holds categories"):
        tb.bootstrap(table.assign(kind=np.where(table.calm > 0, "a", "b")), tb.Mean())
    with pytest.raises(tb.InputError, match="Pass one column"):
        tb.compare_groups({"a": table, "b": table + 1}, n_resamples=20)


@pytest.mark.parametrize("n", [45, 700])
def test_the_screen_clears_no_column_that_would_be_warned_of(n):
    rng, t = np.random.default_rng(n), np.arange(n)
    shapes = [
        t / n,
        np.exp(-20 * t / n),
        np.exp(-t / 3),
        np.sin(t * np.pi / 4),
        t % 5 == 0,
        t == n // 2,
        t > n / 3,
    ]
    values = np.array(
        [size * shape + rng.normal(size=n) for shape in shapes for size in np.geomspace(0.3, 40, 30)]
    )
    values = np.vstack([values, t % 20 == 7])
    flagged = suspects(tb.Series(values[0]), values)
    warned = np.array([bool(series_cautions(tb.Series(row))) for row in values])
    assert flagged[warned].all() and warned.sum() > 60 and (~flagged).sum() > 30


@pytest.mark.parametrize("interval", ["percentile", "basic", "normal"])
@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
def test_limits_that_are_found_at_once_are_those_of_the_parts(interval, alternative):
    table = TABLE[:, :3] + np.outer(np.arange(203), [0, 0.1, 0])
    options = {
        "interval": interval,
        "alternative": alternative,
        "n_resamples": 90,
        "progress": lambda _: None,
    }
    result = pickle.loads(pickle.dumps(tb.bootstrap(table, tb.Variance(), scheme=tb.Moving(9), **options)))
    for name in ("estimate", "low", "high", "standard_error", "bias", "replicates"):
        assert getattr(result, name) == pytest.approx(
            np.array([getattr(part, name) for part in result.parts])
        )
    kinds = [{warning.kind for warning in one.warnings} for one in (result, *result.parts)]
    assert kinds[0] == kinds[2] == kinds[1] | {"trend"} and "trend" not in kinds[1]
