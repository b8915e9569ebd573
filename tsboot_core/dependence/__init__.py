"""How the values of a series depend on their past."""

from tsboot_core.dependence.autoregression import ARFit, effective_sample_size, fit_ar, pacf
from tsboot_core.dependence.correlation import acf, autocovariance, noise_limit
from tsboot_core.dependence.decay import Envelope, envelope, oscillation_period
from tsboot_core.dependence.drift import MEMORIES, SlowDrift
from tsboot_core.dependence.spectrum import Spectrum, periodogram, smoothed_spectrum
from tsboot_core.dependence.stationarity import calendar_season

__all__ = [
    "MEMORIES",
    "ARFit",
    "Envelope",
    "SlowDrift",
    "Spectrum",
    "acf",
    "autocovariance",
    "calendar_season",
    "effective_sample_size",
    "envelope",
    "fit_ar",
    "noise_limit",
    "oscillation_period",
    "pacf",
    "periodogram",
    "smoothed_spectrum",
]
