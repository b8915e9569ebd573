"""How the values of a series depend on their past."""

from tsboot_core.dependence.autoregression import ARFit, effective_sample_size, fit_ar, pacf
from tsboot_core.dependence.correlation import acf, autocovariance
from tsboot_core.dependence.decay import Envelope, envelope, oscillation_period
from tsboot_core.dependence.spectrum import Spectrum, periodogram, smoothed_spectrum

__all__ = [
    "ARFit",
    "Envelope",
    "Spectrum",
    "acf",
    "autocovariance",
    "effective_sample_size",
    "envelope",
    "fit_ar",
    "oscillation_period",
    "pacf",
    "periodogram",
    "smoothed_spectrum",
]
