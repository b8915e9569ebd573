import numpy as np
import pytest
from scipy import signal
from statsmodels.tsa import stattools

import tsboot_core as tb
from tsboot_core.dependence.recursion import BURN_IN, noise_length, run_recursion
from tsboot_core.dependence.residuals import check_residuals
from tsboot_core.processes import AR1, Bilinear, DampedAR2, ExponentialAR, WhiteNoise

X = AR1().simulate(300, rng=0) + 50


@pytest.mark.parametrize("max_lag", [5, 100, 299])
def test_autocovariances_agree_with_statsmodels(max_lag):
    assert tb.autocovariance(X, max_lag) == pytest.approx(stattools.acovf(X, nlag=max_lag, fft=False))
    assert tb.acf(X, max_lag) == pytest.approx(stattools.acf(X, nlags=max_lag))


def test_pacf_agrees_with_statsmodels():
    assert tb.pacf(X, 20) == pytest.approx(stattools.pacf(X, nlags=20, method="ywm"))


def test_periodogram_agrees_with_scipy():
    frequencies, density = signal.periodogram(X[:299])
    ours = tb.periodogram(X[:299])
    assert ours.frequencies == pytest.approx(frequencies[1:])
    assert ours.density == pytest.approx(density[1:] / (4 * np.pi))


def test_spectra_and_effective_size_of_a_long_ar1():
    x = AR1(0.5).simulate(200_000, rng=1)
    smooth = tb.smoothed_spectrum(x, 50)
    truth = 1 / (2 * np.pi * (1.25 - np.cos(2 * np.pi * smooth.frequencies)))
    assert smooth.density == pytest.approx(truth, rel=0.06)
    assert tb.fit_ar(x).spectrum(smooth.frequencies) == pytest.approx(truth, rel=0.06)
    assert tb.effective_sample_size(x) == pytest.approx(len(x) / 3, rel=0.06)


def test_envelope_finds_the_decay_and_period_of_a_damped_oscillator():
    found = tb.envelope(DampedAR2(tau=10, period=5).simulate(100_000, rng=2))
    assert found.oscillating
    assert found.period == pytest.approx(5, rel=0.02)
    assert found.relaxation_time == pytest.approx(10, rel=0.1)


def test_envelope_is_the_acf_itself_unless_it_oscillates_or_is_overruled():
    x = AR1(0.8).simulate(100_000, rng=3)
    plain, forced = tb.envelope(x), tb.envelope(x, oscillating=True)
    assert np.array_equal(plain.envelope, plain.acf)
    assert plain.decay == pytest.approx(0.8, abs=0.01)
    assert forced.decay > plain.decay + 0.02


@pytest.mark.parametrize(
    ("process", "oscillates"), [(AR1(0.82), False), (WhiteNoise(), False), (DampedAR2(), True)]
)
@pytest.mark.parametrize("statistic", [tb.Mean(), tb.Variance()])
def test_oscillation_is_detected_in_the_influence_series(process, oscillates, statistic):
    runs = process.simulate(1000, rng=4, size=60)
    right = [(tb.oscillation_period(statistic.influence(x)) is not None) == oscillates for x in runs]
    assert np.mean(right) >= 0.9


@pytest.mark.parametrize(
    ("process", "linear"), [(AR1(), True), (ExponentialAR(), False), (Bilinear(), False)]
)
def test_residual_checks_tell_linear_from_nonlinear(process, linear):
    fits = map(tb.fit_ar, process.simulate(1000, rng=5, size=40))
    passed = [all(check.passed for check in check_residuals(fit.residuals, fit.order)) for fit in fits]
    assert np.mean(np.array(passed) == linear) >= 0.85


def test_stretches_run_side_by_side_equal_one_long_recursion():
    noise = np.random.default_rng(6).standard_normal((2, noise_length(4500)))
    stitched = run_recursion(lambda e: signal.lfilter([1], [1, -0.8], e, axis=0), noise, 4500)
    assert stitched == pytest.approx(signal.lfilter([1], [1, -0.8], noise)[:, BURN_IN:][:, :4500])
