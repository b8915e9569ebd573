"""Series and settings that have tripped other bootstrap tools."""

import subprocess
import sys
from contextlib import suppress

import numpy as np
import pytest

import tsboot_core as tb

X = np.random.default_rng(0).standard_normal(50)
LETTERS = list("aabab" * 10)


def _warned(result, words):
    return any(words in warning for warning in result.warnings)


@pytest.mark.parametrize(
    "method", [tb.bootstrap, tb.variance_curve, tb.select_block_length, tb.acf_band, tb.acf, tb.envelope]
)
@pytest.mark.parametrize(
    ("data", "message"),
    [
        ([0.1] * 50, "constant"),
        (X[:7], "only 7 values"),
        ([*X, np.nan, np.inf], "1 of the values are infinite"),
        (np.zeros(2_000_001), "2,000,000"),
        (X * 1e200, "units"),
    ],
    ids=["constant", "short", "not finite", "long", "huge"],
)
def test_unusable_series(method, data, message):
    with pytest.raises(tb.InputError, match=message):
        method(data)


REFUSALS = {
    "block length is 0": lambda: tb.Moving(0),
    "block length is 2.5": lambda: tb.Circular(2.5),
    "from 1 to 49": lambda: tb.bootstrap(X, scheme=tb.Stationary(50)),
    "block length is 50": lambda: tb.variance_curve(X, "moving", [50]),
    "Only one": lambda: tb.bootstrap(X, scheme=tb.NonOverlapping(30)),
    "no block-length selector": lambda: tb.Moving("best"),
    "plain blocks": lambda: tb.bootstrap(X, scheme=tb.Tapered("envelope")),
    "no block length": lambda: tb.select_block_length(X, scheme=tb.ARSieve()),
    "only the two sieves": lambda: tb.bootstrap(X, scheme=tb.Moving(), interval="calibrated"),
    "acceleration": lambda: tb.bootstrap(X, scheme=tb.ARSieve(), interval="bca"),
    "no interval called": lambda: tb.bootstrap(X, interval="t"),
    "above zero": lambda: tb.bootstrap(X - 5, interval="log_normal"),
    "such as 0.95": lambda: tb.bootstrap(X, confidence_level=95),
    "100,000": lambda: tb.bootstrap(X, n_resamples=100_001),
    "seed": lambda: tb.bootstrap(X, rng=-1),
    "not a scheme": lambda: tb.bootstrap(X, scheme="moving"),
    "brackets": lambda: tb.bootstrap(X, tb.Median),
    "returned 50 numbers": lambda: tb.select_block_length(X, statistic=np.sort),
    "failed on the data": lambda: tb.bootstrap(X, lambda a: a.nothing),
    "take weights": lambda: tb.bootstrap(X, np.ptp, scheme=tb.CorrelatedWeights()),
    "exact influence": lambda: tb.bootstrap(X, np.ptp, scheme=tb.Tapered()),
    "complex": lambda: tb.bootstrap(X + 1j),
    "two numeric columns": lambda: tb.bootstrap(X, tb.Correlation()),
    "takes one column": lambda: tb.Mean().value(np.c_[X, X]),
    "models one column": lambda: tb.bootstrap(np.c_[X, -X], tb.Correlation(), scheme=tb.ARSieve()),
    "too few for": lambda: tb.bootstrap(X, tb.Autocorrelation(48)),
    "have no mean": lambda: tb.bootstrap(LETTERS, tb.Mean()),
    "not categories": lambda: tb.bootstrap(LETTERS, scheme=tb.ARSieve()),
    "not in the series": lambda: tb.bootstrap(LETTERS, tb.Proportion("z")),
    "at most 50": lambda: tb.bootstrap(np.arange(60.0), scheme=tb.VLMCSieve()),
}


@pytest.mark.parametrize("message", REFUSALS)
def test_bad_settings_are_refused_with_the_reason(message):
    with pytest.raises(tb.InputError, match=message):
        REFUSALS[message]()


def test_fewer_than_five_blocks_is_a_warning():
    assert _warned(tb.bootstrap(X, scheme=tb.Moving(11), rng=0), "five blocks")
    assert not tb.bootstrap(X, scheme=tb.Moving(10), rng=0).warnings


def test_values_that_fill_no_block_are_a_warning():
    assert _warned(tb.bootstrap(range(1, 12), scheme=tb.NonOverlapping(3), rng=0), "last 2 values")


def test_the_last_value_is_drawn():
    x = [0] * 9 + [100]
    assert (tb.resample(x, tb.Moving(5), 100, rng=0).values == 100).any()
    replicates = tb.bootstrap(x, scheme=tb.Circular(5), n_resamples=20_000, rng=0).replicates
    assert replicates.mean() == pytest.approx(10, abs=0.2)


@pytest.mark.parametrize("scheme", [None, tb.Circular(5)])
def test_empty_tails_are_a_warning(scheme):
    assert _warned(tb.bootstrap(X, scheme=scheme, n_resamples=10, confidence_level=0.99, rng=0), "empty")


def test_undefined_replicates_are_counted():
    x = [0] * 5 + [1] + [0] * 6
    result = tb.bootstrap(x, tb.Autocorrelation(1), scheme=tb.Circular(2), interval="basic", rng=0)
    assert _warned(result, f"undefined for {2000 - len(result.replicates):,} of 2,000")


def test_a_function_that_ignores_the_data_has_no_error():
    result = tb.bootstrap(X, lambda a: 1.0, scheme=tb.Moving(5), rng=0)
    assert (result.low, result.high) == (1, 1)
    assert _warned(result, "no width")


@pytest.mark.parametrize("scheme", [tb.Automatic("short"), tb.Moving(7), tb.ARSieve()], ids=repr)
def test_a_function_that_takes_only_series_of_the_datas_length(scheme):
    result = tb.bootstrap(
        X, lambda a: np.polyfit(np.arange(50), a, 1)[0], scheme=scheme, n_resamples=400, rng=0
    )
    assert result.standard_error == pytest.approx(X.std() * np.sqrt(12 / 50**3), rel=0.5)


AWKWARD = {
    "ties": [1, 2, 2, 2, 2, 2, 2, 3, 3],
    "one event": [0] * 11 + [1],
    "alternating": [1, -1] * 20,
    "ramp": list(range(30)),
    "shortest": X[:8],
    "outlier": [*X, 1e12],
}
STATISTICS = [
    tb.Mean(),
    tb.StandardDeviation(),
    tb.Median(),
    tb.Autocorrelation(1),
    tb.ARCoefficient(2, 1),
    np.ptp,
]
SCHEMES = [
    None,
    tb.IID(),
    tb.Moving(),
    tb.Stationary(),
    tb.Tapered(),
    tb.CorrelatedWeights(),
    tb.Subsampling(),
    tb.ARSieve(),
    tb.PostBlackened(),
    tb.GaussianProcess(),
]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", AWKWARD)
@pytest.mark.parametrize("scheme", SCHEMES, ids=repr)
def test_limits_are_finite_or_the_series_is_refused(name, scheme):
    answered = 0
    for statistic in STATISTICS:
        for interval in set(scheme.intervals) - {"calibrated", "normal", "percentile"} if scheme else [None]:
            try:
                result = tb.bootstrap(
                    AWKWARD[name], statistic, scheme=scheme, interval=interval, n_resamples=30, rng=0
                )
            except tb.InputError:
                continue
            assert np.isfinite([result.low, result.high, result.standard_error, *result.replicates]).all()
            assert result.low <= result.high
            answered += 1
    assert answered


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", AWKWARD)
def test_the_further_schemes_give_finite_limits_or_refuse(name):
    further = [
        tb.DependentWild(),
        tb.MatchedBlocks("nppi"),
        tb.MarkovLocal(),
        tb.VARSieve(),
        tb.FrequencyDomain(),
    ]
    answered = 0
    for scheme in further:
        with suppress(tb.InputError):
            result = tb.bootstrap(AWKWARD[name], scheme=scheme, n_resamples=30, rng=0)
            assert np.isfinite([result.low, result.high, *result.replicates]).all()
            answered += 1
    assert answered


def test_the_core_imports_no_user_interface():
    script = (
        "import importlib, pkgutil, sys, tsboot_core\n"
        "for module in pkgutil.walk_packages(tsboot_core.__path__, 'tsboot_core.'):\n"
        "    importlib.import_module(module.name)\n"
        "print(sorted({'streamlit', 'plotly', 'tsboot_ui'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "[]\n"
