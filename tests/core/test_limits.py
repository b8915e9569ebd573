"""Limits that would be wrong or absurd: each is put right, or comes with a warning."""

from functools import partial

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

import tsboot_core as tb
from tsboot_core import processes as P
from tsboot_core.dependence.stray_times import stray_times
from tsboot_core.inference.bounded import kept_within
from tsboot_core.series.possible import possible_range
from tsboot_core.statistics import sample_of

LYNX = tb.read_series(tb.sample_bytes("lynx"))


def test_no_lag_of_the_lynx_band_blows_up():
    band = tb.acf_band(LYNX, 20, rng=0)
    widths = band.high - band.low
    assert band.low.min() > -0.95
    assert widths[15] < widths[16]  # lag 16 has 2.3 degrees of freedom by chance, and lag 17 has 4.6


def kinds(result):
    return {warning.kind for warning in result.warnings}


def warning_of(result, kind):
    (found,) = (warning for warning in result.warnings if warning.kind == kind)
    return found


X = P.AR1(0.8).simulate(500, rng=1)
AMOUNTS = np.exp(1.5 * P.AR1(0.85).simulate(80, rng=3))


@pytest.mark.parametrize(
    ("values", "name", "possible"),
    [
        (AMOUNTS, "x", (0, np.inf)),
        (np.round(AMOUNTS), "x", (0, np.inf)),
        (expit(X), "x", (0, 1)),
        (100 * expit(X + 4), "x", (0, 100)),
        (np.minimum(np.round(90 + 9 * X), 100), "x", (0, 100)),
        (50 + X, "humidity (%)", (0, 100)),
        (50 + X, "x", (0, np.inf)),
        (np.linspace(60, 99.9, 500) + X / 100, "a price about to pass 100", (0, np.inf)),
        (0.9 + X.cumsum() / 5000, "an exchange rate", (0, np.inf)),
        (X, "x", (-np.inf, np.inf)),
    ],
)
def test_what_the_data_plainly_are(values, name, possible):
    assert possible_range(tb.Series(values, name=name)) == possible


def test_logarithms_and_changes_may_be_negative_though_none_has_been():
    for step in (tb.Log(), tb.Difference()):
        assert possible_range(tb.prepare(2 + AMOUNTS.cumsum(), step)) == (-np.inf, np.inf)


@pytest.mark.parametrize(
    ("function", "data", "possible"),
    [
        (lambda v: np.mean(v > 2), X, (0, 1)),
        (lambda v: 100 * np.mean(v > 2), X, (0, 100)),
        (lambda v: np.count_nonzero(v > 2), X, (0, 500)),
        (lambda v: np.corrcoef(v[1:], v[:-1])[0, 1], X, (-1, 1)),
        (np.mean, AMOUNTS, (0, np.inf)),
        (np.mean, expit(X), (0, 1)),
        (np.mean, X, (-np.inf, np.inf)),
        (lambda v: np.log(v).mean(), 5 + AMOUNTS, (-np.inf, np.inf)),
        (lambda v: v.mean() - np.median(v), AMOUNTS, (-np.inf, np.inf)),
        (lambda v: v[40:].mean() - v[:40].mean(), AMOUNTS.cumsum(), (-np.inf, np.inf)),
        (lambda d: np.mean(d[:, 0] - d[:, 1]), np.column_stack([AMOUNTS + 1, AMOUNTS]), (-np.inf, np.inf)),
        (lambda v: np.mean(v == "b") - np.mean(v == "c"), np.array([*"abbbcd"] * 9), (-1, 1)),
    ],
)
def test_the_range_of_a_function_is_found_by_trying_it(function, data, possible):
    assert sample_of(data, function).possible == possible


def test_the_lower_limit_of_an_amount_bends_away_from_zero():
    result, signed = (tb.bootstrap(AMOUNTS - shift, rng=0) for shift in (0, 100))
    assert signed.low + 100 < 0 < result.low < result.estimate / 3
    assert result.high == pytest.approx(signed.high + 100)
    assert "cannot lie below 0" in result.explanation
    assert result.p_value(result.low) == pytest.approx(0.05)
    assert result.p_value(0) < 0.002


def test_a_bent_limit_is_wider_than_the_exact_one_for_an_error_in_proportion():
    ways = np.geomspace(0.7, 1000)
    bent = kept_within(1 - ways, 1.0, (0, np.inf))
    assert (np.diff(bent) < 0).all() and (bent > 0).all() and (bent < 1 / (1 + ways)).all()
    assert kept_within([0.34, 7.0], 1.0, (0, np.inf)).tolist() == [0.34, 7.0]


def test_a_named_scheme_is_only_cut_off():
    result = tb.bootstrap(AMOUNTS, scheme=tb.Circular(8), interval="normal", confidence_level=0.9999, rng=0)
    assert result.low == 0


def test_a_share_as_a_plain_function_is_a_share():
    result = tb.bootstrap(X, lambda v: np.mean(v > 3.68), n_resamples=300, rng=0)
    assert 0 < result.low < result.estimate == 0.008


@pytest.mark.parametrize("function", [np.max, lambda v: np.convolve(v, np.ones(5), "valid").max() / 5])
def test_the_limits_of_a_maximum_move_with_a_shift(function):
    results = [tb.bootstrap(X[:150] + shift, function, n_resamples=200, rng=0) for shift in (0, -11, 1000)]
    margins = [(one.low - one.estimate, one.high - one.estimate) for one in results]
    np.testing.assert_allclose(margins[1:], [margins[0]] * 2, rtol=1e-6)


def longest_spell(values):
    edges = np.flatnonzero(np.diff(values > 0, prepend=False, append=False))
    return (edges[1::2] - edges[::2]).max(initial=0)


def test_a_spell_is_no_longer_than_the_series():
    result = tb.bootstrap(P.AR1(0.98).simulate(500, rng=1), longest_spell, n_resamples=300, rng=0)
    assert 0 < result.low < result.high < 500


def test_a_limit_far_beyond_every_resample_is_warned_of():
    result = tb.bootstrap(X, lambda v: np.mean(v > 3.68), n_resamples=300, rng=0)
    figures = warning_of(result, "beyond_resamples").figures
    assert figures["limit"] == result.high > 2 * result.replicates.max()
    assert "beyond_resamples" not in kinds(tb.bootstrap(X, np.max, n_resamples=300, rng=0))


@pytest.mark.parametrize("statistic", [tb.Quantile(0.999), lambda v: np.percentile(v, 99.9)])
def test_a_quantile_beyond_the_data_has_no_upper_limit(statistic):
    result = tb.bootstrap(X[:65], statistic, n_resamples=300, rng=0)
    assert result.high == np.inf and result.low <= np.sort(X[:65])[-2]
    needed = warning_of(result, "few_beyond").figures["values_needed"]
    assert 0.999**needed <= 0.025 < 0.999 ** (needed - 1)
    assert result.p_value(1000) > 0.05


def test_a_far_quantile_keeps_the_limits_that_it_can_have():
    assert tb.bootstrap(X[:65], tb.Quantile(0.001), rng=0).low == -np.inf
    assert tb.bootstrap(AMOUNTS, tb.Quantile(0.001), rng=0).low == 0
    assert np.isfinite(tb.bootstrap(X, tb.Quantile(0.99), rng=0).high)
    assert "few_beyond" in kinds(tb.bootstrap(X[:65], tb.Quantile(0.999), scheme=tb.Circular(5), rng=0))


def test_groups_do_not_seem_to_differ_in_a_quantile_beyond_their_data():
    pairs = P.AR1(0.5).simulate(65, rng=0, size=20).reshape(10, 2, 65)
    for a, b in pairs:
        groups = tb.compare_groups({"a": a, "b": b}, tb.Quantile(0.999), n_resamples=200, rng=0)
        gap = groups.difference("a", "b")
        assert (gap.low, gap.high) == (-np.inf, np.inf) and groups.verdict.p_value > 0.01


def test_an_interval_that_says_nothing_is_put_in_words():
    year = np.cos(np.arange(365) * 2 * np.pi / 365)
    demand_and_warmth = np.column_stack([year**2 + X[:365] / 20, year + X[135:] / 20])
    result = tb.bootstrap(demand_and_warmth, tb.Correlation(), rng=0)
    assert "almost nothing about the correlation" in warning_of(result, "uninformative")
    assert "uninformative" not in kinds(tb.bootstrap((X[1:], X[:-1]), tb.Correlation(), rng=0))


@pytest.mark.parametrize("level", [0.3, 5])
def test_a_robust_slope_of_counts_holds(level):
    means = level + np.arange(200) / 200
    counts = np.random.default_rng(0).poisson(means, (40, 200))
    results = [tb.slope(one, robust=True, season=False) for one in counts]
    assert np.mean([one.low < 1 / 200 < one.high for one in results]) >= 0.9
    assert "tied" in results[0].explanation


@pytest.mark.parametrize("baseline", ["auto", "average"])
def test_a_change_from_zeros_is_as_sure_as_the_mean_of_the_counts(baseline):
    counts = np.random.default_rng(0).poisson(3, (40, 20))
    changes = [tb.change(np.append(np.zeros(80), one), 80, baseline=baseline) for one in counts]
    assert np.mean([one.low < 3 < one.high for one in changes]) >= 0.9


def test_whole_numbers_that_climb_far_keep_the_median_of_the_slopes():
    assert "Theil–Sen" in tb.slope(np.round(np.arange(500) / 5 + 3 * X), robust=True).explanation


@pytest.mark.parametrize(("row", "typed"), [(-1, "2121-05-14"), (0, "1920-01-01"), (-1, "2022-05-14")])
@pytest.mark.parametrize(
    "question",
    [tb.slope, partial(tb.change, at="2020-09-01"), partial(tb.futures, length=5, n_resamples=200, rng=0)],
)
def test_a_mistyped_year_is_named_and_its_remedy_leaves_it_out(question, row, typed):
    days = list(pd.date_range("2020-01-01", periods=500))
    days[row] = pd.Timestamp(typed)
    series = pd.Series(X + np.arange(500) / 100, days)
    warning = warning_of(question(series), "stray_time")
    assert typed in warning and len(rest := tb.prepare(series, warning.remedy)) == 499
    assert "stray_time" not in kinds(question(rest))


def timed(times):
    return tb.Series(np.zeros(len(times)), pd.Index(times)).axis


def test_uneven_times_are_no_strays():
    rng = np.random.default_rng(0)
    for times in (np.geomspace(1, 1e4, 30), np.r_[0:50, 500:550], rng.exponential(size=60).cumsum()):
        assert not stray_times(timed(times))
    assert stray_times(timed([199, *range(1991, 2020), 20200]))[0].figures == {"times": ["199", "20200"]}


def test_a_run_that_was_given_twice_counts_once():
    first, second = X[:250], X[250:]
    once = tb.bootstrap(tb.Runs({"a": first, "b": second}), rng=0)
    twice = tb.bootstrap(tb.Runs({"a": first, "b": second, "c": first, "d": second[:100]}), rng=0)
    assert (twice.n, twice.low, twice.high) == (500, once.low, once.high)
    assert warning_of(twice, "repeated_run").subjects == ("c", "d")
    assert tb.bootstrap(tb.Runs([X, X]), rng=0).low == tb.bootstrap(X, rng=0).low
    groups = tb.compare_groups({"a": [first, first], "b": second}, rng=0)
    assert len(groups.recordings) == 2 and "repeated_run" in kinds(groups)


def test_short_runs_of_coin_flips_may_be_alike_by_chance():
    flips = np.random.default_rng(0).integers(2, size=(60, 8)).astype(float)
    assert tb.bootstrap(tb.Runs(flips), rng=0).n == flips.size


def test_a_one_sided_limit_is_as_steady_as_a_two_sided_one():
    def unsteadiness(alternative):
        results = [tb.bootstrap(np.exp(X[:120] / 2), alternative=alternative, rng=seed) for seed in range(30)]
        margins = [one.high - one.estimate for one in results]
        return np.std(margins) / np.mean(margins)

    assert unsteadiness("less") < 1.5 * unsteadiness("two-sided")


DRIFTING = P.FractionalNoise(0.95).simulate(1500, rng=2)


@pytest.mark.parametrize(
    "question",
    [
        partial(tb.bootstrap, DRIFTING),
        partial(tb.bootstrap, DRIFTING, alternative="less"),
        partial(tb.slope, DRIFTING),
        partial(tb.slope, DRIFTING, robust=True),
        partial(tb.change, DRIFTING, 700, baseline="average"),
        partial(tb.compare_paired, DRIFTING, np.resize(X, 1500) / 100),
    ],
)
def test_a_named_scheme_that_is_much_narrower_shows_both_intervals(question):
    named, default = question(scheme=tb.Circular(10), rng=0), question(rng=0)
    figures = warning_of(named, "too_narrow").figures
    assert (figures["low"], figures["high"]) == (named.low, named.high)
    assert [figures["default_low"], figures["default_high"]] == pytest.approx(
        [default.low, default.high], abs=0.05 * (default.high - default.estimate)
    )


def test_too_narrow_serves_functions_and_spares_blocks_that_are_long_enough():
    assert "too_narrow" in kinds(tb.bootstrap(DRIFTING, np.mean, scheme=tb.IID(), n_resamples=200, rng=0))
    for x in P.AR1(0.5).simulate(400, rng=0, size=10):
        assert "too_narrow" not in kinds(tb.bootstrap(x, scheme=tb.Circular(15), rng=0))
