import numpy as np
import pytest
from scipy import stats
from statsmodels.stats.oneway import anova_oneway

import tsboot_core as tb
from tsboot_core.processes import AR1
from tsboot_core.processes.tremor import TRUE_VARIANCES, tremor_study
from tsboot_core.questions.groups.comparison import compare_groups
from tsboot_core.questions.groups.hypotheses import all_equal, fit_chi_square

A, B, C, D = np.random.default_rng(0).normal(size=(4, 2000))
QUICK = {"n_resamples": 400, "rng": 0}


def test_independent_values_give_the_textbook_answers():
    means = compare_groups({"a": A + 0.05, "b": B[:800]}, **QUICK)
    welch, difference = stats.ttest_ind(A + 0.05, B[:800], equal_var=False), means.difference("a", "b")
    assert means.between_groups.statistic == pytest.approx(welch.statistic**2, rel=0.25)
    assert (difference.low, difference.high) == pytest.approx(tuple(welch.confidence_interval()), abs=0.012)
    assert means.repeats is None and means.against_repeats is None

    ratio = compare_groups({"a": 2 * A, "b": B}, tb.Variance(), **QUICK).ratio("a", "b")
    limits = 4 * A.var() / B.var() * stats.f.ppf([0.025, 0.975], 1999, 1999)
    assert (ratio.low, ratio.high) == pytest.approx(limits, rel=0.02)


def test_the_test_of_equality_is_welchs():
    samples = A[:7], 3 * B[:12] + 2, C[:30]
    ours = all_equal(np.transpose([(x.mean(), stats.sem(x), len(x) - 1) for x in samples]))
    theirs = anova_oneway(samples, use_var="unequal")
    assert (ours.statistic, ours.p_value) == pytest.approx((theirs.statistic, theirs.pvalue))


def test_the_chi_square_fit_finds_its_degrees_of_freedom():
    replicates = 7 * np.random.default_rng(1).chisquare(30, 5000)
    fit = fit_chi_square(replicates)
    assert fit.degrees_of_freedom == pytest.approx(30, rel=0.08)
    assert fit.distance == pytest.approx(stats.kstest(fit.ratios, fit.cdf).statistic)
    assert fit.log_error == pytest.approx(np.log(replicates).std(), rel=0.04)


@pytest.mark.parametrize("options", [{}, {"as_published": True, "scheme": tb.NonOverlapping("envelope")}])
def test_the_tremor_study_gives_the_papers_pattern(options):
    result = compare_groups(tremor_study(), tb.Variance(), **options, **QUICK)
    assert [recording.result.n for recording in result.recordings] == [30_000] * 12
    assert max(result.any_effect.p_value, result.between_groups.p_value) < 1e-5
    assert result.repeats.p_value > 0.01
    freedom = [
        test.degrees_of_freedom[0] for test in (result.any_effect, result.between_groups, result.repeats)
    ]
    assert freedom == [11, 3, 8]
    assert {time: group.estimate for time, group in result.groups.items()} == pytest.approx(
        TRUE_VARIANCES, rel=0.12
    )


def test_the_tests_hold_their_level_under_dependence():
    rejected = np.zeros(2)
    for seed, x in enumerate(AR1(0.7).simulate(200, rng=2, size=320).reshape(80, 4, 200)):
        result = compare_groups({"a": list(x[:2]), "b": list(x[2:])}, n_resamples=200, rng=seed)
        rejected += [result.between_groups.p_value <= 0.05, result.repeats.p_value <= 0.05]
    assert rejected.max() <= 11  # 5% of 80, and nearly four standard errors


def test_repeats_that_disagree_are_judged_by_their_scatter():
    result = compare_groups({"a": {"one": A, "two": B + 1}, "b": [C + 0.5, D + 1.5]}, **QUICK)
    assert [recording.name for recording in result.recordings] == ["one", "two", "b, repeat 1", "b, repeat 2"]
    assert result.repeats.p_value < 1e-9 < 0.3 < result.against_repeats.p_value
    assert "Repeats within a group differ" in result.warnings[-1]


def test_the_level_changes_the_intervals_and_not_the_tests():
    usual, wide = (
        compare_groups({"a": A, "b": B}, confidence_level=level, **QUICK) for level in (0.95, 0.99)
    )
    assert wide.between_groups == usual.between_groups
    assert wide.groups["a"].low < usual.groups["a"].low == pytest.approx(usual.recordings[0].result.low)


def test_categories_are_compared_by_one_share():
    result = compare_groups({"a": np.where(A > 0.5, "x", "y"), "b": np.where(B > -0.5, "x", "y")}, **QUICK)
    assert result.difference("a", "b").estimate == pytest.approx(np.mean(A <= 0.5) - np.mean(B <= -0.5))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: compare_groups({"a": A}), "two groups"),
        (lambda: compare_groups([A, B]), "two groups"),
        (lambda: compare_groups({"a": A, "b": []}), "“b” is empty"),
        (lambda: compare_groups({"a": A, "b": [1, 2, 3]}, **QUICK), "In “b”: The series has only 3"),
        (lambda: compare_groups({"a": A, "b": [B] * 60}), "limit is 60"),
        (lambda: compare_groups({"a": A - 1, "b": B}, **QUICK).ratio("a", "b"), "above zero"),
        (lambda: compare_groups({"a": A, "b": B}, **QUICK).difference("a", "c"), "no group called"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(tb.InputError, match=message):
        call()
