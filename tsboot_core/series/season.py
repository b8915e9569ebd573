"""Measuring a season, and the periods that are worth trying. In time proportional to the length."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np
from scipy import fft

from tsboot_core.least_squares import least_squares
from tsboot_core.types import Array

Pattern = Callable[[Array], Array]  # from places in time to what a season adds there


class Season(NamedTuple):
    """A pattern that repeats every ``period`` steps: a sum of ``harmonics``, or with none a level a step.

    A week of short steps may instead have a level a day. Then ``monday`` is the place of a Monday's start.
    """

    name: str
    period: float
    harmonics: int = 0
    monday: float | None = None

    @property
    def columns(self) -> int:
        """How many it adds to a fit; none for a level a step."""
        return 2 * self.harmonics if self.monday is None else 6

    @property
    def parameters(self) -> int:
        return self.columns or round(self.period) - 1

    def pattern(self, values: Array, places: Array) -> Pattern:
        """Its form in the values, whatever their trend, as a function of the place in time."""
        period = round(self.period)
        rows = _rows_in_a_cycle(places, period)
        if not self.columns:
            means = seasonal_means(without_slow_changes(values, rows), _phase(places, period), period)
            return lambda at: means[_phase(at, period)]
        # The moving average is flat at its ends, where a trend would pass for part of a long season.
        rest = least_squares(values, places, [places]).residuals
        rest, waves = without_slow_changes(rest, min(rows, len(rest))), self._waves(places)
        sizes = np.linalg.lstsq(waves.T @ waves, (rest - rest.mean()) @ waves, rcond=1e-6)[0]
        return lambda at: self._waves(at) @ sizes

    def _waves(self, places: Array) -> Array:
        if self.monday is None:
            return harmonics_of(places / self.period, self.harmonics)
        return days_of_week((places - self.monday) / self.period)


def days_of_week(turns: Array) -> Array:
    """A centred column for each day but Monday, where so many weeks have passed since a Monday's start."""
    return (np.floor(7 * turns + 1e-9)[:, None] % 7 == np.arange(1, 7)) - 1 / 7


def harmonics_of(turns: Array, count: int) -> Array:
    """A column for the cosine and the sine of each, where so many ``turns`` of the cycle have passed."""
    powers = np.empty((len(turns), count), complex)
    for order in range(count):
        powers[:, order] = powers[:, order - 1] * powers[:, 0] if order else np.exp(2j * np.pi * turns)
    return powers.view(float)


def without_seasons(values: Array, places: Mapping[Season, Array]) -> tuple[dict[Season, Array], Array]:
    """What each season adds at its ``places``, which may run on past the values, and what they all leave."""
    patterns = {}
    for season, own in places.items():
        patterns[season] = season.pattern(values, own[: len(values)])(own)
        values = values - patterns[season][: len(values)]
    return patterns, values


def _phase(places: Array, period: int) -> Array:
    return np.rint(places).astype(np.int64) % period


def _rows_in_a_cycle(places: Array, period: int) -> int:
    """Fewer than its steps, if some are outside the opening hours."""
    if places[-1] - places[0] < 2 * period:
        return period
    return int(np.count_nonzero(np.bincount(_phase(places, period))))


def without_slow_changes(values: Array, period: int) -> Array:
    """The values less their centred moving average over one period, which no season survives."""
    sums = np.concatenate(([0.0], np.cumsum(values - values[0])))
    level = (sums[period:] - sums[:-period]) / period
    before = period // 2
    ends = np.full(before, level[0]), level, np.full(period - 1 - before, level[-1])
    return values - values[0] - np.concatenate(ends)


def seasonal_means(detrended: Array, phase: Array, period: int) -> Array:
    counts = np.maximum(np.bincount(phase, minlength=period), 1)
    return np.bincount(phase, detrended - detrended.mean(), period) / counts


def seasonal_strength(values: Array, places: Array, period: int) -> float:
    """The share of the detrended variance that a fixed seasonal pattern explains (Wang, Smith and
    Hyndman 2006), less what that many means would explain by chance."""
    detrended = without_slow_changes(values, _rows_in_a_cycle(places, period))
    detrended -= detrended.mean()
    total = detrended @ detrended
    if total <= 1e-20 * len(values) * float(np.ptp(values)) ** 2:
        return 0.0
    phase = _phase(places, period)
    rest = detrended - seasonal_means(detrended, phase, period)[phase]
    return max(0.0, 1 - float(rest @ rest / total) * (len(values) - 1) / (len(values) - period))


def may_echo(centred: Array, least_echo: float) -> Array:
    """Whether each row's autocorrelations come back anywhere near ``least_echo`` after they have faded.

    Most do not, and single precision shows that in half the time. The values must be near 1 in size.
    """
    lags = centred.shape[-1] // 4
    size = fft.next_fast_len(centred.shape[-1] + lags, real=True)
    waves = fft.rfft(centred.astype(np.float32, copy=False), size)
    waves *= waves.conj()
    covariances = fft.irfft(waves, size, overwrite_x=True)[..., : lags + 1]
    near = 0.75 * least_echo * covariances[..., :1]
    return (np.logical_or.accumulate(covariances < near / 2, axis=-1) & (covariances > near)).any(axis=-1)


def likely_periods(values: Array, least_echo: float = -1.0) -> tuple[int, ...]:
    """Whole periods that fit four times or more: the periodogram's highest peak, which finds a smooth
    wave, and the autocorrelation's, which finds a spike. None if that peak is below ``least_echo``."""
    n = len(values)
    if n < 16:
        return ()
    line = np.arange(n) - (n - 1) / 2
    centred = values - values.mean()
    # Not `@`: waking the linear algebra library's threads costs ten times these sums.
    centred -= line * (np.einsum("t,t", line, centred) / np.einsum("t,t", line, line))
    if least_echo > 0 and not may_echo(centred / (np.abs(centred).max() or 1), least_echo):
        return ()
    size = 1 << (n + n // 4).bit_length()
    wave = np.fft.rfft(centred, size)
    power = wave.real**2 + wave.imag**2
    covariance = np.fft.irfft(power, size)[: n // 4 + 1]
    first_dip = int(np.argmax(covariance < 0))
    echoes = covariance[first_dip:]
    if not first_dip or echoes.max() < least_echo * covariance[0]:
        return ()
    lowest = -(-4 * size // n)
    smooth = round(size / (lowest + int(power[lowest:].argmax())))
    return tuple(sorted({smooth, max(2, first_dip + int(echoes.argmax()))}))
