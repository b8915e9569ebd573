"""What columns are for, which comparison suits them, and the gap between two of several series."""

import pandas as pd
import pytest

import tsboot_core as tb
from tsboot_core.questions.comparing import (
    choose_design,
    group_gap,
    ranked_gap,
    share_times,
    without_erasing,
)
from tsboot_core.reading import forecast_roles, group_names, is_replicated, named_as_runs

NOISE = tb.processes.AR1(0.3).simulate(200, rng=0, size=5)
QUICK = {"n_resamples": 200, "rng": 0}


@pytest.mark.parametrize(
    ("names", "holding", "actual"),
    [
        ("north south west", "values", None),
        ("actual forecast", "values", None),
        ("model_a model_b model_c", "values", None),
        ("error_a error_b", "errors", None),
        ("error_rate_a error_rate_b", "values", None),
        ("baseline model_a model_b", "forecasts", None),
        ("actual A B", "forecasts", "actual"),
        ("model_a model_b sales", "forecasts", "sales"),
        ("target pred_a pred_b", "forecasts", "target"),
        ("target actual forecast_a forecast_b", "forecasts", "actual"),
        ("target sales sales_forecast_a sales_forecast_b", "forecasts", "sales"),
        ("target sales forecast_old forecast_new", "forecasts", None),
        ("target A B", "forecasts", None),
        ("budget forecast_a forecast_b", "forecasts", None),
        ("rain units forecast_with_rain forecast_plain", "forecasts", None),
        ("actual_price actual_units model_a model_b", "forecasts", None),
        ("actual_price sales sales_model_a sales_model_b", "forecasts", None),
    ],
)
def test_what_happened_is_guessed_only_where_the_names_leave_no_doubt(names, holding, actual):
    roles = forecast_roles(names.split())
    assert (roles.holding, roles.actual) == (holding, actual)


@pytest.mark.parametrize(
    "names",
    [["control", "variant 1", "variant 2"], ["placebo", "dose 10", "dose 50"], ["S101", "S102", "S201"]],
)
def test_groups_are_as_they_are_named(names):
    assert list(group_names(names).values()) == names and not is_replicated(names)
    assert list(group_names([f"{name}.csv" for name in names], files=True).values()) == names


def test_groups_are_taken_for_forecasts_only_on_plain_evidence():
    for names in (["rules", "model A", "model B"], ["error 404", "error 500"], ["target", "aldi", "lidl"]):
        assert forecast_roles(names, wary=True).holding == "values"
    assert forecast_roles(["actual", "model A", "model B"], wary=True).actual == "actual"


def test_repeats_and_runs():
    names = ["rest_1", "rest_2", "run_1", "run_2"]
    assert list(group_names(names, repeats=True).values()) == ["rest", "rest", "run", "run"]
    assert named_as_runs(["t", "chain1", "chain2"]) == ["chain1", "chain2"]
    assert not named_as_runs(["mu_run1", "sd_run1"])


def dated(values, start="2020-01-01"):
    return tb.prepare(pd.Series(values, pd.date_range(start, periods=len(values))), [])


@pytest.mark.parametrize(
    ("starts", "statistic", "design"),
    [
        (["2020-01", "2020-02"], tb.Mean(), "paired"),
        (["2020-01", "2020-02"], tb.Median(), "ranking"),
        (["2020-01", "2020-07"], tb.Mean(), "independent"),
        (["2020", "2021", "2022"], tb.Mean(), "independent"),
        (["2020", "2021", "2021"], tb.Mean(), "ranking"),
    ],
)
def test_the_design_follows_the_times(starts, statistic, design):
    shared = share_times([dated(x, start) for x, start in zip(NOISE, starts, strict=False)])
    assert choose_design(len(starts), statistic, shared=shared) == design


def test_without_times_only_the_columns_of_a_table_are_lined_up():
    bare = [tb.prepare(x, []) for x in NOISE[:2]]
    assert share_times(bare, one_table=True) and not share_times(bare)
    assert not share_times([bare[0], dated(NOISE[1])])


@pytest.mark.parametrize(
    ("compared", "steps", "kept"),
    [
        ("forecasts", [tb.Log(), tb.RemoveSeason(), tb.Detrend(), tb.Difference(), tb.Returns()], [0]),
        ("levels", [tb.RemoveSeason(), tb.Detrend(), tb.Difference(), tb.Returns()], [0, 3]),
        ("levels", [tb.Log(), tb.Difference()], [0, 1]),
        ("changes", [tb.Difference(), tb.Detrend()], [0]),
        ("spreads", [tb.Difference(), tb.Detrend(), tb.BoxCox(), tb.BoxCox(0.5)], [0, 1, 3]),
    ],
)
def test_a_step_that_erases_what_is_compared_is_held_back_with_a_note(compared, steps, kept):
    applied, notes = without_erasing(steps, compared)
    assert {note.kind for note in notes} <= {"step_not_applied"}
    assert applied == tuple(steps[place] for place in kept)
    assert [note.figures["step"] for note in notes] == [step for step in steps if step not in applied]


def test_the_widest_gap_is_widened_for_having_been_chosen():
    result = tb.compare_groups(
        {"a": NOISE[0] + 1, "b": NOISE[1] + 1, "c": NOISE[2] - 4, "d": NOISE[3] + 3}, **QUICK
    )
    widest, named, plain = group_gap(result), group_gap(result, "d", "c"), result.difference("d", "c")
    assert (widest.first, widest.second, widest.n_pairs) == ("d", "c", 6)
    assert (named.low, named.high) == (plain.low, plain.high)
    # Šidák's normal limit for six pairs is 2.63, against 1.96; Student's t adds a little.
    assert 2.63 / 1.96 < (widest.high - widest.low) / (plain.high - plain.low) < 1.6
    assert group_gap(result, second="d").first == "c"


def test_an_erratic_series_hides_no_clear_gap():
    erratic = 300 * (NOISE[2] - NOISE[2].mean()) + 5
    gap = group_gap(tb.compare_groups({"a": NOISE[0], "b": NOISE[1] + 3, "wild": erratic}, **QUICK))
    assert (gap.first, gap.second, gap.is_clear) == ("b", "a", True)


@pytest.mark.parametrize("statistic", [tb.Mean(), tb.Median()])
def test_nor_does_it_among_series_whose_own_intervals_overlap(statistic):
    common, erratic = 20 * NOISE[4], 900 * (NOISE[3] - NOISE[3].mean())
    data = {"a": dated(common + NOISE[0] / 9), "b": dated(common + NOISE[1] / 9 + 3)}
    data |= {"wild": dated(erratic + 30), "wilder": dated(2 * erratic - 20)}
    result = tb.bootstrap_each(data, statistic, **QUICK)
    gap = ranked_gap(result, data)
    assert result["b"].low < result["a"].high
    assert (gap.first, gap.second, gap.n_pairs, gap.is_widest) == ("b", "a", 6, False)
    assert 0 < gap.low < 3 < gap.high


def test_in_a_ranking_what_two_series_share_cancels():
    common = 20 * NOISE[4]
    data = {name: dated(common + x + level) for name, x, level in zip("abc", NOISE, (0, 1, 2), strict=False)}
    result = tb.bootstrap_each(data, **QUICK)
    gap, pair = ranked_gap(result, data, "c", "a"), tb.compare_paired(data["c"], data["a"])
    assert (gap.estimate, gap.low, gap.high) == pytest.approx((pair.estimate, pair.low, pair.high))
    assert result["c"].low < result["a"].high and ranked_gap(result, data).is_clear
    # A variance is the mean of squared deviations.
    gap = ranked_gap(tb.bootstrap_each(data, tb.Variance(), **QUICK), data, "c", "a")
    pair = tb.compare_paired(*((data[name].values - data[name].values.mean()) ** 2 for name in "ca"))
    assert (gap.estimate, gap.low, gap.high) == pytest.approx((pair.estimate, pair.low, pair.high), rel=0.02)
