"""The periodograms of half-overlapping windows: the rows of Politis's "blocks of blocks"."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tsboot_core.dependence.correlation import centred
from tsboot_core.dependence.spectrum import hann_taper
from tsboot_core.errors import InputError
from tsboot_core.series.checks import whole_number
from tsboot_core.types import Array

SHORTEST_WINDOW = 8
_LONGEST_WINDOW = 2048
_LONGEST_DEFAULT = 512
_MOST_ROWS = 256


def longest_window(n: int) -> int:
    """The longest that leaves seven windows."""
    return min(n // 4, _LONGEST_WINDOW)


def checked_window(window: int | None, n: int) -> int:
    if longest_window(n) < SHORTEST_WINDOW:
        raise InputError(
            f"A band for a spectrum needs at least {4 * SHORTEST_WINDOW} values, and the series has {n}. "
            "Use a longer one."
        )
    if window is None:
        return min(2 * round(np.sqrt(n)), longest_window(n), _LONGEST_DEFAULT)
    return whole_number(window, "The window's length", SHORTEST_WINDOW, longest_window(n))


def expected_spectrum(autocovariances: Array, window: int, frequencies: Array, delay: int = 0) -> Array:
    """The bands' target: the expected cross-periodogram of a window and the one ``delay`` steps before it.

    Without a delay that is the spectrum. ``autocovariances`` must reach the lag window + delay − 1.
    """
    lags, taper = np.arange(1 - window, window), hann_taper(window)
    weighted = np.correlate(taper, taper, "full") * autocovariances[np.abs(lags + delay)]
    return np.polyval(weighted[::-1], np.exp(-2j * np.pi * frequencies)) * (
        np.exp(2j * np.pi * frequencies * (window - 1)) / (2 * np.pi * window)
    )


@dataclass(frozen=True, eq=False)
class WindowSpectra:
    """Frequencies within one step of 0 and 1/2 are left out: their periodograms have another distribution."""

    window: int
    n_windows: int
    frequencies: Array
    transforms: Array  # (column of the data, frequency, window)

    @classmethod
    def of(cls, columns: Array, window: int) -> WindowSpectra:
        fineness = 2 if window <= 128 else 1  # short windows give few points, so add those in between
        size = fineness * window
        kept = slice(fineness, size // 2 - fineness + 1)
        windows = sliding_window_view(centred(columns), window, axis=-1)[:, :: window // 2]
        transforms = np.fft.rfft(windows * hann_taper(window), size)[..., kept] / np.sqrt(2 * np.pi * window)
        return cls(window, windows.shape[1], np.fft.rfftfreq(size)[kept], transforms.swapaxes(1, 2))

    @property
    def width(self) -> int:
        """How many windows a row pools."""
        return -(-self.n_windows // _MOST_ROWS)

    def power(self, column: int) -> tuple[Array, Array]:
        """The mean periodogram, and each row's as a multiple of it."""
        power = np.abs(self.transforms[column]) ** 2
        if not power.any():
            raise InputError("No window of the series varies. Use a longer series, or another column.")
        power += 1e-25 * power.max()
        mean = power.mean(axis=-1)
        return mean, self.pooled(power / mean[:, None])

    def pooled(self, values: Array) -> Array:
        """Neighbouring windows merged into a bounded number of rows, with the same mean."""
        mean, starts = values.mean(axis=-1, keepdims=True), np.arange(0, self.n_windows, self.width)
        return mean + np.add.reduceat(values - mean, starts, axis=-1) * (len(starts) / self.n_windows)
