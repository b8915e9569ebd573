"""One quantity has one interval, whichever question asks; and distributions combine as theory says."""

import pickle
from functools import partial

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import tsboot_core as tb
from tsboot_core.dependence.long_memory import Allowance
from tsboot_core.inference import multiplicity
from tsboot_core.inference.combining import IndependentSum, Simultaneous
from tsboot_core.inference.distribution import StudentT
from tsboot_core.inference.request import Confidence, Request

P = tb.processes
Y, Z, U = 10 + P.AR1(0.6).simulate(150, rng=0, size=3)
FEW = {"n_resamples": 400, "rng": 3}
QUESTIONS = {
    "bootstrap": partial(tb.bootstrap, Y),
    "slope": partial(tb.slope, Y, log=True),
    "Theil–Sen": partial(tb.slope, Y, robust=True),
    "slope in blocks": partial(tb.slope, Y, scheme=tb.Circular(5)),
    "change": partial(tb.change, Y, at=70),
    "an expected change": partial(tb.change, Y - 10, at=70, until=99, controls=Z),
    "a change of spread": partial(tb.change, Y, at=70, statistic=tb.Variance()),
    "a found change": partial(tb.change, Y, at="find"),
    "regression": partial(tb.regression, Y, on={"z": Z}),
    "paired": partial(tb.compare_paired, Y, Z),
    "groups": partial(tb.compare_groups, {"a": [Y, U], "b": Z}),
    "groups' variances": partial(tb.compare_groups, {"a": [Y, U], "b": Z}, tb.Variance()),
    "each": partial(tb.bootstrap_each, {"y": Y, "z": Z[:90]}),
    "runs": partial(tb.bootstrap, tb.Runs([Y, Z, U]), scheme=tb.ARSieve()),
}


def student(estimate, error, freedom):
    return StudentT.of(estimate, error, Allowance(freedom))


@pytest.mark.parametrize("process", [P.AR1(0.8), P.ChiSquareMA(), P.FractionalNoise(0.8)], ids=repr)
@pytest.mark.parametrize("scheme", [None, tb.Automatic("long"), tb.Stationary(), tb.ARSieve()], ids=repr)
def test_a_pair_has_the_interval_of_its_difference(process, scheme):
    y, z = process.simulate(150, rng=1) + np.arange(150) % 7, Z.cumsum()
    pair, alone = tb.compare_paired(y + z, z, scheme=scheme, **FEW), tb.bootstrap(y, scheme=scheme, **FEW)
    assert (pair.low, pair.high, pair.p_value(3)) == approx((alone.low, alone.high, alone.p_value(3)))


@pytest.mark.parametrize("statistic", [tb.Mean(), tb.Median(), tb.Variance()], ids=repr)
@pytest.mark.parametrize("options", [{}, {"alternative": "less"}, {"scheme": tb.Circular(5)}], ids=repr)
def test_many_series_have_the_simultaneous_intervals(statistic, options):
    table = np.column_stack([Y, Y + Z / 3, U])
    each = tb.bootstrap_each(table, statistic, **options, **FEW).to_frame()
    together = tb.bootstrap(table, statistic, simultaneous=True, **options, **FEW)
    assert [*each.low, *each.high] == approx([*together.low, *together.high])


@pytest.mark.parametrize("name", QUESTIONS)
def test_every_estimate_has_the_p_value_that_agrees_with_its_limits(name):
    result = pickle.loads(pickle.dumps(QUESTIONS[name](confidence_level=0.9, **FEW)))
    for row in result.estimates:
        assert (row.p_value(row.low), row.p_value(row.high)) == approx((0.1, 0.1), rel=1e-4)
    assert np.ravel(result.p_value(result.estimates[0].low))[0] == approx(0.1, rel=1e-4)


@pytest.mark.parametrize("name", QUESTIONS)
def test_every_question_takes_an_alternative(name):
    both, less, greater = (
        QUESTIONS[name](alternative=side, **FEW).estimates[0] for side in ("two-sided", "less", "greater")
    )
    assert less.low in (-np.inf, 0) and greater.high == np.inf
    # One limit may lie beyond the two-sided one, on the side of a long tail.
    assert greater.low < both.estimate < less.high and less.high - greater.low < both.high - both.low
    assert (less.p_value(less.high), greater.p_value(greater.low)) == approx((0.05, 0.05), rel=1e-4)
    with pytest.raises(tb.InputError, match="two-sided"):
        QUESTIONS[name](alternative="above")


def test_a_difference_of_students_is_welchs():
    found = IndependentSum.of([student(5, 2 / 8**0.5, 7), student(1, 6 / 20**0.5, 19)], [1, -1])
    welch = stats.ttest_ind_from_stats(5, 2, 8, 1, 6, 20, equal_var=False)
    assert found.p_value(0) == approx(welch.pvalue)
    assert found.estimate / found.standard_error == approx(welch.statistic)


@pytest.mark.parametrize("alternative", ["two-sided", "less"])
def test_unrelated_numbers_pay_sidaks_price_and_copies_pay_none(alternative):
    request = Request(0.95, 4000, np.random.SeedSequence(0), alternative=alternative)
    errors, sides = np.random.default_rng(0).normal(size=(10, 4000)), 1 + (alternative == "two-sided")

    def upper(deviations):
        found = Simultaneous.of(student(0, 1, 1e8), multiplicity.of_several(list(deviations), request))
        return found.interval(Confidence(0.95, alternative=alternative))[1]

    assert upper(errors) == approx(stats.norm.isf((1 - 0.95**0.1) / sides), rel=0.015)
    assert upper(errors[[0] * 10]) == approx(stats.norm.isf(0.05 / sides), rel=0.02)
