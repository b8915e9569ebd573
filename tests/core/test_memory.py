"""One measure of memory, and the flaws that would distort it."""

import numpy as np
import pandas as pd
import pytest

import tsboot_core as tb
from tsboot_core.dependence import series_cautions
from tsboot_core.dependence.flaws import warm_up_length

AR1 = tb.processes.AR1
LYNX = tb.read_series(tb.sample_bytes("lynx"))
TIME = np.arange(3000)
STEADY = AR1(0.8).simulate(3000, rng=0)
DRIFTING = tb.processes.WhiteNoise().simulate(3000, rng=1) + 0.07 * AR1(0.99).simulate(3000, rng=2)


def cautions(x, statistic=None):
    return {warning.kind: warning for warning in tb.bootstrap(x, statistic, n_resamples=200, rng=0).warnings}


@pytest.mark.parametrize("memory", ["auto", "short", "long"])
@pytest.mark.parametrize("x", [LYNX.values, STEADY[:300], DRIFTING])
def test_the_effective_size_is_the_one_behind_the_defaults_standard_error(x, memory):
    error = tb.bootstrap(x, scheme=tb.Automatic(memory=memory), n_resamples=8000, rng=0).standard_error
    size, curve = tb.effective_sample_size(x, memory=memory), tb.error_by_length(x, memory=memory)
    assert np.std(x, ddof=1) / np.sqrt(size) == pytest.approx(error, rel=0.03)
    assert curve.effective_sample_size == pytest.approx(size)


def test_a_series_is_called_too_short_just_when_it_is_worth_fewer_than_ten():
    runs = AR1(0.93).simulate(300, rng=0, size=30)
    few = [tb.effective_sample_size(x, memory="short") < 10 for x in runs]
    assert few == ["too_short" in cautions(x) for x in runs]
    assert any(few) and not all(few)


def test_the_effective_size_of_a_variance_follows_the_squares():
    x = AR1(0.8).simulate(100_000, rng=0)
    size = tb.effective_sample_size(x, tb.Variance(), memory="short")
    assert size == pytest.approx(len(x) * (1 - 0.64) / (1 + 0.64), rel=0.1)


def test_the_error_by_length_is_the_true_one():
    process = AR1(0.8)
    curve = tb.error_by_length(process.simulate(20_000, rng=0))
    truth = np.sqrt([process.variance_of_mean(m) / m for m in curve.lengths])
    assert curve.errors[:12] == pytest.approx(truth[:12], rel=0.08)
    assert np.mean((curve.low < truth) & (truth < curve.high)) > 0.8
    assert not curve.drifts and tb.error_by_length(DRIFTING).drifts


@pytest.mark.parametrize(
    "transient",
    [20 * np.exp(-TIME / 50), -100 * np.exp(-TIME / 200), 30 * np.exp(-TIME / 60) * np.sin(TIME / 4)],
)
@pytest.mark.parametrize("index", [None, pd.date_range("2020", periods=3000, freq="h", tz="UTC"), TIME / 4])
def test_a_warm_up_is_warned_of_and_its_remedy_drops_it(transient, index):
    x = pd.Series(STEADY + transient, index)
    remedy = cautions(x)["warm_up"].remedy
    assert tb.check_stationarity(x).problems[0].remedies == (remedy,)
    settled = tb.prepare(x, remedy)
    assert len(settled) >= 1500
    assert np.abs(transient[-len(settled) :]).max() < STEADY.std()
    assert tb.check_stationarity(settled).is_stationary


def test_a_step_or_a_trend_is_no_warm_up():
    assert set(cautions(STEADY + 10 * (TIME < 800))) & {"shift", "wander", "trend"}
    assert "warm_up" not in cautions(STEADY + 30 * np.exp(-TIME / 3000))


@pytest.mark.parametrize("places", [[0], [700], [1999], [5, 900]])
def test_values_that_dominate_are_named(places):
    x = AR1(0.9).simulate(2000, rng=0)
    x[places] += 400
    found = cautions(x)
    assert "warm_up" not in found and not warm_up_length(x - x.mean())
    assert all(f"at value {place + 1}" in found["outlier"] for place in places)
    assert tb.check_stationarity(x).warnings == (found["outlier"],)
    assert "outlier" not in cautions(x, tb.Median()) and tb.envelope(x).relation == "hidden"
    if remedy := found["outlier"].remedy:
        assert np.array_equal(tb.prepare(x, remedy).values, np.delete(x, places))
    assert (remedy is not None) == (places in ([0], [1999]))


@pytest.mark.parametrize("function", [tb.bootstrap, tb.effective_sample_size, tb.check_stationarity, tb.acf])
@pytest.mark.parametrize("x", [[0.3] * 499 + [0.1 + 0.2], np.diff(np.arange(200) * -0.1)])
def test_a_series_that_varies_only_by_rounding_is_constant(function, x):
    with pytest.raises(tb.InputError, match="constant"):
        function(x)


def test_large_whole_numbers_are_not_rounding():
    assert tb.acf(1e15 + np.arange(50) % 2, 1)[1] < -0.9


def test_a_stuck_series_is_warned_of():
    x = np.full(500, 0.3)
    x[[10, 200, 201]], x[::7] = 0.5, 0.1 + 0.2
    assert "stuck at 0.3 but for 3 of its 500" in cautions(x)["stuck"]
    assert "stuck" not in cautions(np.maximum(STEADY, 2))


def test_stationary_series_are_rarely_warned_of():
    runs = np.concatenate([process.simulate(120, rng=0, size=50) for process in tb.processes.SUITE])
    kinds = [caution.kind for x in runs for caution in series_cautions(tb.Series(x))]
    assert sum(kind in ("warm_up", "outlier", "stuck") for kind in kinds) <= 0.01 * len(runs)


@pytest.mark.parametrize("n", [15, 40, 200])
def test_white_noise_is_rarely_called_oscillating(n):
    runs = np.random.default_rng(0).normal(size=(200, n))
    assert np.mean([tb.oscillation_period(x) is not None for x in runs]) <= 0.07


def test_a_few_values_cannot_tell_their_memory():
    assert {tb.envelope(x).relation for x in AR1(0.5).simulate(20, rng=0, size=10)} == {"unknown"}
    assert tb.envelope(tb.processes.WhiteNoise().simulate(500, rng=0)).relation == "none"
    assert tb.envelope(STEADY).relation == "fading"
    assert "too_short" in cautions(STEADY[:20])
