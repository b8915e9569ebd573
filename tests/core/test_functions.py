"""One's own functions: of any columns, with any numbers, and of any dependence on length and order."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import tsboot_core as tb
from tsboot_core.statistics import sample_of

FEW = {"n_resamples": 200, "rng": 0}
X, Y, Z = tb.processes.AR1(0.5).simulate(300, rng=0, size=3)
TABLE = pd.DataFrame({"a": X, "b": X + Y, "c d": Z + 5})
RETURNS = np.random.default_rng(0).normal(0.0004, 0.01, 300)


def kinds(result):
    return {warning.kind for warning in result.warnings}


def drawdown(returns, axis=-1):
    wealth = np.cumprod(1 + returns, axis=axis)
    return (wealth / np.maximum.accumulate(wealth, axis=axis) - 1).min(axis=axis)


def longest_run(values, axis=-1):
    count = np.cumsum(values <= 0, axis=axis)
    return (count - np.maximum.accumulate(count * (values > 0), axis=axis)).max(axis=axis)


@pytest.mark.parametrize(
    "scheme",
    [None, tb.ARSieve(), tb.PostBlackened(), tb.GaussianProcess(), tb.NonlinearAR(), tb.Stationary()],
    ids=repr,
)
@pytest.mark.parametrize("statistic", [drawdown, longest_run, np.max, np.ptp, tb.MaxDrawdown()])
def test_a_statistic_that_grows_gets_an_interval_for_its_expected_value_at_this_length(statistic, scheme):
    result = tb.bootstrap(RETURNS, statistic, scheme=scheme, **FEW)
    many = np.random.default_rng(1).normal(0.0004, 0.01, (500, 300))
    others = (statistic if callable(statistic) else drawdown)(many, axis=-1)
    expected = others.mean()
    assert result.low < min(expected, result.estimate) and max(expected, result.estimate) < result.high
    assert result.high - result.low < 3 * np.ptp(np.quantile(others, [0.025, 0.975]))
    assert result.expected_at_length == 300 and "expected value" in result.explanation
    assert "expected in 300 values" in repr(result)


def test_the_interval_for_a_drawdown_holds_its_expected_value():
    many = np.random.default_rng(2).normal(0.0004, 0.01, (4000, 300))
    expected = drawdown(many).mean()
    results = [tb.bootstrap(x, tb.MaxDrawdown(), **FEW) for x in many[:50]]
    assert np.mean([one.low <= expected <= one.high for one in results]) >= 0.88
    assert all(one.low <= one.estimate <= one.high for one in results)


@pytest.mark.parametrize(
    ("function", "by_length", "by_order"),
    [
        (np.min, True, False),
        (lambda v: np.sort(v)[-3], True, False),
        (lambda v: np.abs(np.diff(v)).max(), True, True),
        (lambda v: np.ptp(np.cumsum(v - v.mean())), True, True),
        (lambda v: np.cumsum(v - 0.5).max(), True, True),
        (np.sum, False, False),
        (lambda v: np.quantile(v, 0.95), False, False),
        (stats.kurtosis, False, False),
        (lambda v: np.corrcoef(v[1:], v[:-1])[0, 1], False, True),
        (lambda v: np.count_nonzero(np.diff(v > 0)), False, True),
    ],
)
def test_what_a_function_depends_on_is_found_by_trying_it(function, by_length, by_order):
    bound = sample_of(X, function).statistic
    assert (bound.depends_on_length, bound.depends_on_order) == (by_length, by_order)


def test_a_run_of_dry_days_is_not_blurred_by_a_model():
    rain = np.maximum(X, 0)
    result = tb.bootstrap(rain, lambda v: longest_run(v != 0), **FEW)
    expected = longest_run(tb.processes.AR1(0.5).simulate(300, rng=1, size=500)).mean()
    assert result.low < expected < result.high < 4 * expected


def test_the_least_of_positive_values_gets_positive_limits_of_its_own_size():
    result = tb.bootstrap(np.random.default_rng(5).exponential(size=200), np.min, **FEW)
    assert 0 < result.low < 1 / 200 < result.high < 1


def test_shorter_stretches_cannot_stand_in_for_a_statistic_that_grows():
    with pytest.raises(tb.InputError, match="depends on the length"):
        tb.bootstrap(RETURNS, drawdown, scheme=tb.Subsampling())
    assert "fallback" in kinds(tb.bootstrap(RETURNS, drawdown, interval="bca", **FEW))


def test_an_interval_that_leaves_out_its_estimate_is_warned_of():
    def distinct_share(v):
        return len(np.unique(v)) / len(v)

    result = tb.bootstrap(X, distinct_share, scheme=tb.Circular(5), interval="percentile", **FEW)
    assert not result.low <= result.estimate <= result.high and "excludes_estimate" in kinds(result)
    assert "excludes_estimate" not in kinds(tb.bootstrap(X, **FEW))


def test_a_column_paired_with_a_lag_of_another_keeps_its_pairs_or_is_warned_of():
    noise = np.random.default_rng(3).normal(size=(2, 301))
    table = pd.DataFrame({"lead": noise[0, 1:], "follow": noise[0, :-1] + 0.5 * noise[1, 1:]})

    def lagged(d):
        return np.corrcoef(d["lead"].to_numpy()[:-1], d["follow"].to_numpy()[1:])[0, 1]

    result = tb.bootstrap(table, lagged, **FEW)
    rho = 1 / np.sqrt(1.25)
    assert result.low < rho < result.high and not result.warnings
    assert result.standard_error == pytest.approx((1 - rho**2) / np.sqrt(300), rel=0.3)
    for scheme in (tb.Circular(5), tb.IID()):
        broken = tb.bootstrap(table.to_numpy(), lambda d: d[:-1, 0] @ d[1:, 1] / len(d), scheme=scheme, **FEW)
        assert "order_broken" in kinds(broken)


def test_columns_are_drawn_together_and_answer_to_their_names_or_places():
    ways = [
        (TABLE, lambda d: (d["b"] - d["a"]).mean()),
        (TABLE, lambda d: d.b.sub(d.a).mean()),
        (TABLE, lambda d: (d[:, 1] - d[:, 0]).mean()),
        (TABLE.to_numpy(), lambda d: (d @ [-1, 1, 0]).mean()),
        (tb.read_table(TABLE.to_csv(index=False).encode()), lambda d: np.mean(d["b"] - d["a"])),
        (TABLE.assign(word=np.where(Z > 0, "up", "down")), lambda d: (d["b"] - d["a"]).mean()),
    ]
    alone = tb.bootstrap(Y, scheme=tb.Circular(10), interval="basic", **FEW)
    for data, function in ways:
        result = tb.bootstrap(data, function, scheme=tb.Circular(10), interval="basic", **FEW)
        assert result.replicates == pytest.approx(alone.replicates)


def test_two_columns_still_come_as_an_array():
    result = tb.bootstrap(TABLE[["a", "b"]], lambda d: np.corrcoef(d.T)[0, 1], **FEW)
    assert result.estimate == pytest.approx(np.corrcoef(X, X + Y)[0, 1])
    pooled = tb.bootstrap(TABLE[["a", "b"]], lambda d: d.mean(), **FEW)
    assert "read_as_array" in kinds(pooled) and "add axis=0" in " ".join(pooled.warnings)
    each = tb.bootstrap(TABLE[["a", "b"]], lambda d: d.std(axis=0), scheme=tb.Circular(5), n_resamples=100)
    assert each.to_frame()["estimate"].to_dict() == pytest.approx(TABLE[["a", "b"]].std().to_dict())


def test_a_tuple_holds_series_as_in_scipy_unless_it_holds_rows():
    assert tb.bootstrap((X,), np.mean, **FEW).high == tb.bootstrap(X, **FEW).high
    assert tb.bootstrap((X, Y), np.mean, **FEW).estimate == pytest.approx([X.mean(), Y.mean()])
    for pair in [(X, Y), (pd.Series(X), pd.Series(Y)), tuple(zip(X, Y, strict=True))]:
        assert tb.Correlation().value(pair) == pytest.approx(np.corrcoef(X, Y)[0, 1])
    for data, message in [
        ((X, Y[1:]), "differ in length"),
        ((pd.Series(X), pd.Series(Y)[::-1]), "different indexes"),
        ([X, Y], "transpose"),
        ((X, Y), "one table"),
    ]:
        with pytest.raises(tb.InputError, match=message):
            tb.bootstrap(data, lambda a, b: a.mean() - b.mean())


@pytest.mark.parametrize(
    ("scheme", "interval"),
    [(tb.Circular(8), None), (tb.Moving(8), "bca"), (tb.ARSieve(), None), (tb.BlockJackknife(8), None)],
    ids=repr,
)
def test_each_of_several_numbers_gets_the_interval_that_it_would_alone(scheme, interval):
    options = {"scheme": scheme, "interval": interval, **FEW}
    both = tb.bootstrap(X, lambda v: {"level": v.mean(), "spread": v.std()}, **options)
    alone = tb.bootstrap(X, lambda v: v.std(), **options)
    assert (both.low[1], both.high[1]) == pytest.approx((alone.low, alone.high))
    assert both["spread"].p_value(1.1) == pytest.approx(alone.p_value(1.1)) == both.p_value([0, 1.1])[1]
    assert list(both.to_frame().index) == ["level", "spread"]


def test_numbers_of_different_kinds_each_get_their_own_method():
    result = tb.bootstrap(RETURNS, lambda v: [drawdown(v), v.mean(), v[1:] @ v[:-1] / (v @ v)], **FEW)
    assert [part.expected_at_length for part in result.parts] == [300, None, None]
    assert result.low[0] == pytest.approx(tb.bootstrap(RETURNS, drawdown, **FEW).low)
    assert result.replicates.shape == (3, 200) and all(row.drift for row in result.estimates)


def test_the_shape_of_what_a_function_returns_is_kept():
    result = tb.bootstrap(TABLE.to_numpy(), covariances, **FEW)
    assert result.low.shape == result.p_value().shape == (3, 3) and np.allclose(result.low, result.low.T)
    assert pickle.loads(pickle.dumps(result)).to_frame().equals(result.to_frame())


def covariances(table):
    return np.cov(table.T)


def test_simultaneous_limits_are_sidaks_for_independent_numbers_and_no_wider_for_copies():
    noise = np.random.default_rng(4).normal(size=(200, 6))
    options = {"scheme": tb.IID(), "interval": "normal", "simultaneous": True, "n_resamples": 500, "rng": 0}

    def reach(function, **more):
        result = tb.bootstrap(noise, function, **options, **more)
        assert result.p_value(result.high) == pytest.approx(0.05)
        return (result.high - result.estimate) / result.standard_error

    sidak = stats.norm.ppf([(1 + 0.95 ** (1 / 6)) / 2, 0.95 ** (1 / 6)])
    assert reach(lambda d: d.mean(axis=0)) == pytest.approx(sidak[0], abs=0.05)
    assert reach(lambda d: d.mean(axis=0), alternative="less") == pytest.approx(sidak[1], abs=0.05)
    assert reach(lambda d: d[:, 0].mean() * np.arange(1, 4)) == pytest.approx(1.96, abs=0.05)


def test_a_function_that_takes_axis_is_called_on_batches_with_the_same_result():
    calls = []

    def ratio(v, axis):
        calls.append(v.size)
        return v.mean(axis=axis) / v.std(axis=axis)

    batched = tb.bootstrap(X, ratio, n_resamples=2000, rng=0)
    plain = tb.bootstrap(X, lambda v: v.mean() / v.std(), n_resamples=2000, rng=0)
    assert batched.replicates == pytest.approx(plain.replicates)
    assert len(calls) < 40 and max(calls) <= tb.batches.BATCH_CELLS


def test_a_function_that_misuses_axis_is_called_one_by_one():
    result = tb.bootstrap(X, lambda v, axis=None: v.mean(axis=axis) / v.std(), **FEW)
    assert result.replicates == pytest.approx(tb.bootstrap(X, lambda v: v.mean() / v.std(), **FEW).replicates)


def fussy(limit):
    def function(v):
        if v[0] > limit:
            raise KeyError("too large")
        return v.mean()

    return function


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda v: v.nothing, "failed on the data.*AttributeError"),
        (fussy(X[0]), r"raised an error on a resample \(of 300 values, starting .*KeyError: 'too large'"),
        (lambda v: v[v > 2.5], "changes shape: it returned .* on the data, and .* on a resample"),
        (lambda v: None, "returned no number on the data, but None"),
        (lambda v: "0.5", "returned no number on the data, but '0.5'"),
        (lambda v: [1, np.nan], "no number on the data, but nan in place 1"),
        (lambda v: v.mean() if v[0] == X[0] else "?", r"returned no number on a resample .* but '\?'"),
    ],
)
def test_a_function_that_fails_is_told_how_and_on_what(function, message):
    with pytest.raises(tb.InputError, match=message):
        tb.bootstrap(X, function, scheme=tb.Circular(10), **FEW)


def test_a_rare_failure_is_left_out_and_named():
    result = tb.bootstrap(X, fussy(np.sort(X)[-3]), scheme=tb.Circular(10), interval="basic", rng=0)
    assert len(result.replicates) < 2000 and "KeyError: 'too large'" in result.warnings[0]


@pytest.mark.parametrize("function", [lambda v: v.mean() / v.std(), lambda v: np.abs(v - 0.3).mean()])
def test_the_quick_jackknife_gives_what_leaving_out_every_value_does(function):
    pulls = np.array([function(X) - function(np.delete(X, place)) for place in range(300)]) * 299
    assert sample_of(X, function).rows.influence == pytest.approx(pulls - pulls.mean(), abs=1e-7)
