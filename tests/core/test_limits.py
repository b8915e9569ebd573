"""Limits that would be wrong or absurd: each is put right, or comes with a warning."""

import tsboot_core as tb

LYNX = tb.read_series(tb.sample_bytes("lynx"))


def test_no_lag_of_the_lynx_band_blows_up():
    band = tb.acf_band(LYNX, 20, rng=0)
    widths = band.high - band.low
    assert band.low.min() > -0.95
    assert widths[15] < widths[16]  # lag 16 has 2.3 degrees of freedom by chance, and lag 17 has 4.6
