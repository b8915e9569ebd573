"""The interval and the band that are used when nothing is chosen."""

import numpy as np
import pytest
from scipy import stats
from scipy.linalg import toeplitz

import tsboot_core as tb
from tsboot_core import batches
from tsboot_core.dependence.sieve import fit_sieve
from tsboot_core.processes import AR1, BuhlmannKunschM2, ChiSquareMA, WhiteNoise, ZigzagARMA
from tsboot_core.studies.truth import true_value

X = AR1(0.6).simulate(150, rng=1)
PAIR = np.column_stack([X, X + AR1(0.6).simulate(150, rng=2)])


def midrange(x):
    return (np.quantile(x, 0.25) + np.quantile(x, 0.75)) / 2


def mean_step(x):
    return np.abs(np.diff(x)).mean()


CASES = [
    *((X, statistic) for statistic in (tb.Mean(), tb.Variance(), tb.StandardDeviation(), tb.Median())),
    *((X, statistic) for statistic in (tb.Quantile(0.8), tb.TrimmedMean(), tb.Autocovariance(2))),
    *((X, statistic) for statistic in (tb.Autocorrelation(), tb.ARCoefficient(2), tb.SpectralDensity(0.1))),
    *((X, function) for function in (np.median, midrange, mean_step)),
    (PAIR, tb.Correlation()),
    (PAIR, lambda pair: np.mean(pair[:, 0] - pair[:, 1])),
    (np.where(X > 0, "wet", "dry"), tb.Proportion(["wet", "wet"])),
    (np.where(X > 0, "wet", "dry"), tb.Proportion("wet", from_model=True)),
]


def assert_covers(hits, level=0.95):
    """Fails for a method that holds its level once in a thousand seeds."""
    assert stats.binomtest(int(np.sum(hits)), len(hits), level).pvalue > 0.001, np.mean(hits)


@pytest.mark.parametrize(
    ("process", "statistic"),
    [
        (AR1(0.8), tb.Mean()),
        (AR1(0.8), tb.Autocorrelation(1)),
        (ChiSquareMA(), tb.Variance()),
        (ZigzagARMA(), tb.Median()),
    ],
)
def test_the_interval_covers_a_known_truth(process, statistic):
    truth = true_value(process, statistic)
    runs = enumerate(process.simulate(120, rng=0, size=300))
    results = [tb.bootstrap(x, statistic, n_resamples=200, rng=seed) for seed, x in runs]
    assert_covers([result.low <= truth <= result.high for result in results])


def test_the_band_covers_all_lags_together():
    truth = 0.7 ** np.arange(1, 11)
    runs = enumerate(AR1(0.7).simulate(480, rng=0, size=150))
    bands = [tb.acf_band(x, 10, n_resamples=200, rng=seed) for seed, x in runs]
    assert_covers([np.all((band.low <= truth) & (truth <= band.high)) for band in bands])


@pytest.mark.parametrize("process", [WhiteNoise(), AR1(0.99), ZigzagARMA()])
def test_the_interval_of_a_long_series_has_the_exact_width(process):
    n = 200_000
    result = tb.bootstrap(process.simulate(n, rng=0), rng=0)
    assert result.high - result.low == pytest.approx(
        3.92 * (process.variance_of_mean(n) / n) ** 0.5, rel=0.15
    )


def test_the_sieve_agrees_with_statsmodels_and_with_the_delta_method():
    from statsmodels.regression.linear_model import burg
    from statsmodels.tsa.arima_process import arma_acovf

    x = BuhlmannKunschM2().simulate(300, rng=0)
    sieve = fit_sieve(x - x.mean(), 5)
    phi = burg(x, 4)[0]
    assert sieve.coefficients[3, :4] == pytest.approx(phi)
    spread = np.linalg.inv(toeplitz(arma_acovf(np.r_[1, -phi], [1], 4))).sum()
    assert sieve.noises[3] == pytest.approx(2 + 4 * spread / (1 - phi.sum()) ** 2)


@pytest.mark.parametrize(("x", "statistic"), CASES)
def test_replicates_surround_the_estimate_and_belong_to_their_number(x, statistic, monkeypatch):
    result = tb.bootstrap(x, statistic, n_resamples=137, rng=3)
    assert len(result.replicates) == 137
    assert result.low < result.estimate < result.high
    assert 0.1 < np.mean(result.replicates < result.estimate) < 0.9
    short = tb.bootstrap(x, statistic, scheme=tb.Automatic("short"), n_resamples=137, rng=3)
    assert 3 < (short.high - short.low) / short.standard_error < 8
    assert result.interval in result.scheme.intervals
    assert result.scheme.refusal(result.statistic) is None
    monkeypatch.setattr(batches, "BATCH_CELLS", 100)
    fewer = tb.bootstrap(x, statistic, n_resamples=37, rng=3)
    assert np.array_equal(fewer.replicates, result.replicates[:37])


@pytest.mark.parametrize(
    ("statistic", "shifts", "power"),
    [(tb.Mean(), 1, 1), (tb.Median(), 1, 1), (tb.Variance(), 0, 2), (tb.Autocorrelation(), 0, 0)],
)
def test_the_interval_shifts_and_scales_with_the_data(statistic, shifts, power):
    def limits(x):
        result = tb.bootstrap(x, statistic, rng=0)
        return np.array([result.low, result.high])

    assert limits(X + 1e9) - shifts * 1e9 == pytest.approx(limits(X), abs=1e-5)
    assert limits(X * 1e-12) / 1e-12**power == pytest.approx(limits(X), rel=1e-6)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "x",
    [
        [1, 2, 2, 2, 2, 2, 2, 3, 3],
        [0] * 11 + [1],
        [0] * 9 + [100],
        [1, -1] * 4,
        [1, -1] * 32,
        [1, 2, 3] * 9,
        np.arange(100),
        np.sin(np.arange(200)),
        np.diff(WhiteNoise().simulate(100, rng=0)),
    ],
)
def test_awkward_series_give_finite_limits_within_range(x):
    for statistic in (
        tb.Mean(),
        tb.Variance(),
        tb.StandardDeviation(),
        tb.Median(),
        tb.Autocorrelation(),
        max,
    ):
        result = tb.bootstrap(x, statistic, n_resamples=50, rng=0)
        lowest, highest = result.statistic.bounds
        assert np.isfinite([result.low, result.high, *result.replicates]).all()
        assert lowest <= result.low <= result.estimate <= result.high <= highest
    band = tb.acf_band(x, 3, n_resamples=50, rng=0)
    assert np.all((band.low >= -1) & (band.low <= band.high) & (band.high <= 1))


def test_a_pattern_that_never_occurs_gets_wilsons_upper_limit():
    result = tb.bootstrap(list("ab" * 100), tb.Proportion("aa"), rng=0)
    wilson = stats.binomtest(0, 199).proportion_ci(method="wilson")
    assert (result.low, result.high) == pytest.approx((0, wilson.high), rel=0.1)


def test_the_warning_tells_a_short_series_from_a_long_one():
    def share_warned(process, n):
        results = (tb.bootstrap(x, n_resamples=200, rng=0) for x in process.simulate(n, rng=0, size=20))
        return np.mean(["short for its memory" in " ".join(result.warnings) for result in results])

    assert share_warned(AR1(0.95), 60) >= 0.8
    assert share_warned(AR1(0.8), 1000) == share_warned(WhiteNoise(), 120) == 0


def test_a_quantile_near_the_end_of_the_data_is_flagged():
    assert "no upper limit" in tb.bootstrap(X, tb.Quantile(0.99), rng=0).warnings[0]


def test_a_pointwise_band_lies_inside_the_joint_one():
    joint, each = (tb.acf_band(X, 5, kind=kind, rng=0) for kind in ("equal_tailed", "pointwise"))
    assert np.all((joint.low < each.low) & (each.high < joint.high))


def test_a_function_that_measures_spread_keeps_its_limits_above_zero():
    result = tb.bootstrap(np.exp(2 * X), lambda x: x.var(), n_resamples=200, rng=0)
    assert 0 < result.low < result.estimate
    assert result.low * result.high == pytest.approx(result.estimate**2)


def test_a_dozen_values_are_never_passed_in_silence():
    for x in WhiteNoise().simulate(12, rng=0, size=10):
        assert "memory" in " ".join(tb.bootstrap(x, rng=0).warnings)
