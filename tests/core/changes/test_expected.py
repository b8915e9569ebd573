"""A change against the expected baseline: known truths, closed forms, and bad input."""

import pickle

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import tsboot_core as tb
from tsboot_core import tuning
from tsboot_core.inference import structural

N, AT = 150, 120
DAYS = pd.date_range("2024-01-01", periods=N)
AFTER = np.arange(N) >= AT
WEEK = np.array([0.1, 0.1, 0.1, 0.1, 0.0, -0.2, -0.2])[np.arange(N) % 7]


def shops(seed, count=4):
    """They share a wandering level and a weekly season. The first sells 10% more from the date on."""
    rng = np.random.default_rng(seed)
    logs = 0.03 * rng.normal(size=N).cumsum() + WEEK + 0.02 * rng.normal(size=(count, N))
    table = pd.DataFrame(100 * np.exp(logs.T), DAYS).add_prefix("shop ")
    return table["shop 0"] * (1 + 0.1 * AFTER), table.iloc[:, 1:]


def width(result):
    return result.relative_high - result.relative_low


def kinds(result):
    return [warning.kind for warning in result.warnings]


def test_it_holds_where_the_level_wanders_and_controls_narrow_it():
    draws = list(map(shops, range(30)))
    alone = [tb.change(y, DAYS[AT]) for y, _ in draws]
    helped = [tb.change(y, DAYS[AT], controls=others) for y, others in draws]
    for results in (alone, helped):
        assert np.mean([one.relative_low < 0.1 < one.relative_high for one in results]) >= 0.9
    assert np.median([*map(width, helped)]) < 0.15 * np.median([*map(width, alone)])
    assert np.mean([bool(one.warnings) for one in helped]) <= 0.1


def test_a_steady_series_gets_the_narrower_average():
    noises = tb.processes.AR1(0.3).simulate(N, rng=0, size=20)
    assert np.mean([tb.change(x + AFTER, AT).method == "average" for x in noises]) >= 0.8
    assert tb.change(noises[0], AT, baseline="expected").method == "expected"


def test_one_model_gives_the_textbook_forecast():
    """White noise about a constant: the mean of the past, with the variance s² (1/h + 1/n).

    The later values' own variance is pooled with the past's, which counts as so many degrees of freedom.
    """
    y, past = np.random.default_rng(0).normal(size=30), 24
    fits = structural.Fits.of(
        np.arange(30.0), np.ones(30), past, np.ones((30, 1)), np.column_stack([y, 0 * y])
    )
    first = np.arange(len(structural.HAS_SLOPE)) == 0
    found = fits.forecast(np.zeros(1), np.ones(1), first, first)
    assert found.errors[past:] == approx(y[past:] - y[:past].mean())
    variances, freedoms = [y[:past].var(ddof=1), y[past:].var(ddof=1)], [tuning.DEGREES_OF_A_REAL_FUTURE, 5]
    assert found.covariance.mean() == approx(
        np.average(variances, weights=freedoms) * (1 / 6 + 1 / past), rel=1e-5
    )


def test_useless_controls_cost_little_even_if_they_outnumber_the_values():
    ratios = []
    for seed in range(6):
        y, others = shops(seed)
        junk = pd.DataFrame(50 + np.random.default_rng(seed).normal(size=(N, 200)).cumsum(axis=0), DAYS)
        plain = tb.change(y, DAYS[AT], controls=others)
        crowded = tb.change(y, DAYS[AT], controls=others.join(junk.add_prefix("junk ")))
        assert set(list(crowded.controls)[:3]) == set(others)
        alone = tb.change(y, DAYS[AT], baseline="expected")
        ratios.append(
            (width(crowded) / width(plain), width(tb.change(y, DAYS[AT], controls=junk)) / width(alone))
        )
    assert np.median(ratios, axis=0) == approx([1, 1], abs=0.2)


def test_a_control_may_move_the_other_way_in_other_units():
    rng = np.random.default_rng(0)
    cold = 3 * rng.normal(size=N).cumsum()
    found = tb.change(500 - 4 * cold + rng.normal(size=N) + 10 * AFTER - 600, AT, controls={"degrees": cold})
    assert found.low < 10 < found.high < found.low + 4 and found.controls["degrees"] < -0.9


@pytest.mark.parametrize("count", [2, 5])
def test_a_control_that_jumps_at_the_date_is_named(count):
    y, others = shops(1, count)
    others["shop 1"] *= 1 + 0.9 * AFTER if count == 2 else 1 + 0.15 * AFTER
    (warning,) = tb.change(y, DAYS[AT], controls=others).warnings
    assert (warning.kind, warning.subjects) == ("control_jumps", ("shop 1",))


@pytest.mark.parametrize("baseline", ["expected", "average"])
def test_an_end_gives_the_total_and_later_values_play_no_part(baseline):
    y = pd.Series(100 + np.random.default_rng(0).normal(size=N), DAYS)
    y.iloc[100:114] += 20
    found = tb.change(y, "2024-04-10", until="2024-04-23", baseline=baseline)
    assert found.n == 114 and found.n_dropped == 0 and found.total_low < 280 < found.total_high
    assert (found.total, found.total_low) == approx((14 * found.estimate, 14 * found.low))
    ends = found.running_total[-1], found.running_low[-1], found.running_high[-1]
    assert ends == approx((found.total, found.total_low, found.total_high))
    assert (
        tb.change(y.where(y.index < "2024-04-24", 0), "2024-04-10..2024-04-23", baseline=baseline).low
        == found.low
    )


def test_an_end_given_as_a_day_or_a_month_counts_in_full():
    y = pd.Series(np.random.default_rng(0).normal(size=2000), pd.date_range("2024", periods=2000, freq="h"))
    assert tb.change(y, "2024-02-10", until="2024-02-11").until == pd.Timestamp("2024-02-11 23:00")
    assert tb.change(y, "2024-02-10", until="2024-02").until == pd.Timestamp("2024-02-29 23:00")


def test_one_value_is_enough_to_ask_whether_it_is_unusual():
    months = pd.date_range("2018", periods=61, freq="MS")
    noises = np.random.default_rng(0).normal(size=(40, 61))
    usual = [pd.Series(50 + 8 * np.sin(np.arange(61) * np.pi / 6) + e, months) for e in noises]
    assert np.mean([tb.change(y, months[-1]).p_value(0) > 0.05 for y in usual]) >= 0.9
    assert tb.change(usual[0] + 8 * (months == months[-1]), months[-1]).low > 0


def test_the_placebo_check_asks_the_same_question_of_the_past_alone():
    y, others = shops(0)
    found = pickle.loads(pickle.dumps(tb.change(y, DAYS[AT], controls=others)))
    trials = found.placebo
    assert len(trials.at) >= 4 and trials.n_after == 30 and trials.at[-1] == DAYS[AT - 30]
    again = tb.change(y[:AT], trials.at[-1], controls=others)
    assert (trials.estimates[-1].low, trials.estimates[-1].high) == approx((again.low, again.high))
    assert trials.false_alarms <= 1 and not trials.warnings
    steps = np.random.default_rng(0).normal(size=600) + 5 * (np.arange(600) // 45 % 2)
    wrong = tb.change(steps, 590, baseline="average", season=False, scheme=tb.IID(), n_resamples=200, rng=0)
    assert [warning.kind for warning in wrong.placebo.warnings] == ["false_alarms"]


def test_a_rate_is_compared_as_a_ratio_of_totals():
    rng = np.random.default_rng(0)
    visits = rng.poisson(2000 * np.exp(WEEK))
    table = pd.DataFrame({"orders": rng.binomial(visits, 0.03 + 0.004 * AFTER), "visits": visits}, DAYS)
    found = tb.change(table, DAYS[AT], statistic=tb.RatioOfMeans(), baseline="average", season=False)
    before, after = (part.orders.sum() / part.visits.sum() for part in (table[:AT], table[AT:]))
    assert found.estimate == approx(after - before) and found.low < 0.004 < found.high
    assert found.total == approx((after - before) * visits[AT:].sum())


def test_a_change_in_the_tail_alone_is_seen_by_a_quantile():
    rng, later = np.random.default_rng(0), np.arange(12_000) >= 7000
    y = rng.normal(100, 10, 12_000) + later * np.where(rng.random(12_000) < 0.03, 150, -4.5)
    found = tb.change(y, 7000, statistic=tb.Quantile(0.99), baseline="average", n_resamples=400, rng=0)
    assert found.estimate == approx(np.quantile(y[later], 0.99) - np.quantile(y[~later], 0.99))
    assert found.low > 100 and found.total is None and tb.change(y, 7000).p_value(0) > 0.05
    assert abs(tb.change(y, "find", statistic=tb.Quantile(0.99)).at - 7000) <= 300


def test_a_statistic_is_measured_against_its_own_trend():
    y = np.arange(3000) / 100 + np.random.default_rng(0).normal(size=3000)
    found = tb.change(y, 2500, statistic=tb.Median(), n_resamples=200, rng=0)
    assert found.low < 0 < found.high < 2


def test_a_statistic_that_grew_errs_after_the_date_too():
    draws = np.random.default_rng(0).normal(size=(20, 900)) * np.where(np.arange(900) >= 600, 3, 1)
    found = [tb.change(y, 600, statistic=tb.Variance(), baseline="expected") for y in draws]
    assert np.mean([one.low < 8 < one.high for one in found]) >= 0.85


def test_controls_with_gaps_are_filled_and_useless_ones_are_named():
    y, others = shops(0)
    others.iloc[[5, 130], 0] = np.nan
    found = tb.change(y, DAYS[AT], controls=others.assign(closed=others["shop 2"].where(~AFTER), same=y))
    assert found.n == N and kinds(found) == ["left_out"] and found.warnings[0].subjects == ("closed", "same")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"controls": pd.Series(np.arange(50.0), pd.date_range("2010", periods=50))}, "share no times"),
        ({"controls": {"flat": pd.Series(1.0, DAYS)}}, "No control can be used"),
        ({"until": DAYS[AT - 1]}, "comes before the start"),
        ({"until": "soon"}, "not a date"),
        ({"at": DAYS[2]}, "too short a past"),
        ({"at": DAYS[6], "baseline": "expected"}, "too short a past"),
        ({"baseline": "expected", "scheme": tb.Circular()}, "not resampled"),
        ({"baseline": "average", "controls": shops(0)[1]}, "uses no controls"),
        ({"baseline": "flat"}, "expected"),
        ({"statistic": tb.RatioOfMeans()}, "2 columns"),
    ],
)
def test_bad_input_names_its_cause(options, message):
    with pytest.raises(tb.InputError, match=message):
        tb.change(shops(0)[0], **({"at": DAYS[AT]} | options))
