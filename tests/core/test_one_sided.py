"""One-sided limits, and the p-values that agree with an interval."""

import numpy as np
import pytest
from scipy import signal, stats

import tsboot_core as tb

X = np.exp(tb.processes.AR1(0.5).simulate(150, rng=0) / 2)
DRIFTING = tb.processes.FractionalNoise().simulate(400, rng=1)
CASES = [
    (X, None, None, None),
    (X, tb.Variance(), None, None),
    (X, tb.Median(), None, None),
    (X, np.max, None, None),
    (X, lambda v: v.mean() / v.std(), None, None),
    (X, lambda v: np.abs(np.diff(v)).mean(), None, None),
    (DRIFTING, None, tb.Automatic("long"), None),
    *((X, None, tb.Circular(6), name) for name in tb.Circular.intervals),
    (X[:60], None, tb.ARSieve(), "calibrated"),
]


@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
@pytest.mark.parametrize(("x", "statistic", "scheme", "interval"), CASES)
def test_the_p_value_is_small_just_outside_the_interval(x, statistic, scheme, interval, alternative):
    options = {"scheme": scheme, "interval": interval, "n_resamples": 199, "rng": 0}
    result = tb.bootstrap(x, statistic, alternative=alternative, confidence_level=0.83, **options)
    step = 1e-4 * result.standard_error
    for limit, outward, is_open in ((result.low, -1, "less"), (result.high, 1, "greater")):
        if alternative == is_open:
            assert limit == result.statistic.bounds[outward > 0]
            assert result.p_value(result.estimate + outward * 3 * result.standard_error) > 0.8
        else:
            assert result.p_value(limit + outward * step) < 0.17 < result.p_value(limit - outward * step)
    assert 0 < min(result.p_value(1e9), result.p_value(-1e9)) <= 1 / 200 + 1e-9


@pytest.mark.parametrize("scheme", [tb.Automatic("long"), tb.Stationary(6)], ids=repr)
def test_the_interval_at_one_less_the_p_value_just_reaches_the_null(scheme):
    first = tb.bootstrap(DRIFTING, scheme=scheme, rng=0)
    null = first.estimate + 1.3 * first.standard_error
    again = tb.bootstrap(DRIFTING, scheme=scheme, confidence_level=1 - first.p_value(null), rng=0)
    assert again.high == pytest.approx(null, abs=0.02 * first.standard_error)


def test_a_normal_interval_gives_the_normal_p_value():
    result = tb.bootstrap(X, scheme=tb.Circular(6), interval="normal", alternative="greater", rng=0)
    z = (result.estimate - 1.0) / result.standard_error
    assert result.p_value(1.0) == pytest.approx(stats.norm.sf(z))


@pytest.mark.parametrize("interval", ["percentile", "basic", "bca", "studentized"])
def test_one_limit_is_that_of_the_two_sided_interval_with_the_same_tail(interval):
    options = {"scheme": tb.Circular(6), "interval": interval, "n_resamples": 300, "rng": 0}
    both = tb.bootstrap(X, confidence_level=0.9, **options)
    assert tb.bootstrap(X, alternative="less", **options).high == pytest.approx(both.high)
    assert tb.bootstrap(X, alternative="greater", **options).low == pytest.approx(both.low)


def test_one_limit_carries_the_allowance_for_drift():
    wide, short = (
        tb.bootstrap(DRIFTING, scheme=tb.Automatic(memory), alternative="less", rng=0)
        for memory in ("long", "short")
    )
    assert wide.high > wide.drift.short_high == pytest.approx(short.high)


def test_the_upper_limit_for_a_skewed_mean_holds():
    noise = np.random.default_rng(0).chisquare(1, (250, 170))
    series = signal.lfilter([0.5], [1, -0.5], noise)[:, 50:]
    limits = [tb.bootstrap(x, alternative="less", n_resamples=300, rng=0).high for x in series]
    assert np.mean(np.array(limits) >= 1) >= 0.92


def test_a_bad_alternative_or_null_is_refused():
    with pytest.raises(tb.InputError, match="two-sided, less, greater"):
        tb.bootstrap(X, alternative="upper")
    with pytest.raises(tb.InputError, match="null value"):
        tb.bootstrap(X, n_resamples=20).p_value(np.nan)
