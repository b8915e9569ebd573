"""Advice for the next step: which block length will do, and how many values a margin takes."""

import numpy as np
import pytest
from scipy import stats

import tsboot_core as tb
from tsboot_core.block_length import advise_length
from tsboot_core.processes import AR1

NOISE = np.random.default_rng(0).normal(size=2000)


def margin(result):
    return (result.high - result.low) / 2


def test_a_short_memory_levels_off_near_its_true_error():
    x = AR1(0.5).simulate(2000, rng=0)
    advice = advise_length(x)
    assert advice.plateau[0] == advice.selection.length == tb.select_block_length(x).length
    truth = 3 * AR1(0.5).variance()
    assert tb.variance_curve(x, block_lengths=advice.plateau).variances == pytest.approx(truth, rel=0.35)


@pytest.mark.parametrize("x", [NOISE.cumsum(), NOISE[:100].cumsum(), NOISE + np.arange(2000) / 500])
def test_no_length_will_do_for_a_walk_or_a_trend(x):
    advice = advise_length(x)
    assert advice.plateau is None and advice.memory_outlasts


def test_a_normal_interval_follows_the_square_root_law():
    result = tb.bootstrap(NOISE, scheme=tb.IID(), interval="normal", rng=0)
    assert result.values_needed(margin(result) / 3) == pytest.approx(9 * 2000, abs=1)


def test_the_degrees_of_freedom_grow_with_the_series():
    result = tb.bootstrap(AR1(0.6).simulate(60, rng=0), scheme=tb.Automatic("short"), rng=0)
    normal = margin(result) * stats.norm.ppf(0.975) / stats.t.ppf(0.975, result.degrees_of_freedom)
    assert normal < 0.95 * margin(result)
    assert result.values_needed(normal / 100) == pytest.approx(60 * 100**2, rel=0.001)


def test_a_precaution_fades_unless_drift_is_insisted_on():
    found = (tb.bootstrap(x, rng=0) for x in AR1(0.7).simulate(120, rng=0, size=30))
    seed = next(i for i, one in enumerate(found) if one.drift.matters and not one.warnings)
    x = AR1(0.7).simulate(120, rng=0, size=30)[seed]
    short, auto, long = (
        tb.bootstrap(x, scheme=tb.Automatic(memory), rng=0).values_needed(0.01)
        for memory in ("short", "auto", "long")
    )
    assert auto == pytest.approx(short, rel=0.01) and long > 1.4 * short


@pytest.mark.parametrize("statistic", [tb.Mean(), tb.Variance(), tb.Median(), tb.Autocorrelation(1), np.std])
def test_the_margin_in_hand_needs_the_values_in_hand(statistic):
    result = tb.bootstrap(NOISE[:300], statistic, n_resamples=300, rng=0)
    assert result.values_needed(margin(result)) == 300 > result.values_needed(1.5 * margin(result))


def test_one_limit_and_several_numbers():
    above = tb.bootstrap(NOISE, alternative="greater", rng=0)
    assert above.values_needed(above.estimate - above.low) == 2000
    both = tb.bootstrap(np.column_stack([NOISE, 2 * NOISE[::-1]]), rng=0)
    assert both.values_needed(0.01) == both[1].values_needed(0.01) == pytest.approx(392**2, rel=0.15)


def test_no_number_is_given_where_none_would_hold():
    runs = tb.processes.PROCESSES["fractional_noise"].simulate(500, rng=0, size=20)
    found = (tb.bootstrap(x, rng=0) for x in runs)
    drifting = next(one for one in found if [warning.kind for warning in one.warnings] == ["slow_drift"])
    for result, wanted, words in (
        (drifting, 0.01, "drift slowly, so the margin shrinks more slowly"),
        (tb.bootstrap(NOISE.cumsum(), rng=0), 0.01, "No number of values"),
        (tb.bootstrap(NOISE[:200], np.max, n_resamples=200, rng=0), 0.01, "depends on the length"),
        *((tb.bootstrap(NOISE, rng=0), bad, "number above 0") for bad in (0, -1, np.nan, "1")),
        (tb.bootstrap(NOISE, rng=0), 1e-30, "long enough"),
    ):
        with pytest.raises(tb.InputError, match=words):
            result.values_needed(wanted)
