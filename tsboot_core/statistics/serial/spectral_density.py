"""The spectral density at one frequency, from window periodograms."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tsboot_core.dependence.spectrum import hann_taper
from tsboot_core.errors import InputError
from tsboot_core.series.checks import is_number
from tsboot_core.series.series import Series
from tsboot_core.statistics.base import Statistic
from tsboot_core.statistics.scales import LOG
from tsboot_core.statistics.serial.windows import WindowStatistic
from tsboot_core.types import Array


@dataclass(frozen=True)
class SpectralDensity(WindowStatistic):
    """The average tapered periodogram of the windows, at one frequency.

    White noise has the density variance / 2π.

    Parameters
    ----------
    frequency
        In cycles per observation, from 0 to 0.5.
    window, step
        The values in a window, and how far each starts after the last. By default 2√n values, overlapping by
        three quarters.
    """

    frequency: float
    _: KW_ONLY
    window: int | None = None
    step: int | None = None
    label = "Spectral density"
    bounds = (0.0, np.inf)
    scale = LOG

    def __post_init__(self) -> None:
        if not is_number(self.frequency) or not 0 <= self.frequency <= 0.5:
            raise InputError(
                f"The frequency is {self.frequency!r}. Give cycles per observation, from 0 to 0.5: "
                "a cycle of ten values is 0.1."
            )
        self._set(frequency=float(self.frequency))
        self._check_window(2)

    def describe(self) -> str:
        return f"spectral density at frequency {self.frequency:g}"

    @property
    def span(self) -> int:
        return self.window or 2

    def resolved(self, series: Series) -> Statistic:
        window = self.window or min(round(2 * np.sqrt(len(series))), len(series) // 2)
        return replace(self, window=window, step=self.step or max(1, window // 4))

    def _wave(self) -> Array:
        turns = np.exp(-2j * np.pi * self.frequency * np.arange(self.span))
        return hann_taper(self.span) * turns / np.sqrt(2 * np.pi * self.span)

    def columns(self, z: Array) -> Array:
        windows, wave = sliding_window_view(z, self.span, axis=-1)[..., :: self.step, :], self._wave()
        real, imaginary = (np.einsum("...mw,w->...m", windows, part) for part in (wave.real, wave.imag))
        return (real**2 + imaginary**2)[None]

    def from_means(self, means: Array) -> Array:
        return np.maximum(means[0], 0)

    def linearise(self, means: Array, changes: Array) -> Array:
        return changes[0]

    def from_moments(self, mean: float, autocovariances: Callable[[int], Array]) -> float:
        wave = self._wave()
        weights = np.correlate(wave, wave, "full").real[self.span - 1 :]
        gamma = autocovariances(self.span - 1)
        return float(2 * weights @ gamma - weights[0] * gamma[0])
