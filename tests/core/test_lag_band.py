import numpy as np
import pytest

import tsboot_core as tb
from tsboot_core.processes import AR1
from tsboot_core.questions.bands.lag import lag_band

X = AR1(0.5).simulate(400, rng=0)
POINTS = np.array([-1.0, 0.0, 1.5])


def kernel(points, earlier, bandwidth):
    weights = np.exp(-0.5 * ((points[:, None] - earlier) / bandwidth) ** 2)
    return weights / weights.sum(axis=1, keepdims=True)


def test_the_estimate_is_nadaraya_watson():
    band = lag_band(X, 2, n_resamples=200, rng=0)
    assert band.estimate == pytest.approx(kernel(band.points, X[:-2], band.bandwidth) @ X[2:], abs=1e-3)
    assert np.all((band.low < band.pointwise_low) & (band.pointwise_high < band.high))


def test_the_local_bootstrap_has_its_exact_variance():
    band = lag_band(X, method="local", bandwidth=0.3, pilot_bandwidth=0.6, points=POINTS, rng=0)
    pilot = kernel(X[:-1], X[:-1], 0.6)
    variances = pilot @ X[1:] ** 2 - (pilot @ X[1:]) ** 2
    assert band.standard_error == pytest.approx(
        np.sqrt(kernel(POINTS, X[:-1], 0.3) ** 2 @ variances), rel=0.06
    )


def test_blocks_of_pairs_agree_with_brute_force():
    band = lag_band(X, bandwidth=0.3, points=POINTS, scheme=tb.Moving(7), rng=0)
    starts = np.random.default_rng(1).integers(399 - 6, size=(2000, 57))
    chosen = (starts[..., None] + np.arange(7)).reshape(2000, -1)
    curves = [kernel(POINTS, X[rows], 0.3) @ X[rows + 1] for rows in chosen]
    assert band.standard_error == pytest.approx(np.std(curves, axis=0), rel=0.08)


@pytest.mark.parametrize("options", [{"scheme": tb.Circular(49)}, {"method": "local"}])
def test_a_long_series_has_the_closed_form_error(options):
    x = np.random.default_rng(2).normal(size=50_000)
    band = lag_band(x, bandwidth=0.1, points=POINTS, n_resamples=500, rng=0, **options)
    density = np.exp(-(POINTS**2) / 2) / np.sqrt(2 * np.pi)
    assert band.standard_error == pytest.approx(
        (2 * np.sqrt(np.pi) * 50_000 * 0.1 * density) ** -0.5, rel=0.15
    )


def test_the_band_covers_the_smoothed_curve():
    process, hits = AR1(0.7), 0
    for seed, x in enumerate(process.simulate(200, rng=3, size=80)):
        band = lag_band(x, 2, n_resamples=200, rng=seed)
        truth = 0.7**2 * band.points / (1 + band.bandwidth**2 / process.variance())
        hits += np.all((band.low <= truth) & (truth <= band.high))
    assert hits >= 68  # 95% of 80, less four standard errors


@pytest.mark.parametrize("method", ["blocks", "local"])
def test_shift_and_scale(method):
    plain, moved = (lag_band(x, method=method, n_resamples=200, rng=0) for x in (X, 1e9 + 1e3 * X))
    assert (moved.high - 1e9) / 1e3 == pytest.approx(plain.high, abs=1e-3)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"x": X[:39]}, "at least 40"),
        ({"x": ["a", "b"] * 50}, "categories"),
        ({"lag": 101}, "from 1 to 100"),
        ({"method": "wild"}, "blocks, local"),
        ({"bandwidth": 0}, "positive"),
        ({"bandwidth": 1e-6}, "wider bandwidth"),
        ({"points": [50]}, "bulk of the data"),
        ({"points": "x"}, "finite numbers"),
        ({"pilot_bandwidth": 1}, "no pilot"),
        ({"method": "local", "scheme": tb.Moving(3)}, "no blocks"),
        ({"scheme": tb.ARSieve()}, "blocks of pairs"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(tb.InputError, match=message):
        lag_band(**{"x": X, **options})
