"""The questions agree on a unit root and on a season, and use every argument or refuse it."""

import numpy as np
import pandas as pd
import pytest

import tsboot_core as tb
from tsboot_core import tuning
from tsboot_core.dependence import series_cautions
from tsboot_core.dependence.stationarity import level_drift, standardised
from tsboot_core.dependence.unit_root import MEAN_ALONE, may_have_unit_root, unit_root
from tsboot_core.questions.futures.model import fit_model
from tsboot_core.questions.trend.noise import SlowNoise
from tsboot_core.series.season_choice import seasons_of

FEW = {"n_resamples": 20, "rng": 0}
TIME = np.arange(720)
NOISE = np.random.default_rng(0).normal(size=720)


def kinds(warnings):
    return {warning.kind for warning in warnings}


def walks(n, count):
    return np.random.default_rng(n).normal(size=(count, n)).cumsum(axis=1)


@pytest.fixture
def no_trials(monkeypatch):
    monkeypatch.setattr("tsboot_core.questions.futures.fan._TRIALS", 0)  # they take most of the time


@pytest.mark.parametrize(("walk", "n", "count"), [(0, 60, 20), (0, 150, 20), (0, 300, 60), (1, 200, 20)])
def test_the_questions_give_one_verdict(walk, n, count, no_trials):
    verdicts = []
    for number, x in enumerate(
        walks(n, count) if walk else tb.processes.AR1(0.93).simulate(n, rng=n, size=count)
    ):
        verdicts.append(found := unit_root(x).wanders)
        of_series = kinds(series_cautions(tb.Series(x)))
        assert ("wander" in kinds(tb.slope(x).warnings)) == found
        if "warm_up" not in of_series:  # which is named in place of all else
            assert ("wander" in of_series) == found
            unsteady = bool(of_series & {"wander", "may_wander", "trend", "shift"})
            assert ("extrapolated" in kinds(tb.futures(x, 1, **FEW).warnings)) == unsteady
        if number < 8:
            assert of_series <= kinds(tb.bootstrap(x, **FEW).warnings)
            assert of_series - {"may_wander"} == kinds(tb.check_stationarity(x).problems) - {"spread"}
            assert ("wander" in kinds(tb.change(x, n // 2, baseline="average").warnings)) == found
            assert ("wander" in kinds(tb.trend_test(x, **FEW).warnings)) == found
    assert any(verdicts) and (n < 150 or walk or not all(verdicts))


@pytest.mark.parametrize("basis", [None, MEAN_ALONE], ids=["line", "mean"])
def test_one_random_walk_in_twenty_is_missed(basis):
    missed = [not unit_root(x - x.mean(), basis).found for x in walks(500, 1000)]
    assert np.mean(missed) == pytest.approx(0.05, abs=0.02)


def test_the_statistic_of_an_autoregression_and_that_a_trend_changes_nothing():
    x = tb.processes.AR1(0.9).simulate(50_000, rng=0)
    assert unit_root(x).statistic == pytest.approx(50_000 * (1 - 0.9), rel=0.05)
    assert unit_root(x[:720] + 5 * TIME) == pytest.approx(unit_root(x[:720]))


def test_a_smooth_cycle_has_no_unit_root_but_one_smooth_bend_is_unsteady():
    assert not unit_root(np.sin(TIME / 15) + 0.01 * NOISE).found
    assert all(level_drift(standardised(x.cumsum())) for x in walks(300, 50))
    assert all(level_drift(standardised(TIME[:240] ** 2 / 700 + e)) for e in NOISE.reshape(3, 240))


def test_the_screen_for_many_columns_passes_no_unit_root():
    for n in (20, 60, 300):
        rows = tb.processes.AR1(1 - 15 / (n + 15)).simulate(n, rng=0, size=300)
        found = np.array([unit_root(x).found for x in rows])
        assert found.any() and may_have_unit_root(rows - rows.mean(axis=1, keepdims=True))[found].all()


def test_a_plain_step_or_curve_is_no_random_walk():
    step, curve = NOISE + 40 * (TIME >= 300), NOISE + 20 * np.sin(TIME / 120)
    assert unit_root(step).found and "wander" not in kinds(tb.change(step, 300).warnings)
    assert unit_root(curve).found and "wander" not in kinds(tb.trend_test(curve, **FEW).warnings)


def dated(values, frequency):
    return pd.Series(values, pd.date_range("2001", periods=len(values), freq=frequency))


def wave(period, height):
    return height * np.sin(2 * np.pi * TIME / period)


SEASONAL = {
    "none": (dated(NOISE, "D"), []),
    "a random walk": (dated(NOISE.cumsum(), "D"), []),
    "faint": (dated(NOISE + wave(7, 0.4), "D"), [7]),
    "monthly, on a trend": (dated(NOISE + wave(12, 3) + TIME / 50, "MS"), [12]),
    "weekdays": (dated(NOISE + wave(5, 2), "B"), [5]),
    "weekly and yearly": (dated(NOISE + wave(7, 2) + wave(365, 2), "D"), [7, 365]),
    "not the calendar's": (dated(NOISE + wave(10, 3), "D"), [10]),
    "undated": (NOISE + wave(9, 1), [9]),
}


@pytest.mark.parametrize("name", SEASONAL)
def test_the_questions_find_the_same_seasons(name, no_trials):
    x, periods = SEASONAL[name]
    seasons = seasons_of(tb.prepare(x, []))
    assert [round(season.period) for season in seasons] == periods
    named = " and ".join(f"a {season.name}" for season in seasons)
    assert tb.slope(x).season == (f"{named} season" if periods else None)
    assert [int(step.split()[4]) for step in tb.trend_test(x, **FEW).steps] == periods
    explanation = tb.futures(x, 1, **FEW).explanation
    assert all(season.name in explanation for season in seasons) and ("season" in explanation) == bool(
        periods
    )
    assert {one.figures["period"] for one in series_cautions(tb.prepare(x, []))} <= {None, *periods}
    if periods:
        assert tb.check_stationarity(x).period == periods[0]
        assert f"season of {periods[0]} " in tb.prepare(x, tb.RemoveSeason()).steps[0]


def test_a_forecast_carries_on_a_season_that_is_no_whole_number_of_steps(no_trials):
    year = 5 * np.sin(2 * np.pi * np.arange(772) * 7 / 365.2425)
    fan = tb.futures(dated(year[:720] + 0.3 * NOISE, "7D"), 52, n_resamples=400, rng=0)
    assert np.abs(fan.estimate - year[720:]).max() < 0.2


OWN_SIMULATORS = {
    "acf": tb.acf_band,
    "spectrum": tb.spectrum_band,
    "cross": lambda x, **options: tb.cross_spectrum_band(np.column_stack([x, x[::-1]]), **options),
    "lag": tb.lag_band,
    "local lag": lambda x, **options: tb.lag_band(x, method="local", **options),
    "trend": tb.trend_test,
    "futures": tb.futures,
}


@pytest.mark.parametrize("name", OWN_SIMULATORS)
def test_a_setting_that_would_go_unused_is_refused(name):
    ask, x = OWN_SIMULATORS[name], NOISE[:100]
    assert ask(x, scheme=tb.Automatic(memory="short"), **FEW).estimates == ask(x, **FEW).estimates
    if name == "acf":
        assert ask(x, scheme=tb.Automatic(memory="long"), **FEW).estimates != ask(x, **FEW).estimates
        assert (
            ask(x, scheme=tb.Circular(3, n_blocks=5), **FEW).estimates
            != ask(x, scheme=tb.Circular(3), **FEW).estimates
        )
    else:
        with pytest.raises(tb.InputError, match="no allowance for long memory"):
            ask(x, scheme=tb.Automatic(memory="long"))
        with pytest.raises(tb.InputError, match="n_blocks"):
            ask(x, scheme=tb.Circular(3, n_blocks=5))


def test_the_scheme_that_is_reported_is_the_one_that_ran():
    x = tb.processes.AR1(0.5).simulate(5000, rng=0)
    test = tb.trend_test(x, scheme=tb.Circular(7), **FEW)
    assert test.scheme == test.mean.scheme == test.scale.scheme == tb.Circular(6)
    assert np.array_equal(tb.trend_test(x, scheme=test.scheme, **FEW).low, test.low)
    fan = tb.futures(x[:200], 5, scheme=tb.Circular(), **FEW)
    assert fan.scheme.has_length
    assert np.array_equal(tb.futures(x[:200], 5, scheme=fan.scheme, **FEW).paths, fan.paths)


def called_unsteady(phi):
    runs = walks(60, 200) if phi == 1 else tb.processes.AR1(phi).simulate(60, rng=0, size=200)
    return np.mean([bool(kinds(series_cautions(tb.Series(x))) - {"may_wander"}) for x in runs])


def drifts(phi, n):
    runs = walks(n, 200) if phi == 1 else tb.processes.AR1(phi).simulate(n, rng=n, size=200)
    return np.mean([level_drift(standardised(x)) is not None for x in runs])


def with_seasons(runs):
    return np.mean([bool(seasons_of(tb.prepare(x, []))) for x in runs])


def probabilities():
    runs = tb.processes.AR1(0.9).simulate(200, rng=0, size=30)
    return np.array(
        [fit_model(x, {}, (-np.inf, np.inf), allow_logs=False).unit_root_probability for x in runs]
    )


def follows_a_bend():
    """Whether forecasts close a third of the gap between the average slope and the curve."""
    x = 30 * (TIME[:260] / 240 - 0.25) ** 2
    straight = x[239] + 20 * (x[239] - x[0]) / 239
    noises = np.random.default_rng(0).normal(size=(20, 240))
    ends = [tb.futures(x[:240] + e, 20, n_resamples=200, rng=0).estimate[-1] for e in noises]
    return np.mean(ends) - straight > (x[-1] - straight) / 3


# What each constant achieves, and a value at which that is lost.
TUNED = {
    "WANDERING_LIMIT_PER_VALUE": (lambda: called_unsteady(0.7) < 0.07 and called_unsteady(1) > 0.75, 0.35),
    "OVERRULING_RATIO": (
        lambda: all(
            "wander" in kinds(tb.trend_test(x, **FEW).warnings) for x in walks(120, 8) if unit_root(x).found
        ),
        0.7,
    ),
    "KPSS_LIMIT": (lambda: drifts(0.7, 200) < 0.02, 0.2),
    "STRAYING_RATIO": (lambda: drifts(1, 15) > 0.45, 0.0),
    "CALENDAR_SEASON_P": (lambda: with_seasons(dated(x, "MS") for x in NOISE.reshape(12, 60)) < 0.1, 0.5),
    "SEARCHED_SEASON_P": (
        lambda: with_seasons(tb.processes.DampedAR2(tau=30, period=10).simulate(100, rng=0, size=30)) < 0.1,
        0.5,
    ),
    "EVEN_ODDS_TAU": (lambda: 0.3 < probabilities().mean() < 0.7, 1.0),
    "TAU_SPREAD": (lambda: np.mean(np.abs(probabilities() - 0.5) < 0.45) > 0.6, 0.01),
    "FOLLOWED_BEND": (follows_a_bend, 0.0),
    "MOST_SLOW_POWER": (lambda: np.ptp(tamed_wave()) < 3, 1e9),
}


def tamed_wave():
    return SlowNoise(720, 0.05).tamed(NOISE + 5 * np.cos(TIME * np.pi / 720)).reshape(6, -1).mean(axis=1)


@pytest.mark.parametrize("name", TUNED)
def test_a_tuned_constant_earns_its_value(name, monkeypatch, no_trials):
    holds, wrong = TUNED[name]
    assert holds()
    monkeypatch.setattr(tuning, name, wrong)
    assert not holds()
