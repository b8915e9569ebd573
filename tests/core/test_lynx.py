"""The published values for the lynx series (Politis 1991; Politis and White, as arch and R compute it)."""

import numpy as np
import pytest

import tsboot_core as tb

LYNX = tb.read_series(tb.sample_bytes("lynx"))


def test_mean():
    assert tb.Mean().value(LYNX) == pytest.approx(1538.018, abs=5e-4)


@pytest.mark.parametrize(
    ("kind", "length", "variance"),
    [
        ("jackknife", 25, 2_873_828),
        ("jackknife", 22, 2_853_373),
        ("stationary", 20, 2_335_502),
        ("moving", 25, 2_840_964),
        ("circular", 25, 2_511_990),
        *[
            (kind, 1, 2_492_840)
            for kind in ("jackknife", "moving", "circular", "nonoverlapping", "stationary")
        ],
    ],
)
def test_variance(kind, length, variance):
    assert round(tb.variance_curve(LYNX, kind, block_lengths=[length]).variances[0]) == variance


def test_circular_blocks_are_centred_on_the_sample_mean_and_moving_ones_are_not():
    """Politis and Romano (1991), in the proof of Theorem 1."""
    ring = np.array([np.roll(LYNX.values, -start)[:25].mean() for start in range(114)])
    assert 25 * ring.var() == pytest.approx(tb.variance_curve(LYNX, "circular", [25]).variances[0])
    circular, moving = (tb.resample(LYNX, scheme(25), 20_000, rng=0) for scheme in (tb.Circular, tb.Moving))
    # The Monte Carlo error of each is about 1.1.
    assert circular.values.mean() == pytest.approx(LYNX.values.mean(), abs=4)
    blocks = np.lib.stride_tricks.sliding_window_view(LYNX.values, 25)
    off_centre = (4 * blocks.sum(axis=1).mean() + blocks[:, :14].sum(axis=1).mean()) / 114
    assert moving.values.mean() == pytest.approx(off_centre, abs=4) and abs(off_centre - 1538) > 30


def test_politis_equation():
    selection = tb.select_block_length(LYNX, "politis")
    assert (round(selection.evidence.moment), selection.length) == (-30_533_255, 22)


@pytest.mark.parametrize(
    ("interval", "limits"), [("normal", (1226.8, 1849.2)), ("log_normal", (1256.3, 1882.9))]
)
def test_jackknife_intervals(interval, limits):
    result = tb.bootstrap(LYNX, scheme=tb.BlockJackknife(25), interval=interval)
    assert (result.low, result.high) == pytest.approx(limits, abs=0.05)


def test_hybrid_interval_is_centred_on_the_bootstrap_expectation():
    scheme = tb.Moving(25, n_blocks=20)
    result = tb.bootstrap(LYNX, scheme=scheme, interval="basic", n_resamples=100_000, rng=0)
    # A 2.5% quantile has a Monte Carlo error of 1.3 here and of 0.9 in the reference; this is three of both.
    assert (result.low, result.high) == pytest.approx((1223.5, 1841.7), abs=4.8)


def test_politis_white_lengths():
    from statsmodels.datasets import nile

    found = [
        tb.select_block_length(x, "politis_white", scheme=scheme).raw
        for x in (LYNX, nile.load().data["volume"])
        for scheme in (tb.Stationary(), tb.Circular())
    ]
    assert found == pytest.approx([2.804, 3.210, 12.333, 14.118], abs=5e-4)


def test_plug_in_length():
    selection = tb.select_block_length(LYNX, "buhlmann_kunsch")
    assert selection.raw == pytest.approx(5.33, abs=5e-3)
    assert selection.evidence.iterations[[0, -1]].tolist() == [114, selection.raw]


def test_the_cycle_lasts_about_ten_years_and_makes_the_envelope_long():
    assert tb.oscillation_period(LYNX) == pytest.approx(9.6, abs=0.5)
    assert tb.select_block_length(LYNX, "envelope").raw > 35


def test_sieve_fits_as_r_does():
    result = tb.bootstrap(LYNX, scheme=tb.ARSieve(), rng=0)
    assert result.scheme == tb.ARSieve(8)
    assert result.model.coefficients[:2] == pytest.approx([1.0379, -0.6063], abs=5e-5)
    assert np.argmin(result.model.aic) == 8
