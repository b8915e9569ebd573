import numpy as np
import pytest

import tsboot_core as tb
from tsboot_core.block_length import SELECTORS, error_curve
from tsboot_core.processes import AR1

X = AR1().simulate(23, rng=0) + 10


def _all_blocks(kind, b):
    starts = {"circular": range(23), "nonoverlapping": range(0, 24 - b, b)}.get(kind, range(24 - b))
    return np.array([np.roll(X, -start)[:b].mean() for start in starts])


@pytest.mark.parametrize("kind", ["jackknife", "moving", "circular", "nonoverlapping"])
def test_curves_agree_with_listing_every_block(kind):
    means = {b: _all_blocks(kind, b) for b in range(1, 23)}
    expected = [
        b * np.mean((m - (X.mean() if kind == "jackknife" else m.mean())) ** 2) for b, m in means.items()
    ]
    assert tb.variance_curve(X, kind, range(1, 23)).variances == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize("length", [1, 2.5, 22])
def test_stationary_curve_agrees_with_its_markov_chain(length):
    step = (1 - 1 / length) * np.roll(np.eye(23), 1, axis=1) + 1 / (23 * length)
    z = X - X.mean()
    covariances = [
        z @ np.linalg.matrix_power(step, abs(s - t)) @ z / 23 for s in range(23) for t in range(23)
    ]
    assert tb.variance_curve(X, "stationary", [length]).variances[0] == pytest.approx(sum(covariances) / 23)


@pytest.mark.parametrize(
    "statistic", [tb.Mean(), tb.Variance(), tb.Autocorrelation(1), tb.SpectralDensity(0.2)], ids=repr
)
@pytest.mark.parametrize(
    "scheme", [tb.Moving(7), tb.Circular(7), tb.NonOverlapping(7), tb.Stationary(7)], ids=repr
)
def test_curves_give_the_variance_of_the_resampling(scheme, statistic):
    x = AR1().simulate(3000, rng=1)
    result = tb.bootstrap(x, statistic, scheme=scheme, interval="normal", n_resamples=4000, rng=2)
    curve = tb.variance_curve(x, scheme.curve, [7], statistic=statistic)
    assert result.standard_error == pytest.approx(curve.standard_errors[0], rel=4 / np.sqrt(2 * 4000))


@pytest.mark.parametrize(("scheme", "v"), [(tb.Circular(), 3 / 2), (tb.NonOverlapping(), 1)], ids=str)
@pytest.mark.parametrize("selector", ["envelope", "buhlmann_kunsch", "politis_white"])
def test_selectors_find_the_best_length_of_a_long_ar1(selector, scheme, v):
    best = (v * 50_000 * (2 * 0.7 / (1 - 0.7**2)) ** 2) ** (1 / 3)
    runs = AR1(0.7).simulate(50_000, rng=3, size=9)
    chosen = [tb.select_block_length(x, selector, scheme=scheme).length for x in runs]
    assert np.median(chosen) == pytest.approx(best, rel=0.1)


def test_the_subsample_errors_agree_with_brute_force():
    x = AR1().simulate(90, rng=4)
    evidence = tb.select_block_length(x, "hall_horowitz_jing").evidence
    target = tb.variance_curve(x, "moving", [round(evidence.iterations[-2])]).variances[0]
    subsamples = np.lib.stride_tricks.sliding_window_view(x, evidence.subsample_size)
    variances = np.array(
        [tb.variance_curve(s, "moving", evidence.block_lengths).variances for s in subsamples]
    )
    assert evidence.errors == pytest.approx(np.mean((variances - target) ** 2, axis=0))


def test_the_envelope_selector_minimises_the_error_of_an_ar1():
    x = AR1().simulate(50_000, rng=5)
    best = error_curve(x, range(1, 200)).best_length
    assert best == pytest.approx(tb.select_block_length(x, "envelope").raw, rel=0.1)


@pytest.mark.parametrize("kind", ["jackknife", "nonoverlapping"])
def test_the_error_curve_of_a_cycle_is_the_error_that_is_made(kind):
    process, n, lengths = tb.processes.DampedAR2(tau=10, period=10), 400, [1, 3, 5, 10, 15, 20, 40]
    runs = process.simulate(n, rng=0, size=500)
    made = np.array([tb.variance_curve(x, kind, lengths).variances for x in runs]) / process.variance_of_mean(
        n
    )
    curves = [error_curve(x, lengths, overlapping=kind == "jackknife") for x in runs[:60]]
    assert np.median([c.expected for c in curves], axis=0) == pytest.approx(made.mean(axis=0), rel=0.08)
    assert np.median([c.variance for c in curves], axis=0) == pytest.approx(made.var(axis=0), rel=0.25)


def test_the_error_curve_follows_the_variance_curve_of_the_lynx():
    lynx, lengths = tb.read_series(tb.sample_bytes("lynx"), column="lynx"), range(1, 26)
    errors = error_curve(lynx, lengths)
    implied_truth = tb.variance_curve(lynx, "jackknife", lengths).variances / errors.expected
    assert implied_truth == pytest.approx(implied_truth.mean(), rel=0.15)
    assert errors.overshoots and errors.squared_bias.max() < 0.25


@pytest.mark.parametrize("selector", SELECTORS)
def test_selectors_ignore_shift_and_scale(selector):
    x = AR1().simulate(300, rng=6)
    raws = [tb.select_block_length(y, selector).raw for y in (x, x * 1e-12, x + 1e9)]
    assert raws == pytest.approx([raws[0]] * 3, rel=1e-4)


def test_white_noise_gets_length_one_and_keeps_the_raw_value():
    runs = np.random.default_rng(7).standard_normal((20, 200))
    below_one = [s for x in runs if (s := tb.select_block_length(x, "politis_white")).raw < 1]
    assert below_one
    assert all(s.length == 1 and s.raw > 0 and not s.warnings for s in below_one)


def test_differenced_noise_gets_the_cap_and_a_warning():
    runs = np.diff(np.random.default_rng(8).standard_normal((20, 201)))
    capped = [s for x in runs if (s := tb.select_block_length(x, "politis_white")).raw > 44]
    assert capped
    assert all(s.length == 43 and "cap" in s.warnings[0] for s in capped)
