"""Spectra. Frequencies are in cycles per observation; white noise has the density variance / 2π."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import fft

from tsboot_core.dependence.correlation import autocovariances_of, centred
from tsboot_core.series.checks import numeric_values, whole_number
from tsboot_core.types import Array


@dataclass(frozen=True, eq=False)
class Spectrum:
    """How a series' variance divides among frequencies.

    Attributes
    ----------
    {frequencies}
    density
        At each of them. White noise has the density variance / 2π.
    """

    frequencies: Array
    density: Array

    def __repr__(self) -> str:
        top = self.frequencies[self.density.argmax()]
        return f"Spectrum({len(self.frequencies):,} frequencies, highest at {top:.3g})"

    @property
    def slow_share(self) -> float:
        """The share of the variance in swings of ten values or more. Independent values have a fifth."""
        return float(self.density[self.frequencies <= 0.1].sum() / self.density.sum())

    @property
    def is_even(self) -> bool:
        """Whether slow and quick movements are about equally strong."""
        return 0.13 < self.slow_share < 0.28

    def typical_gap(self, density: Array) -> float:
        """How far another ``density`` at these frequencies typically lies from this one: 0.1 is 10%."""
        return float(np.expm1(np.median(np.abs(np.log(density / self.density)))))


def periodogram(x: Any) -> Spectrum:
    """|Σ x[t] exp(−2πi f t)|² / 2πn at the Fourier frequencies above zero.

    Parameters
    ----------
    {x}

    Returns
    -------
    Spectrum
        The ``density`` at each of the ``frequencies``, which are in cycles per observation.
    """
    values = numeric_values(x)
    power = np.abs(fft.rfft(centred(values))) ** 2 / (2 * np.pi * len(values))
    return Spectrum(fft.rfftfreq(len(values))[1:], power[1:])


def smoothed_spectrum(x: Any, max_lag: int | None = None) -> Spectrum:
    """The spectrum by Parzen's lag window.

    Parameters
    ----------
    {x}
    max_lag
        The last lag that counts: 4√n by default. A larger one shows more detail and more noise.

    Returns
    -------
    Spectrum
        The ``density`` at each of the ``frequencies``, which are in cycles per observation.
    """
    values = numeric_values(x)
    n = len(values)
    if max_lag is None:
        max_lag = min(round(4 * np.sqrt(n)), n // 2, 1000)
    max_lag = whole_number(max_lag, "The largest lag", 1, n - 1)
    share = np.arange(max_lag + 1) / max_lag
    parzen = np.where(share <= 0.5, 1 - 6 * share**2 + 6 * share**3, 2 * (1 - share) ** 3)
    weighted = parzen * autocovariances_of(values, max_lag)
    size = max(512, 2 * max_lag)
    density = (2 * fft.rfft(weighted, size).real - weighted[0]) / (2 * np.pi)
    return Spectrum(fft.rfftfreq(size), np.maximum(density, weighted[0] * 1e-15))


def hann_taper(length: int) -> Array:
    """A cosine bell with a mean square of 1, so that tapering keeps a periodogram's level."""
    taper = np.sin(np.pi * (np.arange(length) + 0.5) / length) ** 2
    return taper / np.sqrt(np.mean(taper**2))
