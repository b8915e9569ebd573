"""The frequency-domain bootstrap (Franke and Härdle 1992; Dahlhaus and Janas 1996)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import fft

from tsboot_core.batches import Batch
from tsboot_core.cautions import Caution
from tsboot_core.dependence.autoregression import yule_walker
from tsboot_core.dependence.spectrum import periodogram, smoothed_spectrum
from tsboot_core.schemes.base import Resampler
from tsboot_core.schemes.models import ModelResampler, NumericModel
from tsboot_core.statistics import Function, Mean, Sample, Statistic
from tsboot_core.statistics.serial import ARCoefficient, Autocorrelation, Autocorrelations, SpectralDensity
from tsboot_core.types import Array

_SUITED = (Mean, Autocorrelation, Autocorrelations, ARCoefficient, SpectralDensity)


@dataclass(frozen=True)
class FrequencyDomain(NumericModel):
    """Resamples the periodogram, whose ordinates are nearly independent (Franke and Härdle 1992).

    I*(f) = S(f) e*, where S is the estimated spectrum and e* is drawn from the ratios I / S. Random phases
    turn each into a series. S is an autoregression's spectrum times the smoothed periodogram of its residuals
    (Kreiss and Paparoditis 2003).

    It is right for the spectral density and the mean, and in a linear series for ratios such as
    autocorrelations (Dahlhaus and Janas 1996). It loses the shape of the distribution, on which the error of
    a variance or a quantile depends, so it refuses these.
    """

    label = "Frequency-domain bootstrap"

    def describe(self) -> str:
        return "the frequency-domain bootstrap"

    def refusal(self, statistic: Statistic) -> str | None:
        if (reason := super().refusal(statistic)) or isinstance(statistic, (*_SUITED, Function)):
            return reason
        return (
            f"The frequency-domain bootstrap keeps only the spectrum, which does not settle the error of the "
            f"{statistic.describe()}. Use a block scheme."
        )

    def _fit(self, sample: Sample) -> Resampler:
        resampler = _FrequencyResampler(self, sample)
        if isinstance(sample.statistic, Function):
            text = (
                "The frequency-domain bootstrap keeps only the spectrum. That suits a function of the "
                "autocorrelations or of the smoothed spectrum, but not a variance, a quantile or an extreme. "
                "If in doubt, use blocks."
            )
            resampler.warnings.append(Caution(text, "spectrum_only"))
        return resampler


class _FrequencyResampler(ModelResampler):
    def __init__(self, scheme: FrequencyDomain, sample: Sample) -> None:
        super().__init__(scheme, sample, None)
        self._filter = yule_walker(sample.values)
        residuals = self._filter.residuals
        # The residuals' spectrum is nearly flat, so it can be smoothed hard and does not leak.
        self._rest = smoothed_spectrum(residuals, round(len(residuals) ** (1 / 3)))
        raw = periodogram(residuals)
        ratios = raw.density / np.interp(raw.frequencies, self._rest.frequencies, self._rest.density)
        self._amplitudes = np.sqrt(ratios / ratios.mean())

    def _power(self, size: int) -> Array:
        """2π × the spectral density at the Fourier frequencies of ``size`` values."""
        frequencies = fft.rfftfreq(size)
        gain = 2 * np.pi * self._filter.spectrum(frequencies) / self._filter.innovation_variance
        return 2 * np.pi * gain * np.interp(frequencies, self._rest.frequencies, self._rest.density)

    def simulate(self, batch: Batch, n: int) -> Array:
        size = max(n, self.sample.n)
        power = self._power(size)
        amplitudes = self._amplitudes.take(batch.integers(len(power), len(self._amplitudes)))
        waves = amplitudes * np.exp(2j * np.pi * batch.child(0).uniform(len(power)))
        # These waves are real, and keep only the real part, which has half the power.
        waves[:, [0] if size % 2 else [0, -1]] *= np.sqrt(2)
        return self._filter.mean + fft.irfft(waves * np.sqrt(power * size), size)[:, :n]

    def exact_value(self) -> Any:
        gamma = fft.irfft(self._power(self.sample.n), self.sample.n)
        return self._statistic.from_moments(self._filter.mean, lambda max_lag: gamma[: max_lag + 1])
