"""Bands that hold a whole curve: autocorrelations, spectra and lag plots."""

from tsboot_core.questions.bands.acf import BAND_KINDS, MAX_BAND_LAG, ACFBand, acf_band
from tsboot_core.questions.bands.lag import LagBand, lag_band
from tsboot_core.questions.bands.lag_pairs import reference_bandwidth
from tsboot_core.questions.bands.spectrum import cross_spectrum_band, spectrum_band
from tsboot_core.questions.bands.spectrum_results import CrossSpectrumBand, Curve, SpectrumBand
from tsboot_core.questions.bands.window_spectra import (
    SHORTEST_WINDOW,
    checked_window,
    expected_spectrum,
    longest_window,
)
