"""Each scheme against a closed form. What all schemes share is in test_schemes.py."""

import numpy as np
import pandas as pd
import pytest
from scipy.linalg import solve_discrete_lyapunov, toeplitz
from scipy.signal import lfilter

import tsboot_core as tb
from tsboot_core.block_length.plug_in import BARTLETT, PARZEN, plug_in_length
from tsboot_core.dependence.vector_autoregression import _yule_walker, fit_var
from tsboot_core.processes import AR1
from tsboot_core.statistics.serial import Autocorrelations

X = AR1(0.6).simulate(120, rng=0)
Z = X - X.mean()
# The second column follows the first a step later, and not the other way round.
A, NOISE = np.array([[0.5, 0.0], [0.6, 0.2]]), np.array([[1.0, 0.3], [0.3, 2.0]])


def two_columns(n, seed):
    x = np.random.default_rng(seed).multivariate_normal([0, 0], NOISE, n)
    for t in range(1, n):
        x[t] += A @ x[t - 1]
    return x


def kinds(result):
    return {warning.kind for warning in result.warnings}


@pytest.mark.parametrize("times", [np.arange(120), np.arange(120) + 5 * (np.arange(120) // 3)])
def test_dependent_wild_has_the_variance_of_newey_and_west_on_the_true_clock(times):
    series = tb.Series(X, positions=times)
    kernel = np.maximum(1 - np.abs(times[:, None] - times) / 8, 0)
    exact = np.sqrt(Z @ kernel @ Z) / 120
    result = tb.bootstrap(series, scheme=tb.DependentWild(8), n_resamples=8000, rng=1)
    assert result.standard_error == pytest.approx(exact, rel=0.025)
    assert tb.DependentWild(8).fit(tb.Mean().on(series)).standard_error() == pytest.approx(exact)


def test_dependent_wild_series_keep_each_values_place_and_size():
    drawn = tb.resample(X, tb.DependentWild(4), 4000, rng=2).values
    noise = (drawn - X.mean()) / Z
    assert (noise[:, 50:51] * noise[:, 50:56]).mean(axis=0) == pytest.approx(
        [1, 0.75, 0.5, 0.25, 0, 0], abs=0.07
    )
    with pytest.raises(tb.InputError, match="data's length"):
        tb.resample(X, tb.DependentWild(4), length=50)


def test_matched_blocks_have_the_variance_of_their_markov_chain():
    n, length, reach, order = 120, 4, 6, np.argsort(X)
    moves = np.zeros((n, n))
    for start in range(n):
        rank = int(np.flatnonzero(order == (start + length - 1) % n)[0])
        for near in range(rank - reach, rank + reach + 1):
            mirrored = -1 - near if near < 0 else min(near, 2 * n - 1 - near)
            moves[start, (order[mirrored] + 1) % n] += 1 / (2 * reach + 1)
    assert moves.sum(axis=0) == pytest.approx(1)  # so every block is as likely as any other
    sums = sum(np.roll(Z, -k) for k in range(length))
    covariances = [sums @ np.linalg.matrix_power(moves, k) @ sums / n for k in range(30)]
    exact = np.sqrt(toeplitz(covariances).sum()) / n

    result = tb.bootstrap(X, scheme=tb.MatchedBlocks(length, neighbours=reach), n_resamples=8000, rng=3)
    assert result.standard_error == pytest.approx(exact, rel=0.025)
    assert abs(result.bias) < 0.04 * exact


def test_matched_blocks_keep_the_memory_that_plain_blocks_of_that_length_cut():
    x = AR1(0.8).simulate(10_000, rng=4)
    matched, plain = (
        tb.bootstrap(x, scheme=scheme, n_resamples=600, rng=0).standard_error * 100 * (1 - 0.8)
        for scheme in (tb.MatchedBlocks(5), tb.Circular(5))
    )
    assert matched == pytest.approx(1, abs=0.12) and plain < 0.7


def test_markov_local_steps_to_what_followed_one_of_the_nearest_values():
    drawn = tb.resample(X, tb.MarkovLocal(1, neighbours=5), 300, rng=5).values
    state = np.sort(X)[60]
    followers, counts = np.unique(drawn[:, 1:][drawn[:, :-1] == state], return_counts=True)
    assert set(followers) == set(X[np.argsort(np.abs(X[:-1] - state))[:5] + 1])
    assert counts / counts.sum() == pytest.approx(0.2, abs=0.08)


def test_markov_local_keeps_a_dependence_that_no_autocorrelation_shows():
    x = np.random.default_rng(6).standard_normal(3000)
    for t in range(1, 3000):
        x[t] += 0.8 * abs(x[t - 1]) - 0.8
    drawn = tb.resample(x, tb.MarkovLocal(1), 20, rng=0).values
    assert np.polyfit(np.abs(drawn[:, :-1]).ravel(), drawn[:, 1:].ravel(), 1)[0] == pytest.approx(
        0.8, abs=0.08
    )


def markov_local_by_the_paper(x, order, neighbours, count):
    """Each step searches all the data's pasts for those nearest to the resample's own."""
    rng, pasts = np.random.default_rng(0), np.lib.stride_tricks.sliding_window_view(x[:-1], order)
    drawn = list(x[:order])
    for _ in range(count):
        nearest = np.argpartition(((pasts - drawn[-order:]) ** 2).sum(axis=1), neighbours)[:neighbours]
        drawn.append(x[nearest[rng.integers(neighbours)] + order])
    return np.array(drawn)


@pytest.mark.parametrize("order", [2, 3, 4])
def test_markov_local_matches_on_the_resamples_own_past(order):
    x = lfilter([1], [1, 0, 0, -0.7], np.random.default_rng(9).standard_normal(400))
    drawn = tb.resample(x, tb.MarkovLocal(order, neighbours=20), 20, length=1000, rng=0).values
    by_the_paper = markov_local_by_the_paper(x, order, 20, 12_000)
    for lag in (1, 2, 3):
        ours, theirs = (tb.Autocorrelation(lag).estimates(one).mean() for one in (drawn, by_the_paper))
        assert ours == pytest.approx(theirs, abs=0.04)


def test_the_var_order_has_the_least_corrected_aic():
    """Hurvich and Tsai (1993): n log |Σ| + n m (n + p m) / (n − p m − m − 1), up to a constant."""
    for x in tb.processes.AR1(0.4).simulate(24, rng=0, size=120).reshape(-1, 2, 24):
        z = x - x.mean(axis=-1, keepdims=True)
        gamma = [z[:, lag:] @ z[:, : 24 - lag].T / 24 for lag in range(5)]
        criteria = [
            np.linalg.slogdet(_yule_walker(gamma[: p + 1])[1])[1] + 2 * (24 + 2 * p) / (21 - 2 * p)
            for p in range(5)
        ]
        assert fit_var(x).order == np.argmin(criteria)


def test_markov_local_on_two_tied_values_is_their_markov_chain():
    flips = np.random.default_rng(7).random(4000) < 0.2
    result = tb.bootstrap(np.cumsum(flips) % 2.0, scheme=tb.MarkovLocal(), n_resamples=500, rng=0)
    assert result.standard_error == pytest.approx(np.sqrt(0.25 * (1 + 0.6) / (1 - 0.6) / 4000), rel=0.15)


def test_markov_local_warns_of_a_longer_memory_than_its_order():
    x = tb.processes.DampedAR2().simulate(400, rng=8)
    assert "poor_fit" in kinds(tb.bootstrap(x, scheme=tb.MarkovLocal(1), n_resamples=200, rng=0))


def test_the_var_sieve_recovers_the_model_and_its_long_run_covariance():
    x = two_columns(6000, 9) * [1, 1e6] + [1e9, 0]
    drawn = tb.resample(x, tb.VARSieve(), 1500, length=300, rng=0)
    series = (drawn.values - x.mean(axis=0)) / [1, 1e6]
    gain = np.linalg.inv(np.eye(2) - A)
    assert drawn.scheme == tb.VARSieve(1)
    assert 300 * np.cov(series.mean(axis=1).T) == pytest.approx(gain @ NOISE @ gain.T, rel=0.15)
    lagged = np.einsum("bti,btj->ij", series[:, 1:], series[:, :-1]) / (1500 * 299)
    assert lagged == pytest.approx(A @ solve_discrete_lyapunov(A, NOISE), abs=0.12)


def test_the_var_sieve_agrees_with_least_squares_and_with_the_ar_sieve():
    x = two_columns(3000, 10)
    model = tb.bootstrap(x, tb.Correlation(), scheme=tb.VARSieve(2), n_resamples=20, rng=0).model
    z = x - x.mean(axis=0)
    least_squares = np.linalg.lstsq(np.hstack([z[1:-1], z[:-2]]), z[2:])[0].T
    assert np.hstack(list(model.coefficients)) == pytest.approx(least_squares, abs=0.003)
    alone = tb.bootstrap(X, scheme=tb.VARSieve(3), n_resamples=20, rng=0).model
    assert alone.coefficients.ravel() == pytest.approx(tb.fit_ar(X, 3).coefficients)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (np.column_stack([X, X[::-1], X + X[::-1]]), "weighted sum"),
        (np.random.default_rng(0).normal(size=(20, 9)), "too many"),
        (pd.DataFrame({"a": X, "b": np.where(X > 0, "up", "down")}), "numbers in every column"),
    ],
)
def test_the_var_sieve_says_which_tables_it_cannot_fit(table, message):
    with pytest.raises(tb.InputError, match=message):
        tb.resample(table, tb.VARSieve())


def test_the_frequency_domain_bootstrap_gives_bartletts_variance():
    x = AR1(0.6).simulate(4000, rng=11)
    for lag, variance in [(1, 1 - 0.6**2), (2, (1 + 0.6**2) * (1 - 0.6**4) / (1 - 0.6**2) - 4 * 0.6**4)]:
        result = tb.bootstrap(x, tb.Autocorrelation(lag), scheme=tb.FrequencyDomain(), n_resamples=600, rng=0)
        assert result.standard_error == pytest.approx(np.sqrt(variance / 4000), rel=0.1)
        assert abs(result.bias) < 0.2 * result.standard_error


def test_frequency_domain_periodograms_scatter_independently_about_the_spectrum():
    x = AR1(0.6).simulate(4000, rng=12)
    drawn = tb.resample(x, tb.FrequencyDomain(), 100, rng=0).values
    ratios = np.abs(np.fft.rfft(drawn)[:, 1:-1]) ** 2 / 4000
    ratios *= np.abs(1 - 0.6 * np.exp(-2j * np.pi * np.arange(1, 2000) / 4000)) ** 2
    assert (ratios.mean(), ratios.std()) == pytest.approx((1, 1), abs=0.08)
    assert abs(np.corrcoef(ratios[:, 1:].ravel(), ratios[:, :-1].ravel())[0, 1]) < 0.03


def test_the_frequency_domain_bootstrap_refuses_or_warns_of_what_the_spectrum_does_not_settle():
    for statistic in (tb.Variance(), tb.Median(), tb.Autocovariance(1)):
        with pytest.raises(tb.InputError, match="only the spectrum"):
            tb.bootstrap(X, statistic, scheme=tb.FrequencyDomain())
    result = tb.bootstrap(X, lambda v: v.std(), scheme=tb.FrequencyDomain(), n_resamples=200, rng=0)
    assert "spectrum_only" in kinds(result)


def test_nppi_is_the_papers_rule_with_the_blocks_really_left_out():
    n, length, m = 120, 3, 10  # n^(1/5), and n^(1/3) × length^(2/3)

    def sums(size):
        return np.array([Z[i : i + size].sum() for i in range(n - size + 1)])

    whole, count = sums(length).var() / length, n - length + 1
    without = (
        np.array([np.delete(sums(length), range(i, i + m)).var() for i in range(count - m + 1)]) / length
    )
    pseudo_values = (count * whole - (count - m) * without) / m
    c1 = n / length * m / (count - m) * np.mean((pseudo_values - whole) ** 2)
    c2 = 2 * length * (whole - sums(2 * length).var() / (2 * length))
    assert tb.select_block_length(X, "nppi").raw == pytest.approx((2 * c2**2 / c1 * n) ** (1 / 3))


def test_nppi_nears_the_best_length_of_a_moving_average():
    noise = np.random.default_rng(13).standard_normal(200_001)
    # G = 2 and σ² = 4, so the best length is (3 G² n / 2σ⁴)^(1/3).
    assert tb.select_block_length(noise[1:] + noise[:-1], "nppi").raw == pytest.approx(42.2, rel=0.15)


@pytest.mark.parametrize(("scheme", "window"), [(tb.Circular, BARTLETT), (tb.CorrelatedWeights, PARZEN)])
def test_a_band_pools_its_lags_by_the_rule_of_buhlmann_and_kunsch(scheme, window):
    x, j = AR1(0.8).simulate(600, rng=14), window.exponent
    # Each lag's own best length gives back its (f⁽ʲ⁾ / f)², and section 5.2 sums these.
    alone = np.array([plug_in_length(z, window)[0] for z in Autocorrelations(6).influence(x)])
    bandwidth = (6 / np.sum(alone ** (2 * j + 1))) ** (1 / (2 * j + 1))
    band = tb.acf_band(x, 6, scheme=scheme("buhlmann_kunsch"), n_resamples=200, rng=0)
    assert band.scheme.block_length == round(1 / bandwidth)
