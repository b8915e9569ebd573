from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import stats

import tsboot_core as tb
from tsboot_core.processes import AR1

X = np.exp(AR1(0.5).simulate(120, rng=0) / 2)


def _limits(result):
    return result.low, result.high


@pytest.mark.parametrize("interval", ["percentile", "basic", "bca"])
def test_iid_intervals_agree_with_scipy(interval):
    ours = tb.bootstrap(X, tb.Variance(), scheme=tb.IID(), interval=interval, n_resamples=40_000, rng=1)
    theirs = stats.bootstrap(
        (X,), np.var, method=interval, n_resamples=40_000, random_state=np.random.default_rng(2)
    ).confidence_interval
    assert _limits(ours) == pytest.approx(theirs, abs=0.15 * ours.standard_error)


def _block_error(values):
    """Peifer's equation (5) for the variance, from twelve blocks of ten."""
    influence = (values - values.mean()) ** 2 - values.var()
    return np.sqrt(np.sum(influence.reshape(12, 10).sum(axis=1) ** 2)) / 120


def test_studentised_intervals_agree_with_a_loop_over_the_resamples():
    scheme = tb.NonOverlapping(10)
    resamples = tb.resample(X, scheme, 400, rng=3).values
    variances, errors = resamples.var(axis=1), np.array([_block_error(r) for r in resamples])

    t = np.quantile((variances - X.var()) / errors, [0.975, 0.025])
    result = tb.bootstrap(X, tb.Variance(), scheme=scheme, interval="studentized", n_resamples=400, rng=3)
    assert _limits(result) == pytest.approx(X.var() - t * _block_error(X))

    t = np.quantile(np.abs(np.log(variances / X.var())) * variances / errors, 0.95) * np.array([-1, 1])
    result = tb.bootstrap(X, tb.Variance(), scheme=scheme, interval="symmetric_t", n_resamples=400, rng=3)
    assert _limits(result) == pytest.approx(X.var() * np.exp(t * _block_error(X) / X.var()))


@pytest.mark.parametrize(
    ("scheme", "interval", "statistic", "truth"),
    [
        (tb.Moving(12), "studentized", tb.Mean(), 0),
        (tb.Stationary(10), "symmetric_t", tb.Variance(), 1 / 0.91),
        (tb.Circular(12), "bca", tb.Median(), 0),
        (tb.Circular(8), "symmetric_t", tb.Autocorrelation(1), 0.3),
        (tb.Tapered(12), "studentized", tb.TrimmedMean(), 0),
        (tb.CorrelatedWeights(5), "basic", tb.ARCoefficient(1, 1), 0.3),
        (tb.ARSieve(), "studentized", tb.Mean(), 0),
    ],
    ids=str,
)
def test_intervals_cover_a_known_truth(scheme, interval, statistic, truth):
    results = [
        tb.bootstrap(
            x, statistic, scheme=scheme, interval=interval, confidence_level=0.8, n_resamples=100, rng=i
        )
        for i, x in enumerate(AR1(0.3).simulate(400, rng=4, size=200))
    ]
    covered = np.mean([result.low <= truth <= result.high for result in results])
    assert covered == pytest.approx(0.8, abs=3.5 * np.sqrt(0.8 * 0.2 / 200))


def test_calibration_raises_the_level_for_a_short_persistent_series():
    x, shares = AR1(0.8).simulate(60, rng=5), []
    options = {"scheme": tb.ARSieve(), "confidence_level": 0.8, "n_resamples": 500, "rng": 6}
    plain = tb.bootstrap(x, interval="basic", **options)
    result = tb.bootstrap(x, interval="calibrated", progress=shares.append, **options)
    curve = result.calibration
    assert curve.level > 0.8
    assert np.interp(curve.level + 0.005, curve.nominal, curve.actual) == pytest.approx(0.8, abs=0.04)
    assert result.low < plain.low < plain.high < result.high
    assert shares == sorted(shares) and shares[-1] == 1
    with ThreadPoolExecutor(2) as pool:
        assert _limits(tb.bootstrap(x, interval="calibrated", executor=pool, **options)) == _limits(result)


def test_raising_from_progress_stops_the_work():
    def stop(share):
        assert share < 0.5
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        tb.bootstrap(X, scheme=tb.IID(), n_resamples=100_000, progress=stop)


def test_seeds_and_generators_repeat_and_differ():
    def run(rng):
        return tb.bootstrap(X, scheme=tb.Circular(5), n_resamples=50, rng=rng).replicates.tolist()

    generator = np.random.default_rng(0)
    assert run(0) == run(0) != run(1)
    assert run(generator) == run(np.random.default_rng(0)) != run(generator)
