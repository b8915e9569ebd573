"""Smoothing over time, and the size of the slow noise that a smoother lets through.

Slow noise and a trend occupy the same few frequencies, so the residuals of a smoother have lost just the
noise that matters. Its level is extrapolated here from the faster frequencies, which a smooth trend leaves
alone.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np
from scipy import fft

from tsboot_core import tuning
from tsboot_core.dependence.autoregression import levinson
from tsboot_core.types import Array

_HIGHEST_ORDER = 8
_REFITS = 2


class Smoother:
    """A Gaussian kernel over n equally spaced values. Its bandwidth is a share of their span."""

    def __init__(self, n: int, bandwidth: float) -> None:
        self.n, self.bandwidth = n, bandwidth
        self.places = np.linspace(0, n - 1, min(n, max(100, round(3 / bandwidth))))

    def _kernel(self, distance: Array) -> Array:
        return np.exp(-0.5 * (distance / (self.n * self.bandwidth)) ** 2)

    @cached_property
    def weights(self) -> Array:
        """Shape (place, time); each row sums to 1."""
        weights = self._kernel(self.places[:, None] - np.arange(self.n))
        return weights / weights.sum(axis=1, keepdims=True)

    def curve(self, values: Array) -> Array:
        """The smooth at the places."""
        return values @ self.weights.T

    def everywhere(self, values: Array) -> Array:
        """The smooth at every time."""
        size = fft.next_fast_len(2 * self.n, real=True)
        gain = fft.rfft(self._kernel(np.minimum(np.arange(size), size - np.arange(size))))
        sums, totals = (
            fft.irfft(fft.rfft(v, size) * gain, size)[..., : self.n] for v in (values, np.ones(self.n))
        )
        return sums / totals


class SlowNoise:
    """An autoregression fitted to all cosine components but the slowest, which it fills in itself."""

    def __init__(self, n: int, bandwidth: float) -> None:
        self._n, self._slow = n, max(4, int(np.ceil(0.4 / bandwidth)) + 1)
        lags = np.arange(min(_HIGHEST_ORDER, n // 15) + 1)
        angles = np.outer(np.pi * np.arange(n) / n, lags)
        self._to_autocovariances = np.cos(angles) / n
        self._delays = np.exp(1j * angles[: self._slow, 1:].T)

    def level(self, series: Array) -> Array:
        """The root of the noise's spectrum at the slowest frequencies, for each series."""
        return np.sqrt(self._spectrum(fft.dct(series, norm="ortho") ** 2)[..., 1:4].mean(axis=-1))

    def tamed(self, series: Array) -> Array:
        """The series with its slow components held to a few times the extrapolated power."""
        components = fft.dct(series, norm="ortho")
        excess = np.mean(components[1 : self._slow] ** 2 / self._spectrum(components**2)[1:])
        components[: self._slow] *= np.sqrt(tuning.MOST_SLOW_POWER / max(excess, tuning.MOST_SLOW_POWER))
        return fft.idct(components, norm="ortho")

    def _spectrum(self, power: Array) -> Array:
        slow = self._slow
        known = power[..., slow:] @ self._to_autocovariances[slow:]
        known[..., 0] += 1e-9 * known[..., 0] + 1e-24  # keeps a series without noise solvable
        spectrum = np.repeat(power[..., slow : 2 * slow].mean(axis=-1, keepdims=True), slow, axis=-1)
        for _ in range(_REFITS):
            # Order 0 is left out: a memory too weak for AIC still changes the slow frequencies.
            fits = list(levinson(known + spectrum @ self._to_autocovariances[:slow]))[1:]
            aic = np.array([self._n * np.log(variance) + 2 * phi.shape[-1] for phi, variance in fits])
            spectra = np.array(
                [
                    variance[..., None] / np.abs(1 - phi @ self._delays[: phi.shape[-1]]) ** 2
                    for phi, variance in fits
                ]
            )
            spectrum = np.take_along_axis(spectra, aic.argmin(axis=0)[None, ..., None], axis=0)[0]
        return spectrum
