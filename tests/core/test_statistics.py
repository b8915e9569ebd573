import numpy as np
import pytest
from scipy import stats
from scipy.linalg import solve_toeplitz
from statsmodels.tsa import stattools

import tsboot_core as tb
from tsboot_core.batches import Batch
from tsboot_core.processes import AR1

X = np.exp(AR1().simulate(200, rng=0) / 2)
PAIRS = np.column_stack([X, X + AR1().simulate(200, rng=1)])
Z = X - X.mean()


@pytest.mark.parametrize(
    ("statistic", "expected"),
    [
        (tb.Mean(), X.mean()),
        (tb.Variance(), X.var()),
        (tb.StandardDeviation(), X.std()),
        (tb.Median(), np.median(X)),
        (tb.Quantile(0.83), np.quantile(X, 0.83)),
        (tb.TrimmedMean(0.12), stats.trim_mean(X, 0.12)),
        (tb.Autocovariance(3), stattools.acovf(X)[3]),
        (tb.Autocorrelation(2), stattools.acf(X)[2]),
        (tb.ARCoefficient(3, 2), solve_toeplitz(stattools.acovf(X)[:3], stattools.acovf(X)[1:4])[1]),
    ],
    ids=repr,
)
def test_values(statistic, expected):
    assert statistic.value(X) == pytest.approx(expected)


def test_spectral_density_is_welchs():
    from scipy.signal import welch

    taper = np.sin(np.pi * (np.arange(20) + 0.5) / 20) ** 2
    _, density = welch(Z, window=taper, noverlap=15, detrend=False, return_onesided=False)
    assert tb.SpectralDensity(0.1, window=20, step=5).value(X) == pytest.approx(density[2] / (2 * np.pi))


def test_correlation():
    assert tb.Correlation().value(PAIRS) == pytest.approx(np.corrcoef(PAIRS.T)[0, 1])


def _variance(w):
    return np.cov(X, aweights=w, ddof=0)


def _correlation(w):
    c = np.cov(PAIRS.T, aweights=w)
    return c[0, 1] / np.sqrt(c[0, 0] * c[1, 1])


def _lagged(w, lag):
    return np.average(Z[:-2] * Z[lag:][:198], weights=w) - np.average(Z[:-2], weights=w) ** 2


def _regression(w):
    design = np.column_stack([np.ones(198), Z[1:-1], Z[:-2]])
    return np.linalg.lstsq(design * np.sqrt(w)[:, None], Z[2:] * np.sqrt(w))[0][2]


def _trimmed(w):
    order = np.argsort(X)
    return np.diff(np.clip(np.cumsum(w[order]) / w.sum(), 0.1, 0.9), prepend=0.1) @ X[order] / 0.8


def _window_power(w):
    taper = np.sin(np.pi * (np.arange(20) + 0.5) / 20) ** 2
    power = [abs(np.fft.fft(Z[i : i + 20] * taper)[2]) ** 2 for i in range(0, 181, 5)]
    return np.average(power, weights=w) / (2 * np.pi * np.sum(taper**2))


@pytest.mark.parametrize(
    ("statistic", "data", "weighted"),
    [
        (tb.Mean(), X, lambda w: np.average(X, weights=w)),
        (tb.Variance(), X, _variance),
        (tb.StandardDeviation(), X, lambda w: np.sqrt(_variance(w))),
        (tb.Correlation(), PAIRS, _correlation),
        (tb.Autocovariance(2), X, lambda w: _lagged(w, 2)),
        (tb.Autocorrelation(2), X, lambda w: _lagged(w, 2) / _lagged(w, 0)),
        (tb.ARCoefficient(2, 2), X, _regression),
        (tb.SpectralDensity(0.1, window=20, step=5), X, _window_power),
        (tb.Proportion([1, 1]), X > 1, lambda w: np.average((X[1:] > 1) & (X[:-1] > 1), weights=w)),
    ],
    ids=lambda value: repr(value) if isinstance(value, tb.Statistic) else "",
)
def test_influence_is_the_derivative_with_respect_to_a_rows_weight(statistic, data, weighted):
    influence = statistic.influence(data)
    m = len(influence)
    derivative = [(weighted(1 + 1e-4 * row) - weighted(1 - 1e-4 * row)) / 2e-4 * m for row in np.eye(m)]
    assert influence == pytest.approx(np.array(derivative), abs=1e-6)
    weights = np.random.default_rng(2).dirichlet(np.ones(m)) * m
    rows = statistic.on(data).rows
    change = rows.of_weights(weights[None])[0] - rows.value
    assert change == pytest.approx(weighted(weights) - weighted(np.ones(m)))


def test_trimmed_mean_influence_lies_between_its_one_sided_derivatives():
    derivative = np.array(
        [(_trimmed(1 + 1e-4 * row) - _trimmed(np.ones(200))) / 1e-4 * 200 for row in np.eye(200)]
    )
    gap_at_the_cuts = np.diff(np.sort(X))[[19, 179]].sum() / 0.8
    assert tb.TrimmedMean(0.1).influence(X) == pytest.approx(derivative, abs=gap_at_the_cuts)


@pytest.mark.parametrize("q", [0.5, 0.9])
def test_quantile_influence_is_the_effect_of_adding_values(q):
    x = stats.norm.ppf((np.arange(50_000) + 0.5) / 50_000)
    added = [(np.quantile(np.r_[x, [far] * 50], q) - np.quantile(x, q)) * 1001 for far in (-9, 9)]
    assert tb.Quantile(q).influence(x)[[0, -1]] == pytest.approx(added, rel=0.06)


def test_a_functions_influence_is_its_jackknife():
    influence = tb.statistics.sample_of(X, lambda a: a.var()).rows.influence
    assert influence == pytest.approx(tb.Variance().influence(X) * 200 / 199)


def test_windows_average_the_pairs_inside_them():
    rows = [np.mean(Z[i : i + 9] * Z[i + 1 : i + 10]) for i in range(0, 191, 4)]
    influence = tb.Autocovariance(1, window=10, step=4).influence(X)
    assert np.corrcoef(influence, rows)[0, 1] > 0.999


@pytest.mark.parametrize(
    "scheme", [tb.Circular(70), tb.Moving(33, n_blocks=200), tb.Stationary(90)], ids=repr
)
@pytest.mark.parametrize(("q", "decimals"), [(0.5, 9), (0.93, 9), (0.001, 9), (0.4, 1)])
def test_counted_quantiles_equal_those_of_the_laid_out_resamples(scheme, q, decimals):
    x = AR1(0.9).simulate(10_001, rng=3).round(decimals)
    rows = tb.Quantile(q).on(x).rows
    blocks = scheme.draw_blocks(Batch(np.random.SeedSequence(4), 0, 100), len(x), scheme.total(len(x)))
    expected = np.quantile(x[blocks.positions(len(x))], q, axis=1) - np.quantile(x, q)
    assert rows.of_blocks(blocks) == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize("scheme", [tb.Circular(170), tb.Stationary(300)], ids=repr)
@pytest.mark.parametrize(
    ("share", "decimals", "wild"), [(0.1, 9, 0), (0, 9, 0), (0.499, 9, 0), (0.1, 1, 0), (0.01, 9, 190)]
)
def test_counted_trimmed_means_equal_those_of_the_laid_out_resamples(scheme, share, decimals, wild):
    x = AR1(0.5).simulate(20_001, rng=3).round(decimals)
    x[: 100 * wild : 100] = 1e30
    rows = tb.TrimmedMean(share).on(x).rows
    blocks = scheme.draw_blocks(Batch(np.random.SeedSequence(4), 0, 40), len(x), scheme.total(len(x)))
    expected = stats.trim_mean(x[blocks.positions(len(x))], share, axis=1) - stats.trim_mean(x, share)
    assert rows._worth_counting(blocks.starts.shape[1], blocks.total) == (not wild)
    assert rows.of_blocks(blocks) == pytest.approx(expected, rel=1e-10, abs=1e-12)


@pytest.mark.parametrize(
    ("pattern", "share"), [("C", 3 / 10), ("CG", 2 / 9), (["C", "G"], 2 / 9), ("C, G", 2 / 9), (None, 4 / 10)]
)
def test_proportion_patterns(pattern, share):
    assert tb.Proportion(pattern).value(list("ACGAACGTCA")) == pytest.approx(share)


@pytest.mark.parametrize(
    "specification",
    [
        tb.Quantile(0.9),
        tb.ARCoefficient(2, 2, window=5),
        tb.Proportion(["a", "b"]),
        tb.Moving("envelope", n_blocks=9),
    ],
    ids=repr,
)
def test_settings_print_as_runnable_code(specification):
    assert eval(repr(specification), vars(tb)) == specification
