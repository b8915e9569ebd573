import numpy as np
import pytest
from scipy import signal

import tsboot_core as tb
from tsboot_core.processes import AR1
from tsboot_core.questions.bands.spectrum import cross_spectrum_band, spectrum_band
from tsboot_core.questions.bands.window_spectra import expected_spectrum

X, Y = AR1(0.6).simulate(600, rng=0, size=2)
QUICK = {"n_resamples": 200, "rng": 0}


def scipy_cross_spectrum(x, y, window, size):
    taper = np.sin(np.pi * (np.arange(window) + 0.5) / window) ** 2
    options = {"window": taper, "nfft": size, "detrend": False, "return_onesided": False}
    frequencies, density = signal.csd(y - y.mean(), x - x.mean(), **options)
    return dict(zip(frequencies.round(9), density / (2 * np.pi), strict=True))


@pytest.mark.parametrize("n", [600, 20_000])
def test_estimates_agree_with_scipy_also_when_windows_are_pooled(n):
    x, y = AR1(0.6).simulate(n, rng=1, size=2)
    auto = spectrum_band(x, window=32, **QUICK)
    cross = cross_spectrum_band(np.c_[x, y], window=32, **QUICK)
    for band, other in ((auto, x), (cross, y)):
        reference = scipy_cross_spectrum(x, other, 32, 64)
        assert band.estimate == pytest.approx([reference[f] for f in band.frequencies.round(9)])


def test_the_target_is_the_closed_form_for_a_long_window():
    frequencies = np.linspace(0.05, 0.45, 9)
    exact = 1 / (2 * np.pi * np.abs(1 - 0.6 * np.exp(-2j * np.pi * frequencies)) ** 2)
    assert expected_spectrum(AR1(0.6).autocovariances(512), 512, frequencies) == pytest.approx(
        exact, rel=1e-3
    )


@pytest.mark.parametrize("scheme", [None, tb.Moving(3), tb.Stationary(2), tb.NonOverlapping(2)])
def test_the_band_covers(scheme):
    process, hits = AR1(0.6), 0
    for seed, x in enumerate(process.simulate(400, rng=2, size=80)):
        band = spectrum_band(x, window=16, scheme=scheme, n_resamples=200, rng=seed)
        truth = expected_spectrum(process.autocovariances(16), 16, band.frequencies).real
        hits += np.all((band.low <= truth) & (truth <= band.high))
    assert hits >= 68  # 95% of 80, less four standard errors


def test_width_on_long_white_noise_is_near_the_normal_theory():
    band = spectrum_band(np.random.default_rng(3).normal(size=100_000), window=64, **QUICK)
    in_errors = np.median(np.log(band.high / band.estimate)) * np.sqrt(band.n_windows / 1.056)
    assert 2.8 < in_errors < 3.7  # the largest of 30 to 60 normal values


def test_shift_and_scale():
    plain, moved = spectrum_band(X, **QUICK), spectrum_band(1e-12 * (X + 1e6), **QUICK)
    assert moved.high * 1e24 == pytest.approx(plain.high, rel=1e-5)


def test_a_delayed_copy_has_its_phase_and_coherence():
    x, noise = np.random.default_rng(4).normal(size=(2, 8001))
    band = cross_spectrum_band(np.c_[x[1:], x[:-1] + noise[1:]], window=64, **QUICK)
    lead = 2 * np.pi * band.frequencies
    assert np.abs(np.angle(np.exp(1j * (band.phase.estimate - lead)))).max() < 0.2
    assert np.mean((band.phase.low < lead) & (lead < band.phase.high)) > 0.9
    assert np.mean((band.coherence.low < 0.5) & (band.coherence.high > 0.5)) > 0.9
    assert band.coherence.low.min() > 0.2


def test_unrelated_columns_have_no_phase():
    band = cross_spectrum_band(np.c_[X, Y], confidence_level=0.999, **QUICK)
    assert not band.coherence.low.any()
    assert band.phase.high - band.phase.low == pytest.approx(2 * np.pi)


def test_identical_columns_are_wholly_coherent():
    band = cross_spectrum_band(np.c_[X, -2 * X], **QUICK)
    assert band.coherence.low.min() > 0.999
    assert np.abs(band.phase.estimate) == pytest.approx(np.pi)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: spectrum_band(X[:31]), "at least 32"),
        (lambda: spectrum_band(X, window=151), "from 8 to 150"),
        (lambda: spectrum_band(X, scheme=tb.ARSieve()), "blocks of windows"),
        (lambda: spectrum_band(X, scheme=tb.Moving(500)), "500"),
        (lambda: spectrum_band(["a", "b"] * 50), "categories"),
        (lambda: spectrum_band(np.c_[X, Y]), "one column"),
        (lambda: cross_spectrum_band(X), "two numeric columns"),
        (lambda: cross_spectrum_band(np.c_[X, 0 * X]), "“second value” is constant"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(tb.InputError, match=message):
        call()
