"""The allowance for slow drift: against matrix algebra, Student's mixtures, and coverage of a known truth."""

import numpy as np
import pytest
from scipy import fft, linalg, stats

import tsboot_core as tb
from tsboot_core.dependence import long_memory, long_memory_models

P = tb.processes
DRIFTING = P.FractionalNoise(0.85).simulate(1500, rng=0)
TIMES = np.arange(len(DRIFTING))
DRIVER = P.FractionalNoise(0.9).simulate(1500, rng=1)
FEW = {"n_resamples": 200, "rng": 0}


def kinds(result):
    return [warning.kind for warning in result.warnings]


def test_the_variances_of_cosine_transforms_are_those_of_the_covariance_matrix():
    gamma = P.FractionalNoise(0.8).autocovariances(36)
    cosines = fft.dct(np.eye(37), axis=0, norm="ortho")
    exact = np.diag(cosines @ linalg.toeplitz(gamma) @ cosines.T)
    assert long_memory_models._cosine_variances(gamma[None])[0] == pytest.approx(exact)


def test_the_total_is_the_sum_with_equal_weights():
    fit = long_memory_models.fit_models(DRIFTING - DRIFTING.mean(), 3)
    assert fit.variances(np.ones(len(DRIFTING))) == pytest.approx(fit.variances())


@pytest.mark.parametrize("level", [0.5, 0.95, 0.99])
def test_the_reach_is_the_quantile_of_the_mixture(level):
    class TwoModels:
        def degrees_of_freedom(self):
            return np.array([50.0, 50.0])

    allowance = long_memory._mixture(TwoModels(), np.array([4.0, 25.0]), 12.0, np.array([0.6, 0.3, 0.1]), 1.0)
    reach = stats.t.ppf((1 + level) / 2, 12) * allowance.factor(level)
    assert 2 * stats.t.sf(reach / np.array([1, 2, 5]), 12) @ [0.6, 0.3, 0.1] == pytest.approx(
        1 - level, rel=0.03
    )


def test_a_higher_level_always_reaches_further():
    levels = np.linspace(0.01, 0.9999, 300)
    for x in P.FractionalNoise(0.7).simulate(100, rng=0, size=20):
        factors = long_memory.Linearization(x, 0.12, 15.0, 1).allowance("long").factor(levels)
        assert (np.diff(stats.t.ppf((1 + levels) / 2, 15) * factors) > 0).all() and factors.min() >= 1


def test_the_default_holds_the_mean_of_fractional_noise_where_short_memory_fails():
    results = [tb.bootstrap(x, **FEW) for x in P.FractionalNoise(0.8).simulate(2000, rng=1, size=80)]
    assert np.mean([r.low < 0 < r.high for r in results]) > 0.85
    assert np.mean([r.drift.short_low < 0 < r.drift.short_high for r in results]) < 0.6
    assert np.median([r.standard_error for r in results]) == pytest.approx(2000**-0.2, rel=0.3)
    assert np.mean(["slow_drift" in kinds(r) for r in results]) > 0.8


@pytest.mark.parametrize(
    "pattern",
    [
        0 * TIMES,
        3.0 * (TIMES % 7 > 4),
        2 * np.sin(2 * np.pi * TIMES / 52.18),
        2 * np.sin(2 * np.pi * TIMES / 200),
    ],
    ids=["none", "weekend", "year of weeks", "long cycle"],
)
def test_noise_and_seasons_are_seldom_taken_for_drift(pattern):
    results = [tb.bootstrap(x + pattern, **FEW) for x in P.AR1(0.3).simulate(1500, rng=2, size=20)]
    assert np.median([r.drift.widening for r in results]) == 1
    assert sum("slow_drift" in kinds(r) for r in results) <= 2


CALLS = {
    "mean": lambda **s: tb.bootstrap(DRIFTING, **s),
    "median": lambda **s: tb.bootstrap(DRIFTING, tb.Median(), **s),
    "variance": lambda **s: tb.bootstrap(np.exp(DRIVER / 2) * np.sign(DRIFTING), tb.Variance(), **s),
    "proportion": lambda **s: tb.bootstrap(np.where(DRIFTING > 0, "wet", "dry"), **s),
    "function": lambda **s: tb.bootstrap(DRIFTING, lambda v: v.sum() / len(v), **s),
    "function of the order": lambda **s: tb.bootstrap(
        DRIFTING, lambda v: np.maximum(v[1:], v[:-1]).mean(), **s
    ),
    "slope": lambda **s: tb.slope(DRIFTING + TIMES / 100, **s),
    "slope of ranks": lambda **s: tb.slope(DRIFTING + TIMES / 100, robust=True, **s),
    "growth": lambda **s: tb.slope(np.exp(DRIFTING + TIMES / 100), log=True, **s),
    "change": lambda **s: tb.change(20 + DRIFTING + 3 * (TIMES >= 1000), at=1000, baseline="average", **s),
    "regression": lambda **s: tb.regression(DRIFTING + DRIVER, on=DRIVER, **s),
    "paired": lambda **s: tb.compare_paired(20 + DRIFTING + DRIVER, 19 + DRIVER, **s),
}


@pytest.mark.parametrize("name", CALLS)
def test_every_question_widens_for_drift_and_keeps_the_short_limits(name):
    short, auto, long = (
        CALLS[name](scheme=tb.Automatic(memory), **FEW) for memory in ("short", "auto", "long")
    )
    assert CALLS[name](**FEW).estimates == auto.estimates
    assert auto.estimates[0].drift.probability > 0.9 and "slow drift" in auto.explanation
    assert ("slow_drift" in kinds(auto)) == auto.estimates[0].drift.matters
    assert "slow_drift" not in kinds(short)
    for least, middle, most in zip(short.estimates, auto.estimates, long.estimates, strict=True):
        assert least.drift is None and least.estimate == middle.estimate
        assert (middle.drift.short_low, middle.drift.short_high) == pytest.approx((least.low, least.high))
        assert most.low <= middle.low < least.low < least.high < middle.high <= most.high


def test_long_allows_long_memory_that_the_data_do_not_show():
    x = P.WhiteNoise().simulate(120, rng=0, size=15)
    auto, long = (
        np.median([tb.bootstrap(one, scheme=tb.Automatic(memory), **FEW).drift.widening for one in x])
        for memory in ("auto", "long")
    )
    assert auto == 1 and long > 1.2


def test_a_p_value_agrees_with_the_widened_interval():
    result = CALLS["slope"](confidence_level=0.9)
    assert result.p_value(result.high) == pytest.approx(0.1, abs=0.003)


@pytest.mark.parametrize(("scale", "shift"), [(1e-30, 0), (-1e30, 0), (1, 1e7)])
def test_the_units_do_not_matter(scale, shift):
    moved = tb.bootstrap(scale * DRIFTING + shift, **FEW)
    assert moved.drift.widening == pytest.approx(CALLS["mean"](**FEW).drift.widening, rel=1e-4)


@pytest.mark.parametrize(
    "x",
    [
        np.arange(10.0),
        np.tile([0.0, 1.0], 50),
        np.sin(np.arange(500) / 3),
        np.eye(1, 200)[0],
        np.arange(9000) // 4500,
    ],
    ids=["line", "zigzag", "sine", "spike", "step"],
)
def test_series_without_noise_get_finite_limits(x):
    for statistic in (tb.Mean(), tb.Variance(), tb.Median(), tb.Autocorrelation(1)):
        result = tb.bootstrap(x, statistic, scheme=tb.Automatic("long"), **FEW)
        assert -np.inf < result.low <= result.estimate <= result.high < np.inf


def test_another_memory_is_refused():
    with pytest.raises(tb.InputError, match="auto, short, long"):
        tb.Automatic(memory="yes")


def test_a_variance_gets_back_what_centring_hides_of_a_drifting_series():
    results = [
        tb.bootstrap(x, tb.Variance(), **FEW) for x in P.FractionalNoise(0.85).simulate(1000, rng=0, size=60)
    ]
    assert np.mean([r.low < 1 < r.high for r in results]) >= 0.8
    assert np.mean([r.drift.short_low < 1 < r.drift.short_high for r in results]) < 0.75


def test_the_variance_of_returns_allows_for_storms_outside_the_stretch():
    x = P.AR1(0.0).simulate(120, rng=0) / 100
    plain, known = (
        tb.bootstrap(tb.Series(x, name=name), tb.Variance(), **FEW) for name in ("noise", "returns")
    )
    assert known.low == plain.low and known.high > plain.high + plain.estimate and known.drift.matters
