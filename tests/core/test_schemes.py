import numpy as np
import pytest

import tsboot_core as tb
from tsboot_core import batches
from tsboot_core.processes import AR1

DRAWING = [
    tb.IID(),
    tb.Moving(),
    tb.Circular(),
    tb.NonOverlapping(),
    tb.Stationary(),
    tb.Tapered(),
    tb.CorrelatedWeights(),
    tb.ARSieve(),
    tb.PostBlackened(),
    tb.ARMAResidual(),
    tb.NonlinearAR(),
    tb.GaussianProcess(),
    tb.DependentWild(),
    tb.MatchedBlocks(),
    tb.MarkovLocal(),
    tb.VARSieve(),
]
ALL = [*DRAWING, tb.Subsampling(), tb.BlockJackknife()]
X = AR1(0.5).simulate(150, rng=0)


@pytest.mark.parametrize("scheme", ALL[1:], ids=repr)
def test_standard_error_of_a_long_ar1_agrees_with_the_closed_form(scheme):
    x = AR1(0.6).simulate(10_000, rng=1)
    result = tb.bootstrap(x, scheme=scheme, interval="normal", n_resamples=800, rng=2)
    # One series leaves about 4% error, 800 resamples 2.5%, and blocks are biased low by 3%.
    assert result.standard_error == pytest.approx(1 / (1 - 0.6) / 100, rel=0.15)
    assert abs(result.bias) < 0.15 * result.standard_error


def test_iid_gives_the_textbook_standard_error():
    result = tb.bootstrap(X, scheme=tb.IID(), n_resamples=10_000, rng=0)
    assert result.standard_error == pytest.approx(X.std() / np.sqrt(150), rel=0.03)


@pytest.mark.parametrize("scheme", DRAWING, ids=repr)
@pytest.mark.parametrize("statistic", [tb.Mean(), tb.Median()], ids=repr)
def test_replicates_do_not_depend_on_batches_threads_or_how_many_follow(scheme, statistic, monkeypatch):
    many = tb.bootstrap(X, statistic, scheme=scheme, n_resamples=100, rng=3).replicates
    monkeypatch.setattr(batches, "BATCH_CELLS", 200)
    monkeypatch.setattr(batches, "_processors", lambda: 3)
    few = tb.bootstrap(X, statistic, scheme=scheme, n_resamples=37, rng=3).replicates
    assert few == pytest.approx(many[:37], abs=1e-12)


@pytest.mark.parametrize("scheme", ALL, ids=repr)
@pytest.mark.parametrize(("shift", "scale"), [(1e9, 1), (0, 1e-12)])
def test_intervals_follow_shift_and_scale(scheme, shift, scale):
    for statistic, power, moves in [(tb.Mean(), 1, 1), (tb.Variance(), 2, 0)]:
        plain = tb.bootstrap(X, statistic, scheme=scheme, n_resamples=100, rng=4)
        moved = tb.bootstrap(X * scale + shift, statistic, scheme=scheme, n_resamples=100, rng=4)
        restored = (np.array([moved.low, moved.high]) - shift * moves) / scale**power
        assert restored == pytest.approx([plain.low, plain.high], abs=1e-4)


@pytest.mark.parametrize(
    "statistic",
    [tb.Median(), tb.TrimmedMean(), tb.Autocorrelation(), tb.ARCoefficient(2, 1), tb.SpectralDensity(0.1)],
    ids=repr,
)
def test_every_statistic_keeps_its_digits(statistic):
    plain, shifted, scaled = (
        tb.bootstrap(x, statistic, scheme=tb.Circular(4), n_resamples=200, rng=4)
        for x in (X, X + 1e9, X * 1e-12)
    )
    assert shifted.high - shifted.low == pytest.approx(plain.high - plain.low, rel=1e-4)
    assert scaled.high / scaled.low == pytest.approx(plain.high / plain.low)


@pytest.mark.parametrize(
    "scheme", [tb.Moving(7), tb.Circular(7), tb.NonOverlapping(7), tb.Stationary(7)], ids=repr
)
def test_block_sums_give_what_a_function_gets_from_the_laid_out_blocks(scheme):
    built_in = tb.bootstrap(X, tb.Mean(), scheme=scheme, n_resamples=200, rng=5)
    function = tb.bootstrap(X, lambda a: a.sum() / len(a), scheme=scheme, n_resamples=200, rng=5)
    assert function.replicates == pytest.approx(built_in.replicates)
    assert (function.low, function.high) == pytest.approx((built_in.low, built_in.high))


def test_a_function_that_depends_on_the_length_gets_the_datas_length():
    result = tb.bootstrap(X + 100, np.sum, scheme=tb.Circular(40), n_resamples=500, rng=6)
    assert abs(result.bias) < 0.2 * result.standard_error


def test_a_function_that_depends_on_the_order_is_warned_of_the_joins():
    result = tb.bootstrap(X, lambda a: np.mean(a[1:] * a[:-1]), scheme=tb.Circular(9), n_resamples=200, rng=0)
    assert "order" in " ".join(result.warnings)


def test_rows_keep_the_pairs_that_joins_would_break():
    x = AR1(0.8).simulate(2000, rng=7)
    result = tb.bootstrap(x, tb.Autocorrelation(1), scheme=tb.Circular(3), interval="percentile", rng=0)
    assert abs(result.bias) < 0.005  # broken pairs would lower it by 0.27


def test_stationary_blocks_have_geometric_lengths_and_follow_the_series():
    drawn = tb.resample(np.sin(np.arange(5000.0)), tb.Stationary(5), 20, rng=8)
    lengths = np.concatenate([np.bincount(numbers)[:-1] for numbers in drawn.block_numbers])
    assert np.bincount(lengths)[1:5] / len(lengths) == pytest.approx(0.2 * 0.8 ** np.arange(4), abs=0.012)
    assert (np.diff(drawn.positions)[np.diff(drawn.block_numbers) == 0] % 5000 == 1).all()


def test_moving_blocks_draw_the_ends_as_rarely_as_expected():
    drawn = tb.resample(X[:20], tb.Moving(5), 20_000, rng=9).positions
    assert np.bincount(drawn.ravel()) / 20_000 == pytest.approx(tb.Moving(5).expected_weights(20), abs=0.03)


def test_subsampling_is_the_statistic_on_every_stretch():
    stretches = np.array([np.median(X[i : i + 12]) for i in range(139)])
    expected = np.median(X) + np.sqrt(12 / 150) * (stretches - np.median(X))
    assert tb.bootstrap(X, tb.Median(), scheme=tb.Subsampling(12)).replicates == pytest.approx(expected)


def test_the_block_jackknife_leaves_each_block_out():
    changes = np.array([np.delete(X, slice(i, i + 10)).var() for i in range(141)]) - X.var()
    result = tb.bootstrap(X, tb.Variance(), scheme=tb.BlockJackknife(10))
    assert result.standard_error**2 == pytest.approx(140**2 / (150 * 10) * np.mean(changes**2))


def test_the_sieves_mean_needs_no_series_but_equals_theirs():
    result = tb.bootstrap(X, scheme=tb.ARSieve(2), n_resamples=50, rng=10)
    assert result.replicates == pytest.approx(tb.resample(X, tb.ARSieve(2), 50, rng=10).values.mean(axis=1))


@pytest.mark.parametrize("scheme", [tb.ARSieve(), tb.ARMAResidual(1, 1), tb.GaussianProcess()], ids=repr)
@pytest.mark.parametrize(
    "statistic", [tb.Variance(), tb.Autocorrelation(2), tb.SpectralDensity(0.1), tb.Quantile(0.8)], ids=repr
)
def test_a_model_is_centred_on_its_own_value(scheme, statistic):
    sample, seed = statistic.on(X), np.random.SeedSequence(11)
    resampler = scheme.fit(sample)
    long_run = sample.statistic.estimates(resampler.simulate(batches.Batch(seed, 0, 1), 300_000)[0])
    spread = resampler.draw(seed, 100).values.std()
    assert resampler.centre(seed) == pytest.approx(long_run, abs=0.25 * spread)


def test_arma_residuals_recover_the_model():
    from scipy.signal import lfilter

    x = lfilter([1, 0.5], [1, -0.6], np.random.default_rng(12).standard_normal(2500))
    model = tb.bootstrap(x, scheme=tb.ARMAResidual(1, 1), n_resamples=20, rng=0).model
    assert [*model.coefficients, *model.moving_average] == pytest.approx([0.6, 0.5], abs=0.06)


def test_the_threshold_model_recovers_both_regimes():
    x = np.random.default_rng(13).standard_normal(4000)
    for t in range(1, 4000):
        x[t] += (-0.6 if x[t - 1] > 0 else 0.7) * x[t - 1]
    model = tb.bootstrap(x, scheme=tb.NonlinearAR(), n_resamples=20, rng=0).model
    assert model.coefficients[:, 1] == pytest.approx([0.7, -0.6], abs=0.15)
    assert model.mean + model.spread * model.threshold == pytest.approx(0, abs=0.5)


@pytest.mark.parametrize("scheme", [tb.ARMAResidual(), tb.NonlinearAR()], ids=repr)
def test_an_explosive_fit_is_refused(scheme):
    x = 1.05 ** np.arange(200) + np.random.default_rng(14).standard_normal(200)
    with pytest.raises(tb.InputError, match="No stationary"):
        tb.bootstrap(x, scheme=scheme)
