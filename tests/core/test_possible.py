"""Every question, on amounts, counts, shares, ties and very short series, keeps its limits possible."""

import numpy as np
import pytest
from scipy.special import expit

import tsboot_core as tb

FEW = {"n_resamples": 200, "rng": 0}
INF = np.inf

# From persistent normal values to data, and the values that those can take.
KINDS = {
    "amounts": (lambda z, rng: np.exp(1.2 * z), (0, INF)),
    "falling amounts": (lambda z, rng: np.abs(np.linspace(9, 0.3, len(z)) + z / 4), (0, INF)),
    "counts": (lambda z, rng: rng.poisson(np.exp(z)).astype(float), (0, INF)),
    "shares": (lambda z, rng: expit(1.5 * z + 1), (0, 1)),
    "per cents": (lambda z, rng: np.minimum(np.round(97 + 4 * z), 100), (0, 100)),
    "ties": (lambda z, rng: (z > np.quantile(z, 0.7)).astype(float), (0, 1)),
}


def limits_of(result, possible):
    return [(row.low, row.high, possible) for row in result.estimates]


def one_series(x, level):
    top, size = level[1], (0, INF)
    statistics = {
        tb.Mean(): level,
        tb.Median(): level,
        tb.Quantile(0.05): level,
        tb.Quantile(0.99): level,
        tb.TrimmedMean(): level,
        tb.ExpectedShortfall(0.25): level,
        tb.StandardDeviation(): size,
        tb.Autocorrelation(): (-1, 1),
        tb.ShareAbove(np.median(x)): (0, 1),
        np.mean: level,
        np.min: level,
        np.max: level,
        np.ptp: (0, top),
        lambda v: np.mean(v >= x.max()): (0, 1),
    }
    for statistic, possible in statistics.items():
        yield lambda s=statistic, p=possible: limits_of(tb.bootstrap(x, s, **FEW), p)
    for scheme in (tb.Circular(2), tb.ARSieve()):
        yield lambda s=scheme: limits_of(tb.bootstrap(x, scheme=s, confidence_level=0.99, **FEW), level)
    yield lambda: limits_of(tb.futures(x, len(x), **FEW), level)
    yield lambda: limits_of(tb.acf_band(x, 2, **FEW), (-1, 1))
    yield lambda: [((band := tb.spectrum_band(x, **FEW)).low, band.high, size)]
    yield lambda: [((band := tb.lag_band(x, **FEW)).low, band.high, level)]
    yield lambda: [((test := tb.trend_test(x, **FEW)).low, test.high, level)]
    for robust in (False, True):
        yield lambda r=robust: [((line := tb.slope(x, robust=r)).line_low, line.line_high, level)]

    def change(**options):
        found = tb.change(x, 2 * len(x) // 3, **options, **FEW)
        relative = [] if found.relative is None else [(found.relative_low, found.relative_high, (-1, INF))]
        return [
            (found.low, found.high, (-top, top)),
            (found.expected_low, found.expected_high, level),
            *relative,
        ]

    for options in ({}, {"baseline": "average"}, {"statistic": tb.Median()}):
        yield lambda o=options: change(**o)


def several_series(x, y, level):
    gap, both = (-level[1], level[1]), np.column_stack([x, y])
    yield lambda: limits_of(tb.bootstrap(both, simultaneous=True, **FEW), level)
    yield lambda: limits_of(tb.bootstrap(both, scheme=tb.Circular(2), interval="normal", **FEW), level)
    yield lambda: limits_of(tb.bootstrap(both, tb.RatioOfMeans(), **FEW), (0, INF))
    yield lambda: limits_of(tb.bootstrap(both, tb.Correlation(), **FEW), (-1, 1))
    yield lambda: limits_of(tb.bootstrap(tb.Runs([x, y]), **FEW), level)
    yield lambda: limits_of(tb.bootstrap(tb.Runs([x, y]), np.max, **FEW), level)
    yield lambda: limits_of(tb.bootstrap_each({"x": x, "y": y}, **FEW), level)
    yield lambda: limits_of(tb.regression(x, {"y": y}, **FEW), (-INF, INF))
    yield lambda: [
        (row.low, row.high, possible)
        for row, possible in zip(tb.compare_paired(x, y, **FEW).estimates, (gap, (0, INF)), strict=False)
    ]

    def groups():
        found = tb.compare_groups({"a": [x, y], "b": y[::-1]}, **FEW)
        rows = [(found.difference("a", "b"), gap), *((row, level) for row in found.groups.values())]
        return [(row.low, row.high, possible) for row, possible in rows]

    yield groups


@pytest.mark.parametrize("n", [12, 60])
@pytest.mark.parametrize("kind", KINDS)
def test_no_limit_is_impossible(kind, n):
    make, level = KINDS[kind]
    rng = np.random.default_rng(n)
    x, y = (make(z, rng) for z in tb.processes.AR1(0.7).simulate(n, rng=rng, size=2))
    questions, answered = [*one_series(x, level), *several_series(x, y, level)], 0
    impossible = []
    for number, question in enumerate(questions):
        try:
            found = question()
        except tb.InputError:  # a refusal is no wrong answer
            continue
        answered += 1
        for low, high, (lowest, highest) in found:
            if not np.all((lowest <= low) & (low <= high) & (high <= highest)):
                impossible.append((number, np.min(low), np.max(high)))
    assert not impossible
    assert answered > 0.7 * len(questions)
