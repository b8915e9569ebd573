"""Simultaneous bands for spectra and cross-spectra, from blocks of window periodograms (Politis 1991)."""

from __future__ import annotations

from typing import Any

import numpy as np

from tsboot_core.batches import Batch, run_batches
from tsboot_core.cautions import Caution
from tsboot_core.errors import InputError
from tsboot_core.inference.cautions import series_warnings, tail_warnings
from tsboot_core.inference.request import Request
from tsboot_core.questions.bands.row_blocks import RowBlocks, block_scheme
from tsboot_core.questions.bands.spectrum_results import CrossSpectrumBand, Curve, SpectrumBand
from tsboot_core.questions.bands.window_spectra import WindowSpectra, checked_window
from tsboot_core.schemes import Scheme
from tsboot_core.series.checks import (
    numeric_columns,
    numeric_values,
    usable_series,
    usable_table,
)
from tsboot_core.series.prepare import Log
from tsboot_core.statistics import Mean, Sample
from tsboot_core.statistics.blocks import error_from_blocks
from tsboot_core.types import Array, Progress, Seed

_TINY = 1e-12
_OWN = 0.5  # the weight of a frequency's own error against the mean of all
_WIDEST = 25.0  # on the log scale; a wider band says nothing
_BURSTY = 2.0  # a normal series' window periodograms have a relative variance of 1
_AS_PUBLISHED = Caution(
    "As published, the band is not studentised, and covers too seldom on heavy-tailed series.", "as_published"
)


def spectrum_band(
    x: Any,
    *,
    window: int | None = None,
    scheme: Scheme | None = None,
    as_published: bool = False,
    confidence_level: float = 0.95,
    n_resamples: int = 2000,
    rng: Seed = None,
    progress: Progress | None = None,
) -> SpectrumBand:
    """A band that holds the spectral density at all frequencies together.

    Parameters
    ----------
    x
        At least 32 numbers in time order: an array, a pandas object or what ``read_series`` returned.
    {window, scheme.windows}
    as_published
        Do not studentise each resample by its own blocks. That covers less often on heavy-tailed series.
    {confidence_level, n_resamples, rng, progress}

    Returns
    -------
    SpectrumBand
        ``estimate``, ``low`` and ``high`` at each of the ``frequencies``.

    Notes
    -----
    The estimate f̂ is the mean periodogram of half-overlapping Hann windows. The band is f̂ exp(± c σ), where σ
    is the relative standard error and c the resamples' quantile of max |log f* − log f̂| / σ*.

    References
    ----------
    Politis (1991), section 2.

    Examples
    --------
    >>> import tsboot_core as tb
    >>> band = tb.spectrum_band(tb.processes.DampedAR2(tau=10, period=5).simulate(1000, rng=0), rng=0)
    >>> band.shape, round(1 / band.peak_frequency)
    ('peak', 5)
    """
    request = Request.checked(confidence_level, "two-sided", n_resamples, rng, progress)
    series = usable_series(x)
    values = numeric_values(series)
    spectra = WindowSpectra.of(values[None], checked_window(window, len(values)))
    estimate, rows = spectra.power(0)
    resampler = _resampler(spectra, rows, rows - 1, scheme)

    def largest_error(batch: Batch) -> Array:
        sums, blocks = resampler.draw(batch)
        means = np.maximum(sums.sum(axis=-1) / blocks.total, _TINY)
        errors = np.abs(np.log(means / resampler.centre[:, None]))
        if as_published:
            return resampler.factor * errors.max(axis=0)
        return (errors / _steadied(error_from_blocks(sums, blocks) / means)).max(axis=0)

    largest = run_batches(
        largest_error, request.seed, request.n_resamples, resampler.cells, progress=progress
    )
    half_width = np.quantile(np.concatenate(largest), request.level)
    if not as_published:
        half_width = half_width * _steadied(resampler.standard_errors(rows - 1))
    if np.max(half_width) > _WIDEST:
        raise InputError(
            "Nearly all the variation sits in one or two windows, so the spectrum has no useful band. "
            "Use shorter windows, or a stretch of the series without the outburst."
        )
    low, high = estimate * np.exp(-half_width), estimate * np.exp(half_width)
    warnings = _warnings(Sample(series, Mean(), values), spectra, resampler, request)
    return SpectrumBand(
        spectra.frequencies,
        estimate,
        low,
        high,
        request.level,
        spectra.window,
        spectra.n_windows,
        resampler.scheme,
        (*warnings, _AS_PUBLISHED) if as_published else warnings,
        _explanation(spectra, resampler),
    )


def cross_spectrum_band(
    x: Any,
    *,
    window: int | None = None,
    scheme: Scheme | None = None,
    confidence_level: float = 0.95,
    n_resamples: int = 2000,
    rng: Seed = None,
    progress: Progress | None = None,
) -> CrossSpectrumBand:
    """Bands for the coherence, the phase and the amplitude of two columns, at all frequencies together.

    Parameters
    ----------
    x
        Two columns: an (n, 2) array, a data frame, or a series read with ``second_column``.
    {window, scheme.windows, confidence_level, n_resamples, rng, progress}

    Returns
    -------
    CrossSpectrumBand
        ``coherence``, ``phase`` and ``amplitude``, each with its ``estimate``, ``low`` and ``high``.

    Notes
    -----
    The coherency is f_xy / √(f_xx f_yy), from the mean periodograms of half-overlapping Hann windows. Its
    region is a disc in the hyperbolic plane, which extends Fisher's z to the phase.

    References
    ----------
    Politis (1991), section 2.

    Examples
    --------
    >>> import tsboot_core as tb
    >>> x, noise = tb.processes.WhiteNoise().simulate(1000, rng=0, size=2)
    >>> tb.cross_spectrum_band(np.column_stack([x, x + noise]), rng=0).timing
    'in_step'
    """
    request = Request.checked(confidence_level, "two-sided", n_resamples, rng, progress)
    series = usable_table(x)
    columns = numeric_columns(series, 2, "A cross-spectrum")
    values = columns[0]
    spectra = WindowSpectra.of(columns, checked_window(window, len(values)))
    (power_x, rows_x), (power_y, rows_y) = spectra.power(0), spectra.power(1)
    size = np.sqrt(power_x) * np.sqrt(power_y)
    cross = spectra.pooled(spectra.transforms[0] * spectra.transforms[1].conj() / size[:, None])
    rows = np.concatenate([rows_x, rows_y, cross.real, cross.imag])
    resampler = _resampler(spectra, rows, np.concatenate([rows_x, rows_y]) - 1, scheme)
    centre, centre_size = _cross_and_size(resampler.centre[:, None])

    powers = slice(2 * len(size))

    def largest_errors(batch: Batch) -> Array:
        sums, blocks = resampler.draw(batch)
        means = sums.sum(axis=-1) / blocks.total
        drawn, drawn_size = _cross_and_size(means)
        error = _shared(error_from_blocks(sums[powers], blocks) / np.maximum(means[powers], _TINY))
        studentised = np.abs(drawn - centre) / (drawn_size * error)
        distance = resampler.factor * _distance(drawn / drawn_size, centre / centre_size)
        return np.max([studentised, distance], axis=1)

    largest = run_batches(
        largest_errors, request.seed, request.n_resamples, resampler.cells, progress=progress
    )
    radius, distance = np.quantile(np.concatenate(largest, axis=1), request.level, axis=1)
    radius = radius * _shared(resampler.standard_errors(rows[powers] - 1))
    coherency = cross.mean(axis=-1)
    modulus = np.abs(coherency)
    return CrossSpectrumBand(
        spectra.frequencies,
        coherency * size,
        radius * size,
        Curve(modulus * size, np.maximum(modulus - radius, 0) * size, (modulus + radius) * size),
        *_coherence_and_phase(coherency, distance),
        request.level,
        spectra.window,
        spectra.n_windows,
        resampler.scheme,
        _warnings(Sample(series, Mean(), columns), spectra, resampler, request),
        _explanation(spectra, resampler),
    )


def _resampler(spectra: WindowSpectra, rows: Array, influence: Array, scheme: Scheme | None) -> RowBlocks:
    # Neighbouring windows overlap, so a block holds at least two.
    return RowBlocks(rows, influence, block_scheme(scheme, "windows"), width=spectra.width, shortest=2)


def _steadied(errors: Array) -> Array:
    """Relative errors are noisy but much alike at all frequencies, so each is drawn towards their mean."""
    squares = errors**2
    return np.sqrt(_OWN * squares + (1 - _OWN) * squares.mean(axis=0)) + _TINY


def _shared(errors: Array) -> Array:
    """The relative error of a cross-spectrum, from those of the two spectra."""
    return _steadied(np.hypot(*np.split(errors, 2)))


def _cross_and_size(means: Array) -> tuple[Array, Array]:
    power_x, power_y, real, imaginary = np.split(means, 4)
    return real + 1j * imaginary, np.sqrt(np.maximum(power_x, _TINY) * np.maximum(power_y, _TINY))


def _inside(coherency: Array) -> Array:
    return coherency * ((1 - 1e-7) / np.maximum(np.abs(coherency), 1 - 1e-7))


def _distance(first: Array, second: Array) -> Array:
    """Between coherencies, in Klein's model of the hyperbolic plane: Fisher's z, extended to the phase.

    In it the error of an estimate has the same size in every direction, whatever the true coherency.
    """
    first, second = _inside(first), _inside(second)
    room = np.sqrt((1 - np.abs(first) ** 2) * (1 - np.abs(second) ** 2))
    return np.arccosh(np.maximum((1 - (first * second.conj()).real) / room, 1))


def _coherence_and_phase(coherency: Array, distance: float) -> tuple[Curve, Curve]:
    """The extent of the hyperbolic disc of this radius round each coherency."""
    z, phase = np.arctanh(np.abs(_inside(coherency))), np.angle(coherency)
    turn = np.full(len(z), np.pi)
    turn[z > distance] = np.arcsin(np.sinh(distance) / np.sinh(z[z > distance]))
    coherence = (np.tanh(limit) ** 2 for limit in (z, np.maximum(z - distance, 0), z + distance))
    return Curve(*coherence), Curve(phase, phase - turn, phase + turn)


def _explanation(spectra: WindowSpectra, resampler: RowBlocks) -> str:
    return (
        f"The periodograms of {spectra.n_windows:,} half-overlapping windows of {spectra.window:,} values "
        f"were averaged, and resampled in {resampler.scheme.describe()}."
    )


def _warnings(
    sample: Sample, spectra: WindowSpectra, resampler: RowBlocks, request: Request
) -> tuple[Caution, ...]:
    warnings = [*series_warnings(sample, lagged=True), *resampler.warnings]
    warnings += tail_warnings(request.n_resamples, request.level)
    power = np.abs(spectra.transforms) ** 2
    relative = power / (power.mean(axis=-1, keepdims=True) + _TINY**2 * power.max())
    if relative.var(axis=-1).mean() > _BURSTY and spectra.n_windows < 200:
        text = (
            "The variation comes in bursts, so a few windows decide the spectrum and the band may be too "
            "narrow. A logarithm or a root of the series often helps."
        )
        warnings.append(Caution(text, "bursts", Log() if sample.values.min() > 0 else None))
    return tuple(warnings)
