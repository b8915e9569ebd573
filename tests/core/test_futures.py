"""Futures against the closed forms of known processes. benchmarks/coverage_futures.py measures coverage."""

import numpy as np
import pandas as pd
import pytest

import tsboot_core as tb
from tsboot_core import batches
from tsboot_core.dependence import has_season
from tsboot_core.questions.futures.recursion import _explodes
from tsboot_core.series.arrays import to_series

NOISE = np.random.default_rng(0).standard_normal(3000)
STEPS = np.arange(1, 21)


def kinds(result):
    return {warning.kind for warning in result.warnings}


def spread(fan):
    return (fan.high - fan.low) / (2 * 1.96)


def test_an_autoregression_starts_from_its_end_and_fades_to_its_mean():
    x = tb.processes.AR1(0.8).simulate(3000, rng=0)
    x = x[: 2500 + np.argmax(x[2500:]) + 1]
    fan = tb.futures(x, 20, rng=0)
    assert fan.estimate == pytest.approx(x[-1] * 0.8**STEPS, abs=0.4) and x[-1] > 3
    assert spread(fan) == pytest.approx(np.sqrt((1 - 0.64**STEPS) / (1 - 0.64)), rel=0.1)
    assert not fan.warnings and fan.held_in_the_past > 0.88 and fan.inside_throughout < 0.8


def test_a_random_walk_spreads_as_the_root_of_the_time():
    x = NOISE.cumsum()
    fan = tb.futures(x, 20, rng=0)
    assert fan.estimate == pytest.approx(x[-1], abs=1)
    assert spread(fan) == pytest.approx(np.sqrt(STEPS), rel=0.1)
    assert kinds(fan) == {"extrapolated"}


def test_a_total_allows_for_the_error_of_the_mean():
    fan = tb.futures(NOISE[:400], 400, cumulative="changes", rng=0)
    assert spread(fan)[-1] == pytest.approx(np.sqrt(400 + 400**2 / 400), rel=0.15)
    assert "far_ahead" in kinds(fan)


def test_returns_are_compounded_over_a_year_of_working_days():
    growth = 0.0005 + 0.01 * NOISE
    prices = pd.Series(np.exp(growth.cumsum()), pd.bdate_range(end="2024-05-31", periods=3000))
    fan = tb.futures(tb.prepare(prices, tb.Returns()), rng=0)
    assert (fan.cumulative, len(fan.times), fan.times[0]) == ("returns", 252, pd.Timestamp("2024-06-03"))
    limits = 252 * growth.mean() + 1.96 * 0.01 * np.sqrt(252 + 252**2 / 3000) * np.array([-1, 1])
    assert np.log1p([fan.low[-1], fan.high[-1]]) == pytest.approx(limits, abs=0.04)
    assert fan.past == pytest.approx(prices[1:].to_numpy() / prices.iloc[-1] - 1)
    assert tb.futures(tb.prepare(prices, tb.Returns()), 1, cumulative=False, rng=0).cumulative is None


def test_a_storm_at_the_end_widens_the_first_steps():
    sizes = np.where(np.arange(1200) // 60 % 2, 3.0, 1.0)
    calm, stormy = (tb.futures((sizes * NOISE[:1200])[:end], 1, rng=0) for end in (1140, 1200))
    assert spread(calm)[0] < 1.7 and spread(stormy)[0] > 2.3


@pytest.mark.parametrize(
    "signal",
    [
        lambda t: t / 20,
        lambda t: 5.0 * (t > 150),
        lambda t: (t - 60) ** 2 / 700,
        lambda t: t / 30 + 4 * np.sin(t * np.pi / 6),
    ],
    ids=["trend", "shift", "bend", "season"],
)
def test_an_unsteady_series_is_followed_and_not_pulled_back(signal, monkeypatch):
    monkeypatch.setattr("tsboot_core.questions.futures.fan._TRIALS", 0)  # they take most of the time
    months, held = pd.date_range("2000", periods=240, freq="MS"), []
    for seed, x in enumerate(signal(np.arange(260)) + NOISE[:2860].reshape(11, 260)):
        fan = tb.futures(pd.Series(x[:240], months), 20, n_resamples=200, rng=seed)
        held.append((fan.low < x[240:]) & (x[240:] < fan.high))
        assert np.median(spread(fan)) < 1.5 * x[:240].std() and "extrapolated" in kinds(fan)
    assert np.mean(held) >= 0.9


def test_a_past_that_kept_surprising_is_warned_of():
    x = np.r_[NOISE[:150], NOISE[150:300] + np.exp(np.arange(150) / 12)]
    assert "too_many_misses" in kinds(tb.futures(x - 10, 30, n_resamples=200, rng=0))


def test_what_cannot_be_negative_never_is():
    for x in (np.exp(NOISE[:200].cumsum() / 5), np.maximum(tb.processes.AR1(0.8).simulate(200, rng=0), 0)):
        assert tb.futures(x, 50, n_resamples=200, rng=0).paths.min() >= 0
    assert tb.futures(NOISE[:200] > 0, 50, n_resamples=200, rng=0).paths.max() == 1


def test_a_series_that_only_lately_began_to_vary_is_warned_of():
    assert "stuck" in kinds(tb.futures(np.r_[np.zeros(97), 1, 2, 1], n_resamples=200, rng=0))


def test_unstable_coefficients_are_told_as_by_their_roots():
    drawn = NOISE[:900].reshape(3, -1) * 0.7
    assert _explodes(drawn).tolist() == [np.abs(np.roots([1, *-one])).max() > 1 for one in drawn.T]


@pytest.mark.parametrize("scheme", [None, tb.Stationary(5)])
def test_paths_do_not_depend_on_the_batches_or_the_units(scheme, monkeypatch):
    x = tb.processes.AR1(0.95).simulate(60, rng=0)
    whole = tb.futures(x, 16, scheme=scheme, n_resamples=40, rng=1).paths
    monkeypatch.setattr(batches, "BATCH_CELLS", 14)
    assert tb.futures(1e9 * x, 16, scheme=scheme, n_resamples=30, rng=1).paths == pytest.approx(
        1e9 * whole[:30]
    )


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        (np.arange(50.0), {}, "exact rule"),
        (NOISE.reshape(-1, 2), {}, "one column"),
        (list("abba" * 9), {}, "categories"),
        (NOISE, {"length": 0}, "whole number"),
        (NOISE, {"length": 10_000, "n_resamples": 5000}, "too many values"),
        (NOISE, {"cumulative": "returns"}, "more than everything"),
        (NOISE, {"cumulative": "sums"}, "no kind of series"),
        (NOISE, {"scheme": tb.DependentWild()}, "data's length"),
    ],
)
def test_what_cannot_be_done_is_explained(x, options, message):
    with pytest.raises(tb.InputError, match=message):
        tb.futures(x, **options)


def test_a_random_walk_has_no_season_but_a_noisy_yearly_cycle_has():
    days = pd.bdate_range("2021", periods=1000)
    cycle = 2 * np.sin(2 * np.pi * days.day_of_year.to_numpy() / 365)
    for noise in np.random.default_rng(0).standard_normal((12, 1000)):
        assert not has_season(to_series(pd.Series(noise.cumsum(), days)))
        assert has_season(to_series(pd.Series(cycle + noise, days)))
