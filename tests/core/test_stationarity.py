from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import tsboot_core as tb
from tsboot_core.dependence.stationarity import stationarity_warning
from tsboot_core.dependence.stationarity_verdict import check_stationarity
from tsboot_core.processes import SUITE

REAL = Path(__file__).parents[3] / "shared" / "data" / "real"
TIME = np.arange(480)
NOISE = np.random.default_rng(0).normal(size=480)
UNSTEADY = {
    "ramp": (TIME * 1.0, "trend"),
    "noisy ramp": (NOISE + TIME / 150, "trend"),
    "random walk": (NOISE.cumsum(), "wander"),
    "step": (NOISE + 2 * (TIME > 200), "shift"),
    "wave": (NOISE + 3 * np.sin(TIME * np.pi / 6), "season"),
    "spike": (NOISE + 8 * (TIME % 7 == 0), "season"),
}


@pytest.mark.parametrize(
    "values", [NOISE, NOISE.cumsum(), NOISE[3:] - 0.8 * NOISE[:-3], NOISE.cumsum().cumsum()]
)
@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_adf_takes_the_lags_that_statsmodels_would(values):
    from statsmodels.tsa.stattools import adfuller

    expected = adfuller(values, maxlag=12, autolag="BIC")[1]
    assert check_stationarity(values).adf_p == pytest.approx(expected, rel=1e-6, abs=0)


@pytest.mark.parametrize("name", UNSTEADY)
def test_an_unsteady_series_is_named_in_the_verdict_and_in_the_bootstrap(name):
    values, kind = UNSTEADY[name]
    assert [problem.kind for problem in check_stationarity(values).problems] == [kind]
    warning = stationarity_warning(values)
    assert "does not look stationary" in warning
    assert any(
        advice in warning.lower() for advice in ("remove the", "take differences", "changed at a date")
    )
    assert warning in tb.bootstrap(values, scheme=tb.Moving(10), n_resamples=100, rng=0).warnings
    assert stationarity_warning(values * 1e-12) == stationarity_warning(values + 1e9) == warning


@pytest.mark.parametrize("name", list(UNSTEADY)[1:])
def test_the_first_remedy_works(name):
    values = UNSTEADY[name][0]
    remedy = check_stationarity(values).problems[0].remedies[0]
    assert check_stationarity(tb.prepare(values, remedy)).is_stationary


def test_remedies_taken_in_turn_mend_growth_with_a_season():
    values = np.exp(TIME / 120 + 0.2 * np.sin(TIME * np.pi / 6) + 0.03 * NOISE)
    series = tb.prepare(pd.Series(values, pd.date_range("1980", periods=480, freq="MS")), [])
    for _ in range(3):
        series = tb.prepare(series, check_stationarity(series).problems[0].remedies[0])
    assert series.steps[0] == "Took logarithms"
    assert check_stationarity(series).is_stationary


def test_a_growing_spread():
    assert check_stationarity(NOISE * (1 + TIME / 100)).verdict.endswith("its spread grows.")


def test_nearly_every_random_walk_is_caught():
    walks = np.random.default_rng(1).normal(size=(200, 480)).cumsum(axis=1)
    assert np.mean([stationarity_warning(walk) is not None for walk in walks]) > 0.95


@pytest.mark.parametrize("process", SUITE, ids=lambda process: process.key)
def test_quiet_on_nine_in_ten_stationary_series(process):
    runs = process.simulate(480, rng=0, size=100)
    assert np.mean([stationarity_warning(run) is None for run in runs]) >= 0.9
    assert np.mean([check_stationarity(run).is_stationary for run in runs[:20]]) >= 0.9


def test_quiet_on_lynx():
    lynx = tb.read_series(tb.sample_bytes("lynx"))
    for series in (lynx, tb.prepare(lynx, tb.Log())):
        assert check_stationarity(series).is_stationary
        assert stationarity_warning(series.values, series) is None


def test_the_evidence_points_the_right_way():
    steady, walk = check_stationarity(NOISE), check_stationarity(np.tile(NOISE + 0.05, 100).cumsum())
    assert steady.adf_p < 0.01 < steady.kpss_p
    assert walk.kpss_p <= 0.01 < walk.adf_p
    assert check_stationarity(UNSTEADY["wave"][0]).seasonal_strength == pytest.approx(4.5 / 5.5, abs=0.05)


@pytest.mark.parametrize("values", [[0.1] * 50, [1.0, 2.0], list("ab") * 9])
def test_no_verdict_without_varying_numbers(values):
    assert stationarity_warning(np.array(values)) is None
    with pytest.raises(tb.InputError):
        check_stationarity(values)


@pytest.mark.skipif(not REAL.is_dir(), reason="the published files are not here")
@pytest.mark.parametrize("name", ["nasa_gistemp_wide_year_by_month.csv", "fed_exchange_rates_long_panel.csv"])
def test_temperatures_and_exchange_rates_are_not_stationary(name):
    series = tb.read_series(REAL / name)
    assert not check_stationarity(series).is_stationary
    assert stationarity_warning(series.values, series)


def test_a_season_is_found_across_gaps_in_an_undated_series():
    kept = np.random.default_rng(1).random(480) > 0.1
    lines = [f"{value:.3f}" if keep else "NA" for value, keep in zip(UNSTEADY["wave"][0], kept, strict=True)]
    series = tb.read_series("\n".join(["level", *lines]).encode())
    assert check_stationarity(series).problems[0].remedies == (tb.RemoveSeason(12),)
    assert "season of 12" in tb.bootstrap(series, rng=0).warnings[0]


def test_the_nile_shifts_and_has_no_warm_up():
    from statsmodels.datasets import nile

    flow = nile.load_pandas().data["volume"].to_numpy()
    assert stationarity_warning(flow).kind == "shift"
    assert [problem.kind for problem in check_stationarity(flow).problems] == ["shift"]


def test_only_prices_are_offered_returns():
    rng, months = np.random.default_rng(0), np.arange(192)
    level = 1700 * np.exp(rng.normal(0, 0.03, 192).cumsum())
    casualties = rng.poisson(level * (1 + 0.15 * np.cos(np.pi * months / 6)))
    for values, is_offered in ((level, True), (casualties, False)):
        remedies = [step for problem in check_stationarity(values).problems for step in problem.remedies]
        assert remedies and (tb.Returns("log") in remedies) == is_offered


def test_a_series_that_is_only_too_short_to_come_back_gets_a_note():
    found = [stationarity_warning(x) for x in tb.processes.AR1(0.7).simulate(60, rng=1, size=100)]
    severities = [one.severity for one in found if one]
    assert severities.count("warning") <= 5 and severities.count("note") >= 25
