import numpy as np
import pytest

import tsboot_core as tb
from tsboot_core import batches
from tsboot_core.processes import AR1
from tsboot_core.questions.bands.lag import lag_band
from tsboot_core.questions.bands.spectrum import cross_spectrum_band, spectrum_band
from tsboot_core.questions.trend.constancy import trend_test
from tsboot_core.questions.trend.noise import SlowNoise

X = AR1(0.4).simulate(400, rng=0)
QUICK = {"n_resamples": 199, "rng": 0}


def smooth(values, positions, bandwidth):
    weights = np.exp(-0.5 * ((positions[:, None] - np.arange(len(values))) / (bandwidth * len(values))) ** 2)
    return weights @ values / weights.sum(axis=1)


def test_the_published_curves_follow_the_papers_formulas():
    result = trend_test(X, bandwidth=0.024, as_published=True, **QUICK)
    squares = (X - smooth(X, np.arange(400), 0.024)) ** 2
    correction = np.mean(squares / np.exp(smooth(np.log(squares), np.arange(400), 0.024)))
    scale = np.sqrt(correction * np.exp(smooth(np.log(squares), result.positions, 0.024)))
    assert result.mean.estimate == pytest.approx(smooth(X, result.positions, 0.024))
    assert result.scale.estimate == pytest.approx(scale)


def test_the_slow_noise_is_found_under_a_trend():
    noise = AR1(0.5).simulate(2000, rng=1, size=40)
    levels = SlowNoise(2000, 0.05).level(noise + 5 * np.cos(np.linspace(0, 2 * np.pi, 2000)))
    assert levels.mean() == pytest.approx(1 / (1 - 0.5), rel=0.05)


def test_the_default_holds_its_level_where_the_published_test_does_not():
    rejected = np.zeros(3)
    for seed, x in enumerate(AR1(0.7).simulate(150, rng=2, size=100)):
        ours, published = (
            trend_test(x, as_published=flag, n_resamples=39, rng=seed) for flag in (False, True)
        )
        rejected += [test.p_value <= 0.05 for test in (ours.mean, ours.scale, published.mean)]
    assert rejected[:2].max() <= 13  # 5 of 100, and nearly four standard errors
    assert rejected[2] > 20


@pytest.mark.parametrize("scheme", [None, tb.Circular(), tb.Stationary(5), tb.PostBlackened()])
def test_each_change_is_found_by_its_own_test(scheme):
    runs, time = AR1(0.4).simulate(600, rng=0, size=5), np.linspace(0, 1, 600)
    rising, widening = (
        [trend_test(x, scheme=scheme, n_resamples=99, rng=0) for x in changed]
        for changed in (runs + 4 * time, runs * (1 + 4 * time))
    )
    assert np.median([one.mean.p_value for one in rising]) == 0.01
    assert np.median([one.scale.p_value for one in widening]) == 0.01
    # The other test's hypothesis is true, so it gives 0.01 once in a hundred, but hardly three times in five.
    assert np.median([one.scale.p_value for one in rising]) > 0.01
    assert np.median([one.mean.p_value for one in widening]) > 0.01


@pytest.mark.parametrize("level", [0.3, 0.5, 0.7, 0.9])
def test_the_curve_leaves_the_limits_just_when_the_test_rejects(level):
    result = trend_test(X, confidence_level=level, **QUICK)
    for test in (result.mean, result.scale):
        leaves = np.any((test.estimate < test.null_low) | (test.estimate > test.null_high))
        assert leaves == (test.p_value <= 1 - level + 1e-9)
        assert test.null_curves.shape == (19, len(result.positions))


def test_a_long_series_is_pooled_without_changing_the_answer():
    x = np.random.default_rng(3).normal(size=100_003) * np.linspace(1, 1.2, 100_003)
    result = trend_test(x, scheme=tb.Circular(490), **QUICK)
    assert result.mean.estimate[::20] == pytest.approx(smooth(x, result.positions[::20], 0.02), abs=1e-3)
    assert result.scale.estimate[[10, -10]] == pytest.approx([1.013, 1.187], abs=0.04)
    assert result.scale.p_value == 0.005
    assert result.mean.scheme == tb.Circular(490)
    error = 1.1 / np.sqrt(2 * np.sqrt(np.pi) * 0.02 * len(x))
    assert 2.7 < np.median(result.high - result.mean.estimate) / error < 4


def test_the_season_is_removed_first():
    result = trend_test(X + 10 * (np.arange(400) % 12 == 0), remove_season=12, **QUICK)
    assert result.scale.constant == pytest.approx(X.std(), rel=0.1)
    assert "season of 12" in result.steps[0]


def test_shift_scale_and_batch_size(monkeypatch):
    plain = trend_test(X, **QUICK)
    monkeypatch.setattr(batches, "BATCH_CELLS", 3000)
    moved = trend_test(1e9 + 100 * X, **QUICK)
    assert (moved.mean.p_value, moved.scale.p_value) == (plain.mean.p_value, plain.scale.p_value)
    assert (moved.mean.null_curves - 1e9) / 100 == pytest.approx(plain.mean.null_curves, abs=1e-5)


AWKWARD = {
    "ramp": np.arange(100.0),
    "step": np.repeat([0.0, 1.0], 50),
    "alternating": np.tile([0.0, 1.0], 50),
    "one spike": np.eye(1, 100, 60)[0],
    "last spike": np.eye(1, 100, 99)[0],
    "sine": np.sin(np.arange(100.0)),
    "outlier": np.r_[X[:99], 1e12],
    "counts": np.random.default_rng(4).poisson(0.3, 100).astype(float),
    "long and alternating": np.tile([0.0, 1.0], 2048),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_series_give_finite_bands_or_a_refusal(name):
    x, options = AWKWARD[name], {"n_resamples": 40, "rng": 0}
    for call in (
        lambda: trend_test(x, **options),
        lambda: trend_test(x, as_published=True, **options),
        lambda: spectrum_band(x, **options),
        lambda: cross_spectrum_band(np.c_[x, x[::-1]], **options).coherence,
        lambda: lag_band(x, **options),
        lambda: lag_band(x, method="local", **options),
    ):
        try:
            band = call()
        except tb.InputError:
            continue
        assert np.isfinite([band.low, band.high]).all() and np.all(band.low <= band.high)


def test_the_fall_of_the_nile_is_found_and_a_random_walk_draws_a_warning():
    from statsmodels.datasets import nile

    assert trend_test(nile.load_pandas().data.volume, n_resamples=999, rng=0).mean.p_value <= 0.05
    assert "random walk" in trend_test(np.cumsum(X), **QUICK).warnings[0]
    assert trend_test(AWKWARD["ramp"], **QUICK).mean.p_value <= 0.05


def test_one_long_burst_is_rejected_or_draws_a_warning():
    envelope = 1 + 20 * np.exp(-(((np.arange(400) - 100) / 15) ** 2))
    result = trend_test(X * envelope, **QUICK)
    assert (result.scale.p_value > 0.05) == any("long bursts" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"x": X[:39]}, "at least 40"),
        ({"x": ["a", "b"] * 50}, "categories"),
        ({"bandwidth": 0.3}, "from 0.005 to 0.25"),
        ({"remove_season": 300}, "shorter period"),
        ({"scheme": tb.Tapered()}, "no new series"),
        ({"scheme": "sieve"}, "not a scheme"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(tb.InputError, match=message):
        trend_test(**{"x": X, **options})
