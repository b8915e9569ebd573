import numpy as np
import pytest

import tsboot_core as tb
from tsboot_core.processes import AR1, BinaryAR, ChiSquareMA, WhiteNoise
from tsboot_core.studies.truth import true_value, true_variance


@pytest.mark.parametrize(
    ("statistic", "expected"),
    [
        (tb.Mean(), 0),
        (tb.Variance(), 4 / 3),
        (tb.StandardDeviation(), (4 / 3) ** 0.5),
        (tb.Quantile(0.975), 1.959964 * (4 / 3) ** 0.5),
        (tb.TrimmedMean(0.2), 0),
        (tb.Autocovariance(1), 2 / 3),
        (tb.Autocorrelation(3), 1 / 8),
        (tb.ARCoefficient(2, 2), 0),
        (tb.SpectralDensity(0.25), 1 / (2 * np.pi * 1.25)),
    ],
)
def test_true_values_of_an_ar1_are_its_closed_forms(statistic, expected):
    assert true_value(AR1(0.5), statistic) == pytest.approx(expected, abs=1e-6)


def test_values_without_a_formula_come_from_a_long_run():
    assert true_value(BinaryAR(), tb.Proportion([1])) == pytest.approx(0.5, abs=0.005)
    # The marginal is exponential with mean √2, and ∫ −log(1 − u) du = (1 − u) log(1 − u) + u.
    trimmed = 2**0.5 * (0.1 * np.log(0.1) - 0.9 * np.log(0.9) + 0.8) / 0.8
    assert true_value(ChiSquareMA(), tb.TrimmedMean(0.1)) == pytest.approx(trimmed, abs=0.005)


@pytest.mark.parametrize(
    ("process", "statistic", "n", "expected"),
    [
        (AR1(0.5), tb.Mean(), 1_000_000, 4),
        (WhiteNoise(), tb.Median(), 401, np.pi / 2),
        (AR1(0.5), tb.Autocorrelation(1), 400, 0.75),
        (AR1(0.5), tb.Variance(), 50_000, 2 * (4 / 3) ** 2 * 1.25 / 0.75),
    ],
)
def test_true_variances_match_their_limits(process, statistic, n, expected):
    pieces = 2**21 // min(n, 2048)
    assert true_variance(process, statistic, n) == pytest.approx(expected, rel=3 * (2 / pieces) ** 0.5)


def test_two_columns_are_refused():
    with pytest.raises(tb.InputError, match="one column"):
        true_value(AR1(), tb.Correlation())
