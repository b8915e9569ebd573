"""An interval for each of many series, and the set of the best."""

import itertools

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

import tsboot_core as tb
from tsboot_core.questions.many.best import _p_values, _spreads_of_pairs

MONTHS = pd.date_range("2000", periods=300, freq="MS")
COMMON, *OWN = tb.processes.AR1(0.4).simulate(300, rng=0, size=7)
SIZES, LEVELS = np.array([1, 1, 0.5, 2, 1, 1]), np.arange(6) / 10
LOSSES = pd.DataFrame(COMMON[:, None] + np.transpose(OWN) * SIZES + LEVELS, MONTHS, list("abcdef"))
FEW = {"n_resamples": 400, "rng": 0}


def kinds(result):
    return {warning.kind for warning in result.warnings}


@pytest.mark.parametrize("statistic", [tb.Median(), tb.Variance(), tb.Autocorrelation(1), tb.SharpeRatio()])
def test_each_series_gets_what_bootstrap_gives_alone_and_at_sidaks_level(statistic):
    # Slow drift can leave under six degrees of freedom, where the limits are meant to be narrower.
    options = {"scheme": tb.Automatic("short"), "n_resamples": 4000, "rng": 0}
    result = tb.bootstrap_each(LOSSES[["a", "b"]], statistic, **options)
    own, wide = (
        tb.bootstrap(LOSSES.b, statistic, confidence_level=level, **options) for level in (0.95, 0.95**0.5)
    )
    assert result.alone["b"].estimates == own.estimates
    assert result["b"].low < own.low and own.high < result["b"].high
    # Both rest on a quantile of the resamples, which is good to a few per cent.
    assert result["b"].high - result["b"].low == pytest.approx(wide.high - wide.low, rel=0.05)


def test_levels_beyond_the_resamples_are_reached_by_formula():
    table = tb.processes.WhiteNoise().simulate(50, rng=0, size=40).T
    result = tb.bootstrap_each(table, scheme=tb.IID(), interval="normal", **FEW)
    found = result.to_frame()
    reach = (found.high - found.estimate) / found.standard_error
    assert reach.to_numpy() == pytest.approx(norm.isf((1 - 0.95 ** (1 / 40)) / 2), rel=1e-3)
    assert "few_resamples" not in kinds(result)


def test_a_poorly_known_error_gives_no_absurd_width():
    table = tb.processes.AR1(0.95).simulate(40, rng=0, size=30).T
    found = tb.bootstrap_each(table, scheme=tb.Automatic("short"), **FEW).to_frame()
    widening = (found.high - found.low) / (found.high_alone - found.low_alone)
    assert found.degrees_of_freedom.min() < 3 and widening.between(1.6, 2.25).all()


def test_series_that_all_drift_lend_one_another_their_evidence():
    tables = tb.processes.FractionalNoise(0.8).simulate(300, rng=0, size=12 * 15).reshape(15, 12, -1)
    found = [tb.bootstrap_each(table.T, **FEW).to_frame() for table in tables]
    assert np.mean([((one.low < 0) & (one.high > 0)).all() for one in found]) >= 0.8


def test_a_bad_column_spoils_no_other_and_keeps_its_reason():
    good = LOSSES[["a", "b"]] + 20
    reasons = {"dead": "constant", "blank": "no values", "words": "categories", "wild": "infinite"}
    reasons |= {"brief": "only 3", "below": "positive"}
    bad = good.assign(
        dead=1.0, blank=np.nan, words=["x", "y"] * 150, wild=np.inf, brief=good.a[:3], below=-good.a
    )
    clean, result = (tb.bootstrap_each(one, steps=tb.Log(), best="lowest", **FEW) for one in (good, bad))
    assert (result.estimates, result.p_values) == (clean.estimates, clean.p_values)
    table = result.to_frame()
    assert list(table.index) == list(bad) and "left_out" in kinds(result) - kinds(clean)
    assert [name for name, cause in reasons.items() if cause not in table.left_out[name]] == []
    with pytest.raises(tb.InputError, match="constant"):
        result["dead"]


def test_a_file_a_frame_and_its_groups_give_one_answer():
    wide = LOSSES[["a", "b", "c"]].round(4).rename_axis("month")
    wide.iloc[:100, 1] = wide.iloc[150, 2] = np.nan
    long = wide.melt(var_name="site", ignore_index=False).dropna()
    results = [
        tb.bootstrap_each(data, best="highest", **FEW)
        for data in (
            wide[::-1],
            wide.reset_index(),
            long.groupby("site")["value"],
            tb.read_each(wide.assign(note=["dry", "wet"] * 150, blank="").to_csv().encode(), "column"),
            tb.read_each(long.to_csv().encode(), "group"),
        )
    ]
    assert all(
        (one.estimates, one.p_values) == (results[0].estimates, results[0].p_values) for one in results
    )
    assert results[0].to_frame().n.tolist() == [300, 200, 299]
    assert list(results[3].left_out) == ["note", "blank"]


def test_columns_of_one_name_are_both_kept():
    assert tb.bootstrap_each(LOSSES[["a", "b"]].set_axis(["x", "x"], axis=1), **FEW).names == ("x", "x (2)")


def test_every_series_is_asked_about_the_same_category():
    wet = LOSSES[["a", "f"]].sub([1, -1]).map(lambda value: "wet" if value > 0 else "dry")
    result = tb.bootstrap_each(wet, **FEW)
    assert [row.estimate for row in result.estimates] == pytest.approx((wet == "dry").mean())


@pytest.mark.parametrize(
    ("scheme", "recorded"),
    [
        (tb.Stationary(10), [0.636, 1.0, 0.032, 0.001, 0.164, 0.0]),
        (tb.Circular(10), [0.662, 1.0, 0.046, 0.001, 0.222, 0.0]),
    ],
)
def test_the_set_is_archs(scheme, recorded):
    """arch 9.0.0: MCS(LOSSES, 0.05, reps=40000, block_size=10, bootstrap=…, seed=0).pvalues."""
    result = tb.bootstrap_each(
        LOSSES, best="lowest", scheme=scheme, interval="normal", n_resamples=10_000, rng=0
    )
    errors = np.sqrt(np.multiply(recorded, np.subtract(1, recorded)) * (1 / 10_000 + 1 / 40_000))
    assert (np.abs(np.subtract(list(result.p_values.values()), recorded)) <= 3 * errors + 0.0005).all()
    assert result.best[:3] == ("b", "a", "e") and "as_published" in kinds(result)


def test_building_the_sets_up_gives_what_dropping_one_at_a_time_does():
    rng = np.random.default_rng(0)
    errors, losses = rng.normal(size=(9, 9)) @ rng.normal(size=(9, 300)), 5 * rng.normal(size=9)
    spreads = _spreads_of_pairs(errors)
    t = (losses[:, None] - losses) / spreads
    left, expected, highest = list(range(9)), np.ones(9), 0
    while len(left) > 1:
        pairs = list(itertools.permutations(left, 2))
        worst = max(pairs, key=lambda pair: t[pair])
        ranges = np.max([(errors[i] - errors[j]) / spreads[i, j] for i, j in pairs], axis=0)
        expected[worst[0]] = highest = max(highest, np.mean(ranges >= t[worst]))
        left.remove(worst[0])
    assert _p_values(t.max(axis=1), errors, spreads) == pytest.approx(expected) and len(set(expected)) > 4


@pytest.mark.parametrize("scheme", [None, tb.Moving(), tb.MatchedBlocks(), tb.ARSieve()])
def test_what_series_share_costs_nothing_even_with_a_value_missing(scheme):
    table = pd.DataFrame({"a": 5 * COMMON + OWN[0] / 10, "b": 5 * COMMON + OWN[1] / 10 + 0.5})
    table.iloc[-1, 0] = np.nan
    result = tb.bootstrap_each(table, best="lowest", scheme=scheme, **FEW)
    assert result["b"].low < result["a"].estimate and result.best == ("a",)


@pytest.mark.parametrize("shared", [0, 3])
def test_an_unruly_leader_shields_nobody(shared):
    good, poor, unruly = shared * COMMON + OWN[:3]
    table = {"good": good, "poor": poor - 1, "unruly": unruly + 2 + np.linspace(-2, 2, 300)}
    assert set(tb.bootstrap_each(table, best="highest", **FEW).best) <= {"good", "unruly"}


def test_twins_tie_and_a_constant_gap_is_certain():
    a = LOSSES.a
    assert tb.bootstrap_each({"a": a, "twin": a, "less": a - 0.01}, best="highest", **FEW).best == (
        "a",
        "twin",
    )


def test_series_with_no_time_in_common_are_compared_as_independent():
    parts = {"early": LOSSES.a[:150], "late": LOSSES.a[150:] + 0.3}
    result = tb.bootstrap_each(parts, best="lowest", scheme=tb.Automatic("short"), n_resamples=5000, rng=0)
    first, second = result.estimates
    z = abs(first.estimate - second.estimate) / np.hypot(first.standard_error, second.standard_error)
    assert min(result.p_values.values()) == pytest.approx(2 * norm.sf(z), abs=0.03)


def test_forecasts_are_judged_by_their_losses():
    actual = pd.Series(COMMON.cumsum(), MONTHS)
    data = {"actual": actual, "good": (actual + OWN[0])[20:], "poor": actual + 2 * OWN[1]}
    result = tb.bootstrap_each(data, actual="actual", loss="absolute", best="lowest", **FEW)
    assert result.names == ("good", "poor") and result.best == ("good",)
    assert result["good"].estimate == pytest.approx(np.abs(OWN[0][20:]).mean())


def test_a_warning_is_given_once_and_its_remedy_only_if_most_need_it():
    rise = np.arange(300)[:, None] / 30
    for rising, cured in (([1, 0, 0, 0, 0, 0], False), ([1, 1, 1, 1, 1, 0], True)):
        result = tb.bootstrap_each(LOSSES + rise * rising, **FEW)
        (warning,) = [one for one in result.warnings if one.kind == "trend"]
        assert "“a”" in warning and (warning.remedy is not None) == cured
        assert ["trend" in found for found in result.to_frame().warnings] == rising


@pytest.mark.parametrize(
    ("data", "options", "cause"),
    [
        (COMMON, {}, "Pass a data frame"),
        ({}, {}, "0 series"),
        ({"a": [1.0] * 20}, {}, "No series has an interval.*constant"),
        (LOSSES, {"best": "middle"}, "lowest, highest"),
        (LOSSES, {"actual": "z"}, "no series called 'z'"),
        (LOSSES, {"statistic": tb.MaxDrawdown(), "best": "highest"}, "Compare the intervals"),
    ],
)
def test_bad_input(data, options, cause):
    with pytest.raises(tb.InputError, match=cause):
        tb.bootstrap_each(data, **options, **FEW)
